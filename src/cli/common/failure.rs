//! Why a command could not do its job, in words.

use std::io;
use std::path::{Path, PathBuf};

use super::names::display_name;
use crate::support::{Error, LimitReached, Refusal};
use crate::text::{RED, paint};

/// Returns a `Failure`, with a message as `format!` takes it.
macro_rules! bail {
    ($($message:tt)+) => { return Err($crate::cli::common::Failure::new(format!($($message)+))) };
}
pub(crate) use bail;

pub struct Failure {
    /// The message is safe to print.
    pub message: String,
    pub kind: Option<io::ErrorKind>,
    /// The file or folder that it is about, if it is about one.
    pub path: Option<PathBuf>,
}

impl Failure {
    pub fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            kind: None,
            path: None,
        }
    }

    /// "cannot read input.txt: no such file or folder".
    pub fn on_file(verb: &str, path: &Path, error: &io::Error) -> Self {
        let reason = match error.kind() {
            io::ErrorKind::NotFound if path.is_symlink() => {
                "it is a link to a file that is not there".to_owned()
            }
            io::ErrorKind::NotFound => "no such file or folder".to_owned(),
            io::ErrorKind::IsADirectory => "it is a folder, not a file".to_owned(),
            _ => error.to_string(),
        };
        Self {
            message: format!("cannot {verb} {}: {reason}", display_name(path)),
            kind: Some(error.kind()),
            path: Some(path.to_owned()),
        }
    }

    pub fn render(&self) -> String {
        format!("{} {}\n", paint(RED.bold(), "error:"), self.message)
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        let flag = match refusal.limit {
            LimitReached::SelectionSteps(_) => "--max-selection-steps",
            LimitReached::SelectionStates(_) => "--max-selection-states",
            LimitReached::CommitteeSteps(_) => "--max-committee-steps",
        };
        Self::new(format!("{refusal}; raise the limit with {flag}"))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Io(error) => error.into(),
            Error::Refused(refusal) => refusal.into(),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::new(error.to_string())
    }
}
