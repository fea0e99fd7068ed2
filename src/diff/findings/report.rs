//! Reviews a report, and has each of its differences put into words.

use foldhash::HashSet;

use super::mismatch::{cut_short, name_of, report_mismatch};
use super::review::Review;
use super::rows::Reports;
use super::strays::{report_remarks, report_stray};
use crate::diff::compare::{self, Lines};
use crate::diff::pairing::Pairing;
use crate::diff::reading::{Content, Printed, Row};
use crate::diff::walk::{Mismatch, Walk};
use crate::text::quote;
use crate::year::Section;

pub fn review_report(review: &mut Review) {
    let due = Content::of_report(review.year.report());
    let before = review.walk;
    let fault = before.fault_in_the_headings();
    report_remarks(review, fault.map(|(_, mismatch)| mismatch));
    if let Some((section, mismatch)) = fault {
        let heading = due.partition_point(|line| line.section() < Some(section));
        let mismatch = at_its_first_row(mismatch, before, &due[heading..]);
        // The output may just end within this report.
        if section == Section::Funders || !matches!(mismatch, Mismatch::Ended) {
            return report_mismatch(review, mismatch, &due[heading], heading);
        }
    }
    let mut lines = review.walk.take_report().unwrap_or_default();
    if let Some((last, whole_lines)) = lines.split_last()
        && stops_halfway(review, last, whole_lines, &due)
    {
        lines = whole_lines;
    }
    let pairing = Pairing::of(&due, lines);
    // What a report lacks at the very end of the output is one finding, that it is cut short.
    let mut reached = due.len();
    if review.walk.peek().is_none() {
        let furthest = pairing.meant.iter().flatten().max();
        reached = furthest.map_or(0, |last| last + 1);
    }
    let mut differences = compare::of_reports(&due, lines, &pairing);
    differences.retain(|one| !matches!(one.lines, Lines::Missing { due } if due >= reached));
    if !differences.is_empty()
        && let Some(mismatch) = before.doubt_about_step(review.step)
    {
        return report_mismatch(review, mismatch, &due[0], 0);
    }

    let mut next_due = 0;
    for (printed, &meant) in lines.iter().zip(&pairing.meant) {
        if let Some(index) = meant {
            review.note_slips(printed, &due[index], index);
            next_due = index + 1;
        } else if printed.is_a_remark {
            report_stray(review, printed, next_due);
        }
    }
    let reports = Reports {
        due: &due,
        printed: lines,
        pairing: &pairing,
    };
    let mut wrong = HashSet::default();
    for difference in &differences {
        review.note_difference(difference.aspect);
        wrong.extend(reports.subjects_in(difference.lines));
    }
    // A row that stands outside any report is told as that, and is not called lacking.
    let is_outside = |line: &Content| {
        line.row()
            .is_some_and(|row| review.rows_outside.contains(row))
    };
    differences.retain(
        |one| !matches!(one.lines, Lines::Missing { due: index } if is_outside(&due[index])),
    );
    reports.report(review, &differences);
    review.silent_events.confirm_all_but(&wrong);

    if let Some(lacking) = due.get(reached) {
        let what = format!(
            "the line {} of {}",
            quote(&lacking.text()),
            name_of(review, &due[0])
        );
        cut_short(review, &what, reached);
    }
    review.end_step(due.len());
}

/// A missing heading belongs before the first of the printed rows that are `due` from there on.
fn at_its_first_row<'a>(mismatch: Mismatch<'a>, walk: Walk<'a>, due: &[Content]) -> Mismatch<'a> {
    let end = match mismatch {
        Mismatch::Missing(next) => next.line.start,
        Mismatch::Ended if walk.peek().is_some() => usize::MAX,
        _ => return mismatch,
    };
    let rows: HashSet<&Row> = due.iter().filter_map(Content::row).collect();
    let mut lines = walk.ahead.iter().take_while(|one| one.line.start < end);
    let first = lines.find(|one| one.content.row().is_some_and(|row| rows.contains(row)));
    first.map_or(mismatch, Mismatch::Missing)
}

/// Whether the output ends within this row. Many a program prints its very last row whole, with no line end.
fn stops_halfway(review: &Review, last: &Printed, before: &[Printed], due: &[Content]) -> bool {
    let has_all = before.iter().any(|line| Some(&line.content) == due.last());
    if !last.lacks_its_end() || has_all || due.contains(&last.content) {
        return false;
    }
    let text = last.content.text();
    let starts_a_due_line = due.iter().any(|line| line.text().starts_with(&text));
    starts_a_due_line || !last.is_well_formed() || review.year.at().is_some()
}
