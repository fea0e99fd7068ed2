//! The names that the input gives, which tell a value from a word of a format.

use foldhash::HashSet;

use crate::checker::Events;
use crate::text::clip;
use crate::year::COMMITTEE_NAME;

/// The length is in bytes. So much of a line tells which `printf` it comes from.
const TELLING_START: usize = 200;

pub struct Names<'a>(HashSet<&'a str>);

impl<'a> Names<'a> {
    pub fn of(events: &'a Events) -> Self {
        let mut names = HashSet::default();
        names.insert(COMMITTEE_NAME);
        for key in events.funder_keys() {
            names.insert(events.name(&events[key]));
        }
        for key in events.project_keys() {
            names.insert(events.name(&events[key]));
        }
        Self(names)
    }

    pub fn has(&self, word: &str) -> bool {
        self.0.contains(word)
    }

    /// The line's letters, less those of its names. Lines from one `printf` have the same.
    pub fn wording_of(&self, line: &str) -> String {
        let is_a_mark = |character: char| !character.is_alphanumeric();
        let mut letters = String::new();
        for word in clip(line, TELLING_START).split_whitespace() {
            if self.has(word) {
                continue;
            }
            for piece in word.split(is_a_mark).filter(|piece| !self.has(piece)) {
                letters.extend(piece.chars().filter(|letter| letter.is_alphabetic()));
            }
        }
        letters
    }
}
