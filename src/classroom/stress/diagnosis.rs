//! The one path from a failed run to its explanation, for `stress` and for `grade`.

use std::time::Duration;

use super::shrink::{Shrinking, shrink};
use super::{Examination, Failure, Tester};
use crate::classroom::run::{Case, NEVER_SET, Retry, Run, RunOptions};
use crate::classroom::system::{Ending, interruption};
use crate::diagnosis::causes::Cause;
use crate::diagnosis::parts::symptom::{BadEnd, first_wrong_line};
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
/// An input with this many events may have met the bound of an array.
const MANY_EVENTS: usize = 50;
const ONLY_LARGER: &str = "The program fails in this way only on larger inputs.";
const NO_BOUND: &str = "The assignment sets no bound on the number of projects and funders, or on their \
    budgets. So no array of a fixed size is large enough, and no type narrower than `int`.";

pub struct Diagnosis {
    /// The run on the smallest input that was found.
    pub run: Run,
    /// What the program does on that input, such as "prints a wrong set for the committee".
    pub words: String,
    pub shrinking: Shrinking,
    pub causes: Vec<Cause>,
    /// The output's line that shows the fault. Other lines may have other mistakes.
    line: Option<u32>,
    has_met_a_bound: bool,
}

impl Diagnosis {
    pub fn explanation(&self, width: usize) -> String {
        let run = match self.line {
            Some(line) => &self.run.with_findings_from(line),
            None => &self.run,
        };
        let mut text = run.explanation(&self.causes, &[], width);
        // A memory error has its own line of source, which says more than any advice.
        if self.has_met_a_bound && run.sanitizer_result.is_some() {
            text += &wrap(ONLY_LARGER, 0, width);
        } else if self.has_met_a_bound {
            text += &wrap(&format!("{ONLY_LARGER} {NO_BOUND}"), 0, width);
        }
        text
    }
}

impl Tester<'_> {
    /// Explains a failure, with what the examination has shown of how to run the program.
    pub fn diagnose(
        &self,
        failure: Failure,
        examination: &Examination,
        shrinking_time: Duration,
    ) -> Result<Diagnosis, Error> {
        let mut options = self.options;
        options.habit = examination.habit.as_ref();
        options.retry = if examination.loops {
            Retry::Never
        } else {
            Retry::Optimised
        };
        Tester { options, ..*self }.explain(failure, shrinking_time)
    }

    fn explain(&self, failure: Failure, mut shrinking_time: Duration) -> Result<Diagnosis, Error> {
        let mut fault = failure.fault;
        let mut run = failure.run.clone();
        if fault.is_none_or(|fault| fault.part != Part::Wording && fault.suspects.is_empty()) {
            match self.with_memory_error(failure.run) {
                Err(_) if interruption().is_some() => {}
                checked => run = checked?,
            }
        }
        let is_of_size = fault.is_some_and(|fault| fault.part == Part::Size);
        if is_of_size {
            shrinking_time = shrinking_time.min(SHRINKING_TIME_FOR_SIZE);
        }
        // A crash or a memory error is known by itself, and a wrong line by its fault.
        if run.sanitizer_result.is_some() || fault.is_some_and(|fault| fault.bad_end.is_some()) {
            fault = None;
        }
        let (run, shrinking) = match self.shrink_if_repeatable(&run, fault, shrinking_time) {
            Ok(Some(shrunk)) => shrunk,
            Ok(None) => (run, Shrinking::NotRepeatable),
            Err(_) if interruption().is_some() => (run, Shrinking::Stopped(Spelling::PLAIN)),
            Err(error) => return Err(error),
        };

        let stays_large =
            matches!(shrinking, Shrinking::Done(_)) && run.case.event_count() >= MANY_EVENTS;
        let mut diagnosis = Diagnosis {
            has_met_a_bound: (is_of_size || stays_large) && !run.ending.is_timeout(),
            words: match fault {
                Some(fault) => fault.words(),
                None => self.words_for(&run)?,
            },
            run,
            shrinking,
            causes: Vec::new(),
            line: None,
        };
        if let Some(fault) = fault {
            let sample = diagnosis.run.sample();
            for suspect in &fault.suspects {
                diagnosis.causes.push(suspect.cause_on(&sample, None));
            }
            diagnosis.line = fault.line_in(&sample);
        }
        Ok(diagnosis)
    }

    /// What the program does in a failed run. It quotes no line, as the case may be the teacher's secret.
    pub(super) fn words_for(&self, run: &Run) -> Result<String, Error> {
        if let Some(error) = run.memory_error() {
            return Ok(format!("{} ({error})", BadEnd::MemoryError.words()));
        }
        if run.sanitizer_result.is_some() {
            return Ok(NEVER_SET.to_owned());
        }
        if let Some(end) = run.bad_end() {
            return Ok(end.words());
        }
        if interruption().is_none()
            && let Some(words) = self.program.unset_memory(run, self.options)?
        {
            return Ok(words);
        }
        Ok(first_wrong_line(&run.sample()).to_owned())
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
        // Where one cause is all that is wrong, any wrong line shows it.
        let fault = fault.filter(|fault| fault.suspects.iter().all(|suspect| !suspect.cause.whole));
        let is_alike = |run: &Run| match fault {
            Some(fault) => fault.shows_in(&run.sample()),
            None => run.failure_kind() == kind,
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
