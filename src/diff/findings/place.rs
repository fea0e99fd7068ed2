//! Reports a block that is not in its place: one that is missing, unreadable, moved or cut.

use super::list::Signature;
use super::review::Review;
use crate::diff::alignment::Place;
use crate::diff::reading::{Block, Content, Printed};
use crate::text::{Code, message, quote, quote_from_difference};

/// The current step's block, if it can be read. `first` is the line that a right one starts with.
pub fn take_block<'a>(review: &mut Review<'a>, first: &Content) -> Option<&'a Block<'a>> {
    let blocks = &review.alignment.blocks;
    let place = review.place();
    if let Some(index) = place.block()
        && let [only] = blocks[index].lines()
        && stops_halfway(only, first)
    {
        cut_in_a_line(review, only, first);
        return None;
    }
    match place {
        Place::At(index) => return Some(&blocks[index]),
        Place::Moved(index) => {
            moved(review, &blocks[index], first);
            return Some(&blocks[index]);
        }
        Place::Unreadable(index) => unreadable(review, &blocks[index].lines()[0], first),
        Place::Missing { before } => {
            let next = blocks[before].lines()[0].line;
            let finding = message!(MissingLine, "{} is missing", name_of(review, first))
                .on_output(next.locate(0..0), "it belongs before this line");
            review.add_here_once(Signature::Line(Code::MissingLine, first.kind()), finding);
        }
        Place::NotReached => match unended_stray(review) {
            Some(last) if stops_halfway(last, first) => cut_in_a_line(review, last, first),
            _ => cut_short(review, &name_of(review, first)),
        },
    }
    None
}

/// "the line `Ente 1 …`", "the report".
pub fn name_of(review: &Review, first: &Content) -> String {
    match first {
        Content::Choice(_) => format!("the line {}", quote(&first.text())),
        _ if review.year.at().is_none() => "the final report".to_owned(),
        _ => "the report".to_owned(),
    }
}

fn moved(review: &mut Review, block: &Block, first: &Content) {
    let line = block.lines()[0].line;
    let mut name = quote(line.text);
    if let Block::Report(_) = block {
        name = name_of(review, first);
    }
    let finding = message!(MisplacedLine, "{name} is not in its place")
        .on_output(line.location(), "out of order")
        .help("Lines come in the order of their events. Then come the committee's line and the final report. No line stands inside a report.");
    review.add_here_once(Signature::Code(Code::MisplacedLine), finding);
}

pub fn unreadable<'a>(review: &mut Review<'a>, printed: &'a Printed<'a>, right: &Content) {
    if printed.lacks_spaces_of(right) {
        review.note_slips(printed, right);
        return;
    }
    let text = quote(printed.line.text);
    let finding = message!(
        UnreadableLine,
        "{text} is printed instead of {}",
        name_of(review, right)
    )
    .on_output(printed.line.location(), "not understood");
    review.add_here_once(Signature::Line(Code::UnreadableLine, right.kind()), finding);
    let mut places = review.alignment.places.iter();
    if !places.any(|place| matches!(place, Place::At(_))) {
        // Nothing at all could be read, so the other findings would be this one again.
        review.findings.is_over = true;
        review.extras.are_accounted_for = true;
    }
}

/// The output's last line, if it has no line end and could not be read.
pub fn unended_stray<'a>(review: &Review<'a>) -> Option<&'a Printed<'a>> {
    let last = review.alignment.last_line()?;
    if last.content != Content::Stray || !last.line.ending.is_empty() {
        return None;
    }
    Some(last)
}

/// Whether the output ends within this line, which is the start of the right one.
pub fn stops_halfway(printed: &Printed, right: &Content) -> bool {
    if !printed.line.ending.is_empty() {
        return false;
    }
    let lacks_its_residual =
        matches!(&printed.content, Content::Choice(claim) if claim.residual.is_none());
    let right = right.text();
    let is_its_start = |text: &str| !text.is_empty() && text != right && right.starts_with(text);
    lacks_its_residual
        || is_its_start(printed.line.text.trim_end())
        || is_its_start(&printed.content.text())
}

pub fn cut_in_a_line(review: &mut Review, last: &Printed, right: &Content) {
    review.extras.account_for(last);
    let whole = quote_from_difference(&right.text(), last.line.text);
    cut_short(review, &format!("the rest of the line {whole}"));
}

/// Reports that the output ends where `what` is due.
pub fn cut_short(review: &mut Review, what: &str) {
    let finding = match review.alignment.last_line() {
        Some(last) if !review.alignment.is_whole => message!(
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
