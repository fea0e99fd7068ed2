//! What a submission's failures come to: each mistake once, and the feedback for its author.

use std::time::Duration;

use serde::Serialize;

use super::CaseVerdict;
use crate::cause::{self, Cause};
use crate::classroom::stress::{Tester, shrink};
use crate::classroom::{Case, Trial};
use crate::error::Error;
use crate::interpreter::Engines;
use crate::judge::nearest;
use crate::render::{shorten, without_colour};
use crate::text::{count, visible};

const EXPLANATION_WIDTH: usize = 80;
const MOST_LINES: usize = 200;
const LONGEST_LINE: usize = 300;
/// For each student. An endless loop also takes one time limit more, to confirm the result.
const SHRINKING_TIME: Duration = Duration::from_secs(5);

/// Cases that failed alike, with the smallest as their example.
#[derive(Serialize)]
pub struct Mistake {
    pub verdict: CaseVerdict,
    /// Indexes, the example's first.
    pub cases: Vec<usize>,
    pub input: String,
    pub explanation: String,
}

/// One small input on which the program fails.
#[derive(Serialize)]
pub struct Example {
    pub causes: Vec<Cause>,
    pub input: String,
    pub right: String,
    pub actual: Option<String>,
    pub explanation: String,
}

/// `trials` are those of `cases`.
pub fn causes(cases: &[Case], trials: &[Trial]) -> Vec<Cause> {
    if trials.iter().all(Trial::has_right_output) {
        return Vec::new();
    }
    cause::search(cases.iter().zip(trials).filter_map(|(case, trial)| trial.evidence(case, Some(&case.name))))
}

/// Wrong outputs are one mistake, as one bug gives findings of many sorts. Crashes are told apart.
pub fn mistakes(cases: &[Case], trials: &[Trial], causes: &[Cause], engines: Engines) -> Vec<Mistake> {
    let mistake = |indexes: Vec<usize>| {
        let (case, trial) = (&cases[indexes[0]], &trials[indexes[0]]);
        let explanation = explanation(case, trial, causes, engines);
        Mistake {
            verdict: CaseVerdict::of(trial),
            cases: indexes,
            input: excerpt(case.source.text()),
            explanation,
        }
    };
    failures_alike(cases, trials).into_iter().map(mistake).collect()
}

pub fn example(tester: Tester, cases: &[Case], trials: &[Trial]) -> Result<Option<Example>, Error> {
    let Some(index) = failures_alike(cases, trials).first().map(|alike| alike[0]) else { return Ok(None) };
    let (case, trial) = (&cases[index], &trials[index]);
    let shrunk = if tester.is_steady(case, trial)? {
        shrink(tester, case, trial, SHRINKING_TIME)?.smallest
    } else {
        None
    };
    let (case, trial) = shrunk.as_ref().map_or((case, trial), |it| (&it.case, &it.trial));

    let others = cases.iter().zip(trials).filter_map(|(case, trial)| trial.evidence(case, Some(&case.name)));
    let causes = cause::search(trial.evidence(case, None).into_iter().chain(others));
    let (engines, mut right) = (tester.conditions.engines, String::new());
    nearest::each_line(&case.events, trial.judged.as_ref().map(|it| &it.1), engines, |line| {
        right.extend([&line, "\n"]);
        true
    });
    let explanation = explanation(case, trial, &causes, engines);
    Ok(Some(Example {
        causes,
        input: excerpt(case.source.text()),
        right: excerpt(&right),
        actual: trial.output().map(excerpt),
        explanation,
    }))
}

/// The indexes of the failed cases in groups, each with its smallest input first.
fn failures_alike(cases: &[Case], trials: &[Trial]) -> Vec<Vec<usize>> {
    let kind = |index: usize| {
        (CaseVerdict::of(&trials[index]) != CaseVerdict::Wrong).then(|| trials[index].symptom())
    };
    let mut failed: Vec<usize> = (0..cases.len()).filter(|&index| !trials[index].is_correct()).collect();
    failed.sort_by_key(|&index| cases[index].bytes.len());
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for index in failed {
        match groups.iter_mut().find(|group| kind(group[0]) == kind(index)) {
            Some(group) => group.push(index),
            None => groups.push(vec![index]),
        }
    }
    groups
}

fn explanation(case: &Case, trial: &Trial, causes: &[Cause], engines: Engines) -> String {
    let has_whole_cause = cause::is_searched(&case.events) && causes.iter().any(|it| it.whole);
    without_colour(&trial.explanation(case, has_whole_cause, engines, EXPLANATION_WIDTH))
}

/// The text's first lines, safe to show.
fn excerpt(text: &str) -> String {
    let shown = text.lines().take(MOST_LINES).map(|line| match line.len() {
        ..=LONGEST_LINE => visible(&line.replace('\t', " ")),
        _ => shorten(line, 0..0, LONGEST_LINE).0,
    });
    let rest = text.lines().skip(MOST_LINES).count();
    shown
        .chain((rest > 0).then(|| format!("… and {}", count(rest, "more line"))))
        .collect::<Vec<_>>()
        .join("\n")
}
