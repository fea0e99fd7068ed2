//! Where the review of a wrong transcript stands: in the year, in the transcript, and in what it has said.

use foldhash::HashSet;

use super::list::{Findings, Signature};
use super::silent::SilentEvents;
use crate::checker::Events;
use crate::diff::aspect::Aspect;
use crate::diff::choices::Choices;
use crate::diff::cursor::differing_words;
use crate::diff::reading::{Change, Content, LineKind, Printed, Row};
use crate::diff::verdict::Strictness;
use crate::diff::walk::{Outline, Walk};
use crate::interpreter::removal::Removal;
use crate::interpreter::{Engines, Step, Year};
use crate::text::{Message, Position, Spot, quote_from_difference};

pub struct Review<'a> {
    pub year: Year<'a>,
    pub walk: Walk<'a>,
    /// The index of the current step, and the number of its first line in a right output.
    pub step: usize,
    first_right_line: u32,
    pub strictness: Strictness,
    pub findings: Findings,
    pub told_slips: Vec<ToldSlip>,
    pub rows_outside: HashSet<&'a Row<'a>>,
    pub silent_events: SilentEvents,
    pub choices: Choices,
    /// The number of the latest stray line, and the finding that counts it.
    pub latest_stray: Option<(u32, Signature)>,
}

/// What a finding has shown to be wrong with the format of one kind of line.
pub struct ToldSlip {
    pub kind: LineKind,
    pub changes: Vec<Change>,
}

impl<'a> Review<'a> {
    pub fn new(
        events: &'a Events,
        outline: &'a Outline<'a>,
        strictness: Strictness,
        engines: Engines<'a>,
    ) -> Self {
        Self {
            year: Year::new(events, engines),
            walk: outline.walk(),
            step: 0,
            first_right_line: 1,
            strictness,
            findings: Findings::default(),
            told_slips: Vec::new(),
            rows_outside: outline.reading.rows_outside_reports().collect(),
            silent_events: SilentEvents::default(),
            choices: Choices::default(),
            latest_stray: None,
        }
    }

    pub fn advance(&mut self) -> Option<Step> {
        self.year.advance_watching(|year, at, event| {
            if let Some(removal) = Removal::of(year, event) {
                self.silent_events.add(at.line, removal);
            }
        })
    }

    pub fn end_step(&mut self, right_lines: usize) {
        self.step += 1;
        self.first_right_line += right_lines as u32;
    }

    /// `due` is the index of a line among those of the current step.
    pub fn position(&self, printed: Spot, due: usize) -> Position {
        Position {
            step: self.step,
            printed,
            right: Spot::on(self.first_right_line + due as u32),
        }
    }

    /// The position of a line that a right output lacks. It would stand before the due one.
    pub fn position_of_extra(&self, printed: &Printed, due: usize) -> Position {
        let mut position = self.position(Spot::on(printed.line.number), due);
        position.right.is_gap = true;
        position
    }

    /// Gives a finding the current event, and the printed line that stands for the due one.
    pub fn place(&self, finding: Message, printed: &Printed, due: usize) -> Message {
        self.place_at(finding, self.position(Spot::on(printed.line.number), due))
    }

    /// Also labels the words that differ from `right`, and quotes that line if the finding has no help of its own.
    pub fn place_beside(
        &self,
        mut finding: Message,
        printed: &Printed,
        right: &Content,
        due: usize,
    ) -> Message {
        let text = right.text();
        if finding.help.is_empty() {
            let line = quote_from_difference(&text, &printed.content.text());
            finding.help = format!("A right line is {line}.");
        }
        let finding = finding.on_output(differing_words(printed.line, &text), "differs here");
        self.place(finding.about(right.subject()), printed, due)
    }

    pub fn place_at(&self, finding: Message, position: Position) -> Message {
        finding.during(self.year.at()).at(position)
    }

    pub fn note_difference(&mut self, aspect: Aspect) {
        if aspect.is_about_the_state() && self.choices.first_divergence.is_none() {
            self.choices.first_divergence = self.year.line();
        }
    }
}
