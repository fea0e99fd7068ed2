//! How far the year and the transcript are out of step.
//!
//! The order of the *blocks*, that is the selections, the reports and the committee, does not depend on
//! any choice. So the judge compares the next few that are due with the next few that were printed,
//! and takes the smallest skip that makes them agree for longest.

use super::review::Review;
use crate::checker::Events;
use crate::diff::reading::Block;
use crate::interpreter::Step;

/// The longest skip, and the longest agreement that is looked for.
const REACH: usize = 8;

/// Which block it is, apart from what it says.
#[derive(Clone, Copy, PartialEq)]
pub enum Label {
    /// The funder's id; none for the committee.
    Choice(Option<i64>),
    Report,
    End,
}

impl Label {
    pub fn of_step(step: Step, events: &Events) -> Self {
        match step {
            Step::Choice(payer) => Self::Choice(payer.id(events)),
            Step::Report => Self::Report,
        }
    }

    /// Stray lines have none.
    pub fn of_block(block: &Block) -> Option<Self> {
        match block {
            Block::Choice { claim, .. } => Some(Self::Choice(claim.funder)),
            Block::Report(_) => Some(Self::Report),
            Block::Stray(_) => None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Skip {
    /// Blocks that are due, and were not printed.
    pub missing: usize,
    /// Blocks that were printed, and are not due.
    pub extra: usize,
}

/// Tries each skip, the shortest first, and keeps the one after which the blocks agree for longest.
pub fn best_skip(review: &Review) -> Skip {
    let events = review.year.events;
    let steps = review.year.steps_ahead();
    let due = next_few(steps.map(|step| Label::of_step(step, events)));
    let printed = next_few(review.ahead.iter().filter_map(Label::of_block));

    let mut skips = Vec::new();
    if due[0] == printed[0] {
        skips.push(Skip {
            missing: 0,
            extra: 0,
        });
    } else if matches!(due[0], Label::Choice(_)) && matches!(printed[0], Label::Choice(_)) {
        // A choice under the wrong funder's name is that choice still.
        skips.push(Skip {
            missing: 1,
            extra: 1,
        });
    }
    for length in 1..=REACH {
        skips.push(Skip {
            missing: length,
            extra: 0,
        });
        skips.push(Skip {
            missing: 0,
            extra: length,
        });
    }

    let mut best = skips[0];
    for skip in skips {
        if agreement(&due, &printed, skip) > agreement(&due, &printed, best) {
            best = skip;
        }
    }
    best
}

/// Never empty, as the end counts as a block.
fn next_few(blocks: impl Iterator<Item = Label>) -> Vec<Label> {
    blocks.chain([Label::End]).take(2 * REACH).collect()
}

/// For how many blocks the two lists agree after the skip.
fn agreement(due: &[Label], printed: &[Label], skip: Skip) -> usize {
    let mut agreed = 0;
    while agreed < REACH
        && let Some(block) = due.get(skip.missing + agreed)
        && *block != Label::End
        && printed.get(skip.extra + agreed) == Some(block)
    {
        agreed += 1;
    }
    // To agree until the output ends is as good as can be, even if it ends too soon.
    if agreed > 0 && printed.get(skip.extra + agreed) == Some(&Label::End) {
        return REACH;
    }
    agreed
}
