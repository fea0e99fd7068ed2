//! Whether a line has a keyword and the right number of fields, and if not, what went wrong.

use super::cells::{Cell, Sort};
use super::fields::error_in;
use super::repair::{self, Readings, Repair, RepairKind, is_digit};
use super::{Action, Batch, keywords, misspellings};
use crate::parser::problem::{Form, InputError, Problem};
use crate::text::Location;
use crate::year::{Field, Keyword, Role};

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
        } else if let Some(problem) = word_for_the_other_role(keyword, cells) {
            self.problems.push(problem);
        } else {
            self.read_broken(keyword, cells, spreadsheet_mark.is_some());
        }
    }

    /// `cells` are the keyword and its fields, which are too many, too few or not all numbers.
    fn read_broken(&mut self, keyword: Keyword, cells: &[Cell], is_a_row: bool) {
        let fields = &cells[1..];
        let texts: Vec<&str> = fields.iter().map(|cell| &*cell.text).collect();
        let readings = repair::likeliest(keyword, &texts, is_a_row);
        let is_as_written = match &readings {
            Readings::One(repairs) => repairs
                .iter()
                .all(|repair| matches!(repair.kind, RepairKind::Value(_))),
            Readings::Several => false,
            Readings::None => fields.len() == keyword.fields().len(),
        };
        if is_as_written {
            self.read_fields(keyword, cells[0].at, fields);
            return;
        }
        let repairs = match readings {
            Readings::One(repairs) if is_worth_telling(&repairs) => repairs,
            _ => {
                let found = fields.len() as u16;
                let whole_line = cells[0].through(&cells[fields.len()]);
                self.error(whole_line, InputError::FieldCount { keyword, found });
                self.recover_ids(cells);
                return;
            }
        };
        for repair in &repairs {
            self.problems.push(problem_of(repair, keyword, cells));
        }
        if keyword.introduces()
            && let Some(role) = keyword.role()
            && let Some(id) = fields[0].integer()
            && repairs.iter().all(|repair| repair.cells.start > 0)
        {
            self.state(fields[0].at, Action::Introduce(role, id, None));
        } else {
            self.recover_ids(cells);
        }
    }

    fn note_spreadsheet(&mut self, mark: Option<Location>) {
        if let Some(at) = mark {
            self.forms.note(Form::SpreadsheetRow, at, 1);
        }
    }

    /// Reads a line whose first word is no keyword. `cells` are that word and its fields.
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

/// Whether the word is like `300stampa`.
fn is_number_then_keyword(word: &str) -> bool {
    let Some(keyword) = keywords::ending(word) else {
        return false;
    };
    let before = &word[..word.len() - keyword.word().len()];
    before.parse::<i64>().is_ok()
}

/// The count of the fields says as much as a missing number does, and more than a comment's words do, one by one.
fn is_worth_telling(repairs: &[Repair]) -> bool {
    let is_a_run_of_extras = |pair: &[Repair]| {
        pair.iter().all(|repair| repair.kind == RepairKind::Extra)
            && pair[0].cells.end == pair[1].cells.start
    };
    repairs
        .iter()
        .any(|repair| repair.kind != RepairKind::MissingNumber)
        && repairs
            .iter()
            .all(|repair| repair.kind != RepairKind::OneFieldInTwo)
        && !repairs.windows(2).any(is_a_run_of_extras)
}

/// `cells` are the keyword and its fields.
fn problem_of(repair: &Repair, keyword: Keyword, cells: &[Cell]) -> Problem {
    let fields = &cells[1..];
    let first = fields.get(repair.cells.start).unwrap_or(&cells[0]);
    let at = match fields[repair.cells.clone()].last() {
        Some(last) => first.through(last),
        None => first.at,
    };
    let error = match repair.kind {
        RepairKind::Value(field) => error_in(keyword, field, first),
        RepairKind::Extra => InputError::ExtraField { keyword },
        RepairKind::Missing(field) => InputError::MissingField { keyword, field },
        RepairKind::TwoFieldsInOne { offset } => InputError::MissingSpace {
            offset: offset as u16,
        },
        RepairKind::NameInWords => InputError::NameWithSpace,
        RepairKind::DateInWords(field) => InputError::NotANumber(field),
        RepairKind::MissingNumber | RepairKind::OneFieldInTwo => {
            let whole_line = cells[0].through(&cells[fields.len()]);
            return Problem::error(whole_line, InputError::MissingNumber { keyword });
        }
    };
    Problem::error(at, error)
}

/// Finds the word `progetto` in a line like `cancellazione progetto 1`. Without the word, the line would
/// cancel a funder.
fn word_for_the_other_role(keyword: Keyword, cells: &[Cell]) -> Option<Problem> {
    if keyword.introduces() || cells.len() <= 2 {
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
