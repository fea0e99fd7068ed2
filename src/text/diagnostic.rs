//! The one type for what the checker, the diff and the sanitizers have to say.

use std::fmt;

use serde::Serialize;

use super::code::{Code, Kind};
use super::source::Location;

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
    /// `code` as a type.
    pub(crate) id: Code,
    /// The places to show, if it is not about a whole file.
    pub(crate) labels: Vec<Label>,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self {
            line,
            column,
            severity,
            code,
            message,
            ..
        } = self;
        write!(f, "{line}:{column}: {severity}[{code}]: {message}")
    }
}

/// The files of the checker and of the diff, as a label numbers them.
pub const INPUT: usize = 0;
pub const OUTPUT: usize = 1;

#[derive(Clone, Debug)]
pub struct Label {
    /// An index into the files that the renderer is given.
    pub file: usize,
    pub at: Location,
    pub text: String,
}

/// `Diagnostic::new` for a `Code`, with a message as `format!` takes it.
macro_rules! finding {
    ($code:ident, $($message:tt)+) => {
        $crate::text::Diagnostic::new($crate::text::Code::$code, format!($($message)+))
    };
}
pub(crate) use finding;

impl Diagnostic {
    pub(crate) fn new(id: Code, message: impl Into<String>) -> Self {
        let severity = if id.kind() == Kind::Warning {
            Severity::Warning
        } else {
            Severity::Error
        };
        let (code, message) = (id.name(), message.into());
        Self {
            line: 0,
            column: 0,
            severity,
            code,
            id,
            message,
            help: String::new(),
            labels: Vec::new(),
        }
    }

    pub(crate) fn label(mut self, file: usize, at: Location, text: impl Into<String>) -> Self {
        self.labels.push(Label {
            file,
            at,
            text: text.into(),
        });
        self
    }

    pub(crate) fn on_input(self, at: Location, text: impl Into<String>) -> Self {
        self.label(INPUT, at, text)
    }

    pub(crate) fn on_output(self, at: Location, text: impl Into<String>) -> Self {
        self.label(OUTPUT, at, text)
    }

    /// With the event that prints the line. The committee and the final report have none.
    pub(crate) fn during(mut self, event: Option<Location>) -> Self {
        self.labels.splice(
            ..0,
            event.map(|at| Label {
                file: INPUT,
                at,
                text: "at this event".to_owned(),
            }),
        );
        self
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: help.into(),
            ..self
        }
    }

    pub(crate) fn place_in(&self, file: usize) -> Option<Location> {
        self.labels
            .iter()
            .find(|label| label.file == file)
            .map(|label| label.at)
    }

    /// A finding of the diff on one line, with the lines that it is about.
    pub(crate) fn summary(&self) -> String {
        let place = |file, words| self.place_in(file).map(|at| format!("{words} {}", at.line));
        match [place(OUTPUT, "output line"), place(INPUT, "event on line")] {
            [Some(output), Some(event)] => format!("{} ({output}, {event})", self.message),
            [Some(only), None] | [None, Some(only)] => format!("{} ({only})", self.message),
            [None, None] => self.message.clone(),
        }
    }
}
