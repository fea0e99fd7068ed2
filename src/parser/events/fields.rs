//! The fields of a line that has the right number of them.

use super::cells::Cell;
use super::{Action, Batch, Terms};
use crate::parser::finding::{Fault, Warning};
use crate::text::{Location, Span};
use crate::year::{Budget, COMMITTEE_ID, Field, Keyword, LONGEST_NAME, Profile, Role};

/// An accent may be saved as a mark after its letter, and is no punctuation.
pub fn is_punctuation(character: char) -> bool {
    !character.is_alphanumeric() && !pest::unicode::MARK(character)
}

impl Batch {
    pub(super) fn read_fields(&mut self, keyword: Keyword, keyword_at: Location, fields: &[Cell]) {
        let (Some(role), [id_cell, rest @ ..]) = (keyword.role(), fields) else {
            return self.state(keyword_at, Action::Report);
        };
        let id = self.number(keyword, Field::Id, id_cell);
        let action = match (keyword, id) {
            (Keyword::Proposal | Keyword::Registration, _) => {
                match (role, id) {
                    (Role::Funder, Some(COMMITTEE_ID)) => self.error(id_cell.at, Fault::ReservedId),
                    (_, Some(..0)) => self.warn(id_cell.at, Warning::NegativeId),
                    _ => {}
                }
                let terms = self.terms(keyword, rest);
                id.map_or(Action::PerhapsIntroduce(role, None), |id| {
                    Action::Introduce(role, id, terms)
                })
            }
            (_, None) => return,
            (Keyword::Selection, Some(id)) => Action::Select(id),
            (_, Some(id)) => Action::Remove(role, id),
        };
        self.state(id_cell.at, action);
    }

    fn terms(&mut self, keyword: Keyword, cells: &[Cell]) -> Option<Terms> {
        let [name, budget, category, isee, start_cell, end_cell] = cells else {
            return None;
        };
        let name = self.name(keyword, name);
        let budget = self.number(keyword, Field::Budget, budget);
        let category = self.number(keyword, Field::Category, category);
        let isee = self.number(keyword, Field::Isee, isee);
        let start = self.number(keyword, Field::Start, start_cell);
        let end = self.number(keyword, Field::End, end_cell);
        if start? > end? {
            self.warn(start_cell.through(end_cell), Warning::StartAfterEnd);
        }
        Some(Terms {
            name: name?,
            budget: Budget::new(budget? as u64)?,
            profile: Profile::new([category?, isee?, start?, end?].map(|value| value as u16))?,
        })
    }

    fn name(&mut self, keyword: Keyword, cell: &Cell) -> Option<Span> {
        let fault = if cell.text.is_empty() {
            empty_cell(keyword, Field::Name)
        } else if cell.text.contains([' ', '\t']) {
            Fault::NameWithSpace
        } else if cell.text.chars().count() > LONGEST_NAME {
            Fault::NameTooLong
        } else {
            if cell.text.contains(is_punctuation) {
                self.warn(cell.at, Warning::NamePunctuation);
            }
            let start = self.names.len();
            self.names.push_str(&cell.text);
            return Some(Span::new(start..self.names.len()));
        };
        self.error(cell.at, fault);
        None
    }

    fn number(&mut self, keyword: Keyword, field: Field, cell: &Cell) -> Option<i64> {
        let fault = match cell.integer() {
            Some(number) if field.range().contains(&number) => {
                // An id is reported where it is introduced, and not again at each use.
                if number > i32::MAX.into() && keyword.introduces() {
                    self.warn(cell.at, Warning::LargeNumber(field));
                }
                return Some(number);
            }
            _ if cell.is_integer() => Fault::OutOfRange(field),
            _ if cell.text.is_empty() => empty_cell(keyword, field),
            _ => Fault::NotANumber(field),
        };
        self.error(cell.at, fault);
        None
    }
}

fn empty_cell(keyword: Keyword, field: Field) -> Fault {
    let found = keyword.fields().len() as u16 - 1;
    Fault::MissingField {
        keyword,
        found,
        which: Some(field),
    }
}
