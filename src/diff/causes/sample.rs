//! One output of a program, and how much of it the model gives under some rules.

use std::borrow::Cow;

use super::model::{KnownStep, play};
use super::rules::Rules;
use super::state::{Halt, State};
use super::work::{ENGINE_LIMITS, Work};
use crate::checker::{Events, ProjectKey};
use crate::interpreter::{Engines, Reasons, Step, Year};
use crate::parser::transcript::{listed_ids, single_spaced};
use crate::support::Progress;
use crate::text::Source;

/// For one replay: a second or two, and a tenth of that for one that skips to the first wrong line.
const MOST_STEPS: usize = 1_500_000_000;
/// In a year of more events than this, skipping pays.
const LONG_YEAR: usize = 150;
/// Even then the first steps are worked out, as they rule out most misreadings of a selection.
const STEPS_NOT_SKIPPED: usize = 12;

/// What a program printed for a year.
pub struct Evidence<'a> {
    /// The input's, if a message has to say which of several it means.
    pub name: Option<&'a str>,
    pub events: &'a Events,
    pub output: &'a Source,
    pub is_right: bool,
}

/// How much of an output a misreading gives.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Match {
    None,
    ThroughFirstWrongLine,
    Whole,
}

pub struct Sample<'a> {
    pub evidence: Evidence<'a>,
    printed: Vec<Cow<'a, str>>,
    /// The right transcript that keeps the output's ties. Empty if the output is right.
    right: Vec<String>,
    pub first_wrong: Option<usize>,
    /// The steps before that line.
    known: Vec<Option<KnownStep>>,
}

impl<'a> Sample<'a> {
    /// `None` if the year takes too much work.
    pub fn new(evidence: Evidence<'a>) -> Option<Self> {
        let lines = evidence.output.lines().map(|line| single_spaced(line.text));
        let printed: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
        if evidence.is_right {
            return Some(Self {
                evidence,
                printed,
                right: Vec::new(),
                first_wrong: None,
                known: Vec::new(),
            });
        }
        let (right, steps) = right_transcript(evidence.events, &printed)?;
        let same = printed
            .iter()
            .zip(&right)
            .take_while(|(printed, right)| printed == right)
            .count();
        let first_wrong = (same < printed.len().max(right.len())).then_some(same);
        let known = steps
            .into_iter()
            .take_while(|step| step.lines < same || (step.lines == same && !step.set.is_empty()));
        let known = known
            .enumerate()
            .map(|(index, step)| (index >= STEPS_NOT_SKIPPED).then_some(step))
            .collect();
        Some(Self {
            evidence,
            printed,
            right,
            first_wrong,
            known,
        })
    }

    /// Also gives the model's hint. `None` if it takes too much work.
    pub fn replay(&self, rules: &Rules, work: &mut Work) -> Option<(Match, Option<String>)> {
        let mut play = |known, steps| {
            work.steps_left = steps;
            let mut state = State::new(self.evidence.events, rules, Some(&self.printed));
            let played = play(&mut state, self.evidence.events, known, work);
            let matched = match self.first_wrong {
                _ if played == Err(Halt::OutOfWork) => return None,
                _ if played.is_ok() && state.agreed == self.printed.len() => Match::Whole,
                Some(first) if state.agreed > first && !self.is_right_again(state.agreed) => {
                    Match::ThroughFirstWrongLine
                }
                _ => Match::None,
            };
            Some((matched, state.hint))
        };
        // Few misreadings give the first wrong line, so that is tried first. Those that go on for long have given it.
        let is_long = self.evidence.events.list().len() > LONG_YEAR && self.first_wrong.is_some();
        if is_long && let Some(refuted @ (Match::None, _)) = play(&self.known, MOST_STEPS / 10) {
            return Some(refuted);
        }
        play(&[], MOST_STEPS)
    }

    /// Whether the output, at the line where a misreading leaves it, has what the right rules give.
    /// One chance match does not outweigh that.
    fn is_right_again(&self, line: usize) -> bool {
        let rest = &self.printed[line..];
        let is_right_ending = self
            .right
            .len()
            .checked_sub(rest.len())
            .is_some_and(|start| *rest == self.right[start..]);
        rest.first().is_some_and(|first| {
            is_right_ending || self.right.get(line).is_some_and(|right| right == first)
        })
    }
}

/// From the interpreter, with each optimal set that `printed` has in place of its own.
fn right_transcript(
    events: &Events,
    printed: &[Cow<str>],
) -> Option<(Vec<String>, Vec<KnownStep>)> {
    let (progress, keys) = (&Progress::default(), events.projects_by_id());
    let mut year = Year::new(
        events,
        Engines {
            limits: &ENGINE_LIMITS,
            progress,
        },
    );
    let (mut lines, mut steps) = (Vec::new(), Vec::new());
    while let Some(step) = year.advance() {
        let mut set: Vec<ProjectKey> = Vec::new();
        if let Step::Choice(payer) = step {
            let decision = year.decide(payer).ok()?;
            let ids = printed
                .get(lines.len())
                .into_iter()
                .flat_map(|line| listed_ids(line));
            set.extend(ids.filter_map(|id| keys.get(&id)));
            set.sort_unstable();
            set.dedup();
            if let Reasons::Dispersion(reasons) = &decision.reasons {
                set = reasons
                    .picks_from(reasons.outcome.winner)
                    .map(|(pick, _)| pick)
                    .collect();
            } else if !year.allows(&decision, &set) {
                set.clone_from(&decision.chosen);
            }
            year.fund(payer, &set);
            lines.push(decision.record(events, &set).text());
        } else {
            lines.extend(year.report().map(|record| record.text()));
        }
        steps.push(KnownStep {
            set: set.iter().map(|key| key.index()).collect(),
            lines: lines.len(),
        });
    }
    Some((lines, steps))
}
