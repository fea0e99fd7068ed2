//! From what a student handed in to a judged run, for `stress` and `grade`: `unpack`, choose the
//! `sources`, `build`, `run`. It guards against accidents, and is no sandbox: the program has all the
//! rights of the user.

#[path = "build/job.rs"]
mod build;
#[path = "run/case.rs"]
mod case;
#[path = "submission/class.rs"]
pub mod class;
#[path = "build/compiler.rs"]
mod compiler;
pub mod grade;
#[path = "run/memory_error.rs"]
mod memory_error;
#[path = "build/outline.rs"]
mod outline;
#[path = "submission/paths.rs"]
mod paths;
#[path = "system/mod.rs"]
mod platform;
mod prepare;
#[path = "system/process.rs"]
mod process;
#[path = "submission/ready.rs"]
mod ready;
#[path = "build/remedy.rs"]
mod remedy;
#[path = "run/program.rs"]
mod run;
#[path = "build/sanitizer.rs"]
mod sanitizer;
#[path = "system/scratch.rs"]
mod scratch;
#[path = "run/habits.rs"]
pub mod slips;
#[path = "build/choose.rs"]
mod sources;
pub mod stress;
#[path = "run/outcome.rs"]
mod trial;
#[path = "submission/unpack.rs"]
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
