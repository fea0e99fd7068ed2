//! Which keyword a wrong word was meant to be.

use crate::year::{Field, Keyword};

/// English words, and other forms of the Italian ones.
fn synonyms(keyword: Keyword) -> &'static [&'static str] {
    match keyword {
        Keyword::Proposal => &["proposal", "propose", "project", "progetto", "proponi"],
        Keyword::Withdrawal => &["withdrawal", "withdraw", "retire", "ritira"],
        Keyword::Registration => &["registration", "register", "funder", "ente", "registra"],
        Keyword::Cancellation => &["cancellation", "cancel", "unregister", "leave", "cancella"],
        Keyword::Selection => &["selection", "select", "seleziona"],
        Keyword::Report => &["print", "report", "rapporto"],
    }
}

/// The keyword that `word` misspells or translates, among those that take `fields` fields, if given.
pub fn guess(word: &str, fields: Option<usize>) -> Option<Keyword> {
    let word = word.to_lowercase();
    let fitting = Keyword::ALL
        .into_iter()
        .filter(|keyword| fields.is_none_or(|n| keyword.fields().len() == n));
    let typos = |keyword: Keyword| {
        let allowed = keyword.word().len() / 3;
        let typos = if synonyms(keyword).contains(&word.as_str()) {
            0
        } else if word.len().abs_diff(keyword.word().len()) <= allowed {
            strsim::osa_distance(&word, keyword.word())
        } else {
            return None;
        };
        (typos <= allowed).then_some((typos, keyword))
    };
    fitting
        .filter_map(typos)
        .min_by_key(|&(typos, _)| typos)
        .map(|(_, keyword)| keyword)
}

/// Whether it is a keyword but for a typo or two. A synonym may as well open a title.
pub fn is_misspelt(word: &str) -> bool {
    let word = word.to_lowercase();
    guess(&word, None).is_some_and(|keyword| !synonyms(keyword).contains(&word.as_str()))
}

/// The keyword that `word` ends with, and where it starts.
pub fn ending(word: &str) -> Option<(usize, Keyword)> {
    Keyword::ALL.into_iter().find_map(|keyword| {
        let start = word.len().checked_sub(keyword.word().len())?;
        word.get(start..)?
            .eq_ignore_ascii_case(keyword.word())
            .then_some((start, keyword))
    })
}

/// Guesses for words that have an introduction's fields after them. A file tends to repeat its
/// misspellings, and guessing costs more than parsing the line.
#[derive(Default)]
pub struct Guesses(foldhash::HashMap<String, Option<Keyword>>);

impl Guesses {
    pub fn introduction(&mut self, word: &str) -> Option<Keyword> {
        if let Some(&known) = self.0.get(word) {
            return known;
        }
        *self
            .0
            .entry(word.to_owned())
            .or_insert(guess(word, Some(Field::ALL.len())))
    }
}
