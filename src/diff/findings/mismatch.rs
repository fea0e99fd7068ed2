//! Says why the line that is due is not there. Each of these findings ends the review.

use super::review::Review;
use crate::diff::reading::{Chooser, Content, Printed};
use crate::diff::walk::{Count, Landmark, Mismatch, REPORT};
use crate::text::{Code, Message, Spot, message, quote};
use crate::year::Section;

const ORDER_OF_LINES: &str = "Lines come in the order of their events. Then come the committee's line and the \
    final report. A report has `Enti`, then `Progetti finanziati`, then `Progetti disponibili`.";

/// "the line `Ente 1 …`", "the report".
pub fn name_of(review: &Review, right: &Content) -> String {
    match right {
        Content::Heading(Section::Funders) if review.year.at().is_some() => "the report".to_owned(),
        Content::Heading(Section::Funders) => "the final report".to_owned(),
        _ => format!("the line {}", quote(&right.text())),
    }
}

/// `right` is the choice or the heading that is due, and `index` is its place in the step.
pub fn report_mismatch(review: &mut Review, mismatch: Mismatch, right: &Content, index: usize) {
    let due = name_of(review, right);
    let (printed, finding) = match mismatch {
        Mismatch::Ended => return cut_short(review, &due, 0),
        Mismatch::Unreadable(printed) => return unreadable(review, printed, right),
        Mismatch::Missing(printed) => return missing(review, printed, right, index),
        Mismatch::Extra(printed) => return extra(review, printed, index),
        // With other values too, it may be that funder's own line.
        Mismatch::OtherChooser(printed) if !is_a_funders_with_the_values_of(printed, right) => {
            return missing(review, printed, right, index);
        }
        Mismatch::OtherChooser(printed) => {
            let text = format!("the line names the wrong funder: {due} is due here");
            (printed, Message::new(Code::WrongFunder, text))
        }
        Mismatch::Misplaced(printed) => {
            let found = quote(printed.line.text);
            let first = quote(&right.text());
            let finding = message!(
                MisplacedLine,
                "{found} is not in its place: {first} comes first"
            );
            (printed, finding.help(ORDER_OF_LINES))
        }
    };
    let finding = finding.on_output(printed.line.location(), "here");
    review
        .findings
        .stop_at(review.place(finding, printed, index));
}

fn is_a_funders_with_the_values_of(printed: &Printed, right: &Content) -> bool {
    let (Some(own), Content::Choice(due)) = (printed.claim(), right) else {
        return false;
    };
    own.chooser != Chooser::Committee && own.ids == due.ids && own.residual == due.residual
}

/// `next` is the line that stands in its place.
fn missing(review: &mut Review, next: &Printed, right: &Content, index: usize) {
    let due = Landmark::of(right).unwrap_or(REPORT);
    let name = name_of(review, right);
    let mut finding = counted(review, due, "missing");
    if review.walk.has_ahead(due) || finding.code == Code::MissingRow {
        // One of those that follow may be this one, and another be missing.
        finding = finding.help(format!("Here {} is due.", quote(&right.text())));
    } else {
        finding.text = format!("{name} is missing");
    }
    let finding = finding.on_output(next.line.locate(0..0), "it is due before this line");
    let position = review.position(Spot::before(next.line.number), index);
    review.findings.stop_at(review.place_at(finding, position));
}

/// Of several lines that are alike, nothing tells which is the extra one.
fn extra(review: &mut Review, printed: &Printed, index: usize) {
    let found = Landmark::of(&printed.content).unwrap_or(REPORT);
    let finding = counted(review, found, "extra")
        .on_output(printed.line.location(), "this is not what is due here");
    let position = review.position_of_extra(printed, index);
    review.findings.stop_at(review.place_at(finding, position));
}

/// "a report is missing: the events ask for 3, and the output has 2".
fn counted(review: &Review, landmark: Landmark, fault: &str) -> Message {
    let outline = review.walk.outline;
    let Count { due, printed } = outline.count(landmark);
    let is_like_the_first = |section| outline.count(Landmark::Heading(section)).printed == printed;
    let (mut code, code_for_a_heading) = if printed > due {
        (Code::ExtraLine, Code::ExtraRow)
    } else {
        (Code::MissingLine, Code::MissingRow)
    };
    let subject = match outline.key(landmark) {
        REPORT if Section::ALL.into_iter().all(is_like_the_first) => "a report".to_owned(),
        Landmark::Heading(section) => {
            code = code_for_a_heading;
            format!("a heading `{}`", section.heading())
        }
        Landmark::Choice(Chooser::Committee) => "a line of the committee".to_owned(),
        Landmark::Choice(Chooser::Funder(id)) => format!("a line of funder {id}"),
        Landmark::Choice(Chooser::Unnamed) => "a selection's line".to_owned(),
    };
    let counts = format!("the events ask for {due}, and the output has {printed}");
    Message::new(code, format!("{subject} is {fault}: {counts}"))
}

pub fn unreadable(review: &mut Review, printed: &Printed, right: &Content) {
    if printed.lacks_spaces_of(right) {
        review.note_slips(printed, right, 0);
        review.findings.stop();
        return;
    }
    let text = quote(printed.line.text);
    let due = name_of(review, right);
    let finding = message!(UnreadableLine, "{text} is printed instead of {due}")
        .on_output(printed.line.location(), "not understood");
    review.findings.stop_at(review.place(finding, printed, 0));
}

/// `what` is the step's line with the index `due`. No event is named, as a crash loses the lines that the
/// program had printed just before.
pub fn cut_short(review: &mut Review, what: &str, due: usize) {
    let mut finding = message!(
        CutShort,
        "the output is empty, but should start with {what}"
    );
    let mut spot = Spot::before(1);
    if let Some(last) = review.walk.outline.reading.lines.last() {
        finding = message!(
            CutShort,
            "the output is cut short: it ends where {what} is due"
        )
        .on_output(last.line.end(), "the output ends here");
        spot = Spot::before(last.line.number + 1);
        if last.lacks_its_end() {
            spot = Spot::on(last.line.number);
        }
    }
    review.findings.add(finding.at(review.position(spot, due)));
    review.findings.is_over = true;
}
