//! Finds the fields that are to blame in a broken line, by trying each way to read its cells.
//! A reading counts only if it leaves the fewest errors, and no other one leaves as few.

use std::ops::Range;

use super::fields::is_valid;
use super::misspellings::month_number;
use crate::year::{Field, Keyword};

const ERROR: u32 = 10;
/// A name of two words, a date in words and a forgotten name are so common that they win a tie.
const COMMON_ERROR: u32 = 9;
/// A reading that needs more than two errors and a common one is a guess.
const MOST_ERRORS: u32 = 2 * ERROR + COMMON_ERROR;
/// The length is in bytes. Two valid fields together are shorter.
const LONGEST_JOINED: usize = 300;

/// One error that a reading leaves.
#[derive(Clone, PartialEq)]
pub struct Repair {
    /// The indexes of the cells that are to blame.
    pub cells: Range<usize>,
    pub kind: RepairKind,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RepairKind {
    /// The cell is in its place, and its value is wrong.
    Value(Field),
    Extra,
    /// The id or the name, which belongs before the cell.
    Missing(Field),
    /// Nothing shows which of the numbers it is.
    MissingNumber,
    /// The second field starts at this offset.
    TwoFieldsInOne {
        offset: usize,
    },
    OneFieldInTwo,
    NameInWords,
    /// The day is written as a date, such as `24 luglio`.
    DateInWords(Field),
}

pub enum Readings {
    One(Vec<Repair>),
    Several,
    None,
}

/// A spreadsheet's row has its cells apart, so no space can be missing there.
pub fn likeliest(keyword: Keyword, cells: &[&str], is_a_row: bool) -> Readings {
    let mut search = Search {
        keyword,
        cells,
        is_a_row,
        repairs: Vec::new(),
        fewest_errors: ERROR,
        best: Readings::None,
    };
    // Most lines have one error, and that search is far shorter.
    search.read(0, 0, 0);
    if let Readings::None = search.best {
        search.fewest_errors = MOST_ERRORS;
        search.read(0, 0, 0);
    }
    search.best
}

struct Search<'a> {
    keyword: Keyword,
    cells: &'a [&'a str],
    is_a_row: bool,
    /// The repairs of the reading that is being tried.
    repairs: Vec<Repair>,
    fewest_errors: u32,
    best: Readings,
}

impl Search<'_> {
    /// Tries every way to read the cells from `cell` on as the fields from `field` on.
    fn read(&mut self, cell: usize, field: usize, errors: u32) {
        let fields = self.keyword.fields();
        if cell == self.cells.len() && field == fields.len() {
            self.finish(errors);
            return;
        }
        let has_room_for_an_error = errors + COMMON_ERROR <= self.fewest_errors;
        if !has_room_for_an_error && self.cells.len() - cell != fields.len() - field {
            return;
        }
        if let Some(text) = self.cells.get(cell)
            && let Some(&wanted) = fields.get(field)
            && is_valid(self.keyword, wanted, text)
            && !self.has_just_dropped_its_twin(cell)
        {
            self.read(cell + 1, field + 1, errors);
        }
        if !has_room_for_an_error {
            return;
        }
        let is_the_last = errors + 2 * COMMON_ERROR > self.fewest_errors;
        for repair in self.repairs_at(cell, field, is_the_last) {
            let errors = errors + self.cost(&repair);
            if errors > self.fewest_errors {
                continue;
            }
            let next_cell = repair.cells.end;
            let next_field = match repair.kind {
                RepairKind::Extra => field,
                RepairKind::TwoFieldsInOne { .. } => field + 2,
                _ => field + 1,
            };
            self.repairs.push(repair);
            self.read(next_cell, next_field, errors);
            self.repairs.pop();
        }
    }

    fn finish(&mut self, errors: u32) {
        let mut repairs = self.repairs.clone();
        // Readings that differ only in which number is missing tell the same.
        for repair in &mut repairs {
            if repair.kind == RepairKind::MissingNumber {
                repair.cells = 0..0;
            }
        }
        repairs.sort_by_key(|repair| repair.cells.start);
        repairs.dedup();
        self.best = match &self.best {
            _ if errors < self.fewest_errors => Readings::One(repairs),
            Readings::None => Readings::One(repairs),
            Readings::One(best) if *best == repairs => Readings::One(repairs),
            _ => Readings::Several,
        };
        self.fewest_errors = errors;
    }

    /// To drop either of two equal neighbours is one repair, so only the second is tried.
    fn has_just_dropped_its_twin(&self, cell: usize) -> bool {
        let Some(last) = self.repairs.last() else {
            return false;
        };
        last.kind == RepairKind::Extra
            && last.cells.end == cell
            && self.cells[cell - 1] == self.cells[cell]
    }

    /// A repair that `is_the_last` has to leave as many cells as fields, so the costly ones are tried only then.
    fn repairs_at(&self, cell: usize, field: usize, is_the_last: bool) -> Vec<Repair> {
        let mut repairs = Vec::new();
        let mut add = |length, kind| {
            let cells = cell..cell + length;
            repairs.push(Repair { cells, kind });
        };
        let rest = &self.cells[cell..];
        let fields = &self.keyword.fields()[field..];
        if !rest.is_empty() {
            add(1, RepairKind::Extra);
        }
        let Some(&wanted) = fields.first() else {
            return repairs;
        };
        // The name is the only word among numbers, so it shows whether it or the id was left out.
        let is_missing = match wanted {
            Field::Id if rest.iter().all(|text| is_a_number(text)) => true,
            Field::Id => !rest[0].contains(is_digit) || is_a_word(rest[0]),
            Field::Name => rest.first().is_some_and(|text| text.starts_with(is_digit)),
            _ => false,
        };
        if is_missing {
            add(0, RepairKind::Missing(wanted));
        } else if !matches!(wanted, Field::Id | Field::Name) {
            add(0, RepairKind::MissingNumber);
        }
        let Some(&text) = rest.first() else {
            return repairs;
        };
        if !is_valid(self.keyword, wanted, text) {
            add(1, RepairKind::Value(wanted));
        }
        if let Some(&second) = fields.get(1)
            && !self.is_a_row
            && (!is_the_last || rest.len() + 1 == fields.len())
        {
            for offset in places_to_split(text) {
                if is_valid(self.keyword, wanted, &text[..offset])
                    && is_valid(self.keyword, second, &text[offset..])
                {
                    add(1, RepairKind::TwoFieldsInOne { offset });
                }
            }
        }
        let Some(&next) = rest.get(1) else {
            return repairs;
        };
        if wanted == Field::Name && text.contains(char::is_alphabetic) {
            for (index, last) in rest.iter().enumerate().skip(1) {
                if is_a_word(last) {
                    add(index + 1, RepairKind::NameInWords);
                }
            }
        }
        let is_a_day = matches!(wanted, Field::Start | Field::End) && is_a_number(text);
        if is_a_day && month_number(next).is_some() {
            add(2, RepairKind::DateInWords(wanted));
        }
        let has_two_pieces = !text.is_empty() && !next.is_empty();
        let may_be_joined = !is_the_last || rest.len() == fields.len() + 1;
        if has_two_pieces && may_be_joined && is_valid(self.keyword, wanted, &[text, next].concat())
        {
            add(2, RepairKind::OneFieldInTwo);
        }
        repairs
    }

    fn cost(&self, repair: &Repair) -> u32 {
        let cells = &self.cells[repair.cells.clone()];
        match repair.kind {
            // Such as `7,` or `120€`. It is misspelt as well as extra, and may be the very value that was meant.
            RepairKind::Extra if cells[0].starts_with(is_digit) && !is_a_number(cells[0]) => {
                2 * ERROR
            }
            // A number among the words may be the budget, so such a name wins no tie.
            RepairKind::NameInWords if cells.iter().any(|text| text.starts_with(is_digit)) => ERROR,
            RepairKind::NameInWords
            | RepairKind::DateInWords(_)
            | RepairKind::Missing(Field::Name) => COMMON_ERROR,
            _ => ERROR,
        }
    }
}

/// A number may be two numbers, though nobody writes `0300`. A word splits where digits start or end.
fn places_to_split(field: &str) -> Vec<usize> {
    let mut places = Vec::new();
    if field.len() > LONGEST_JOINED {
        return places;
    }
    let has_only_digits = field.chars().all(is_digit);
    for (offset, _) in field.char_indices().skip(1) {
        let (first, second) = field.split_at(offset);
        let has_a_leading_zero = second.len() > 1 && second.starts_with('0');
        let is_a_border = first.ends_with(is_digit) != second.starts_with(is_digit);
        if is_a_border || (has_only_digits && !has_a_leading_zero) {
            places.push(offset);
        }
    }
    places
}

fn is_a_word(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
}

fn is_a_number(text: &str) -> bool {
    text.parse::<i64>().is_ok()
}

pub fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}
