//! Looks for an input on which a program fails, and makes it as small as it can.

mod moves;
mod shrink;

use std::time::{Duration, Instant};

use crate::cause::{self, Cause};
use crate::classroom::{Case, Conditions, Ending, Hazard, Program, Trial};
use crate::error::Error;
use crate::generate::{suite, varied};
use crate::progress::Progress;

pub use shrink::{Shrunk, shrink};

/// A failure that comes half the time passes for steady once in 256.
const REPEATS: usize = 8;
const REPEATING_TIME: Duration = Duration::from_secs(2);
/// Of the program's own runs, to gather evidence for a cause.
const GATHERING_TIME: Duration = Duration::from_secs(6);

pub struct Counterexample {
    pub case: Case,
    pub trial: Trial,
}

#[derive(Clone, Copy)]
pub struct Tester<'a> {
    pub program: &'a Program,
    pub conditions: Conditions<'a>,
    pub progress: &'a Progress,
}

impl Tester<'_> {
    pub fn try_case(&self, case: Case) -> Result<Option<Counterexample>, Error> {
        let trial = self.program.try_on(&case, self.conditions)?;
        self.progress.advance(1);
        Ok((!trial.is_correct()).then_some(Counterexample { case, trial }))
    }

    /// The suite, then `tries` generated years. Also returns the size of the suite.
    pub fn try_all(&self, seed: u64, tries: usize) -> Result<(Option<Counterexample>, usize), Error> {
        let engines = self.conditions.engines;
        let suite = suite::cases(engines)?;
        let suite_size = suite.len();
        self.progress.begin("inputs", suite_size.saturating_add(tries));
        let generated = (0..tries).map(|round| {
            let year = varied::year(seed.wrapping_mul(1_000_003).wrapping_add(round as u64));
            (format!("generated year {}", round + 1), year)
        });
        let suite = suite.into_iter().map(|(name, text)| (format!("suite case {name}"), text));
        for (name, text) in suite.chain(generated) {
            if let Some(case) = Case::of_text(&name, text, engines)?
                && let Some(failure) = self.try_case(case)?
            {
                return Ok((Some(failure), suite_size));
            }
        }
        Ok((None, suite_size))
    }

    /// The causes that agree with the failure, and with what the program prints on the suite.
    pub fn causes(&self, failure: &Counterexample) -> Result<Vec<Cause>, Error> {
        let Some(first) = failure.trial.evidence(&failure.case, None) else { return Ok(Vec::new()) };
        if !cause::is_searched(first.events) {
            return Ok(Vec::new());
        }
        let conditions = Conditions { sanitizes: false, ..self.conditions };
        let (mut runs, mut spent) = (Vec::new(), Duration::ZERO);
        for (name, text) in suite::cases(conditions.engines)? {
            if spent >= GATHERING_TIME {
                break;
            }
            let case = Case::of_text(name, text, conditions.engines)?;
            if let Some(case) = case.filter(|it| cause::is_searched(&it.events)) {
                let trial = self.program.try_on(&case, conditions)?;
                spent += trial.elapsed;
                runs.push((trial, case));
            }
        }
        let others = runs.iter().filter_map(|(trial, case)| trial.evidence(case, Some(&case.name)));
        Ok(cause::search(std::iter::once(first).chain(others)))
    }

    /// Whether the program does the same each time that it meets this input.
    pub fn is_steady(&self, case: &Case, first: &Trial) -> Result<bool, Error> {
        if matches!(first.ending, Ending::TimedOut(_)) {
            return Ok(true);
        }
        // What a program prints after a memory error may well vary, and the error is the failure.
        let has_output_to_compare =
            matches!(first.ending, Ending::Exited(_)) && !matches!(first.hazard, Some(Hazard::Found(_)));
        let conditions = Conditions { sanitizes: first.hazard.is_some(), ..self.conditions };
        let started = Instant::now();
        for _ in (0..REPEATS).take_while(|_| started.elapsed() < REPEATING_TIME) {
            let again = self.program.try_on(case, conditions)?;
            if again.symptom() != first.symptom()
                || (has_output_to_compare && again.output() != first.output())
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
