//! `ritiro` and `cancellazione` print nothing, so a mistake in one shows later, in another line.
//! This keeps those events until the output has shown rightly what they changed.

use foldhash::{HashMap, HashSet};

use crate::interpreter::removal::Removal;
use crate::text::SilentEvent;
use crate::year::Subject;

const MOST_SHOWN: usize = 3;

#[derive(Default)]
pub struct SilentEvents {
    /// Each removal, with its line in the input.
    all: Vec<(u32, Removal)>,
    /// For each funder and project, its indexes into `all`.
    unconfirmed: HashMap<Subject, Vec<usize>>,
}

impl SilentEvents {
    pub fn add(&mut self, line: u32, removal: Removal) {
        for subject in removal.subjects() {
            let events = self.unconfirmed.entry(subject).or_default();
            events.push(self.all.len());
        }
        self.all.push((line, removal));
    }

    /// The output has shown it rightly.
    pub fn confirm(&mut self, subject: Subject) {
        self.unconfirmed.remove(&subject);
    }

    /// A report shows everything, also by the rows that it does not have.
    pub fn confirm_all_but(&mut self, wrong: &HashSet<Subject>) {
        self.unconfirmed
            .retain(|subject, _| wrong.contains(subject));
    }

    /// The funders that have left are included.
    pub fn funders(&self) -> Vec<Subject> {
        let mut subjects: Vec<Subject> = self.unconfirmed.keys().copied().collect();
        subjects.retain(|subject| matches!(subject, Subject::Funder(_)));
        subjects
    }

    /// The last few that changed any of the subjects, in the input's order.
    pub fn behind(&self, subjects: &[Subject]) -> Vec<SilentEvent> {
        let mut indexes: Vec<usize> = Vec::new();
        for subject in subjects {
            indexes.extend(self.unconfirmed.get(subject).into_iter().flatten());
        }
        indexes.sort_unstable();
        indexes.dedup();
        let mut events = Vec::new();
        for &index in &indexes[indexes.len().saturating_sub(MOST_SHOWN)..] {
            let (line, removal) = &self.all[index];
            events.push(SilentEvent {
                line: *line,
                event: removal.event().to_string(),
                effect: removal.effect(),
            });
        }
        events
    }
}

/// The projects that are in one list only.
pub fn disputed(ours: &[i64], theirs: &[i64]) -> Vec<Subject> {
    let ours: HashSet<i64> = ours.iter().copied().collect();
    let theirs: HashSet<i64> = theirs.iter().copied().collect();
    ours.symmetric_difference(&theirs)
        .map(|&id| Subject::Project(id))
        .collect()
}
