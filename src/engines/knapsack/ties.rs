//! From the optimal value to the set that the tie rule names.
//!
//! Asking "is the optimum reachable without it?" of every item, from the last, would be right but
//! slow. Three facts answer for many items at once:
//!
//! 1. The bounds show most items to be in every optimal set, or in none. Where they are
//!    too weak, the `exact_core` may.
//! 2. The items left out before the first that is needed are those after the shortest prefix that
//!    still reaches the optimum, and that prefix can be found by bisection.
//! 3. If an item is needed, so is every open item that costs no more and is worth no less. An
//!    optimal set that lacked one could swap the two, and would then do without the needed item.

use std::cmp::Ordering;

use super::exact_core::flipped_kinds;
use super::relaxation::Relaxation;
use super::search::{optimum, reaches};
use super::{Effort, Item, ItemGroup};
use crate::support::LimitReached;

pub fn choose(
    items: &[Item],
    budget: u64,
    effort: &mut Effort,
) -> Result<Vec<usize>, LimitReached> {
    let mut choice = Choice::new(items, budget);
    choice.missing = optimum(&choice.kinds, choice.budget, effort)?;
    while choice.missing > 0 {
        choice.settle_by_bounds(effort)?;
        let prefix = choice.shortest_prefix(effort)?;
        choice.open.truncate(prefix);
        let Some(last) = choice.open.last() else {
            break;
        };
        choice.take_all_as_good_as(choice.kinds[last.kind]);
    }
    choice.taken.sort_unstable();
    Ok(choice.taken)
}

struct Choice {
    taken: Vec<usize>,
    /// The undecided items, in their given order.
    open: Vec<Open>,
    /// The kinds of the open items, best rate first.
    kinds: Vec<ItemGroup>,
    /// What is left of the budget.
    budget: i64,
    /// What the open items must add to reach the optimum. They cannot add more.
    missing: i64,
}

#[derive(Clone, Copy)]
struct Open {
    item: usize,
    kind: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Taken,
    LeftOut,
    Open,
}

impl Choice {
    /// Groups the items that can matter into kinds, the best rate first.
    fn new(items: &[Item], budget: u64) -> Self {
        // A free item is taken if it is worth anything. The others that can matter are open.
        let mut taken = Vec::new();
        let mut by_rate = Vec::new();
        for (index, item) in items.iter().enumerate() {
            if item.value == 0 || item.cost > budget {
                continue;
            }
            if item.cost == 0 {
                taken.push(index);
            } else {
                by_rate.push(index);
            }
        }
        by_rate.sort_unstable_by(|&a, &b| best_rate_first(items[a], items[b]));

        let mut kinds = Vec::new();
        let mut open = vec![None; items.len()];
        for (kind, alike) in by_rate.chunk_by(|&a, &b| items[a] == items[b]).enumerate() {
            let Item { cost, value } = items[alike[0]];
            kinds.push(ItemGroup {
                cost: cost as i64,
                value: value.into(),
                count: alike.len() as i64,
            });
            for &item in alike {
                open[item] = Some(Open { item, kind });
            }
        }
        Self {
            taken,
            open: open.into_iter().flatten().collect(),
            kinds,
            budget: budget as i64,
            missing: 0,
        }
    }

    /// The third fact.
    fn take_all_as_good_as(&mut self, needed: ItemGroup) {
        let mut fates = vec![Fate::Open; self.kinds.len()];
        for (kind, fate) in self.kinds.iter().zip(&mut fates) {
            if kind.cost <= needed.cost && kind.value >= needed.value {
                *fate = Fate::Taken;
            }
        }
        self.settle(&fates);
    }

    /// The first fact: an item that no optimal set flips stays as the greedy set has it.
    fn settle_by_bounds(&mut self, effort: &mut Effort) -> Result<(), LimitReached> {
        let mut fates = vec![Fate::Taken; self.kinds.len()];
        if let Some(mut relaxation) = Relaxation::new(&self.kinds, self.budget) {
            relaxation.tighten(self.missing, effort)?;
            let core = effort.try_if_due(|effort| flipped_kinds(&relaxation, self.missing, effort));
            for (index, fate) in fates.iter_mut().enumerate() {
                let may_flip = match &core {
                    Some(is_flipped) => is_flipped[index] || index == relaxation.break_item,
                    None => relaxation.may_flip_for_exactly(index, self.missing),
                };
                if may_flip {
                    *fate = Fate::Open;
                } else if index > relaxation.break_item {
                    *fate = Fate::LeftOut;
                }
            }
        }
        self.settle(&fates);
        Ok(())
    }

    /// Gives each open item its kind's fate, and forgets the kinds that have no open item.
    fn settle(&mut self, fates: &[Fate]) {
        let mut counts = vec![0; self.kinds.len()];
        for open in &self.open {
            match fates[open.kind] {
                Fate::Taken => {
                    self.taken.push(open.item);
                    self.budget -= self.kinds[open.kind].cost;
                    self.missing -= self.kinds[open.kind].value;
                }
                Fate::Open => counts[open.kind] += 1,
                Fate::LeftOut => {}
            }
        }
        self.open.retain(|open| fates[open.kind] == Fate::Open);

        let mut renumbered = Vec::with_capacity(counts.len());
        let mut kinds = Vec::new();
        for (&kind, count) in self.kinds.iter().zip(counts) {
            renumbered.push(kinds.len());
            if count > 0 {
                kinds.push(ItemGroup { count, ..kind });
            }
        }
        self.kinds = kinds;
        for open in &mut self.open {
            open.kind = renumbered[open.kind];
        }
    }

    /// The second fact. It gallops back from the end, as Bentley and Yao do, since most runs of items
    /// that are left out are short.
    fn shortest_prefix(&self, effort: &mut Effort) -> Result<usize, LimitReached> {
        let mut at_least = 0;
        let mut at_most = self.open.len();
        let mut stride = 1;
        while at_least < at_most {
            let half = (at_most - at_least).div_ceil(2);
            let length = at_most - stride.min(half);
            if self.prefix_reaches(length, effort)? {
                at_most = length;
                stride *= 2;
            } else {
                at_least = length + 1;
            }
        }
        Ok(at_most)
    }

    fn prefix_reaches(&self, length: usize, effort: &mut Effort) -> Result<bool, LimitReached> {
        effort.spend(self.open.len())?;
        let mut kinds = self.kinds.clone();
        for open in &self.open[length..] {
            kinds[open.kind].count -= 1;
        }
        kinds.retain(|kind| kind.count > 0);
        reaches(&kinds, self.budget, self.missing, effort)
    }
}

/// By value per unit of cost, compared with no division. Of equal rates, the cheaper is first.
fn best_rate_first(a: Item, b: Item) -> Ordering {
    let rate_of_a = u64::from(a.value) * b.cost;
    let rate_of_b = u64::from(b.value) * a.cost;
    rate_of_b.cmp(&rate_of_a).then(a.cost.cmp(&b.cost))
}
