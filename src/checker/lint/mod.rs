//! Findings in words, and the fixer.

mod faults;
pub mod fix;
mod numbers;
pub mod patch;
mod warnings;

use super::Checked;
use crate::parser::finding::{Finding, Problem};
use crate::text::{Diagnostic, Source};

impl Checked {
    /// The errors and warnings, in file order.
    pub fn diagnostics(&self) -> impl Iterator<Item = Diagnostic> {
        self.findings
            .kept
            .iter()
            .map(|finding| describe(finding, &self.source))
    }
}

pub fn describe(&Finding { at, problem }: &Finding, source: &Source) -> Diagnostic {
    let diagnostic = match problem {
        Problem::Error(fault) => faults::describe(fault, at, source.slice(at.span)),
        Problem::Warning(warning) => warnings::describe(warning, at, source.slice(at.span)),
    };
    Diagnostic {
        line: at.line,
        column: source.column(at.span),
        ..diagnostic
    }
}
