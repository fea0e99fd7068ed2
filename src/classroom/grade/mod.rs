//! Runs every submission on every case.

pub mod amended;
pub mod csv;
pub mod feedback;
mod fingerprint;
mod gradebook;
pub mod grid;
pub mod html;
pub mod marks;
mod review;
pub mod store;
pub mod table;
mod verdict;

use std::sync::Arc;
use std::time::Duration;

use rayon::prelude::*;

use super::prepare::{Builder, Prepared};
use super::run::case::BuiltInCases;
use super::run::{Case, Program, Run, doubt_about_cases, doubt_about_time, experiments};
use super::stress::{Tester, reasons};
use super::submission::{NoProgram, Submission};
use super::system::{Ending, interruption, scratch};
use crate::diagnosis::parts::{JudgedPart, Part};
use crate::support::{Error, Progress, on_threads};
use store::{Place, Store};

pub use gradebook::{Gradebook, Mark, PartMark, Row, Standing};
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
    /// Where rows are kept from one run to the next.
    pub store: Option<&'a Store>,
    pub progress: &'a Progress,
}

impl<'a> Grader<'a> {
    pub fn grade(&self, submissions: &[Submission]) -> Result<Gradebook<'a>, Error> {
        let mut cases: Vec<&str> = Vec::new();
        for case in self.cases.unwrap_or(&self.built_in.suite) {
            cases.push(&case.name);
        }
        if self.cases.is_none() {
            cases.push(YEARS_CASE);
        }
        let runs_of_each = cases.len() + self.probe_count()?;
        self.progress
            .begin("runs", submissions.len() * runs_of_each);
        let rows = submissions
            .par_iter()
            .with_max_len(1)
            .map(|submission| self.stored_or_new_row(submission, &cases));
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

    fn row_alone(&self, submission: &Submission, cases: &[&str]) -> Result<Row, Error> {
        match self.row(submission, cases, self.place_of(submission)) {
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

    fn probe_count(&self) -> Result<usize, Error> {
        Ok(self.built_in.probes(self.builder.options.engines)?.len())
    }

    /// This comes before the grading, as the files may change meanwhile.
    fn place_of(&self, submission: &Submission) -> Option<Place> {
        Some(self.store?.place_of(submission))
    }

    fn stored_or_new_row(&self, submission: &Submission, cases: &[&str]) -> Result<Row, Error> {
        let place = self.place_of(submission);
        if let (Some(store), Some(place)) = (self.store, &place)
            && let Some(row) = store.load(place)
        {
            self.progress.advance(cases.len() + self.probe_count()?);
            return Ok(row);
        }
        self.row(submission, cases, place)
    }

    /// It is stored as soon as it is made, so that a run that is interrupted can go on.
    fn row(
        &self,
        submission: &Submission,
        cases: &[&str],
        place: Option<Place>,
    ) -> Result<Row, Error> {
        let row = self.new_row(submission, cases)?;
        if let Some(place) = place
            && interruption().is_none()
            && !row.filled_the_disk
        {
            place.save(&row);
        }
        Ok(row)
    }

    fn new_row(&self, submission: &Submission, cases: &[&str]) -> Result<Row, Error> {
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
                self.progress.advance(cases.len() + self.probe_count()?);
            }
        }
        Ok(row)
    }

    /// Returns a run for each case.
    fn mark(&self, program: &Program, names: &[&str], row: &mut Row) -> Result<Vec<Run>, Error> {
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
            if let Some(year) = runs.last().filter(|year| !year.is_correct()) {
                row.details.failed_year = Some(year.case.source.text().to_owned());
            }
        }
        for (&case, run) in names.iter().zip(&runs) {
            row.cases.push(Mark::of(case, run));
        }
        row.passed = runs.iter().filter(|run| run.is_correct()).count();
        row.confirm.extend(doubt_about_cases(&runs));
        let twice = self.builder.options.with_twice_the_time().timeout;
        row.confirm.extend(doubt_about_time(&runs, twice));
        row.filled_the_disk = runs.iter().any(|run| run.ending == Ending::FilledTheDisk);
        Ok(runs)
    }

    /// The parts, the reason and what the pages show. None of it changes the mark.
    fn review(&self, program: &mut Program, runs: &[Run], row: &mut Row) -> Result<(), Error> {
        if self.gives_feedback {
            row.details.warnings = program.warnings()?;
            row.details.not_c89 = program.not_c89()?;
        }
        if row.is_all_correct() && (self.cases.is_none() || !self.needs_parts) {
            if self.cases.is_none() {
                let right = |part| PartMark::of(&JudgedPart::right(part));
                row.parts = Part::ALL.map(right).to_vec();
            }
            self.progress.advance(self.probe_count()?);
            return Ok(());
        }
        program.allow_sanitizers();
        let options = self.builder.options;
        let mut habit = None;
        if !row.is_all_correct() {
            habit = experiments::habit_behind_failure(program, options)?;
        }
        let tester = Tester {
            program,
            options,
            built_in: self.built_in,
            progress: self.progress,
        };
        let examination = tester.examine(runs, habit)?;
        // The bar counts none of the runs from here on.
        let tester = Tester {
            progress: options.engines.progress,
            ..tester
        };
        let reasons = tester.reasons(runs, &examination)?;
        row.reason = reasons::sentence(&reasons);
        row.notes.extend(examination.note());
        row.causes = examination.causes();
        row.parts = examination.parts.iter().map(PartMark::of).collect();
        if self.explains {
            row.details.failures = review::failure_groups(runs, &row.causes, options.engines);
        }
        if self.gives_feedback {
            let are_secret = self.cases.is_some();
            row.details.examples = review::examples(tester, &examination, &reasons, are_secret)?;
        }
        Ok(())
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
