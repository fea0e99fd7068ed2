//! What only `stress` and `grade` need.

mod earlier;
pub mod feedback;
pub mod programs;
pub mod results;
pub mod stress_words;
