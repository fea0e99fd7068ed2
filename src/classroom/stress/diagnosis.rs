//! The one path from a failed run to its explanation, for `stress` and for `grade`.

use std::time::Duration;

use super::Tester;
use super::shrink::{Shrinking, shrink};
use crate::classroom::run::{Case, Run, RunOptions};
use crate::classroom::system::interruption;
use crate::diff::causes::{self, Causes};
use crate::generate::spelling::Spelling;
use crate::support::Error;

/// A failure that comes half the time passes for repeatable once in 256.
const REPEATS: u32 = 8;
/// A slow program is repeated only as often as fits in this.
const REPEATING_TIME: Duration = Duration::from_secs(2);
const MOST_TIMEOUTS: usize = 2;

pub struct Diagnosis {
    /// On the smallest input that was found.
    pub run: Run,
    pub shrinking: Shrinking,
    pub causes: Causes,
}

impl Tester<'_> {
    /// `others` are the runs that the program has had already.
    pub fn diagnose(
        &self,
        failure: &Run,
        others: &[Run],
        shrinking_time: Duration,
    ) -> Result<Diagnosis, Error> {
        let unexplained = |shrinking| Diagnosis {
            run: failure.clone(),
            shrinking,
            causes: Causes::default(),
        };
        match self.is_repeatable(failure) {
            Err(_) if interruption().is_some() => {
                return Ok(unexplained(Shrinking::Stopped(Spelling::PLAIN)));
            }
            Ok(false) => return Ok(unexplained(Shrinking::NotRepeatable)),
            repeatable => repeatable?,
        };
        let (run, shrinking) = shrink(*self, failure, shrinking_time)?;
        if interruption().is_some() {
            return Ok(Diagnosis {
                run,
                shrinking,
                causes: Causes::default(),
            });
        }
        if !self.is_repeatable(&run)? {
            return Ok(unexplained(Shrinking::NotRepeatable));
        }
        let causes = run
            .evidence(false)
            .map(|_| self.causes(Some(&run), others))
            .transpose()?
            .unwrap_or_default();
        Ok(Diagnosis {
            run,
            shrinking,
            causes,
        })
    }

    /// The causes that fit these runs, and that then hold on inputs which had no part in finding them.
    /// Messages speak of `shown`, if it is given.
    pub fn causes(&self, shown: Option<&Run>, known: &[Run]) -> Result<Causes, Error> {
        let search = |fresh: &[Run]| {
            let others = known
                .iter()
                .chain(fresh)
                .filter_map(|run| run.evidence(true));
            causes::search(
                shown
                    .and_then(|run| run.evidence(false))
                    .into_iter()
                    .chain(others),
            )
        };
        let is_all_right = shown.into_iter().chain(known).all(Run::has_right_output);
        let mut causes = if is_all_right {
            Causes::default()
        } else {
            search(&[])
        };
        let (mut fresh, mut tested) = (Vec::<Run>::new(), Vec::new());
        // New evidence may point to another cause, whose own example has then to be tried too.
        while causes
            .found
            .iter()
            .any(|cause| !tested.contains(&cause.code))
        {
            tested.extend(causes.found.iter().map(|cause| cause.code));
            let examples: Vec<_> = causes
                .found
                .iter()
                .map(|cause| (cause.code.name(), cause.code.example()))
                .collect();
            let suite = self
                .built_in
                .suite
                .iter()
                .filter(|case| case.event_count() <= causes::SMALL_YEAR);
            for case in suite
                .chain(&self.built_in.fresh_years)
                .chain(&Case::all(&examples, self.options.engines)?)
            {
                if known
                    .iter()
                    .chain(&fresh)
                    .all(|run| run.case.bytes != case.bytes)
                {
                    fresh.push(
                        self.program
                            .try_on(case, self.options.without_sanitizers())?,
                    );
                }
                // A program that loops would make each of them wait.
                if fresh.iter().filter(|run| run.ending.is_timeout()).count() > MOST_TIMEOUTS {
                    return Ok(Causes::default());
                }
            }
            causes = search(&fresh);
        }
        Ok(causes)
    }

    fn is_repeatable(&self, first: &Run) -> Result<bool, Error> {
        let options = RunOptions {
            sanitizes: first.finding.is_some(),
            ..self.options
        };
        let repeats = if first.ending.is_timeout() {
            0
        } else {
            REPEATS
        };
        for _ in (0..repeats).take_while(|&done| first.elapsed * done < REPEATING_TIME) {
            if !self.program.try_on(&first.case, options)?.repeats(first) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
