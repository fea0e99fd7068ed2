//! What a line of a program's output was meant to say.

use std::borrow::Cow;

use pest::Parser;
use pest::iterators::Pair;

use crate::text::{Source, clip, is_any_space, without_zero_width};
use crate::year::{Section, write_choice};

/// What the assignment's PDF has for `fi`.
pub const LIGATURE: char = 'ﬁ';
/// With room for a rule of dashes on either side.
const LONGEST_HEADING: usize = 100;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/transcript.pest"]
struct Grammar;

pub struct Reading {
    /// The length of any text that comes before the line proper.
    pub prompt: usize,
    pub sort: Sort,
}

pub enum Sort {
    Choice(Claim),
    Heading(Section),
    Row,
    Noise,
}

/// A selection's line, or the committee's.
pub struct Claim {
    /// `None` for the committee.
    pub funder: Option<i64>,
    pub ids: Vec<i64>,
    pub residual: i128,
    /// If not, the numbers are a best guess.
    pub is_well_worded: bool,
}

impl Reading {
    pub const NOISE: Self = Self {
        prompt: 0,
        sort: Sort::Noise,
    };

    pub const ROW: Self = Self {
        prompt: 0,
        sort: Sort::Row,
    };

    /// As `of`, but a line that is too long for a year with so many projects is not worth parsing.
    pub fn within_reason(text: &str, projects: usize) -> Self {
        // An id has at most 20 characters, and a space.
        let longest_line = 4096 + 21 * projects;
        if text.len() > longest_line {
            return Self::NOISE;
        }
        Self::of(text)
    }

    /// `text` is single-spaced.
    pub fn of(text: &str) -> Self {
        let mut reading = Self::NOISE;
        let Ok(pairs) = Grammar::parse(Rule::line, text) else {
            return reading;
        };
        for pair in pairs {
            match pair.as_rule() {
                Rule::EOI => {}
                Rule::prompt => reading.prompt = pair.as_str().len(),
                _ => reading.sort = Sort::of(pair),
            }
        }
        reading
    }
}

impl Sort {
    fn of(line: Pair<Rule>) -> Self {
        match line.as_rule() {
            Rule::selection | Rule::garbled_selection => Self::Choice(Claim::of(line)),
            Rule::committee | Rule::garbled_committee => Self::Choice(Claim::of(line)),
            Rule::funders => Self::Heading(Section::Funders),
            Rule::funded => Self::Heading(Section::Funded),
            Rule::available => Self::Heading(Section::Available),
            Rule::row => Self::Row,
            _ => misspelt_heading(line.as_str()).map_or(Self::Noise, Self::Heading),
        }
    }
}

impl Claim {
    /// Reads the numbers of a choice, and sees whether the right words around them give the same line.
    fn of(line: Pair<Rule>) -> Self {
        let text = line.as_str();
        let is_selection = matches!(line.as_rule(), Rule::selection | Rule::garbled_selection);
        let mut funder = None;
        let mut amounts: Vec<i128> = Vec::new();
        for part in line.into_inner() {
            if part.as_rule() == Rule::amounts {
                for amount in part.into_inner() {
                    amounts.extend(amount.as_str().parse::<i128>());
                }
            } else if is_selection {
                funder = Some(part.as_str().parse().unwrap_or_default());
            }
        }
        // A number that does not fit is lost here, and the line then fails the test of its wording.
        let mut residual = amounts.pop().unwrap_or_default();
        if residual.unsigned_abs() > u64::MAX.into() {
            residual = 0;
        }
        let ids: Vec<i64> = amounts.into_iter().flat_map(i64::try_from).collect();
        let mut reworded = String::new();
        write_choice(&mut reworded, funder, &ids, residual);
        Self {
            funder,
            ids,
            residual,
            is_well_worded: reworded == text,
        }
    }
}

/// The heading that has nearly these letters.
fn misspelt_heading(text: &str) -> Option<Section> {
    if text.len() > LONGEST_HEADING || text.contains(char::is_numeric) {
        return None;
    }
    let letters = |text: &str| {
        let mut letters = text.replace(LIGATURE, "fi").to_lowercase();
        letters.retain(char::is_alphabetic);
        letters
    };
    let printed = letters(text);
    for section in [Section::Funders, Section::Funded, Section::Available] {
        let most_typos = if section == Section::Funders { 1 } else { 2 };
        if strsim::damerau_levenshtein(&printed, &letters(section.heading())) <= most_typos {
            return Some(section);
        }
    }
    None
}

/// The numbers that follow `finanzia` in a single-spaced line, up to the first other word.
pub fn listed_ids(text: &str) -> impl Iterator<Item = i64> {
    let from_verb = text.split(' ').skip_while(|&word| word != "finanzia");
    let after_verb = from_verb.skip(1);
    after_verb.map_while(|word| word.parse().ok())
}

/// The words of the line, with one space between each two.
pub fn single_spaced(text: &str) -> Cow<'_, str> {
    let has_extra_space = text.starts_with(' ') || text.ends_with(' ') || text.contains("  ");
    let is_other_space = |character: char| character != ' ' && is_any_space(character);
    if !has_extra_space && !text.contains(is_other_space) {
        return text.into();
    }
    let text = without_zero_width(text);
    let words = text.split(is_any_space).filter(|word| !word.is_empty());
    let words: Vec<&str> = words.collect();
    words.join(" ").into()
}

/// A quick test that spares most lines a parse. It errs only on wrong lines.
pub fn is_surely_a_row(text: &str) -> bool {
    text.starts_with(|character: char| character.is_ascii_digit())
        && !text.contains("budget residuo")
}

/// Whether the text opens as only a transcript does.
pub fn looks_like_one(source: &Source) -> bool {
    let mut opening = Vec::new();
    for line in source.lines().take(10) {
        let text = single_spaced(clip(line.text, 200));
        if !text.is_empty() {
            opening.push(text);
        }
    }
    let Some(first) = opening.first() else {
        return false;
    };
    let reading = Reading::of(first);
    if reading.prompt > 0 {
        return false;
    }
    match reading.sort {
        // Not a title such as `Comitato finanziamenti`.
        Sort::Choice(_) => first.contains(" finanzia "),
        // A list of events could have `Enti` for a title, but no row follows that.
        Sort::Heading(Section::Funders) => match opening.get(1) {
            Some(second) => !matches!(Reading::of(second).sort, Sort::Noise),
            None => true,
        },
        _ => false,
    }
}
