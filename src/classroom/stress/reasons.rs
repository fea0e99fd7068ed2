//! Why a program lost the cases that it lost. Every failed run counts for at least one reason.

use std::cmp::Reverse;

use super::{Examination, Tester};
use crate::classroom::run::{Run, SanitizerResult};
use crate::diagnosis::parts::symptom::{BadEnd, place_of_a_bad_end, wrong_line};
use crate::diagnosis::parts::{CASES, Fault, JudgedPart, LARGE_INPUTS, Part};
use crate::diff::aspect::Aspect;
use crate::support::Error;
use crate::text::{count, visible};

/// In one sentence. The parts tell of the others.
const MOST_CLAUSES: usize = 5;

pub struct Reason<'a> {
    /// What the program does, such as "crashes after `ritiro`". It is safe to print.
    pub words: String,
    /// The runs that it may have cost, the smallest first.
    pub runs: Vec<&'a Run>,
    /// The words for one that is behind it.
    memory_error: Option<String>,
    /// Whether a wrong part or a habit tells of it too.
    pub is_told_elsewhere: bool,
}

/// The failed runs, sorted by what went wrong in them.
#[derive(Default)]
struct Losses<'a> {
    bad_ends: Vec<BadEnds<'a>>,
    /// By the index of the fault.
    of_faults: Vec<Vec<&'a Run>>,
    /// Wrong outputs that no fault accounts for, and the first wrong line of the first.
    others: Vec<&'a Run>,
    first_other: Option<Aspect>,
}

/// Runs that ended badly in the same way.
struct BadEnds<'a> {
    kind: BadEnd,
    runs: Vec<&'a Run>,
    /// Where the faults that may be to blame make a run end.
    places: Vec<&'static str>,
    /// Whether the smallest printed all its lines first.
    comes_last: bool,
}

/// "crashes after `ritiro`; prints a wrong set for the committee".
pub fn sentence(reasons: &[Reason]) -> String {
    let mut clauses = Vec::new();
    for reason in reasons.iter().take(MOST_CLAUSES) {
        clauses.push(reason.words.clone());
    }
    if reasons.len() > MOST_CLAUSES {
        let others = count(reasons.len() - MOST_CLAUSES, "more mistake");
        clauses.push(format!("and makes {others}"));
    }
    clauses.join("; ")
}

impl Tester<'_> {
    /// Memory errors first, and then the largest share. `runs` are those that the program is marked on.
    pub fn reasons<'a>(
        &self,
        runs: &'a [Run],
        examination: &Examination,
    ) -> Result<Vec<Reason<'a>>, Error> {
        let mut failed: Vec<&Run> = runs.iter().filter(|run| !run.is_correct()).collect();
        failed.sort_by_key(|run| run.case.bytes.len());
        let faults: Vec<&Fault> = examination.faults().collect();
        let mut reasons = Vec::new();
        if failed.is_empty() {
            return Ok(reasons);
        }
        if let Some(habit) = &examination.habit {
            add(&mut reasons, Reason::known(habit.words(), None, failed));
            for fault in faults {
                add(
                    &mut reasons,
                    Reason::known(fault.words(), fault.memory_error.clone(), Vec::new()),
                );
            }
            return Ok(reasons);
        }

        let losses = self.losses(&failed, &faults);
        for ends in losses.bad_ends {
            let checked = self.with_memory_error_if_crashed(ends.runs[0])?;
            let reason = Reason {
                words: self.words_for_bad_ends(&ends, &checked, runs.len()),
                memory_error: checked.memory_error().map(str::to_owned),
                is_told_elsewhere: !ends.places.is_empty(),
                runs: ends.runs,
            };
            add(&mut reasons, reason);
        }
        for (fault, runs) in faults.iter().zip(losses.of_faults) {
            // Where a part has a cause or a memory error, its other faults are mostly that again.
            let mut judged = examination.parts.iter();
            let first = judged
                .find(|judged| judged.part == fault.part)
                .and_then(JudgedPart::first_fault);
            let told = match first {
                Some(first) if first.has_a_root() && !fault.has_a_root() => first,
                _ => fault,
            };
            if !runs.is_empty() {
                add(
                    &mut reasons,
                    Reason::known(told.words(), told.memory_error.clone(), runs),
                );
            }
        }
        if let Some(smallest) = losses.others.first() {
            let checked = self.with_memory_error(smallest)?;
            let reason = Reason {
                words: self.words_for_others(&losses.others, &checked, losses.first_other)?,
                memory_error: checked.memory_error().map(str::to_owned),
                runs: losses.others,
                is_told_elsewhere: false,
            };
            add(&mut reasons, reason);
        }
        for reason in &mut reasons {
            let has_its_error = |fault: &&Fault| fault.memory_error == reason.memory_error;
            if reason.memory_error.is_some() && faults.iter().any(has_its_error) {
                reason.is_told_elsewhere = true;
            }
        }
        reasons.sort_by_key(|reason| (reason.memory_error.is_none(), Reverse(reason.runs.len())));
        Ok(reasons)
    }

    fn losses<'a>(&self, failed: &[&'a Run], faults: &[&Fault]) -> Losses<'a> {
        let mut losses = Losses::default();
        losses.of_faults.resize(faults.len(), Vec::new());
        for &run in failed {
            let is_large = self.built_in.is_large(&run.case);
            let probe = run.as_probe(if is_large { LARGE_INPUTS } else { CASES });
            let departures = probe.departures();
            let is_its_crash =
                |fault: &&Fault| fault.may_crash_by_its_cause() && fault.may_end(&probe);
            if let Some(index) = faults.iter().position(is_its_crash)
                && !faults
                    .iter()
                    .any(|fault| fault.suspects.is_empty() && fault.may_end(&probe))
                && departures.ends_early
            {
                losses.of_faults[index].push(run);
                continue;
            }
            let mut is_accounted_for = false;
            for (index, fault) in faults.iter().enumerate() {
                if fault.bad_end.is_none() && fault.may_spoil(&probe, &departures) {
                    losses.of_faults[index].push(run);
                    is_accounted_for = true;
                }
            }
            if let Some(kind) = probe.bad_end {
                let ends = losses.ending_in(kind, !departures.ends_early);
                ends.runs.push(run);
                for fault in faults {
                    if fault.may_end(&probe) && !ends.places.contains(&fault.place) {
                        ends.places.push(fault.place);
                    }
                }
            } else if !is_accounted_for {
                if losses.others.is_empty() {
                    losses.first_other = departures.wrong_lines.first().copied();
                }
                losses.others.push(run);
            }
        }
        losses
    }

    fn with_memory_error_if_crashed(&self, run: &Run) -> Result<Run, Error> {
        if run.bad_end() != Some(BadEnd::Crash) {
            return Ok(run.clone());
        }
        self.with_memory_error(run)
    }

    /// `run` is the smallest of them, with its memory error. `total` counts all the runs.
    fn words_for_bad_ends(&self, ends: &BadEnds, run: &Run, total: usize) -> String {
        let is_every_run = ends.runs.len() == total && total > 1;
        let are_large = ends
            .runs
            .iter()
            .all(|run| self.built_in.is_large(&run.case));
        let place = match ends.places[..] {
            _ if is_every_run && matches!(ends.kind, BadEnd::ExitCode(_)) => {
                "in every run".to_owned()
            }
            _ if is_every_run && ends.comes_last => "at the end of every run".to_owned(),
            _ if are_large => place_of_a_bad_end(Part::Size).to_owned(),
            [place] => place.to_owned(),
            _ if is_every_run => "on every case".to_owned(),
            _ => on_cases(&ends.runs),
        };
        let mut words = format!("{} {place}", ends.kind.words());

        match &run.sanitizer_result {
            Some(SanitizerResult::Error(error)) => words += &format!(" ({})", error.message.text),
            Some(SanitizerResult::WrongWithJunk) => words += " (it reads memory that it never set)",
            None if ends.runs.iter().all(|run| run.has_right_output()) => {
                words += ", though its output is right";
            }
            None => {}
        }
        words
    }

    /// It quotes no line, as the case may be the teacher's secret.
    fn words_for_others(
        &self,
        runs: &[&Run],
        checked: &Run,
        first: Option<Aspect>,
    ) -> Result<String, Error> {
        if let Some(words) = self.program.unset_memory(runs[0], self.options)? {
            return Ok(words);
        }
        if let Some(error) = checked.memory_error() {
            return Ok(format!("{} ({error})", BadEnd::MemoryError.words()));
        }
        Ok(match (first, runs) {
            (Some(aspect), [_]) => format!("{} {}", wrong_line(aspect), on_cases(runs)),
            (Some(aspect), [smallest, others @ ..]) => format!(
                "{} {}, and is wrong on {}",
                wrong_line(aspect),
                on_cases(&[smallest]),
                count(others.len(), "more case")
            ),
            _ => format!("prints a wrong output {}", on_cases(runs)),
        })
    }
}

impl<'a> Losses<'a> {
    fn ending_in(&mut self, kind: BadEnd, comes_last: bool) -> &mut BadEnds<'a> {
        let known = self.bad_ends.iter().position(|ends| ends.kind == kind);
        let index = known.unwrap_or(self.bad_ends.len());
        if known.is_none() {
            self.bad_ends.push(BadEnds {
                kind,
                runs: Vec::new(),
                places: Vec::new(),
                comes_last,
            });
        }
        &mut self.bad_ends[index]
    }
}

impl<'a> Reason<'a> {
    pub fn is_a_new_memory_error(&self) -> bool {
        self.memory_error.is_some() && !self.is_told_elsewhere
    }

    /// One that a part or a habit gives.
    fn known(words: String, memory_error: Option<String>, runs: Vec<&'a Run>) -> Self {
        Self {
            words,
            runs,
            memory_error,
            is_told_elsewhere: true,
        }
    }
}

/// An earlier one with the same words or the same memory error takes in its runs.
fn add<'a>(reasons: &mut Vec<Reason<'a>>, new: Reason<'a>) {
    let is_the_same = |known: &&mut Reason| {
        known.words == new.words
            || (new.memory_error.is_some() && known.memory_error == new.memory_error)
    };
    let Some(known) = reasons.iter_mut().find(is_the_same) else {
        reasons.push(new);
        return;
    };
    known.is_told_elsewhere |= new.is_told_elsewhere;
    for run in new.runs {
        if !known.runs.iter().any(|&known| std::ptr::eq(known, run)) {
            known.runs.push(run);
        }
    }
}

fn on_cases(runs: &[&Run]) -> String {
    match runs {
        [only] => format!("on the case {}", visible(&only.case.name)),
        _ => format!("on {}", count(runs.len(), "case")),
    }
}
