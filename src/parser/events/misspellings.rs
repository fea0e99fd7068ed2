//! What people write in place of a whole number, or of a space.

use std::ops::Range;

use pest::Parser;

use super::{Grammar, Rule};

/// English name, Italian name and days. There are no leap years.
const MONTHS: [(&str, &str, u16); 12] = [
    ("January", "gennaio", 31),
    ("February", "febbraio", 28),
    ("March", "marzo", 31),
    ("April", "aprile", 30),
    ("May", "maggio", 31),
    ("June", "giugno", 30),
    ("July", "luglio", 31),
    ("August", "agosto", 31),
    ("September", "settembre", 30),
    ("October", "ottobre", 31),
    ("November", "novembre", 30),
    ("December", "dicembre", 31),
];

pub enum NumberForm {
    /// `1.000`
    Grouped,
    /// `1,5`
    Decimal,
    /// `5k`
    Suffixed,
}

pub fn number_form(text: &str) -> Option<NumberForm> {
    match Grammar::parse(Rule::not_whole, text)
        .ok()?
        .next()?
        .as_rule()
    {
        Rule::grouped => Some(NumberForm::Grouped),
        Rule::decimal => Some(NumberForm::Decimal),
        _ => Some(NumberForm::Suffixed),
    }
}

/// Where the first of HTML's codes for a space is, and the text with each blanked out, byte for byte.
pub fn without_html_spaces(text: &str) -> Option<(Range<usize>, String)> {
    let (mut first, mut spaced) = (None, None::<String>);
    for start in memchr::memchr_iter(b'&', text.as_bytes()) {
        let parsed = Grammar::parse(Rule::html_space, &text[start..]);
        let Ok(entity) = parsed else { continue };
        let range = start..start + entity.as_str().len();
        spaced
            .get_or_insert_with(|| text.to_owned())
            .replace_range(range.clone(), &" ".repeat(range.len()));
        first.get_or_insert(range);
    }
    first.zip(spaced)
}

pub fn digits(text: &str) -> String {
    text.chars().filter(char::is_ascii_digit).collect()
}

/// A day and a month as written. The calendar may have no such date.
#[derive(Clone, Copy)]
pub struct Date {
    pub day: u16,
    pub month: u16,
    /// Whether an American would read it the other way round, as in `07/04`.
    pub could_be_swapped: bool,
}

impl Date {
    pub fn parse(text: &str) -> Option<Self> {
        let mut date = Self {
            day: 0,
            month: 0,
            could_be_swapped: false,
        };
        for pair in Grammar::parse(Rule::date, text).ok()? {
            match (pair.as_rule(), pair.as_str().parse()) {
                (Rule::day, day) => date.day = day.ok()?,
                (Rule::month, Ok(month)) => {
                    (date.month, date.could_be_swapped) = (month, date.day != 0)
                }
                (Rule::month, Err(_)) => date.month = month_number(pair.as_str())?,
                _ => {}
            }
        }
        Some(date)
    }

    pub fn swapped(self) -> Option<Self> {
        let differs = self.could_be_swapped && self.day != self.month;
        differs.then_some(Self {
            day: self.month,
            month: self.day,
            ..self
        })
    }

    /// "24 July", and its day of the year.
    pub fn in_the_year(self) -> Option<(String, u16)> {
        let (earlier, rest) = MONTHS.split_at_checked(usize::from(self.month).checked_sub(1)?)?;
        let &(name, _, days) = rest.first()?;
        let before: u16 = earlier.iter().map(|month| month.2).sum();
        (1..=days)
            .contains(&self.day)
            .then(|| (format!("{} {name}", self.day), before + self.day))
    }
}

/// From 1, for a name in English or Italian, whole or cut short.
pub fn month_number(word: &str) -> Option<u16> {
    let starts = |name: &str| {
        name.get(..word.len())
            .is_some_and(|opening| opening.eq_ignore_ascii_case(word))
    };
    let index = MONTHS
        .iter()
        .position(|month| starts(month.0) || starts(month.1))?;
    (word.len() >= 3).then_some(index as u16 + 1)
}
