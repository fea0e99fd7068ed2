//! One verdict on a transcript, for every command that needs one.
//!
//! `verdict` decides. Only then, and only for a wrong transcript, `reading` finds the values of its lines, `walk`
//! takes them as the year asks for them, `compare` tells how each differs, and `findings` puts that into words.

pub mod aspect;
mod choices;
pub mod compare;
mod cursor;
mod findings;
mod judgement;
pub mod marking;
mod notes;
pub mod pairing;
pub mod patch;
pub mod reading;
pub mod report;
pub mod side_by_side;
mod verdict;
pub mod walk;

pub use findings::LARGEST_EXPLAINED;
pub use judgement::{Judgement, judge};
pub use verdict::{Strictness, Verdict};
