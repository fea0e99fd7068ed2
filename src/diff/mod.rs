//! One verdict on a transcript, for every command that needs one.
//!
//! `verdict` decides. Only then, and only for a wrong transcript, do `findings` and `causes` explain it.

pub mod causes;
mod choices;
mod cursor;
mod difference;
mod findings;
mod judgement;
pub mod nearest;
mod notes;
pub mod parts;
pub mod report;
pub mod side_by_side;
mod verdict;

pub use judgement::{Judgement, judge};
pub use verdict::{Strictness, Verdict};
