//! Runs a program on a case, and judges what it did.

pub mod case;
pub mod habits;
mod memory_error;
mod outcome;
mod program;
mod runner;

pub use case::Case;
pub use outcome::{Run, doubt_about_cases};
pub use program::Program;
pub use runner::RunOptions;
