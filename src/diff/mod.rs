//! One verdict on a transcript, for every command that needs one.
//!
//! `verdict` decides. Only then, and only for a wrong transcript, does `findings` explain it.

pub mod alignment;
mod choices;
mod cursor;
mod difference;
mod findings;
mod judgement;
pub mod marking;
pub mod nearest;
mod notes;
pub mod reading;
pub mod report;
pub mod side_by_side;
mod verdict;

pub use judgement::{Judgement, judge};
pub use verdict::{Strictness, Verdict};
