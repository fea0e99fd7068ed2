//! Runs a program on the inputs of each part, and has the parts judged.

use std::sync::Arc;

use rayon::prelude::*;

use super::Tester;
use super::patience::Patience;
use crate::classroom::run::{Case, Habit, Run, RunOptions};
use crate::diagnosis::causes::{Cause, SMALL_YEAR, each_once};
use crate::diagnosis::parts::{self, CASES, Facts, Fault, JudgedPart, LARGE_INPUTS, Part, Probe};
use crate::support::{Error, in_parallel};
use crate::text::visible;

const MEND_THE_HABIT: &str = "mend how it gets its input or gives its output first";

#[derive(Default)]
pub struct Examination {
    /// The parts are in the order of `Part::ALL`.
    pub parts: Vec<JudgedPart>,
    pub habit: Option<Habit>,
    /// Whether it had to be stopped on a tiny input.
    pub loops: bool,
    /// The smallest failed case that is like no fault of a part.
    pub other_failure: Option<OtherFailure>,
    /// A fault's `probe` is an index of these.
    runs: Vec<GroupedRun>,
}

pub struct OtherFailure {
    /// It has the memory error that is behind it, if there is one.
    pub run: Run,
    /// What the program does there.
    pub words: String,
}

/// A failure to explain.
pub struct Failure<'a> {
    pub run: &'a Run,
    /// The fault that it shows, if it is known to show one.
    pub fault: Option<&'a Fault>,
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
    pub fn examine(&self, known: &[Run], habit: Option<Habit>) -> Result<Examination, Error> {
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
        // With a habit, the known runs went without what it needs.
        let usable = if habit.is_some() { &[] } else { known };
        for run in usable {
            let is_small =
                run.case.event_count() <= SMALL_YEAR && !self.built_in.is_large(&run.case);
            if is_small && run.case.obstacle.is_none() {
                let run = run.clone();
                tried.runs.push(GroupedRun { group: CASES, run });
            }
        }
        let mut failed: Vec<&Run> = usable.iter().filter(|run| !run.is_correct()).collect();
        failed.sort_by_key(|run| run.case.bytes.len());
        let mut advice = habit.as_ref().map(|_| MEND_THE_HABIT.to_owned());
        if let Some(smallest) = failed.first() {
            let name = visible(&smallest.case.name);
            advice = Some(format!("mend its failure on the case {name} first"));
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
        let parts = parts::assess(&Facts {
            probes: &probes,
            untried: &tried.untried,
            advice,
            reads_unset_memory: &reads_unset_memory,
            memory_error: &memory_error,
            strictness: options.strictness,
        });

        let mut examination = Examination {
            parts,
            habit: habit.clone(),
            loops: patience.has_looped(),
            other_failure: None,
            runs,
        };
        let is_told =
            |run: &Run| examination.has_a_fault_like(run, self.built_in.is_large(&run.case));
        if let Some(run) = failed.iter().find(|run| !is_told(run)) {
            let run = self.with_memory_error(run)?;
            let words = self.words_for(&run)?;
            examination.other_failure = Some(OtherFailure { run, words });
        }
        Ok(examination)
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
    /// A bad end needs a fault that ends in that way. Any fault may give a wrong output, but one of `size` only on
    /// a large input.
    fn has_a_fault_like(&self, run: &Run, is_large: bool) -> bool {
        self.faults().any(|fault| match run.bad_end() {
            Some(end) => fault.bad_end == Some(end),
            None => is_large || fault.part != Part::Size,
        })
    }

    /// What to mend first: a memory error, or else the first wrong part. `run` is the one that was found to fail.
    /// If the user has asked about that very run, no other is shown.
    pub fn first_failure<'a>(&'a self, run: &'a Run, is_asked_about: bool) -> Failure<'a> {
        let other = self.other_failure.as_ref();
        let has_a_memory_error = other.is_some_and(|other| other.run.sanitizer_result.is_some());
        let mut faults: Vec<&Fault> = self
            .parts
            .iter()
            .filter_map(JudgedPart::first_fault)
            .collect();
        if is_asked_about {
            let sample = run.sample();
            faults = self.faults().collect();
            faults.retain(|fault| fault.part != Part::Size && fault.shows_in(&sample));
        }
        if has_a_memory_error {
            faults.retain(|fault| fault.memory_error.is_some());
        }
        let fault = faults
            .into_iter()
            .min_by_key(|fault| fault.memory_error.is_none());
        match fault {
            Some(fault) if !is_asked_about => self.failure_of(fault),
            _ => Failure { run, fault },
        }
    }

    pub fn failure_of<'a>(&'a self, fault: &'a Fault) -> Failure<'a> {
        Failure {
            run: &self.runs[fault.probe].run,
            fault: Some(fault),
        }
    }

    /// The faults come in the order of the parts.
    pub fn faults(&self) -> impl Iterator<Item = &Fault> {
        self.parts.iter().flat_map(|judged| &judged.faults)
    }

    /// The causes of all the parts. A whole cause speaks of the first known case that it fails.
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
