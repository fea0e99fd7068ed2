//! What people write in place of a whole number, or of a space.

use std::ops::Range;

use pest::Parser;

use super::{Grammar, Rule};

struct Month {
    english: &'static str,
    italian: &'static str,
    days: u16,
}

impl Month {
    const fn new(english: &'static str, italian: &'static str, days: u16) -> Self {
        Self {
            english,
            italian,
            days,
        }
    }
}

/// There are no leap years.
const MONTHS: [Month; 12] = [
    Month::new("January", "gennaio", 31),
    Month::new("February", "febbraio", 28),
    Month::new("March", "marzo", 31),
    Month::new("April", "aprile", 30),
    Month::new("May", "maggio", 31),
    Month::new("June", "giugno", 30),
    Month::new("July", "luglio", 31),
    Month::new("August", "agosto", 31),
    Month::new("September", "settembre", 30),
    Month::new("October", "ottobre", 31),
    Month::new("November", "novembre", 30),
    Month::new("December", "dicembre", 31),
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
    let mut pairs = Grammar::parse(Rule::not_whole, text).ok()?;
    match pairs.next()?.as_rule() {
        Rule::grouped => Some(NumberForm::Grouped),
        Rule::decimal => Some(NumberForm::Decimal),
        _ => Some(NumberForm::Suffixed),
    }
}

/// A line whose codes for a space are blanked out, byte for byte.
pub struct Blanked {
    pub text: String,
    /// Where the first code was.
    pub first: Range<usize>,
}

/// `None` if the text has none of HTML's codes for a space.
pub fn without_html_spaces(text: &str) -> Option<Blanked> {
    let mut codes = Vec::new();
    for start in memchr::memchr_iter(b'&', text.as_bytes()) {
        if let Ok(code) = Grammar::parse(Rule::html_space, &text[start..]) {
            codes.push(start..start + code.as_str().len());
        }
    }
    let first = codes.first()?.clone();
    let mut text = text.to_owned();
    for code in codes {
        let spaces = " ".repeat(code.len());
        text.replace_range(code, &spaces);
    }
    Some(Blanked { text, first })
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
            let written = pair.as_str();
            match pair.as_rule() {
                Rule::day => date.day = written.parse().ok()?,
                Rule::month if written.starts_with(char::is_alphabetic) => {
                    date.month = month_number(written)?;
                }
                Rule::month => {
                    date.month = written.parse().ok()?;
                    // In `2024-07-04` the day comes later, and there is no doubt.
                    date.could_be_swapped = date.day != 0;
                }
                _ => {}
            }
        }
        Some(date)
    }

    /// The date as an American would read it, if that is another.
    pub fn swapped(self) -> Option<Self> {
        if !self.could_be_swapped || self.day == self.month {
            return None;
        }
        Some(Self {
            day: self.month,
            month: self.day,
            ..self
        })
    }

    /// `None` if the calendar has no such date.
    pub fn in_the_year(self) -> Option<DayOfYear> {
        let index = usize::from(self.month).checked_sub(1)?;
        let month = MONTHS.get(index)?;
        if self.day < 1 || self.day > month.days {
            return None;
        }
        let days_before: u16 = MONTHS[..index].iter().map(|month| month.days).sum();
        Some(DayOfYear {
            name: format!("{} {}", self.day, month.english),
            number: days_before + self.day,
        })
    }
}

pub struct DayOfYear {
    /// The date in words, such as "24 July".
    pub name: String,
    /// The day of the year, from 1 to 365.
    pub number: u16,
}

/// From 1, for a name in English or Italian, whole or cut to three letters or more.
pub fn month_number(word: &str) -> Option<u16> {
    if word.len() < 3 {
        return None;
    }
    let word = word.to_ascii_lowercase();
    for (number, month) in (1..).zip(MONTHS) {
        let english = month.english.to_ascii_lowercase();
        if english.starts_with(&word) || month.italian.starts_with(&word) {
            return Some(number);
        }
    }
    None
}
