//! Says what is wrong with a transcript that `verdict` has refused. It goes through the year by the
//! `alignment`, past each wrong line. No verdict comes from here.

mod choice;
mod claim;
mod committee;
mod divergence;
mod extra;
mod fields;
mod hidden;
mod list;
mod loose;
mod missing;
mod order;
mod other_input;
mod place;
mod report;
mod review;
mod rows;
mod silent;
mod slips;

use super::alignment::Alignment;
use super::choices::Choices;
use super::cursor::Layout;
use super::notes;
use super::reading::{Block, Kind};
use super::verdict::Strictness;
use crate::checker::Events;
use crate::checker::lint::fix::has_mostly_events;
use crate::interpreter::{Engines, Step};
use crate::parser::transcript::looks_like_one;
use crate::support::Refusal;
use crate::text::{Code, Message, Source, advice, message};
use review::{PoorChoice, Review};

const TIDY_LAYOUT: &str = "Use single spaces, none at the end of a line, and no blank lines.";

#[derive(Default)]
pub struct Explanation {
    /// At least one, in the transcript's order.
    pub findings: Vec<Message>,
    pub notes: Vec<Message>,
    pub choices: Choices,
}

/// Goes through the year and the transcript again, and this time does not stop at a wrong line.
pub fn explain(
    events: &Events,
    transcript: &Source,
    strictness: Strictness,
    engines: Engines,
) -> Explanation {
    let alignment = &Alignment::of(transcript, events, false, engines);
    if let Some(finding) = unreadable(transcript, alignment) {
        return Explanation {
            findings: vec![finding],
            ..Explanation::default()
        };
    }
    let review_as = |poor_choice| {
        let mut review = Review::new(events, alignment, strictness, poor_choice, engines);
        if let Err(refusal) = review_each_step(&mut review) {
            let note = message!(NotJudged, "the rest was not judged: {refusal}");
            review.findings.note(note);
        }
        review
    };
    // A poor choice may be what the program chose, or only what it printed. The reading that leaves
    // fewer differences is the likelier.
    let chosen = review_as(PoorChoice::WasChosen);
    if chosen.findings.has(Code::NotOptimal) && chosen.findings.differences() > 1 {
        let misprinted = review_as(PoorChoice::WasMisprinted);
        if misprinted.findings.differences() < chosen.findings.differences() {
            return conclude(misprinted, transcript);
        }
    }
    conclude(chosen, transcript)
}

/// The one finding on a file that is no output at all.
fn unreadable(transcript: &Source, alignment: &Alignment) -> Option<Message> {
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
    // A program may echo the events, and print its own lines too.
    let mut lines = alignment.blocks.iter().flat_map(Block::lines);
    let has_own_lines = lines.any(|line| !matches!(line.kind(), Kind::Stray | Kind::Row(_)));
    if !has_own_lines && has_mostly_events(transcript) {
        let finding = message!(Unreadable, "this is an input, and not an output");
        return Some(finding.help(advice::ONE_INPUT));
    }
    None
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
        if review.choices.first_divergence.is_none() && review.divergence.is_shown() {
            review.choices.first_divergence = review.year.line();
        }
        if review.findings.is_closed() {
            return Ok(());
        }
    }
    Ok(())
}

/// Adds what there is to say of the layout, and puts the findings in their final form.
fn conclude(mut review: Review, transcript: &Source) -> Explanation {
    extra::report_extra_lines(&mut review);
    let mut findings = review.findings;
    review.slips.report(&mut findings);
    let layout = Layout::of(transcript);
    for message in notes::on_spacing(layout) {
        if review.strictness == Strictness::Lenient {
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
        hidden::name_hidden_character(finding, transcript);
    }
    if let Some(finding) = other_input::finding(&review.alignment.blocks, review.year.events) {
        // The others would only be more of the same.
        findings.list.truncate(1);
        findings.list.insert(0, finding);
    }
    Explanation {
        findings: findings.list,
        notes: findings.notes,
        choices: review.choices,
    }
}
