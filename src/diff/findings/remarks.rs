//! What the judge has to say, kept to one finding for each mistake.

use foldhash::{HashMap, HashSet};

use crate::diff::{notes::MOST_NOTES, remark::Remark};
use crate::text::count;

/// After this many differences, more would tell the student nothing.
const MOST_DIFFERENCES: usize = 200;
const MOST_MISTAKES: usize = 50;

#[derive(Default)]
pub struct Remarks {
    mistakes: Vec<Remark>,
    notes: Vec<Remark>,
    /// Where the mistake with each signature is.
    seen: HashMap<String, usize>,
    differences: usize,
    consequences: usize,
    is_over: bool,
    /// After a mistake the program's state may not be the judge's. It may have these projects
    /// elsewhere…
    pub doubtful_projects: HashSet<i64>,
    /// …and may give these funders, or the committee, this much more money.
    pub drifts: HashMap<i64, i128>,
}

impl Remarks {
    pub fn mistake(&mut self, remark: Remark) {
        self.differences += 1;
        self.mistakes.push(remark);
    }

    /// Mistakes with the same signature are one mistake, repeated.
    pub fn recurring(&mut self, signature: String, remark: Remark) {
        let index = *self.seen.entry(signature).or_insert(self.mistakes.len());
        match self.mistakes.get_mut(index) {
            Some(first) => {
                first.repeats += 1 + remark.repeats;
                self.differences += 1;
            }
            None => self.mistake(remark),
        }
    }

    /// A difference that an earlier mistake explains.
    pub fn consequence(&mut self) {
        self.consequences += 1;
    }

    pub fn note(&mut self, remark: Remark) {
        if self.notes.len() < MOST_NOTES {
            self.notes.push(remark);
        }
    }

    /// A mistake after which there is nothing to judge.
    pub fn last_mistake(&mut self, remark: Remark) {
        self.mistake(remark);
        self.is_over = true;
    }

    pub fn has_code(&self, code: &str) -> bool {
        self.mistakes.iter().any(|mistake| mistake.code == code)
    }

    /// Listed or not.
    pub fn differences(&self) -> usize {
        self.differences + self.consequences
    }

    pub fn is_closed(&self) -> bool {
        self.is_over || self.mistakes.len() >= MOST_MISTAKES || self.differences >= MOST_DIFFERENCES
    }

    /// The mistakes, in the transcript's order, and the notes.
    pub fn finish(mut self) -> (Vec<Remark>, Vec<Remark>) {
        if self.mistakes.is_empty() {
            self.mistake(Remark::new("differs", "the output differs from every right transcript"));
        }
        if self.consequences > 0 {
            let differences = count(self.consequences, "later difference");
            let remark = Remark::new(
                "consequences",
                format!("not listed: {differences}, which the findings may explain"),
            );
            self.notes.push(remark);
        }
        if self.is_closed() && !self.is_over {
            self.notes
                .push(Remark::new("not-judged", "the rest was not judged: there are too many mistakes"));
        }
        self.mistakes.sort_by_key(|it| it.transcript_line().unwrap_or(u32::MAX));
        self.mistakes.truncate(MOST_MISTAKES);
        for remark in self.mistakes.iter_mut().filter(|it| it.repeats > 0) {
            remark.message += &format!(" (likewise {})", count(remark.repeats, "more line"));
        }
        (self.mistakes, self.notes)
    }
}
