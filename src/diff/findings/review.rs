//! Where the review of a wrong transcript stands: in the year, in the transcript, and in what it has said.

use super::divergence::Divergence;
use super::list::Findings;
use crate::checker::Events;
use crate::diff::choices::Choices;
use crate::diff::cursor::Cursor;
use crate::diff::verdict::Strictness;
use crate::interpreter::{Engines, Year};
use crate::parser::transcript::Reading;
use crate::text::{Message, Source};

pub struct Review<'a> {
    pub year: Year<'a>,
    pub cursor: Cursor<'a>,
    pub strictness: Strictness,
    pub poor_choice: PoorChoice,
    pub findings: Findings,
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
        transcript: &'a Source,
        strictness: Strictness,
        poor_choice: PoorChoice,
        engines: Engines<'a>,
    ) -> Self {
        Self {
            year: Year::new(events, engines),
            cursor: Cursor::new(transcript),
            strictness,
            poor_choice,
            findings: Findings::default(),
            divergence: Divergence::default(),
            choices: Choices::default(),
        }
    }

    /// What a single-spaced line was meant to say.
    pub fn read(&self, words: &str) -> Reading {
        Reading::within_reason(words, self.year.events.project_keys().len())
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

    /// The line that was taken last is the current choice's.
    pub fn pair_choice(&mut self) {
        if let Some(line) = self.cursor.last_taken {
            self.choices.lines.insert(self.year.line(), line.location());
        }
    }
}
