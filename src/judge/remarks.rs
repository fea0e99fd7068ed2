//! What the judge has to say, kept to one finding for each mistake.

use foldhash::{HashMap, HashSet};

use crate::source::Location;
use crate::text::count;

/// After this many differences, more would tell the student nothing.
const MOST_DIFFERENCES: usize = 200;
const MOST_MISTAKES: usize = 50;
const MOST_NOTES: usize = 1000;

#[derive(Clone, Debug)]
pub struct Remark {
    pub code: &'static str,
    pub message: String,
    pub help: Option<String>,
    /// The event that prints the line. The committee and the final report have none.
    pub event: Option<Location>,
    /// A place in the transcript, and its label.
    pub place: Option<(Location, String)>,
    /// How many later lines have the same mistake.
    pub repeats: usize,
}

impl Remark {
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into(), help: None, event: None, place: None, repeats: 0 }
    }

    pub fn on(self, at: Location, label: impl Into<String>) -> Self {
        Self { place: Some((at, label.into())), ..self }
    }

    pub fn during(self, event: Option<Location>) -> Self {
        Self { event, ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn transcript_line(&self) -> Option<u32> {
        self.place.as_ref().map(|(at, _)| at.line)
    }

    /// The remark on one line, with the lines that it is about.
    pub fn summary(&self) -> String {
        let output = self.transcript_line().map(|line| format!("output line {line}"));
        let event = self.event.map(|at| format!("event on line {}", at.line));
        let places: Vec<String> = output.into_iter().chain(event).collect();
        if places.is_empty() {
            return self.message.clone();
        }
        format!("{} ({})", self.message, places.join(", "))
    }
}

#[derive(Default)]
pub struct Remarks {
    mistakes: Vec<Remark>,
    notes: Vec<Remark>,
    /// Where the mistake with each signature is.
    seen: HashMap<String, usize>,
    differences: usize,
    consequences: usize,
    is_condemned: bool,
    is_over: bool,
    /// After a mistake the program's state may not be the judge's. It may have these projects
    /// elsewhere…
    pub doubtful_projects: HashSet<i64>,
    /// …and may give these funders, or the committee, this much more money.
    pub drifts: HashMap<i64, i128>,
}

impl Remarks {
    /// Settles the verdict before the search for the cause, so that it cannot rest on that search.
    pub fn condemn(&mut self) {
        self.is_condemned = true;
    }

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

    pub fn has_mistake(&self) -> bool {
        !self.mistakes.is_empty()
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
        if self.is_condemned && !self.has_mistake() {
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
