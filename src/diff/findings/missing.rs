//! Reports the lines that a report lacks. One that stands nearby is only misplaced.

use super::list::Signature;
use super::loose::loose_lines;
use super::review::Review;
use super::rows::{Listed, is_in_doubt, name_of};
use crate::diff::reading::{Content, Printed};
use crate::text::{Code, Message, count, message, quote};
use crate::year::Subject;

/// One finding for each run of due lines that no printed one stands for. The output ends after `lines_reached`.
pub fn report_missing_rows(
    review: &mut Review,
    due: &[Content],
    lines_reached: usize,
    printed: &[Listed],
    is_printed: &[bool],
) {
    let Some(block) = review.place().block() else {
        return;
    };
    if is_printed.iter().all(|&is_printed| is_printed) {
        return;
    }
    let loose = loose_lines(review.alignment, block);
    let mut missing = Vec::new();
    for (index, line) in due.iter().enumerate() {
        if is_printed[index] {
            continue;
        }
        if let Some(elsewhere) = loose.get(&line.text())
            && review.extras.account_for(elsewhere)
        {
            outside_its_report(review, line, elsewhere);
        } else if index >= lines_reached {
            continue;
        } else if is_in_doubt(review, line.subject()) {
            review.findings.count_consequence();
        } else {
            missing.push(index);
        }
    }
    let after_the_report = review
        .alignment
        .blocks
        .get(block + 1)
        .map(|next| &next.lines()[0]);
    for run in missing.chunk_by(|a, b| a + 1 == *b) {
        if review.findings.is_closed() {
            break;
        }
        let first = &due[run[0]];
        let mut finding = missing_rows(first, run.len());
        let subjects: Vec<Subject> = run
            .iter()
            .filter_map(|&index| due[index].subject())
            .collect();
        finding.silent_events = review.silent_events.behind(&subjects);
        let next_row = printed.iter().find(|row| row.meant > Some(run[0]));
        if let Some(next) = next_row.map(|row| row.printed).or(after_the_report) {
            finding = finding.on_output(next.line.locate(0..0), "it belongs before this line");
        }
        let signature = Signature::Row(Code::MissingRow, first.subject(), first.text());
        review.add_here_once(signature, finding);
    }
}

fn outside_its_report(review: &mut Review, right: &Content, printed: &Printed) {
    let finding = message!(
        MisplacedRow,
        "{} is misplaced: it stands apart from the rest of its report",
        name_of(right)
    )
    .on_output(printed.line.location(), "out of order")
    .about(right.subject());
    review.findings.add_slip(
        Signature::Code(Code::MisplacedRow),
        finding.during(review.year.at()),
        1,
    );
}

fn missing_rows(first: &Content, lines: usize) -> Message {
    let mut text = format!("{} is missing", name_of(first));
    if let Content::Row(section, _) = first {
        text += &format!(" under `{}`", section.heading());
    }
    if lines > 1 {
        text += &format!(", with {} after it", count(lines - 1, "line"));
    }
    Message::new(Code::MissingRow, text)
        .about(first.subject())
        .help(format!("The line is {}.", quote(&first.text())))
}
