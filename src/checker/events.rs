//! The validated events. Their fields are private to the checker, so only it can make them.

use std::ops::Index;
use std::sync::OnceLock;

use foldhash::HashMap;

use crate::text::{Location, Span};
use crate::year::{Budget, Profile};

/// A year of events that has passed the checker: every field is in range, and every id is
/// introduced once before it is used.
#[derive(Debug, Default)]
pub struct Events {
    pub(super) list: Vec<EventLine>,
    pub(super) projects: Vec<Party>,
    pub(super) funders: Vec<Party>,
    pub(super) names: String,
    /// Made when it is first needed, which it is not for `run`.
    projects_by_id: OnceLock<HashMap<i64, ProjectKey>>,
}

/// An event, and where its id or its keyword stands.
#[derive(Clone, Copy, Debug)]
pub struct EventLine {
    pub at: Location,
    pub event: Event,
}

#[derive(Clone, Copy, Debug)]
pub enum Event {
    Proposal(ProjectKey),
    Withdrawal(ProjectKey),
    Registration(FunderKey),
    Cancellation(FunderKey),
    Selection(FunderKey),
    Report,
}

/// A project that exists. Keys are in order of proposal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProjectKey(pub(super) u32);

/// A funder that exists. Keys are in order of registration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunderKey(pub(super) u32);

/// A project, or a funder with its ideal project.
#[derive(Clone, Copy, Debug)]
pub struct Party {
    pub id: i64,
    pub budget: Budget,
    pub profile: Profile,
    /// Where the id is introduced.
    pub at: Location,
    pub(super) name: Span,
}

impl ProjectKey {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl FunderKey {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Events {
    pub(crate) fn list(&self) -> &[EventLine] {
        &self.list
    }

    pub(crate) fn project_keys(&self) -> impl ExactSizeIterator<Item = ProjectKey> + use<> {
        (0..self.projects.len() as u32).map(ProjectKey)
    }

    pub(crate) fn project_key(&self, index: usize) -> Option<ProjectKey> {
        if index >= self.projects.len() {
            return None;
        }
        Some(ProjectKey(index as u32))
    }

    pub(crate) fn funder_keys(&self) -> impl ExactSizeIterator<Item = FunderKey> + use<> {
        (0..self.funders.len() as u32).map(FunderKey)
    }

    pub(crate) fn project_with_id(&self, id: i64) -> Option<ProjectKey> {
        let by_id = self.projects_by_id.get_or_init(|| {
            let pairs = self.project_keys().map(|key| (self[key].id, key));
            pairs.collect()
        });
        by_id.get(&id).copied()
    }

    pub(crate) fn name(&self, party: &Party) -> &str {
        &self.names[party.name.range()]
    }

    pub(crate) fn cost(&self, projects: &[ProjectKey]) -> u64 {
        projects.iter().map(|&key| self[key].budget.get()).sum()
    }

    pub(crate) fn preference(&self, funder: FunderKey, projects: &[ProjectKey]) -> u64 {
        let ideal = self[funder].profile;
        let mut total = 0;
        for &key in projects {
            total += u64::from(self[key].profile.preference(ideal));
        }
        total
    }

    /// The projects' ids, ascending.
    pub(crate) fn ids<'a>(&self, projects: impl IntoIterator<Item = &'a ProjectKey>) -> Vec<i64> {
        let mut ids: Vec<i64> = projects.into_iter().map(|&key| self[key].id).collect();
        ids.sort_unstable();
        ids
    }
}

#[doc(hidden)]
impl Index<ProjectKey> for Events {
    type Output = Party;

    fn index(&self, key: ProjectKey) -> &Party {
        &self.projects[key.index()]
    }
}

#[doc(hidden)]
impl Index<FunderKey> for Events {
    type Output = Party;

    fn index(&self, key: FunderKey) -> &Party {
        &self.funders[key.index()]
    }
}
