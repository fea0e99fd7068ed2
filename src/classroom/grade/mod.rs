//! Runs every submission on every case.

pub mod csv;
pub mod feedback;
mod gradebook;
pub mod grid;
pub mod html;
pub mod marks;
mod review;
pub mod seal;
pub mod table;
mod verdict;

use std::sync::Arc;
use std::time::Duration;

use rayon::prelude::*;

use super::prepare::{Builder, Prepared};
use super::run::case::BuiltInCases;
use super::run::{Case, Program, Run, doubt_about_cases, experiments};
use super::stress::Tester;
use super::submission::{NoProgram, Submission};
use super::system::{Ending, scratch};
use crate::diagnosis::parts::{JudgedPart, Part};
use crate::support::{Error, Progress, on_threads};

pub use gradebook::{Gradebook, Mark, Row, Standing};
pub use verdict::CaseVerdict;

/// The case that follows the suite, and stands for all the small years.
const YEARS_CASE: &str = "generated-years";
const TOO_LARGE: &str = "the temporary folder became full while this submission alone was in it";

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
        let mut cases: Vec<&str> = Vec::new();
        for case in self.cases.unwrap_or(&self.built_in.suite) {
            cases.push(&case.name);
        }
        if self.cases.is_none() {
            cases.push(YEARS_CASE);
        }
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
        let Prepared {
            program,
            mut remarks,
        } = self.builder.prepare(submission);
        let mut row = Row::new(submission, cases);
        row.notes.append(&mut remarks.notes);
        match program {
            Ok(mut program) => {
                let runs = self.mark(&program, cases, &mut row)?;
                if !row.is_all_correct() {
                    remarks.doubt_a_low_mark();
                }
                row.confirm.splice(..0, remarks.doubts);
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
            row.failures = review::failure_groups(runs, &row.causes, self.builder.options.engines);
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
