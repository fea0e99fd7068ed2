//! Problems in words, and the fixer.

mod errors;
pub mod fix;
mod ids;
mod numbers;
pub mod patch;
mod warnings;

use crate::parser::problem::{Problem, ProblemKind};
use crate::text::{Message, Source};

pub fn describe(problem: &Problem, source: &Source) -> Message {
    let text = source.slice(problem.at.span);
    match problem.kind {
        ProblemKind::Error(error) => errors::describe(error, problem.at, text),
        ProblemKind::Warning(warning) => warnings::describe(warning, problem.at, text),
    }
}
