//! Runs a program on a case, and judges what it did.

pub mod case;
pub mod experiments;
mod habit;
mod memory_error;
mod outcome;
mod program;
mod runner;
mod sanitizer_report;

pub use case::Case;
pub use habit::Habit;
pub use outcome::{NEVER_SET, Run, SanitizerResult, doubt_about_cases, doubt_about_time};
pub use program::Program;
pub use runner::{Retry, RunOptions};
