//! The best value, by dynamic programming on a core that grows outwards from the pivot, as in
//! Pisinger's Minknap.
//!
//! A state is what some flips do to the greedy set's cost and value. States may be over budget,
//! since a later flip can drop an item. One is discarded when another costs no more and is worth
//! no less, or when the flips still to come cannot bring it to the value sought.

use super::relaxation::Relaxation;
use super::{Effort, Kind, LimitReached};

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
pub fn reaches(kinds: &[Kind], budget: i64, target: i64, effort: &mut Effort) -> Result<bool, LimitReached> {
    let Some(mut relaxation) = Relaxation::new(kinds, budget) else {
        return Ok(total_value(kinds) >= target);
    };
    if relaxation.greedy_value >= target || relaxation.ceiling() < target {
        return Ok(relaxation.greedy_value >= target);
    }
    relaxation.tighten(target, effort)?;
    Ok(best_between(&relaxation, target, target.min(relaxation.ceiling()), effort)?.is_some())
}

fn total_value(kinds: &[Kind]) -> i64 {
    kinds.iter().map(|kind| kind.value * kind.count).sum()
}

/// A difference from the greedy set.
#[derive(Clone, Copy, Default)]
struct Change {
    cost: i64,
    value: i64,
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
    let mut search = Search {
        relaxation,
        states: vec![Change::default()],
        previous: Vec::new(),
        drops: Flips::new(relaxation, -1, floor, ceiling),
        adds: Flips::new(relaxation, 1, floor, ceiling),
        best_gain: floor - 1 - relaxation.greedy_value,
    };
    search.run(ceiling - relaxation.greedy_value, effort)?;
    Ok(Some(relaxation.greedy_value + search.best_gain).filter(|&best| best >= floor))
}

struct Search<'a> {
    relaxation: &'a Relaxation<'a>,
    /// Ascending in both cost and value.
    states: Vec<Change>,
    previous: Vec<Change>,
    drops: Flips,
    adds: Flips,
    best_gain: i64,
}

impl Search<'_> {
    fn run(&mut self, highest_gain: i64, effort: &mut Effort) -> Result<(), LimitReached> {
        let mut adding = false;
        let mut work_since_pairing = 0;
        while self.best_gain < highest_gain && !self.states.is_empty() {
            adding = !adding;
            let flip = if adding {
                self.adds.pop().or_else(|| self.drops.pop())
            } else {
                self.drops.pop().or_else(|| self.adds.pop())
            };
            let Some(flip) = flip else { break };
            self.apply(flip);
            effort.hold(self.states.len())?;
            work_since_pairing += self.states.len();
            if work_since_pairing > 8 * (self.adds.queue.len() + self.drops.queue.len()) {
                work_since_pairing = 0;
                self.pair_with_waiting_flips();
            }
        }
        Ok(())
    }

    /// Merges the states without the flip and those with it.
    fn apply(&mut self, flip: Change) {
        std::mem::swap(&mut self.states, &mut self.previous);
        self.states.clear();
        let count = self.previous.len();
        let (mut without, mut with) = (0, 0);
        let mut highest_value = i64::MIN;
        while without < count || with < count {
            let flipped = self
                .previous
                .get(with)
                .map(|state| Change { cost: state.cost + flip.cost, value: state.value + flip.value });
            let state = match (self.previous.get(without), flipped) {
                (Some(a), Some(b)) if (b.cost, -b.value) < (a.cost, -a.value) => {
                    with += 1;
                    b
                }
                (Some(&a), _) => {
                    without += 1;
                    a
                }
                (None, Some(b)) => {
                    with += 1;
                    b
                }
                (None, None) => break,
            };
            if state.value > highest_value {
                highest_value = state.value;
                if state.cost <= self.relaxation.spare {
                    self.best_gain = self.best_gain.max(state.value);
                }
                if self.is_promising(state) {
                    self.states.push(state);
                }
            }
        }
    }

    /// Whether the state could beat the best set, were all waiting flips as good as the next.
    fn is_promising(&self, state: Change) -> bool {
        let room = self.relaxation.spare - state.cost;
        let missing = self.best_gain + 1 - state.value;
        let side = if room >= 0 { &self.adds } else { &self.drops };
        side.queue.last().is_some_and(|next| {
            missing <= self.adds.total.value
                && room >= self.drops.total.cost
                && i128::from(missing) * i128::from(next.cost.abs())
                    <= i128::from(room) * i128::from(next.value.abs())
        })
    }

    /// Tries each waiting flip on the state that suits it best. Where rates are nearly equal,
    /// this meets the ceiling long before the core would.
    fn pair_with_waiting_flips(&mut self) {
        for flip in self.adds.queue.iter().chain(&self.drops.queue) {
            let room = self.relaxation.spare - flip.cost;
            let fitting = self.states.partition_point(|state| state.cost <= room);
            if let Some(state) = self.states[..fitting].last() {
                self.best_gain = self.best_gain.max(state.value + flip.value);
            }
        }
    }
}

/// The flips on one side of the pivot that wait to be tried, the nearest last.
struct Flips {
    queue: Vec<Change>,
    total: Change,
}

impl Flips {
    /// `sign` is 1 for the items outside the greedy set, and -1 for those in it.
    fn new(relaxation: &Relaxation, sign: i64, floor: i64, ceiling: i64) -> Self {
        let mut flips = Self { queue: Vec::new(), total: Change::default() };
        let pivot = relaxation.pivot;
        let reach = if sign < 0 { pivot } else { relaxation.kinds.len() - 1 - pivot };
        for away in (0..=reach).rev() {
            let index = if sign < 0 { pivot - away } else { pivot + away };
            let possible = if floor == ceiling {
                relaxation.may_flip_for_exactly(index, floor)
            } else {
                relaxation.may_flip(index, floor)
            };
            if possible {
                let kind = relaxation.kinds[index];
                let count = match (away, sign) {
                    (0, -1) => relaxation.pivots_taken,
                    (0, _) => kind.count - relaxation.pivots_taken,
                    _ => kind.count,
                };
                let loss = relaxation.loss(kind.cost, kind.value);
                let allowed = relaxation.allowance(floor).checked_div(loss);
                flips.push_bundles(kind, sign, count.min(allowed.unwrap_or(count)));
            }
        }
        flips
    }

    /// Bundles of 1, 2, 4… items, and one of the rest, can make up any number to `count`.
    fn push_bundles(&mut self, kind: Kind, sign: i64, mut count: i64) {
        let first = self.queue.len();
        let mut size = 1;
        while count > 0 {
            size = size.min(count);
            let (cost, value) = (sign * size * kind.cost, sign * size * kind.value);
            self.queue.push(Change { cost, value });
            self.total.cost += cost;
            self.total.value += value;
            count -= size;
            size *= 2;
        }
        self.queue[first..].reverse();
    }

    fn pop(&mut self) -> Option<Change> {
        let flip = self.queue.pop()?;
        self.total.cost -= flip.cost;
        self.total.value -= flip.value;
        Some(flip)
    }
}
