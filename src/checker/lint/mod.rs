//! Problems in words, and the fixer.

mod errors;
pub mod fix;
mod ids;
mod numbers;
pub mod patch;
mod warnings;

use crate::parser::problem::{InputWarning, Problem, ProblemKind};
use crate::text::{Code, Location, Message, Source};

pub fn describe(problem: &Problem, source: &Source) -> Message {
    let text = source.slice(problem.at.span);
    let line = source.slice(source.line_around(problem.at.span));
    match problem.kind {
        ProblemKind::Error(error) => errors::describe(error, problem.at, text),
        ProblemKind::Warning(warning) => warnings::describe(warning, problem.at, text, line),
    }
}

pub fn code_of(warning: InputWarning, at: Location) -> Code {
    warnings::describe(warning, at, "", "").code
}
