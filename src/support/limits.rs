//! Limits count steps, not seconds, so a file gets the same answer on every machine.

#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Work of one selection: items and states visited.
    pub selection_steps: u64,
    /// Memory of one selection: states held at once.
    pub selection_states: u64,
    /// Work of the committee: candidates scored, and a fixed charge for each pick.
    pub committee_steps: u64,
}

impl Limits {
    /// Within this many steps no start makes over a million picks, so its scores fit an `i32`.
    pub const HIGHEST_COMMITTEE_STEPS: u64 = 100_000_000_000_000;

    pub const DEFAULT: Self = Self {
        selection_steps: 500_000_000,
        selection_states: 10_000_000,
        committee_steps: 100_000_000_000,
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LimitReached {
    #[error("this selection needs more than {0} steps")]
    SelectionSteps(u64),
    #[error("this selection needs more than {0} states in memory")]
    SelectionStates(u64),
    #[error("the committee needs more than {0} steps")]
    CommitteeSteps(u64),
}
