//! Holds what stands around a line's values against the right format.

use std::fmt;
use std::ops::Range;

use super::tokens::{Token, end_of_line, has_words, is_line_end, length_while};
use super::{Content, Printed};
use crate::text::{Line, Location, Span, clip, common_prefix, is_any_space};

/// One line has at most this many slips. More would tell nothing.
const MOST_SLIPS: usize = 8;
const LONGEST_PIECE: usize = 200;

/// One piece of a format that differs. In both pieces, white space is one space or one `\n`.
#[derive(Clone)]
pub struct Slip {
    pub at: Location,
    pub printed: String,
    pub right: String,
    pub place: SlipPlace,
    /// Whether it is text that comes before the whole line.
    pub is_lead: bool,
}

#[derive(Clone, PartialEq)]
pub enum SlipPlace {
    BeforeWord(String),
    BeforeValue(Value),
    AfterWord(String),
    AfterValue(Value),
    BetweenValues,
    /// The slip is in how a value is spelt.
    InValue,
}

/// What a number or a name of a line stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Value {
    Id,
    Name,
    FunderId,
    FunderName,
    ProjectId,
    Residual,
    Budget,
    Category,
    Isee,
    Start,
    End,
}

impl fmt::Display for SlipPlace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::BeforeWord(word) => write!(f, "before `{word}`"),
            Self::BeforeValue(value) => write!(f, "before {}", value.name()),
            Self::AfterWord(word) => write!(f, "after `{word}`"),
            Self::AfterValue(value) => write!(f, "after {}", value.name()),
            Self::BetweenValues => f.write_str("between two values"),
            Self::InValue => Ok(()),
        }
    }
}

impl Value {
    fn name(self) -> &'static str {
        match self {
            Self::Id => "the id",
            Self::Name => "the name",
            Self::FunderId => "the funder's id",
            Self::FunderName => "the funder's name",
            Self::ProjectId => "a project's id",
            Self::Residual => "the residual",
            Self::Budget => "the budget",
            Self::Category => "the category",
            Self::Isee => "the ISEE",
            Self::Start => "the start day",
            Self::End => "the end day",
        }
    }
}

/// The characters that a slip takes out and puts in, which are the same wherever it recurs.
#[derive(PartialEq)]
pub struct Change {
    removed: Vec<char>,
    added: Vec<char>,
}

impl Slip {
    pub fn change(&self) -> Change {
        let (printed, right) = differing(&self.printed, &self.right, one_character);
        let distinct = |text: &str| {
            let mut characters: Vec<char> = text.chars().collect();
            characters.retain(|&character| character != ' ');
            characters.sort_unstable();
            characters.dedup();
            characters
        };
        Change {
            removed: distinct(&self.right[right]),
            added: distinct(&self.printed[printed]),
        }
    }

    pub fn is_a_missing_space(&self) -> bool {
        self.printed.is_empty() && self.right == " "
    }

    pub fn changes_words(&self) -> bool {
        has_words(&self.printed) || has_words(&self.right)
    }
}

/// Writes a line in the right format, from values that it is shown in the output, and notes each slip.
pub struct Rewriter<'a> {
    output: &'a str,
    /// Where the line starts.
    start: usize,
    number: u32,
    /// The end of the last value, in the output and in `text`.
    read_to: usize,
    written_to: usize,
    last_value: Value,
    text: String,
    slips: Vec<Slip>,
}

impl<'a> Rewriter<'a> {
    /// `number` is that of the output's line that holds `start`.
    pub fn new(output: &'a str, start: usize, number: u32) -> Self {
        Self {
            output,
            start,
            number,
            read_to: start,
            written_to: 0,
            last_value: Value::Id,
            text: String::new(),
            slips: Vec::new(),
        }
    }

    pub fn words(&mut self, words: &str) {
        if !self.text.is_empty() {
            self.text.push(' ');
        }
        self.text.push_str(words);
    }

    pub fn number(&mut self, number: &Token, name: Value) {
        self.value(number.range(), &number.plain(), name);
    }

    pub fn value(&mut self, range: Range<usize>, value: &str, name: Value) {
        self.words("");
        let gap = self.read_to..range.start;
        if self.output[gap.clone()] != self.text[self.written_to..] {
            let printed = evenly_spaced(&self.output[gap.clone()]);
            self.compare_gap(gap, &printed, Some(name));
        }
        let printed = &self.output[range.clone()];
        if printed != value {
            self.add(range.clone(), printed, value, SlipPlace::InValue);
        }
        self.text.push_str(value);
        self.read_to = range.end;
        self.written_to = self.text.len();
        self.last_value = name;
    }

    /// `end` is where the line ends, or where the next one starts too soon.
    pub fn finish(mut self, end: usize, content: Content<'a>) -> Printed<'a> {
        let gap = self.read_to..end;
        let mut printed = self.output[gap.clone()].to_owned();
        if end == self.output.len() || self.output[end..].starts_with(is_line_end) {
            printed.push('\n');
        }
        self.text.push('\n');
        if printed != self.text[self.written_to..] {
            self.compare_gap(gap, &evenly_spaced(&printed), None);
        }
        Printed {
            line: line_of(self.output, self.start..end, self.number),
            content,
            slips: self.slips,
            is_verbatim: false,
            is_a_remark: false,
        }
    }

    fn compare_gap(&mut self, gap: Range<usize>, printed: &str, next_value: Option<Value>) {
        let right = self.text[self.written_to..].to_owned();
        if printed == right {
            return;
        }
        let is_white = |character: char| character == ' ' || character == '\n';
        let mut ranges = differing(printed, &right, word_or_character);
        if printed.replace(is_white, "") == right.replace(is_white, "") {
            ranges = differing(printed, &right, one_character);
        }
        let (in_printed, in_right) = ranges;

        let word_after = right[in_right.end..].split_whitespace().next();
        let word_before = right[..in_right.start].split_whitespace().next_back();
        let place = match (word_after, next_value, word_before) {
            (Some(word), _, _) => SlipPlace::BeforeWord(word.to_owned()),
            (None, Some(value), _) => SlipPlace::BeforeValue(value),
            (None, None, Some(word)) => SlipPlace::AfterWord(word.to_owned()),
            (None, None, None) => SlipPlace::AfterValue(self.last_value),
        };
        let start = gap.start + common_prefix(&self.output[gap.clone()], &right[..in_right.start]);
        let piece = &printed[in_printed];
        let end = self.output.floor_char_boundary(start + piece.len());
        self.add(start..end.min(gap.end), piece, &right[in_right], place);
    }

    fn add(&mut self, range: Range<usize>, printed: &str, right: &str, place: SlipPlace) {
        if self.slips.len() == MOST_SLIPS {
            return;
        }
        let mut slip = Slip {
            at: Location {
                line: self.number,
                span: Span::new(range.clone()),
            },
            printed: clip(printed, LONGEST_PIECE).to_owned(),
            right: right.to_owned(),
            place,
            is_lead: range.start == self.start && right.is_empty(),
        };
        let change = slip.change();
        let mut known = self.slips.iter();
        if known.any(|known| known.place == slip.place && known.change() == change) {
            return;
        }
        let before = &self.output[self.start..range.start];
        let line_end = if before.contains('\n') { '\n' } else { '\r' };
        let number = self.number + before.matches(line_end).count() as u32;
        slip.at = line_of(self.output, range, number).location();
        self.slips.push(slip);
    }
}

/// The range, up to its first line end.
pub fn line_of(output: &str, range: Range<usize>, number: u32) -> Line<'_> {
    let end = end_of_line(&output[..range.end], range.start);
    Line {
        number,
        start: range.start,
        text: &output[range.start..end],
        ending: if end == output.len() { "" } else { "\n" },
    }
}

/// Each run of white space becomes `\n` if it has a line end, and otherwise one space.
fn evenly_spaced(text: &str) -> String {
    let mut even = String::new();
    for character in text.chars() {
        if is_line_end(character) {
            even.truncate(even.trim_end_matches([' ', '\n']).len());
            even.push('\n');
        } else if !is_any_space(character) {
            even.push(character);
        } else if !even.ends_with([' ', '\n']) {
            even.push(' ');
        }
    }
    even
}

fn one_character(text: &str) -> usize {
    text.ceil_char_boundary(1)
}

fn word_or_character(text: &str) -> usize {
    length_while(text, char::is_alphabetic).max(one_character(text))
}

/// What is left of each text without the pieces that both start with, and those that both end with.
fn differing(a: &str, b: &str, length_of_piece: fn(&str) -> usize) -> (Range<usize>, Range<usize>) {
    let pieces_of_a = pieces(a, length_of_piece);
    let pieces_of_b = pieces(b, length_of_piece);
    let mut rest_of_a = &pieces_of_a[..];
    let mut rest_of_b = &pieces_of_b[..];
    let mut start = 0;
    while !rest_of_a.is_empty() && rest_of_a.first() == rest_of_b.first() {
        start += rest_of_a[0].len();
        rest_of_a = &rest_of_a[1..];
        rest_of_b = &rest_of_b[1..];
    }
    while !rest_of_a.is_empty() && rest_of_a.last() == rest_of_b.last() {
        rest_of_a = &rest_of_a[..rest_of_a.len() - 1];
        rest_of_b = &rest_of_b[..rest_of_b.len() - 1];
    }
    let end_in_a = start + rest_of_a.concat().len();
    let end_in_b = start + rest_of_b.concat().len();
    (start..end_in_a, start..end_in_b)
}

/// What follows the first few hundred is one piece.
fn pieces(mut text: &str, length_of_piece: fn(&str) -> usize) -> Vec<&str> {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let mut length = length_of_piece(text);
        if pieces.len() == 2 * LONGEST_PIECE {
            length = text.len();
        }
        pieces.push(&text[..length]);
        text = &text[length..];
    }
    pieces
}
