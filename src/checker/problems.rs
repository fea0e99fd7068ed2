//! Keeps the first problems of a file, and counts them all.

use super::lint::code_of;
use crate::parser::problem::{InputError, Problem, ProblemKind};
use crate::text::{Code, count};

/// The most problems that are kept when all are wanted, which bounds the memory that they take.
pub const MOST_PROBLEMS: usize = 10_000_000;

#[derive(Debug)]
pub struct Problems {
    pub errors: usize,
    pub warnings: usize,
    /// Whether a line was too long to read, so that the file could not be fully checked.
    pub hit_limit: bool,
    /// When finished: in file order, with errors kept in preference to warnings.
    pub kept: Vec<Problem>,
    most: usize,
    /// Warnings that are neither kept nor counted.
    ignored: Vec<Code>,
}

impl Problems {
    pub(super) fn keeping(most: usize, ignored: &[Code]) -> Self {
        Self {
            errors: 0,
            warnings: 0,
            hit_limit: false,
            kept: Vec::new(),
            most,
            ignored: ignored.to_vec(),
        }
    }

    /// Problems must be pushed in file order.
    pub(super) fn push(&mut self, problem: Problem) {
        if self.is_ignored(problem) {
            return;
        }
        self.count(problem);
        let of_its_severity = if problem.is_error() {
            self.errors
        } else {
            self.warnings
        };
        if of_its_severity <= self.most {
            self.kept.push(problem);
        }
    }

    /// For the few that are known only at the end, and may belong anywhere.
    pub(super) fn insert(&mut self, problem: Problem) {
        if self.is_ignored(problem) {
            return;
        }
        self.count(problem);
        let position = self.kept.partition_point(|kept| kept.at <= problem.at);
        self.kept.insert(position, problem);
    }

    /// Keeps the first errors, and as many of the first warnings as there is room for after them.
    pub(super) fn finish(&mut self) {
        let room_for_errors = self.errors.min(self.most);
        let room_for_warnings = self.most - room_for_errors;
        let mut errors_seen = 0;
        let mut warnings_seen = 0;
        self.kept.retain(|problem| {
            if problem.is_error() {
                errors_seen += 1;
                errors_seen <= room_for_errors
            } else {
                warnings_seen += 1;
                warnings_seen <= room_for_warnings
            }
        });
    }

    /// "2 errors, 1 warning". Empty if there is no problem.
    pub fn summary(&self) -> String {
        let mut counts = Vec::new();
        if self.errors > 0 {
            counts.push(count(self.errors, "error"));
        }
        if self.warnings > 0 {
            counts.push(count(self.warnings, "warning"));
        }
        counts.join(", ")
    }

    pub fn omitted(&self) -> usize {
        self.errors + self.warnings - self.kept.len()
    }

    fn is_ignored(&self, problem: Problem) -> bool {
        match problem.kind {
            ProblemKind::Warning(warning) if !self.ignored.is_empty() => {
                self.ignored.contains(&code_of(warning, problem.at))
            }
            _ => false,
        }
    }

    fn count(&mut self, problem: Problem) {
        if problem.is_error() {
            self.errors += 1;
        } else {
            self.warnings += 1;
        }
        if let ProblemKind::Error(InputError::LineTooLong) = problem.kind {
            self.hit_limit = true;
        }
    }
}
