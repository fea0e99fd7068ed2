//! What the other lines tell about one whose words are not the assignment's.

use foldhash::HashSet;

use super::choice::find_values_of_open_line;
use super::opening::Finder;
use super::slip::Rewriter;
use super::tokens::has_words;
use super::{Content, LineKind, Printed};
use crate::parser::transcript::LIGATURE;
use crate::year::Section;

/// With room for a rule of dashes on either side.
const LONGEST_HEADING: usize = 100;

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
pub fn set_reworded_rows_aside(lines: &mut [Printed]) {
    let with_right_words = kinds_among(lines, |line| !line.is_reworded());
    let mut open = None;
    for printed in lines {
        if let LineKind::Row(section) = printed.kind()
            && printed.is_reworded()
            && with_right_words.contains(&printed.kind())
            && (printed.slips[0].is_lead || open != Some(section))
        {
            *printed = Printed::verbatim(printed.line, Content::Stray);
        }
        if printed.kind() != LineKind::Stray {
            open = printed.kind().section();
        }
    }
}

/// A line such as `3 Orto pref 1200` starts as a row does. Where other rows have the right fields, it is a remark
/// if it stands just before a choice or a report. The final report keeps such a last row, as a program that reads
/// past its input's end makes one up.
pub fn set_odd_rows_aside(lines: &mut [Printed]) {
    let well_formed = kinds_among(lines, |line| line.is_well_formed());
    let mut is_before_a_step = false;
    for printed in lines.iter_mut().rev() {
        let is_odd = printed.is_verbatim && !printed.is_well_formed();
        if !is_odd {
            is_before_a_step =
                printed.claim().is_some() || printed.content == Content::Heading(Section::Funders);
        } else if is_before_a_step && well_formed.contains(&printed.kind()) {
            printed.content = Content::Stray;
        }
    }
}

fn kinds_among(lines: &[Printed], is_counted: fn(&Printed) -> bool) -> HashSet<LineKind> {
    let counted = lines.iter().filter(|line| is_counted(line));
    counted.map(Printed::kind).collect()
}

/// Puts each row in the section that it stands in, and finds the remarks. Only where a row's own heading is
/// printed nowhere do its fields decide.
pub fn place_rows(lines: &mut [Printed]) {
    let headings = kinds_among(lines, |line| line.is_a_heading());
    let mut open = None;
    for printed in lines {
        match &mut printed.content {
            Content::Heading(section) => open = Some(*section),
            Content::Row(own, _) if !headings.contains(&LineKind::Heading(*own)) => {}
            Content::Row(own, _) => match open {
                Some(section) => *own = section,
                None => printed.is_a_remark = true,
            },
            Content::Choice(_) => {
                open = None;
                printed.is_a_remark = printed.is_reworded() && !printed.has_only_a_prompt();
            }
            Content::Stray => printed.is_a_remark = true,
        }
    }
}

/// A stray line is a heading if it has nearly a heading's letters, or stands in the place of one that the output has too few of.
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
    let of_kind = |kind| lines.iter().filter(|line| line.kind() == kind).count();
    let headings = Section::ALL.map(LineKind::Heading).map(of_kind);
    let reports = headings.into_iter().fold(1, usize::max);
    let mut after = None;
    for (printed, before) in lines.iter_mut().zip(kinds_before).rev() {
        if could_be_a_heading(printed)
            && let Some(section) = lacking_heading(before, after)
            && headings[section as usize] < reports
        {
            *printed = as_heading(printed, section);
        }
        if printed.kind() != LineKind::Stray {
            after = Some(printed.kind());
        }
    }
}

fn could_be_a_heading(printed: &Printed) -> bool {
    let text = printed.line.text.trim_end();
    let mut openings = Section::ALL
        .map(Section::heading)
        .into_iter()
        .chain(["Ente"]);
    if printed.lacks_its_end() && openings.any(|opening| opening.starts_with(text)) {
        // The output was cut here, and nothing is misspelt.
        return false;
    }
    printed.kind() == LineKind::Stray && text.len() <= LONGEST_HEADING && has_words(text)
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
    for section in Section::ALL {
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
