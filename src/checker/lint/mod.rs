//! Findings in words: the table of rules, the message of each finding, and the fixer.

mod faults;
pub mod fix;
mod numbers;
pub mod patch;
pub mod rules;
#[cfg(test)]
mod tests;
mod warnings;

use std::fmt;

use serde::Serialize;

use crate::checker::Checked;
use crate::parser::finding::{Finding, Problem};
use crate::text::{Location, Source};
use rules::Code;

/// Whether a file can still run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The file has no single meaning, and nothing runs.
    Error,
    /// The file runs, but this is probably a slip, or would trip a C program.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// One finding of the checker. It prints as `line:column: severity[code]: message`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// From 1.
    pub line: u32,
    /// From 1, in characters.
    pub column: usize,
    /// Whether the file can still run.
    pub severity: Severity,
    /// The rule's stable name, such as `out-of-range`.
    pub code: &'static str,
    /// What is wrong. It holds no control characters.
    pub message: String,
    /// What to write instead.
    pub help: String,
    /// The finding's own place, unless it is about the whole file; then any other line involved.
    pub(crate) labels: Vec<(Location, String)>,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { line, column, severity, code, message, .. } = self;
        write!(f, "{line}:{column}: {severity}[{code}]: {message}")
    }
}

impl Checked {
    /// The errors and warnings, in file order.
    pub fn diagnostics(&self) -> impl Iterator<Item = Diagnostic> {
        self.findings.kept.iter().map(|finding| describe(finding, &self.source))
    }
}

pub fn describe(finding: &Finding, source: &Source) -> Diagnostic {
    let text = source.slice(finding.at.span);
    let words = match finding.problem {
        Problem::Error(fault) => faults::describe(fault, text),
        Problem::Warning(warning) => warnings::describe(warning, text),
    };
    let rule = words.code.rule();
    let own = words.label.map(|label| (finding.at, label));
    Diagnostic {
        line: finding.at.line,
        column: source.column(finding.at.span),
        severity: rule.severity,
        code: rule.name,
        message: words.message,
        help: words.help,
        labels: own.into_iter().chain(words.related).collect(),
    }
}

/// What is said about a finding.
struct Words {
    code: Code,
    message: String,
    label: Option<String>,
    related: Option<(Location, String)>,
    help: String,
}

impl Words {
    fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), label: None, related: None, help: String::new() }
    }

    fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    fn related(self, at: Location, label: impl Into<String>) -> Self {
        Self { related: Some((at, label.into())), ..self }
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self { help: help.into(), ..self }
    }
}
