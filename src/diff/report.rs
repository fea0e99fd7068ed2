//! A judgement, as text for people.

use super::judgement::Judgement;
use super::patch;
use super::side_by_side::Row;
use super::verdict::Verdict;
use crate::text::{
    BOLD, Code, GREEN, INPUT, Message, Named, RED, and_list, count, paint, render, wrap,
};

const MOST_FINDINGS_SHOWN: usize = 10;
const MOST_NOTES_SHOWN: usize = 10;

/// The two files that findings point into.
#[derive(Clone, Copy)]
pub struct Files<'a> {
    pub input: Named<'a>,
    pub output: Named<'a>,
}

/// The findings, the patch, and the notes.
/// Where a cause explains the whole output, the first finding stands for them all.
pub fn details(
    judgement: &Judgement,
    files: Files,
    patch: &[Row],
    is_explained: bool,
    width: usize,
) -> String {
    let mut text = String::new();
    let shown = if is_explained { 1 } else { MOST_FINDINGS_SHOWN };
    for finding in judgement.findings.iter().take(shown) {
        text += &render_finding(finding, files, width);
    }
    text += &not_shown(judgement.findings.len(), shown, "more finding");
    text += &patch::render(patch, files.output.name, width);
    text + &notes(&judgement.notes)
}

pub fn verdict(judgement: &Judgement) -> String {
    format!("{}: {}\n", painted_verdict(judgement), gloss(judgement))
}

/// What follows the verdict on its line.
pub fn gloss(judgement: &Judgement) -> String {
    match judgement.verdict() {
        Verdict::Identical => "the output is right".to_owned(),
        Verdict::Equivalent => {
            format!(
                "the output is right, with {} than ours",
                differences(judgement)
            )
        }
        Verdict::Wrong => count(judgement.findings.len(), "finding"),
    }
}

/// The verdict on one line, with the first finding.
pub fn in_short(judgement: &Judgement) -> String {
    let verdict = painted_verdict(judgement);
    match (judgement.verdict(), judgement.findings.first()) {
        (_, Some(finding)) => format!("{verdict}: {}", finding.summary()),
        (Verdict::Equivalent, None) => format!("{verdict}: {}", differences(judgement)),
        (_, None) => verdict,
    }
}

fn painted_verdict(judgement: &Judgement) -> String {
    let colour = if judgement.is_right() { GREEN } else { RED };
    paint(colour.bold(), judgement.verdict())
}

/// How a right output departs from `run`'s.
fn differences(judgement: &Judgement) -> String {
    let mut differences = Vec::new();
    for note in &judgement.notes {
        let difference = match note.code {
            Code::Tie => "another optimal set",
            Code::Encoding => "another encoding",
            _ => "another layout",
        };
        if !differences.contains(&difference) {
            differences.push(difference);
        }
    }
    and_list(differences)
}

/// An event is underlined whole, and not only at its id.
fn render_finding(finding: &Message, files: Files, width: usize) -> String {
    let mut finding = finding.clone();
    for label in &mut finding.labels {
        if label.file == INPUT {
            label.at.span = files.input.source.line_around(label.at.span);
        }
    }
    let mut text = render(&finding, &[files.input, files.output], width);
    if !finding.silent_events.is_empty() {
        // They go before the blank line that ends a message.
        text.pop();
        text += "  Before this came events that print nothing:\n";
        for event in &finding.silent_events {
            text += &wrap(&event.to_string(), 4, width);
        }
        text += "\n";
    }
    text
}

fn notes(notes: &[Message]) -> String {
    let mut text = String::new();
    for note in notes.iter().take(MOST_NOTES_SHOWN) {
        text += &format!("{} {}\n", paint(BOLD, "note:"), note.summary());
    }
    text + &not_shown(notes.len(), MOST_NOTES_SHOWN, "more note")
}

fn not_shown(total: usize, shown: usize, noun: &str) -> String {
    if total <= shown {
        return String::new();
    }
    format!("… and {}\n", count(total - shown, noun))
}
