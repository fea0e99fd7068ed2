//! Which keyword a wrong word was meant to be.

use crate::event::Keyword;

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
    let fitting = Keyword::ALL.into_iter().filter(|it| fields.is_none_or(|n| it.fields().len() == n));
    let slips = |keyword: Keyword| {
        let allowed = keyword.word().len() / 3;
        let slips = if synonyms(keyword).contains(&word.as_str()) {
            0
        } else if word.len().abs_diff(keyword.word().len()) <= allowed {
            strsim::osa_distance(&word, keyword.word())
        } else {
            return None;
        };
        (slips <= allowed).then_some((slips, keyword))
    };
    fitting.filter_map(slips).min_by_key(|&(slips, _)| slips).map(|(_, keyword)| keyword)
}

/// The keyword that `word` ends with, and where it starts.
pub fn ending(word: &str) -> Option<(usize, Keyword)> {
    Keyword::ALL.into_iter().find_map(|keyword| {
        let start = word.len().checked_sub(keyword.word().len())?;
        word.get(start..)?.eq_ignore_ascii_case(keyword.word()).then_some((start, keyword))
    })
}

/// A file tends to repeat its misspelling, and guessing costs more than parsing the line.
#[derive(Default)]
pub struct LastGuess(Option<(String, usize, Option<Keyword>)>);

impl LastGuess {
    pub fn guess(&mut self, word: &str, fields: usize) -> Option<Keyword> {
        self.0.take_if(|last| (last.0.as_str(), last.1) != (word, fields));
        self.0.get_or_insert_with(|| (word.to_owned(), fields, guess(word, Some(fields)))).2
    }
}
