//! What the teacher has written and decided, and the results that it was about. This is the teacher's
//! data, and its types are its format: every later release has to read it.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::classroom::grade::{COMMENT, CaseVerdict, Cells, MARK, Mark, Method, PartMark, Row};
use crate::classroom::remarks::Doubt;
use crate::classroom::submission::student::Student;
use crate::diagnosis::causes::Cause;

/// A folder of version 1 has no record. Version 2 lacks the fields that have a default, and took any number at the
/// end of a name for an id. `Student::find_among` knows such a student by the label.
const VERSION: u32 = 3;

#[derive(Clone, Serialize, Deserialize)]
pub struct Record {
    version: u32,
    pub method: Option<Method>,
    pub checksum_of_cases: String,
    /// Of each file that we wrote and that has no seal, by its name.
    pub checksums: BTreeMap<String, String>,
    /// The titles of the teacher's columns.
    pub columns: Vec<String>,
    /// Also those who have left the class.
    pub entries: Vec<StudentRecord>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct StudentRecord {
    pub student: Student,
    pub is_in_class: bool,
    /// Each result that a sheet has shown, the latest last.
    pub results: Vec<StudentResult>,
    /// The checksum of what the student last handed in.
    pub handed_in: Option<String>,
    pub amendment: Option<Amendment>,
    pub cells: Cells,
    pub decision: Decision,
    /// The doubts of the last run, in words. They only keep a later run from telling of a doubt again.
    pub doubts: Vec<String>,
    pub page: Page,
    /// A checksum of each cell that we have written in the student's row. Any other was typed by the teacher.
    #[serde(default)]
    pub our_cells: BTreeSet<String>,
    /// The result that the teacher's sheet showed in this run, and whether its `status` was cleared.
    #[serde(skip)]
    pub seen: Option<StudentResult>,
    #[serde(skip)]
    pub is_confirmed: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct StudentResult {
    /// `None` if it is not graded.
    pub passed: Option<usize>,
    pub total: usize,
    pub failed: BTreeMap<String, CaseVerdict>,
    /// The parts and the causes, as the sheet has them. They tell a row of an old sheet from a current one.
    pub diagnosis: Vec<String>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Amendment {
    /// The path starts in the folder `amended`.
    pub path: PathBuf,
    pub checksum: String,
}

/// What the teacher last decided for a student, and what the teacher had seen by then.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Decision {
    amendment: Option<String>,
    mark: String,
    comment: String,
    handed_in: Option<String>,
    result: Option<StudentResult>,
    /// The doubts that the teacher has settled by clearing `status`, in words.
    #[serde(default)]
    confirmed: Vec<String>,
}

/// What a student's page was made from.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Page {
    /// The page's own folder, among the feedback folders.
    pub folder: Option<PathBuf>,
    pub result: Option<StudentResult>,
    pub mark: String,
    pub comment: String,
    /// The checksum of each input that we put beside it.
    pub inputs: BTreeMap<String, String>,
}

impl Record {
    pub fn new() -> Self {
        Self {
            version: VERSION,
            method: None,
            checksum_of_cases: String::new(),
            checksums: BTreeMap::new(),
            columns: vec![MARK.to_owned(), COMMENT.to_owned()],
            entries: Vec::new(),
        }
    }

    /// `None` if there is no such file.
    pub fn read(path: &Path) -> io::Result<Option<Self>> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u32,
        }
        if path.symlink_metadata().is_err() {
            return Ok(None);
        }
        let bytes = std::fs::read(path)?;
        let damaged = |error| {
            io::Error::other(format!(
                "it is damaged ({error}); put a good copy back, or move it away to go on from the sheet alone"
            ))
        };
        let Versioned { version } = serde_json::from_slice(&bytes).map_err(damaged)?;
        if version > VERSION {
            return Err(io::Error::other(
                "a later release of finanziamenti wrote it; use that release",
            ));
        }
        let record = serde_json::from_slice(&bytes).map_err(damaged)?;
        Ok(Some(Self {
            version: VERSION,
            ..record
        }))
    }

    pub fn to_bytes(&self) -> io::Result<Vec<u8>> {
        Ok(serde_json::to_vec_pretty(self)?)
    }

    pub fn students(&self) -> Vec<Student> {
        self.entries
            .iter()
            .map(|entry| entry.student.clone())
            .collect()
    }

    /// Returns the index of the new entry.
    pub fn add(&mut self, student: Student) -> usize {
        self.entries.push(StudentRecord {
            student,
            ..StudentRecord::default()
        });
        self.entries.len() - 1
    }

    /// The index of each student's entry. One who has none gets a new one.
    pub fn places_of(&mut self, students: &[Student]) -> Vec<usize> {
        let known = self.students();
        let mut places = Vec::new();
        for (index, student) in students.iter().enumerate() {
            // Each has to be the other's only match, so that no two students share an entry.
            if let [place] = student.find_among(&known)[..]
                && known[place].find_among(students) == [index]
            {
                places.push(place);
            } else {
                places.push(self.add(student.clone()));
            }
        }
        places
    }
}

impl StudentRecord {
    /// Takes note of a new decision. The row loses the doubts that are settled, and gains those about an old decision.
    pub fn decide(
        &mut self,
        row: &mut Row,
        handed_in: Option<&String>,
        amendment: Option<&Amendment>,
    ) {
        let result = &StudentResult::of(row);
        let decision = &mut self.decision;
        let amendment = amendment.map(|amendment| amendment.checksum.clone());
        let has_new_amendment = decision.amendment != amendment;
        let has_new_mark = !self.cells.has(MARK, &decision.mark);
        let has_new_comment = !self.cells.has(COMMENT, &decision.comment);
        if self.is_confirmed {
            decision.confirmed.extend(self.doubts.clone());
        }
        if has_new_amendment || has_new_mark || has_new_comment || self.is_confirmed {
            // A mark that comes with an amendment is for the amended files.
            let mut seen = self.seen.as_ref().or(self.results.last()).unwrap_or(result);
            if has_new_amendment && has_new_mark {
                seen = result;
            }
            decision.result = Some(seen.clone());
            decision.amendment = amendment;
            decision.mark = self.cells.get(MARK).to_owned();
            decision.comment = self.cells.get(COMMENT).to_owned();
            decision.handed_in = self.handed_in.as_ref().or(handed_in).cloned();
        }

        let has_new_files = handed_in.is_some() && handed_in != decision.handed_in.as_ref();
        let outdated = decision
            .result
            .as_ref()
            .filter(|seen| !seen.fails_like(result));
        if has_new_files || has_new_amendment || outdated.is_some() {
            decision.confirmed.clear();
        }
        row.doubts.retain(|doubt| {
            decision.mark.is_empty() && !decision.confirmed.contains(&doubt.words())
        });
        if has_new_files && decision.amendment.is_some() {
            row.doubts.push(Doubt::HandedInUnderAnAmendment);
        }
        if let Some(marked) = outdated
            && !decision.mark.is_empty()
        {
            let was = marked.score();
            row.doubts.push(Doubt::ChangedUnderAMark { was });
        }
    }
}

impl StudentResult {
    pub fn of(row: &Row) -> Self {
        Self::new(&row.cases, &row.parts, &row.causes)
    }

    pub fn new(cases: &[Mark], parts: &[PartMark], causes: &[Cause]) -> Self {
        let mut result = Self {
            passed: None,
            total: cases.len(),
            failed: BTreeMap::new(),
            diagnosis: Vec::new(),
        };
        if cases
            .iter()
            .any(|mark| mark.verdict == CaseVerdict::BuildFailed)
        {
            return result;
        }
        for mark in cases
            .iter()
            .filter(|mark| mark.verdict != CaseVerdict::Correct)
        {
            result.failed.insert(mark.case.clone(), mark.verdict);
        }
        result.passed = Some(result.total - result.failed.len());
        for judged in parts {
            result.diagnosis.push(judged.verdict.name().to_owned());
        }
        for cause in causes {
            result.diagnosis.push(cause.code.name().to_owned());
        }
        result
    }

    /// Two results are the same if their cases are. A later release may find other causes in the same program.
    pub fn is_the_same_as(&self, other: &Self) -> bool {
        self.passed == other.passed && self.failed == other.failed
    }

    /// Whether the same cases fail. A new case that is passed makes no difference.
    pub fn fails_like(&self, other: &Self) -> bool {
        self.passed.is_some() == other.passed.is_some()
            && self.failed.keys().eq(other.failed.keys())
    }

    pub fn score(&self) -> String {
        match self.passed {
            Some(passed) => format!("{passed} of {}", self.total),
            None => "not graded".to_owned(),
        }
    }
}
