//! The greedy set, and what it proves about every other set (Dantzig's bound).
//!
//! The *break item* is the first kind that the greedy set cannot take whole. Measured against the
//! break item's rate of value to cost, every flip is a *loss*: it drops an item that is at least as
//! good, or adds one that is no better. A set that gains some value over the greedy set fits the
//! budget exactly when its losses sum to no more than that gain's *allowance*. Fixing the items
//! whose loss is too great is the reduction of Dembo and Hammer.

use super::residues::Residues;
use super::{Effort, Kind};
use crate::support::LimitReached;

pub struct Relaxation<'a> {
    /// Best rate first.
    pub kinds: &'a [Kind],
    pub break_item: usize,
    /// How many items of the break item's kind the greedy set has.
    pub break_items_taken: i64,
    pub greedy_value: i64,
    /// What the greedy set leaves of the budget: less than the break item's cost.
    pub spare: i64,
    budget: i64,
    /// Total cost and value of the kinds before each index.
    totals: Vec<(i64, i64)>,
    residues: Option<Residues>,
}

impl<'a> Relaxation<'a> {
    /// `None` if everything fits.
    pub fn new(kinds: &'a [Kind], budget: i64) -> Option<Self> {
        let mut totals = Vec::with_capacity(kinds.len() + 1);
        let (mut cost, mut value) = (0, 0);
        totals.push((cost, value));
        for kind in kinds {
            cost += kind.cost * kind.count;
            value += kind.value * kind.count;
            totals.push((cost, value));
        }
        let break_item = totals.partition_point(|&(cost, _)| cost <= budget) - 1;
        let kind = kinds.get(break_item)?;
        let room = budget - totals[break_item].0;
        Some(Self {
            kinds,
            break_item,
            break_items_taken: room / kind.cost,
            greedy_value: totals[break_item].1 + room / kind.cost * kind.value,
            spare: room % kind.cost,
            budget,
            totals,
            residues: None,
        })
    }

    pub fn loss(&self, cost: i64, value: i64) -> i64 {
        let break_item = self.kinds[self.break_item];
        (value * break_item.cost - cost * break_item.value).abs()
    }

    pub fn allowance(&self, target: i64) -> i64 {
        let break_item = self.kinds[self.break_item];
        self.spare * break_item.value - (target - self.greedy_value) * break_item.cost
    }

    /// No set is worth more than this.
    pub fn ceiling(&self) -> i64 {
        (self.greedy_value..=self.fractional_optimum(self.budget))
            .rev()
            .find(|&target| self.least_loss(target - self.greedy_value) <= self.allowance(target))
            .unwrap_or(self.greedy_value)
    }

    /// Adds the bound by residues, where enough kinds are still open for it to pay.
    pub fn tighten(&mut self, target: i64, effort: &mut Effort) -> Result<(), LimitReached> {
        effort.spend(self.kinds.len())?;
        if self.kinds.len() < effort.kinds_worth_residues {
            return Ok(());
        }
        let flips: Vec<(i64, i64)> = (0..self.kinds.len())
            .filter(|&index| self.may_flip(index, target))
            .map(|index| self.gain_and_loss(index))
            .collect();
        if flips.len() >= effort.kinds_worth_residues {
            let modulus = self.kinds[self.break_item].value;
            self.residues = Some(Residues::new(modulus, flips, effort)?);
        }
        Ok(())
    }

    /// False only if no set worth `target` or more flips an item of this kind.
    pub fn may_flip(&self, index: usize, target: i64) -> bool {
        if index == self.break_item {
            return true;
        }
        let (gain, loss) = self.gain_and_loss(index);
        let budget = self.budget - gain.signum() * self.kinds[index].cost;
        loss <= self.allowance(target)
            && budget >= 0
            && self.fractional_optimum(budget) + gain >= target
    }

    /// False only if no set worth exactly `target` flips an item of this kind.
    pub fn may_flip_for_exactly(&self, index: usize, target: i64) -> bool {
        let (gain, loss) = self.gain_and_loss(index);
        let rest = self.least_loss(target - self.greedy_value - gain);
        index == self.break_item
            || (loss + rest <= self.allowance(target) && self.may_flip(index, target))
    }

    fn gain_and_loss(&self, index: usize) -> (i64, i64) {
        let Kind { cost, value, .. } = self.kinds[index];
        let gain = if index < self.break_item {
            -value
        } else {
            value
        };
        (gain, self.loss(cost, value))
    }

    fn least_loss(&self, gain: i64) -> i64 {
        self.residues
            .as_ref()
            .map_or(0, |residues| residues.least_loss(gain))
    }

    /// The best value if items could be cut, rounded down.
    fn fractional_optimum(&self, budget: i64) -> i64 {
        let whole = self.totals.partition_point(|&(cost, _)| cost <= budget) - 1;
        let (cost, value) = self.totals[whole];
        let cut = self.kinds.get(whole);
        value + cut.map_or(0, |kind| (budget - cost) * kind.value / kind.cost)
    }
}
