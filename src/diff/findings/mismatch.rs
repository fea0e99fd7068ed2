//! Takes the block that is due, or says why that cannot be done.

use super::cut::{cut_in_a_line, cut_short, stops_halfway};
use super::review::Review;
use super::strays::report_stray;
use crate::diff::reading::{Block, Chooser, Content, Printed};
use crate::diff::walk::{Count, Mismatch, Purpose, purpose_of};
use crate::text::{Spot, message, quote};

const ORDER_OF_LINES: &str = "Lines come in the order of their events. Then come the committee's line and the \
    final report. No line stands inside a report.";

/// `first` is the line that a right block starts with. `None` ends the review.
pub fn take_block<'a>(review: &mut Review<'a>, first: &Content) -> Option<&'a Block<'a>> {
    let remarks = review.walk.remarks_ahead();
    let last = review.walk.outline.reading.last_line();
    let next = review
        .walk
        .peek()
        .or(remarks.last())
        .map(|block| &block.lines()[0]);
    let half_line = next.filter(|&next| {
        last.is_some_and(|last| std::ptr::eq(last, next)) && stops_halfway(next, first)
    });
    let taken = review.walk.take(purpose_of_line(first));

    let mut explained = half_line;
    if let Err(Mismatch::Unreadable(printed)) = taken {
        explained = Some(printed);
    }
    let is_before =
        |printed: &&Printed| explained.is_none_or(|line| printed.line.start < line.line.start);
    for printed in remarks.iter().flat_map(Block::lines).filter(is_before) {
        report_stray(review, printed, 0);
    }
    match (half_line, taken) {
        (_, Err(Mismatch::Unreadable(printed))) => unreadable(review, printed, first),
        (Some(half), _) => cut_in_a_line(review, half, first, 0),
        (None, Ok(block)) => return Some(block),
        (None, Err(mismatch)) => report_mismatch(review, mismatch, first),
    }
    None
}

fn purpose_of_line(first: &Content) -> Purpose {
    match first {
        Content::Choice(claim) => Purpose::Choice(claim.chooser),
        _ => Purpose::Report,
    }
}

/// "the line `Ente 1 …`", "the report".
pub fn name_of(review: &Review, first: &Content) -> String {
    match first {
        Content::Choice(_) => format!("the line {}", quote(&first.text())),
        _ if review.year.at().is_none() => "the final report".to_owned(),
        _ => "the report".to_owned(),
    }
}

pub fn report_mismatch<'a>(review: &mut Review<'a>, mismatch: Mismatch<'a>, first: &Content) {
    let due = name_of(review, first);
    let (block, finding) = match mismatch {
        Mismatch::Ended => return cut_short(review, &due, 0),
        Mismatch::Unreadable(printed) => return unreadable(review, printed, first),
        Mismatch::Missing(block) => return missing(review, block, first),
        Mismatch::Extra(block) => return extra(review, block),
        // With other values too, it may be that funder's own line.
        Mismatch::OtherChooser(block) if !has_the_values_of(block, first) => {
            return missing(review, block, first);
        }
        Mismatch::OtherChooser(block) => (
            block,
            message!(
                WrongFunder,
                "the line names the wrong funder: {due} is due here"
            ),
        ),
        Mismatch::Misplaced(block) => {
            let name = name_of_block(block);
            (
                block,
                message!(
                    MisplacedLine,
                    "{name} is not in its place: {due} comes first"
                )
                .help(ORDER_OF_LINES),
            )
        }
        Mismatch::InsideAReport(block) => {
            let name = name_of_block(block);
            (
                block,
                message!(
                    MisplacedLine,
                    "{name} is not in its place: it stands inside a report"
                )
                .help(ORDER_OF_LINES),
            )
        }
        Mismatch::PieceOfAReport(block) => (
            block,
            message!(
                MisplacedLine,
                "the lines from here on are no whole report, and some are not in their place"
            )
            .help(ORDER_OF_LINES),
        ),
    };
    let printed = &block.lines()[0];
    let finding = finding.on_output(printed.line.location(), "here");
    review.findings.stop_at(review.place(finding, printed, 0));
}

fn has_the_values_of(block: &Block, right: &Content) -> bool {
    let (Some(own), Content::Choice(due)) = (block.claim(), right) else {
        return false;
    };
    own.ids == due.ids && own.residual == due.residual
}

fn name_of_block(block: &Block) -> String {
    match block {
        Block::Report(_) => "this report".to_owned(),
        _ => quote(block.lines()[0].line.text),
    }
}

/// `next` is the block that stands in its place.
fn missing(review: &mut Review, next: &Block, first: &Content) {
    let purpose = purpose_of_line(first);
    let name = name_of(review, first);
    let mut finding = message!(MissingLine, "{name} is missing");
    // One of those that follow may be this one, and another be missing.
    if review.walk.has_ahead(purpose) || purpose_of(next) == purpose {
        let purpose = review.walk.outline.key(purpose);
        let count = review.walk.outline.count(purpose);
        finding = message!(
            MissingLine,
            "{} is missing: {}",
            any_of(purpose),
            counted(count)
        )
        .help(format!("Here {name} is due."));
    }
    let line = next.lines()[0].line;
    let position = review.position(Spot::before(line.number), 0);
    let finding = finding.on_output(line.locate(0..0), "it is due before this line");
    review
        .findings
        .stop_at(finding.during(review.year.at()).at(position));
}

fn extra(review: &mut Review, block: &Block) {
    let printed = &block.lines()[0];
    let purpose = review.walk.outline.key(purpose_of(block));
    let count = review.walk.outline.count(purpose);
    // Of several that are alike, nothing tells which is the extra one.
    let finding = if count.due == 0 {
        message!(
            ExtraLine,
            "{} is extra: no event asks for it",
            name_of_block(block)
        )
    } else {
        message!(
            ExtraLine,
            "{} is extra: {}",
            any_of(purpose),
            counted(count)
        )
    };
    let finding = finding.on_output(printed.line.location(), "this is not what is due here");
    let position = review.position_of_extra(printed, 0);
    review
        .findings
        .stop_at(finding.during(review.year.at()).at(position));
}

fn any_of(purpose: Purpose) -> String {
    match purpose {
        Purpose::Report => "a report".to_owned(),
        Purpose::Choice(Chooser::Committee) => "a line of the committee".to_owned(),
        Purpose::Choice(Chooser::Funder(id)) => format!("a line of funder {id}"),
        Purpose::Choice(_) => "a selection's line".to_owned(),
    }
}

fn counted(count: Count) -> String {
    let Count { due, printed } = count;
    format!("the events ask for {due}, and the output has {printed}")
}

pub fn unreadable<'a>(review: &mut Review<'a>, printed: &'a Printed<'a>, right: &Content) {
    if printed.lacks_spaces_of(right) {
        review.note_slips(printed, right, 0);
        review.findings.stop();
        return;
    }
    let text = quote(printed.line.text);
    let finding = message!(
        UnreadableLine,
        "{text} is printed instead of {}",
        name_of(review, right)
    )
    .on_output(printed.line.location(), "not understood");
    review.findings.stop_at(review.place(finding, printed, 0));
}
