//! The findings and the notes so far. What is wrong in many lines is said once.

use foldhash::HashMap;

use super::fields::FieldName;
use crate::diff::notes::MOST_NOTES;
use crate::diff::reading::LineKind;
use crate::text::{Code, Message, OUTPUT, count, message};
use crate::year::Subject;

const MOST_FINDINGS: usize = 50;

#[derive(Default)]
pub struct Findings {
    pub list: Vec<Message>,
    pub notes: Vec<Message>,
    /// Whether the latest finding left nothing that can be judged.
    pub is_over: bool,
    /// The index of the first finding with each signature.
    by_signature: HashMap<Signature, usize>,
    /// The lines with another mistake in a field or a format that a finding has shown wrong already.
    pub unlisted_lines: usize,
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
    /// The finding is about the format of one kind of line.
    Format(LineKind),
    Code(Code),
}

impl Findings {
    pub fn add(&mut self, finding: Message) {
        self.list.push(finding);
    }

    /// Of the findings with one signature, the first is listed, and the others are counted.
    pub fn add_once(&mut self, signature: Signature, finding: Message) {
        if !self.count_again(&signature) {
            self.by_signature.insert(signature, self.list.len());
            self.add(finding);
        }
    }

    /// Counts a line under an earlier finding. Returns false if none has this signature.
    pub fn count_again(&mut self, signature: &Signature) -> bool {
        let Some(&first) = self.by_signature.get(signature) else {
            return false;
        };
        self.list[first].more_lines += 1;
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
        Some(&self.list[*first])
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
        if self.unlisted_lines > 0 {
            let lines = count(self.unlisted_lines, "later line");
            self.notes.push(message!(
                Consequences,
                "not listed: {lines} with another mistake in the same field or format"
            ));
        }
        if self.is_closed() && !self.is_over {
            let note = message!(
                NotJudged,
                "the rest was not judged: there are too many mistakes"
            );
            self.notes.push(note);
        }
        self.list
            .sort_by_key(|finding| finding.line_in(OUTPUT).unwrap_or(u32::MAX));
        self.list.truncate(MOST_FINDINGS);
    }
}
