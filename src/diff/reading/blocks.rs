//! Gathers an output's lines into choices, reports and runs of stray lines.

use std::ops::Range;

use super::{Block, Claim, Kind, Printed};
use crate::year::Section;

/// `due` is the number of reports that a right output has.
pub fn group(lines: Vec<Printed>, due: usize) -> Vec<Block> {
    let mut reports = find_reports(&lines, Repeat::OpensAnother);
    if reports.len() > due {
        reports = find_reports(&lines, Repeat::IsExtra);
    }
    if reports.len() > due {
        let is_a_heading = |line: &Printed| matches!(line.kind, Kind::Heading(_));
        reports.retain(|report| lines[report.clone()].iter().any(is_a_heading));
    }

    let mut blocks = Vec::new();
    let mut reports = reports.into_iter().peekable();
    let mut lines = lines.into_iter().enumerate();
    while let Some((index, printed)) = lines.next() {
        if let Some(range) = reports.next_if(|report| report.start == index) {
            let mut report = vec![printed];
            report.extend(lines.by_ref().take(range.len() - 1).map(|(_, line)| line));
            place_rows(&mut report);
            blocks.push(Block::Report(report));
        } else if printed.kind.is_choice() {
            let claim = Claim::of(&printed);
            blocks.push(Block::Choice { printed, claim });
        } else if let Some(Block::Stray(run)) = blocks.last_mut() {
            run.push(Printed::stray(printed.line));
        } else {
            blocks.push(Block::Stray(vec![Printed::stray(printed.line)]));
        }
    }
    blocks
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
        if printed.kind.is_choice() {
            is_open = false;
        }
        if printed.kind.section().is_none() {
            continue;
        }
        let mut start = index;
        if let Kind::Heading(section) = printed.kind
            && is_open
        {
            let is_first = section == Section::Funders;
            let opens_another = match repeat {
                Repeat::OpensAnother => is_first || headings.contains(&section),
                Repeat::IsExtra => is_first && headings.last() != Some(&section),
            };
            is_open = !opens_another;
            // With no `Enti`, the rows of the funders come before the next report's first heading.
            let may_have_funders = section != Section::Funders && headings.len() > 1;
            while !is_open
                && may_have_funders
                && lines[start - 1].kind == Kind::Row(Section::Funders)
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
        if let Kind::Heading(section) = printed.kind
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
        if matches!(printed.kind, Kind::Heading(_)) && !headings.contains(&printed.kind) {
            headings.push(printed.kind);
        }
    }
    let mut open = Section::Funders;
    for printed in report {
        match printed.kind {
            Kind::Heading(section) => open = section,
            Kind::Row(own) if headings.contains(&Kind::Heading(own)) => {
                printed.kind = Kind::Row(open);
            }
            _ => {}
        }
    }
}
