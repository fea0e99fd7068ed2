//! The fields of a line that has the right number of them.

use super::cells::Cell;
use super::{Action, Batch, Terms};
use crate::parser::problem::{InputError, InputWarning};
use crate::text::{BLANKS, Location, Span};
use crate::year::{Budget, COMMITTEE_ID, Field, Keyword, LONGEST_NAME, Profile, Role};

/// An accent may be saved as a mark after its letter, and is no punctuation.
pub fn is_punctuation(character: char) -> bool {
    !character.is_alphanumeric() && !pest::unicode::MARK(character)
}

impl Batch {
    /// Reports each field that is wrong, and states what the line does.
    pub(super) fn read_fields(&mut self, keyword: Keyword, keyword_at: Location, fields: &[Cell]) {
        let Some(role) = keyword.role() else {
            self.state(keyword_at, Action::Report);
            return;
        };
        let Some((id_cell, rest)) = fields.split_first() else {
            return;
        };
        let id = self.number(keyword, Field::Id, id_cell);
        if keyword.introduces() {
            self.read_introduction(role, id, id_cell.at, rest);
            return;
        }
        let Some(id) = id else {
            return;
        };
        if keyword == Keyword::Selection {
            self.state(id_cell.at, Action::Select(id));
        } else {
            self.state(id_cell.at, Action::Remove(role, id));
        }
    }

    /// `id` is `None` if it could not be read. `rest` are the fields after it.
    fn read_introduction(&mut self, role: Role, id: Option<i64>, id_at: Location, rest: &[Cell]) {
        if role == Role::Funder && id == Some(COMMITTEE_ID) {
            self.error(id_at, InputError::ReservedId);
        } else if id.is_some_and(|id| id < 0) {
            self.warn(id_at, InputWarning::NegativeId);
        }
        let terms = self.terms(role.introduction(), rest);
        match id {
            Some(id) => self.state(id_at, Action::Introduce(role, id, terms)),
            None => self.state(id_at, Action::PerhapsIntroduce(role, None)),
        }
    }

    /// Every field is read before any is given up on, so that each error is reported.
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
            self.warn(start_cell.through(end_cell), InputWarning::StartAfterEnd);
        }
        let coordinates = [category? as u16, isee? as u16, start? as u16, end? as u16];
        Some(Terms {
            name: name?,
            budget: Budget::new(budget? as u64)?,
            profile: Profile::new(coordinates)?,
        })
    }

    /// Stores the name, or reports what is wrong with it.
    fn name(&mut self, keyword: Keyword, cell: &Cell) -> Option<Span> {
        if let Some(error) = name_error(keyword, &cell.text) {
            self.error(cell.at, error);
            return None;
        }
        if cell.text.contains(is_punctuation) {
            self.warn(cell.at, InputWarning::NamePunctuation);
        }
        let start = self.names.len();
        self.names.push_str(&cell.text);
        Some(Span::new(start..self.names.len()))
    }

    /// Gives the number if it is in its field's range, or reports what is wrong with it.
    fn number(&mut self, keyword: Keyword, field: Field, cell: &Cell) -> Option<i64> {
        let in_range = cell
            .integer()
            .filter(|number| field.range().contains(number));
        let Some(number) = in_range else {
            self.error(cell.at, number_error(keyword, field, cell));
            return None;
        };
        // An id is reported where it is introduced, and not again at each use.
        if number > i32::MAX.into() && keyword.introduces() {
            self.warn(cell.at, InputWarning::LargeNumber(field));
        }
        Some(number)
    }
}

/// Whether `read_fields` would find no error in this text.
pub fn is_valid(keyword: Keyword, field: Field, text: &str) -> bool {
    if field == Field::Name {
        return name_error(keyword, text).is_none();
    }
    let Ok(number) = text.parse() else {
        return false;
    };
    let is_reserved = keyword == Keyword::Registration && number == COMMITTEE_ID;
    field.range().contains(&number) && !is_reserved
}

/// What is wrong with a cell that is not valid.
pub fn error_in(keyword: Keyword, field: Field, cell: &Cell) -> InputError {
    if field == Field::Name
        && let Some(error) = name_error(keyword, &cell.text)
    {
        return error;
    }
    if field == Field::Id && cell.integer() == Some(COMMITTEE_ID) {
        return InputError::ReservedId;
    }
    number_error(keyword, field, cell)
}

fn name_error(keyword: Keyword, name: &str) -> Option<InputError> {
    if name.is_empty() {
        let field = Field::Name;
        Some(InputError::MissingField { keyword, field })
    } else if name.contains(BLANKS) {
        Some(InputError::NameWithSpace)
    } else if name.chars().count() > LONGEST_NAME {
        Some(InputError::NameTooLong)
    } else {
        None
    }
}

/// The error for a cell that holds no number in range.
fn number_error(keyword: Keyword, field: Field, cell: &Cell) -> InputError {
    if cell.is_integer() {
        InputError::OutOfRange(field)
    } else if cell.text.is_empty() {
        InputError::MissingField { keyword, field }
    } else if !keyword.introduces()
        && let Some(role) = keyword.role()
    {
        InputError::NotAnId(role)
    } else {
        InputError::NotANumber(field)
    }
}
