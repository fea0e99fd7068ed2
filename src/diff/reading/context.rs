//! What the other lines tell about one whose words are not the assignment's.

use super::slip::Rewriter;
use super::tokens::has_words;
use super::{Kind, Printed};
use crate::parser::transcript::LIGATURE;
use crate::year::Section;

/// With room for a rule of dashes on either side.
const LONGEST_HEADING: usize = 100;
const SECTIONS: [Section; 3] = [Section::Funders, Section::Funded, Section::Available];

/// A slip would be on every line of its kind. So where some have the right words, a line in other words
/// that is one too many, or is out of its place, is a remark of the program's.
pub fn set_remarks_aside(lines: &mut [Printed], selections: usize) {
    for (kind, due) in [(Kind::Selection, selections), (Kind::Committee, 1)] {
        if count(lines, kind) > due && has_right_words(lines, kind) {
            for printed in lines.iter_mut() {
                if printed.kind == kind && printed.is_reworded() && !printed.has_only_a_prompt() {
                    *printed = Printed::stray(printed.line);
                }
            }
        }
    }
    for section in SECTIONS {
        if has_right_words(lines, Kind::Row(section)) {
            set_rows_aside(lines, section);
        }
    }
}

fn set_rows_aside(lines: &mut [Printed], section: Section) {
    let mut open = None;
    for printed in lines {
        if printed.kind == Kind::Row(section) && printed.is_reworded() {
            let has_a_lead = printed.slips[0].is_lead;
            if has_a_lead || open != Some(section) {
                *printed = Printed::stray(printed.line);
            }
        }
        if printed.kind != Kind::Stray {
            open = printed.kind.section();
        }
    }
}

pub fn count(lines: &[Printed], kind: Kind) -> usize {
    lines.iter().filter(|line| line.kind == kind).count()
}

fn has_right_words(lines: &[Printed], kind: Kind) -> bool {
    let mut of_the_kind = lines.iter().filter(|line| line.kind == kind);
    of_the_kind.any(|line| !line.is_reworded())
}

/// A stray line is a heading if it has nearly a heading's letters, or stands where one is lacking.
pub fn find_reworded_headings<'a>(lines: &mut [Printed<'a>], output: &'a str) {
    let as_heading = |printed: &Printed<'a>, section: Section| {
        let mut line = Rewriter::new(output, printed.line.start, printed.line.number);
        line.words(section.heading());
        let end = printed.line.start + printed.line.text.len();
        line.finish(end, Kind::Heading(section))
    };
    let mut kinds_before = Vec::with_capacity(lines.len());
    let mut before = None;
    for printed in lines.iter_mut() {
        if could_be_a_heading(printed)
            && let Some(section) = misspelt_heading(&printed.text)
        {
            *printed = as_heading(printed, section);
        }
        kinds_before.push(before);
        if printed.kind != Kind::Stray {
            before = printed.kind.section();
        }
    }
    let mut after = None;
    for (printed, before) in lines.iter_mut().zip(kinds_before).rev() {
        if could_be_a_heading(printed)
            && let Some(section) = lacking_heading(before, after)
        {
            *printed = as_heading(printed, section);
        }
        if printed.kind != Kind::Stray {
            after = Some(printed.kind);
        }
    }
}

fn could_be_a_heading(printed: &Printed) -> bool {
    printed.kind == Kind::Stray && printed.text.len() <= LONGEST_HEADING && has_words(&printed.text)
}

/// The heading that should come between a line of the section `before` and a line of the kind `after`.
fn lacking_heading(before: Option<Section>, after: Option<Kind>) -> Option<Section> {
    let section = match after {
        Some(Kind::Row(section)) => section,
        Some(Kind::Heading(Section::Funded)) => Section::Funders,
        Some(Kind::Heading(Section::Available)) => Section::Funded,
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
