//! Runs a program on the inputs of each part, and has the parts judged.

use std::sync::Arc;
use std::time::Duration;

use rayon::prelude::*;

use super::patience::Patience;
use super::{Diagnosis, Failure, Tester};
use crate::classroom::run::{Case, Habit, Retry, Run, RunOptions};
use crate::diagnosis::causes::{Cause, SMALL_YEAR, each_once};
use crate::diagnosis::parts::{
    self, CASES, Facts, Failures, Fault, JudgedPart, LARGE_INPUTS, Part, Probe,
};
use crate::support::{Error, in_parallel};
use crate::text::visible;

const MEND_THE_HABIT: &str = "mend how it gets its input or gives its output first";

#[derive(Default)]
pub struct Examination {
    /// In the order of `Part::ALL`.
    pub parts: Vec<JudgedPart>,
    pub habit: Option<Habit>,
    /// Whether it had to be stopped on a tiny input.
    pub loops: bool,
    /// If no part is wrong, the smallest failure, after shrinking. The parts go by it too.
    pub example: Option<Diagnosis>,
    /// A fault's `probe` is an index of these.
    runs: Vec<GroupedRun>,
}

struct GroupedRun {
    group: &'static str,
    run: Run,
}

/// The runs so far, and the groups with an input for which there was no time.
#[derive(Default)]
struct Tried {
    runs: Vec<GroupedRun>,
    untried: Vec<&'static str>,
}

impl Tester<'_> {
    /// `known` are the runs that the program has had already. The progress moves by one for each probe.
    pub fn examine(
        &self,
        known: &[Run],
        habit: Option<Habit>,
        shrinking_time: Duration,
    ) -> Result<Examination, Error> {
        if habit
            .as_ref()
            .is_some_and(|habit| habit.allowance().is_none())
        {
            let unknown = |part| JudgedPart::unknown(part, MEND_THE_HABIT);
            self.progress
                .advance(self.built_in.probes(self.options.engines)?.len());
            return Ok(Examination {
                parts: Part::ALL.map(unknown).to_vec(),
                habit,
                ..Examination::default()
            });
        }

        let options = RunOptions {
            habit: habit.as_ref(),
            ..self.options.without_sanitizers()
        };
        let mut tried = Tried::default();
        let mut other_failure = None;
        let mut usable = known;
        if habit.is_some() {
            // Those runs went without what the habit needs.
            usable = &[];
            other_failure = Some(MEND_THE_HABIT.to_owned());
        }
        for run in usable
            .iter()
            .filter(|run| !self.built_in.is_large(&run.case))
        {
            if run.case.obstacle.is_none() && run.case.event_count() <= SMALL_YEAR {
                let run = run.clone();
                tried.runs.push(GroupedRun { group: CASES, run });
            } else if !run.is_correct() {
                let name = visible(&run.case.name);
                other_failure = Some(format!("mend its failure on the case {name} first"));
            }
        }
        let patience = Patience::new(self.program, options)?;
        self.try_probes(&patience, &mut tried)?;
        self.try_large_inputs(usable, options, &patience, &mut tried)?;

        let runs = tried.runs;
        let probes: Vec<Probe> = runs.iter().map(|one| one.run.as_probe(one.group)).collect();
        let reads_unset_memory = |index: usize| {
            let words = self.program.unset_memory(&runs[index].run, options);
            words.is_ok_and(|words| words.is_some())
        };
        let memory_error = |index: usize| {
            let tester = Tester { options, ..*self };
            let checked = tester.with_memory_error(&runs[index].run).ok()?;
            Some(checked.memory_error()?.to_owned())
        };
        let assessment = parts::assess(&Facts {
            probes: &probes,
            untried: &tried.untried,
            reads_unset_memory: &reads_unset_memory,
            memory_error: &memory_error,
            strictness: options.strictness,
        });

        let mut examination = Examination {
            habit: habit.clone(),
            loops: patience.has_looped(),
            ..Examination::default()
        };
        let failed = usable.iter().filter(|run| !run.is_correct());
        let smallest = failed.min_by_key(|run| run.case.bytes.len());
        if let Some(run) = smallest
            && assessment.faults.is_empty()
            && !run.ending.is_timeout()
        {
            let failure = Failure { run, fault: None };
            examination.example = Some(self.diagnose(failure, &examination, shrinking_time)?);
        }
        let mut failures = Failures {
            cases: Vec::new(),
            example: None,
            other: other_failure,
        };
        for one in runs
            .iter()
            .filter(|one| one.group == CASES && !one.run.is_correct())
        {
            failures.cases.push(one.run.as_probe(CASES));
        }
        if let (Some(example), Some(run)) = (&examination.example, smallest)
            && run.case.obstacle.is_none()
        {
            failures.example = Some(Probe {
                name: &run.case.name,
                ..example.run.as_probe(CASES)
            });
        }
        examination.parts = assessment.verdicts(&failures);
        examination.runs = runs;
        Ok(examination)
    }

    /// Explains a failure, with what the examination has shown of how to run the program.
    pub fn diagnose(
        &self,
        failure: Failure,
        examination: &Examination,
        shrinking_time: Duration,
    ) -> Result<Diagnosis, Error> {
        if let (Some(example), None) = (&examination.example, failure.fault)
            && Arc::ptr_eq(&example.origin, &failure.run.case)
        {
            return Ok(example.clone());
        }
        let options = RunOptions {
            habit: examination.habit.as_ref(),
            retry: if examination.loops {
                Retry::Never
            } else {
                Retry::Optimised
            },
            ..self.options
        };
        let tester = Tester { options, ..*self };
        tester.explain(failure, shrinking_time)
    }

    fn try_probes(&self, patience: &Patience, tried: &mut Tried) -> Result<(), Error> {
        let probes = self.built_in.probes(self.options.engines)?;
        // They are handed out in order, so that the time goes to the first topics.
        let each = probes
            .iter()
            .enumerate()
            .par_bridge()
            .map(|(index, probe)| {
                let run = patience.run(&probe.case)?;
                self.progress.advance(1);
                Ok((index, run))
            });
        let mut runs = in_parallel(|| each.collect::<Result<Vec<_>, Error>>())?;
        runs.sort_by_key(|&(index, _)| index);
        for (index, run) in runs {
            let group = probes[index].group;
            match run {
                Some(run) => tried.runs.push(GroupedRun { group, run }),
                None => tried.untried.push(group),
            }
        }
        Ok(())
    }

    /// Keeps those that fail, the smallest first. After one that times out, no more are waited for.
    fn try_large_inputs(
        &self,
        known: &[Run],
        options: RunOptions,
        patience: &Patience,
        tried: &mut Tried,
    ) -> Result<(), Error> {
        for case in &self.built_in.large {
            let run = match run_on(case, known) {
                Some(run) => run.clone(),
                None if patience.has_looped() || patience.is_spent() => {
                    tried.untried.push(LARGE_INPUTS);
                    break;
                }
                None => self.program.try_on(case, options)?,
            };
            let is_timeout = run.ending.is_timeout();
            if !run.is_correct() {
                let group = LARGE_INPUTS;
                tried.runs.push(GroupedRun { group, run });
            }
            if is_timeout {
                break;
            }
        }
        Ok(())
    }
}

fn run_on<'a>(case: &Arc<Case>, runs: &'a [Run]) -> Option<&'a Run> {
    runs.iter().find(|run| Arc::ptr_eq(&run.case, case))
}

impl Examination {
    /// The first wrong part's fault. Where other parts are wrong too, on an input of its own.
    pub fn first_failure<'a>(&'a self, run: &'a Run) -> Failure<'a> {
        let mut faults = self.parts.iter().filter_map(JudgedPart::first_fault);
        let Some(fault) = faults.next() else {
            return Failure { run, fault: None };
        };
        let is_alone = faults.next().is_none();
        if is_alone && fault.memory_error.is_none() && is_an_example(run, fault) {
            let fault = Some(fault);
            return Failure { run, fault };
        }
        self.failure_of(fault)
    }

    pub fn failure_of<'a>(&'a self, fault: &'a Fault) -> Failure<'a> {
        Failure {
            run: self.run_of(fault),
            fault: Some(fault),
        }
    }

    /// This very run, with the first fault that it shows.
    pub fn failure_in<'a>(&'a self, run: &'a Run) -> Failure<'a> {
        let sample = run.sample();
        let mut faults = self.faults();
        let fault = faults.find(|fault| {
            fault.part != Part::Size
                && fault.shows_in(&sample)
                && fault.is_as_its_cause_says(&sample)
        });
        Failure { run, fault }
    }

    pub fn run_of(&self, fault: &Fault) -> &Run {
        &self.runs[fault.probe].run
    }

    /// In the order of the parts.
    pub fn faults(&self) -> impl Iterator<Item = &Fault> {
        self.parts.iter().flat_map(|judged| &judged.faults)
    }

    /// The habit, and what was done about it.
    pub fn note(&self) -> Option<String> {
        let habit = self.habit.as_ref()?;
        Some(match habit.allowance() {
            Some(allowance) => format!("{} {allowance}", habit.description()),
            None => habit.description(),
        })
    }

    /// Of all the parts. A whole cause speaks of the first known case that it fails.
    pub fn causes(&self) -> Vec<Cause> {
        let mut known = self.runs.iter().filter(|one| one.group == CASES);
        let failure = known.find(|one| !one.run.has_right_output());
        let mut causes = Vec::new();
        for suspect in each_once(self.faults().flat_map(|fault| &fault.suspects)) {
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

fn is_an_example(run: &Run, fault: &Fault) -> bool {
    let sample = run.sample();
    fault.bad_end.is_none()
        && run.bad_end().is_none()
        && fault.shows_in(&sample)
        && fault.is_as_its_cause_says(&sample)
}
