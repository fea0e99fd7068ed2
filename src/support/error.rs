//! Why a job could not be done. What is wrong with a file is a finding, not an error.

use std::io;

use crate::support::LimitReached;

/// Why a year could not be run or judged.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Reading or writing failed, or a file is larger than 256 MiB.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// An exact answer needs more work or memory than the limits allow.
    #[error(transparent)]
    Refused(#[from] Refusal),
}

impl Error {
    /// Keeps the kind of an error that is the system's.
    pub(crate) fn into_io(self) -> io::Error {
        match self {
            Self::Io(error) => error,
            Self::Refused(refusal) => io::Error::other(refusal),
        }
    }
}

/// Which limit was reached, and by which event.
#[derive(Debug, thiserror::Error)]
#[error("{}{limit}", line.map_or(String::new(), |line| format!("line {line}: ")))]
pub struct Refusal {
    pub(crate) limit: LimitReached,
    pub(crate) line: Option<u32>,
}
