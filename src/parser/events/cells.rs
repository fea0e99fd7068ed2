//! Runs the grammar over one line, and gives back its words as cells.

use std::borrow::Cow;
use std::ops::Range;

use pest::Parser;
use pest::iterators::Pair;

use super::{Grammar, Rule};
use crate::text::{BLANKS, Line, Location, is_odd_space, is_stray_control, is_zero_width};
use crate::year::Keyword;

#[derive(Clone, Debug)]
pub struct Cell<'a> {
    pub sort: Sort,
    pub text: Cow<'a, str>,
    pub at: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Keyword(Keyword),
    Integer,
    Text,
}

impl Sort {
    fn of(rule: Rule, text: &str) -> Self {
        match rule {
            Rule::integer => Self::Integer,
            Rule::proposta => Self::Keyword(Keyword::Proposal),
            Rule::ritiro => Self::Keyword(Keyword::Withdrawal),
            Rule::registrazione => Self::Keyword(Keyword::Registration),
            Rule::cancellazione => Self::Keyword(Keyword::Cancellation),
            Rule::selezione => Self::Keyword(Keyword::Selection),
            Rule::stampa => Self::Keyword(Keyword::Report),
            Rule::keyword => Keyword::in_any_case(text).map_or(Self::Text, Self::Keyword),
            _ => Self::Text,
        }
    }
}

impl<'a> Cell<'a> {
    fn new(rule: Rule, written: &'a str, at: Location) -> Self {
        let sort = Sort::of(rule, written);
        let mut text = Cow::from(written);
        if rule == Rule::quoted_text {
            // Between quotes, a quote is written twice.
            text = written.replace("\"\"", "\"").into();
        }
        Self { sort, text, at }
    }

    pub fn is_integer(&self) -> bool {
        self.sort == Sort::Integer
    }

    /// `None` if it is no integer, or does not fit 64 bits.
    pub fn integer(&self) -> Option<i64> {
        if !self.is_integer() {
            return None;
        }
        self.text.parse().ok()
    }

    /// From this cell to the end of a later one.
    pub fn through(&self, last: &Self) -> Location {
        Location {
            span: self.at.span.to(last.at.span),
            ..self.at
        }
    }
}

pub struct Parsed<'a> {
    pub cells: Vec<Cell<'a>>,
    pub comment: Option<Location>,
    /// The separator or quote that shows the line to be a spreadsheet's row.
    pub spreadsheet_mark: Option<Location>,
}

/// A line as it looks on screen: odd spaces are plain ones, and what has no width is gone.
pub struct Cleaned<'a> {
    line: Line<'a>,
    text: Cow<'a, str>,
    /// Where each byte of `text` stood in the line. Empty if nothing was changed.
    origins: Vec<usize>,
    pub odd_space: Option<Location>,
    pub control: Option<Location>,
}

impl<'a> Cleaned<'a> {
    pub fn new(line: Line<'a>) -> Self {
        let mut cleaned = Self {
            line,
            text: line.text.into(),
            origins: Vec::new(),
            odd_space: None,
            control: None,
        };
        if has_hidden_characters(line.text) {
            cleaned.clean();
        }
        cleaned
    }

    fn clean(&mut self) {
        let mut text = String::new();
        for (offset, character) in self.line.text.char_indices() {
            let at = self.line.locate(offset..offset + character.len_utf8());
            if is_stray_control(character) {
                self.control.get_or_insert(at);
            } else if is_zero_width(character) {
                self.odd_space.get_or_insert(at);
            } else if is_odd_space(character) {
                self.odd_space.get_or_insert(at);
                text.push(' ');
                self.origins.push(offset);
            } else {
                text.push(character);
                self.origins.extend(offset..offset + character.len_utf8());
            }
        }
        self.origins.push(self.line.text.len());
        self.text = text.into();
    }

    /// `rule` is `line` or `any_line`. Empty cells at the end, as a spreadsheet leaves, are dropped.
    pub fn parse(&self, rule: Rule) -> Parsed<'_> {
        let mut parsed = Parsed {
            cells: Vec::with_capacity(8),
            comment: None,
            spreadsheet_mark: None,
        };
        let Ok(pairs) = Grammar::parse(rule, &self.text) else {
            // Both match any text. Were that to change, the line would be an error, not lost.
            parsed.cells.push(Cell {
                sort: Sort::Text,
                text: self.text.clone(),
                at: self.line.location(),
            });
            return parsed;
        };
        for pair in pairs {
            let rule = pair.as_rule();
            let range = range_of(&pair, rule);
            let text = &self.text[range.clone()];
            let at = self.locate(range);
            match rule {
                Rule::EOI => {}
                Rule::comment => parsed.comment = Some(at),
                Rule::separator | Rule::quote => parsed.spreadsheet_mark = Some(at),
                _ => parsed.cells.push(Cell::new(rule, text, at)),
            }
        }
        while parsed.cells.last().is_some_and(|cell| cell.text.is_empty()) {
            parsed.cells.pop();
        }
        parsed
    }

    /// Where a range of the cleaned text is in the file.
    fn locate(&self, range: Range<usize>) -> Location {
        if self.origins.is_empty() {
            return self.line.locate(range);
        }
        self.line
            .locate(self.origins[range.start]..self.origins[range.end])
    }
}

fn has_hidden_characters(text: &str) -> bool {
    // This loop never stops early, which lets the compiler test many bytes at once.
    let mut is_plain_ascii = true;
    for byte in text.bytes() {
        is_plain_ascii &= matches!(byte, b' '..=b'~');
    }
    if is_plain_ascii {
        return false;
    }
    text.contains(|character| is_stray_control(character) || is_odd_space(character))
}

/// A spreadsheet's cell is taken without the blanks around it.
fn range_of(pair: &Pair<Rule>, rule: Rule) -> Range<usize> {
    let span = pair.as_span();
    if !matches!(rule, Rule::quoted_text | Rule::bare_text) {
        return span.start()..span.end();
    }
    let start = span.end() - span.as_str().trim_start_matches(BLANKS).len();
    start..start + span.as_str().trim_matches(BLANKS).len()
}
