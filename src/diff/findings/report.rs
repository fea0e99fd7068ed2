//! Reviews a report: finds where it ends, and has each of its differences put into words.

use foldhash::HashSet;

use super::cut::{cut_in_a_line, cut_short, stops_halfway, unended_stray};
use super::mismatch::{name_of, report_mismatch, take_block};
use super::review::Review;
use super::rows::Reports;
use super::strays::report_stray;
use crate::diff::aspect::Aspect;
use crate::diff::compare::{self, Lines, RowDifference};
use crate::diff::pairing::Pairing;
use crate::diff::reading::{Block, Content, Printed};
use crate::text::quote;

pub fn review_report(review: &mut Review) {
    let due = Content::of_report(review.year.report());
    let Some(block) = take_block(review, &due[0]) else {
        return;
    };
    let mut lines = block.lines();
    let mut pairing = Pairing::of(&due, lines);
    let cut = find_cut(review, &due, lines, &pairing);
    let half_line = cut.as_ref().and_then(|cut| cut.half_line);
    if let Some((last, whole_lines)) = lines.split_last()
        && half_line.is_some_and(|half| std::ptr::eq(half, last))
    {
        lines = whole_lines;
        pairing = Pairing::of(&due, lines);
    }
    let reached = cut.as_ref().map_or(due.len(), |cut| cut.lines_reached);
    let mut differences = compare::of_reports(&due, lines, &pairing);
    differences.retain(|one| !matches!(one.lines, Lines::Missing { due } if due >= reached));
    if !differences.is_empty()
        && let Some(mismatch) = review.walk.doubt_about_the_latest()
    {
        return report_mismatch(review, mismatch, &due[0]);
    }

    let reports = Reports {
        due: &due,
        printed: lines,
        pairing: &pairing,
    };
    // With a heading that is extra or late, nothing tells which section or report a row was meant for.
    let is_an_odd_heading = |one: &RowDifference| {
        one.aspect == Aspect::Headings
            && matches!(one.lines, Lines::Extra { .. } | Lines::Late { .. })
    };
    if let Some(index) = differences.iter().position(is_an_odd_heading) {
        reports.report(review, &differences[index..=index]);
        return review.findings.stop();
    }

    let mut next_due = 0;
    for (printed, &meant) in lines.iter().zip(&pairing.meant) {
        if let Some(index) = meant {
            review.note_slips(printed, &due[index], index);
            next_due = index + 1;
        } else if printed.content == Content::Stray {
            report_stray(review, printed, next_due);
        }
    }
    let mut wrong = HashSet::default();
    let mut rows_outside = HashSet::default();
    if !pairing.is_printed.iter().all(|&is_printed| is_printed) {
        let remarks = review.walk.outline.remarks().flat_map(Block::lines);
        rows_outside.extend(remarks.filter_map(|line| line.content.row()));
    }
    // A row that stands outside any report is told as that, and is not called lacking.
    let is_outside = |index: usize| {
        due[index]
            .row()
            .is_some_and(|row| rows_outside.contains(row))
    };
    for difference in &differences {
        review.note_difference(difference.aspect);
        wrong.extend(reports.subjects_in(difference.lines));
    }
    differences.retain(|one| !matches!(one.lines, Lines::Missing { due } if is_outside(due)));
    reports.report(review, &differences);
    review.silent_events.confirm_all_but(&wrong);

    if let Some(half) = half_line {
        cut_in_a_line(review, half, &due[reached], reached);
    } else if let Some(lacking) = (reached..due.len()).find(|&index| !is_outside(index)) {
        let what = format!(
            "the line {} of {}",
            quote(&due[lacking].text()),
            name_of(review, &due[0])
        );
        cut_short(review, &what, lacking);
    }
    review.end_step(due.len());
}

/// The output ends within the report.
struct Cut<'a> {
    /// How many of the due lines come before that. At least one does not.
    lines_reached: usize,
    /// The last line, if it stops halfway. It is the cut itself, and gets no finding of its own.
    half_line: Option<&'a Printed<'a>>,
}

fn find_cut<'a>(
    review: &Review<'a>,
    due: &[Content],
    lines: &'a [Printed<'a>],
    pairing: &Pairing,
) -> Option<Cut<'a>> {
    if review.walk.peek().is_some() {
        return None;
    }
    let after_the_last_of =
        |meant: &[Option<usize>]| meant.iter().flatten().max().map_or(0, |index| index + 1);
    let (last, before) = lines.split_last()?;
    let mut cut = Cut {
        lines_reached: after_the_last_of(&pairing.meant),
        half_line: unended_stray(review),
    };
    let is_not_whole =
        |index: usize| due[index] != last.content || stops_halfway(last, &due[index]);
    if last.line.ending.is_empty() && pairing.meant[before.len()].is_none_or(is_not_whole) {
        let next = after_the_last_of(&pairing.meant[..before.len()]);
        // Many a program ends its very last line with no line end.
        let is_the_very_last = next + 1 == due.len() && review.year.at().is_none();
        if next < due.len()
            && (!is_the_very_last || !last.is_well_formed() || stops_halfway(last, &due[next]))
        {
            cut.lines_reached = next;
            cut.half_line = Some(last);
        }
    }
    if cut.lines_reached == due.len() {
        return None;
    }
    Some(cut)
}
