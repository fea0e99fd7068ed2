//! What grading found: a row for each submission, and in it a mark for each case.

use std::cmp::Reverse;

use serde::Serialize;

use super::review::{Example, FailureGroup};
use super::verdict::CaseVerdict;
use crate::classroom::build::warnings::Warnings;
use crate::classroom::run::Run;
use crate::classroom::submission::Submission;
use crate::diagnosis::causes::Cause;
use crate::diagnosis::parts::{JudgedPart, Part};
use crate::text::CauseCode;

/// This is also the JSON format, so fields may be added but not changed.
#[derive(Serialize)]
pub struct Gradebook<'a> {
    pub submissions: Vec<Row<'a>>,
    #[serde(skip)]
    pub cases: Vec<&'a str>,
    #[serde(skip)]
    pub has_own_cases: bool,
}

#[derive(Default, Serialize)]
pub struct Row<'a> {
    pub name: &'a str,
    pub passed: usize,
    pub total: usize,
    pub cases: Vec<Mark<'a>>,
    /// What was needed beyond the plain build, and a habit that failed every case.
    pub notes: Vec<String>,
    pub causes: Vec<Cause>,
    /// The choices of ours that the mark rests on. A certain mark has none.
    pub confirm: Vec<String>,
    pub parts: Vec<JudgedPart>,
    #[serde(skip)]
    pub(super) filled_the_disk: bool,
    #[serde(skip)]
    pub failures: Vec<FailureGroup>,
    /// These three are for the student's own page.
    #[serde(skip)]
    pub examples: Vec<Example>,
    #[serde(skip)]
    pub warnings: Warnings,
    #[serde(skip)]
    pub not_c89: Option<String>,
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

#[derive(Serialize)]
pub struct Mark<'a> {
    pub case: &'a str,
    pub verdict: CaseVerdict,
    pub seconds: f64,
    /// Safe to print. Its first line can stand alone.
    pub message: String,
}

impl<'a> Mark<'a> {
    pub(super) fn of(case: &'a str, run: &Run) -> Self {
        let mut message = run.summary();
        // One case stands for all the small years, so it says which of them failed.
        if case != run.case.name && !run.is_correct() {
            message = format!("{}: {message}", run.case.name);
        }
        Self {
            case,
            verdict: CaseVerdict::of(run),
            seconds: run.elapsed.as_micros() as f64 / 1e6,
            message,
        }
    }
}

impl<'a> Row<'a> {
    pub(super) fn new(submission: &'a Submission, cases: &[&str]) -> Self {
        Self {
            name: &submission.name,
            total: cases.len(),
            ..Self::default()
        }
    }

    pub(super) fn leave_ungraded(&mut self, cases: &[&'a str], reason: &str) {
        for part in Part::ALL {
            self.parts
                .push(JudgedPart::unknown(part, "no program could be built"));
        }
        for &case in cases {
            self.cases.push(Mark {
                case,
                verdict: CaseVerdict::BuildFailed,
                seconds: 0.0,
                message: reason.to_owned(),
            });
        }
    }

    pub fn is_all_correct(&self) -> bool {
        self.passed == self.total
    }

    pub fn first_failure(&self) -> Option<&Mark<'a>> {
        let mut marks = self.cases.iter();
        marks.find(|mark| mark.verdict != CaseVerdict::Correct)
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

    /// Those that a person has to look at come first.
    pub fn rows_for_people(&self) -> Vec<&Row<'_>> {
        let mut rows: Vec<&Row> = self.submissions.iter().collect();
        rows.sort_by_key(|row| row.standing());
        rows
    }

    pub fn graded(&self) -> impl Iterator<Item = &Row<'_>> {
        self.submissions
            .iter()
            .filter(|row| row.why_not_graded().is_none())
    }

    /// Those that some submission has, the commonest first.
    pub fn commonest_causes(&self) -> Vec<CommonCause> {
        let mut causes = Vec::new();
        for &code in CauseCode::ALL {
            let has_it = |row: &&Row| row.causes.iter().any(|cause| cause.code == code);
            let students = self.graded().filter(has_it).count();
            if students > 0 {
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
