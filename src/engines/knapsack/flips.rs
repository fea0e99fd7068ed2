//! The flips that the bounds leave for the search to try, in the order in which it tries them.

use super::relaxation::Relaxation;
use super::{Amount, ItemGroup};

/// Some items of one kind, added to the greedy set or dropped from it.
#[derive(Clone, Copy)]
pub struct Flip {
    /// The index of the kind.
    pub kind: usize,
    pub change: Amount,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    /// The items outside the greedy set.
    Adds,
    /// The items in it.
    Drops,
}

/// The flips on one side of the break item that wait to be tried, the nearest last.
pub struct Flips {
    side: Side,
    pub queue: Vec<Flip>,
    pub total: Amount,
}

impl Flips {
    /// Those that a set may have, if it is worth from `floor` to `ceiling`.
    pub fn new(relaxation: &Relaxation, side: Side, floor: i64, ceiling: i64) -> Self {
        let mut flips = Self {
            side,
            queue: Vec::new(),
            total: Amount::default(),
        };
        // The kinds farthest from the break item go in first.
        if side == Side::Drops {
            for index in 0..=relaxation.break_item {
                flips.push_kind(relaxation, index, floor, ceiling);
            }
        } else {
            for index in (relaxation.break_item..relaxation.kinds.len()).rev() {
                flips.push_kind(relaxation, index, floor, ceiling);
            }
        }
        flips
    }

    pub fn pop(&mut self) -> Option<Flip> {
        let flip = self.queue.pop()?;
        self.total = self.total.minus(flip.change);
        Some(flip)
    }

    /// Queues as many items of the kind as the bounds let a set flip.
    fn push_kind(&mut self, relaxation: &Relaxation, index: usize, floor: i64, ceiling: i64) {
        let is_possible = if floor == ceiling {
            relaxation.may_flip_for_exactly(index, floor)
        } else {
            relaxation.may_flip(index, floor)
        };
        if !is_possible {
            return;
        }
        let kind = relaxation.kinds[index];
        let mut count = kind.count;
        if index == relaxation.break_item {
            count = match self.side {
                Side::Drops => relaxation.break_items_taken,
                Side::Adds => kind.count - relaxation.break_items_taken,
            };
        }
        let loss = relaxation.loss(kind);
        if loss > 0 {
            count = count.min(relaxation.allowance(floor) / loss);
        }
        self.push_bundles(index, kind, count);
    }

    /// Binary splitting: bundles of 1, 2, 4… items, and one of the rest, can make up any number to `count`.
    fn push_bundles(&mut self, index: usize, kind: ItemGroup, mut count: i64) {
        let first = self.queue.len();
        let mut size = 1;
        while count > 0 {
            size = size.min(count);
            let change = match self.side {
                Side::Adds => kind.times(size),
                Side::Drops => kind.times(-size),
            };
            self.queue.push(Flip {
                kind: index,
                change,
            });
            self.total = self.total.plus(change);
            count -= size;
            size *= 2;
        }
        self.queue[first..].reverse();
    }
}
