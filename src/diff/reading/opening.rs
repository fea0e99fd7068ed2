//! How a line opens: with a heading, with who chooses, or with an id and the name that the input gives it.
//! That shows where it starts, also when the line end before it is missing.

use std::ops::Range;

use foldhash::HashMap;

use super::tokens::{self, Sort, Token, is_line_end, length_of_escape, length_while};
use super::{Names, code_page};
use crate::checker::{Events, Party};
use crate::year::{COMMITTEE_NAME, Section};

/// The most bytes of labels and marks between an id and its name, or after a heading.
pub const LONGEST_GAP: usize = 60;
/// The length includes the sign.
const LONGEST_ID: usize = 20;
/// The assignment's PDF has one character for the first two letters.
pub const VERB_STEMS: [&str; 2] = ["finan", "ﬁnan"];

pub struct Finder<'a> {
    pub output: &'a str,
    pub events: &'a Events,
    funders: HashMap<i64, &'a Party>,
    pub names: Names<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Funder,
    Project,
}

/// An id in the output, with its name after it.
pub struct Named<'a> {
    pub id: Token<'a>,
    pub name: &'a str,
    pub name_at: Range<usize>,
}

/// The start of a row.
pub struct Subject<'a> {
    pub named: Named<'a>,
    pub role: Role,
    pub party: &'a Party,
}

impl<'a> Finder<'a> {
    pub fn new(output: &'a str, events: &'a Events) -> Self {
        let mut funders = HashMap::default();
        for key in events.funder_keys() {
            funders.insert(events[key].id, &events[key]);
        }
        Self {
            output,
            events,
            funders,
            names: Names::of(events),
        }
    }

    /// A line has no more numbers and words than this, whatever its slips.
    pub fn most_tokens(&self) -> usize {
        1000 + 4 * self.events.project_keys().len()
    }

    /// The funder or project with this id, if its name follows. `roles` are tried in order.
    pub fn subject(&self, id: &Token<'a>, roles: &[Role]) -> Option<Subject<'a>> {
        let value = id.id()?;
        for &role in roles {
            let party = match role {
                Role::Funder => self.funders.get(&value).copied(),
                Role::Project => {
                    let key = self.events.project_with_id(value);
                    key.map(|key| &self.events[key])
                }
            };
            if let Some(party) = party
                && let Some(named) = self.named(id, self.events.name(party))
            {
                return Some(Subject { named, role, party });
            }
        }
        None
    }

    /// Who pays for a project, if that comes next.
    pub fn payer(&self, start: usize) -> Option<Named<'a>> {
        let end = self.output.floor_char_boundary(start + LONGEST_GAP);
        let id = tokens::numbers(self.output, start..end).next()?;
        match self.subject(&id, &[Role::Funder]) {
            Some(funder) => Some(funder.named),
            None => self.named(&id, COMMITTEE_NAME),
        }
    }

    /// Looks for the name before the next number.
    fn named(&self, id: &Token<'a>, name: &'a str) -> Option<Named<'a>> {
        let misreadings = code_page::misreadings(name);
        let mut start = id.end();
        while start < id.end() + LONGEST_GAP {
            let rest = &self.output[start..];
            let mut spellings = misreadings.iter().map(String::as_str).chain([name]);
            if let Some(spelling) = spellings.find(|spelling| starts_with_name(rest, spelling)) {
                return Some(Named {
                    id: id.clone(),
                    name,
                    name_at: start..start + spelling.len(),
                });
            }
            let next = rest.chars().next()?;
            if next.is_ascii_digit() {
                return None;
            }
            let word = length_while(rest, char::is_alphabetic);
            start += word.max(length_of_escape(rest)).max(next.len_utf8());
        }
        None
    }

    /// Where the first line opens, from `start` on: a choice, a heading, or a row about one of the
    /// `roles`. With none in this line of the output, it is where that line ends.
    pub fn next_opening(&self, start: usize, roles: &[Role]) -> usize {
        for (offset, character) in self.output[start..].char_indices() {
            let at = start + offset;
            if is_line_end(character)
                || self.opens_a_choice(at)
                || self.heading(at, false).is_some()
                || self.opens_a_row(at, roles)
            {
                return at;
            }
        }
        self.output.len()
    }

    /// Where the values of a row end, which go on at `start`.
    pub fn end_of_row(&self, start: usize, role: Role) -> usize {
        let end = self.next_opening(start, &[role]);
        if end == self.output.len() || self.output[end..].starts_with(is_line_end) {
            return end;
        }
        // This row has no line end, so the others have none. Then one that starts in the middle of a
        // number is a row even if its name is a number too.
        let bytes = self.output.as_bytes();
        for at in start + 1..end {
            if bytes[at - 1].is_ascii_digit() && self.subject_at(at, &[role]).is_some() {
                return at;
            }
        }
        end
    }

    fn opens_a_row(&self, start: usize, roles: &[Role]) -> bool {
        match self.subject_at(start, roles) {
            // A name that is a number would be found in every list of numbers.
            Some(subject) => tokens::has_words(subject.named.name),
            None => false,
        }
    }

    /// The id may be the last digits of a longer number, if the line before it has no end.
    fn subject_at(&self, start: usize, roles: &[Role]) -> Option<Subject<'a>> {
        let rest = &self.output[start..];
        if roles.is_empty()
            || !rest.starts_with(|first: char| first.is_ascii_digit() || first == '-')
        {
            return None;
        }
        let end = self.output.floor_char_boundary(start + LONGEST_ID + 1);
        let id = tokens::tokens(self.output, start..end).next()?;
        if id.sort != Sort::Number || id.start != start || id.plain() != id.text {
            return None;
        }
        let subject = self.subject(&id, roles)?;
        if self.output[start..subject.named.name_at.end].contains(is_line_end) {
            return None;
        }
        Some(subject)
    }

    pub fn opens_a_choice(&self, start: usize) -> bool {
        let rest = &self.output[start..];
        let is_mark = |next: char| !next.is_alphanumeric() && !is_line_end(next);
        let starts_with_verb = |text: &str| {
            let verb = text.trim_start_matches(is_mark);
            let mut stems = VERB_STEMS.iter();
            stems.any(|stem| strip_word(verb, stem, true).is_some())
        };
        if let Some(rest) = strip_word(rest, "Comitato", true) {
            return starts_with_verb(rest);
        }
        let Some(rest) = strip_word(rest, "Ente", true) else {
            return false;
        };
        let rest = rest.trim_start_matches(is_mark);
        let (id, rest) = rest.split_at(length_while(rest, |next| next.is_ascii_digit()));
        if starts_with_verb(rest) {
            return true;
        }
        // The funder's name may follow its id.
        let Some(funder) = id.parse().ok().and_then(|id| self.funders.get(&id)) else {
            return false;
        };
        let after_name = rest
            .trim_start_matches(is_mark)
            .strip_prefix(self.events.name(funder));
        after_name.is_some_and(starts_with_verb)
    }

    /// The heading that starts here, and where its line ends or the next one opens.
    pub fn heading(&self, start: usize, in_any_case: bool) -> Option<(Section, usize)> {
        let (section, mut end) = self.words_of_a_heading(start, in_any_case)?;
        let limit = end + LONGEST_GAP;
        // One letter may follow, as in `/n`.
        let mut letters = 0;
        while let Some(next) = self.output[end..].chars().next() {
            if is_line_end(next)
                || self.opens_a_choice(end)
                || self.words_of_a_heading(end, false).is_some()
                || self.opens_a_row(end, &[Role::Funder, Role::Project])
            {
                break;
            }
            letters += usize::from(next.is_alphabetic());
            if next.is_ascii_digit() || letters > 1 || end > limit {
                return None;
            }
            end += length_of_escape(&self.output[end..]).max(next.len_utf8());
        }
        Some((section, end))
    }

    fn words_of_a_heading(&self, start: usize, in_any_case: bool) -> Option<(Section, usize)> {
        let rest = &self.output[start..];
        if let Some(after) = strip_word(rest, "Enti", in_any_case) {
            return Some((Section::Funders, self.output.len() - after.len()));
        }
        let rest = strip_word(rest, "Progetti", in_any_case)?;
        let second = rest.trim_start_matches(|next: char| !next.is_alphanumeric());
        for (section, word) in [
            (Section::Funded, "finanziati"),
            (Section::Available, "disponibili"),
        ] {
            if let Some(after) = strip_word(second, word, true) {
                return Some((section, self.output.len() - after.len()));
            }
        }
        None
    }
}

/// A number may follow with no space, but no letter. The committee's name is part of a format, so its case may slip.
fn starts_with_name(text: &str, name: &str) -> bool {
    match strip_word(text, name, name == COMMITTEE_NAME) {
        // A name such as `1` is the start of many a number.
        Some(rest) if !tokens::has_words(name) => !rest.starts_with(char::is_alphanumeric),
        Some(rest) => !rest.starts_with(char::is_alphabetic),
        None => false,
    }
}

fn strip_word<'t>(text: &'t str, word: &str, in_any_case: bool) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    if start == word || (in_any_case && start.eq_ignore_ascii_case(word)) {
        return Some(rest);
    }
    None
}
