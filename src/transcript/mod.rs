//! Records to text, and text back to what it claims. Nothing here knows whether a line is right.

mod parse;
mod record;

pub use parse::{Claim, Reading, Sort, is_surely_a_row, listed_ids, looks_like_one, single_spaced};
pub use record::{Record, Section, write_choice};
