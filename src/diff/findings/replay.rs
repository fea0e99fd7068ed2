//! Where the explainer stands: in the year, in the transcript, and in what it has said.

use std::cell::OnceCell;

use foldhash::HashMap;

use super::list::Findings;
use crate::checker::ProjectKey;
use crate::diff::{Strictness, TiedSets, cursor::Cursor};
use crate::interpreter::{Status, Year};
use crate::text::Diagnostic;

pub struct Replay<'a> {
    pub year: Year<'a>,
    pub cursor: Cursor<'a>,
    pub findings: Findings,
    pub strictness: Strictness,
    /// Whether the year goes on from a set that is possible but not right.
    pub follows_poor_choices: bool,
    pub ties: TiedSets,
    pub projects_by_id: OnceCell<HashMap<i64, ProjectKey>>,
}

impl Replay<'_> {
    /// A mistake in what the current event prints.
    pub fn mistake(&mut self, finding: Diagnostic) {
        self.findings.mistake(finding.during(self.year.at()));
    }

    pub fn recurring(&mut self, signature: String, finding: Diagnostic) {
        self.findings.recurring(signature, finding.during(self.year.at()), 1);
    }

    pub fn project(&self, id: i64) -> Option<ProjectKey> {
        self.projects_by_id.get_or_init(|| self.year.events.projects_by_id()).get(&id).copied()
    }

    /// "project 8 was withdrawn on line 9".
    pub fn describe_status(&self, id: i64) -> String {
        let Some(key) = self.project(id) else { return format!("there is no project {id}") };
        let events = self.year.events;
        match self.year.status(key) {
            Status::NotYetProposed => {
                format!("project {id} is not proposed until line {}", events[key].at.line)
            }
            Status::Available => format!("project {id} is available"),
            Status::Funded(payer) => format!("project {id} is funded by {}", payer.describe(events)),
            Status::Withdrawn { line } => format!("project {id} was withdrawn on line {line}"),
        }
    }
}
