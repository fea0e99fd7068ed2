//! Reports the text that no step prints.

use super::list::Signature;
use super::review::Review;
use super::slips::ONLY_THE_TRANSCRIPT;
use crate::diff::reading::{Content, Printed};
use crate::diff::walk::Mismatch;
use crate::text::{Code, Line, Message, message, quote};

/// Reports the remarks before the next step, but not those that may be a part of the step that cannot be taken.
pub fn report_remarks(review: &mut Review, mismatch: Option<Mismatch>) {
    for printed in review.walk.remarks_ahead() {
        let may_be_of_the_step = match mismatch {
            Some(Mismatch::Unreadable(line)) => printed.line.start >= line.line.start,
            Some(_) => printed.lacks_its_end() || printed.content.row().is_some(),
            None => false,
        };
        if !may_be_of_the_step {
            report_stray(review, printed, 0);
        }
    }
}

/// Lines that follow one another are one finding, and so are those from one `printf`. `due` is the index of the
/// step's line that comes next.
pub fn report_stray(review: &mut Review, printed: &Printed, due: usize) {
    let mut signature = signature_of(review, printed);
    if !review.findings.count_again(&signature) {
        match review.latest_stray.take() {
            Some((line, of_run)) if line + 1 == printed.line.number => {
                review.findings.count_again(&of_run);
                signature = of_run;
            }
            _ => {
                let finding = stray(printed).at(review.position_of_extra(printed, due));
                review.findings.add_once(signature.clone(), finding);
            }
        }
    }
    review.latest_stray = Some((printed.line.number, signature));
}

fn signature_of(review: &Review, printed: &Printed) -> Signature {
    let names = &review.walk.outline.reading.names;
    Signature::Text(Code::StrayText, names.wording_of(printed.line.text))
}

fn stray(printed: &Printed) -> Message {
    let text = quote(printed.line.text);
    // A right output may have that very row, in another place.
    let fault = match printed.content {
        Content::Row(..) if printed.is_well_formed() => "stands outside any report",
        _ => "is not part of a right output",
    };
    message!(StrayText, "{text} {fault}")
        .on_output(printed.line.location(), "extra line")
        .help(ONLY_THE_TRANSCRIPT)
}

/// Reports what follows the final report.
pub fn report_the_rest(review: &mut Review) {
    let remarks = review.walk.remarks_ahead();
    let mut first = review.walk.peek();
    for printed in remarks {
        if !review.findings.count_again(&signature_of(review, printed)) {
            first = Some(printed);
            break;
        }
    }
    if let Some(printed) = first {
        let position = review.position_of_extra(printed, 0);
        review.findings.add(past_the_end(printed.line).at(position));
    }
}

pub fn past_the_end(line: Line) -> Message {
    let text = quote(line.text);
    message!(
        ExtraOutput,
        "the output goes on past the final report, with {text}"
    )
    .on_output(line.location(), "nothing should follow")
}
