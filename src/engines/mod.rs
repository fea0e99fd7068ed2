//! The two algorithms of the assignment, on plain numbers.
//!
//! To learn them, read `plain.rs`: it has both as a textbook does, in a page. The other files give
//! the same answers on inputs that are far too large for it, and the tests compare the two.

pub mod dispersion;
pub mod dominance;
pub mod knapsack;
#[cfg(test)]
mod plain;
