//! The one reader of a wrong output, for findings, causes and parts. It has no say in the verdict.
//!
//! A slip in the format of a `printf` changes the words, marks and white space around the values, and
//! leaves the values in their order. So `scan` looks for the values of each line, wherever the line ends
//! are, and `slip` holds what stands between them against the right format. A slip also recurs on
//! every line of its kind, so `context` settles what one line cannot tell.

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

use crate::checker::Events;
use crate::text::{Line, Source};
use crate::year::Section;

pub use choice::has_words_of_a_choice;
pub use content::{Chooser, Claim, Content, Field, Row};
pub use names::Names;
pub use slip::{Change, Slip, SlipPlace, Value};
pub use tokens::has_words;

/// An output with this many lines is read no further.
const MOST_LINES: usize = 200_000;

pub struct Reading<'a> {
    pub lines: Vec<Printed<'a>>,
    pub names: Names<'a>,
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
    /// Whether it is something that the program says of its own: stray text, a row outside any report, or a
    /// choice in other words.
    pub is_a_remark: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum LineKind {
    Selection,
    Committee,
    Heading(Section),
    Row(Section),
    Stray,
}

impl<'a> Reading<'a> {
    /// `is_cut` says that the program was stopped, so that a last line with no end is only a part of one.
    pub fn of(output: &'a Source, events: &'a Events, is_cut: bool) -> Self {
        let mut text = output.text();
        if is_cut {
            let whole_lines = text.rfind(['\n', '\r']).map_or(0, |end| end + 1);
            text = &text[..whole_lines];
        }
        let finder = opening::Finder::new(text, events);
        let mut lines = scan::scan(&finder, output.lines(), MOST_LINES);
        context::find_bare_residuals(&mut lines, &finder);
        context::set_reworded_rows_aside(&mut lines);
        context::find_reworded_headings(&mut lines, text);
        context::set_odd_rows_aside(&mut lines);
        context::place_rows(&mut lines);
        let names = finder.names;
        Self { lines, names }
    }

    pub fn is_whole(&self) -> bool {
        self.lines.len() < MOST_LINES
    }

    /// The lines of the choices and of the reports.
    pub fn answers(&self) -> impl Iterator<Item = &Printed<'a>> {
        self.lines.iter().filter(|line| !line.is_a_remark)
    }

    pub fn rows_outside_reports(&self) -> impl Iterator<Item = &Row<'a>> {
        let remarks = self.lines.iter().filter(|line| line.is_a_remark);
        remarks.filter_map(|line| line.content.row())
    }
}

impl<'a> Printed<'a> {
    /// The line has no format that we know.
    fn verbatim(line: Line<'a>, content: Content<'a>) -> Self {
        Self {
            line,
            content,
            slips: Vec::new(),
            is_verbatim: true,
            is_a_remark: false,
        }
    }

    pub fn claim(&self) -> Option<&Claim> {
        match &self.content {
            Content::Choice(claim) => Some(claim),
            _ => None,
        }
    }

    /// Whether the output ends in this line, with no line end.
    pub fn lacks_its_end(&self) -> bool {
        self.line.ending.is_empty()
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
            let own = self.line.text.trim_end();
            let right = right.text();
            return own.len() < right.len() && own.replace(' ', "") == right.replace(' ', "");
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
}
