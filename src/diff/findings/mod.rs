//! Says what is wrong with a transcript that `verdict` has refused. It goes through the year once more, past each
//! wrong line, for as long as it is certain which line is which. No verdict comes from here.

mod choice;
mod claim;
mod committee;
mod fields;
mod hidden;
mod list;
mod mismatch;
mod other_input;
mod report;
mod review;
mod rows;
mod silent;
mod slips;
mod strays;

use super::choices::Choices;
use super::cursor::{Layout, differing_words};
use super::notes;
use super::reading::{LineKind, Reading};
use super::verdict::{Decided, Stop, Strictness};
use super::walk::Outline;
use crate::checker::Events;
use crate::checker::lint::fix::has_mostly_events;
use crate::interpreter::{Engines, Step};
use crate::parser::transcript::looks_like_one;
use crate::support::Refusal;
use crate::text::{Code, Message, Source, advice, message, quote, quote_from_difference};
use list::Findings;
use review::Review;

/// The size is in bytes. Of a larger output, only the first line that differs is told.
pub const LARGEST_EXPLAINED: usize = 4 << 20;
const TIDY_LAYOUT: &str = "Use single spaces, none at the end of a line, and no blank lines.";

#[derive(Default)]
pub struct Explanation {
    /// There is at least one finding, and they are in the transcript's order.
    pub findings: Vec<Message>,
    pub notes: Vec<Message>,
    pub choices: Choices,
}

pub fn explain(
    events: &Events,
    transcript: &Source,
    decided: &Decided,
    strictness: Strictness,
    engines: Engines,
) -> Explanation {
    if let Some(finding) = not_an_output(transcript) {
        return only(finding);
    }
    if transcript.text().len() > LARGEST_EXPLAINED {
        return explain_only_the_start(transcript, decided, strictness);
    }
    let outline = &Outline::new(Reading::of(transcript, events, false), events);
    if !outline.reading.is_whole() {
        return explain_only_the_start(transcript, decided, strictness);
    }
    // A program may echo the events, and print its own lines too.
    let mut lines = outline.reading.lines.iter();
    let has_own_lines =
        lines.any(|line| !matches!(line.kind(), LineKind::Stray | LineKind::Row(_)));
    if !has_own_lines && has_mostly_events(transcript) {
        return only(
            message!(Unreadable, "this is an input, and not an output").help(advice::ONE_INPUT),
        );
    }

    let mut review = Review::new(events, outline, strictness, engines);
    if let Err(refusal) = review_each_step(&mut review) {
        review
            .findings
            .note(message!(NotJudged, "the rest was not judged: {refusal}"));
    }
    let mut explanation = conclude(
        review.findings,
        Layout::of(transcript),
        transcript,
        strictness,
    );
    if let Some(finding) = other_input::finding(&outline.reading.lines, events) {
        // The others would only be more of the same.
        explanation.findings.truncate(1);
        explanation.findings.insert(0, finding);
    }
    explanation.choices = review.choices;
    explanation
}

fn explain_only_the_start(
    transcript: &Source,
    decided: &Decided,
    strictness: Strictness,
) -> Explanation {
    let mut findings = Findings::default();
    if let Some(finding) = first_difference(&decided.stop) {
        findings.add(finding);
        findings.note(message!(
            NotJudged,
            "the rest was not judged, as the output is too large"
        ));
    }
    conclude(findings, decided.layout, transcript, strictness)
}

fn only(finding: Message) -> Explanation {
    Explanation {
        findings: vec![finding],
        ..Explanation::default()
    }
}

fn not_an_output(transcript: &Source) -> Option<Message> {
    if let Some(foreign) = transcript.foreign {
        let what = foreign.description();
        return Some(message!(
            Unreadable,
            "the output cannot be read: it seems to be {what}"
        ));
    }
    if transcript.is_c_or_a_header() && !looks_like_one(transcript) {
        let finding = message!(
            Unreadable,
            "this is the source of a C program, and not its output"
        );
        return Some(finding.help(advice::TEST_A_PROGRAM));
    }
    None
}

/// `None` if only the layout is wrong.
fn first_difference(stop: &Stop) -> Option<Message> {
    let Some(line) = stop.line else {
        let lacking = quote(stop.our_line.as_ref()?);
        return Some(message!(
            CutShort,
            "the output is cut short: it lacks the line {lacking}, and all that follows"
        ));
    };
    let Some(ours) = &stop.our_line else {
        return Some(strays::past_the_end(line));
    };
    let printed = quote_from_difference(line.text, ours);
    let right = quote_from_difference(ours, line.text);
    let finding = message!(Differs, "the line is {printed}, but a right one is {right}");
    Some(
        finding
            .on_output(differing_words(line, ours), "differs here")
            .during(stop.event),
    )
}

fn review_each_step(review: &mut Review) -> Result<(), Refusal> {
    while let Some(step) = review.advance() {
        match step {
            Step::Choice(payer) => {
                let decision = review.year.decide(payer)?;
                choice::review_choice(review, &decision);
            }
            Step::Report => report::review_report(review),
        }
        if review.findings.is_closed() {
            return Ok(());
        }
    }
    strays::report_the_rest(review);
    Ok(())
}

/// Adds what there is to say of the layout, and puts the findings in their final form.
fn conclude(
    mut findings: Findings,
    layout: Layout,
    transcript: &Source,
    strictness: Strictness,
) -> Explanation {
    for message in notes::on_spacing(layout) {
        if strictness == Strictness::Lenient {
            findings.note(message);
        } else {
            findings.add(message.help(TIDY_LAYOUT));
        }
    }
    for note in notes::on_saving(layout, transcript) {
        findings.note(note);
    }
    findings.finish();
    for finding in &mut findings.list {
        if finding.code == Code::CutShort {
            finding.help = advice::LOOK_FOR_A_CRASH.to_owned();
        }
        hidden::name_hidden_character(finding, transcript);
    }
    Explanation {
        findings: findings.list,
        notes: findings.notes,
        choices: Choices::default(),
    }
}
