//! The one path from a failed run to its explanation, for `stress` and for `grade`.

use std::sync::Arc;
use std::time::Duration;

use super::Tester;
use super::shrink::{Shrinking, shrink};
use crate::classroom::run::{Case, Run, RunOptions};
use crate::classroom::system::{Ending, interruption};
use crate::diagnosis::causes::Cause;
use crate::diagnosis::parts::{Fault, Part};
use crate::generate::spelling::Spelling;
use crate::support::Error;
use crate::text::wrap;

/// A failure that comes half the time passes for repeatable once in 256.
const REPEATS: u32 = 8;
/// A slow program is repeated only as often as fits in this.
const REPEATING_TIME: Duration = Duration::from_secs(2);
/// An input that fails for its size stays large, so little is gained by shrinking it.
const SHRINKING_TIME_FOR_SIZE: Duration = Duration::from_secs(3);
const NO_BOUND: &str = "The program passes small inputs, and fails on large ones. The assignment \
    sets no bound on the number of projects and funders, or on their budgets. So no array of a \
    fixed size is large enough, and no type narrower than `int`.\n";

/// A failure to explain.
pub struct Failure<'a> {
    pub run: &'a Run,
    /// The fault that it shows, if it is known to show one.
    pub fault: Option<&'a Fault>,
}

#[derive(Clone)]
pub struct Diagnosis {
    /// On the smallest input that was found.
    pub run: Run,
    /// The input that it was shrunk from.
    pub(super) origin: Arc<Case>,
    pub shrinking: Shrinking,
    pub causes: Vec<Cause>,
    /// The output's line that shows the fault. Other lines may have other mistakes.
    line: Option<u32>,
    has_met_a_bound: bool,
}

impl Diagnosis {
    pub fn explanation(&self, width: usize) -> String {
        let mut text = String::new();
        if self.has_met_a_bound {
            text += &wrap(NO_BOUND, 0, width);
        }
        let run = match self.line {
            Some(line) => &self.run.with_findings_from(line),
            None => &self.run,
        };
        text + &run.explanation(&self.causes, None, width)
    }
}

impl Tester<'_> {
    pub(super) fn explain(
        &self,
        failure: Failure,
        mut shrinking_time: Duration,
    ) -> Result<Diagnosis, Error> {
        let mut run = failure.run.clone();
        if failure
            .fault
            .is_none_or(|fault| fault.part != Part::Wording && fault.suspects.is_empty())
        {
            match self.with_memory_error(failure.run) {
                Err(_) if interruption().is_some() => {}
                checked => run = checked?,
            }
        }
        let is_of_size = failure.fault.is_some_and(|fault| fault.part == Part::Size);
        if is_of_size {
            shrinking_time = shrinking_time.min(SHRINKING_TIME_FOR_SIZE);
        }
        let mut diagnosis = Diagnosis {
            has_met_a_bound: is_of_size && !run.ending.is_timeout(),
            run,
            origin: Arc::clone(&failure.run.case),
            shrinking: Shrinking::NotRepeatable,
            causes: Vec::new(),
            line: None,
        };
        // A crash or a memory error is known by itself, and a wrong line by its fault.
        let mut fault = failure.fault;
        if diagnosis.run.sanitizer_result.is_some()
            || fault.is_some_and(|fault| fault.bad_end.is_some())
        {
            fault = None;
        }
        match self.shrink_if_repeatable(&diagnosis.run, fault, shrinking_time) {
            Ok(Some((run, shrinking))) => {
                diagnosis.run = run;
                diagnosis.shrinking = shrinking;
            }
            Ok(None) => return Ok(diagnosis),
            Err(_) if interruption().is_some() => {
                diagnosis.shrinking = Shrinking::Stopped(Spelling::PLAIN);
            }
            Err(error) => return Err(error),
        }
        if let Some(fault) = fault {
            let sample = diagnosis.run.sample();
            let suspects = fault.suspects.iter();
            let causes = suspects
                .map(|suspect| suspect.cause_on(&sample, None))
                .collect();
            let line = fault.line_in(&sample);
            diagnosis.causes = causes;
            diagnosis.line = line;
        }
        Ok(diagnosis)
    }

    /// The run with sanitizers, if it shows a memory error that may be behind the failure.
    pub(super) fn with_memory_error(&self, run: &Run) -> Result<Run, Error> {
        let may_tell_more = matches!(run.ending, Ending::Exited(_) | Ending::Crashed(_));
        if !may_tell_more || run.sanitizer_result.is_some() {
            return Ok(run.clone());
        }
        let options = self.options.with_sanitizers();
        let checked = self.program.try_on(&run.case, options)?;
        if checked.sanitizer_result.is_none() {
            return Ok(run.clone());
        }
        // An error that an empty input has too does not explain one wrong line.
        if run.bad_end().is_none() && checked.memory_error().is_some() {
            let empty = Case::of_text("input", "", options.engines)?;
            if self.program.try_on(&empty, options)?.failure_kind() == checked.failure_kind() {
                return Ok(run.clone());
            }
        }
        Ok(checked)
    }

    /// `None` if the program answers differently on the same input.
    fn shrink_if_repeatable(
        &self,
        failure: &Run,
        fault: Option<&Fault>,
        time: Duration,
    ) -> Result<Option<(Run, Shrinking)>, Error> {
        if !self.is_repeatable(failure)? {
            return Ok(None);
        }
        let kind = failure.failure_kind();
        let is_alike = |run: &Run| {
            let Some(fault) = fault else {
                return run.failure_kind() == kind;
            };
            let sample = run.sample();
            let shows_it = if fault.is_all_that_is_wrong() {
                run.failure_kind() == kind
            } else {
                fault.shows_in(&sample)
            };
            shows_it && fault.is_as_its_cause_says(&sample)
        };
        let (run, shrinking) = shrink(*self, failure, &is_alike, time)?;
        if interruption().is_none() && !self.is_repeatable(&run)? {
            return Ok(None);
        }
        Ok(Some((run, shrinking)))
    }

    fn is_repeatable(&self, first: &Run) -> Result<bool, Error> {
        if first.ending.is_timeout() {
            return Ok(true);
        }
        let options = RunOptions {
            sanitizes: first.sanitizer_result.is_some(),
            ..self.options
        };
        for done in 0..REPEATS {
            if first.elapsed * done >= REPEATING_TIME {
                break;
            }
            if !self.program.try_on(&first.case, options)?.repeats(first) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
