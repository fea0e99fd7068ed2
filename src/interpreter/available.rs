//! The projects that are available, kept so that a selection need not look at them all.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use crate::checker::{Events, ProjectKey};
use crate::engines::dominance::CostIndex;
use crate::year::Profile;

/// With fewer projects, or a budget of more than this part of their cost, the index saves nothing.
const PROJECTS_WORTH_AN_INDEX: usize = 200;
const SMALL_PART: u64 = 16;

pub struct Available<'a> {
    events: &'a Events,
    keys: BTreeSet<ProjectKey>,
    total_cost: u64,
    /// Made by the first selection that gains by it.
    by_cost: OnceCell<CostIndex>,
}

impl<'a> Available<'a> {
    pub fn new(events: &'a Events) -> Self {
        Self {
            events,
            keys: BTreeSet::new(),
            total_cost: 0,
            by_cost: OnceCell::new(),
        }
    }

    pub fn insert(&mut self, key: ProjectKey) {
        let project = &self.events[key];
        self.keys.insert(key);
        self.total_cost += project.budget.get();
        if let Some(index) = self.by_cost.get_mut() {
            index.insert(key.index(), project.budget.get(), project.profile);
        }
    }

    pub fn remove(&mut self, key: ProjectKey) {
        let cost = self.events[key].budget.get();
        self.keys.remove(&key);
        self.total_cost -= cost;
        if let Some(index) = self.by_cost.get_mut() {
            index.remove(key.index(), cost);
        }
    }

    /// The projects come in order of proposal.
    pub fn all(&self) -> impl ExactSizeIterator<Item = ProjectKey> {
        self.keys.iter().copied()
    }

    /// In the same order, a part of them that gives the same selection. `None` if none is worth finding.
    pub fn contenders(&self, ideal: Profile, budget: u64) -> Option<Vec<ProjectKey>> {
        if self.keys.len() < PROJECTS_WORTH_AN_INDEX || budget > self.total_cost / SMALL_PART {
            return None;
        }
        let index = self.by_cost.get_or_init(|| self.new_index());
        let mut contenders = Vec::new();
        for number in index.contenders(ideal, budget) {
            contenders.push(self.events.project_key(number)?);
        }
        Some(contenders)
    }

    fn new_index(&self) -> CostIndex {
        let mut index = CostIndex::new(self.events.project_keys().len());
        for key in self.all() {
            let project = &self.events[key];
            index.insert(key.index(), project.budget.get(), project.profile);
        }
        index
    }
}
