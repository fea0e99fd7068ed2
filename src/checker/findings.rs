//! Keeps the first findings of a file, and counts them all.

use crate::parser::finding::{Fault, Finding, Problem};
use crate::text::count;

#[derive(Debug, Default)]
pub struct Findings {
    pub errors: usize,
    pub warnings: usize,
    /// Whether a line was too long to read, so that the file could not be fully checked.
    pub hit_limit: bool,
    /// When finished: in file order, with errors kept in preference to warnings.
    pub kept: Vec<Finding>,
    pub(super) most: usize,
}

impl Findings {
    /// For findings that arrive in file order.
    pub(super) fn push(&mut self, finding: Finding) {
        if self.count(finding) <= self.most {
            self.kept.push(finding);
        }
    }

    /// For the few that are known only at the end, and may belong anywhere.
    pub(super) fn insert(&mut self, finding: Finding) {
        self.count(finding);
        self.kept.insert(
            self.kept.partition_point(|kept| kept.at <= finding.at),
            finding,
        );
    }

    pub(super) fn finish(&mut self) {
        let errors = self.errors.min(self.most);
        let mut room = [self.most - errors, errors];
        self.kept.retain(|finding| {
            let room = &mut room[usize::from(finding.is_error())];
            room.checked_sub(1).map(|left| *room = left).is_some()
        });
    }

    /// "2 errors, 1 warning". Empty if there is no finding.
    pub fn summary(&self) -> String {
        let counts = [(self.errors, "error"), (self.warnings, "warning")]
            .into_iter()
            .filter(|counted| counted.0 > 0);
        counts
            .map(|(number, noun)| count(number, noun))
            .collect::<Vec<_>>()
            .join(", ")
    }

    pub fn omitted(&self) -> usize {
        self.errors + self.warnings - self.kept.len()
    }

    /// Returns how many findings of its severity there are now.
    fn count(&mut self, finding: Finding) -> usize {
        self.hit_limit |= matches!(finding.problem, Problem::Error(Fault::LineTooLong));
        let count = if finding.is_error() {
            &mut self.errors
        } else {
            &mut self.warnings
        };
        *count += 1;
        *count
    }
}
