//! What the pages show of a submission's failures: each mistake once, and one small example.

use std::time::Duration;

use serde::Serialize;

use super::CaseVerdict;
use crate::classroom::run::Run;
use crate::classroom::stress::{Diagnosis, Tester};
use crate::diff::causes::{self, Cause};
use crate::diff::nearest;
use crate::diff::side_by_side::{self, Marked};
use crate::interpreter::Engines;
use crate::support::Error;
use crate::text::{count, shorten, visible, without_colour};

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
    pub right: Marked,
    pub actual: Option<Marked>,
    pub explanation: String,
}

/// Wrong outputs are one mistake, as one bug gives findings of many sorts. Crashes are told apart.
pub fn mistakes(runs: &[Run], causes: &[Cause], engines: Engines) -> Vec<Mistake> {
    let mistake = |cases: Vec<usize>| {
        let run = &runs[cases[0]];
        let (input, explanation) = (
            excerpt(run.case.source.text()),
            explanation(run, causes, engines),
        );
        Mistake {
            verdict: CaseVerdict::of(run),
            cases,
            input,
            explanation,
        }
    };
    failures_alike(runs).into_iter().map(mistake).collect()
}

pub fn example(tester: Tester, runs: &[Run]) -> Result<Option<Example>, Error> {
    let Some(smallest) = failures_alike(runs).first().map(|alike| &runs[alike[0]]) else {
        return Ok(None);
    };
    let Diagnosis { run, causes, .. } = tester.diagnose(smallest, runs, SHRINKING_TIME)?;
    let (engines, mut right) = (tester.options.engines, String::new());
    let judgement = run.judged.as_ref().map(|(_, judgement)| judgement);
    nearest::each_line(&run.case.events, judgement, engines, |line| {
        right.extend([&line, "\n"]);
        true
    });
    let (right, actual) = (excerpt(&right), run.output().map(excerpt));
    let [right, marked] = mark_differences(&right, actual.as_ref().unwrap_or(&right));
    let (input, explanation) = (
        excerpt(run.case.source.text()),
        explanation(&run, &causes.found, engines),
    );
    Ok(Some(Example {
        causes: causes.found,
        input,
        right,
        actual: actual.and(Some(marked)),
        explanation,
    }))
}

fn mark_differences(right: &str, actual: &str) -> [Marked; 2] {
    let [right, actual] = [right, actual].map(|text| text.lines().collect::<Vec<_>>());
    let rows = side_by_side::rows([&right, &actual]);
    [0, 1].map(|side| {
        let lines = rows.iter().filter_map(|row| row[side].clone());
        lines
            .flat_map(|(_, pieces)| pieces.into_iter().chain([("\n".to_owned(), false)]))
            .collect()
    })
}

/// The indexes of the failed runs in groups, each with its smallest input first.
fn failures_alike(runs: &[Run]) -> Vec<Vec<usize>> {
    let kind = |index: usize| {
        (CaseVerdict::of(&runs[index]) != CaseVerdict::Wrong).then(|| runs[index].failure_kind())
    };
    let mut failed: Vec<usize> = (0..runs.len())
        .filter(|&index| !runs[index].is_correct())
        .collect();
    failed.sort_by_key(|&index| runs[index].case.bytes.len());
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for index in failed {
        match groups
            .iter_mut()
            .find(|group| kind(group[0]) == kind(index))
        {
            Some(group) => group.push(index),
            None => groups.push(vec![index]),
        }
    }
    groups
}

fn explanation(run: &Run, causes: &[Cause], engines: Engines) -> String {
    let causes = if run.case.event_count() <= causes::SMALL_YEAR {
        causes
    } else {
        &[]
    };
    without_colour(&run.explanation(causes, engines, EXPLANATION_WIDTH))
}

/// The text's first lines, safe to show.
fn excerpt(text: &str) -> String {
    let shown = text.lines().take(MOST_LINES).map(|line| match line.len() {
        ..=LONGEST_LINE => visible(&line.replace('\t', " ")),
        _ => shorten(line, 0..0, LONGEST_LINE).0,
    });
    let rest = text.lines().skip(MOST_LINES).count();
    let notice = (rest > 0).then(|| format!("… and {}", count(rest, "more line")));
    shown.chain(notice).collect::<Vec<_>>().join("\n")
}
