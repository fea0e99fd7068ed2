//! The findings and the notes so far. What is wrong in many lines is said once.

use foldhash::HashMap;

use super::fields::FieldName;
use crate::diff::notes::MOST_NOTES;
use crate::text::{Code, Message, OUTPUT, count, message};
use crate::year::Subject;

const MOST_FINDINGS: usize = 50;

#[derive(Default)]
pub struct Findings {
    pub list: Vec<Message>,
    pub notes: Vec<Message>,
    /// Whether the latest finding left nothing that can be judged.
    pub is_over: bool,
    by_signature: HashMap<Signature, Recurring>,
    /// The rows that have a wrong value in a field which a finding has shown wrong already.
    pub unlisted_rows: usize,
}

/// What makes two findings one mistake, which is then said once.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Signature {
    /// With the wording of a text that is no part of a right output.
    Text(Code, String),
    /// With the funder or the project whose row it is about.
    Row(Code, Option<Subject>),
    /// The finding is about one field, in all rows.
    Field(FieldName),
    Code(Code),
}

/// A finding that later lines may have too.
struct Recurring {
    /// The finding's index in the list.
    index: usize,
    lines: usize,
}

impl Findings {
    pub fn add(&mut self, finding: Message) {
        self.list.push(finding);
    }

    /// Of the findings with one signature, the first is listed, and the lines of all are counted.
    pub fn add_once(&mut self, signature: Signature, finding: Message, lines: usize) {
        if self.count_again(&signature, lines) {
            return;
        }
        let index = self.list.len();
        self.by_signature
            .insert(signature, Recurring { index, lines });
        self.add(finding);
    }

    /// Counts lines under an earlier finding. Returns false if none has this signature.
    pub fn count_again(&mut self, signature: &Signature, lines: usize) -> bool {
        let Some(first) = self.by_signature.get_mut(signature) else {
            return false;
        };
        first.lines += lines;
        true
    }

    /// For a finding after which the year is no longer known.
    pub fn stop_at(&mut self, finding: Message) {
        self.add(finding);
        self.stop();
    }

    pub fn stop(&mut self) {
        self.is_over = true;
        self.note(message!(
            NotJudged,
            "the rest was not judged, as it depends on the last finding: mend that first"
        ));
    }

    pub fn with_signature(&self, signature: &Signature) -> Option<&Message> {
        let first = self.by_signature.get(signature)?;
        Some(&self.list[first.index])
    }

    pub fn note(&mut self, note: Message) {
        if self.notes.len() < MOST_NOTES {
            self.notes.push(note);
        }
    }

    pub fn is_closed(&self) -> bool {
        self.is_over || self.list.len() >= MOST_FINDINGS
    }

    /// Says what was left out, and puts the findings in the transcript's order.
    pub fn finish(&mut self) {
        if self.list.is_empty() {
            self.add(message!(Differs, "the output differs from every right one"));
        }
        if self.unlisted_rows > 0 {
            let rows = count(self.unlisted_rows, "later row");
            self.notes.push(message!(
                Consequences,
                "not listed: {rows} with another wrong value in the same field"
            ));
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
