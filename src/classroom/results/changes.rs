//! Brings the record up to date with a run, and says what has changed since the run before.

use std::collections::BTreeMap;

use super::amended::Provenance;
use super::record::{Entry, Record, StudentResult};
use crate::classroom::grade::{Gradebook, MARK, Method, Row};
use crate::classroom::remarks::{Doubt, Note};
use crate::classroom::submission::platforms::has_moodle_name;
use crate::text::{and_list, count};

/// If new cases or options change more results than this, they are only counted.
const MOST_LISTED: usize = 10;

/// A student is given by a label that is safe to print.
pub enum Change {
    New {
        student: String,
        score: String,
    },
    Back {
        student: String,
        score: String,
    },
    Renamed {
        student: String,
        was: String,
    },
    Result {
        student: String,
        was: String,
        now: String,
        why: Option<Why>,
    },
    ToConfirm {
        student: String,
        doubt: Doubt,
    },
    Settled {
        student: String,
    },
    NotInMoodle {
        student: String,
    },
    TypedOver {
        student: String,
        figure: String,
    },
    UnknownRow(String),
    Left(Vec<String>),
    ManyResults(usize),
    OtherCases {
        now: String,
        were: String,
    },
    CasesEdited {
        cases: String,
    },
    /// `what` comes with its verb.
    Method {
        what: &'static str,
        now: String,
        before: String,
    },
}

#[derive(Clone, Copy)]
pub enum Why {
    HandedIn,
    Amended,
    NoLongerAmended,
}

/// What a run found, beside its gradebook.
pub struct Day<'a> {
    /// One for each row.
    pub provenances: &'a [Provenance],
    /// The result that the teacher's sheet showed, by the index of the entry.
    pub seen: BTreeMap<usize, StudentResult>,
    pub method: Method,
    pub checksum_of_cases: String,
}

/// The rows get what the teacher has written, and lose or gain doubts by it. Returns the index of each row's entry.
pub fn update(
    record: &mut Record,
    gradebook: &mut Gradebook,
    day: Day,
    changes: &mut Vec<Change>,
) -> Vec<usize> {
    let students = gradebook.students();
    let places = record.places_of(&students);
    let is_from_moodle = gradebook
        .submissions
        .iter()
        .any(|row| has_moodle_name(&row.name));
    for (index, row) in gradebook.submissions.iter_mut().enumerate() {
        let provenance = &day.provenances[index];
        let entry = &mut record.entries[places[index]];
        let before = entry.clone();
        entry.student = students[index].clone();
        update_entry(entry, row, provenance, day.seen.get(&places[index]));
        compare(&before, entry, row, changes);
        if is_from_moodle && !before.is_in_class && !has_moodle_name(&row.name) {
            changes.push(Change::NotInMoodle {
                student: entry.student.label(),
            });
        }
        for column in entry.cells.columns() {
            if !record.columns.contains(column) {
                record.columns.push(column.clone());
            }
        }
    }

    let mut left = Vec::new();
    for (place, entry) in record.entries.iter_mut().enumerate() {
        if entry.is_in_class && !places.contains(&place) {
            entry.is_in_class = false;
            left.push(entry.student.label());
        }
    }
    if !left.is_empty() {
        changes.push(Change::Left(left));
    }
    if let Some(before) = &record.method {
        let are_cases_edited = record.checksum_of_cases != day.checksum_of_cases;
        compare_methods(before, &day.method, are_cases_edited, changes);
    }
    record.checksum_of_cases = day.checksum_of_cases;
    record.method = Some(day.method);
    gradebook.method.clone_from(&record.method);
    gradebook.columns.clone_from(&record.columns);
    places
}

fn update_entry(
    entry: &mut Entry,
    row: &mut Row,
    provenance: &Provenance,
    seen: Option<&StudentResult>,
) {
    let result = StudentResult::of(row);
    let Provenance {
        handed_in,
        amendment,
    } = provenance;
    row.cells = entry.cells.clone();
    if amendment.is_some() {
        row.notes.insert(0, Note::Amended);
    }
    if !row.cells.get(MARK).is_empty() {
        row.doubts.clear();
    }
    row.doubts
        .extend(entry.decide(seen, &result, handed_in.as_ref(), amendment.as_ref()));

    entry.is_in_class = true;
    entry.results.retain(|earlier| *earlier != result);
    entry.results.push(result);
    if handed_in.is_some() {
        entry.handed_in.clone_from(handed_in);
    }
    entry.amendment.clone_from(amendment);
    entry.doubts = row.doubts.iter().map(Doubt::words).collect();
}

fn compare(before: &Entry, now: &Entry, row: &Row, changes: &mut Vec<Change>) {
    let student = || now.student.label();
    let result = StudentResult::of(row);
    let score = result.score();
    match before.results.last() {
        None => changes.push(Change::New {
            student: student(),
            score,
        }),
        Some(_) if !before.is_in_class => changes.push(Change::Back {
            student: student(),
            score,
        }),
        Some(old) => {
            if before.student != now.student {
                changes.push(Change::Renamed {
                    student: student(),
                    was: before.student.label(),
                });
            }
            let why = why_files_differ(before, now);
            if why.is_some() || !old.is_the_same_as(&result) {
                changes.push(Change::Result {
                    student: student(),
                    was: old.score(),
                    now: score,
                    why,
                });
            }
            if !before.doubts.is_empty() && now.doubts.is_empty() {
                changes.push(Change::Settled { student: student() });
            }
        }
    }
    for doubt in &row.doubts {
        if !before.doubts.contains(&doubt.words()) {
            changes.push(Change::ToConfirm {
                student: student(),
                doubt: doubt.clone(),
            });
        }
    }
}

/// Of the files that were graded.
fn why_files_differ(before: &Entry, now: &Entry) -> Option<Why> {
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

fn compare_methods(
    before: &Method,
    now: &Method,
    are_cases_edited: bool,
    changes: &mut Vec<Change>,
) {
    let mut of_method = Vec::new();
    if before.cases != now.cases {
        of_method.push(Change::OtherCases {
            now: now.cases.clone(),
            were: before.cases.clone(),
        });
    } else if are_cases_edited {
        of_method.push(Change::CasesEdited {
            cases: now.cases.clone(),
        });
    }
    for (what, now, before) in [
        ("The options are", &now.options, &before.options),
        ("The compiler is", &now.compiler, &before.compiler),
        ("Our version is", &now.version, &before.version),
    ] {
        if now != before {
            of_method.push(Change::Method {
                what,
                now: now.clone(),
                before: before.clone(),
            });
        }
    }
    let has_no_other_reason = |change: &Change| matches!(change, Change::Result { why: None, .. });
    let results = changes
        .iter()
        .filter(|change| has_no_other_reason(change))
        .count();
    if !of_method.is_empty() && results > MOST_LISTED {
        changes.retain(|change| !has_no_other_reason(change));
        changes.push(Change::ManyResults(results));
    }
    changes.append(&mut of_method);
}

/// A line for each change, with those of one student together. After a table, only what that does not show.
pub fn render(changes: &[Change], is_after_a_table: bool) -> String {
    let mut lines: Vec<(Option<&String>, String)> = Vec::new();
    for change in changes {
        if !is_after_a_table || !matches!(change, Change::New { .. } | Change::ToConfirm { .. }) {
            lines.push(change.words());
        }
    }
    lines.sort_by_key(|&(student, _)| (student.is_none(), student));
    let students = lines.iter().filter_map(|&(student, _)| student);
    let width = students
        .map(|student| student.chars().count())
        .max()
        .unwrap_or(0);
    let mut text = String::new();
    for (student, words) in lines {
        if let Some(student) = student {
            text += &format!("{student:<width$}  ");
        }
        text += &words;
        text += "\n";
    }
    text
}

impl Change {
    /// With the student whom it is about, if it is about one.
    fn words(&self) -> (Option<&String>, String) {
        match self {
            Self::New { student, score } => (Some(student), format!("new: {score}")),
            Self::Back { student, score } => (Some(student), format!("is back: {score}")),
            Self::Renamed { student, was } => (Some(student), format!("was called {was}")),
            Self::Result {
                student,
                was,
                now,
                why,
            } => {
                let mut words = format!("{was}, now {now}");
                if was == now {
                    words = format!("still {now}");
                }
                words += match why {
                    Some(Why::HandedIn) => ": handed in again",
                    Some(Why::Amended) => ": amended",
                    Some(Why::NoLongerAmended) => ": no longer amended",
                    None if was == now => ", but it fails in other ways",
                    None => "",
                };
                (Some(student), words)
            }
            Self::ToConfirm { student, doubt } => {
                (Some(student), format!("to confirm: {}", doubt.words()))
            }
            Self::Settled { student } => (Some(student), "is no longer to confirm".to_owned()),
            Self::NotInMoodle { student } => (
                Some(student),
                "is not named as in Moodle's download, so Moodle will skip this feedback"
                    .to_owned(),
            ),
            Self::TypedOver { student, figure } => (
                Some(student),
                format!("you typed {figure} over `passed`, so that is now the `mark`"),
            ),
            Self::UnknownRow(student) => (
                Some(student),
                "has a row in the sheet, but no submission; your cells are kept until there is one"
                    .to_owned(),
            ),
            Self::Left(students) => {
                let verb = if students.len() == 1 { "is" } else { "are" };
                let number = count(students.len(), "student");
                (
                    None,
                    format!(
                        "{number} {verb} no longer in the class: {}",
                        and_list(students)
                    ),
                )
            }
            Self::ManyResults(results) => (None, format!("{results} results have changed")),
            Self::OtherCases { now, were } => {
                (None, format!("The cases are now {now}, and were {were}"))
            }
            Self::CasesEdited { cases } => (None, format!("The cases have changed: {cases}")),
            Self::Method { what, now, before } => (
                None,
                format!("{what} now `{now}`, and no longer `{before}`"),
            ),
        }
    }
}
