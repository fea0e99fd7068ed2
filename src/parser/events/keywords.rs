//! Which keyword a wrong word was meant to be.

use crate::year::{Field, Keyword, Role};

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
    let mut best = None;
    let mut fewest_typos = usize::MAX;
    for keyword in Keyword::ALL {
        if fields.is_some_and(|fields| fields != keyword.fields().len()) {
            continue;
        }
        if let Some(typos) = typos(&word, keyword)
            && typos < fewest_typos
        {
            best = Some(keyword);
            fewest_typos = typos;
        }
    }
    best
}

/// A synonym has none. `None` if more than one letter in three is wrong.
fn typos(word: &str, keyword: Keyword) -> Option<usize> {
    if synonyms(keyword).contains(&word) {
        return Some(0);
    }
    let allowed = keyword.word().len() / 3;
    if word.len().abs_diff(keyword.word().len()) > allowed {
        return None;
    }
    let typos = strsim::osa_distance(word, keyword.word());
    if typos > allowed {
        return None;
    }
    Some(typos)
}

/// Whether it is a keyword but for a typo or two. A synonym may as well open a title.
pub fn is_misspelt(word: &str) -> bool {
    let word = word.to_lowercase();
    match guess(&word, None) {
        Some(keyword) => !synonyms(keyword).contains(&word.as_str()),
        None => false,
    }
}

/// Whether the word is `progetto`, `ente` or the like.
pub fn names_a(role: Role, word: &str) -> bool {
    let nouns = match role {
        Role::Project => ["progetto", "project"],
        Role::Funder => ["ente", "funder"],
    };
    nouns.iter().any(|noun| word.eq_ignore_ascii_case(noun))
}

/// Whether the word is meant to call the committee, for which there is no keyword.
pub fn calls_the_committee(word: &str) -> bool {
    let mut words = ["ripescaggio", "comitato", "committee"].iter();
    words.any(|known| word.eq_ignore_ascii_case(known))
}

/// The keyword that `word` ends with, capitals aside.
pub fn ending(word: &str) -> Option<Keyword> {
    for keyword in Keyword::ALL {
        let start = word.len().saturating_sub(keyword.word().len());
        if word.as_bytes()[start..].eq_ignore_ascii_case(keyword.word().as_bytes()) {
            return Some(keyword);
        }
    }
    None
}

/// Guesses for words that have an introduction's fields after them. A file tends to repeat its
/// misspellings, and guessing costs more than parsing the line.
#[derive(Default)]
pub struct Guesses {
    by_word: foldhash::HashMap<String, Option<Keyword>>,
}

impl Guesses {
    pub fn introduction(&mut self, word: &str) -> Option<Keyword> {
        if let Some(&known) = self.by_word.get(word) {
            return known;
        }
        let guessed = guess(word, Some(Field::ALL.len()));
        self.by_word.insert(word.to_owned(), guessed);
        guessed
    }
}
