//! Reports the lines that no step prints, once all the steps are reviewed.

use super::list::Signature;
use super::loose::ExtraRow;
use super::review::Review;
use super::slips::ONLY_THE_TRANSCRIPT;
use crate::diff::alignment::Place;
use crate::diff::reading::{Block, Printed};
use crate::text::{Code, Location, message, quote};

pub fn report_extra_lines(review: &mut Review) {
    if review.extras.are_accounted_for {
        return;
    }
    for ExtraRow { printed, finding } in std::mem::take(&mut review.extras.rows) {
        match finding {
            _ if !review.extras.is_left(printed) => {}
            Some((signature, finding)) => review.findings.add_slip(signature, finding, 1),
            None => stray(review, printed),
        }
    }
    let alignment = review.alignment;
    let mut next_step = 0;
    for (index, block) in alignment.blocks.iter().enumerate() {
        if let Some(step) = alignment.steps[index] {
            if alignment.places[step] != Place::Moved(index) {
                next_step = step + 1;
            }
            continue;
        }
        if next_step > review.steps_begun {
            return;
        }
        let mut lines: Vec<&Printed> = block.lines().iter().collect();
        lines.retain(|printed| review.extras.is_left(printed));
        let Some(first) = lines.first() else {
            continue;
        };
        if next_step == alignment.places.len() {
            if !review
                .findings
                .count_again(&signature_of_stray(review, first), lines.len())
            {
                past_the_end(review, first);
                return;
            }
            continue;
        }
        if block.may_be_a_remark() || lines.len() < block.lines().len() {
            for printed in lines {
                stray(review, printed);
            }
        } else {
            extra_block(review, index, alignment.event_of(next_step));
        }
    }
}

fn signature_of_stray(review: &Review, printed: &Printed) -> Signature {
    let wording = review.alignment.names.wording_of(printed.line.text);
    Signature::Text(Code::StrayText, wording)
}

/// Lines that follow one another are one finding, and so are those from one `printf`.
fn stray(review: &mut Review, printed: &Printed) {
    let mut signature = signature_of_stray(review, printed);
    if !review.findings.count_again(&signature, 1) {
        match review.extras.last_stray.take() {
            Some((line, of_run)) if line + 1 == printed.line.number => {
                review.findings.count_again(&of_run, 1);
                signature = of_run;
            }
            _ => {
                let text = quote(printed.line.text);
                let finding = message!(StrayText, "{text} is not part of a right output")
                    .on_output(printed.line.location(), "extra line")
                    .help(ONLY_THE_TRANSCRIPT);
                review.findings.add_slip(signature.clone(), finding, 1);
            }
        }
    }
    review.extras.last_stray = Some((printed.line.number, signature));
}

/// `event` is that of the step that is due there.
fn extra_block(review: &mut Review, index: usize, event: Option<Location>) {
    let blocks = &review.alignment.blocks;
    let first = &blocks[index].lines()[0];
    let mut name = quote(first.line.text);
    let mut signature = Signature::Line(Code::ExtraLine, first.kind());
    if let Block::Report(_) = blocks[index] {
        name = "this report".to_owned();
        signature = Signature::Code(Code::ExtraLine);
    }
    let mut reason = "no event asks for it here";
    if index > 0 && blocks[index - 1].says_the_same_as(&blocks[index]) {
        reason = "it repeats the one before it";
    }
    let finding = message!(ExtraLine, "{name} is extra: {reason}")
        .on_output(first.line.location(), "no event prints this")
        .during(event);
    review.findings.add_slip(signature, finding, 1);
}

fn past_the_end(review: &mut Review, first: &Printed) {
    let text = quote(first.line.text);
    let finding = message!(
        ExtraOutput,
        "the output goes on past the final report, with {text}"
    )
    .on_output(first.line.location(), "nothing should follow");
    review.findings.add(finding);
}
