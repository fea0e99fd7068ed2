//! Finds where an output ends too early.

use super::review::Review;
use crate::diff::reading::{Content, Printed};
use crate::text::{Spot, message, quote_from_difference};

/// The output's last line, if it has no line end and could not be read.
pub fn unended_stray<'a>(review: &Review<'a>) -> Option<&'a Printed<'a>> {
    let last = review.walk.outline.reading.last_line()?;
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

/// `right` has the index `due` among the step's lines.
pub fn cut_in_a_line(review: &mut Review, last: &Printed, right: &Content, due: usize) {
    let whole = quote_from_difference(&right.text(), last.line.text);
    report_cut(
        review,
        &format!("the rest of the line {whole}"),
        Spot::on(last.line.number),
        due,
    );
}

/// Reports that the output ends where `what` is due.
pub fn cut_short(review: &mut Review, what: &str, due: usize) {
    let last = review.walk.outline.reading.last_line();
    let next_line = last.map_or(1, |last| last.line.number + 1);
    report_cut(review, what, Spot::before(next_line), due);
}

/// It names no event, as a crash loses the lines that the program had printed just before.
fn report_cut(review: &mut Review, what: &str, printed: Spot, due: usize) {
    let reading = &review.walk.outline.reading;
    let finding = match reading.last_line() {
        Some(last) if !reading.is_whole => message!(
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
    review
        .findings
        .add(finding.at(review.position(printed, due)));
    review.findings.is_over = true;
}
