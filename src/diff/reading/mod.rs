//! The one reader of a wrong output, for findings, causes and parts. It has no say in the verdict.
//!
//! A slip in the format of a `printf` changes the words, marks and white space around the values, and
//! leaves the values in their order. So `scan` looks for the values of each line, wherever the line ends
//! are, and `slip` holds what stands between them against the right format. A slip also recurs on
//! every line of its kind, so `context` settles what one line cannot tell.

mod blocks;
mod choice;
pub mod code_page;
mod content;
mod context;
mod names;
mod opening;
mod row;
mod scan;
mod slip;
mod tokens;

use crate::checker::{Event, Events};
use crate::text::{Line, Source};
use crate::year::Section;

pub use blocks::interrupts_a_report;
pub use choice::has_words_of_a_choice;
pub use content::{Chooser, Claim, Content, Field, Row};
pub use names::Names;
pub use slip::{Slip, SlipPlace, Value};
pub use tokens::has_words;

/// An output with this many lines more than any right one is an endless loop's, and is read no further.
const MOST_EXTRA_LINES: usize = 200_000;

pub struct Reading<'a> {
    pub blocks: Vec<Block<'a>>,
    /// False if the output has too many lines to read.
    pub is_whole: bool,
    pub names: Names<'a>,
}

pub enum Block<'a> {
    Choice(Printed<'a>),
    /// Its headings and rows, and any stray lines among them.
    Report(Vec<Printed<'a>>),
    Stray(Printed<'a>),
}

/// What the program meant as one line.
pub struct Printed<'a> {
    /// Where it stands in the output. That is a part of a line if line ends are missing, and the first of its
    /// lines if it is broken.
    pub line: Line<'a>,
    pub content: Content<'a>,
    /// What had to be forgiven in its format.
    pub slips: Vec<Slip>,
    /// Whether it has no format that we know, so that each word was taken for a field.
    pub is_verbatim: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum LineKind {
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
    pub fn of(output: &'a Source, events: &'a Events, is_cut: bool) -> Self {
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

        context::find_bare_residuals(&mut lines, &finder);
        context::set_remarks_aside(&mut lines);
        context::find_reworded_headings(&mut lines, text);
        let mut blocks = blocks::group(lines, due.reports);
        context::set_odd_rows_aside(&mut blocks);
        Self {
            blocks,
            is_whole,
            names: finder.names,
        }
    }

    pub fn last_line(&self) -> Option<&Printed<'a>> {
        let last_lines = self.blocks.iter().filter_map(|block| block.lines().last());
        last_lines.max_by_key(|printed| printed.line.start)
    }
}

impl<'a> Block<'a> {
    /// A block has at least one line.
    pub fn lines(&self) -> &[Printed<'a>] {
        match self {
            Self::Choice(printed) | Self::Stray(printed) => std::slice::from_ref(printed),
            Self::Report(lines) => lines,
        }
    }

    pub fn claim(&self) -> Option<&Claim> {
        match &self.lines()[0].content {
            Content::Choice(claim) => Some(claim),
            _ => None,
        }
    }

    pub fn headings(&self) -> usize {
        self.lines()
            .iter()
            .filter(|line| line.is_a_heading())
            .count()
    }

    /// Rows that have no heading, and a choice in other words, may be only something that the program says.
    pub fn may_be_a_remark(&self) -> bool {
        match self {
            Self::Choice(printed) => printed.is_reworded() && !printed.has_only_a_prompt(),
            Self::Report(_) => self.headings() == 0,
            Self::Stray(_) => true,
        }
    }
}

impl<'a> Printed<'a> {
    pub fn stray(line: Line<'a>) -> Self {
        Self {
            line,
            content: Content::Stray,
            slips: Vec::new(),
            is_verbatim: true,
        }
    }

    pub fn kind(&self) -> LineKind {
        self.content.kind()
    }

    pub fn is_a_heading(&self) -> bool {
        matches!(self.content, Content::Heading(_))
    }

    /// Whether it is a row with the fields that some row of its section has.
    pub fn is_well_formed(&self) -> bool {
        matches!(&self.content, Content::Row(section, row) if row.is_well_formed(*section))
    }

    /// Whether its one slip is some text before it, such as `Inserisci: `.
    pub fn has_only_a_prompt(&self) -> bool {
        match &self.slips[..] {
            [slip] => slip.is_lead && slip.changes_words() && self.content.row().is_none(),
            _ => false,
        }
    }

    /// Whether it has the values of `right`, with some of them run together.
    pub fn lacks_spaces_of(&self, right: &Content) -> bool {
        if self.content == Content::Stray {
            return self.line.text.replace(' ', "") == right.text().replace(' ', "");
        }
        self.content.lacks_spaces_of(right)
    }

    /// Whether it is a choice such as `Ente 1 finanzia46`, whose one id may be several.
    pub fn may_have_joined_ids(&self) -> bool {
        let Content::Choice(claim) = &self.content else {
            return false;
        };
        let is_before_the_id = |slip: &Slip| {
            slip.is_a_missing_space() && slip.place == SlipPlace::BeforeValue(Value::ProjectId)
        };
        matches!(claim.ids[..], [id] if id.unsigned_abs() > 9)
            && self.slips.iter().any(is_before_the_id)
    }

    fn is_reworded(&self) -> bool {
        self.slips.iter().any(Slip::changes_words)
    }
}

impl LineKind {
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
