//! The two algorithms of the assignment, on plain numbers.

pub mod dispersion;
pub mod knapsack;
mod limits;
#[cfg(test)]
mod plain;
mod profile;
mod progress;

pub use limits::{LimitReached, Limits};
pub use profile::Profile;
pub use progress::Progress;
