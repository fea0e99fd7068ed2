//! Gathers an output's lines into choices, reports and stray lines.

use std::ops::Range;

use foldhash::HashSet;

use super::{Block, Content, LineKind, Printed};
use crate::year::Section;

/// So many blocks may stand inside a report.
const LONGEST_INTERRUPTION: usize = 8;

/// A choice that stands inside a report comes after it. `due` is the number of reports that a right output has.
pub fn group(lines: Vec<Printed>, due: usize) -> Vec<Block> {
    let mut reports = find_reports(&lines, Repeat::OpensAnother);
    let has_a_heading =
        |report: &&Range<usize>| lines[(*report).clone()].iter().any(Printed::is_a_heading);
    if reports.iter().filter(has_a_heading).count() > due {
        reports = find_reports(&lines, Repeat::IsExtra);
    }

    let mut blocks: Vec<Block> = Vec::new();
    // A program that echoes what it reads prints rows from the start, and they continue nothing.
    let echoes = reports.first().is_some_and(|first| !has_a_heading(&first));
    let mut last_report = None;
    let mut reports = reports.into_iter().peekable();
    let mut lines = lines.into_iter().enumerate();
    while let Some((index, printed)) = lines.next() {
        let Some(range) = reports.next_if(|report| report.start == index) else {
            if printed.kind().is_choice() {
                blocks.push(Block::Choice(printed));
            } else {
                blocks.push(Block::Stray(printed));
            }
            continue;
        };
        let mut report = vec![printed];
        report.extend(lines.by_ref().take(range.len() - 1).map(|(_, line)| line));
        let may_continue = !echoes || report.iter().any(Printed::is_a_heading);
        if let Some(last) = last_report
            && may_continue
            && blocks.len() - last <= LONGEST_INTERRUPTION
            && let Block::Report(start) = &mut blocks[last]
            && continues(&report, start)
        {
            start.extend(report);
            last_report = None;
        } else {
            last_report = Some(blocks.len());
            blocks.push(Block::Report(report));
        }
    }
    for block in &mut blocks {
        if let Block::Report(report) = block {
            place_rows(report);
        }
    }
    blocks
}

/// Whether the block stands between two lines of a report.
pub fn interrupts_a_report(blocks: &[Block], index: usize) -> bool {
    let start = blocks[index].lines()[0].line.start;
    let before = &blocks[index.saturating_sub(LONGEST_INTERRUPTION)..index];
    let mut last_lines = before.iter().filter_map(|block| block.lines().last());
    last_lines.any(|last| last.line.start > start)
}

/// Whether the lines are the rest of a report that a choice interrupts: the two have nothing in common.
fn continues(rest: &[Printed], start: &[Printed]) -> bool {
    let key = |printed: &Printed| match printed.content {
        Content::Heading(section) => (Some(section), None),
        _ => (None, printed.content.subject()),
    };
    let known: HashSet<_> = start.iter().map(key).collect();
    let is_new =
        |printed: &Printed| printed.kind() == LineKind::Stray || !known.contains(&key(printed));
    let opens_a_report = start.iter().any(Printed::is_a_heading)
        || start
            .iter()
            .all(|row| row.kind() == LineKind::Row(Section::Funders) && !row.is_verbatim);
    opens_a_report && !rest[0].is_verbatim && rest.iter().all(is_new)
}

/// What a heading does when it comes again, unless it is `Enti` after the projects. Only a program
/// that leaves out headings starts a report so.
#[derive(Clone, Copy, PartialEq)]
enum Repeat {
    OpensAnother,
    IsExtra,
}

/// Each from its first line that is no stray, to its last.
fn find_reports(lines: &[Printed], repeat: Repeat) -> Vec<Range<usize>> {
    let mut reports: Vec<Range<usize>> = Vec::new();
    let mut is_open = false;
    let mut headings = Vec::new();
    for (index, printed) in lines.iter().enumerate() {
        if printed.kind().is_choice() {
            is_open = false;
        }
        if printed.kind().section().is_none() {
            continue;
        }
        let mut start = index;
        if let LineKind::Heading(section) = printed.kind()
            && is_open
        {
            let is_first = section == Section::Funders;
            let opens_another = match repeat {
                Repeat::OpensAnother => is_first || headings.contains(&section),
                Repeat::IsExtra => is_first && headings.last() != Some(&section),
            };
            let is_doubled = lines[index - 1].kind() == printed.kind();
            let next = lines.get(index + 1).map(Printed::kind);
            let is_among_projects = match next {
                Some(LineKind::Row(Section::Funded | Section::Available)) => true,
                Some(LineKind::Heading(Section::Available)) => {
                    !headings.contains(&Section::Available)
                }
                _ => false,
            };
            is_open = !opens_another
                || is_doubled
                || (is_first && is_among_projects && !headings.is_empty());
            // With no `Enti`, the rows of the funders come before the next report's first heading.
            let may_have_funders = section != Section::Funders && headings.len() > 1;
            while !is_open
                && may_have_funders
                && lines[start - 1].kind() == LineKind::Row(Section::Funders)
            {
                start -= 1;
            }
        }
        if let Some(last) = reports.last_mut() {
            last.end = if is_open {
                index + 1
            } else {
                last.end.min(start)
            };
        }
        if !is_open {
            reports.push(start..index + 1);
            headings.clear();
            is_open = true;
        }
        if let LineKind::Heading(section) = printed.kind()
            && headings.last() != Some(&section)
        {
            headings.push(section);
        }
    }
    reports
}

/// A row is in the section that it stands in. Only where its own heading is missing do its fields decide.
fn place_rows(report: &mut [Printed]) {
    let mut headings = Vec::new();
    for printed in report.iter() {
        if matches!(printed.kind(), LineKind::Heading(_)) && !headings.contains(&printed.kind()) {
            headings.push(printed.kind());
        }
    }
    let mut open = Section::Funders;
    for printed in report {
        match &mut printed.content {
            Content::Heading(section) => open = *section,
            Content::Row(own, _) if headings.contains(&LineKind::Heading(*own)) => *own = open,
            _ => {}
        }
    }
}
