//! What only `stress` and `grade` need.

pub mod change_words;
mod earlier;
pub mod feedback;
pub mod programs;
pub mod results;
mod stored;
pub mod stress_words;
