//! The one reader of a wrong output, for findings, causes and parts. It has no say in the verdict.
//!
//! A slip in the format of a `printf` changes the words, marks and white space around the values, and
//! leaves the values in their order. So `scan` looks for the values of each line, wherever the line ends
//! are, and `slip` holds what stands between them against the right format. A slip also recurs on
//! every line of its kind, so `context` and `sums` settle what one line cannot tell.

mod blocks;
mod choice;
pub mod code_page;
mod context;
mod opening;
mod row;
mod scan;
mod slip;
mod sums;
mod tokens;

use std::borrow::Cow;

use crate::checker::{Event, Events};
use crate::text::{Line, Source};
use crate::year::Section;

pub use choice::Claim;
pub use slip::Slip;
pub use tokens::has_words;

/// An output with this many lines more than any right one is an endless loop's, and is read no further.
const MOST_EXTRA_LINES: usize = 200_000;

pub struct Reading<'a> {
    pub blocks: Vec<Block<'a>>,
    /// False if the output has too many lines to read.
    pub is_whole: bool,
    /// Whether rows stand outside any report, as when a program echoes what it reads. Then the last rows of
    /// a report may be such too.
    pub has_stray_rows: bool,
}

pub enum Block<'a> {
    Choice {
        printed: Printed<'a>,
        claim: Claim,
    },
    /// Its headings and rows, and any stray lines among them.
    Report(Vec<Printed<'a>>),
    /// Lines that are no part of a right output.
    Stray(Vec<Printed<'a>>),
}

/// What the program meant as one line.
pub struct Printed<'a> {
    /// Where it stands. That is a part of a line if line ends are missing, and the first of its lines if it is broken.
    pub line: Line<'a>,
    pub kind: Kind,
    /// Its own values, in the right format.
    pub text: Cow<'a, str>,
    /// What had to be forgiven for that.
    pub slips: Vec<Slip>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Selection,
    Committee,
    Heading(Section),
    Row(Section),
    Stray,
}

/// How much a right output has.
struct Due {
    selections: usize,
    reports: usize,
}

impl<'a> Reading<'a> {
    /// `is_cut` says that the program was stopped, so that a last line with no end is only a part of one.
    pub fn of(output: &'a Source, events: &Events, is_cut: bool) -> Self {
        let mut text = output.text();
        if is_cut {
            let whole_lines = text.rfind(['\n', '\r']).map_or(0, |end| end + 1);
            text = &text[..whole_lines];
        }
        let due = Due::of(events);
        let finder = opening::Finder::new(text, events);
        let most_lines = due.most_lines(events).saturating_add(MOST_EXTRA_LINES);
        let mut lines = scan::scan(&finder, output.lines(), most_lines);
        let is_whole = lines.len() < most_lines;

        context::set_remarks_aside(&mut lines, due.selections);
        sums::read_by_sums(&mut lines, text, events, due.selections);
        context::find_reworded_headings(&mut lines, text);
        let rows = count_rows(&lines);
        let blocks = blocks::group(lines, due.reports);
        let rows_in_reports: usize = blocks.iter().map(|block| count_rows(block.lines())).sum();
        Self {
            blocks,
            is_whole,
            has_stray_rows: rows_in_reports < rows,
        }
    }
}

fn count_rows(lines: &[Printed]) -> usize {
    let rows = lines
        .iter()
        .filter(|line| matches!(line.kind, Kind::Row(_)));
    rows.count()
}

impl<'a> Block<'a> {
    /// At least one.
    pub fn lines(&self) -> &[Printed<'a>] {
        match self {
            Self::Choice { printed, .. } => std::slice::from_ref(printed),
            Self::Report(lines) | Self::Stray(lines) => lines,
        }
    }
}

impl<'a> Printed<'a> {
    fn stray(line: Line<'a>) -> Self {
        Self {
            line,
            kind: Kind::Stray,
            text: line.text.trim_end().into(),
            slips: Vec::new(),
        }
    }

    /// Whether its one slip is some text before it, such as `Inserisci: `.
    pub fn has_only_a_prompt(&self) -> bool {
        let is_a_row = matches!(self.kind, Kind::Row(_));
        match &self.slips[..] {
            [slip] => slip.is_lead && slip.changes_words() && !is_a_row,
            _ => false,
        }
    }

    fn is_reworded(&self) -> bool {
        self.slips.iter().any(Slip::changes_words)
    }
}

impl Kind {
    /// The part of a report that it belongs to.
    pub fn section(self) -> Option<Section> {
        match self {
            Self::Heading(section) | Self::Row(section) => Some(section),
            Self::Selection | Self::Committee | Self::Stray => None,
        }
    }

    fn is_choice(self) -> bool {
        matches!(self, Self::Selection | Self::Committee)
    }
}

impl Due {
    fn of(events: &Events) -> Self {
        let mut due = Self {
            selections: 0,
            reports: 1,
        };
        for line in events.list() {
            match line.event {
                Event::Selection(_) => due.selections += 1,
                Event::Report => due.reports += 1,
                _ => {}
            }
        }
        due
    }

    fn most_lines(&self, events: &Events) -> usize {
        let rows = events.project_keys().len() + events.funder_keys().len();
        let of_reports = self.reports.saturating_mul(rows + 3);
        of_reports.saturating_add(self.selections + 1)
    }
}
