//! What the pages show of a submission's failures: each mistake once, and a small example for each wrong part.

use std::time::Duration;

use serde::Serialize;

use super::CaseVerdict;
use crate::classroom::run::Run;
use crate::classroom::stress::{Diagnosis, Examination, Tester};
use crate::classroom::system::Ending;
use crate::diff::causes::{Cause, SMALL_YEAR};
use crate::diff::nearest;
use crate::diff::parts::{Fault, JudgedPart, Part};
use crate::diff::side_by_side::{self, Marked};
use crate::interpreter::Engines;
use crate::support::Error;
use crate::text::{count, shorten, visible, without_colour};

const EXPLANATION_WIDTH: usize = 80;
const MOST_LINES: usize = 200;
const LONGEST_LINE: usize = 300;
/// For each example. An endless loop also takes one time limit more, to confirm the result.
const SHRINKING_TIME: Duration = Duration::from_secs(3);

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
    /// `None` where no part is to blame.
    pub part: Option<Part>,
    #[serde(skip)]
    pub causes: Vec<Cause>,
    pub input: String,
    pub right: Marked,
    pub actual: Option<Marked>,
    pub explanation: String,
}

/// Wrong outputs are one mistake, as one bug gives findings of many sorts. Crashes are told apart.
pub fn mistakes(runs: &[Run], causes: &[Cause], engines: Engines) -> Vec<Mistake> {
    let mut mistakes = Vec::new();
    for cases in failures_alike(runs) {
        let run = &runs[cases[0]];
        let was_evidence = run.case.event_count() <= SMALL_YEAR;
        let causes = if was_evidence { causes } else { &[] };
        let explanation = run.explanation(causes, run.nearest(engines).as_ref(), EXPLANATION_WIDTH);
        mistakes.push(Mistake {
            verdict: CaseVerdict::of(run),
            cases,
            input: excerpt(run.case.source.text()),
            explanation: without_colour(&explanation),
        });
    }
    mistakes
}

pub fn has_a_crash(examination: &Examination, runs: &[Run]) -> bool {
    let mut faults = examination.parts.iter().flat_map(|judged| &judged.faults);
    faults.any(Fault::is_a_crash)
        || runs
            .iter()
            .any(|run| matches!(run.ending, Ending::Crashed(_)))
}

/// One for each wrong part. With no such part and no habit, one for the smallest failure.
pub fn examples(
    tester: Tester,
    examination: &Examination,
    runs: &[Run],
) -> Result<Vec<Example>, Error> {
    let mut failures = Vec::new();
    for fault in examination.parts.iter().filter_map(JudgedPart::first_fault) {
        failures.push(examination.failure_of(fault));
    }
    if failures.is_empty()
        && examination.habit.is_none()
        && let Some(alike) = failures_alike(runs).first()
    {
        failures.push(examination.failure_in(&runs[alike[0]]));
    }
    let mut examples = Vec::new();
    for failure in failures {
        let part = failure.fault.map(|fault| fault.part);
        let diagnosis = tester.diagnose(failure, examination, SHRINKING_TIME)?;
        examples.push(example(part, diagnosis, tester.options.engines));
    }
    Ok(examples)
}

fn example(part: Option<Part>, diagnosis: Diagnosis, engines: Engines) -> Example {
    let run = &diagnosis.run;
    let mut right = String::new();
    nearest::each_line(&run.case.events, run.judgement.as_ref(), engines, |line| {
        right.extend([&line, "\n"]);
        true
    });
    let right = excerpt(&right);
    let actual = run.output().map(excerpt);
    let [right, marked] = mark_differences(&right, actual.as_ref().unwrap_or(&right));
    Example {
        part,
        input: excerpt(run.case.source.text()),
        right,
        actual: actual.and(Some(marked)),
        explanation: without_colour(&diagnosis.explanation(EXPLANATION_WIDTH)),
        causes: diagnosis.causes,
    }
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
