//! What a program answered, in the form in which it is held against the model.

use crate::checker::{Event, Events};
use crate::diff::reading::{Block, Claim, Kind, Printed, Reading};
use crate::parser::transcript::single_spaced;
use crate::text::Source;
use crate::year::Section;

/// A program that was stopped after this many answers was printing in a loop.
const RUNAWAY: usize = 1000;

#[derive(Default)]
pub struct Answers {
    pub list: Vec<Answer>,
    /// The first line that lacks the assignment's words, or is no part of a transcript.
    pub first_slip: Option<u32>,
    /// The first line that is blank, or has extra spaces.
    pub first_untidy: Option<u32>,
    pub has_stray_rows: bool,
    /// Whether the program crashed, was stopped, or ended with an error.
    pub is_cut: bool,
    /// Whether there is one selection's line for each `selezione`.
    pub has_every_selection: bool,
}

pub enum Answer {
    Choice { line: u32, claim: Claim },
    Report(Report),
    Stray,
}

#[derive(Default)]
pub struct Report {
    /// Its first line.
    pub line: u32,
    pub funders: Listing,
    pub funded: Listing,
    pub available: Listing,
    /// Whether a heading comes twice, or after one that should follow it.
    pub is_jumbled: bool,
}

#[derive(Default)]
pub struct Listing {
    pub has_heading: bool,
    pub rows: Vec<Row>,
}

pub struct Row {
    pub line: u32,
    /// Its fields, with single spaces.
    pub text: String,
}

impl Report {
    fn of(lines: Vec<Printed>) -> Self {
        let mut report = Self {
            line: lines[0].line.number,
            ..Self::default()
        };
        let mut last_heading = None;
        for printed in lines {
            match printed.kind {
                Kind::Heading(section) => {
                    report.is_jumbled |= last_heading >= Some(section);
                    report.listing_mut(section).has_heading = true;
                    last_heading = Some(section);
                }
                Kind::Row(section) => report.listing_mut(section).rows.push(Row {
                    line: printed.line.number,
                    text: printed.text.into_owned(),
                }),
                _ => {}
            }
        }
        report
    }

    fn listing_mut(&mut self, section: Section) -> &mut Listing {
        match section {
            Section::Funders => &mut self.funders,
            Section::Funded => &mut self.funded,
            Section::Available => &mut self.available,
        }
    }

    pub fn row_count(&self) -> usize {
        self.funders.rows.len() + self.funded.rows.len() + self.available.rows.len()
    }

    /// Whether it prints nothing at all.
    pub fn is_blank(&self) -> bool {
        !self.funders.has_heading && !self.funded.has_heading && !self.available.has_heading
    }

    fn has_all_headings(&self) -> bool {
        self.funders.has_heading && self.funded.has_heading && self.available.has_heading
    }
}

impl Answers {
    pub fn read(output: &Source, events: &Events, is_cut: bool) -> Self {
        let mut reading = Reading::of(output, events, is_cut);
        // The last words of a program that gives up are about that.
        if is_cut && let Some(Block::Stray(lines)) = reading.blocks.last_mut() {
            lines.pop();
        }
        let mut answers = Self {
            first_untidy: first_untidy(output, is_cut),
            has_stray_rows: reading.has_stray_rows,
            is_cut,
            ..Self::default()
        };
        for block in reading.blocks {
            answers.add(block);
        }
        if !reading.is_whole && !is_cut {
            answers.list.push(Answer::Stray);
        }
        let list = events.list().iter();
        let selections = list.filter(|line| matches!(line.event, Event::Selection(_)));
        let printed = claims(&answers.list).filter(|claim| claim.funder.is_some());
        answers.has_every_selection = printed.count() == selections.count();
        if is_cut && answers.list.len() > RUNAWAY {
            answers.first_slip = None;
        }
        answers
    }

    fn add(&mut self, block: Block) {
        let is_stray = |printed: &Printed| printed.kind == Kind::Stray;
        let mut lines = block.lines().iter();
        if let Some(slipped) = lines.find(|line| is_stray(line) || !line.slips.is_empty()) {
            self.first_slip.get_or_insert(slipped.line.number);
        }
        match block {
            Block::Choice { printed, claim } => {
                let line = printed.line.number;
                self.list.push(Answer::Choice { line, claim });
            }
            Block::Stray(lines) if lines.is_empty() => {}
            Block::Stray(_) => self.list.push(Answer::Stray),
            Block::Report(lines) => {
                let has_a_stray = lines.iter().any(is_stray);
                let report = Report::of(lines);
                // A stray line may be a row or a heading that we could not read.
                if has_a_stray && !report.has_all_headings() {
                    self.list.push(Answer::Stray);
                } else {
                    self.list.push(Answer::Report(report));
                }
            }
        }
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

pub fn claims(list: &[Answer]) -> impl Iterator<Item = &Claim> {
    list.iter().filter_map(|answer| match answer {
        Answer::Choice { claim, .. } => Some(claim),
        _ => None,
    })
}
