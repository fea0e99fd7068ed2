//! Runs every submission on every case.

pub mod csv;
pub mod html;
pub mod table;

use std::cmp::Reverse;
use std::io;

use rayon::prelude::*;
use serde::{Serialize, Serializer};

use crate::engines::Progress;
use crate::error::Error;
use crate::program::class::Submission;
use crate::program::{Builder, Case, Conditions, Ending, Prepared, Program, Trial, Unusable};
use crate::render::without_colour;

/// The width of the explanations in the page.
const EXPLANATION_WIDTH: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Correct,
    Wrong,
    Crashed,
    Timeout,
    OutputLimit,
    BuildFailed,
}

impl Verdict {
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

impl Serialize for Verdict {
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
    /// What was needed beyond the plain build.
    pub notes: Vec<String>,
}

#[derive(Serialize)]
pub struct Mark<'a> {
    pub case: &'a str,
    pub verdict: Verdict,
    pub seconds: f64,
    /// Safe to print. Its first line can stand alone.
    pub message: String,
    #[serde(skip)]
    pub explanation: String,
}

pub struct Grader<'a> {
    pub cases: &'a [Case],
    pub conditions: Conditions<'a>,
    pub builder: Builder<'a>,
    pub jobs: usize,
    /// Explanations take time to write, and only the page shows them.
    pub explains: bool,
    pub progress: &'a Progress,
}

impl<'a> Grader<'a> {
    pub fn grade(&self, submissions: &'a [Submission]) -> Result<Gradebook<'a>, Error> {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(self.jobs).build().map_err(io::Error::other)?;
        self.progress.begin("runs", submissions.len() * self.cases.len());
        let rows = submissions.par_iter().with_max_len(1).map(|Submission { name, origin }| {
            let Prepared { program, notes } = self.builder.prepare(origin)?;
            let marks = self.cases.par_iter().with_max_len(1).map(|case| self.mark(&program, case));
            let cases = marks.collect::<Result<Vec<Mark>, Error>>()?;
            let passed = cases.iter().filter(|mark| mark.verdict == Verdict::Correct).count();
            Ok(Row { name, passed, total: cases.len(), cases, notes })
        });
        let submissions = pool.install(|| rows.collect::<Result<_, Error>>())?;
        Ok(Gradebook { submissions, cases: self.cases })
    }

    fn mark(&self, program: &Result<Program, Unusable>, case: &'a Case) -> Result<Mark<'a>, Error> {
        let mut mark = Mark {
            case: &case.name,
            verdict: Verdict::BuildFailed,
            seconds: 0.0,
            message: String::new(),
            explanation: String::new(),
        };
        match program {
            Err(unusable) => unusable.reason().clone_into(&mut mark.message),
            Ok(program) => {
                let trial = program.try_on(case, self.conditions)?;
                mark.verdict = Verdict::of(&trial);
                mark.seconds = trial.elapsed.as_micros() as f64 / 1e6;
                mark.message = trial.summary();
                if self.explains && trial.judged.is_some() {
                    mark.explanation =
                        without_colour(&trial.explanation(case, self.conditions.engines, EXPLANATION_WIDTH));
                }
            }
        }
        self.progress.advance(1);
        Ok(mark)
    }
}

impl Gradebook<'_> {
    pub fn is_all_correct(&self) -> bool {
        self.submissions.iter().all(|row| row.passed == row.total)
    }

    /// Each case's index and how many submissions ran it and failed, the hardest first. Cases that
    /// none failed are left out.
    pub fn hardest_cases(&self) -> Vec<(usize, usize)> {
        let has_failed = |mark: &Mark| !matches!(mark.verdict, Verdict::Correct | Verdict::BuildFailed);
        let failures =
            |case: usize| self.submissions.iter().filter(|row| has_failed(&row.cases[case])).count();
        let mut cases: Vec<_> =
            (0..self.cases.len()).map(|case| (case, failures(case))).filter(|it| it.1 > 0).collect();
        cases.sort_by_key(|&(_, failures)| Reverse(failures));
        cases
    }
}
