//! What a transcript says that the funders and the committee chose.

use foldhash::HashMap;

use super::verdict::Tie;
use crate::checker::ProjectKey;
use crate::interpreter::{Decision, Year};

/// A choice is known by the line of its event. The committee's has none.
#[derive(Clone, Default)]
pub struct Choices {
    /// The optimal sets that it preferred to `run`'s.
    ties: HashMap<Option<u32>, Vec<ProjectKey>>,
    /// Only for a wrong transcript: each other set that its findings go on from, optimal or not.
    followed: HashMap<Option<u32>, Vec<ProjectKey>>,
    /// Only for a wrong transcript: the ids that it printed for each choice.
    pub claimed: HashMap<Option<u32>, Vec<i64>>,
    /// The line of the first event at which it shows other money or projects than the findings go on from.
    pub first_divergence: Option<u32>,
}

impl Choices {
    pub(super) fn add_tie(&mut self, tie: &Tie) {
        let event_line = tie.event.map(|at| at.line);
        self.ties.insert(event_line, tie.theirs.clone());
    }

    pub(super) fn follow(&mut self, year: &Year, set: Vec<ProjectKey>) {
        self.followed.insert(year.line(), set);
    }

    /// With these choices the year goes on from right sets only, so its lines together are a right transcript.
    pub fn only_ties(&self) -> Self {
        Self {
            ties: self.ties.clone(),
            ..Self::default()
        }
    }

    /// The lines of the events from which the year goes on with a set that is not `run`'s.
    #[cfg(target_family = "wasm")]
    pub fn lines_of_other_sets(&self) -> impl Iterator<Item = Option<u32>> {
        self.followed.keys().chain(self.ties.keys()).copied()
    }

    /// The set that the findings go on from.
    pub fn followed<'a>(&'a self, year: &Year, decision: &'a Decision) -> &'a [ProjectKey] {
        match self.followed.get(&year.line()) {
            Some(set) => set,
            None => self.nearest_right(year, decision),
        }
    }

    /// The set that the transcript preferred here, if that is as good as the decision's own. Otherwise that one.
    pub fn nearest_right<'a>(&'a self, year: &Year, decision: &'a Decision) -> &'a [ProjectKey] {
        match self.ties.get(&year.line()) {
            Some(set) if year.allows(decision, set) => set,
            _ => &decision.chosen,
        }
    }
}
