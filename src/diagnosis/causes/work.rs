//! The work that replays may do. It counts steps, so a search gives the same on every machine.

use foldhash::HashMap;

use crate::engines::knapsack::{self, Item};
use crate::support::Limits;

/// About a second.
const MOST_STEPS: usize = 1_000_000_000;
const STEPS_PER_ITEM: usize = 300;
/// A field of a printed row costs this, however long it is.
pub const STEPS_PER_FIELD: usize = 60;
pub const ENGINE_LIMITS: Limits = Limits {
    selection_steps: 1_000_000,
    committee_steps: 2_000_000_000,
    ..Limits::DEFAULT
};

/// Why a replay ended early.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Differs,
    /// The output ends here, or does not tell what the program did.
    Lost,
    OutOfWork,
}

pub struct Work {
    steps_left: usize,
    is_for_each_replay: bool,
    /// Kept from one replay to the next, as most misreadings meet the very same selections.
    optima: HashMap<Knapsack, Vec<usize>>,
}

#[derive(PartialEq, Eq, Hash)]
struct Knapsack {
    items: Vec<Item>,
    budget: u64,
}

impl Work {
    /// The allowance of a whole search, which tries hundreds of misreadings. All its replays share one limit.
    pub fn in_all() -> Self {
        Self {
            steps_left: MOST_STEPS,
            is_for_each_replay: false,
            optima: HashMap::default(),
        }
    }

    pub fn for_each_replay() -> Self {
        Self {
            is_for_each_replay: true,
            ..Self::in_all()
        }
    }

    pub fn begin_replay(&mut self) {
        if self.is_for_each_replay {
            self.steps_left = MOST_STEPS;
        }
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Halt::OutOfWork)?;
        Ok(())
    }

    /// The indexes of an optimal set.
    pub fn optimum(&mut self, items: Vec<Item>, budget: u64) -> Result<Vec<usize>, Halt> {
        self.spend(STEPS_PER_ITEM * items.len())?;
        let problem = Knapsack { items, budget };
        if let Some(known) = self.optima.get(&problem) {
            return Ok(known.clone());
        }
        let chosen =
            knapsack::solve(&problem.items, budget, &ENGINE_LIMITS).map_err(|_| Halt::OutOfWork)?;
        self.optima.insert(problem, chosen.clone());
        Ok(chosen)
    }
}
