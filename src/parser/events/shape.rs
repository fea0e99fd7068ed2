//! Whether a line has a keyword and the right number of fields, and if not, what went wrong.

use super::cells::{Cell, Sort};
use super::repair::{self, is_digit};
use super::{Action, Batch, keywords, misspellings};
use crate::parser::problem::{Form, InputError, Problem};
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
        if has_whole_fields(keyword, fields) {
            self.read_fields(keyword, first.at, fields);
        } else if let Some(at) = second_event(keyword, fields) {
            self.error(at, InputError::TwoEvents);
            self.recover_ids(cells);
        } else if let Some(problem) = header(first, fields) {
            self.problems.push(problem);
        } else if fields.len() == keyword.fields().len() {
            self.read_fields(keyword, first.at, fields);
        } else if let Some(joined) = with_name_joined(keyword, fields) {
            self.read_fields(keyword, first.at, &joined);
        } else {
            let is_a_row = spreadsheet_mark.is_some();
            self.problems.push(wrong_count(keyword, cells, is_a_row));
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

/// Whether the keyword has as many fields as it takes, with a whole number wherever one belongs.
pub fn has_whole_fields(keyword: Keyword, fields: &[Cell]) -> bool {
    let mut pairs = keyword.fields().iter().zip(fields);
    fields.len() == keyword.fields().len()
        && pairs.all(|(&field, cell)| field == Field::Name || cell.is_integer())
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

/// `cells` are the keyword and its fields, which are too many or too few. A spreadsheet's row has
/// its cells apart, so no space can be missing there.
fn wrong_count(keyword: Keyword, cells: &[Cell], is_a_row: bool) -> Problem {
    let fields = &cells[1..];
    let texts: Vec<&str> = fields.iter().map(|cell| &*cell.text).collect();
    let whole_line = cells[0].through(&cells[fields.len()]);
    let found = fields.len() as u16;
    let wrong_count = Problem::error(whole_line, InputError::FieldCount { keyword, found });

    if fields.len() < keyword.fields().len() {
        if !is_a_row && let Some(split) = repair::field_to_split(keyword, &texts) {
            let offset = split.offset as u16;
            return Problem::error(fields[split.index].at, InputError::MissingSpace { offset });
        }
        return missing_field(keyword, cells).unwrap_or(wrong_count);
    }
    if let Some(problem) = word_for_the_other_role(keyword, cells) {
        return problem;
    }
    if let Some(problem) = date_in_pieces(fields) {
        return problem;
    }
    match repair::field_to_drop(keyword, &texts) {
        Some(index) => Problem::error(fields[index].at, InputError::ExtraField { keyword }),
        None => wrong_count,
    }
}

/// The name is the only word among numbers, so it shows whether it or the id was left out.
fn missing_field(keyword: Keyword, cells: &[Cell]) -> Option<Problem> {
    if cells.len() != keyword.fields().len() {
        return None;
    }
    let (cell, field) = match cells {
        [only] => (only, Field::Id),
        [_, id, ..] if id.text.starts_with(char::is_alphabetic) => (id, Field::Id),
        [_, id, name, ..] if id.is_integer() && name.is_integer() => (name, Field::Name),
        _ => return None,
    };
    let error = InputError::MissingField { keyword, field };
    Some(Problem::error(cell.at, error))
}

/// Such as `cancellazione progetto 1`. Without the word, the line would cancel a funder.
fn word_for_the_other_role(keyword: Keyword, cells: &[Cell]) -> Option<Problem> {
    if keyword.introduces() {
        return None;
    }
    let other = keyword.role()?.other();
    let names_the_other = |cell: &Cell| keywords::names_a(other, &cell.text);
    if !cells[1..].iter().any(names_the_other) {
        return None;
    }
    let at = cells[0].through(cells.last()?);
    Some(Problem::error(at, InputError::OtherRole { keyword }))
}

/// The fields with a name such as `Orto urbano` as one, if that is why there are too many.
fn with_name_joined<'a>(keyword: Keyword, fields: &[Cell<'a>]) -> Option<Vec<Cell<'a>>> {
    if !keyword.introduces() || fields.len() < keyword.fields().len() {
        return None;
    }
    let (id, rest) = fields.split_first()?;
    let (name, numbers) = rest.split_at(rest.len() - FINAL_NUMBERS);
    let is_word = |cell: &Cell| cell.text.starts_with(char::is_alphabetic);
    let is_in_words = name[0].text.contains(char::is_alphabetic) && name[1..].iter().any(is_word);
    if !is_in_words || !id.is_integer() || !numbers.iter().all(Cell::is_integer) {
        return None;
    }
    let words: Vec<&str> = name.iter().map(|cell| &*cell.text).collect();
    let name = Cell {
        sort: Sort::Text,
        text: words.join(" ").into(),
        at: name[0].through(name.last()?),
    };
    Some([&[id.clone(), name], numbers].concat())
}

/// Such as `24 luglio`, where the start or the end belongs.
fn date_in_pieces(fields: &[Cell]) -> Option<Problem> {
    for (index, field) in Field::ALL.into_iter().enumerate() {
        let day = fields.get(index)?;
        let month = fields.get(index + 1)?;
        let is_a_day = matches!(field, Field::Start | Field::End) && day.is_integer();
        if is_a_day && misspellings::month_number(&month.text).is_some() {
            let at = day.through(month);
            return Some(Problem::error(at, InputError::NotANumber(field)));
        }
    }
    None
}
