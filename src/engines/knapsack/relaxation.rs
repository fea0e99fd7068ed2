//! The greedy set, and what it proves about every other set (Dantzig's bound).
//!
//! The *break item* is the first kind that the greedy set cannot take whole. Measured against the
//! break item's rate of value to cost, every flip is a *loss*: it drops an item that is at least as
//! good, or adds one that is no better. A set that gains some value over the greedy set fits the
//! budget exactly when its losses sum to no more than that gain's *allowance*. Fixing the items
//! whose loss is too great is the reduction of Dembo and Hammer.

use super::residues::{Edge, Residues};
use super::{Amount, Effort, ItemGroup};
use crate::support::LimitReached;

pub struct Relaxation<'a> {
    /// Best rate first.
    pub kinds: &'a [ItemGroup],
    pub break_item: usize,
    /// How many items of the break item's kind the greedy set has.
    pub break_items_taken: i64,
    pub greedy_value: i64,
    /// What the greedy set leaves of the budget: less than the break item's cost.
    pub spare: i64,
    budget: i64,
    /// Total cost and value of the kinds before each index.
    totals: Vec<Amount>,
    residues: Option<Residues>,
}

impl<'a> Relaxation<'a> {
    /// Takes items in order until one does not fit, which gives the greedy set. `None` if all fit.
    pub fn new(kinds: &'a [ItemGroup], budget: i64) -> Option<Self> {
        let mut totals = Vec::with_capacity(kinds.len() + 1);
        let mut total = Amount::default();
        totals.push(total);
        for kind in kinds {
            total = total.plus(kind.times(kind.count));
            totals.push(total);
        }
        let break_item = totals.partition_point(|total| total.cost <= budget) - 1;
        let kind = kinds.get(break_item)?;
        let before = totals[break_item];
        let break_items_taken = (budget - before.cost) / kind.cost;
        let greedy = before.plus(kind.times(break_items_taken));
        Some(Self {
            kinds,
            break_item,
            break_items_taken,
            greedy_value: greedy.value,
            spare: budget - greedy.cost,
            budget,
            totals,
            residues: None,
        })
    }

    /// What flipping one item of the kind loses, times the break item's cost to keep it whole.
    pub fn loss(&self, kind: ItemGroup) -> i64 {
        let break_item = self.kinds[self.break_item];
        (kind.value * break_item.cost - kind.cost * break_item.value).abs()
    }

    /// The most that the flips of a set worth `target` can lose, in the unit of `loss`. It is what the
    /// spare money would buy at the break item's rate, less the gain that is asked for.
    pub fn allowance(&self, target: i64) -> i64 {
        let break_item = self.kinds[self.break_item];
        self.spare * break_item.value - (target - self.greedy_value) * break_item.cost
    }

    /// No set is worth more than this.
    pub fn ceiling(&self) -> i64 {
        let highest = self.fractional_optimum(self.budget);
        for target in (self.greedy_value..=highest).rev() {
            if self.least_loss(target - self.greedy_value) <= self.allowance(target) {
                return target;
            }
        }
        self.greedy_value
    }

    /// Adds the bound by residues, where enough kinds are still open for it to pay.
    pub fn tighten(&mut self, target: i64, effort: &mut Effort) -> Result<(), LimitReached> {
        effort.spend(self.kinds.len())?;
        if self.kinds.len() < effort.kinds_worth_residues {
            return Ok(());
        }
        let mut edges = Vec::new();
        for (index, &kind) in self.kinds.iter().enumerate() {
            if self.may_flip(index, target) {
                let gain = self.flip(index).value;
                let loss = self.loss(kind);
                edges.push(Edge { gain, loss });
            }
        }
        if edges.len() >= effort.kinds_worth_residues {
            let modulus = self.kinds[self.break_item].value;
            self.residues = Some(Residues::new(modulus, edges, effort)?);
        }
        Ok(())
    }

    /// False only if no set worth `target` or more flips an item of this kind.
    pub fn may_flip(&self, index: usize, target: i64) -> bool {
        if index == self.break_item {
            return true;
        }
        if self.loss(self.kinds[index]) > self.allowance(target) {
            return false;
        }
        let flip = self.flip(index);
        let rest_of_budget = self.budget - flip.cost;
        rest_of_budget >= 0 && self.fractional_optimum(rest_of_budget) + flip.value >= target
    }

    /// False only if no set worth exactly `target` flips an item of this kind.
    pub fn may_flip_for_exactly(&self, index: usize, target: i64) -> bool {
        if index == self.break_item {
            return true;
        }
        let gain_of_others = target - self.greedy_value - self.flip(index).value;
        let loss = self.loss(self.kinds[index]) + self.least_loss(gain_of_others);
        loss <= self.allowance(target) && self.may_flip(index, target)
    }

    /// Flipping takes an item of the greedy set away, and adds any other.
    fn flip(&self, index: usize) -> Amount {
        if index < self.break_item {
            self.kinds[index].times(-1)
        } else {
            self.kinds[index].times(1)
        }
    }

    /// Flips that gain exactly this much lose at least so much.
    fn least_loss(&self, gain: i64) -> i64 {
        match &self.residues {
            Some(residues) => residues.least_loss(gain),
            None => 0,
        }
    }

    /// The best value if items could be cut, rounded down.
    fn fractional_optimum(&self, budget: i64) -> i64 {
        let whole_kinds = self.totals.partition_point(|total| total.cost <= budget) - 1;
        let whole = self.totals[whole_kinds];
        match self.kinds.get(whole_kinds) {
            Some(cut) => whole.value + (budget - whole.cost) * cut.value / cut.cost,
            None => whole.value,
        }
    }
}
