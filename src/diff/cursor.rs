//! The judge's place in a transcript. It passes over layout, and keeps count of what it passed.

use std::borrow::Cow;

use crate::checker::Events;
use crate::parser::transcript::{Reading, single_spaced};
use crate::text::{Line, Lines, Location, Source, common_prefix, is_any_space};

#[derive(Clone)]
pub struct Cursor<'a> {
    lines: Lines<'a>,
    /// The first line not taken, which is not blank.
    next: Option<Line<'a>>,
    /// No right line is longer, so a longer one is not worth parsing.
    longest_line: usize,
    pub last_taken: Option<Line<'a>>,
    pub layout: Layout,
}

/// For each sort of untidiness, its first line and the number of lines that have it.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub spacing: Option<(Location, usize)>,
    pub blank_lines: Option<(Location, usize)>,
    pub unended_line: Option<Location>,
}

impl<'a> Cursor<'a> {
    pub fn new(transcript: &'a Source, events: &Events) -> Self {
        let lines = transcript.lines();
        let longest_line = Reading::longest_line(events.project_keys().len());
        let mut cursor = Self {
            lines,
            next: None,
            longest_line,
            last_taken: None,
            layout: Layout::default(),
        };
        cursor.step();
        cursor
    }

    pub fn peek(&self) -> Option<Line<'a>> {
        self.next
    }

    /// The next line and all after it, blank ones too.
    pub fn ahead(&self) -> impl Iterator<Item = Line<'a>> + use<'a> {
        self.next.into_iter().chain(self.lines.clone())
    }

    /// Takes the next line if it has the words of `expected`.
    pub fn take_if(&mut self, expected: &str) -> bool {
        let Some(line) = self.next else { return false };
        if line.text == expected {
            self.step();
            return true;
        }
        single_spaced(line.text) == expected && self.take().is_some()
    }

    /// Takes the next line, and gives it single-spaced too.
    pub fn take(&mut self) -> Option<(Line<'a>, Cow<'a, str>)> {
        let line = self.next?;
        let text = single_spaced(line.text);
        if text != line.text {
            let tally = self.layout.spacing.get_or_insert_with(|| {
                let start = common_prefix(line.text, &text);
                (
                    line.locate(start..line.text.ceil_char_boundary(start + 1)),
                    0,
                )
            });
            tally.1 += 1;
        }
        self.step();
        Some((line, text))
    }

    pub fn read(&self, text: &str) -> Reading {
        if text.len() > self.longest_line {
            Reading::NOISE
        } else {
            Reading::of(text)
        }
    }

    fn step(&mut self) {
        if let Some(line) = self.next.take() {
            self.last_taken = Some(line);
            if line.ending.is_empty() {
                self.layout.unended_line = Some(line.locate(line.text.len()..line.text.len()));
            }
        }
        for line in &mut self.lines {
            if !is_blank(line.text) {
                self.next = Some(line);
                break;
            }
            self.layout
                .blank_lines
                .get_or_insert_with(|| (line.location(), 0))
                .1 += 1;
        }
    }
}

pub fn is_blank(text: &str) -> bool {
    text.chars().all(is_any_space)
}

/// The words of the line that differ from `expected`: from the first such word to the last.
pub fn difference(line: Line, expected: &str) -> Location {
    let is_space = |character: char| character == ' ' || character == '\t';
    let mut middle = line.text.trim_matches(is_space);
    let mut start = line.text.len() - line.text.trim_start_matches(is_space).len();
    let mut wanted = expected.split(' ').collect::<Vec<_>>().into_iter();
    while let Some(word) = middle
        .split(is_space)
        .next()
        .filter(|word| wanted.as_slice().first() == Some(word))
    {
        let rest = middle[word.len()..].trim_start_matches(is_space);
        (start, middle) = (start + middle.len() - rest.len(), rest);
        wanted.next();
    }
    while let Some(word) = middle
        .rsplit(is_space)
        .next()
        .filter(|&word| wanted.next_back() == Some(word))
    {
        middle = middle[..middle.len() - word.len()].trim_end_matches(is_space);
    }
    line.locate(start..start + middle.len())
}
