//! Runs every submission on every case.

pub mod csv;
pub mod html;
mod review;
pub mod table;

use std::cmp::Reverse;

use rayon::prelude::*;
use serde::{Serialize, Serializer};

use crate::cause::Cause;
use crate::cause::catalogue::{self, Misreading};
use crate::classroom::class::Submission;
use crate::classroom::stress::Tester;
use crate::classroom::{Builder, Case, Conditions, Ending, Prepared, Program, Trial, slips};
use crate::error::Error;
use crate::progress::Progress;
use crate::threads::on_threads;
use review::{Example, Mistake};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CaseVerdict {
    Correct,
    Wrong,
    Crashed,
    Timeout,
    OutputLimit,
    BuildFailed,
}

impl CaseVerdict {
    pub const ALL: [Self; 6] =
        [Self::Correct, Self::Wrong, Self::Crashed, Self::Timeout, Self::OutputLimit, Self::BuildFailed];

    pub fn name(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Wrong => "wrong",
            Self::Crashed => "crashed",
            Self::Timeout => "timeout",
            Self::OutputLimit => "output-limit",
            Self::BuildFailed => "build-failed",
        }
    }

    /// Tells verdicts apart without colour.
    pub fn symbol(self) -> char {
        match self {
            Self::Correct => '.',
            Self::Wrong => 'W',
            Self::Crashed => 'C',
            Self::Timeout => 'T',
            Self::OutputLimit => 'O',
            Self::BuildFailed => 'B',
        }
    }

    fn of(trial: &Trial) -> Self {
        match trial.ending {
            _ if trial.is_correct() => Self::Correct,
            Ending::Exited(0) if trial.hazard.is_none() => Self::Wrong,
            Ending::TimedOut(_) => Self::Timeout,
            Ending::TooMuchOutput(_) => Self::OutputLimit,
            _ => Self::Crashed,
        }
    }
}

impl Serialize for CaseVerdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// This is also the JSON format, so fields may be added but not changed.
#[derive(Serialize)]
pub struct Gradebook<'a> {
    pub submissions: Vec<Row<'a>>,
    #[serde(skip)]
    pub cases: &'a [Case],
}

#[derive(Serialize)]
pub struct Row<'a> {
    pub name: &'a str,
    pub passed: usize,
    pub total: usize,
    pub cases: Vec<Mark<'a>>,
    /// What was needed beyond the plain build, and a slip that failed every case.
    pub notes: Vec<String>,
    pub causes: Vec<Cause>,
    #[serde(skip)]
    pub mistakes: Vec<Mistake>,
    #[serde(skip)]
    pub example: Option<Example>,
}

#[derive(Serialize)]
pub struct Mark<'a> {
    pub case: &'a str,
    pub verdict: CaseVerdict,
    pub seconds: f64,
    /// Safe to print. Its first line can stand alone.
    pub message: String,
}

pub struct Grader<'a> {
    pub cases: &'a [Case],
    pub conditions: Conditions<'a>,
    pub builder: Builder<'a>,
    pub jobs: usize,
    /// Explanations take time to write, and only the page shows them.
    pub explains: bool,
    /// Whether to shrink an input for each student.
    pub gives_feedback: bool,
    pub progress: &'a Progress,
}

impl<'a> Grader<'a> {
    pub fn grade(&self, submissions: &'a [Submission]) -> Result<Gradebook<'a>, Error> {
        self.progress.begin("runs", submissions.len() * self.cases.len());
        let rows = submissions.par_iter().with_max_len(1).map(|submission| self.row(submission));
        let submissions = on_threads(self.jobs, || rows.collect::<Result<_, Error>>())?;
        Ok(Gradebook { submissions, cases: self.cases })
    }

    fn row(&self, Submission { name, origin }: &'a Submission) -> Result<Row<'a>, Error> {
        let Prepared { program, notes } = self.builder.prepare(origin)?;
        let total = self.cases.len();
        let mut row = Row {
            name,
            passed: 0,
            total,
            cases: Vec::new(),
            notes,
            causes: Vec::new(),
            mistakes: Vec::new(),
            example: None,
        };
        match program {
            Ok(program) => self.mark(&program, &mut row)?,
            Err(unusable) => {
                let mark = |case: &'a Case| Mark {
                    case: &case.name,
                    verdict: CaseVerdict::BuildFailed,
                    seconds: 0.0,
                    message: unusable.reason().to_owned(),
                };
                row.cases = self.cases.iter().map(mark).collect();
                self.progress.advance(total);
            }
        }
        Ok(row)
    }

    fn mark(&self, program: &Program, row: &mut Row<'a>) -> Result<(), Error> {
        let (cases, conditions) = (self.cases, self.conditions);
        let run = |case| program.try_on(case, conditions).inspect(|_| self.progress.advance(1));
        let trials = cases.par_iter().with_max_len(1).map(run).collect::<Result<Vec<Trial>, Error>>()?;
        let mark = |(case, trial): (&'a Case, &Trial)| {
            let seconds = trial.elapsed.as_micros() as f64 / 1e6;
            Mark { case: &case.name, verdict: CaseVerdict::of(trial), seconds, message: trial.summary() }
        };
        row.cases = cases.iter().zip(&trials).map(mark).collect();
        row.passed = trials.iter().filter(|it| it.is_correct()).count();
        row.causes = review::causes(cases, &trials);
        if row.passed == 0 && row.causes.is_empty() {
            row.notes.extend(slips::behind_failure(program, conditions)?);
        }
        if self.explains {
            row.mistakes = review::mistakes(cases, &trials, &row.causes, conditions.engines);
        }
        if self.gives_feedback {
            row.example = review::example(
                Tester { program, conditions, progress: conditions.engines.progress },
                cases,
                &trials,
            )?;
        }
        Ok(())
    }
}

impl Gradebook<'_> {
    pub fn is_all_correct(&self) -> bool {
        self.submissions.iter().all(|row| row.passed == row.total)
    }

    /// Each cause with the number of submissions that have it, the commonest first.
    pub fn commonest_causes(&self) -> Vec<(&'static Misreading, usize)> {
        let students =
            |code| self.submissions.iter().filter(|row| row.causes.iter().any(|it| it.code == code)).count();
        let mut causes: Vec<_> =
            catalogue::all().map(|it| (it, students(it.code))).filter(|it| it.1 > 0).collect();
        causes.sort_by_key(|&(_, students)| Reverse(students));
        causes
    }

    /// Each case's index and how many submissions ran it and failed, the hardest first. Cases that
    /// none failed are left out.
    pub fn hardest_cases(&self) -> Vec<(usize, usize)> {
        let has_failed =
            |mark: &Mark| !matches!(mark.verdict, CaseVerdict::Correct | CaseVerdict::BuildFailed);
        let failures =
            |case: usize| self.submissions.iter().filter(|row| has_failed(&row.cases[case])).count();
        let mut cases: Vec<_> =
            (0..self.cases.len()).map(|case| (case, failures(case))).filter(|it| it.1 > 0).collect();
        cases.sort_by_key(|&(_, failures)| Reverse(failures));
        cases
    }
}
