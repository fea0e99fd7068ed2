//! What the judge has to say, kept to one finding for each mistake.

use foldhash::{HashMap, HashSet};

use crate::diff::notes::MOST_NOTES;
use crate::parser::transcript::LIGATURE;
use crate::text::{Diagnostic, OUTPUT, count, finding};

/// After this many differences, more would tell the student nothing.
const MOST_DIFFERENCES: usize = 200;
const MOST_MISTAKES: usize = 50;

#[derive(Default)]
pub struct Findings {
    pub mistakes: Vec<Diagnostic>,
    notes: Vec<Diagnostic>,
    /// For each signature, where its mistake is and how many later lines have it too.
    seen: HashMap<String, (usize, usize)>,
    differences: usize,
    consequences: usize,
    pub is_over: bool,
    /// After a mistake the program's state may not be the judge's. It may have these projects
    /// elsewhere…
    pub doubtful_projects: HashSet<i64>,
    /// …and may give these funders, or the committee, this much more money.
    pub money_errors: HashMap<i64, i128>,
}

impl Findings {
    pub fn mistake(&mut self, finding: Diagnostic) {
        self.differences += 1;
        self.mistakes.push(finding);
    }

    /// Mistakes with the same signature are one mistake, repeated.
    pub fn recurring(&mut self, signature: String, finding: Diagnostic, lines: usize) {
        let (index, repeats) = self
            .seen
            .entry(signature)
            .or_insert((self.mistakes.len(), 0));
        let is_first = *index == self.mistakes.len();
        *repeats += lines - usize::from(is_first);
        self.differences += 1;
        self.mistakes.extend(is_first.then_some(finding));
    }

    /// A difference that an earlier mistake explains.
    pub fn consequence(&mut self) {
        self.consequences += 1;
    }

    pub fn note(&mut self, finding: Diagnostic) {
        if self.notes.len() < MOST_NOTES {
            self.notes.push(finding);
        }
    }

    /// A mistake after which there is nothing to judge.
    pub fn last_mistake(&mut self, finding: Diagnostic) {
        self.mistake(finding);
        self.is_over = true;
    }

    /// Listed or not.
    pub fn differences(&self) -> usize {
        self.differences + self.consequences
    }

    pub fn is_closed(&self) -> bool {
        self.is_over || self.mistakes.len() >= MOST_MISTAKES || self.differences >= MOST_DIFFERENCES
    }

    /// The mistakes, in the transcript's order, and the notes.
    pub fn finish(mut self) -> (Vec<Diagnostic>, Vec<Diagnostic>) {
        if self.mistakes.is_empty() {
            self.mistake(finding!(Differs, "the output differs from every right one"));
        }
        if self.consequences > 0 {
            let differences = count(self.consequences, "later difference");
            self.notes.push(finding!(
                Consequences,
                "not listed: {differences}, which the findings may explain"
            ));
        }
        if self.is_closed() && !self.is_over {
            self.notes.push(finding!(
                NotJudged,
                "the rest was not judged: there are too many mistakes"
            ));
        }
        for &(index, repeats) in self.seen.values().filter(|(_, repeats)| *repeats > 0) {
            self.mistakes[index].message += &format!(" (and on {})", count(repeats, "more line"));
        }
        self.mistakes
            .sort_by_key(|mistake| mistake.place_in(OUTPUT).map_or(u32::MAX, |at| at.line));
        self.mistakes.truncate(MOST_MISTAKES);
        (self.mistakes, self.notes)
    }
}

/// Under what a wrong line counts as a repeat. The ligature is one slip, in whatever line it is.
pub fn signature(usual: &str, line: &str) -> String {
    if line.contains(LIGATURE) {
        return "ligature".to_owned();
    }
    usual.to_owned()
}
