//! Finds the place again after a line that is missing, extra, broken or cut, and reports that line.

use super::review::Review;
use super::skip::{Block, best_skip};
use crate::diff::cursor::Cursor;
use crate::interpreter::Step;
use crate::text::{Line, Message, count, message, quote};

/// After this many stray lines in a row, the output is taken to be an endless loop's.
const LONGEST_STRAY_RUN: usize = 100_000;
const ONLY_THE_TRANSCRIPT: &str =
    "Print only the assignment's lines on stdout. Anything else can go to stderr.";

#[derive(PartialEq)]
pub enum Presence {
    /// The next line is this step's.
    Here,
    /// The step was not printed, and that has been reported.
    Missing,
}

/// Reports and skips whatever comes before the current step's output. `what` names that output.
pub fn find_place(review: &mut Review, step: Step, what: &str) -> Presence {
    while !review.findings.is_closed() {
        let Some(first) = review.cursor.peek() else {
            cut_short(review, what);
            break;
        };
        let block = Block::opened_by(first, review);
        if step == Step::Report && block.is_none() {
            return Presence::Here;
        }
        let skip = best_skip(review);
        if skip.missing > skip.extra {
            report_missing(review, first, block, what);
            break;
        }
        if skip.missing == skip.extra && block.is_some() {
            return Presence::Here;
        }
        review.cursor.take();
        let lines = 1 + skip_to_next_block(review);
        match block {
            Some(block) => {
                let due = Block::of(step, review.year.events);
                review.add_here(extra_block(first, block, due, what));
            }
            None => stray(review, first, lines),
        }
    }
    Presence::Missing
}

/// `first` opens a block that no event prints.
fn extra_block(first: Line, printed: Block, due: Block, what: &str) -> Message {
    let mut name = quote(first.text);
    if printed == Block::Report {
        name = "this report".to_owned();
    }
    let mut reason = format!("{what} should be here");
    if printed == due {
        reason = "there are more of its kind here than events for them".to_owned();
    }
    message!(ExtraLine, "{name} is extra: {reason}")
        .on_output(first.location(), "no event prints this")
}

/// `next` is printed where the step's output should be, and opens this block, if any.
fn report_missing(review: &mut Review, next: Line, block: Option<Block>, what: &str) {
    if block.is_some() {
        let finding = message!(MissingLine, "{what} is missing");
        review.add_here(finding.on_output(next.locate(0..0), "it belongs before this line"));
    } else {
        let lines = count(skip_to_next_block(review), "line");
        let text = quote(next.text);
        let finding = message!(UnreadableLine, "{text} is printed instead of {what}");
        review.add_here(finding.on_output(next.location(), format!("{lines} not understood")));
    }
    if review.cursor.peek().is_none() {
        review.findings.is_over = true;
    }
}

/// Returns the number of lines skipped.
fn skip_to_next_block(review: &mut Review) -> usize {
    for skipped in 0..LONGEST_STRAY_RUN {
        let Some(line) = review.cursor.peek() else {
            return skipped;
        };
        if Block::opened_by(line, review).is_some() {
            return skipped;
        }
        review.cursor.take();
    }
    let lines = count(LONGEST_STRAY_RUN, "line");
    let finding = message!(
        ExtraOutput,
        "the output has {lines} or more in a row that do not belong"
    );
    review.findings.add_last(finding);
    LONGEST_STRAY_RUN
}

/// A line that was printed in several pieces.
pub struct Broken<'a> {
    first: Line<'a>,
    pieces: usize,
}

/// Takes the next lines, if there are two or more that together have the characters of `expected`.
pub fn take_broken<'a>(cursor: &mut Cursor<'a>, expected: &str) -> Option<Broken<'a>> {
    let mut ahead = cursor.clone();
    let first = ahead.peek()?;
    let mut rest = expected;
    let mut pieces = 0;
    while !rest.is_empty() {
        let piece = ahead.take()?;
        rest = rest.strip_prefix(&*piece.words)?.trim_start();
        pieces += 1;
    }
    if pieces < 2 {
        return None;
    }
    *cursor = ahead;
    Some(Broken { first, pieces })
}

pub fn report_broken(review: &mut Review, broken: Broken) {
    let finding = message!(WrongWording, "one line is broken into {}", broken.pieces)
        .on_output(broken.first.end(), "it should go on here")
        .help("A line stays whole, however long it is.");
    review.add_here_once("broken".to_owned(), finding);
}

/// Reports that the output ends where `what` is due.
pub fn cut_short(review: &mut Review, what: &str) {
    let finding = match review.cursor.last_taken {
        Some(last) => message!(
            CutShort,
            "the output is cut short: it lacks {what}, and all that follows"
        )
        .on_output(last.end(), "the output ends here"),
        None => message!(
            CutShort,
            "the output is empty, but should start with {what}"
        ),
    };
    review.findings.add_last(finding.during(review.year.at()));
}

/// Reports `lines` lines, from `first`, that are no part of a transcript.
pub fn stray(review: &mut Review, first: Line, lines: usize) {
    let text = quote(first.text);
    let finding = message!(StrayText, "{text} is not part of a right output")
        .on_output(first.location(), "extra line")
        .help(ONLY_THE_TRANSCRIPT);
    // Lines that differ only in their numbers come from one `printf`.
    let letters = first.text.chars().filter(|letter| letter.is_alphabetic());
    let letters: String = letters.take(100).collect();
    review
        .findings
        .add_once(format!("stray {letters}"), finding, lines);
}

/// Reports the text that comes before the line proper.
pub fn prompt(review: &mut Review, line: Line, prompt: &str) {
    let trimmed = prompt.trim_end();
    let start = line.text.find(trimmed).unwrap_or_default();
    let end = line.text.ceil_char_boundary(start + trimmed.len());
    let text = quote(trimmed);
    let finding = message!(
        StrayText,
        "{text} comes before the line, and is not part of it"
    )
    .on_output(line.locate(start..end), "extra text")
    .help(ONLY_THE_TRANSCRIPT);
    review
        .findings
        .add_once(format!("prompt {prompt}"), finding, 1);
}
