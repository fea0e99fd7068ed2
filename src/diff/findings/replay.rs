//! Where the explainer stands: in the year, in the transcript, and in what it has said.

use std::cell::OnceCell;

use foldhash::HashMap;

use super::list::Findings;
use crate::checker::ProjectKey;
use crate::diff::{Choices, Strictness, cursor::Cursor};
use crate::interpreter::Year;
use crate::text::Diagnostic;

pub struct Replay<'a> {
    pub year: Year<'a>,
    pub cursor: Cursor<'a>,
    pub findings: Findings,
    pub strictness: Strictness,
    /// Whether the year goes on from a set that is possible but not right.
    pub follows_poor_choices: bool,
    pub choices: Choices,
    pub projects_by_id: OnceCell<HashMap<i64, ProjectKey>>,
}

impl Replay<'_> {
    /// A mistake in what the current event prints.
    pub fn mistake(&mut self, finding: Diagnostic) {
        self.findings.mistake(finding.during(self.year.at()));
    }

    pub fn recurring(&mut self, signature: String, finding: Diagnostic) {
        self.findings
            .recurring(signature, finding.during(self.year.at()), 1);
    }

    pub fn project(&self, id: i64) -> Option<ProjectKey> {
        self.projects_by_id
            .get_or_init(|| self.year.events.projects_by_id())
            .get(&id)
            .copied()
    }

    /// The line that was taken last is the current choice's.
    pub fn pair_choice(&mut self) {
        let event = self.year.at().map(|at| at.line);
        self.choices
            .lines
            .extend(self.cursor.last_taken.map(|line| (event, line.location())));
    }

    pub fn describe_status(&self, id: i64) -> String {
        self.year.describe_status(id, self.project(id))
    }
}
