//! What a program answered, in the form in which it is held against the model.

use super::work::ENGINE_LIMITS;
use crate::checker::Events;
use crate::diff::alignment::{Alignment, Place};
use crate::diff::reading::{Block, Claim, Content, Printed};
use crate::interpreter::Engines;
use crate::parser::transcript::single_spaced;
use crate::support::Progress;
use crate::text::Source;

/// A program that was stopped after this many answers was printing in a loop.
const RUNAWAY: usize = 1000;

#[derive(Default)]
pub struct Answers<'a> {
    /// The choices and the reports, in the order of the output.
    pub list: Vec<Answer<'a>>,
    /// For each step of the year, what the output has for it.
    pub slots: Vec<Slot>,
    /// The first line that lacks the assignment's words, or is no part of a transcript.
    pub first_slip: Option<u32>,
    /// The first line that is blank, or has extra spaces.
    pub first_untidy: Option<u32>,
    /// Whether rows stand outside any report, as when a program echoes what it reads. Then the last rows of
    /// a report may be such too.
    pub has_stray_rows: bool,
    /// Whether the program crashed, was stopped, or ended with an error.
    pub is_cut: bool,
    /// Whether the output ends before the committee's line.
    pub stops_early: bool,
    /// Whether stray text follows the last answer, besides the last words of a program that gives up.
    pub ends_in_other_text: bool,
}

pub struct Answer<'a> {
    /// Its first line.
    pub line: u32,
    pub says: Says<'a>,
    /// Whether it stands for no step.
    pub is_extra: bool,
}

pub enum Says<'a> {
    Choice(Claim),
    Report(Report<'a>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Slot {
    /// An index into the list.
    Answer(usize),
    Unreadable,
    Missing,
    NotReached,
}

/// Its headings and rows.
#[derive(Default)]
pub struct Report<'a> {
    pub lines: Vec<Content<'a>>,
    /// Those of the lines, in the output.
    pub numbers: Vec<u32>,
    pub field_count: usize,
}

impl<'a> Report<'a> {
    /// `None` if it has a stray line that may be a heading which we could not read.
    fn of(lines: Vec<Printed<'a>>) -> Option<Self> {
        let headings = lines.iter().filter(|line| line.is_a_heading()).count();
        let mut report = Self::default();
        for printed in lines {
            if printed.content != Content::Stray {
                report.field_count += printed.content.row().map_or(1, |row| row.fields.len());
                report.numbers.push(printed.line.number);
                report.lines.push(printed.content);
            } else if headings < 3 {
                return None;
            }
        }
        Some(report)
    }
}

impl<'a> Answers<'a> {
    pub fn read(output: &'a Source, events: &'a Events, is_cut: bool) -> Self {
        let progress = Progress::default();
        let engines = Engines::new(&ENGINE_LIMITS, &progress);
        let alignment = Alignment::of(output, events, is_cut, engines);
        let mut answers = Self {
            first_untidy: first_untidy(output, is_cut),
            is_cut,
            stops_early: alignment.stops_early(),
            ..Self::default()
        };
        for place in &alignment.places {
            answers.slots.push(match place {
                Place::Missing { .. } => Slot::Missing,
                Place::NotReached => Slot::NotReached,
                Place::At(_) | Place::Moved(_) | Place::Unreadable(_) => Slot::Unreadable,
            });
        }
        let mut blocks = alignment.blocks;
        // The last words of a program that gives up are about that.
        if is_cut && let Some(Block::Stray(_)) = blocks.last() {
            blocks.pop();
        }
        for (block, step) in blocks.into_iter().zip(alignment.steps) {
            answers.add(block, step);
        }
        answers.ends_in_other_text |= !alignment.is_whole && !is_cut;
        if is_cut && answers.list.len() > RUNAWAY {
            answers.first_slip = None;
        }
        // A program that was stopped may never have come to the committee, whatever it printed last.
        let committee = answers.slots.len() - 2;
        if is_cut && answers.slots[committee] == Slot::Missing {
            answers.slots[committee..].fill(Slot::NotReached);
        }
        answers
    }

    pub fn has_lost_or_extra_lines(&self) -> bool {
        let is_lost = |slot: &Slot| matches!(slot, Slot::Missing | Slot::NotReached);
        self.slots.iter().any(is_lost) || self.list.iter().any(|answer| answer.is_extra)
    }

    fn add(&mut self, block: Block<'a>, step: Option<usize>) {
        let line = block.lines()[0].line.number;
        if step.is_none() && block.may_be_a_remark() {
            self.first_slip.get_or_insert(line);
            self.has_stray_rows |= matches!(block, Block::Report(_));
            self.ends_in_other_text = true;
            return;
        }
        let is_slipped = |line: &&Printed| line.content == Content::Stray || !line.slips.is_empty();
        if let Some(slipped) = block.lines().iter().find(is_slipped) {
            self.first_slip.get_or_insert(slipped.line.number);
        }
        let says = match block {
            Block::Choice(printed) if printed.may_have_joined_ids() => None,
            Block::Report(lines) => Report::of(lines).map(Says::Report),
            other => other.claim().cloned().map(Says::Choice),
        };
        let Some(says) = says else {
            return;
        };
        if let Some(step) = step {
            self.slots[step] = Slot::Answer(self.list.len());
        }
        let is_extra = step.is_none();
        self.list.push(Answer {
            line,
            says,
            is_extra,
        });
        self.ends_in_other_text = false;
    }
}

fn first_untidy(output: &Source, is_cut: bool) -> Option<u32> {
    for line in output.lines() {
        let is_whole = !is_cut || !line.ending.is_empty();
        if is_whole && (line.text.is_empty() || single_spaced(line.text) != line.text) {
            return Some(line.number);
        }
    }
    None
}

pub fn claims<'l>(list: &'l [Answer]) -> impl Iterator<Item = &'l Claim> {
    list.iter().filter_map(|answer| match &answer.says {
        Says::Choice(claim) => Some(claim),
        Says::Report(_) => None,
    })
}
