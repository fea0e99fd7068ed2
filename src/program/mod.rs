//! From what a student handed in to a judged run, for `stress` and `grade`: `unpack`, choose the
//! `sources`, `build`, `run`. It guards against accidents, and is no sandbox: the program has all the
//! rights of the user.

mod build;
mod case;
pub mod class;
mod compiler;
mod memory_error;
mod outline;
mod paths;
mod platform;
mod prepare;
mod process;
mod ready;
mod remedy;
mod run;
mod sanitizer;
mod scratch;
pub mod slips;
mod sources;
mod trial;
mod unpack;

use std::io;

pub use case::Case;
pub use platform::{interruption, make_executable};
pub use prepare::{Builder, Prepared};
pub use process::Ending;
pub use run::{Conditions, Program};
pub use trial::{Hazard, Symptom, Trial};

/// Why a submission gives no program. The reasons are safe to print.
pub enum Unusable {
    NotAProgram(String),
    BuildFailed(String),
}

impl Unusable {
    pub fn reason(&self) -> &str {
        let (Self::NotAProgram(reason) | Self::BuildFailed(reason)) = self;
        reason
    }
}

/// Whose fault it is decides between a verdict and exit code 2.
enum Setback {
    Submission(Unusable),
    Machine(io::Error),
}

impl Setback {
    fn unbuildable(reason: impl Into<String>) -> Self {
        Self::Submission(Unusable::BuildFailed(reason.into()))
    }
}

impl From<io::Error> for Setback {
    fn from(error: io::Error) -> Self {
        Self::Machine(error)
    }
}
