//! Whether a line has a keyword and the right number of fields, and if not, what went wrong.

use std::cmp::Ordering;

use super::cells::{Cell, Sort};
use super::{Action, Batch, keywords, misspellings};
use crate::parser::problem::{Form, InputError, Problem, ProblemKind};
use crate::text::Location;
use crate::year::{Field, Keyword, Role};

/// An introduction ends with so many numbers: the budget and the profile.
const FINAL_NUMBERS: usize = 5;

impl Batch {
    pub(super) fn read_cells(&mut self, cells: &[Cell], spreadsheet_mark: Option<Location>) {
        let Some((first, fields)) = cells.split_first() else {
            self.note_spreadsheet(spreadsheet_mark);
            return;
        };
        let Sort::Keyword(keyword) = first.sort else {
            self.read_unknown(first, fields, cells);
            return;
        };
        self.note_spreadsheet(spreadsheet_mark);
        if first.text != keyword.word() {
            self.forms.note(Form::KeywordCase, first.at, 1);
        }
        let Some(problem) = shape_error(keyword, first, fields) else {
            self.read_fields(keyword, first.at, fields);
            return;
        };
        self.problems.push(problem);
        if !matches!(problem.kind, ProblemKind::Error(InputError::Header)) {
            self.recover_ids(cells);
        }
    }

    fn note_spreadsheet(&mut self, mark: Option<Location>) {
        if let Some(at) = mark {
            self.forms.note(Form::SpreadsheetRow, at, 1);
        }
    }

    /// For a line whose first word is no keyword. `cells` are that word and its fields.
    fn read_unknown(&mut self, first: &Cell, fields: &[Cell], cells: &[Cell]) {
        if let Some(problem) = header(first, fields) {
            self.problems.push(problem);
            return;
        }
        let found = fields.len() as u16;
        self.error(first.at, InputError::UnknownKeyword { fields: found });
        if fields.len() == Field::ALL.len()
            && let Some(keyword) = self.guesses.introduction(&first.text)
        {
            self.read_fields(keyword, first.at, fields);
        } else {
            self.recover_ids(cells);
        }
    }

    /// Notes the ids that a broken line may have introduced, so that later lines are not blamed.
    pub(super) fn recover_ids(&mut self, cells: &[Cell]) {
        for (index, cell) in cells.iter().enumerate() {
            if let Some(keyword) = keywords::ending(&cell.text)
                && keyword.introduces()
                && let Some(role) = keyword.role()
            {
                let id = cells.get(index + 1).and_then(Cell::integer);
                self.state(cell.at, Action::PerhapsIntroduce(role, id));
            }
        }

        // With four numbers and no keyword before them, it may introduce either kind.
        let numbers = cells.iter().filter(|cell| cell.text.ends_with(is_digit));
        if numbers.count() < 4 || keywords::ending(&cells[0].text).is_some() {
            return;
        }
        // The id is second if the keyword is only wrong, and first if it was left out.
        let mut id = cells[1].integer();
        if id.is_none() {
            id = misspellings::digits(&cells[0].text).parse().ok();
        }
        for role in [Role::Project, Role::Funder] {
            self.state(cells[0].at, Action::PerhapsIntroduce(role, id));
        }
    }
}

fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}

/// `first` is the keyword's cell. `None` if the keyword has as many fields as it takes.
fn shape_error(keyword: Keyword, first: &Cell, fields: &[Cell]) -> Option<Problem> {
    if let Some(at) = second_event(keyword, fields) {
        return Some(Problem::error(at, InputError::TwoEvents));
    }
    if let Some(problem) = header(first, fields) {
        return Some(problem);
    }
    match fields.len().cmp(&keyword.fields().len()) {
        Ordering::Less => Some(missing_field(keyword, first, fields)),
        Ordering::Greater => Some(surplus(keyword, fields)),
        Ordering::Equal => None,
    }
}

/// Column names: many words, and not a digit among them.
fn header(first: &Cell, fields: &[Cell]) -> Option<Problem> {
    if fields.len() < 5 || fields.iter().any(|cell| cell.text.contains(is_digit)) {
        return None;
    }
    let at = first.through(fields.last()?);
    Some(Problem::error(at, InputError::Header))
}

/// A keyword just after the last field, or stuck to it, as when a line end is lost.
fn second_event(keyword: Keyword, fields: &[Cell]) -> Option<Location> {
    let expected = keyword.fields().len();
    let last = fields.last()?;
    if let Some(next) = fields.get(expected)
        && Keyword::in_any_case(&next.text).is_some()
    {
        return Some(next.through(last));
    }
    let last_expected = fields.get(expected.checked_sub(1)?)?;
    if !last_expected.is_integer() && is_number_then_keyword(&last_expected.text) {
        return Some(last_expected.through(last));
    }
    None
}

/// Such as `300stampa`.
fn is_number_then_keyword(word: &str) -> bool {
    let Some(keyword) = keywords::ending(word) else {
        return false;
    };
    let before = &word[..word.len() - keyword.word().len()];
    before.parse::<i64>().is_ok()
}

/// The name is the only word among numbers, so it shows whether it or the id was left out.
fn missing_field(keyword: Keyword, first: &Cell, fields: &[Cell]) -> Problem {
    let lacks_one = fields.len() + 1 == keyword.fields().len();
    let missing = |at, field| Problem::error(at, InputError::MissingField { keyword, field });
    let found = fields.len() as u16;
    let too_few = InputError::TooFewFields { keyword, found };
    match fields {
        [] if lacks_one => missing(first.at, Field::Id),
        [] => Problem::error(first.at, too_few),
        [id, ..] if lacks_one && !id.is_integer() => missing(id.at, Field::Id),
        [_, name, ..] if lacks_one && name.is_integer() => missing(name.at, Field::Name),
        [.., last] => {
            let mut line_end = last.at;
            line_end.span.start = line_end.span.end;
            Problem::error(line_end, too_few)
        }
    }
}

/// For a line with more fields than its keyword takes.
fn surplus(keyword: Keyword, fields: &[Cell]) -> Problem {
    if keyword.introduces() {
        if let Some(problem) = name_in_pieces(fields) {
            return problem;
        }
        if let Some(problem) = date_in_pieces(fields) {
            return problem;
        }
    }
    let mut extra = &fields[keyword.fields().len()..];
    // In `ritiro progetto 7`, it is the word that is extra.
    if let [before @ .., id] = fields
        && keyword.fields().len() == 1
        && id.is_integer()
        && !before.iter().any(|cell| cell.text.starts_with(is_digit))
    {
        extra = before;
    }
    let at = extra[0].through(&extra[extra.len() - 1]);
    let found = fields.len() as u16;
    Problem::error(at, InputError::ExtraField { keyword, found })
}

/// Such as `Orto urbano`, between the id and the numbers of an introduction with too many fields.
fn name_in_pieces(fields: &[Cell]) -> Option<Problem> {
    let numbers_start = fields.len() - FINAL_NUMBERS;
    let name = &fields[1..numbers_start];
    let numbers = &fields[numbers_start..];
    let is_word = |cell: &Cell| cell.text.starts_with(char::is_alphabetic);
    let has_its_numbers = fields[0].is_integer() && numbers.iter().all(Cell::is_integer);
    if !has_its_numbers || !name[1..].iter().any(is_word) {
        return None;
    }
    let at = name[0].through(name.last()?);
    Some(Problem::error(at, InputError::NameWithSpace))
}

/// Such as `24 luglio`, where the start or the end belongs.
fn date_in_pieces(fields: &[Cell]) -> Option<Problem> {
    for (index, field) in Field::ALL.into_iter().enumerate() {
        let day = &fields[index];
        let month = fields.get(index + 1)?;
        let is_a_day = matches!(field, Field::Start | Field::End) && day.is_integer();
        if is_a_day && misspellings::month_number(&month.text).is_some() {
            let at = day.through(month);
            return Some(Problem::error(at, InputError::NotANumber(field)));
        }
    }
    None
}
