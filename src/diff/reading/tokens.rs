//! The numbers, words and line ends of a text. Marks, spaces and a terminal's escape codes lie between them.

use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Number,
    Word,
    /// One or more line ends.
    LineEnd,
}

#[derive(Clone)]
pub struct Token<'a> {
    pub sort: Sort,
    /// The offset is in the whole output.
    pub start: usize,
    pub text: &'a str,
}

#[derive(Clone)]
pub struct Tokens<'a> {
    text: &'a str,
    start: usize,
    position: usize,
}

pub fn tokens(text: &str, range: Range<usize>) -> Tokens<'_> {
    Tokens {
        text: &text[..range.end],
        start: range.start,
        position: range.start,
    }
}

/// The tokens from here to the end of the line.
pub fn rest_of_line(text: &str, start: usize) -> impl Iterator<Item = Token<'_>> {
    tokens(text, start..text.len()).take_while(|token| token.sort != Sort::LineEnd)
}

pub fn numbers(text: &str, range: Range<usize>) -> impl Iterator<Item = Token<'_>> {
    tokens(text, range).filter(|token| token.sort == Sort::Number)
}

pub fn has_words(text: &str) -> bool {
    tokens(text, 0..text.len()).any(|token| token.sort == Sort::Word)
}

pub fn is_line_end(character: char) -> bool {
    character == '\n' || character == '\r'
}

pub fn end_of_line(text: &str, start: usize) -> usize {
    start + length_while(&text[start..], |character| !is_line_end(character))
}

/// The length is in bytes.
pub fn length_while(text: &str, is_part: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(is_part).len()
}

/// The length of the code, such as `\x1b[31m`, that the text starts with, or 0.
pub fn length_of_escape(text: &str) -> usize {
    let Some(rest) = text.strip_prefix("\x1b[") else {
        return 0;
    };
    let rest = rest.trim_start_matches(|next: char| next.is_ascii_digit() || next == ';');
    let after = rest.strip_prefix(|last: char| last.is_ascii_alphabetic());
    text.len() - after.unwrap_or(rest).len()
}

/// The length of the number that the text starts with, or 0. `%f` adds decimals that are all 0.
fn length_of_number(text: &str) -> usize {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let digits = length_while(unsigned, |next| next.is_ascii_digit());
    if digits == 0 {
        return 0;
    }
    let mut rest = &unsigned[digits..];
    if let Some(decimals) = rest.strip_prefix(".0") {
        let after = decimals.trim_start_matches('0');
        if !after.starts_with(|next: char| next.is_ascii_digit()) {
            rest = after;
        }
    }
    text.len() - rest.len()
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            let rest = &self.text[self.position..];
            let first = rest.chars().next()?;
            if is_line_end(first) {
                return Some(self.take(Sort::LineEnd, length_while(rest, is_line_end)));
            }
            if first.is_alphabetic() {
                return Some(self.take(Sort::Word, length_while(rest, char::is_alphabetic)));
            }
            // The dash of `4-6` is no sign.
            let before = &self.text[self.start..self.position];
            let is_a_dash =
                !first.is_ascii_digit() && before.ends_with(|last: char| last.is_ascii_digit());
            let length = length_of_number(rest);
            if length > 0 && !is_a_dash {
                return Some(self.take(Sort::Number, length));
            }
            self.position += length_of_escape(rest).max(first.len_utf8());
        }
    }
}

impl<'a> Tokens<'a> {
    fn take(&mut self, sort: Sort, length: usize) -> Token<'a> {
        let start = self.position;
        self.position += length;
        let text = &self.text[start..self.position];
        Token { sort, start, text }
    }
}

impl<'a> Token<'a> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }

    /// `None` for a number that no C type holds.
    pub fn value(&self) -> Option<i128> {
        let whole = self.text.split('.').next()?;
        let value: i128 = whole.parse().ok()?;
        if value.unsigned_abs() > u64::MAX.into() {
            return None;
        }
        Some(value)
    }

    pub fn id(&self) -> Option<i64> {
        self.value()?.try_into().ok()
    }

    /// The number as `%d` prints it.
    pub fn plain(&self) -> Cow<'a, str> {
        let is_plain = !self.text.starts_with(['0', '+', '-']) && !self.text.contains('.');
        match self.value() {
            Some(value) if !is_plain => value.to_string().into(),
            _ => self.text.into(),
        }
    }

    /// Some of a number's digits, as a number of their own.
    pub fn part(&self, range: Range<usize>) -> Self {
        Self {
            sort: self.sort,
            start: self.start + range.start,
            text: &self.text[range],
        }
    }
}
