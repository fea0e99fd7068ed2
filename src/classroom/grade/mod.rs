//! Runs every submission on every case.

pub mod csv;
pub mod feedback;
pub mod fingerprint;
mod gradebook;
pub mod grid;
pub mod html;
pub mod json;
pub mod marks;
mod review;
pub mod store;
pub mod table;
mod verdict;

use std::sync::Arc;
use std::time::Duration;

use rayon::prelude::*;

use super::prepare::Builder;
use super::remarks::{BuildError, Note};
use super::run::case::BuiltInCases;
use super::run::{Case, Program, Run, doubt_about_cases, doubt_about_time, experiments};
use super::stress::Tester;
use super::submission::student::Student;
use super::submission::{NoProgram, Submission};
use super::system::{Ending, interruption, scratch};
use crate::diagnosis::parts::{JudgedPart, Part};
use crate::support::{Error, Progress, on_threads};
use crate::text::visible;
use store::{RowFile, Store};

pub use gradebook::{COMMENT, Cells, Gradebook, MARK, Mark, Method, PartMark, Row, Standing};
pub use verdict::CaseVerdict;

/// The case that follows the suite, and stands for all the small years.
pub const YEARS_CASE: &str = "generated-years";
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

/// A program, and its run on each case.
struct Trial {
    program: Program,
    runs: Vec<Run>,
}

impl Trial {
    fn passed(&self) -> usize {
        self.runs.iter().filter(|run| run.is_correct()).count()
    }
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
        let mut graded = Vec::new();
        for (submission, row) in submissions.iter().zip(rows) {
            graded.push(row.map_err(|error| while_grading(submission, error))?);
        }
        for (row, student) in graded.iter_mut().zip(Student::of_each(submissions)) {
            row.student = student;
        }
        Ok(Gradebook {
            submissions: graded,
            method: None,
            columns: Vec::new(),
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
                row.leave_ungraded(cases, BuildError::Other(TOO_LARGE.to_owned()));
                Ok(row)
            }
            row => row,
        }
    }

    fn probe_count(&self) -> Result<usize, Error> {
        Ok(self.built_in.probes(self.builder.options.engines)?.len())
    }

    /// This comes before the grading, as the files may change meanwhile.
    fn place_of(&self, submission: &Submission) -> Option<RowFile> {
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

    /// It is stored as soon as it is made, so that a run that is interrupted can go on. One that is not
    /// graded is tried again each time, as the teacher may have mended the machine.
    fn row(
        &self,
        submission: &Submission,
        cases: &[&str],
        place: Option<RowFile>,
    ) -> Result<Row, Error> {
        let row = self.new_row(submission, cases)?;
        if let Some(place) = place
            && interruption().is_none()
            && !row.filled_the_disk
            && row.is_graded()
        {
            place.save(&row);
        }
        Ok(row)
    }

    fn new_row(&self, submission: &Submission, cases: &[&str]) -> Result<Row, Error> {
        let mut row = Row::new(submission, cases);
        let prepared = self.builder.prepare(submission);
        let mut remarks = prepared.remarks;
        row.notes.append(&mut remarks.notes);
        let error = match prepared.program {
            Ok(program) => {
                let mut trial = self.try_all_cases(program)?;
                self.mark(&trial, cases, &mut row)?;
                if !row.is_all_correct() {
                    remarks.doubt_a_low_mark();
                }
                row.doubts.splice(..0, remarks.doubts);
                self.review(&mut trial.program, &trial.runs, &mut row)?;
                return Ok(row);
            }
            Err(NoProgram::Machine(error)) => return Err(error.into()),
            Err(NoProgram::BuildFailed(error)) => error,
            Err(NoProgram::NotAProgram(reason)) => BuildError::Other(reason),
        };
        row.leave_ungraded(cases, error);
        self.progress.advance(cases.len() + self.probe_count()?);
        Ok(row)
    }

    fn try_all_cases(&self, program: Program) -> Result<Trial, Error> {
        program.build_with_sanitizers()?;
        let try_on = |case| {
            let run = program.try_on(case, self.builder.options);
            self.progress.advance(1);
            run
        };
        let cases = self.cases.unwrap_or(&self.built_in.suite);
        let try_the_cases = || {
            let runs = cases.par_iter().with_max_len(1).map(try_on);
            runs.collect::<Result<Vec<Run>, Error>>()
        };
        let try_the_years = || {
            if self.cases.is_some() {
                return Ok(None);
            }
            let year = self.first_failing_year(&program);
            self.progress.advance(1);
            year
        };
        let (runs, year) = rayon::join(try_the_cases, try_the_years);
        let mut runs = runs?;
        runs.extend(year?);
        Ok(Trial { program, runs })
    }

    fn mark(&self, trial: &Trial, names: &[&str], row: &mut Row) -> Result<(), Error> {
        let runs = &trial.runs;
        row.notes.extend(trial.program.build_with_sanitizers()?);
        if self.cases.is_none()
            && let Some(year) = runs.last().filter(|year| !year.is_correct())
        {
            row.details.failed_year = Some(year.case.source.text().to_owned());
        }
        for (&case, run) in names.iter().zip(runs) {
            row.cases.push(Mark::of(case, run));
        }
        row.passed = trial.passed();
        row.doubts.extend(doubt_about_cases(runs));
        let twice = self.builder.options.with_twice_the_time().timeout;
        row.doubts.extend(doubt_about_time(runs, twice));
        row.filled_the_disk = runs.iter().any(|run| run.ending == Ending::FilledTheDisk);
        Ok(())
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
        row.reason = examination.reason(runs);
        let habit = examination.habit.as_ref();
        row.notes
            .extend(habit.map(|habit| Note::Other(habit.note())));
        row.causes = examination.causes();
        row.parts = examination.parts.iter().map(PartMark::of).collect();
        if self.explains || self.gives_feedback {
            row.details.failures = review::failure_groups(runs, &row.causes, options.engines);
        }
        if self.gives_feedback {
            let are_secret = self.cases.is_some();
            row.details.examples = review::examples(tester, &examination, are_secret)?;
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

/// An error of the system may be that submission's doing, as when it has removed the temporary folder.
fn while_grading(submission: &Submission, error: Error) -> Error {
    let Error::Io(error) = error else {
        return error;
    };
    let words = format!("{error} (while grading {})", visible(&submission.name));
    std::io::Error::new(error.kind(), words).into()
}
