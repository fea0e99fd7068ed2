//! Lines end in LF, CRLF or a lone CR.

use std::ops::Range;

use super::{Location, Span};

#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub number: u32,
    pub start: usize,
    pub text: &'a str,
    /// The ending is empty for a last line that has none.
    pub ending: &'a str,
}

impl Line<'_> {
    /// The location of a range of the line's own text.
    pub fn locate(&self, range: Range<usize>) -> Location {
        let span = Span::new(self.start + range.start..self.start + range.end);
        Location {
            line: self.number,
            span,
        }
    }

    pub fn location(&self) -> Location {
        self.locate(0..self.text.len())
    }

    /// The place just after its last character.
    pub fn end(&self) -> Location {
        self.locate(self.text.len()..self.text.len())
    }
}

#[derive(Clone)]
pub struct Lines<'a> {
    text: &'a str,
    rest: Range<usize>,
    number: u32,
}

impl<'a> Lines<'a> {
    pub(super) fn new(text: &'a str, rest: Range<usize>) -> Self {
        Self {
            text,
            rest,
            number: 0,
        }
    }

    /// Splits off whole lines of about `bytes` in all. Their numbers start again from 1.
    pub fn split_off(&mut self, bytes: usize) -> Option<Self> {
        let start = self.rest.start;
        let within_last_line = self.text.ceil_char_boundary(start + bytes);
        self.rest.start = within_last_line.min(self.rest.end);
        // This passes over the rest of that line.
        self.next();
        if self.rest.start == start {
            return None;
        }
        Some(Self::new(self.text, start..self.rest.start))
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline]
    fn next(&mut self) -> Option<Line<'a>> {
        let start = self.rest.start;
        let rest = &self.text[self.rest.clone()];
        let length = match rest.as_bytes().first()? {
            b'\n' | b'\r' => 0,
            _ => memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len()),
        };
        let (text, after) = rest.split_at(length);
        let ending = match after.as_bytes() {
            [] => "",
            [b'\n', ..] => "\n",
            [b'\r', b'\n', ..] => "\r\n",
            // What Windows makes of "\r\n" written in text mode.
            [b'\r', b'\r', b'\n', ..] => "\r\r\n",
            _ => "\r",
        };
        self.rest.start += length + ending.len();
        self.number += 1;
        Some(Line {
            number: self.number,
            start,
            text,
            ending,
        })
    }
}
