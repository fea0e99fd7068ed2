//! Runs a program on the inputs of each part, and has the parts judged.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use rayon::prelude::*;

use super::Tester;
use crate::checker::Event;
use crate::classroom::run::{Case, Habit, Run, RunOptions};
use crate::diagnosis::causes::{Cause, SMALL_YEAR};
use crate::diagnosis::parts::{self, Fault, JudgedPart, LARGE_INPUTS, Part, PartVerdict, Probe};
use crate::support::{Error, in_parallel};
use crate::text::visible;

/// What a small input may take, beyond a few times what the first one took.
const AMPLE_TIME: Duration = Duration::from_secs(1);
/// The same, once the program has been seen to loop `MOST_LONG_WAITS` times.
const SHORT_TIME: Duration = Duration::from_millis(60);
const MOST_LONG_WAITS: usize = 2;
/// The group of the runs that the program has had already.
const KNOWN: &str = "known";
const MEND_THE_HABIT: &str = "mend how it gets its input first";

#[derive(Default)]
pub struct Examination {
    /// In the order of `Part::ALL`.
    pub parts: Vec<JudgedPart>,
    pub habit: Option<Habit>,
    /// A fault's `probe` is an index of these.
    runs: Vec<GroupedRun>,
}

struct GroupedRun {
    group: &'static str,
    run: Run,
}

impl Tester<'_> {
    /// `known` are the runs that the program has had already.
    pub fn examine(&self, known: &[Run], habit: Option<Habit>) -> Result<Examination, Error> {
        if habit
            .as_ref()
            .is_some_and(|habit| habit.allowance().is_none())
        {
            let unknown = |part| JudgedPart::unknown(part, MEND_THE_HABIT);
            return Ok(Examination {
                parts: Part::ALL.map(unknown).to_vec(),
                habit,
                runs: Vec::new(),
            });
        }

        let options = RunOptions {
            habit: habit.as_ref(),
            ..self.options.without_sanitizers()
        };
        // Those runs went without what the habit needs.
        let usable = if habit.is_some() { &[] } else { known };
        let mut runs = Vec::new();
        for run in usable {
            let is_fair = run.case.obstacle.is_none() && !self.built_in.is_large(&run.case);
            if is_fair && run.case.event_count() <= SMALL_YEAR {
                let run = run.clone();
                runs.push(GroupedRun { group: KNOWN, run });
            }
        }
        runs.extend(self.try_probes(options)?);
        runs.extend(self.try_large_inputs(usable, options)?);

        let mut parts = Part::ALL.map(JudgedPart::right).to_vec();
        if runs.iter().any(|one| !one.run.is_correct()) {
            let probes: Vec<Probe> = runs.iter().map(GroupedRun::as_probe).collect();
            parts = parts::assess(&probes, options.strictness);
        }
        if parts
            .iter()
            .all(|judged| judged.verdict == PartVerdict::Right)
        {
            allow_for_failures(&mut parts, known, habit.is_some());
        }
        Ok(Examination { parts, habit, runs })
    }

    fn try_probes(&self, options: RunOptions) -> Result<Vec<GroupedRun>, Error> {
        let probes = self.built_in.probes(options.engines)?;
        let mut usual_time = Duration::ZERO;
        if let Some(first) = probes.first() {
            let run = self.program.run_plain(&first.case, options)?;
            if run.ending.is_its_own() {
                usual_time = run.elapsed;
            }
        }
        let ample = options.within(AMPLE_TIME + 10 * usual_time);
        let short = options.within(SHORT_TIME + 4 * usual_time);
        let long_waits = AtomicUsize::new(0);
        let try_one = |case: &Arc<Case>| {
            if long_waits.load(Relaxed) < MOST_LONG_WAITS {
                let run = self.program.run_plain(case, ample)?;
                if run.ending.is_its_own() {
                    return Ok::<Run, Error>(run);
                }
                long_waits.fetch_add(1, Relaxed);
            }
            // If it gets stuck, what it printed until then tells where that was.
            match self.program.run_unbuffered(case, short)? {
                Some(stuck) if !stuck.ending.is_its_own() => Ok(stuck),
                _ => self.program.run_plain(case, short),
            }
        };
        let runs = probes.par_iter().map(|probe| {
            let run = try_one(&probe.case)?;
            let group = probe.group;
            Ok(GroupedRun { group, run })
        });
        in_parallel(|| runs.collect())
    }

    /// Those that fail, the smallest first. After one that times out, no more are waited for.
    fn try_large_inputs(
        &self,
        known: &[Run],
        options: RunOptions,
    ) -> Result<Vec<GroupedRun>, Error> {
        let mut failures = Vec::new();
        for case in &self.built_in.large {
            let run = match known.iter().find(|run| Arc::ptr_eq(&run.case, case)) {
                Some(run) => run.clone(),
                None => self.program.try_on(case, options)?,
            };
            let is_timeout = run.ending.is_timeout();
            if !run.is_correct() {
                let group = LARGE_INPUTS;
                failures.push(GroupedRun { group, run });
            }
            if is_timeout {
                break;
            }
        }
        Ok(failures)
    }
}

impl GroupedRun {
    fn as_probe(&self) -> Probe<'_> {
        Probe {
            group: self.group,
            sample: self.run.sample(),
            has_timed_out: self.run.ending.is_timeout(),
        }
    }
}

/// A program that fails a case is not right in every part, though it passes the parts' own inputs.
fn allow_for_failures(parts: &mut [JudgedPart], known: &[Run], has_a_habit: bool) {
    let failures = known.iter().filter(|run| !run.is_correct());
    let Some(failure) = failures.min_by_key(|run| run.case.bytes.len()) else {
        return;
    };
    let mut advice = format!(
        "mend its failure on the case {} first",
        visible(&failure.case.name)
    );
    if has_a_habit {
        advice = MEND_THE_HABIT.to_owned();
    }
    for judged in parts {
        // With no wrong line to go by, only the large inputs are in doubt.
        let is_in_doubt = if has_a_habit || failure.has_right_output() {
            judged.part == Part::Size
        } else {
            depends_on(&failure.case, judged.part)
        };
        if is_in_doubt {
            *judged = JudgedPart::unknown(judged.part, &advice);
        }
    }
}

fn depends_on(case: &Case, part: Part) -> bool {
    let mut events = case.events.list().iter().map(|line| line.event);
    match part {
        Part::Wording => false,
        Part::Report | Part::Committee | Part::Size => true,
        Part::Selection => events.any(|event| matches!(event, Event::Selection(_))),
        Part::Withdrawal => events.any(|event| matches!(event, Event::Withdrawal(_))),
        Part::Cancellation => events.any(|event| matches!(event, Event::Cancellation(_))),
    }
}

impl Examination {
    pub fn run_of(&self, fault: &Fault) -> &Run {
        &self.runs[fault.probe].run
    }

    /// The habit, and what was done about it.
    pub fn note(&self) -> Option<String> {
        let habit = self.habit.as_ref()?;
        Some(match habit.allowance() {
            Some(allowance) => format!("{} {allowance}", habit.description()),
            None => habit.description(),
        })
    }

    /// Of all the parts, each once. A whole cause speaks of the first known case that it fails.
    pub fn causes(&self) -> Vec<Cause> {
        let mut known = self.runs.iter().filter(|one| one.group == KNOWN);
        let failure = known.find(|one| !one.run.has_right_output());
        let mut causes: Vec<Cause> = Vec::new();
        for suspect in self.parts.iter().flat_map(JudgedPart::suspects) {
            if causes.iter().any(|cause| cause.code == suspect.cause.code) {
                continue;
            }
            causes.push(match failure {
                Some(GroupedRun { run, .. }) if suspect.cause.whole => {
                    suspect.cause_on(&run.sample(), Some(&run.case.name))
                }
                _ => suspect.cause.clone(),
            });
        }
        causes
    }
}
