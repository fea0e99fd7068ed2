//! The findings and the notes so far. What is wrong in many lines is said once.

use foldhash::HashMap;

use super::fields::FieldName;
use crate::diff::notes::MOST_NOTES;
use crate::diff::reading::Kind;
use crate::text::{Code, Message, OUTPUT, count, message};
use crate::year::Subject;

/// After this many differences, more would tell the student nothing.
const MOST_DIFFERENCES: usize = 200;
const MOST_FINDINGS: usize = 50;

#[derive(Default)]
pub struct Findings {
    pub list: Vec<Message>,
    pub notes: Vec<Message>,
    /// Whether the last finding left nothing to judge.
    pub is_over: bool,
    by_signature: HashMap<Signature, Recurring>,
    /// The findings, and their repeats.
    differences: usize,
    consequences: usize,
}

/// What makes two findings one mistake, which is then said once.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Signature {
    /// With the kind of the line, or of a block's first line.
    Line(Code, Kind),
    /// With the wording of a text that is no part of a right output.
    Text(Code, String),
    /// With the funder or project, and the line that was printed for it or is lacking.
    Row(Code, Option<Subject>, String),
    /// One field, in all rows.
    Field(FieldName),
    Code(Code),
}

/// A finding that later lines may have too.
struct Recurring {
    /// In the list.
    index: usize,
    lines: usize,
}

impl Findings {
    pub fn add(&mut self, finding: Message) {
        self.differences += 1;
        self.list.push(finding);
    }

    /// Of the findings with one signature, the first is listed, and the lines of all are counted.
    pub fn add_once(&mut self, signature: Signature, finding: Message, lines: usize) {
        if self.count_again(&signature, lines) {
            self.differences += 1;
            return;
        }
        let index = self.list.len();
        self.by_signature
            .insert(signature, Recurring { index, lines });
        self.add(finding);
    }

    /// As `add_once`, but a slip never ends the review, however many lines have it.
    pub fn add_slip(&mut self, signature: Signature, finding: Message, lines: usize) {
        let differences = self.differences;
        self.add_once(signature, finding, lines);
        self.differences = differences;
    }

    /// Counts lines under an earlier finding. Returns false if none has this signature.
    pub fn count_again(&mut self, signature: &Signature, lines: usize) -> bool {
        let Some(first) = self.by_signature.get_mut(signature) else {
            return false;
        };
        first.lines += lines;
        true
    }

    /// For a finding after which there is nothing to judge.
    pub fn add_last(&mut self, finding: Message) {
        self.add(finding);
        self.is_over = true;
    }

    /// A difference that an earlier finding explains.
    pub fn count_consequence(&mut self) {
        self.consequences += 1;
    }

    pub fn note(&mut self, note: Message) {
        if self.notes.len() < MOST_NOTES {
            self.notes.push(note);
        }
    }

    pub fn has_signature(&self, signature: &Signature) -> bool {
        self.by_signature.contains_key(signature)
    }

    pub fn has(&self, code: Code) -> bool {
        self.list.iter().any(|finding| finding.code == code)
    }

    /// Listed or not.
    pub fn differences(&self) -> usize {
        self.differences + self.consequences
    }

    pub fn is_closed(&self) -> bool {
        self.is_over || self.list.len() >= MOST_FINDINGS || self.differences >= MOST_DIFFERENCES
    }

    /// Says what was left out, and puts the findings in the transcript's order.
    pub fn finish(&mut self) {
        if self.list.is_empty() {
            self.add(message!(Differs, "the output differs from every right one"));
        }
        if self.consequences > 0 {
            let later = count(self.consequences, "later difference");
            let note = message!(
                Consequences,
                "not listed: {later}, which the findings may explain"
            );
            self.notes.push(note);
        }
        if self.is_closed() && !self.is_over {
            let note = message!(
                NotJudged,
                "the rest was not judged: there are too many mistakes"
            );
            self.notes.push(note);
        }
        for recurring in self.by_signature.values() {
            self.list[recurring.index].more_lines = recurring.lines.saturating_sub(1);
        }
        self.list
            .sort_by_key(|finding| finding.line_in(OUTPUT).unwrap_or(u32::MAX));
        self.list.truncate(MOST_FINDINGS);
    }
}
