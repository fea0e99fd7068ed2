//! Runs the grammar over one line, and gives back its words as cells.

use std::borrow::Cow;
use std::ops::Range;

use pest::Parser;

use super::{Grammar, Rule};
use crate::text::{Line, Location, is_odd_space, is_stray_control, is_zero_width};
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

impl Cell<'_> {
    pub fn is_integer(&self) -> bool {
        self.sort == Sort::Integer
    }

    pub fn integer(&self) -> Option<i64> {
        self.text.parse().ok().filter(|_| self.is_integer())
    }

    /// From this cell to the end of a later one.
    pub fn through(&self, last: &Self) -> Location {
        Location {
            span: self.at.span.to(last.at.span),
            ..self.at
        }
    }
}

#[derive(Default)]
pub struct Parsed<'a> {
    pub cells: Vec<Cell<'a>>,
    pub comment: Option<Location>,
    /// The separator or quote that shows the line to be a spreadsheet's row.
    pub spreadsheet_mark: Option<Location>,
}

fn keyword(word: &str) -> Sort {
    let keyword = Keyword::ALL
        .into_iter()
        .find(|keyword| keyword.word().eq_ignore_ascii_case(word));
    keyword.map_or(Sort::Text, Sort::Keyword)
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
        // `fold` does not stop early as `all` would, so it is vectorised.
        if line.text.bytes().fold(true, |is_plain, byte| {
            is_plain & matches!(byte, b' '..=b'~')
        }) || !line
            .text
            .contains(|character| is_stray_control(character) || is_odd_space(character))
        {
            return cleaned;
        }
        let mut text = String::new();
        for (offset, mut character) in line.text.char_indices() {
            let at = line.locate(offset..offset + character.len_utf8());
            if is_stray_control(character) {
                cleaned.control.get_or_insert(at);
                continue;
            }
            if is_odd_space(character) {
                cleaned.odd_space.get_or_insert(at);
                if is_zero_width(character) {
                    continue;
                }
                character = ' ';
            }
            text.push(character);
            cleaned
                .origins
                .extend(offset..offset + character.len_utf8());
        }
        cleaned.origins.push(line.text.len());
        Self {
            text: text.into(),
            ..cleaned
        }
    }

    /// `rule` is `line`, or `any_line` where a mistake is likely. Both give the same words.
    pub fn parse(&self, rule: Rule) -> Parsed<'_> {
        let mut parsed = Parsed {
            cells: Vec::with_capacity(8),
            ..Parsed::default()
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
            let span = pair.as_span();
            let (mut text, mut start) = (span.as_str(), span.start());
            let rule = pair.as_rule();
            if matches!(rule, Rule::quoted_text | Rule::bare_text) {
                start += text.len() - text.trim_start_matches([' ', '\t']).len();
                text = text.trim_matches([' ', '\t']);
            }
            let at = self.locate(start..start + text.len());
            let sort = match rule {
                Rule::proposta | Rule::ritiro | Rule::registrazione | Rule::cancellazione => {
                    keyword(text)
                }
                Rule::selezione | Rule::stampa | Rule::keyword => keyword(text),
                Rule::integer => Sort::Integer,
                Rule::EOI => continue,
                Rule::comment => {
                    parsed.comment = Some(at);
                    continue;
                }
                Rule::separator | Rule::quote => {
                    parsed.spreadsheet_mark = Some(at);
                    continue;
                }
                _ => Sort::Text,
            };
            let text = match rule {
                Rule::quoted_text => text.replace("\"\"", "\"").into(),
                _ => text.into(),
            };
            parsed.cells.push(Cell { sort, text, at });
        }
        while parsed.cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
        parsed
    }

    fn locate(&self, range: Range<usize>) -> Location {
        let origin = |offset: usize| self.origins.get(offset).copied().unwrap_or(offset);
        self.line.locate(origin(range.start)..origin(range.end))
    }
}
