//! The work that the search for a cause may do on one output. It counts steps, so it is repeatable.

use foldhash::HashMap;

use super::state::Halt;
use crate::engines::knapsack::{self, Item};
use crate::limits::Limits;

/// About a tenth of a second.
const MOST_STEPS: usize = 60_000_000;
const STEPS_PER_ITEM: usize = 300;
const KNAPSACK_LIMITS: Limits = Limits { selection_steps: 1_000_000, ..Limits::DEFAULT };

#[derive(Default)]
pub struct Work {
    steps: usize,
    /// Most misreadings meet the very same selections.
    optima: HashMap<(Vec<Item>, u64), Vec<usize>>,
}

impl Work {
    pub fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        self.steps += steps;
        if self.steps > MOST_STEPS { Err(Halt::OutOfWork) } else { Ok(()) }
    }

    /// The indexes of an optimal set.
    pub fn optimum(&mut self, items: Vec<Item>, budget: u64) -> Result<Vec<usize>, Halt> {
        let problem = (items, budget);
        if let Some(known) = self.optima.get(&problem) {
            return Ok(known.clone());
        }
        self.spend(STEPS_PER_ITEM * problem.0.len())?;
        let chosen = knapsack::solve(&problem.0, budget, &KNAPSACK_LIMITS).map_err(|_| Halt::OutOfWork)?;
        self.optima.insert(problem, chosen.clone());
        Ok(chosen)
    }
}
