//! What the other lines tell about one whose words are not the assignment's.

use foldhash::HashSet;

use super::choice::find_values_of_open_line;
use super::opening::Finder;
use super::slip::Rewriter;
use super::tokens::has_words;
use super::{Block, Content, LineKind, Printed};
use crate::parser::transcript::LIGATURE;
use crate::year::Section;

/// With room for a rule of dashes on either side.
const LONGEST_HEADING: usize = 100;
const SECTIONS: [Section; 3] = [Section::Funders, Section::Funded, Section::Available];

/// In `Ente 1 finanzia 4 6 528`, the last number is a project's id or the residual. One `printf` prints
/// it in all such lines, so one line in which it cannot be an id shows that it is the residual.
pub fn find_bare_residuals<'a>(lines: &mut [Printed<'a>], finder: &Finder<'a>) {
    for kind in [LineKind::Selection, LineKind::Committee] {
        let mut open_lines = Vec::new();
        let mut has_a_residual = false;
        let mut has_no_number = false;
        for (index, printed) in lines.iter().enumerate() {
            if let Content::Choice(claim) = &printed.content
                && claim.residual.is_none()
                && printed.kind() == kind
            {
                open_lines.push(index);
                match claim.ids.last() {
                    Some(&last) => {
                        let is_a_project = finder.events.project_with_id(last).is_some();
                        has_a_residual |= !is_a_project || !claim.ids.is_sorted();
                    }
                    None => has_no_number = true,
                }
            }
        }
        if !has_a_residual || has_no_number {
            continue;
        }
        for index in open_lines {
            let line = lines[index].line;
            let range = line.location().span.range();
            if let Some(mut values) = find_values_of_open_line(finder, range.clone()) {
                values.residual = values.ids.pop();
                let rewriter = Rewriter::new(finder.output, line.start, line.number);
                lines[index] = values.rewrite(rewriter, range.end);
            }
        }
    }
}

/// A slip would be on every row of its kind. So where some have the right words, a row in other words
/// that is out of its place is a remark of the program's.
pub fn set_remarks_aside(lines: &mut [Printed]) {
    for section in SECTIONS {
        if has_right_words(lines, LineKind::Row(section)) {
            set_rows_aside(lines, section);
        }
    }
}

fn set_rows_aside(lines: &mut [Printed], section: Section) {
    let mut open = None;
    for printed in lines {
        if printed.kind() == LineKind::Row(section) && printed.is_reworded() {
            let has_a_lead = printed.slips[0].is_lead;
            if has_a_lead || open != Some(section) {
                *printed = Printed::stray(printed.line);
            }
        }
        if printed.kind() != LineKind::Stray {
            open = printed.kind().section();
        }
    }
}

/// A line such as `3 Orto pref 1200` starts as a row does. Where other rows have the right fields, it is a remark
/// if its report lists that project anyway, or ends before it. The final report keeps such a last row, as a
/// program that reads past its input's end makes one up.
pub fn set_odd_rows_aside(blocks: &mut [Block]) {
    let is_of_a_funder = |printed: &Printed| printed.content.section() == Some(Section::Funders);
    let whole_rows = blocks
        .iter()
        .flat_map(Block::lines)
        .filter(|line| line.is_well_formed());
    let sorts: HashSet<bool> = whole_rows.map(is_of_a_funder).collect();
    let block_count = blocks.len();
    for (index, block) in blocks.iter_mut().enumerate() {
        let Block::Report(lines) = block else {
            continue;
        };
        let is_odd = |line: &Printed| {
            line.is_verbatim && line.content.row().is_some() && !line.is_well_formed()
        };
        let whole_rows = lines.iter().filter(|line| line.is_well_formed());
        let listed: HashSet<_> = whole_rows.map(|line| line.content.subject()).collect();
        let last_plain = lines
            .iter()
            .rposition(|line| !is_odd(line) && line.kind() != LineKind::Stray);
        for (place, line) in lines.iter_mut().enumerate() {
            let is_past_the_end =
                index + 1 < block_count && last_plain.is_some_and(|last| last < place);
            let is_a_remark = is_past_the_end || listed.contains(&line.content.subject());
            if is_odd(line) && is_a_remark && sorts.contains(&is_of_a_funder(line)) {
                *line = Printed::stray(line.line);
            }
        }
    }
}

fn has_right_words(lines: &[Printed], kind: LineKind) -> bool {
    let mut of_the_kind = lines.iter().filter(|line| line.kind() == kind);
    of_the_kind.any(|line| !line.is_reworded())
}

/// A stray line is a heading if it has nearly a heading's letters, or stands where one is lacking.
pub fn find_reworded_headings<'a>(lines: &mut [Printed<'a>], output: &'a str) {
    let as_heading = |printed: &Printed<'a>, section: Section| {
        let mut line = Rewriter::new(output, printed.line.start, printed.line.number);
        line.words(section.heading());
        let end = printed.line.start + printed.line.text.len();
        line.finish(end, Content::Heading(section))
    };
    let mut kinds_before = Vec::with_capacity(lines.len());
    let mut before = None;
    for printed in lines.iter_mut() {
        if could_be_a_heading(printed)
            && let Some(section) = misspelt_heading(printed.line.text)
        {
            *printed = as_heading(printed, section);
        }
        kinds_before.push(before);
        if printed.kind() != LineKind::Stray {
            before = printed.kind().section();
        }
    }
    let mut after = None;
    for (printed, before) in lines.iter_mut().zip(kinds_before).rev() {
        if could_be_a_heading(printed)
            && let Some(section) = lacking_heading(before, after)
        {
            *printed = as_heading(printed, section);
        }
        if printed.kind() != LineKind::Stray {
            after = Some(printed.kind());
        }
    }
}

fn could_be_a_heading(printed: &Printed) -> bool {
    if printed.line.ending.is_empty() && "Ente".starts_with(printed.line.text.trim_end()) {
        // The output was cut here, and this may be a selection's line.
        return false;
    }
    printed.kind() == LineKind::Stray
        && printed.line.text.trim_end().len() <= LONGEST_HEADING
        && has_words(printed.line.text)
}

/// The heading that should come between a line of the section `before` and a line of the kind `after`.
fn lacking_heading(before: Option<Section>, after: Option<LineKind>) -> Option<Section> {
    let section = match after {
        Some(LineKind::Row(section)) => section,
        Some(LineKind::Heading(Section::Funded)) => Section::Funders,
        Some(LineKind::Heading(Section::Available)) => Section::Funded,
        _ => Section::Available,
    };
    let is_next = match section {
        Section::Funders => before.is_none() || before == Some(Section::Available),
        Section::Funded => before == Some(Section::Funders),
        Section::Available => before == Some(Section::Funded),
    };
    if is_next { Some(section) } else { None }
}

/// The heading that has nearly these letters.
fn misspelt_heading(text: &str) -> Option<Section> {
    if text.contains(char::is_numeric) {
        return None;
    }
    let letters = |text: &str| {
        let mut letters = text.replace(LIGATURE, "fi").to_lowercase();
        letters.retain(char::is_alphabetic);
        letters
    };
    let printed = letters(text);
    for section in SECTIONS {
        let right = letters(section.heading());
        let most_typos = if section == Section::Funders { 1 } else { 2 };
        if printed.len().abs_diff(right.len()) <= most_typos
            && strsim::damerau_levenshtein(&printed, &right) <= most_typos
        {
            return Some(section);
        }
    }
    None
}
