//! Finds the place again after a block that is missing, extra or cut, and reports that block.

use super::review::Review;
use super::skip::{Label, best_skip};
use super::slips::{ONLY_THE_TRANSCRIPT, signature};
use crate::diff::reading::{Block, Printed};
use crate::interpreter::Step;
use crate::text::{Line, Message, count, message, quote, quote_from_difference};

/// Takes the current step's block, and reports whatever comes before it. With none, it reports that.
/// `what` names the block, and `first_line` is how a right one starts.
pub fn take_block<'a>(
    review: &mut Review<'a>,
    step: Step,
    what: &str,
    first_line: &str,
) -> Option<&'a Block<'a>> {
    while !review.findings.is_closed() {
        let Some(block) = review.ahead.first() else {
            cut_short(review, what);
            break;
        };
        let first = block.lines()[0].line;
        if stops_halfway(first, first_line) {
            review.take();
            let whole = quote_from_difference(first_line, first.text);
            cut_short(review, &format!("the rest of the line {whole}"));
            break;
        }
        let skip = best_skip(review);
        if skip.missing > skip.extra {
            report_missing(review, block, what);
            break;
        }
        review.take();
        match Label::of_block(block) {
            None => stray(review, block.lines()),
            Some(_) if skip.missing == skip.extra => return Some(block),
            Some(label) => {
                let due = Label::of_step(step, review.year.events);
                review.add_here(extra_block(first, label, due, what));
            }
        }
    }
    None
}

/// Whether the output ends within this line, which is the start of the right one.
pub fn stops_halfway(line: Line, right: &str) -> bool {
    line.ending.is_empty() && right.starts_with(line.text) && right != line.text
}

/// `first` opens a block that no event prints.
fn extra_block(first: Line, printed: Label, due: Label, what: &str) -> Message {
    let mut name = quote(first.text);
    if printed == Label::Report {
        name = "this report".to_owned();
    }
    let mut reason = format!("{what} should be here");
    if printed == due {
        reason = "there are more of its kind here than events for them".to_owned();
    }
    message!(ExtraLine, "{name} is extra: {reason}")
        .on_output(first.location(), "no event prints this")
}

/// `next` is printed where the step's output should be.
fn report_missing(review: &mut Review, next: &Block, what: &str) {
    let first = next.lines()[0].line;
    if let Block::Stray(lines) = next {
        review.take();
        let lines = count(lines.len(), "line");
        let text = quote(first.text);
        let finding = message!(UnreadableLine, "{text} is printed instead of {what}")
            .on_output(first.location(), format!("{lines} not understood"));
        review.add_here_once(signature("unreadable", first.text), finding);
    } else {
        let finding = message!(MissingLine, "{what} is missing");
        review.add_here(finding.on_output(first.locate(0..0), "it belongs before this line"));
    }
    if review.ahead.is_empty() {
        review.findings.is_over = true;
    }
}

/// Reports that the output ends where `what` is due.
pub fn cut_short(review: &mut Review, what: &str) {
    let blocks = &review.reading.blocks;
    let last = blocks.last().and_then(|block| block.lines().last());
    let finding = match last {
        Some(last) if !review.reading.is_whole => message!(
            ExtraOutput,
            "the output has far more lines than a right one, and the rest was not read"
        )
        .on_output(last.line.end(), "read up to here"),
        Some(last) => message!(
            CutShort,
            "the output is cut short: it lacks {what}, and all that follows"
        )
        .on_output(last.line.end(), "the output ends here"),
        None => message!(
            CutShort,
            "the output is empty, but should start with {what}"
        ),
    };
    review.findings.add_last(finding.during(review.year.at()));
}

/// Reports a run of lines that are no part of a transcript.
pub fn stray<'a>(review: &mut Review, lines: impl IntoIterator<Item = &'a Printed<'a>>) {
    let mut lines = lines.into_iter();
    let Some(Printed { line: first, .. }) = lines.next() else {
        return;
    };
    let text = quote(first.text);
    let finding = message!(StrayText, "{text} is not part of a right output")
        .on_output(first.location(), "extra line")
        .help(ONLY_THE_TRANSCRIPT);
    let signature = signature("stray", first.text);
    review
        .findings
        .add_slip(signature, finding, 1 + lines.count());
}
