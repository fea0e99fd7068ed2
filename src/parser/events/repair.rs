//! Finds the field that is to blame when a line has one too many or too few, by trying each repair.
//! A repair counts only if it makes the line valid and no other one does.

use super::fields::is_valid;
use crate::year::Keyword;

/// In bytes. Two valid fields together are shorter.
const LONGEST_JOINED: usize = 300;

/// A field that is two, with no space between them.
pub struct Split {
    pub index: usize,
    /// Where the second one starts.
    pub offset: usize,
}

/// The index of the field to drop, for a line that has one too many.
pub fn field_to_drop(keyword: Keyword, fields: &[&str]) -> Option<usize> {
    let mut found: Option<usize> = None;
    for index in 0..fields.len() {
        if !is_valid_with(keyword, &fields[..index], &[], &fields[index + 1..]) {
            continue;
        }
        // To drop either of two equal neighbours is one repair.
        if found.is_some_and(|last| last + 1 != index || fields[last] != fields[index]) {
            return None;
        }
        found = Some(index);
    }
    let found = found?;
    for index in 1..fields.len() {
        let joined = [fields[index - 1], fields[index]].concat();
        let is_another_repair = !fields[index - 1].is_empty() && !fields[index].is_empty();
        let before = &fields[..index - 1];
        if is_another_repair && is_valid_with(keyword, before, &[&joined], &fields[index + 1..]) {
            return None;
        }
    }
    // Such as `7,` or `120€`. It may be the very value that was meant.
    let is_a_misspelt_number =
        fields[found].starts_with(is_digit) && fields[found].parse::<i64>().is_err();
    if is_a_misspelt_number {
        return None;
    }
    Some(found)
}

/// For a line that has one field too few.
pub fn field_to_split(keyword: Keyword, fields: &[&str]) -> Option<Split> {
    // Where a value after the id may just have been left out, nothing shows that two were joined.
    for index in 1..=fields.len() {
        if is_valid_with(keyword, &fields[..index], &["1"], &fields[index..]) {
            return None;
        }
    }
    let mut splits = Vec::new();
    for (index, field) in fields.iter().enumerate() {
        for offset in places_to_split(field) {
            let (first, second) = field.split_at(offset);
            let before = &fields[..index];
            if is_valid_with(keyword, before, &[first, second], &fields[index + 1..]) {
                splits.push(Split { index, offset });
            }
        }
    }
    if splits.len() > 1 {
        return None;
    }
    splits.pop()
}

/// A number may be two numbers, though nobody writes `0300`. A word splits where digits start or end.
fn places_to_split(field: &str) -> Vec<usize> {
    let mut places = Vec::new();
    if field.len() > LONGEST_JOINED {
        return places;
    }
    let is_a_number = field.chars().all(is_digit);
    for (offset, _) in field.char_indices().skip(1) {
        let (first, second) = field.split_at(offset);
        let has_a_leading_zero = second.len() > 1 && second.starts_with('0');
        let is_a_border = first.ends_with(is_digit) != second.starts_with(is_digit);
        if is_a_border || (is_a_number && !has_a_leading_zero) {
            places.push(offset);
        }
    }
    places
}

/// Whether the three lists together are the fields of a valid line.
fn is_valid_with(keyword: Keyword, before: &[&str], new: &[&str], after: &[&str]) -> bool {
    if before.len() + new.len() + after.len() != keyword.fields().len() {
        return false;
    }
    let texts = before.iter().chain(new).chain(after);
    let mut pairs = keyword.fields().iter().zip(texts);
    pairs.all(|(&field, text)| is_valid(keyword, field, text))
}

pub fn is_digit(character: char) -> bool {
    character.is_ascii_digit()
}
