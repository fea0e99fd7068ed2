//! The best value, by dynamic programming on a core that grows outwards from the break item, as in
//! Pisinger's Minknap.
//!
//! A state is what some flips do to the greedy set's cost and value. States may be over budget,
//! since a later flip can drop an item. One is discarded when another costs no more and is worth
//! no less (the dominance of Nemhauser and Ullmann), or when the flips still to come cannot bring it
//! to the value sought.

use super::relaxation::Relaxation;
use super::{Effort, Kind};
use crate::support::LimitReached;

pub fn optimum(kinds: &[Kind], budget: i64, effort: &mut Effort) -> Result<i64, LimitReached> {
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
    kinds: &[Kind],
    budget: i64,
    target: i64,
    effort: &mut Effort,
) -> Result<bool, LimitReached> {
    let Some(mut relaxation) = Relaxation::new(kinds, budget) else {
        return Ok(total_value(kinds) >= target);
    };
    if relaxation.greedy_value >= target || relaxation.ceiling() < target {
        return Ok(relaxation.greedy_value >= target);
    }
    relaxation.tighten(target, effort)?;
    Ok(best_between(
        &relaxation,
        target,
        target.min(relaxation.ceiling()),
        effort,
    )?
    .is_some())
}

fn total_value(kinds: &[Kind]) -> i64 {
    kinds.iter().map(|kind| kind.value * kind.count).sum()
}

/// A difference from the greedy set.
#[derive(Clone, Copy, Default)]
pub struct Change {
    pub cost: i64,
    pub value: i64,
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
    while search.best_gain < ceiling - relaxation.greedy_value
        && let Some((_, flip)) = search.next_flip()
    {
        let states = search.apply(flip, |_| ());
        effort.spend(states)?;
        effort.hold(states)?;
        search.sought_gain = search.sought_gain.max(search.best_gain + 1);
        work_since_pairing += states;
        if work_since_pairing > 8 * (search.adds.queue.len() + search.drops.queue.len()) {
            work_since_pairing = 0;
            search.pair_with_waiting_flips();
        }
    }
    Ok(Some(relaxation.greedy_value + search.best_gain).filter(|&best| best >= floor))
}

pub struct CoreSearch<'a> {
    relaxation: &'a Relaxation<'a>,
    /// Ascending in both cost and value.
    states: Vec<Change>,
    previous: Vec<Change>,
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
            states: vec![Change::default()],
            previous: Vec::new(),
            drops: Flips::new(relaxation, -1, floor, ceiling),
            adds: Flips::new(relaxation, 1, floor, ceiling),
            is_adding: false,
            best_gain: 0,
            sought_gain: floor - relaxation.greedy_value,
        }
    }

    /// The nearest flip, from each side in turn, with the index of its kind. `None` at the end.
    pub fn next_flip(&mut self) -> Option<(usize, Change)> {
        if self.states.is_empty() {
            return None;
        }
        self.is_adding = !self.is_adding;
        let Self { adds, drops, .. } = self;
        if self.is_adding {
            adds.pop().or_else(|| drops.pop())
        } else {
            drops.pop().or_else(|| adds.pop())
        }
    }

    /// Merges the states without the flip and those with it, and returns how many are left. Each
    /// new state that is kept, or that has what is sought, goes to `on_birth`.
    pub fn apply(&mut self, flip: Change, mut on_birth: impl FnMut(Change)) -> usize {
        std::mem::swap(&mut self.states, &mut self.previous);
        self.states.clear();
        let count = self.previous.len();
        let (mut without, mut with) = (0, 0);
        let mut highest_value = i64::MIN;
        while without < count || with < count {
            let old = self.previous.get(without).copied();
            let flipped = |state: &Change| Change {
                cost: state.cost + flip.cost,
                value: state.value + flip.value,
            };
            let new = self.previous.get(with).map(flipped);
            let (state, is_new) = match (old, new) {
                (Some(old), Some(new)) if (new.cost, -new.value) < (old.cost, -old.value) => {
                    (new, true)
                }
                (Some(old), _) => (old, false),
                (None, Some(new)) => (new, true),
                (None, None) => break,
            };
            with += usize::from(is_new);
            without += usize::from(!is_new);
            if state.value <= highest_value {
                continue;
            }
            highest_value = state.value;
            let (fits, is_promising) = (
                state.cost <= self.relaxation.spare,
                self.is_promising(state),
            );
            if fits {
                self.best_gain = self.best_gain.max(state.value);
            }
            if is_promising {
                self.states.push(state);
            }
            if is_new && (is_promising || (fits && state.value >= self.sought_gain)) {
                on_birth(state);
            }
        }
        self.states.len()
    }

    /// Whether the state could gain what is sought, were all waiting flips as good as the next.
    fn is_promising(&self, state: Change) -> bool {
        let room = self.relaxation.spare - state.cost;
        let missing = self.sought_gain - state.value;
        let side = if room >= 0 { &self.adds } else { &self.drops };
        side.queue.last().is_some_and(|(_, next)| {
            missing <= self.adds.total.value
                && room >= self.drops.total.cost
                && i128::from(missing) * i128::from(next.cost.abs())
                    <= i128::from(room) * i128::from(next.value.abs())
        })
    }

    /// Tries each waiting flip on the state that suits it best. Where rates are nearly equal,
    /// this meets the ceiling long before the core would.
    fn pair_with_waiting_flips(&mut self) {
        for (_, flip) in self.adds.queue.iter().chain(&self.drops.queue) {
            let room = self.relaxation.spare - flip.cost;
            let fitting = self.states.partition_point(|state| state.cost <= room);
            if let Some(state) = self.states[..fitting].last() {
                self.best_gain = self.best_gain.max(state.value + flip.value);
            }
        }
    }
}

/// The flips on one side of the break item that wait to be tried, the nearest last.
struct Flips {
    /// Each with the index of its kind.
    queue: Vec<(usize, Change)>,
    total: Change,
}

impl Flips {
    /// `sign` is 1 for the items outside the greedy set, and -1 for those in it.
    fn new(relaxation: &Relaxation, sign: i64, floor: i64, ceiling: i64) -> Self {
        let mut flips = Self {
            queue: Vec::new(),
            total: Change::default(),
        };
        let break_item = relaxation.break_item;
        let reach = if sign < 0 {
            break_item
        } else {
            relaxation.kinds.len() - 1 - break_item
        };
        for away in (0..=reach).rev() {
            let index = if sign < 0 {
                break_item - away
            } else {
                break_item + away
            };
            let possible = if floor == ceiling {
                relaxation.may_flip_for_exactly(index, floor)
            } else {
                relaxation.may_flip(index, floor)
            };
            if possible {
                let kind = relaxation.kinds[index];
                let count = match (away, sign) {
                    (0, -1) => relaxation.break_items_taken,
                    (0, _) => kind.count - relaxation.break_items_taken,
                    _ => kind.count,
                };
                let loss = relaxation.loss(kind.cost, kind.value);
                let allowed = relaxation.allowance(floor).checked_div(loss);
                flips.push_bundles(index, kind, sign, count.min(allowed.unwrap_or(count)));
            }
        }
        flips
    }

    /// Binary splitting: bundles of 1, 2, 4… items, and one of the rest, can make up any number to `count`.
    fn push_bundles(&mut self, index: usize, kind: Kind, sign: i64, mut count: i64) {
        let first = self.queue.len();
        let mut size = 1;
        while count > 0 {
            size = size.min(count);
            let (cost, value) = (sign * size * kind.cost, sign * size * kind.value);
            self.queue.push((index, Change { cost, value }));
            self.total.cost += cost;
            self.total.value += value;
            count -= size;
            size *= 2;
        }
        self.queue[first..].reverse();
    }

    fn pop(&mut self) -> Option<(usize, Change)> {
        let (kind, flip) = self.queue.pop()?;
        self.total.cost -= flip.cost;
        self.total.value -= flip.value;
        Some((kind, flip))
    }
}
