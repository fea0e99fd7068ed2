//! What grading found: a row for each submission, and in it a mark for each case.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::review::{Example, FailureGroup};
use super::verdict::CaseVerdict;
use crate::classroom::build::warnings::Warnings;
use crate::classroom::run::Run;
use crate::classroom::submission::Submission;
use crate::diagnosis::causes::Cause;
use crate::diagnosis::parts::{JudgedPart, Part, PartVerdict};
use crate::text::CauseCode;

/// In a sentence to confirm, this comes between what is in doubt and what the teacher can do.
const BEFORE_THE_ADVICE: &str = "; to grade ";

/// This is also the JSON format, so fields may be added but not changed.
#[derive(Clone, Serialize)]
pub struct Gradebook<'a> {
    pub submissions: Vec<Row>,
    #[serde(skip)]
    pub cases: Vec<&'a str>,
    #[serde(skip)]
    pub has_own_cases: bool,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    pub passed: usize,
    pub total: usize,
    pub cases: Vec<Mark>,
    /// What was needed beyond the plain build, and a habit that failed every case.
    pub notes: Vec<String>,
    pub causes: Vec<Cause>,
    /// The choices of ours that the mark rests on. A certain mark has none.
    pub confirm: Vec<String>,
    pub parts: Vec<PartMark>,
    /// Why it lost the cases that it lost, in words that follow "the program". Empty for a full mark.
    pub reason: String,
    /// Whether the teacher has put other files in the place of the submission.
    pub amended: bool,
    #[serde(skip)]
    pub(super) filled_the_disk: bool,
    #[serde(skip)]
    pub details: Details,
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

/// A sentence to confirm, without its advice to the teacher. `None` if it is about a case, and not the submission.
pub fn doubt_in(sentence: &str) -> Option<&str> {
    let (doubt, _) = sentence.rsplit_once(BEFORE_THE_ADVICE)?;
    Some(doubt)
}

/// How far a mark can be trusted, in the order in which a teacher should read the rows.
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
    /// Safe to print. Its first line can stand alone.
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

    pub(super) fn leave_ungraded(&mut self, cases: &[&str], reason: &str) {
        for part in Part::ALL {
            let judged = JudgedPart::unknown(part, "no program could be built");
            self.parts.push(PartMark::of(&judged));
        }
        for &case in cases {
            self.cases.push(Mark {
                case: case.to_owned(),
                verdict: CaseVerdict::BuildFailed,
                seconds: 0.0,
                message: reason.to_owned(),
            });
        }
    }

    pub fn is_all_correct(&self) -> bool {
        self.passed == self.total
    }

    pub fn first_failure(&self) -> Option<&Mark> {
        let mut marks = self.cases.iter();
        marks.find(|mark| mark.verdict != CaseVerdict::Correct)
    }

    /// For the sheet and the pages: without those that tell nothing, or that a sentence to confirm repeats.
    pub fn telling_notes(&self) -> Vec<&str> {
        let names_the_files = |text: &String| text.starts_with("built from ");
        let is_repeated = self.confirm.iter().any(names_the_files);
        let mut notes = Vec::new();
        for note in &self.notes {
            let tells_nothing =
                note.starts_with("unpacked ") || (is_repeated && names_the_files(note));
            if !tells_nothing {
                notes.push(note.as_str());
            }
        }
        notes
    }

    pub fn standing(&self) -> Standing {
        if self.why_not_graded().is_some() {
            Standing::NotGraded
        } else if self.confirm.is_empty() {
            Standing::Certain
        } else {
            Standing::ToConfirm
        }
    }

    /// Why there was no program to run, if there was none.
    pub fn why_not_graded(&self) -> Option<&str> {
        let first = self.cases.first()?;
        if first.verdict != CaseVerdict::BuildFailed {
            return None;
        }
        Some(&first.message)
    }
}

impl Gradebook<'_> {
    pub fn is_all_correct(&self) -> bool {
        self.submissions.iter().all(Row::is_all_correct)
    }

    /// The same with each row's cases in the order of their names' bytes, as JSON has them.
    pub fn with_sorted_cases(&self) -> Self {
        let mut sorted = self.clone();
        if self.has_own_cases {
            for row in &mut sorted.submissions {
                row.cases.sort_by(|a, b| a.case.cmp(&b.case));
            }
        }
        sorted
    }

    /// Those that a person has to look at come first.
    pub fn rows_for_people(&self) -> Vec<&Row> {
        let mut rows: Vec<&Row> = self.submissions.iter().collect();
        rows.sort_by_key(|row| row.standing());
        rows
    }

    pub fn graded(&self) -> impl Iterator<Item = &Row> {
        self.submissions
            .iter()
            .filter(|row| row.why_not_graded().is_none())
    }

    /// Those that several submissions have, the commonest first.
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

    /// Those that some submission fails, the hardest first.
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
    /// Among the gradebook's cases.
    pub index: usize,
    pub students: usize,
}
