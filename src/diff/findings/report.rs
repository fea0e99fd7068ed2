//! Reviews a report: pairs the lines that were printed with those that are due.

use super::divergence::Divergence;
use super::pairing::{Due, Listed, pair, paired};
use super::place::{cut_short, stops_halfway, take_block};
use super::review::Review;
use super::rows::{report_missing_rows, report_order, report_rows};
use crate::diff::reading::{Block, Printed};
use crate::interpreter::{Step, Year};
use crate::text::quote;
use crate::year::Section;

/// Reports the lines that are wrong, extra, missing or misplaced.
pub fn review_report(review: &mut Review) {
    if let Some(Block::Report(lines)) = review.ahead.first()
        && is_right(&review.year, lines)
    {
        review.take();
        for printed in lines {
            review.note_slips(printed);
        }
        // The program's state is the judge's again.
        review.divergence = Divergence::default();
        return;
    }
    let is_final = review.year.at().is_none();
    let what = if is_final {
        "the final report"
    } else {
        "the report"
    };
    let Some(block) = take_block(review, Step::Report, what, Section::Funders.heading()) else {
        return;
    };
    if is_right(&review.year, block.lines()) {
        review.divergence = Divergence::default();
    }
    let due = Due::all(review.year.report());
    let mut listed = pair(&due, block.lines());
    let is_paired = paired(&due, &listed);
    let lines_reached = find_cut(review, &due, &mut listed);
    for row in &listed {
        if row.meant.is_some() {
            review.note_slips(row.printed);
        }
    }
    report_rows(review, &due, &listed);
    report_missing_rows(review, &due[..lines_reached], &listed, &is_paired);
    report_order(review, &due, &listed);
    if let Some(next) = due.get(lines_reached) {
        cut_short(review, &format!("the line {} of {what}", quote(&next.text)));
    }
}

/// Whether the lines have the right values, whatever their slips.
fn is_right(year: &Year, lines: &[Printed]) -> bool {
    let mut lines = lines.iter();
    let mut expected = String::new();
    for record in year.report() {
        record.write(&mut expected);
        let Some(printed) = lines.next() else {
            return false;
        };
        if printed.text != expected || stops_halfway(printed.line, &expected) {
            return false;
        }
    }
    lines.next().is_none()
}

/// How many of the due lines come before the output's end. A last line that stops halfway is the cut
/// itself, so it is taken away and gets no finding of its own.
fn find_cut(review: &mut Review, due: &[Due], listed: &mut Vec<Listed>) -> usize {
    let last_paired = listed.iter().filter_map(|row| row.meant).max();
    let after_last_paired = last_paired.map_or(0, |index| index + 1);
    let is_cut_at = |index: usize, printed: &Printed| {
        let whole = due.get(index);
        whole.is_some_and(|whole| stops_halfway(printed.line, &whole.text))
    };
    if let Some(next) = review.next_line() {
        if !is_cut_at(after_last_paired, next) {
            return due.len();
        }
        review.take();
    } else if let Some(last) = listed.last() {
        let index = last.meant.unwrap_or(after_last_paired);
        if is_cut_at(index, last.printed) {
            listed.pop();
            return index;
        }
    }
    after_last_paired
}
