//! The best value, by dynamic programming on a core that grows outwards from the break item, as in
//! Pisinger's Minknap.
//!
//! A state is what some flips do to the greedy set's cost and value. States may be over budget,
//! since a later flip can drop an item. One is discarded when another costs no more and is worth
//! no less (the dominance of Nemhauser and Ullmann), or when the flips still to come cannot bring it
//! to the value sought.

use super::flips::{Flip, Flips, Side};
use super::relaxation::Relaxation;
use super::{Amount, Effort, ItemGroup};
use crate::support::LimitReached;

pub fn optimum(kinds: &[ItemGroup], budget: i64, effort: &mut Effort) -> Result<i64, LimitReached> {
    let Some(mut relaxation) = Relaxation::new(kinds, budget) else {
        return Ok(total_value(kinds));
    };
    let floor = relaxation.greedy_value + 1;
    relaxation.tighten(floor, effort)?;
    let best = best_between(&relaxation, floor, relaxation.ceiling(), effort)?;
    Ok(best.unwrap_or(relaxation.greedy_value))
}

/// Whether some set is worth `target`, given that none is worth more.
pub fn reaches(
    kinds: &[ItemGroup],
    budget: i64,
    target: i64,
    effort: &mut Effort,
) -> Result<bool, LimitReached> {
    let Some(mut relaxation) = Relaxation::new(kinds, budget) else {
        return Ok(total_value(kinds) >= target);
    };
    if relaxation.greedy_value >= target {
        return Ok(true);
    }
    if relaxation.ceiling() < target {
        return Ok(false);
    }
    relaxation.tighten(target, effort)?;
    let ceiling = target.min(relaxation.ceiling());
    let best = best_between(&relaxation, target, ceiling, effort)?;
    Ok(best.is_some())
}

fn total_value(kinds: &[ItemGroup]) -> i64 {
    kinds.iter().map(|kind| kind.value * kind.count).sum()
}

/// The best value, if it is at least `floor`. It is known to be at most `ceiling`.
fn best_between(
    relaxation: &Relaxation,
    floor: i64,
    ceiling: i64,
    effort: &mut Effort,
) -> Result<Option<i64>, LimitReached> {
    if ceiling < floor {
        return Ok(None);
    }
    let mut search = CoreSearch::new(relaxation, floor, ceiling);
    let mut work_since_pairing = 0;
    while search.best_value() < ceiling
        && let Some(flip) = search.next_flip()
    {
        let states = search.apply(flip.change, |_| ());
        effort.spend(states)?;
        effort.hold(states)?;
        search.sought_gain = search.sought_gain.max(search.best_gain + 1);
        work_since_pairing += states;
        let waiting = search.adds.queue.len() + search.drops.queue.len();
        if work_since_pairing > 8 * waiting {
            work_since_pairing = 0;
            search.pair_with_waiting_flips();
        }
    }
    if search.best_value() < floor {
        return Ok(None);
    }
    Ok(Some(search.best_value()))
}

pub struct CoreSearch<'a> {
    relaxation: &'a Relaxation<'a>,
    /// Ascending in both cost and value.
    states: Vec<Amount>,
    previous: Vec<Amount>,
    drops: Flips,
    adds: Flips,
    is_adding: bool,
    /// The most that a state within the budget has gained.
    best_gain: i64,
    /// States that cannot come to gain this much are discarded.
    sought_gain: i64,
}

impl<'a> CoreSearch<'a> {
    pub fn new(relaxation: &'a Relaxation, floor: i64, ceiling: i64) -> Self {
        Self {
            relaxation,
            states: vec![Amount::default()],
            previous: Vec::new(),
            drops: Flips::new(relaxation, Side::Drops, floor, ceiling),
            adds: Flips::new(relaxation, Side::Adds, floor, ceiling),
            is_adding: false,
            best_gain: 0,
            sought_gain: floor - relaxation.greedy_value,
        }
    }

    fn best_value(&self) -> i64 {
        self.relaxation.greedy_value + self.best_gain
    }

    /// The nearest flip, from each side in turn. `None` at the end.
    pub fn next_flip(&mut self) -> Option<Flip> {
        if self.states.is_empty() {
            return None;
        }
        self.is_adding = !self.is_adding;
        if self.is_adding {
            self.adds.pop().or_else(|| self.drops.pop())
        } else {
            self.drops.pop().or_else(|| self.adds.pop())
        }
    }

    /// Merges the states without the flip and those with it, and returns how many are left. Each
    /// new state that is kept, or that has what is sought, goes to `on_birth`.
    pub fn apply(&mut self, flip: Amount, mut on_birth: impl FnMut(Amount)) -> usize {
        std::mem::swap(&mut self.states, &mut self.previous);
        self.states.clear();
        let mut next_old = 0;
        let mut next_new = 0;
        let mut highest_value = i64::MIN;
        loop {
            let old = self.previous.get(next_old).copied();
            let new = self.previous.get(next_new).map(|state| state.plus(flip));
            let (state, is_new) = match (old, new) {
                (Some(old), Some(new)) if comes_before(new, old) => (new, true),
                (Some(old), _) => (old, false),
                (None, Some(new)) => (new, true),
                (None, None) => return self.states.len(),
            };
            next_new += usize::from(is_new);
            next_old += usize::from(!is_new);
            if state.value <= highest_value {
                // An earlier state costs no more, and is worth as much.
                continue;
            }
            highest_value = state.value;
            let fits = state.cost <= self.relaxation.spare;
            if fits {
                self.best_gain = self.best_gain.max(state.value);
            }
            let is_promising = self.is_promising(state);
            if is_promising {
                self.states.push(state);
            }
            let is_sought = fits && state.value >= self.sought_gain;
            if is_new && (is_promising || is_sought) {
                on_birth(state);
            }
        }
    }

    /// Whether the state could gain what is sought, were all waiting flips as good as the next.
    fn is_promising(&self, state: Amount) -> bool {
        let room = self.relaxation.spare - state.cost;
        let missing = self.sought_gain - state.value;
        let side = if room >= 0 { &self.adds } else { &self.drops };
        let Some(next) = side.queue.last() else {
            return false;
        };
        if missing > self.adds.total.value || room < self.drops.total.cost {
            return false;
        }
        // This is `missing <= room * value / cost`, with no division.
        let cost = i128::from(next.change.cost.abs());
        let value = i128::from(next.change.value.abs());
        i128::from(missing) * cost <= i128::from(room) * value
    }

    /// Tries each waiting flip on the state that suits it best. Where rates are nearly equal,
    /// this meets the ceiling long before the core would.
    fn pair_with_waiting_flips(&mut self) {
        for flip in self.adds.queue.iter().chain(&self.drops.queue) {
            let room = self.relaxation.spare - flip.change.cost;
            let fitting = self.states.partition_point(|state| state.cost <= room);
            if let Some(state) = self.states[..fitting].last() {
                self.best_gain = self.best_gain.max(state.value + flip.change.value);
            }
        }
    }
}

/// The cheaper state is first, and of two as cheap, the more valuable.
fn comes_before(state: Amount, other: Amount) -> bool {
    (state.cost, -state.value) < (other.cost, -other.value)
}
