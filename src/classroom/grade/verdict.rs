//! How a program did on one case.

use serde::{Deserialize, Serialize};

use crate::classroom::run::Run;
use crate::classroom::system::Ending;

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum CaseVerdict {
    Correct,
    Wrong,
    Crashed,
    Timeout,
    OutputLimit,
    BuildFailed,
}

impl CaseVerdict {
    /// The verdicts that a program can get if it was run.
    pub const OF_RUNS: [Self; 5] = [
        Self::Correct,
        Self::Wrong,
        Self::Crashed,
        Self::Timeout,
        Self::OutputLimit,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Wrong => "wrong",
            Self::Crashed => "crashed",
            Self::Timeout => "timeout",
            Self::OutputLimit => "output-limit",
            Self::BuildFailed => "build-failed",
        }
    }

    /// Tells verdicts apart without colour.
    pub fn symbol(self) -> char {
        match self {
            Self::Correct => '.',
            Self::Wrong => 'W',
            Self::Crashed => 'C',
            Self::Timeout => 'T',
            Self::OutputLimit => 'O',
            Self::BuildFailed => ' ',
        }
    }

    pub fn of(run: &Run) -> Self {
        match run.ending {
            _ if run.is_correct() => Self::Correct,
            Ending::Exited(0) if run.sanitizer_result.is_none() => Self::Wrong,
            Ending::TimedOut(_) => Self::Timeout,
            Ending::TooMuchOutput(_) => Self::OutputLimit,
            _ => Self::Crashed,
        }
    }
}
