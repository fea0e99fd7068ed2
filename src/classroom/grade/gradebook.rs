//! What grading found: a row for each submission, and in it a mark for each case.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::review::{Example, FailureGroup};
use super::verdict::CaseVerdict;
use crate::classroom::build::warnings::Warnings;
use crate::classroom::remarks::{BuildError, Doubt, Note};
use crate::classroom::run::Run;
use crate::classroom::submission::Submission;
use crate::classroom::submission::student::{Student, with_plain_number};
use crate::diagnosis::causes::Cause;
use crate::diagnosis::parts::{JudgedPart, Part, PartVerdict};
use crate::text::{CauseCode, visible};

#[derive(Clone)]
pub struct Gradebook<'a> {
    pub submissions: Vec<Row>,
    pub cases: Vec<&'a str>,
    pub has_own_cases: bool,
    /// Only a folder of results has a method.
    pub method: Option<Method>,
    /// The titles of the teacher's columns in the sheet.
    pub columns: Vec<String>,
}

/// How the scores were made. This is also the JSON format.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Method {
    pub cases: String,
    pub options: String,
    pub compiler: String,
    pub version: String,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    pub passed: usize,
    pub total: usize,
    pub cases: Vec<Mark>,
    pub why_not_graded: Option<BuildError>,
    /// What was needed beyond the plain build, and a habit that failed every case.
    pub notes: Vec<Note>,
    pub causes: Vec<Cause>,
    /// A certain score has none.
    pub doubts: Vec<Doubt>,
    pub parts: Vec<PartMark>,
    /// Why it lost the cases that it lost, in words that follow "the program". Empty for a full score.
    pub reason: String,
    pub details: Details,
    #[serde(skip)]
    pub(super) filled_the_disk: bool,
    #[serde(skip)]
    pub student: Student,
    #[serde(skip)]
    pub cells: Cells,
    /// Where the teacher can put other files in the place of the submission.
    #[serde(skip)]
    pub amendment_folder: Option<PathBuf>,
}

pub const MARK: &str = "mark";
pub const COMMENT: &str = "comment";

/// What the teacher wrote in a student's row, by the title of the column. No cell here is empty.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Cells(BTreeMap<String, String>);

impl Cells {
    pub fn get(&self, column: &str) -> &str {
        self.0.get(column).map_or("", String::as_str)
    }

    pub fn set(&mut self, column: &str, text: &str) {
        if text.trim().is_empty() {
            self.0.remove(column);
        } else {
            self.0.insert(column.to_owned(), text.to_owned());
        }
    }

    /// Whether the cell has this text, or the same number in another form.
    pub fn has(&self, column: &str, text: &str) -> bool {
        with_plain_number(self.get(column)) == with_plain_number(text)
    }

    pub fn columns(&self) -> impl Iterator<Item = &String> {
        self.0.keys()
    }
}

/// What only the pages show.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Details {
    pub failures: Vec<FailureGroup>,
    pub examples: Vec<Example>,
    /// The first of the small years that fails, which a student has no other way to get.
    pub failed_year: Option<String>,
    pub warnings: Warnings,
    pub not_c89: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct PartMark {
    pub part: Part,
    pub verdict: PartVerdict,
    /// Its causes, what was seen, or what to mend first. Empty for a right part.
    pub remark: String,
}

impl PartMark {
    pub(super) fn of(judged: &JudgedPart) -> Self {
        Self {
            part: judged.part,
            verdict: judged.verdict,
            remark: judged.remark(),
        }
    }
}

/// How far a score can be trusted, in the order in which a teacher should read the rows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Standing {
    NotGraded,
    ToConfirm,
    Certain,
}

impl Standing {
    pub fn words(self) -> &'static str {
        match self {
            Self::NotGraded => "not graded",
            Self::ToConfirm => "to confirm",
            Self::Certain => "",
        }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Mark {
    pub case: String,
    pub verdict: CaseVerdict,
    pub seconds: f64,
    /// The message is safe to print. Its first line can stand alone.
    pub message: String,
}

impl Mark {
    pub(super) fn of(case: &str, run: &Run) -> Self {
        let mut message = run.summary();
        // One case stands for all the small years, so it says which of them failed.
        if case != run.case.name && !run.is_correct() {
            message = format!("{}: {message}", run.case.name);
        }
        Self {
            case: case.to_owned(),
            verdict: CaseVerdict::of(run),
            seconds: run.elapsed.as_micros() as f64 / 1e6,
            message,
        }
    }
}

impl Row {
    pub(super) fn new(submission: &Submission, cases: &[&str]) -> Self {
        Self {
            name: submission.name.clone(),
            total: cases.len(),
            ..Self::default()
        }
    }

    pub(super) fn leave_ungraded(&mut self, cases: &[&str], error: BuildError) {
        for part in Part::ALL {
            let judged = JudgedPart::unknown(part, "no program could be built");
            self.parts.push(PartMark::of(&judged));
        }
        for &case in cases {
            self.cases.push(Mark {
                case: case.to_owned(),
                verdict: CaseVerdict::BuildFailed,
                seconds: 0.0,
                message: error.to_string(),
            });
        }
        self.why_not_graded = Some(error);
    }

    pub fn is_all_correct(&self) -> bool {
        self.passed == self.total
    }

    pub fn first_failure(&self) -> Option<&Mark> {
        let mut marks = self.cases.iter();
        marks.find(|mark| mark.verdict != CaseVerdict::Correct)
    }

    pub fn is_graded(&self) -> bool {
        self.why_not_graded.is_none()
    }

    /// Whether the teacher has put other files in the place of the submission.
    pub fn is_amended(&self) -> bool {
        self.notes.contains(&Note::Amended)
    }

    /// In words, without those that tell nothing, or that a doubt repeats.
    pub fn telling_notes(&self) -> Vec<String> {
        let mut in_doubt = Vec::new();
        for doubt in &self.doubts {
            if let Doubt::LeftOut { left_out, .. } = doubt {
                in_doubt.extend(left_out);
            }
        }
        let mut notes = Vec::new();
        for note in &self.notes {
            let tells_nothing = match note {
                Note::Unpacked { .. } | Note::BuiltByMake => true,
                Note::BuiltFrom {
                    unused, included, ..
                } => included.is_empty() && unused.iter().all(|file| in_doubt.contains(&file)),
                _ => false,
            };
            if !tells_nothing {
                notes.push(note.to_string());
            }
        }
        notes
    }

    /// Each doubt, with what the teacher can do about it.
    pub fn sentences_to_confirm(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for doubt in &self.doubts {
            sentences.push(match (doubt.amendment(), &self.amendment_folder) {
                (Some(files), Some(folder)) => format!(
                    "{}; to settle it, clear `status` or write a mark in the sheet, or put {files} in the folder `{}`",
                    doubt.words(),
                    visible(&folder.to_string_lossy())
                ),
                _ => doubt.with_advice(),
            });
        }
        sentences
    }

    pub fn needs_the_teacher(&self) -> bool {
        !self.doubts.is_empty() || (!self.is_graded() && self.cells.get(MARK).is_empty())
    }

    pub fn standing(&self) -> Standing {
        if !self.is_graded() {
            Standing::NotGraded
        } else if self.doubts.is_empty() {
            Standing::Certain
        } else {
            Standing::ToConfirm
        }
    }
}

impl Gradebook<'_> {
    pub fn is_all_correct(&self) -> bool {
        self.submissions.iter().all(Row::is_all_correct)
    }

    pub fn students(&self) -> Vec<Student> {
        self.submissions
            .iter()
            .map(|row| row.student.clone())
            .collect()
    }

    /// Those that a person has to look at come first.
    pub fn rows_for_people(&self) -> Vec<&Row> {
        let mut rows: Vec<&Row> = self.submissions.iter().collect();
        rows.sort_by_key(|row| row.standing());
        rows
    }

    pub fn graded(&self) -> impl Iterator<Item = &Row> {
        self.submissions.iter().filter(|row| row.is_graded())
    }

    /// The causes that several submissions have, the commonest first.
    pub fn commonest_causes(&self) -> Vec<CommonCause> {
        let mut causes = Vec::new();
        for &code in CauseCode::ALL {
            let has_it = |row: &&Row| row.causes.iter().any(|cause| cause.code == code);
            let students = self.graded().filter(has_it).count();
            if students > 1 {
                let behaviour = code.behaviour();
                causes.push(CommonCause {
                    code,
                    behaviour,
                    students,
                });
            }
        }
        causes.sort_by_key(|cause| Reverse(cause.students));
        causes
    }

    /// The cases that some submission fails, the hardest first.
    pub fn hardest_cases(&self) -> Vec<HardCase> {
        let mut cases = Vec::new();
        for index in 0..self.cases.len() {
            let fails_it = |row: &&Row| row.cases[index].verdict != CaseVerdict::Correct;
            let students = self.graded().filter(fails_it).count();
            if students > 0 {
                cases.push(HardCase { index, students });
            }
        }
        cases.sort_by_key(|case| Reverse(case.students));
        cases
    }
}

#[derive(Serialize)]
pub struct CommonCause {
    pub code: CauseCode,
    pub behaviour: &'static str,
    pub students: usize,
}

#[derive(Serialize)]
pub struct HardCase {
    /// The case's index in the gradebook.
    pub index: usize,
    pub students: usize,
}
