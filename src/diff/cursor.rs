//! The judge's place in a transcript. It passes over layout, and keeps count of what it passed.

use std::collections::VecDeque;

use crate::parser::transcript::single_spaced;
use crate::text::{BLANKS, Line, Lines, Location, Source, Tally, common_prefix, is_any_space};

pub struct Cursor<'a> {
    lines: Lines<'a>,
    /// The first line not taken, which is not blank.
    next: Option<Line<'a>>,
    pub layout: Layout,
}

/// What was untidy in the lines so far.
#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub spacing: Tally,
    pub blank_lines: Tally,
    pub unended_line: Option<Location>,
}

impl Layout {
    /// Finds the layout of a whole transcript.
    pub fn of(transcript: &Source) -> Self {
        let mut cursor = Cursor::new(transcript);
        while let Some(line) = cursor.next {
            cursor.take(line, &single_spaced(line.text));
        }
        cursor.layout
    }

    /// Whether there was nothing that `--strict` refuses.
    pub fn is_tidy(self) -> bool {
        self.spacing.lines == 0 && self.blank_lines.lines == 0
    }
}

impl<'a> Cursor<'a> {
    pub fn new(transcript: &'a Source) -> Self {
        let mut cursor = Self {
            lines: transcript.lines(),
            next: None,
            layout: Layout::default(),
        };
        cursor.find_next();
        cursor
    }

    pub fn peek(&self) -> Option<Line<'a>> {
        self.next
    }

    /// Takes the next line if it has the words of `expected`.
    pub fn take_if(&mut self, expected: &str) -> bool {
        let Some(line) = self.next else {
            return false;
        };
        if line.text == expected {
            self.pass(line);
            return true;
        }
        if single_spaced(line.text) == expected {
            self.take(line, expected);
            return true;
        }
        false
    }

    /// `words` are the next line's, single-spaced.
    fn take(&mut self, line: Line<'a>, words: &str) {
        if words != line.text {
            let start = common_prefix(line.text, words);
            let end = line.text.ceil_char_boundary(start + 1);
            self.layout.spacing.add(line.locate(start..end), 1);
        }
        self.pass(line);
    }

    fn pass(&mut self, line: Line<'a>) {
        if line.ending.is_empty() {
            self.layout.unended_line = Some(line.end());
        }
        self.find_next();
    }

    fn find_next(&mut self) {
        self.next = None;
        for line in &mut self.lines {
            if !is_blank(line.text) {
                self.next = Some(line);
                return;
            }
            self.layout.blank_lines.add(line.location(), 1);
        }
    }
}

pub fn is_blank(text: &str) -> bool {
    text.chars().all(is_any_space)
}

/// The words of the line that differ from `expected`: from the first such word to the last.
pub fn differing_words(line: Line, expected: &str) -> Location {
    let mut wanted: VecDeque<&str> = expected.split(' ').collect();

    // Pass over the words that agree from the left.
    let text = line.text.trim_end_matches(BLANKS);
    let mut rest = text.trim_start_matches(BLANKS);
    while let Some(word) = rest.split(BLANKS).next()
        && wanted.front() == Some(&word)
    {
        wanted.pop_front();
        rest = rest[word.len()..].trim_start_matches(BLANKS);
    }
    let start = text.len() - rest.len();

    // Then over those that agree from the right.
    while let Some(word) = rest.rsplit(BLANKS).next()
        && wanted.back() == Some(&word)
    {
        wanted.pop_back();
        rest = rest[..rest.len() - word.len()].trim_end_matches(BLANKS);
    }
    line.locate(start..start + rest.len())
}
