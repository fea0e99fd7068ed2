//! Random draws that are the same on every platform. PCG's stream is fixed by its definition, but
//! libraries change how they turn it into ranges and shuffles, so those are here.

use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

use crate::year::Keyword;

const ORDER_OF_DRAWING: [Keyword; 6] = [
    Keyword::Proposal,
    Keyword::Registration,
    Keyword::Withdrawal,
    Keyword::Cancellation,
    Keyword::Selection,
    Keyword::Report,
];

pub struct Dice(Pcg32);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Pcg32::new(seed, 2024))
    }

    /// Draws a number from 0 up to `bound`, which is left out. It scales 32 random bits.
    pub fn below(&mut self, bound: usize) -> usize {
        let bits = u64::from(self.0.next_u32());
        ((bits * bound as u64) >> 32) as usize
    }

    pub fn between(&mut self, least: usize, most: usize) -> usize {
        least + self.below(most - least + 1)
    }

    /// `options` must not be empty.
    pub fn among<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    /// An index, as likely as its weight. `None` if all weights are 0.
    fn weighted(&mut self, weights: &[usize]) -> Option<usize> {
        let mut drawn = self.below(weights.iter().sum());
        for (index, &weight) in weights.iter().enumerate() {
            if drawn < weight {
                return Some(index);
            }
            drawn -= weight;
        }
        None
    }

    /// A kind of event, as likely as its weight. `None` if all weights are 0.
    pub fn keyword(&mut self, weight_of: impl Fn(Keyword) -> usize) -> Option<Keyword> {
        let index = self.weighted(&ORDER_OF_DRAWING.map(weight_of))?;
        Some(ORDER_OF_DRAWING[index])
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
