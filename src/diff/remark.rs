//! One thing that the judge has to say.

use crate::text::Location;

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
