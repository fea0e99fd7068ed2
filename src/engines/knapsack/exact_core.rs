//! The exact *core*, in the sense of Balas and Zemel: the kinds that any optimal set flips. It comes
//! from one search that is run to its end.
//!
//! Where the optimum is hard to find but nearly unique, this settles in one pass what would take
//! hundreds of hard questions. Where optima abound it would never end, so it is only *tried*.
//!
//! The search notes each state when it first appears. Walking the flips backwards, we then keep
//! what the earlier flips must still supply, for each way to an optimum. That is exact: if part of
//! an optimal set was discarded, it was for a state of equal value and no more cost.

use super::flips::Flip;
use super::relaxation::Relaxation;
use super::search::CoreSearch;
use super::{Amount, Effort};
use crate::support::LimitReached;

/// A state, and how many flips had been tried when it appeared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Birth {
    value: i64,
    flips: usize,
    cost: i64,
}

/// What a search that was run to its end has seen.
struct History {
    flips: Vec<Flip>,
    /// The births are in order. Each has the lowest cost that its value had had by then.
    births: Vec<Birth>,
}

/// For each kind, whether some set worth `optimum` flips an item of it.
pub fn flipped_kinds(
    relaxation: &Relaxation,
    optimum: i64,
    effort: &mut Effort,
) -> Result<Vec<bool>, LimitReached> {
    let history = History::of_search(relaxation, optimum, effort)?;
    let mut is_flipped = vec![false; relaxation.kinds.len()];
    // A need is a value that the earlier flips must supply, and the most that it may cost.
    let mut needs = vec![Amount {
        cost: relaxation.spare,
        value: optimum - relaxation.greedy_value,
    }];
    for (earlier, flip) in history.flips.iter().enumerate().rev() {
        // A look-up among the births takes about as long as four steps of the search.
        effort.spend(8 * needs.len())?;
        let mut earlier_needs = Vec::new();
        for &need in &needs {
            if history.can_supply(earlier, need) {
                earlier_needs.push(need);
            }
        }
        for &need in &needs {
            let with_flip = need.minus(flip.change);
            if history.can_supply(earlier, with_flip) {
                earlier_needs.push(with_flip);
                is_flipped[flip.kind] = true;
            }
        }
        // Of two needs for the same value, the one with more room allows all that the other does.
        earlier_needs.sort_by_key(|need| (need.value, -need.cost));
        earlier_needs.dedup_by_key(|need| need.value);
        needs = earlier_needs;
    }
    Ok(is_flipped)
}

impl History {
    /// Runs the search to its end, and notes each flip and each new state.
    fn of_search(
        relaxation: &Relaxation,
        optimum: i64,
        effort: &mut Effort,
    ) -> Result<Self, LimitReached> {
        let mut search = CoreSearch::new(relaxation, optimum, optimum);
        let mut flips = Vec::new();
        let mut births = vec![Birth {
            value: 0,
            flips: 0,
            cost: 0,
        }];
        while let Some(flip) = search.next_flip() {
            flips.push(flip);
            let states = search.apply(flip.change, |state| {
                births.push(Birth {
                    value: state.value,
                    flips: flips.len(),
                    cost: state.cost,
                });
            });
            effort.spend(states)?;
            effort.hold(states + births.len())?;
        }
        births.sort_unstable();
        for later in 1..births.len() {
            if births[later].value == births[later - 1].value {
                births[later].cost = births[later].cost.min(births[later - 1].cost);
            }
        }
        Ok(Self { flips, births })
    }

    /// Whether the first so many flips gave a state of exactly the need's value, within its cost.
    fn can_supply(&self, flips: usize, need: Amount) -> bool {
        let is_no_later = |birth: &Birth| (birth.value, birth.flips) <= (need.value, flips);
        let born = self.births.partition_point(is_no_later);
        match self.births[..born].last() {
            Some(birth) => birth.value == need.value && birth.cost <= need.cost,
            None => false,
        }
    }
}
