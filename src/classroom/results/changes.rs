//! Brings the record up to date with a run, and says what has changed since the run before.

use super::amended::Provenance;
use super::record::{Record, StudentRecord, StudentResult};
use crate::classroom::grade::{Cells, Gradebook, Method, Row};
use crate::classroom::remarks::{Doubt, Note};
use crate::classroom::submission::platforms::has_moodle_name;

#[derive(Default)]
pub struct Changes {
    /// Each with the student's label, which is safe to print.
    pub of_students: Vec<(String, Change)>,
    /// The labels of those who are no longer in the class.
    pub left: Vec<String>,
    pub has_left_with_cells: bool,
    /// Whether the sheet had text that was in no student's row.
    pub has_loose_text: bool,
    pub earlier_method: Option<Method>,
    pub are_cases_edited: bool,
}

pub enum Change {
    New {
        score: String,
    },
    Back {
        score: String,
    },
    Renamed {
        was: String,
    },
    Result {
        was: String,
        now: String,
        why: Option<Why>,
    },
    ToConfirm(Doubt),
    Settled,
    NotInMoodle,
    /// The teacher's own cells, as the record had them and as the sheet has them.
    Cells {
        was: Cells,
        now: Cells,
    },
    TypedOverPassed {
        figure: String,
    },
    TypedOver {
        column: String,
    },
    UnknownRow,
}

#[derive(Clone, Copy)]
pub enum Why {
    HandedIn,
    Amended,
    NoLongerAmended,
}

impl Changes {
    pub fn add(&mut self, entry: &StudentRecord, change: Change) {
        self.of_students.push((entry.student.label(), change));
    }

    /// The rows get what the teacher has written, and lose or gain doubts by it. Each row has a provenance.
    /// Returns the index of each row's entry.
    pub fn update(
        &mut self,
        record: &mut Record,
        gradebook: &mut Gradebook,
        provenances: &[Provenance],
    ) -> Vec<usize> {
        let places = record.places_of(&gradebook.students());
        let rows = &mut gradebook.submissions;
        let is_from_moodle = rows.iter().any(|row| has_moodle_name(&row.name));
        for (index, row) in rows.iter_mut().enumerate() {
            let entry = &mut record.entries[places[index]];
            let before = entry.clone();
            update_entry(entry, row, &provenances[index]);
            self.compare(&before, entry, row);
            if is_from_moodle && !before.is_in_class && !has_moodle_name(&row.name) {
                self.add(entry, Change::NotInMoodle);
            }
            for column in entry.cells.columns() {
                if !record.columns.contains(column) {
                    record.columns.push(column.clone());
                }
            }
        }
        for (place, entry) in record.entries.iter_mut().enumerate() {
            if entry.is_in_class && !places.contains(&place) {
                entry.is_in_class = false;
                self.left.push(entry.student.label());
                self.has_left_with_cells |= entry.cells != Cells::default();
            }
        }
        gradebook.columns.clone_from(&record.columns);
        places
    }

    fn compare(&mut self, before: &StudentRecord, entry: &StudentRecord, row: &Row) {
        let result = StudentResult::of(row);
        let score = result.score();
        match before.results.last() {
            None => self.add(entry, Change::New { score }),
            Some(_) if !before.is_in_class => self.add(entry, Change::Back { score }),
            Some(old) => {
                let was = before.student.label();
                if was != entry.student.label() {
                    self.add(entry, Change::Renamed { was });
                }
                let why = why_files_differ(before, entry);
                if why.is_some() || !old.is_the_same_as(&result) {
                    let was = old.score();
                    self.add(
                        entry,
                        Change::Result {
                            was,
                            now: score,
                            why,
                        },
                    );
                }
                if !before.doubts.is_empty() && entry.doubts.is_empty() {
                    self.add(entry, Change::Settled);
                }
            }
        }
        for doubt in &row.doubts {
            if !before.doubts.contains(&doubt.words()) {
                self.add(entry, Change::ToConfirm(doubt.clone()));
            }
        }
    }
}

fn update_entry(entry: &mut StudentRecord, row: &mut Row, provenance: &Provenance) {
    let Provenance {
        handed_in,
        amendment,
    } = provenance;
    row.cells = entry.cells.clone();
    if amendment.is_some() {
        row.notes.insert(0, Note::Amended);
    }
    entry.decide(row, handed_in.as_ref(), amendment.as_ref());

    let result = StudentResult::of(row);
    entry.student = row.student.clone();
    entry.is_in_class = true;
    entry.results.retain(|earlier| *earlier != result);
    entry.results.push(result);
    if handed_in.is_some() {
        entry.handed_in.clone_from(handed_in);
    }
    entry.amendment.clone_from(amendment);
    entry.doubts = row.doubts.iter().map(Doubt::words).collect();
}

/// Why the files that were graded are not those of the run before.
fn why_files_differ(before: &StudentRecord, now: &StudentRecord) -> Option<Why> {
    // An old folder does not tell which files its results were for.
    if before.handed_in.is_none() && before.amendment.is_none() {
        return None;
    }
    match (&before.amendment, &now.amendment) {
        (Some(old), Some(new)) if old.checksum == new.checksum => None,
        (_, Some(_)) => Some(Why::Amended),
        (Some(_), None) => Some(Why::NoLongerAmended),
        (None, None) if before.handed_in != now.handed_in => Some(Why::HandedIn),
        (None, None) => None,
    }
}
