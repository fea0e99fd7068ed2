//! A selection is a 0/1 knapsack: of all the sets of items within a budget, find the one worth most.
//!
//! The plain way fills a table with the best value for each budget from 0 up. `../plain.rs` does that
//! in twenty lines, so read it first. Budgets here go up to 10^12, and no such table would fit. This
//! engine chooses the same set, at a cost that does not grow with the budgets.
//!
//! **Idea.** Take the items greedily, by value per unit of cost. Any other set is that one with
//! some items *flipped* in or out, and bounds show that few can be (`relaxation`, `residues`).
//! `search` tries the flips that are left. It finds only the best *value*; `ties` then turns
//! "can this value still be reached?" into the one set that the tie rule names.
//!
//! **Why it is exact.** All arithmetic is on integers, and a set is only ever discarded when a
//! bound proves that it cannot reach the value sought.
//!
//! **Cost.** Sorting, then (items left by the bounds) × (states) for each question. No two states
//! have the same value, so there are at most 1524 for each item, whatever the budgets are.
//!
//! **Tie rule.** The last item is left out if some optimal set does without it; then the same
//! for the one before it, and so on.

mod exact_core;
mod flips;
mod relaxation;
mod residues;
mod search;
#[cfg(test)]
mod tests;
mod ties;

use crate::support::{LimitReached, Limits};

/// Costs are at most 10^12 and values at most 1524, so their products fit an `i64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Item {
    pub cost: u64,
    pub value: u32,
}

/// The indexes, ascending, of the optimal set that the tie rule names.
pub fn solve(items: &[Item], budget: u64, limits: &Limits) -> Result<Vec<usize>, LimitReached> {
    ties::choose(items, budget, &mut Effort::new(limits))
}

/// An optimal set other than `chosen`, which `solve` gave, if there is one.
pub fn another_optimum(
    items: &[Item],
    budget: u64,
    chosen: &[usize],
    limits: &Limits,
) -> Result<Option<Vec<usize>>, LimitReached> {
    let spent: u64 = chosen.iter().map(|&index| items[index].cost).sum();
    let mut order: Vec<usize> = (0..items.len()).collect();
    order.retain(|index| chosen.binary_search(index).is_err());

    let mut other = Vec::new();
    let still_fits = |index: &&usize| spent + items[**index].cost <= budget;
    if let Some(&worthless) = order.iter().find(still_fits) {
        // It fits and was left out, so it is worth 0, and may as well be in.
        other.extend(chosen);
        other.push(worthless);
    } else {
        // With the chosen items last, the tie rule leaves one out if any optimal set does.
        order.extend(chosen);
        let reordered: Vec<Item> = order.iter().map(|&index| items[index]).collect();
        for position in solve(&reordered, budget, limits)? {
            other.push(order[position]);
        }
    }
    other.sort_unstable();
    if other == chosen {
        return Ok(None);
    }
    Ok(Some(other))
}

/// Identical items, counted together. Cost and value are positive.
#[derive(Clone, Copy, Debug)]
struct ItemGroup {
    cost: i64,
    value: i64,
    count: i64,
}

/// A cost and a value: of some items, or of what flipping them does to the greedy set.
#[derive(Clone, Copy, Default)]
struct Amount {
    cost: i64,
    value: i64,
}

impl Amount {
    fn plus(self, other: Self) -> Self {
        Self {
            cost: self.cost + other.cost,
            value: self.value + other.value,
        }
    }

    fn minus(self, other: Self) -> Self {
        Self {
            cost: self.cost - other.cost,
            value: self.value - other.value,
        }
    }
}

impl ItemGroup {
    /// The cost and the value of so many of the group's items. A negative number takes them away.
    fn times(self, number: i64) -> Amount {
        Amount {
            cost: number * self.cost,
            value: number * self.value,
        }
    }
}

/// The work done on one selection, and the thresholds that decide how it is done.
struct Effort<'a> {
    limits: &'a Limits,
    steps: u64,
    /// With fewer kinds still open than this, searching is quicker than a table of residues.
    kinds_worth_residues: usize,
    /// When to try the exact core next.
    steps_worth_exact_core: u64,
}

impl<'a> Effort<'a> {
    fn new(limits: &'a Limits) -> Self {
        Self {
            limits,
            steps: 0,
            kinds_worth_residues: 100,
            steps_worth_exact_core: 200_000,
        }
    }

    /// Tries `work` if it is due, for as many steps as have been spent so far. Each try waits for
    /// the total to treble, so those that fail waste a bounded share of it.
    fn try_if_due<T>(
        &mut self,
        work: impl FnOnce(&mut Effort) -> Result<T, LimitReached>,
    ) -> Option<T> {
        if self.steps < self.steps_worth_exact_core {
            return None;
        }
        let limits = Limits {
            selection_steps: self.steps,
            ..*self.limits
        };
        let mut effort = Effort::new(&limits);
        let result = work(&mut effort).ok();
        self.steps_worth_exact_core = 3 * self.steps;
        self.steps += effort.steps;
        result
    }

    fn spend(&mut self, steps: usize) -> Result<(), LimitReached> {
        self.steps += steps as u64;
        if self.steps > self.limits.selection_steps {
            return Err(LimitReached::SelectionSteps(self.limits.selection_steps));
        }
        Ok(())
    }

    fn hold(&self, states: usize) -> Result<(), LimitReached> {
        if states as u64 > self.limits.selection_states {
            return Err(LimitReached::SelectionStates(self.limits.selection_states));
        }
        Ok(())
    }
}
