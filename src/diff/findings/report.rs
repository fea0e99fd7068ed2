//! Reviews a report: pairs the lines that were printed with those that are due.

use foldhash::HashSet;

use super::divergence::Divergence;
use super::missing::report_missing_rows;
use super::order::report_order;
use super::place::{cut_in_a_line, cut_short, name_of, stops_halfway, take_block, unended_stray};
use super::review::Review;
use super::rows::{Listed, report_rows};
use crate::diff::reading::{Block, Content, Pairing, Printed};
use crate::text::quote;
use crate::year::{Section, Subject};

/// Reports the lines that are wrong, extra, missing or misplaced.
pub fn review_report(review: &mut Review) {
    let Some(block) = take_block(review, &Content::Heading(Section::Funders)) else {
        return;
    };
    let due = Content::of_report(review.year.report());
    let mut lines = block.lines();
    let is_ended = lines
        .last()
        .is_some_and(|last| !last.line.ending.is_empty());
    if is_ended && lines.iter().map(|printed| &printed.content).eq(&due) {
        for printed in lines {
            review.note_slips(printed, &printed.content);
        }
        // The program's state is the judge's again.
        review.divergence = Divergence::default();
        review.silent_events.confirm_all_but(&HashSet::default());
        return;
    }

    let mut pairing = pair(&due, lines);
    let cut = find_cut(review, &due, lines, &pairing);
    if let Some(Cut {
        half_line: Some(half),
        ..
    }) = cut
        && let Some((last, whole_lines)) = lines.split_last()
        && last.line.start == half.line.start
    {
        lines = whole_lines;
        pairing = pair(&due, lines);
    }
    let mut listed = Vec::new();
    for (printed, &meant) in lines.iter().zip(&pairing.meant) {
        listed.push(Listed { printed, meant });
    }
    let reached = cut.as_ref().map_or(due.len(), |cut| cut.lines_reached);
    report_rows(review, &due, &listed);
    report_missing_rows(review, &due, reached, &listed, &pairing.is_printed);
    report_order(review, &due, &listed);
    let wrong = wrong_subjects(&due, &listed, &pairing);
    review.silent_events.confirm_all_but(&wrong);

    match cut {
        Some(Cut {
            half_line: Some(half),
            ..
        }) => cut_in_a_line(review, half, &due[reached]),
        Some(_) => {
            let report = name_of(review, &due[0]);
            cut_short(
                review,
                &format!("the line {} of {report}", quote(&due[reached].text())),
            );
        }
        None => {}
    }
}

fn pair(due: &[Content], lines: &[Printed]) -> Pairing {
    let printed: Vec<&Content> = lines.iter().map(|printed| &printed.content).collect();
    Pairing::of(due, &printed)
}

/// The funders and projects whose row is wrong, extra or missing.
fn wrong_subjects(due: &[Content], listed: &[Listed], pairing: &Pairing) -> HashSet<Subject> {
    let mut wrong = HashSet::default();
    for row in listed {
        if row
            .meant
            .is_none_or(|index| due[index] != row.printed.content)
        {
            wrong.extend(row.printed.content.subject());
        }
    }
    for (line, &is_printed) in due.iter().zip(&pairing.is_printed) {
        if !is_printed {
            wrong.extend(line.subject());
        }
    }
    wrong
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
    let end = lines.last()?.line.start;
    let mut all_lines = review
        .alignment
        .blocks
        .iter()
        .skip(review.place().block()? + 1)
        .flat_map(Block::lines);
    if all_lines.any(|later| later.line.start > end && later.content != Content::Stray) {
        return None;
    }
    let after_the_last_of =
        |meant: &[Option<usize>]| meant.iter().flatten().max().map_or(0, |index| index + 1);
    let (last, before) = lines.split_last()?;
    let last_meant = pairing.meant[before.len()];
    let mut cut = Cut {
        lines_reached: after_the_last_of(&pairing.meant),
        half_line: unended_stray(review),
    };
    let is_not_whole =
        |index: usize| due[index] != last.content || stops_halfway(last, &due[index]);
    if last.line.ending.is_empty() && last_meant.is_none_or(is_not_whole) {
        let next = after_the_last_of(&pairing.meant[..before.len()]);
        // Many a program ends its very last line with no line end.
        let is_the_very_last = next + 1 == due.len() && review.year.at().is_none();
        let is_whole = last
            .content
            .row()
            .zip(last.content.section())
            .is_some_and(|(row, section)| row.is_well_formed(section));
        if next < due.len() && (!is_the_very_last || !is_whole || stops_halfway(last, &due[next])) {
            cut.lines_reached = next;
            cut.half_line = Some(last);
        }
    }
    if cut.lines_reached == due.len() {
        return None;
    }
    Some(cut)
}
