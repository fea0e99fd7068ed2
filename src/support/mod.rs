//! Helpers that know nothing of the assignment: limits on work, errors, progress, threads and files.

#[cfg(not(target_family = "wasm"))]
pub mod disk;
mod error;
mod limits;
mod progress;
mod threads;

pub use error::{Error, Refusal};
pub use limits::{LimitReached, Limits};
pub use progress::Progress;
pub use threads::{cores, in_parallel, lock, on_threads};
