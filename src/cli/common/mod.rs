//! What the commands share. Nothing here knows of students' programs.

mod blocking;
mod console;
mod failure;
pub mod files;
pub mod fix;
pub mod guard;
pub mod inputs;
pub mod json;
mod names;
pub mod output;
pub mod replace;
pub mod targets;

pub use console::Console;
pub use failure::Failure;
pub(super) use failure::bail;

/// The exit codes. `checker` follows its judge's instead.
pub const ALL_WELL: u8 = 0;
pub const WRONG: u8 = 1;
pub const NOT_DONE: u8 = 2;

/// An exit code, or why the job could not be done.
pub type Outcome = Result<u8, Failure>;
