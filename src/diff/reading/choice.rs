//! The line of a selection, or of the committee.

use std::ops::Range;

use super::content::{NO_ID, NO_RESIDUAL};
use super::opening::{Finder, VERB_STEMS};
use super::slip::{Rewriter, Value};
use super::tokens::{self, Sort, Token};
use super::{Chooser, Claim, Content, Printed};
use crate::text::clip;

/// Where a choice's numbers stand in the output. Each id fits 64 bits.
pub struct Values<'a> {
    is_committees: bool,
    funder: Option<Token<'a>>,
    pub ids: Vec<Token<'a>>,
    pub residual: Option<Token<'a>>,
}

impl<'a> Values<'a> {
    pub fn rewrite(&self, mut line: Rewriter<'a>, end: usize) -> Printed<'a> {
        let mut chooser = Chooser::Unnamed;
        if self.is_committees {
            chooser = Chooser::Committee;
            line.words("Comitato");
        } else if let Some(funder) = &self.funder {
            chooser = Chooser::of(funder.id());
            line.words("Ente");
            line.number(funder, Value::FunderId);
        } else {
            line.words("Ente");
            line.words(NO_ID);
        }
        line.words("finanzia");
        for id in &self.ids {
            line.number(id, Value::ProjectId);
        }
        line.words("budget residuo");
        match &self.residual {
            Some(residual) => line.number(residual, Value::Residual),
            None => line.words(NO_RESIDUAL),
        }
        let claim = Claim {
            chooser,
            ids: self.ids.iter().filter_map(Token::id).collect(),
            residual: self.residual.as_ref().and_then(Token::value),
        };
        line.finish(end, Content::Choice(claim))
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
        if is_verb && !self.verb {
            // Closing words that came before it close nothing.
            self.budget = false;
            self.residual = false;
        }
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
pub fn find_values<'a>(finder: &Finder<'a>, start: usize) -> Option<Values<'a>> {
    let output = finder.output;
    let mut words = Words::default();
    let mut numbers = Vec::new();
    let mut before_verb = 0;
    let mut is_broken = false;
    for token in tokens::tokens(output, start..output.len()).take(finder.most_tokens()) {
        match token.sort {
            Sort::LineEnd if words.funder || words.committee || words.verb => is_broken = true,
            Sort::LineEnd => return None,
            Sort::Word if words.verb && finder.opens_a_choice(token.start) => return None,
            Sort::Word => {
                let may_follow = words.see(token.text);
                if is_broken && !may_follow {
                    return None;
                }
            }
            Sort::Number if words.are_closing() && !is_before_more_words(output, &token) => {
                return assign(&words, numbers, before_verb, Some(token));
            }
            Sort::Number => {
                before_verb += usize::from(!words.verb);
                numbers.push(token);
            }
        }
    }
    None
}

/// For a line that opens as a choice, and lacks its closing words. A last number after another word,
/// as in `resto 5`, is the residual.
pub fn find_values_of_open_line<'a>(finder: &Finder<'a>, line: Range<usize>) -> Option<Values<'a>> {
    let mut words = Words::default();
    let mut numbers = Vec::new();
    let mut before_verb = 0;
    let mut residual = None;
    let mut follows_another_word = false;
    for (count, token) in tokens::tokens(finder.output, line).enumerate() {
        if count == finder.most_tokens() || (residual.is_some() && token.sort == Sort::Number) {
            return None;
        }
        if token.sort == Sort::Word {
            follows_another_word = words.verb;
            words.see(token.text);
        } else if follows_another_word {
            residual = Some(token);
        } else {
            before_verb += usize::from(!words.verb);
            numbers.push(token);
        }
    }
    assign(&words, numbers, before_verb, residual)
}

/// Whether a line that could not be read was likely meant as a choice.
pub fn has_words_of_a_choice(line: &str) -> bool {
    let mut words = Words::default();
    for word in clip(line, 200).split_whitespace() {
        words.see(word);
    }
    words.funder || words.committee || words.verb || words.are_closing()
}

/// Only the last number after the closing words is the residual, should they come several times.
fn is_before_more_words(output: &str, number: &Token) -> bool {
    let next = tokens::rest_of_line(output, number.end()).next();
    next.is_some_and(|word| word.text.eq_ignore_ascii_case("budget") || word.text == "finanzia")
}

/// Tells the funder's id from the projects'. `before_verb` counts the numbers that come before `finanzia`.
fn assign<'a>(
    words: &Words,
    mut numbers: Vec<Token<'a>>,
    before_verb: usize,
    residual: Option<Token<'a>>,
) -> Option<Values<'a>> {
    let all_fit = numbers.iter().all(|number| number.id().is_some());
    let residual_fits = residual
        .as_ref()
        .is_none_or(|number| number.value().is_some());
    if !words.are_enough() || !all_fit || !residual_fits {
        return None;
    }
    let mut funder = None;
    if before_verb > 0 && !words.committee {
        funder = Some(numbers[0].clone());
    }
    let mut first_id = usize::from(funder.is_some());
    if words.verb {
        first_id = before_verb;
    }
    Some(Values {
        is_committees: words.committee || (funder.is_none() && !words.funder),
        funder,
        ids: numbers.split_off(first_id),
        residual,
    })
}
