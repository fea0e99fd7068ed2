//! What a transcript says that the funders and the committee chose.

use foldhash::HashMap;

use super::verdict::Tie;
use crate::checker::ProjectKey;
use crate::interpreter::{Decision, Year};
use crate::text::Location;

/// A choice is known by the line of its event. The committee's has none.
#[derive(Clone, Default)]
pub struct Choices {
    /// The optimal sets that it preferred to `run`'s.
    ties: HashMap<Option<u32>, Vec<ProjectKey>>,
    /// Only for a wrong transcript: each other set that its findings go on from, optimal or not.
    pub followed: HashMap<Option<u32>, Vec<ProjectKey>>,
    /// Only for a wrong transcript: the line that it printed for each choice.
    pub lines: HashMap<Option<u32>, ClaimedLine>,
}

#[derive(Clone)]
#[cfg_attr(
    not(target_family = "wasm"),
    expect(dead_code, reason = "only the page draws a choice")
)]
pub struct ClaimedLine {
    pub at: Location,
    pub ids: Vec<i64>,
}

impl Choices {
    pub(super) fn add_tie(&mut self, tie: &Tie) {
        let event_line = tie.event.map(|at| at.line);
        self.ties.insert(event_line, tie.theirs.clone());
    }

    /// The set that the transcript preferred here, if that is as good as the decision's own.
    pub fn tie(&self, year: &Year, decision: &Decision) -> Option<&Vec<ProjectKey>> {
        let set = self.ties.get(&year.line())?;
        if !year.allows(decision, set) {
            return None;
        }
        Some(set)
    }
}
