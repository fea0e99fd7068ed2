//! The two algorithms of the assignment, on plain numbers.

pub mod dispersion;
pub mod dominance;
pub mod knapsack;
#[cfg(test)]
mod plain;
