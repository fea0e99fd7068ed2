//! What every long job needs: limits on its work, an error when it meets one, progress and threads.

mod error;
mod limits;
mod progress;
mod threads;

pub use error::{Error, Refusal};
pub use limits::{LimitReached, Limits};
pub use progress::Progress;
pub use threads::{cores, in_parallel, lock, on_threads};
