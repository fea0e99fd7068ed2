//! Why a program lost the cases that it lost. Every failed run counts for at least one reason.

use std::cmp::Reverse;

use super::{Examination, Tester};
use crate::classroom::run::{Run, SanitizerResult};
use crate::diagnosis::causes::aspect::Aspect;
use crate::diagnosis::parts::symptom::{BadEnd, place_of_a_bad_end, wrong_line};
use crate::diagnosis::parts::{CASES, Fault, LARGE_INPUTS, Part};
use crate::support::Error;
use crate::text::{count, visible};

/// In one sentence. The parts tell of the others.
const MOST_CLAUSES: usize = 5;

pub struct Reason<'a> {
    /// What the program does, such as "crashes after `ritiro`". It is safe to print.
    pub words: String,
    /// The runs that it may have cost, the smallest first.
    pub runs: Vec<&'a Run>,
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
    /// The parts that may be to blame.
    parts: Vec<Part>,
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
    /// The largest share first. `runs` are those that the program is marked on.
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
            add(&mut reasons, habit.words(), failed);
            for fault in faults {
                add(&mut reasons, fault.words(), Vec::new());
            }
            return Ok(reasons);
        }

        let losses = self.losses(&failed, &faults);
        for ends in losses.bad_ends {
            reasons.push(Reason {
                words: self.words_for_bad_ends(&ends, runs.len())?,
                is_told_elsewhere: !ends.parts.is_empty(),
                runs: ends.runs,
            });
        }
        for (fault, runs) in faults.iter().zip(losses.of_faults) {
            // Where a part has a cause, its other faults are mostly that cause again.
            let mut of_the_part = faults.iter().filter(|other| other.part == fault.part);
            let explained = of_the_part.find(|other| !other.suspects.is_empty());
            let words = match explained {
                Some(explained) if fault.suspects.is_empty() => explained.words(),
                _ => fault.words(),
            };
            if !runs.is_empty() {
                add(&mut reasons, words, runs);
            }
        }
        if !losses.others.is_empty() {
            reasons.push(Reason {
                words: self.words_for_others(&losses.others, losses.first_other)?,
                runs: losses.others,
                is_told_elsewhere: false,
            });
        }
        reasons.sort_by_key(|reason| Reverse(reason.runs.len()));
        Ok(reasons)
    }

    fn losses<'a>(&self, failed: &[&'a Run], faults: &[&Fault]) -> Losses<'a> {
        let mut losses = Losses::default();
        losses.of_faults.resize(faults.len(), Vec::new());
        for &run in failed {
            let is_large = self.built_in.is_large(&run.case);
            let probe = run.as_probe(if is_large { LARGE_INPUTS } else { CASES });
            let departures = probe.departures();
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
                    if fault.may_end(&probe) && !ends.parts.contains(&fault.part) {
                        ends.parts.push(fault.part);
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

    /// `total` counts all the runs.
    fn words_for_bad_ends(&self, ends: &BadEnds, total: usize) -> Result<String, Error> {
        let is_every_run = ends.runs.len() == total && total > 1;
        let are_large = ends
            .runs
            .iter()
            .all(|run| self.built_in.is_large(&run.case));
        let place = match ends.parts[..] {
            _ if is_every_run && matches!(ends.kind, BadEnd::ExitCode(_)) => {
                "in every run".to_owned()
            }
            _ if is_every_run && ends.comes_last => "at the end of every run".to_owned(),
            _ if are_large => place_of_a_bad_end(Part::Size).to_owned(),
            [part] => place_of_a_bad_end(part).to_owned(),
            _ if is_every_run => "on every case".to_owned(),
            _ => on_cases(&ends.runs),
        };
        let mut words = format!("{} {place}", ends.kind.words());

        let mut run = ends.runs[0].clone();
        if ends.kind == BadEnd::Crash && run.sanitizer_result.is_none() {
            let options = self.options.with_sanitizers();
            run = self.program.try_on(&run.case, options)?;
        }
        match &run.sanitizer_result {
            Some(SanitizerResult::Error(error)) => words += &format!(" ({})", error.message.text),
            Some(SanitizerResult::WrongWithJunk) => words += " (it reads memory that it never set)",
            None if ends.runs.iter().all(|run| run.has_right_output()) => {
                words += ", though its output is right";
            }
            None => {}
        }
        Ok(words)
    }

    /// It quotes no line, as the case may be the teacher's secret.
    fn words_for_others(&self, runs: &[&Run], first: Option<Aspect>) -> Result<String, Error> {
        if let Some(words) = self.program.unset_memory(runs[0], self.options)? {
            return Ok(words);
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
                parts: Vec::new(),
                comes_last,
            });
        }
        &mut self.bad_ends[index]
    }
}

/// A reason that a part or a habit gives. One in the same words takes in its runs.
fn add<'a>(reasons: &mut Vec<Reason<'a>>, words: String, runs: Vec<&'a Run>) {
    let Some(known) = reasons.iter_mut().find(|known| known.words == words) else {
        reasons.push(Reason {
            words,
            runs,
            is_told_elsewhere: true,
        });
        return;
    };
    for run in runs {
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
