//! How far the year and the transcript are out of step.
//!
//! The order of the *blocks*, that is the selections, the reports and the committee, does not depend on
//! any choice. So the judge compares the next few that are due with the next few that were printed,
//! and takes the smallest skip that makes them agree for longest.

use super::review::Review;
use crate::checker::Events;
use crate::interpreter::Step;
use crate::parser::transcript::{Sort, is_surely_a_row, single_spaced};
use crate::text::Line;
use crate::year::Section;

/// The longest skip, and the longest agreement that is looked for.
const REACH: usize = 8;
const FARTHEST_LINE: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Block {
    /// The funder's id; none for the committee.
    Choice(Option<i64>),
    Report,
    End,
}

impl Block {
    pub fn of(step: Step, events: &Events) -> Self {
        match step {
            Step::Choice(payer) => Self::Choice(payer.id(events)),
            Step::Report => Self::Report,
        }
    }

    /// The block that the line opens, if it opens one.
    pub fn opened_by(line: Line, review: &Review) -> Option<Self> {
        if is_surely_a_row(line.text) || !line.text.contains(char::is_alphabetic) {
            return None;
        }
        match review.read(&single_spaced(line.text)).sort {
            Sort::Choice(claim) => Some(Self::Choice(claim.funder)),
            Sort::Heading(Section::Funders) => Some(Self::Report),
            _ => None,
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
    let steps = review.year.steps_ahead();
    let due = next_few(steps.map(|step| Block::of(step, review.year.events)));
    let lines = review.cursor.ahead().take(FARTHEST_LINE);
    let printed = next_few(lines.filter_map(|line| Block::opened_by(line, review)));

    let mut skips = Vec::new();
    if due[0] == printed[0] {
        skips.push(Skip {
            missing: 0,
            extra: 0,
        });
    } else if matches!(due[0], Block::Choice(_)) && matches!(printed[0], Block::Choice(_)) {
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
fn next_few(blocks: impl Iterator<Item = Block>) -> Vec<Block> {
    blocks.chain([Block::End]).take(2 * REACH).collect()
}

/// For how many blocks the two lists agree after the skip.
fn agreement(due: &[Block], printed: &[Block], skip: Skip) -> usize {
    let mut agreed = 0;
    while agreed < REACH
        && let Some(block) = due.get(skip.missing + agreed)
        && *block != Block::End
        && printed.get(skip.extra + agreed) == Some(block)
    {
        agreed += 1;
    }
    // To agree until the output ends is as good as can be, even if it ends too soon.
    if agreed > 0 && printed.get(skip.extra + agreed) == Some(&Block::End) {
        return REACH;
    }
    agreed
}
