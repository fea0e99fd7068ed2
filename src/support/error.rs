//! Why a job could not be done. What is wrong in an input or an output is not one of these.

use std::{fmt, io};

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
pub struct Refusal {
    pub(crate) limit: LimitReached,
    pub(crate) line: Option<u32>,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        write!(f, "{}", self.limit)
    }
}
