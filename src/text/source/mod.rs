//! Bytes to text, lines and spans. Event files and transcripts are both read here.

mod decode;
mod foreign;
mod lines;

use std::io::{self, Read};
use std::ops::Range;

pub use decode::{Departure, SavedAs};
pub use foreign::Foreign;
pub use lines::{Line, Lines};

/// 256 MiB. Decoding at most triples a file, so offsets fit a `u32`.
pub const LARGEST_FILE: usize = 256 << 20;

#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    pub departures: Vec<Departure>,
    /// What the file seems to be, if it is not text.
    pub foreign: Option<Foreign>,
}

/// A range of bytes of the decoded text, within one line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

/// A span, and the number of its line, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location {
    pub line: u32,
    pub span: Span,
}

/// How many lines have something, and where it first shows.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub first: Option<Location>,
    pub lines: u32,
}

impl Tally {
    pub fn add(&mut self, at: Location, lines: u32) {
        self.first.get_or_insert(at);
        self.lines += lines;
    }
}

impl Span {
    pub fn new(range: Range<usize>) -> Self {
        Self {
            start: range.start as u32,
            end: range.end as u32,
        }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn to(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }
}

/// Stops reading at the size limit, so an endless device is refused too.
pub fn read_bytes(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader
        .take(LARGEST_FILE as u64 + 1)
        .read_to_end(&mut bytes)?;
    within_limit(bytes)
}

fn within_limit(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    if bytes.len() > LARGEST_FILE {
        let reason = "it is larger than the limit of 256 MiB";
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, reason));
    }
    Ok(bytes)
}

impl Source {
    pub fn read(reader: impl Read) -> io::Result<Self> {
        read_bytes(reader).map(decode::decode)
    }

    pub fn new(bytes: Vec<u8>) -> io::Result<Self> {
        within_limit(bytes).map(decode::decode)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Whether one of its first lines includes a header, and a later one has a brace or ends a statement.
    pub fn is_c(&self) -> bool {
        self.has_in_order(is_an_include, |text| {
            text.contains('{') || text.ends_with(");")
        })
    }

    /// The same, or a header that includes no other: it defines a macro, and ends a condition or a statement.
    pub fn is_c_or_a_header(&self) -> bool {
        let is_a_directive = |text: &str| text.starts_with("#define ") || text == "#pragma once";
        let is_an_end = |text: &str| text.starts_with("#endif") || text.ends_with(';');
        self.has_in_order(is_a_directive, is_an_end) || self.is_c()
    }

    /// Whether its first lines have one of the first sort, and after it one of the second.
    fn has_in_order(&self, first: fn(&str) -> bool, second: fn(&str) -> bool) -> bool {
        let mut has_the_first = false;
        for line in self.lines().take(1000) {
            let text = line.text.trim();
            if has_the_first && second(text) {
                return true;
            }
            has_the_first |= first(text);
        }
        false
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    pub fn lines(&self) -> Lines<'_> {
        Lines::new(&self.text, 0..self.text.len())
    }

    /// Counts the lines before the span, so it is for spans that are few.
    pub fn locate(&self, span: Span) -> Location {
        let before = Lines::new(&self.text, 0..span.start as usize);
        let whole_lines = before.filter(|line| !line.ending.is_empty()).count();
        let line = whole_lines as u32 + 1;
        Location { line, span }
    }

    /// The whole line that holds the span.
    pub fn line_around(&self, span: Span) -> Span {
        let (before, after) = self.text.as_bytes().split_at(span.start as usize);
        let start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end + 1);
        let length = memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len());
        Span::new(start..before.len() + length)
    }

    /// Columns count characters, from 1.
    pub fn column(&self, span: Span) -> usize {
        let before = Span {
            start: self.line_around(span).start,
            end: span.start,
        };
        self.slice(before).chars().count() + 1
    }
}

fn is_an_include(line: &str) -> bool {
    let Some(directive) = line.strip_prefix('#') else {
        return false;
    };
    let Some(header) = directive.trim_start().strip_prefix("include") else {
        return false;
    };
    header.trim_start().starts_with(['<', '"'])
}
