//! Bytes to text, lines and spans. Event files and transcripts are both read here.

mod decode;
mod foreign;
mod lines;

use std::io::{self, Read};
use std::ops::Range;

pub use decode::SavedAs;
pub use foreign::Foreign;
pub use lines::{Line, Lines};

/// 256 MiB. Decoding at most triples a file, so offsets fit a `u32`.
pub const LARGEST_FILE: usize = 256 << 20;

#[derive(Clone, Debug)]
pub struct Source {
    text: String,
    /// How the file departs from plain UTF-8, and where that first shows.
    pub saved_as: Vec<(SavedAs, Span)>,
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
        let includes = |line: &str| {
            let header = line
                .strip_prefix('#')
                .and_then(|rest| rest.trim_start().strip_prefix("include"));
            header.is_some_and(|header| header.trim_start().starts_with(['<', '"']))
        };
        let mut lines = self.lines().take(1000).map(|line| line.text.trim());
        lines.any(includes) && lines.any(|line| line.contains('{') || line.ends_with(");"))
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
        let line = before.filter(|line| !line.ending.is_empty()).count() as u32 + 1;
        Location { line, span }
    }

    /// The whole line that holds the span.
    pub fn line_around(&self, span: Span) -> Span {
        let (before, after) = self.text.as_bytes().split_at(span.start as usize);
        let start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end + 1);
        let length = memchr::memchr2(b'\n', b'\r', after).unwrap_or(after.len());
        Span::new(start..before.len() + length)
    }

    /// In characters, from 1.
    pub fn column(&self, span: Span) -> usize {
        let start = self.line_around(span).start;
        self.slice(Span {
            start,
            end: span.start,
        })
        .chars()
        .count()
            + 1
    }
}
