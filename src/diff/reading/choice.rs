//! The line of a selection, or of the committee.

use super::opening::{Finder, VERB_STEMS};
use super::slip::Rewriter;
use super::tokens::{self, Sort, Token};
use super::{Kind, Printed};

/// What a choice's line says.
pub struct Claim {
    /// `None` for the committee.
    pub funder: Option<i64>,
    pub ids: Vec<i64>,
    pub residual: i128,
}

/// Where its numbers stand in the output.
pub struct Values<'a> {
    pub funder: Option<Token<'a>>,
    pub ids: Vec<Token<'a>>,
    pub residual: Token<'a>,
}

impl Claim {
    /// For a line that the reader took for a choice.
    pub(super) fn of(printed: &Printed) -> Self {
        let words = printed.text.split(' ');
        let mut numbers: Vec<i128> = words.flat_map(str::parse).collect();
        let residual = numbers.pop().unwrap_or_default();
        let mut ids = numbers.into_iter().flat_map(i64::try_from);
        let mut funder = None;
        if printed.kind == Kind::Selection {
            funder = ids.next();
        }
        Self {
            funder,
            ids: ids.collect(),
            residual,
        }
    }
}

impl<'a> Values<'a> {
    pub fn rewrite(&self, mut line: Rewriter<'a>, end: usize) -> Printed<'a> {
        let mut kind = Kind::Committee;
        if let Some(funder) = &self.funder {
            kind = Kind::Selection;
            line.words("Ente");
            line.number(funder, "the funder's id");
        } else {
            line.words("Comitato");
        }
        line.words("finanzia");
        for id in &self.ids {
            line.number(id, "a project's id");
        }
        line.words("budget residuo");
        line.number(&self.residual, "the residual");
        line.finish(end, kind)
    }
}

/// Which of a choice's words have come so far.
#[derive(Default)]
struct Words {
    funder: bool,
    committee: bool,
    verb: bool,
    budget: bool,
    residual: bool,
    other: bool,
}

impl Words {
    /// Returns whether the word may follow a line end within a choice.
    fn see(&mut self, word: &str) -> bool {
        let word = word.to_lowercase();
        let is_verb = VERB_STEMS.iter().any(|stem| word.contains(stem));
        let is_budget = word.contains("budget");
        let is_residual = word.contains("residuo");
        let may_follow = (is_verb && !self.verb) || is_budget || is_residual;
        if !self.verb {
            self.funder |= word.starts_with("ent");
            self.committee |= word.starts_with("comit") || word.starts_with("commi");
        }
        self.other |= !may_follow && !self.are_closing();
        self.verb |= is_verb;
        self.budget |= is_budget;
        self.residual |= is_residual;
        may_follow
    }

    fn are_closing(&self) -> bool {
        self.budget || self.residual
    }

    /// Whether they make the line a choice's, and no remark of the program's.
    fn are_enough(&self) -> bool {
        self.verb || (self.other && self.budget && self.residual)
    }
}

/// The values of a choice that starts here, if enough of its words stand around them.
pub fn find_values<'a>(finder: &Finder<'a, '_>, start: usize) -> Option<Values<'a>> {
    let output = finder.output;
    let mut words = Words::default();
    let mut numbers = Vec::new();
    let mut before_verb = 0;
    let mut is_broken = false;
    for token in tokens::tokens(output, start..output.len()).take(finder.most_tokens()) {
        match token.sort {
            Sort::LineEnd if words.funder || words.committee || words.verb => is_broken = true,
            Sort::LineEnd => return None,
            Sort::Word => {
                let may_follow = words.see(token.text);
                if is_broken && !may_follow {
                    return None;
                }
            }
            Sort::Number if words.are_closing() && !is_before_budget(output, &token) => {
                return assign(&words, numbers, before_verb, token);
            }
            Sort::Number => {
                before_verb += usize::from(!words.verb);
                numbers.push(token);
            }
        }
    }
    None
}

/// Only the last number after the closing words is the residual, should they come several times.
fn is_before_budget(output: &str, number: &Token) -> bool {
    let next = tokens::rest_of_line(output, number.end()).next();
    next.is_some_and(|word| word.text.eq_ignore_ascii_case("budget"))
}

/// Tells the funder's id from the projects'. `before_verb` counts the numbers that come before `finanzia`.
fn assign<'a>(
    words: &Words,
    mut numbers: Vec<Token<'a>>,
    before_verb: usize,
    residual: Token<'a>,
) -> Option<Values<'a>> {
    let all_fit = numbers.iter().all(|number| number.id().is_some());
    if !words.are_enough() || !all_fit || residual.value().is_none() {
        return None;
    }
    let mut funder = None;
    if before_verb > 0 && !words.committee {
        funder = Some(numbers[0].clone());
    } else if words.funder && !words.committee {
        return None;
    }
    let mut first_id = usize::from(funder.is_some());
    if words.verb {
        first_id = before_verb;
    }
    Some(Values {
        funder,
        ids: numbers.split_off(first_id),
        residual,
    })
}
