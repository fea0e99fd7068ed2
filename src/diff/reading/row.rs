//! The row of a funder or of a project.

use super::opening::{Finder, Role, Subject};
use super::slip::{Rewriter, Value};
use super::tokens::{self, Sort, Token, has_words, is_line_end};
use super::{Content, Field, Printed, Row};
use crate::checker::{Events, Party};
use crate::text::is_any_space;
use crate::year::Section;

const FIGURES: [Value; 5] = [
    Value::Budget,
    Value::Category,
    Value::Isee,
    Value::Start,
    Value::End,
];

/// The row that opens with this id and name, and where it ends. `None` if it has other values than a row has.
pub fn read<'a>(
    finder: &Finder<'a>,
    subject: &Subject<'a>,
    mut line: Rewriter<'a>,
) -> Option<(Printed<'a>, usize)> {
    let named = &subject.named;
    line.number(&named.id, Value::Id);
    line.value(named.name_at.clone(), named.name, Value::Name);
    let mut row = Row::default();
    row.add_party(subject.party.id, named.name);
    let mut after_names = named.name_at.end;
    let as_field = |number: &Token<'a>| Field::of(number.plain());

    if subject.role == Role::Funder {
        let (numbers, end) = numbers_from(finder, subject, after_names)?;
        let (residual, ids) = numbers.split_last()?;
        for id in ids {
            line.number(id, Value::ProjectId);
        }
        line.number(residual, Value::Residual);
        row.fields.extend(numbers.iter().map(as_field));
        return Some((line.finish(end, Content::Row(Section::Funders, row)), end));
    }

    let mut section = Section::Available;
    if let Some(payer) = finder.payer(after_names) {
        section = Section::Funded;
        line.number(&payer.id, Value::FunderId);
        line.value(payer.name_at.clone(), payer.name, Value::FunderName);
        row.fields
            .extend([as_field(&payer.id), Field::of(payer.name.into())]);
        after_names = payer.name_at.end;
    }
    let (mut numbers, end) = numbers_from(finder, subject, after_names)?;
    if numbers.len() != FIGURES.len() {
        numbers = split_figures(&numbers, subject.party)?;
    }
    for (number, name) in numbers.iter().zip(FIGURES) {
        line.number(number, name);
    }
    row.fields.extend(numbers.iter().map(as_field));
    Some((line.finish(end, Content::Row(section, row)), end))
}

/// A field for each word of a line that `read` refuses. `None` for a line that goes on for ever.
pub fn as_it_is<'a>(finder: &Finder, text: &'a str) -> Option<Row<'a>> {
    let mut row = Row::default();
    for word in text.split(is_any_space).filter(|word| !word.is_empty()) {
        if row.fields.len() == finder.most_tokens() {
            return None;
        }
        row.fields.push(Field::of(word.into()));
    }
    Some(row)
}

/// The rest of a row's numbers, over as many lines as it takes, and where they end.
fn numbers_from<'a>(
    finder: &Finder<'a>,
    subject: &Subject,
    mut start: usize,
) -> Option<(Vec<Token<'a>>, usize)> {
    let output = finder.output;
    let mut numbers = Vec::new();
    loop {
        let end = finder.end_of_row(start, subject.role);
        // Another name is a value too many, and no word of a format.
        let mut words = output[start..end].split(is_any_space);
        if words.any(|word| has_words(word) && finder.names.has(word)) {
            return None;
        }
        numbers.extend(tokens::numbers(output, start..end).take(finder.most_tokens()));
        if numbers.len() >= finder.most_tokens() {
            return None;
        }
        let rest = output[end..].trim_start_matches(|next| is_line_end(next) || is_any_space(next));
        start = output.len() - rest.len();
        if start == end {
            return Some((numbers, end));
        }
        match next_value(finder, start) {
            Some(next) if lacks_values(finder.events, subject, &numbers, &next) => {}
            _ => return Some((numbers, end)),
        }
    }
}

/// The first number of the line that starts here, if no word follows as in a row of its own.
fn next_value<'a>(finder: &Finder<'a>, start: usize) -> Option<Token<'a>> {
    let tokens = tokens::rest_of_line(finder.output, start);
    let mut values = tokens.skip_while(|token| token.sort == Sort::Word);
    let first = values.next()?;
    let roles = [Role::Funder, Role::Project];
    let holds_only_values = values.all(|token| token.sort == Sort::Number)
        && finder.subject(&first, &roles).is_none()
        && finder.next_opening(start, &[]) > first.start;
    if holds_only_values { Some(first) } else { None }
}

fn lacks_values(events: &Events, subject: &Subject, numbers: &[Token], next: &Token) -> bool {
    if subject.role == Role::Project {
        return numbers.len() < FIGURES.len();
    }
    // A residual may happen to be a project's id. Then it is what the projects before it leave.
    let mut left = i128::from(subject.party.budget.get());
    let mut is_residual = false;
    for number in numbers {
        let Some(key) = number.id().and_then(|id| events.project_with_id(id)) else {
            return false;
        };
        is_residual = number.value() == Some(left);
        left -= i128::from(events[key].budget.get());
    }
    !is_residual || next.value() == Some(left)
}

/// The project's five figures, if these numbers are those with spaces missing.
fn split_figures<'a>(numbers: &[Token<'a>], project: &Party) -> Option<Vec<Token<'a>>> {
    let mut due = vec![project.budget.get().to_string()];
    due.extend(project.profile.coordinates().map(|axis| axis.to_string()));
    let mut figures = Vec::new();
    for number in numbers {
        let mut start = 0;
        while start < number.text.len() {
            let figure = due.get(figures.len())?;
            if !number.text[start..].starts_with(figure) {
                return None;
            }
            figures.push(number.part(start..start + figure.len()));
            start += figure.len();
        }
    }
    if figures.len() != due.len() {
        return None;
    }
    Some(figures)
}

/// Whether a line whose values are not those of a row was meant as one. `open` is the section that it would be in.
pub fn is_meant_as_one(finder: &Finder, row: &Row, open: Option<Section>) -> bool {
    let is_a_name = |field: &Field| finder.names.has(&field.to_string());
    let is_a_word = |field: &Field| matches!(field, Field::Word(word) if !finder.names.has(word) && word.parse::<i128>().is_err());
    let has_a_name = row.fields.iter().any(is_a_name);
    if has_a_name && row.fields.len() > 1 && !row.fields.iter().any(is_a_word) {
        return true;
    }
    match open {
        None => false,
        // What follows the last section may be anything, so it has to look more like a row.
        Some(Section::Available) => {
            row.id().is_some() && (has_a_name || (6..=7).contains(&row.fields.len()))
        }
        Some(_) => row.id().is_some(),
    }
}
