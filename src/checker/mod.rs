//! Finds everything that is wrong with a file. If there is no error, it makes the validated events.
//!
//! `lines` goes through the file and follows the ids. `whole_file` then adds what shows only at the end.

mod diagnostic;
mod events;
mod ids;
mod lines;
pub mod lint;
mod problems;
mod whole_file;

pub use diagnostic::{Diagnostic, Severity};
pub use events::{Event, EventLine, Events, FunderKey, Party, ProjectKey};
pub use problems::{MOST_PROBLEMS, Problems};

use crate::parser::problem::{Form, InputError, Problem};
use crate::parser::transcript;
use crate::support::Progress;
use crate::text::{Code, Foreign, Source, Span};
use lines::Checker;

/// The result of checking an event file.
#[derive(Debug)]
pub struct Checked {
    pub(crate) source: Source,
    pub(crate) problems: Problems,
    /// The ways in which it departs from plain form, however few problems are kept.
    pub(crate) forms: Vec<Form>,
    events: Option<Events>,
}

impl Checked {
    /// Keeps at most `most_problems`, and counts the rest.
    pub(crate) fn new(source: Source, most_problems: usize, progress: &Progress) -> Self {
        Self::ignoring(&[], source, most_problems, progress)
    }

    /// The same, but these warnings are left out.
    pub(crate) fn ignoring(
        warnings: &[Code],
        source: Source,
        most_problems: usize,
        progress: &Progress,
    ) -> Self {
        if let Some(foreign) = foreign(&source) {
            return Self::not_events(source, foreign, most_problems);
        }
        let mut checker = Checker::new(Problems::keeping(most_problems, warnings));
        checker.read(&source, progress);
        whole_file::conclude(&mut checker, &source);

        let is_valid = checker.problems.errors == 0;
        // `#include` is also a valid comment, so only a file with errors can be C.
        if !is_valid && source.is_c_or_a_header() {
            return Self::not_events(source, Foreign::CSource, most_problems);
        }
        Self {
            source,
            problems: checker.problems,
            forms: checker.forms.seen.iter().map(|seen| seen.form).collect(),
            events: if is_valid { Some(checker.events) } else { None },
        }
    }

    /// A file of another kind has that one error.
    fn not_events(source: Source, foreign: Foreign, most_problems: usize) -> Self {
        let start = source.locate(Span::default());
        let mut problems = Problems::keeping(most_problems, &[]);
        problems.push(Problem::error(start, InputError::Foreign(foreign)));
        Self {
            source,
            problems,
            forms: Vec::new(),
            events: None,
        }
    }

    /// Checks a source when only its validity matters.
    pub(crate) fn quietly(source: Source) -> Self {
        Self::new(source, 0, &Progress::default())
    }

    /// The events, unless the file has an error.
    pub fn events(&self) -> Option<&Events> {
        self.events.as_ref()
    }

    /// The errors and warnings, in file order.
    pub fn diagnostics(&self) -> impl Iterator<Item = Diagnostic> {
        let problems = self.problems.kept.iter();
        problems.map(|problem| Diagnostic::new(problem, &self.source))
    }

    /// Whether this file is no input, and seems to have changed places with a program's output.
    pub(crate) fn is_swapped_with(&self, output: &Source) -> bool {
        if self.events.is_some() {
            return false;
        }
        if transcript::looks_like_one(&self.source) && !transcript::looks_like_one(output) {
            return true;
        }
        if self.source.is_c_or_a_header() {
            return false;
        }
        let other = Self::quietly(output.clone());
        other.events.is_some_and(|events| !events.list.is_empty())
    }

    /// The text and the events, unless the file has an error.
    pub(crate) fn into_valid(self) -> Option<(Source, Events)> {
        let events = self.events?;
        Some((self.source, events))
    }
}

/// What the file seems to be, if not an event file.
pub fn foreign(source: &Source) -> Option<Foreign> {
    if source.foreign.is_none() && transcript::looks_like_one(source) {
        return Some(Foreign::Transcript);
    }
    source.foreign
}
