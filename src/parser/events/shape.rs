//! Whether a line has a keyword and the right number of fields, and if not, what went wrong.

use super::cells::{Cell, Sort};
use super::{Action, Batch, keywords, misspellings};
use crate::parser::finding::{Fault, Form};
use crate::text::{Location, Span};
use crate::year::{Field, Keyword, Role};

impl Batch {
    pub(super) fn read_cells(&mut self, cells: &[Cell], spreadsheet_mark: Option<Location>) {
        let starts_well = cells
            .first()
            .is_none_or(|first| matches!(first.sort, Sort::Keyword(_)));
        if let Some(at) = spreadsheet_mark.filter(|_| starts_well) {
            self.forms.note(Form::SpreadsheetRow, at, 1);
        }
        let Some((first, fields)) = cells.split_first() else {
            return;
        };
        let Sort::Keyword(keyword) = first.sort else {
            return self.read_unknown(first, fields, cells);
        };
        if first.text != keyword.word() {
            self.forms.note(Form::KeywordCase, first.at, 1);
        }
        let found = fields.len() as u16;
        if let Some(at) = second_event(keyword, fields) {
            self.error(at, Fault::TwoEvents);
        } else if is_header(fields) {
            return self.error(first.through(&fields[fields.len() - 1]), Fault::Header);
        } else if fields.len() < keyword.fields().len() {
            let (at, which) = missing_field(keyword, first, fields);
            self.error(
                at,
                Fault::MissingField {
                    keyword,
                    found,
                    which,
                },
            );
        } else if fields.len() > keyword.fields().len() {
            let (at, fault) = surplus(keyword, fields);
            self.error(at, fault);
        } else {
            return self.read_fields(keyword, first.at, fields);
        }
        self.recover_ids(cells);
    }

    fn read_unknown(&mut self, first: &Cell, fields: &[Cell], cells: &[Cell]) {
        if is_header(fields) {
            return self.error(first.through(&fields[fields.len() - 1]), Fault::Header);
        }
        self.error(
            first.at,
            Fault::UnknownKeyword {
                fields: fields.len() as u16,
            },
        );
        if fields.len() == Field::ALL.len()
            && let Some(keyword) = self.guesses.introduction(&first.text)
        {
            return self.read_fields(keyword, first.at, fields);
        }
        self.recover_ids(cells);
    }

    /// Notes the ids that a broken line may have introduced, so that later lines are not blamed.
    pub(super) fn recover_ids(&mut self, cells: &[Cell]) {
        let mut has_keyword = false;
        for (index, cell) in cells.iter().enumerate() {
            let Some((_, keyword)) = keywords::ending(&cell.text) else {
                continue;
            };
            has_keyword |= index == 0;
            if let Some(role) = keyword.role().filter(|_| keyword.introduces()) {
                let id = cells.get(index + 1).and_then(Cell::integer);
                self.state(cell.at, Action::PerhapsIntroduce(role, id));
            }
        }
        let numbers = cells.iter().filter(|cell| {
            cell.text
                .ends_with(|character: char| character.is_ascii_digit())
        });
        if !has_keyword && numbers.count() >= 4 {
            // The id is second if the keyword is only wrong, and first if it was left out.
            let id = cells[1]
                .integer()
                .or_else(|| misspellings::digits(&cells[0].text).parse().ok());
            for role in [Role::Project, Role::Funder] {
                self.state(cells[0].at, Action::PerhapsIntroduce(role, id));
            }
        }
    }
}

/// Column names: many words, and not a digit among them.
fn is_header(fields: &[Cell]) -> bool {
    fields.len() >= 5
        && !fields.iter().any(|cell| {
            cell.text
                .contains(|character: char| character.is_ascii_digit())
        })
}

/// A keyword just after the last field, or stuck to it, as when a line end is lost.
fn second_event(keyword: Keyword, fields: &[Cell]) -> Option<Location> {
    let expected = keyword.fields().len();
    let last = fields.last()?;
    let next = fields
        .get(expected)
        .filter(|cell| matches!(keywords::ending(&cell.text), Some((0, _))));
    if let Some(next) = next {
        return Some(next.through(last));
    }
    let stuck = fields
        .get(expected.checked_sub(1)?)
        .filter(|cell| !cell.is_integer())?;
    let (offset, _) = keywords::ending(&stuck.text)?;
    stuck.text[..offset]
        .parse::<i64>()
        .ok()
        .map(|_| stuck.through(last))
}

/// The name is the only word among numbers, so it shows whether it or the id was left out.
fn missing_field(keyword: Keyword, first: &Cell, fields: &[Cell]) -> (Location, Option<Field>) {
    let one_short = fields.len() + 1 == keyword.fields().len();
    match fields {
        [] => (first.at, Some(Field::Id).filter(|_| one_short)),
        [id, ..] if one_short && !id.is_integer() => (id.at, Some(Field::Id)),
        [_, name, ..] if one_short && name.is_integer() => (name.at, Some(Field::Name)),
        [.., last] => {
            let span = Span {
                start: last.at.span.end,
                ..last.at.span
            };
            (Location { span, ..last.at }, None)
        }
    }
}

fn surplus(keyword: Keyword, fields: &[Cell]) -> (Location, Fault) {
    let expected = keyword.fields().len();
    if keyword.introduces() {
        let (name, numbers) = fields[1..].split_at(fields.len() - 6);
        if numbers.iter().all(Cell::is_integer)
            && name[1..]
                .iter()
                .any(|cell| cell.text.starts_with(char::is_alphabetic))
        {
            return (name[0].through(&name[name.len() - 1]), Fault::NameWithSpace);
        }
        for (pair, field) in fields[5..].windows(2).zip([Field::Start, Field::End]) {
            if pair[0].is_integer() && misspellings::month_number(&pair[1].text).is_some() {
                return (pair[0].through(&pair[1]), Fault::NotANumber(field));
            }
        }
    }
    let at = fields[expected].through(&fields[fields.len() - 1]);
    (
        at,
        Fault::ExtraField {
            keyword,
            found: fields.len() as u16,
        },
    )
}
