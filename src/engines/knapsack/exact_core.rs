//! The exact *core*, in the sense of Balas and Zemel: the kinds that any optimal set flips. It comes
//! from one search that is run to its end.
//!
//! Where the optimum is hard to find but nearly unique, this settles in one pass what would take
//! hundreds of hard questions. Where optima abound it would never end, so it is only *tried*.
//!
//! The search notes each state when it first appears. Walking the flips backwards, we then keep
//! what the earlier flips must still supply, for each way to an optimum. That is exact: if part of
//! an optimal set was discarded, it was for a state of equal value and no more cost.

use super::Effort;
use super::relaxation::Relaxation;
use super::search::{Change, CoreSearch};
use crate::support::LimitReached;

/// A state, and how many flips had been tried when it appeared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Birth {
    value: i64,
    flips: usize,
    cost: i64,
}

/// For each kind, whether some set worth `optimum` flips an item of it.
pub fn flipped_kinds(
    relaxation: &Relaxation,
    optimum: i64,
    effort: &mut Effort,
) -> Result<Vec<bool>, LimitReached> {
    let mut search = CoreSearch::new(relaxation, optimum, optimum);
    let mut flips = Vec::new();
    let mut births = vec![Birth {
        value: 0,
        flips: 0,
        cost: 0,
    }];
    while let Some((kind, flip)) = search.next_flip() {
        flips.push((kind, flip));
        let states = search.apply(flip, |Change { cost, value }| {
            births.push(Birth {
                value,
                flips: flips.len(),
                cost,
            })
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
    let can_supply = |flips: usize, need: &Change| {
        let born =
            births.partition_point(|birth| (birth.value, birth.flips) <= (need.value, flips));
        births[..born]
            .last()
            .is_some_and(|birth| birth.value == need.value && birth.cost <= need.cost)
    };

    let mut is_flipped = vec![false; relaxation.kinds.len()];
    let mut needs = vec![Change {
        cost: relaxation.spare,
        value: optimum - relaxation.greedy_value,
    }];
    for (earlier, &(kind, flip)) in flips.iter().enumerate().rev() {
        // A look-up among the births takes about as long as four steps of the search.
        effort.spend(8 * needs.len())?;
        let with_flip = needs.iter().map(|need| Change {
            cost: need.cost - flip.cost,
            value: need.value - flip.value,
        });
        let with_flip: Vec<Change> = with_flip.filter(|need| can_supply(earlier, need)).collect();
        is_flipped[kind] |= !with_flip.is_empty();
        needs.retain(|need| can_supply(earlier, need));
        needs.extend(with_flip);
        // Of two needs for the same value, the one with more room allows all that the other does.
        needs.sort_by_key(|need| (need.value, -need.cost));
        needs.dedup_by_key(|need| need.value);
    }
    Ok(is_flipped)
}
