//! Runs every submission on every case.

pub mod csv;
pub mod feedback;
pub mod grid;
pub mod html;
pub mod marks;
mod review;
pub mod seal;
pub mod table;

use std::cmp::Reverse;
use std::sync::Arc;
use std::time::Duration;

use rayon::prelude::*;
use serde::Serialize;

use super::build::warnings::Warnings;
use super::prepare::Builder;
use super::run::case::BuiltInCases;
use super::run::{Case, Program, Run, doubt_about_cases, experiments};
use super::stress::Tester;
use super::submission::{NoProgram, Submission};
use super::system::{Ending, scratch};
use crate::diff::causes::Cause;
use crate::diff::parts::{JudgedPart, Part};
use crate::support::{Error, Progress, on_threads};
use crate::text::Code;
use review::{Example, Mistake};

/// The case that follows the suite, and stands for all the small years.
const YEARS_CASE: &str = "generated-years";
const TOO_LARGE: &str = "the temporary folder became full while this submission alone was in it";

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum CaseVerdict {
    Correct,
    Wrong,
    Crashed,
    Timeout,
    OutputLimit,
    BuildFailed,
}

impl CaseVerdict {
    /// Those of a program that was run.
    pub const OF_RUNS: [Self; 5] = [
        Self::Correct,
        Self::Wrong,
        Self::Crashed,
        Self::Timeout,
        Self::OutputLimit,
    ];

    pub fn name(self) -> &'static str {
        [
            "correct",
            "wrong",
            "crashed",
            "timeout",
            "output-limit",
            "build-failed",
        ][self as usize]
    }

    /// Tells verdicts apart without colour.
    pub fn symbol(self) -> char {
        ['.', 'W', 'C', 'T', 'O', ' '][self as usize]
    }

    fn of(run: &Run) -> Self {
        match run.ending {
            _ if run.is_correct() => Self::Correct,
            Ending::Exited(0) if run.finding.is_none() => Self::Wrong,
            Ending::TimedOut(_) => Self::Timeout,
            Ending::TooMuchOutput(_) => Self::OutputLimit,
            _ => Self::Crashed,
        }
    }
}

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
    filled_the_disk: bool,
    #[serde(skip)]
    pub mistakes: Vec<Mistake>,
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
    fn of(case: &'a str, run: &Run) -> Self {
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

pub struct Grader<'a> {
    /// The teacher's own, in place of the suite and the small years.
    pub cases: Option<&'a [Arc<Case>]>,
    pub built_in: &'a BuiltInCases,
    pub builder: Builder<'a>,
    pub jobs: usize,
    /// Whether a program that passes the teacher's own cases has its parts judged all the same.
    pub needs_parts: bool,
    /// Explanations take time to write, and only the page shows them.
    pub explains: bool,
    /// Whether to shrink an input for each student.
    pub gives_feedback: bool,
    pub progress: &'a Progress,
}

impl<'a> Grader<'a> {
    pub fn grade(&self, submissions: &'a [Submission]) -> Result<Gradebook<'a>, Error> {
        let names = self
            .cases
            .unwrap_or(&self.built_in.suite)
            .iter()
            .map(|case| case.name.as_str());
        let cases: Vec<&str> = names
            .chain(self.cases.is_none().then_some(YEARS_CASE))
            .collect();
        self.progress.begin("runs", submissions.len() * cases.len());
        let rows = submissions
            .par_iter()
            .with_max_len(1)
            .map(|submission| self.row(submission, &cases));
        let mut rows: Vec<Result<Row, Error>> = on_threads(self.jobs, || rows.collect());
        if rows.iter().any(met_a_full_disk) {
            // The others may have failed for want of room, so each is graded again with nothing beside it.
            for (submission, row) in submissions.iter().zip(&mut rows) {
                if !row.as_ref().is_ok_and(Row::is_all_correct) {
                    *row = on_threads(1, || self.row_alone(submission, &cases));
                }
            }
        }
        let submissions = rows.into_iter().collect::<Result<_, Error>>()?;
        Ok(Gradebook {
            submissions,
            cases,
            has_own_cases: self.cases.is_some(),
        })
    }

    fn row_alone(&self, submission: &'a Submission, cases: &[&'a str]) -> Result<Row<'a>, Error> {
        match self.row(submission, cases) {
            Err(Error::Io(error)) if scratch::means_full(&error) => {
                if !scratch::has_room_for_a_build() {
                    return Err(scratch::full().into());
                }
                let mut row = Row::new(submission, cases);
                row.leave_ungraded(cases, TOO_LARGE);
                Ok(row)
            }
            row => row,
        }
    }

    fn row(&self, submission: &'a Submission, cases: &[&'a str]) -> Result<Row<'a>, Error> {
        let prepared = self.builder.prepare(submission);
        let mut row = Row::new(submission, cases);
        row.notes = prepared.remarks.notes;
        row.confirm = prepared.remarks.doubts;
        match prepared.program {
            Ok(mut program) => {
                let runs = self.mark(&program, cases, &mut row)?;
                self.review(&mut program, &runs, &mut row)?;
            }
            Err(NoProgram::Machine(error)) => return Err(error.into()),
            Err(NoProgram::BuildFailed(reason) | NoProgram::NotAProgram(reason)) => {
                row.leave_ungraded(cases, &reason);
                self.progress.advance(cases.len());
            }
        }
        Ok(row)
    }

    /// Returns a run for each case.
    fn mark(
        &self,
        program: &Program,
        names: &[&'a str],
        row: &mut Row<'a>,
    ) -> Result<Vec<Run>, Error> {
        row.notes.extend(program.build_with_sanitizers()?);
        let try_on = |case| {
            let run = program.try_on(case, self.builder.options);
            self.progress.advance(1);
            run
        };
        let cases = self.cases.unwrap_or(&self.built_in.suite);
        let runs = cases.par_iter().with_max_len(1).map(try_on);
        let mut runs = runs.collect::<Result<Vec<Run>, Error>>()?;
        if self.cases.is_none() {
            runs.extend(self.first_failing_year(program)?);
        }
        for (&case, run) in names.iter().zip(&runs) {
            row.cases.push(Mark::of(case, run));
        }
        row.passed = runs.iter().filter(|run| run.is_correct()).count();
        row.confirm.extend(doubt_about_cases(&runs));
        row.filled_the_disk = runs.iter().any(|run| run.ending == Ending::FilledTheDisk);
        Ok(runs)
    }

    /// The parts, the causes and what the pages show. None of it changes the mark.
    fn review(&self, program: &mut Program, runs: &[Run], row: &mut Row<'a>) -> Result<(), Error> {
        if self.gives_feedback {
            row.warnings = program.warnings()?;
            row.not_c89 = program.not_c89()?;
        }
        let has_passed_built_in_cases = self.cases.is_none() && row.is_all_correct();
        if has_passed_built_in_cases {
            row.parts = Part::ALL.map(JudgedPart::right).to_vec();
            return Ok(());
        }
        if row.is_all_correct() && !self.needs_parts {
            return Ok(());
        }
        let mut habit = None;
        if !row.is_all_correct() {
            habit = experiments::habit_behind_failure(program, self.builder.options)?;
        }
        let examination = self.tester(program).examine(runs, habit)?;
        row.notes.extend(examination.note());
        row.causes = examination.causes();
        if self.explains {
            row.mistakes = review::mistakes(runs, &row.causes, self.builder.options.engines);
        }
        if self.gives_feedback {
            if review::has_a_crash(&examination, runs) {
                program.allow_sanitizers();
            }
            row.examples = review::examples(self.tester(program), &examination, runs)?;
        }
        row.parts = examination.parts;
        Ok(())
    }

    fn tester<'t>(&'t self, program: &'t Program) -> Tester<'t> {
        Tester {
            program,
            options: self.builder.options,
            built_in: self.built_in,
            progress: self.builder.options.engines.progress,
        }
    }

    /// Or else the last year's run, with the time of them all.
    fn first_failing_year(&self, program: &Program) -> Result<Option<Run>, Error> {
        let mut last = None;
        let mut elapsed = Duration::ZERO;
        for year in &self.built_in.edge_years {
            let run = last.insert(program.try_on(year, self.builder.options)?);
            elapsed += run.elapsed;
            if !run.is_correct() {
                break;
            }
            run.elapsed = elapsed;
        }
        self.progress.advance(1);
        Ok(last)
    }
}

fn met_a_full_disk(row: &Result<Row, Error>) -> bool {
    match row {
        Ok(row) => row.filled_the_disk,
        Err(Error::Io(error)) => scratch::means_full(error),
        Err(_) => false,
    }
}

impl<'a> Row<'a> {
    fn new(submission: &'a Submission, cases: &[&str]) -> Self {
        Self {
            name: &submission.name,
            total: cases.len(),
            ..Self::default()
        }
    }

    fn leave_ungraded(&mut self, cases: &[&'a str], reason: &str) {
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
        (first.verdict == CaseVerdict::BuildFailed).then_some(&first.message)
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

    /// Each cause with the number of submissions that have it, the commonest first.
    pub fn commonest_causes(&self) -> Vec<(Code, usize)> {
        let students = |code| {
            self.graded()
                .filter(|row| row.causes.iter().any(|cause| cause.code == code))
                .count()
        };
        most_first(Code::ALL.iter().map(|&code| (code, students(code))))
    }

    /// Each case's index with the number of submissions that failed it, the hardest first.
    pub fn hardest_cases(&self) -> Vec<(usize, usize)> {
        let failures = |case: usize| {
            self.graded()
                .filter(|row| row.cases[case].verdict != CaseVerdict::Correct)
                .count()
        };
        most_first((0..self.cases.len()).map(|case| (case, failures(case))))
    }
}

/// Without those whose count is 0.
fn most_first<T>(counted: impl Iterator<Item = (T, usize)>) -> Vec<(T, usize)> {
    let mut counted: Vec<_> = counted.filter(|&(_, count)| count > 0).collect();
    counted.sort_by_key(|&(_, count)| Reverse(count));
    counted
}
