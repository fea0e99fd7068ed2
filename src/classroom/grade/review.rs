//! What the pages show of a submission's failures: each kind once, and a small example for each wrong part.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::verdict::CaseVerdict;
use crate::classroom::run::Run;
use crate::classroom::stress::{Diagnosis, Examination, Failure, Tester};
use crate::diagnosis::causes::{Cause, SMALL_YEAR};
use crate::diagnosis::parts::Part;
use crate::diff::marking::{Piece, mark};
use crate::interpreter::Engines;
use crate::support::Error;
use crate::text::{count, shorten, visible, without_colour};

const EXPLANATION_WIDTH: usize = 80;
const MOST_LINES: usize = 200;
const LONGEST_LINE: usize = 300;
/// Each example gets this long. An endless loop also takes one time limit more, to confirm the result.
const SHRINKING_TIME: Duration = Duration::from_secs(3);

/// Cases that failed alike, with the smallest as their example.
#[derive(Clone, Serialize, Deserialize)]
pub struct FailureGroup {
    pub verdict: CaseVerdict,
    /// The indexes of the cases, with the example's first.
    pub cases: Vec<usize>,
    pub input: String,
    pub explanation: String,
}

/// One small input on which the program fails.
#[derive(Clone, Serialize, Deserialize)]
pub struct Example {
    /// `None` where no part is to blame.
    pub part: Option<Part>,
    /// What the program does on this input.
    pub reason: String,
    pub causes: Vec<Cause>,
    /// The start of the input, as the page shows it.
    pub input: String,
    /// The whole input goes into a file beside the page.
    pub whole_input: String,
    pub right: Vec<Piece>,
    pub actual: Option<Vec<Piece>>,
    pub explanation: String,
}

/// Wrong outputs are one group, as one bug gives findings of many sorts. Crashes are told apart.
pub fn failure_groups(runs: &[Run], causes: &[Cause], engines: Engines) -> Vec<FailureGroup> {
    let mut groups = Vec::new();
    for cases in failures_alike(runs) {
        let run = &runs[cases[0]];
        let was_evidence = run.case.event_count() <= SMALL_YEAR;
        let causes = if was_evidence { causes } else { &[] };
        let explanation = run.explanation(causes, &run.patch(engines), EXPLANATION_WIDTH);
        groups.push(FailureGroup {
            verdict: CaseVerdict::of(run),
            cases,
            input: excerpt(run.case.source.text()),
            explanation: without_colour(&explanation),
        });
    }
    groups
}

/// One for each wrong part, and one for a failure that no part tells of. The parts have inputs of our own,
/// and that one comes from the cases, so it is left out if they `are_secret`.
pub fn examples(
    tester: Tester,
    examination: &Examination,
    are_secret: bool,
) -> Result<Vec<Example>, Error> {
    let mut examples = Vec::new();
    for judged in &examination.parts {
        let Some(fault) = judged.first_fault() else {
            continue;
        };
        let diagnosis =
            tester.diagnose(examination.failure_of(fault), examination, SHRINKING_TIME)?;
        let mut example = example(diagnosis, tester.options.engines);
        example.part = Some(judged.part);
        // Those that this input shows come first, and the part's other causes follow.
        let others = judged.suspects().into_iter().skip(example.causes.len());
        example
            .causes
            .extend(others.map(|suspect| suspect.cause.clone()));
        examples.push(example);
    }

    if let Some(other) = &examination.other_failure
        && !are_secret
    {
        let failure = Failure {
            run: &other.run,
            fault: None,
        };
        let diagnosis = tester.diagnose(failure, examination, SHRINKING_TIME)?;
        examples.push(example(diagnosis, tester.options.engines));
    }
    Ok(examples)
}

fn example(diagnosis: Diagnosis, engines: Engines) -> Example {
    let run = &diagnosis.run;
    let rows = run.beside_the_right_output(engines);
    let mut right = Vec::new();
    let mut actual = Vec::new();
    for row in rows.iter().take(MOST_LINES) {
        if run.output().is_none()
            && let Some(line) = &row.right
        {
            // A program that was stopped has no output to differ from.
            append_line(&mut right, mark(&line.text, &line.text, LONGEST_LINE));
            continue;
        }
        if row.right.is_some() {
            append_line(&mut right, row.right_pieces());
        }
        if row.printed.is_some() {
            append_line(&mut actual, row.printed_pieces());
        }
    }
    let rest = rows.get(MOST_LINES..).unwrap_or_default();
    append_count(
        &mut right,
        rest.iter().filter(|row| row.right.is_some()).count(),
    );
    append_count(
        &mut actual,
        rest.iter().filter(|row| row.printed.is_some()).count(),
    );
    Example {
        part: None,
        whole_input: run.case.source.text().to_owned(),
        input: excerpt(run.case.source.text()),
        right,
        actual: run.output().map(|_| actual),
        explanation: without_colour(&diagnosis.explanation(EXPLANATION_WIDTH)),
        causes: diagnosis.causes,
        reason: diagnosis.words,
    }
}

fn append_line(pieces: &mut Vec<Piece>, line: Vec<Piece>) {
    pieces.extend(line);
    pieces.push(plain("\n".to_owned()));
}

fn append_count(pieces: &mut Vec<Piece>, lines_left_out: usize) {
    if lines_left_out > 0 {
        pieces.push(plain(format!(
            "… and {}\n",
            count(lines_left_out, "more line")
        )));
    }
}

fn plain(text: String) -> Piece {
    Piece {
        text,
        differs: false,
    }
}

/// The indexes of the failed runs in groups, each with its smallest input first.
fn failures_alike(runs: &[Run]) -> Vec<Vec<usize>> {
    let mut failed: Vec<usize> = (0..runs.len()).collect();
    failed.retain(|&index| !runs[index].is_correct());
    failed.sort_by_key(|&index| runs[index].case.bytes.len());
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for index in failed {
        let is_its_group = |group: &&mut Vec<usize>| are_alike(&runs[group[0]], &runs[index]);
        match groups.iter_mut().find(is_its_group) {
            Some(group) => group.push(index),
            None => groups.push(vec![index]),
        }
    }
    groups
}

fn are_alike(run: &Run, other: &Run) -> bool {
    let is_wrong = CaseVerdict::of(run) == CaseVerdict::Wrong;
    let is_other_wrong = CaseVerdict::of(other) == CaseVerdict::Wrong;
    if is_wrong || is_other_wrong {
        return is_wrong && is_other_wrong;
    }
    run.failure_kind() == other.failure_kind()
}

/// The text's first lines, safe to show.
fn excerpt(text: &str) -> String {
    let mut lines = text.lines();
    let mut shown = Vec::new();
    for line in lines.by_ref().take(MOST_LINES) {
        if line.len() <= LONGEST_LINE {
            shown.push(visible(&line.replace('\t', " ")));
        } else {
            shown.push(shorten(line, 0, LONGEST_LINE));
        }
    }
    let rest = lines.count();
    if rest > 0 {
        shown.push(format!("… and {}", count(rest, "more line")));
    }
    shown.join("\n")
}
