//! Where the review of a wrong transcript stands: in the year, in the transcript, and in what it has said.

use super::divergence::Divergence;
use super::list::Findings;
use super::slips::Slips;
use crate::checker::Events;
use crate::diff::choices::Choices;
use crate::diff::reading::{Block, Printed, Reading};
use crate::diff::verdict::Strictness;
use crate::interpreter::{Engines, Year};
use crate::text::Message;

pub struct Review<'a> {
    pub year: Year<'a>,
    pub reading: &'a Reading<'a>,
    /// The blocks that have not been taken.
    pub ahead: &'a [Block<'a>],
    pub strictness: Strictness,
    pub poor_choice: PoorChoice,
    pub findings: Findings,
    pub slips: Slips<'a>,
    pub divergence: Divergence,
    pub choices: Choices,
}

/// What to make of a set that is possible, but not right.
#[derive(Clone, Copy, PartialEq)]
pub enum PoorChoice {
    /// The year goes on from it.
    WasChosen,
    /// The year goes on from the right set.
    WasMisprinted,
}

impl<'a> Review<'a> {
    pub fn new(
        events: &'a Events,
        reading: &'a Reading<'a>,
        strictness: Strictness,
        poor_choice: PoorChoice,
        engines: Engines<'a>,
    ) -> Self {
        Self {
            year: Year::new(events, engines),
            reading,
            ahead: &reading.blocks,
            strictness,
            poor_choice,
            findings: Findings::default(),
            slips: Slips::default(),
            divergence: Divergence::default(),
            choices: Choices::default(),
        }
    }

    pub fn take(&mut self) -> Option<&'a Block<'a>> {
        self.ahead.split_off_first()
    }

    /// The first line that has not been taken.
    pub fn next_line(&self) -> Option<&'a Printed<'a>> {
        self.ahead.first()?.lines().first()
    }

    /// Adds a finding on what the current event prints.
    pub fn add_here(&mut self, finding: Message) {
        self.findings.add(finding.during(self.year.at()));
    }

    /// The same, unless an earlier one has this signature.
    pub fn add_here_once(&mut self, signature: String, finding: Message) {
        let finding = finding.during(self.year.at());
        self.findings.add_once(signature, finding, 1);
    }

    /// Keeps the slips of a line that the current event prints.
    pub fn note_slips(&mut self, printed: &'a Printed<'a>) {
        self.slips.add(printed, self.year.at(), &mut self.findings);
    }
}
