//! A problem as the library and `check`'s two formats for programs give it.

use std::fmt;

use serde::Serialize;

use super::lint::describe;
use crate::parser::problem::Problem;
use crate::text::Source;

/// Whether a file can still run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The file has no single meaning, and nothing runs.
    Error,
    /// The file runs, but this is probably a mistake, or would confuse a C program.
    Warning,
}

/// One error or warning of the checker. It prints as `line:column: severity[code]: message`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Lines count from 1.
    pub line: u32,
    /// Columns count characters, from 1.
    pub column: usize,
    /// Whether the file can still run.
    pub severity: Severity,
    /// The rule's stable name, such as `out-of-range`.
    pub code: &'static str,
    /// What is wrong. It holds no control characters.
    pub message: String,
    /// What to write instead.
    pub help: String,
    /// The other line involved, if there is one.
    pub(crate) related_line: Option<u32>,
}

impl Diagnostic {
    pub(crate) fn new(problem: &Problem, source: &Source) -> Self {
        let message = describe(problem, source);
        let severity = if problem.is_error() {
            Severity::Error
        } else {
            Severity::Warning
        };
        Self {
            line: problem.at.line,
            column: source.column(problem.at.span),
            severity,
            code: message.code.name(),
            message: message.text,
            help: message.help,
            related_line: message.labels.get(1).map(|label| label.at.line),
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}: ", self.line, self.column)?;
        write!(f, "{}[{}]: {}", self.severity, self.code, self.message)
    }
}
