//! A bound that sees what fractions cannot: that all values are even, say, or that one more item
//! will never fit (Gomory's group relaxation).
//!
//! Flipping the break item loses nothing, so count gains modulo the break item's value, which is at most
//! 1524. The least loss for each remainder is a shortest path with the flips as edges. Paths may
//! use a flip any number of times, which can only lower them, so they are safe lower bounds.

use super::Effort;
use crate::support::LimitReached;

/// Above every allowance, yet safe to add a loss to.
const UNREACHABLE: i64 = i64::MAX / 2;

/// What flipping one item does.
pub struct Edge {
    pub gain: i64,
    pub loss: i64,
}

pub struct Residues {
    /// The index is the remainder.
    least_loss: Vec<i64>,
}

impl Residues {
    pub fn new(
        modulus: i64,
        mut edges: Vec<Edge>,
        effort: &mut Effort,
    ) -> Result<Self, LimitReached> {
        let mut table = Self {
            least_loss: vec![UNREACHABLE; modulus as usize],
        };
        table.least_loss[0] = 0;
        // Cheapest first, as most flips then turn out no better than a few earlier ones together.
        edges.sort_unstable_by_key(|edge| (edge.loss, edge.gain));
        for Edge { gain, loss } in edges {
            if loss < table.least_loss(gain) {
                effort.spend(table.least_loss.len())?;
                table.allow(gain.rem_euclid(modulus) as usize, loss);
            }
        }
        Ok(table)
    }

    pub fn least_loss(&self, gain: i64) -> i64 {
        self.least_loss[gain.rem_euclid(self.least_loss.len() as i64) as usize]
    }

    /// From each remainder, follows the new edge for as long as it shortens a path.
    fn allow(&mut self, stride: usize, loss: i64) {
        let table = &mut self.least_loss;
        for mut from in 0..table.len() {
            loop {
                let mut to = from + stride;
                if to >= table.len() {
                    to -= table.len();
                }
                if table[from] + loss >= table[to] {
                    break;
                }
                table[to] = table[from] + loss;
                from = to;
            }
        }
    }
}
