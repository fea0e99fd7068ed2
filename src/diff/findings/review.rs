//! Where the review of a wrong transcript stands: in the year, in the transcript, and in what it has said.

use super::divergence::Divergence;
use super::list::{Findings, Signature};
use super::loose::Extras;
use super::silent::SilentEvents;
use super::slips::Slips;
use crate::checker::Events;
use crate::diff::alignment::{Alignment, Place};
use crate::diff::choices::Choices;
use crate::diff::reading::{Content, Printed};
use crate::diff::verdict::Strictness;
use crate::interpreter::removal::Removal;
use crate::interpreter::{Engines, Step, Year};
use crate::text::Message;

pub struct Review<'a> {
    pub year: Year<'a>,
    pub alignment: &'a Alignment<'a>,
    /// The current step is the last of them.
    pub steps_begun: usize,
    pub strictness: Strictness,
    pub poor_choice: PoorChoice,
    pub findings: Findings,
    pub slips: Slips<'a>,
    pub extras: Extras<'a>,
    pub silent_events: SilentEvents,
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
        alignment: &'a Alignment<'a>,
        strictness: Strictness,
        poor_choice: PoorChoice,
        engines: Engines<'a>,
    ) -> Self {
        Self {
            year: Year::new(events, engines),
            alignment,
            steps_begun: 0,
            extras: Extras::default(),
            silent_events: SilentEvents::default(),
            strictness,
            poor_choice,
            findings: Findings::default(),
            slips: Slips::default(),
            divergence: Divergence::default(),
            choices: Choices::default(),
        }
    }

    pub fn advance(&mut self) -> Option<Step> {
        let step = self.year.advance_watching(|year, at, event| {
            if let Some(removal) = Removal::of(year, event) {
                self.silent_events.add(at.line, removal);
            }
        })?;
        self.steps_begun += 1;
        Some(step)
    }

    /// Where the output has what the current step prints.
    pub fn place(&self) -> Place {
        self.alignment.places[self.steps_begun - 1]
    }

    /// Adds a finding on what the current event prints.
    pub fn add_here(&mut self, finding: Message) {
        self.findings.add(finding.during(self.year.at()));
    }

    /// The same, unless an earlier one has this signature.
    pub fn add_here_once(&mut self, signature: Signature, finding: Message) {
        let finding = finding.during(self.year.at());
        self.findings.add_once(signature, finding, 1);
    }

    /// Keeps the slips of a line that the current event prints. It stands for the line `right`.
    pub fn note_slips(&mut self, printed: &'a Printed<'a>, right: &Content) {
        self.slips
            .add(printed, right, self.year.at(), &mut self.findings);
    }
}
