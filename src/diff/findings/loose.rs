//! The lines that seem extra. One may yet turn out to be a line that a report lacks.

use foldhash::{HashMap, HashSet};

use super::list::Signature;
use crate::diff::alignment::Alignment;
use crate::diff::reading::{Block, Printed};
use crate::text::Message;

/// A line of a report is looked for this many blocks before it and after it.
const REACH: usize = 8;

#[derive(Default)]
pub struct Extras<'a> {
    /// Those within reports, each with its finding.
    pub rows: Vec<ExtraRow<'a>>,
    /// Where the lines start that another finding accounts for.
    accounted_for: HashSet<usize>,
    /// Whether that is so for them all.
    pub are_accounted_for: bool,
    /// The number of the last stray line, and the finding that counts it.
    pub last_stray: Option<(u32, Signature)>,
}

pub struct ExtraRow<'a> {
    pub printed: &'a Printed<'a>,
    /// `None` for a stray line.
    pub finding: Option<(Signature, Message)>,
}

impl<'a> Extras<'a> {
    pub fn add_stray(&mut self, printed: &'a Printed<'a>) {
        self.rows.push(ExtraRow {
            printed,
            finding: None,
        });
    }

    pub fn add_row(&mut self, printed: &'a Printed<'a>, signature: Signature, finding: Message) {
        let finding = Some((signature, finding));
        self.rows.push(ExtraRow { printed, finding });
    }

    /// Returns false if it was accounted for already.
    pub fn account_for(&mut self, printed: &Printed) -> bool {
        self.accounted_for.insert(printed.line.start)
    }

    pub fn is_left(&self, printed: &Printed) -> bool {
        !self.accounted_for.contains(&printed.line.start)
    }
}

/// The headings and rows around a report that belong to no other, by their text in the right format.
pub fn loose_lines<'a>(
    alignment: &'a Alignment<'a>,
    report: usize,
) -> HashMap<String, &'a Printed<'a>> {
    let mut loose = HashMap::default();
    let end = alignment.blocks.len().min(report + REACH + 1);
    for index in report.saturating_sub(REACH)..end {
        let Block::Report(lines) = &alignment.blocks[index] else {
            continue;
        };
        if index == report {
            continue;
        }
        let mut seen = HashSet::default();
        for printed in lines {
            let is_due_there = |step| {
                printed
                    .content
                    .subject()
                    .is_none_or(|subject| alignment.is_there(subject, step))
            };
            let text = printed.content.text();
            let is_a_repeat = !seen.insert(text.clone());
            if is_a_repeat || !alignment.steps[index].is_some_and(is_due_there) {
                loose.entry(text).or_insert(printed);
            }
        }
    }
    loose
}
