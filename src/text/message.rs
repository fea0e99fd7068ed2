//! The one type for what the checker, the diff and the sanitizers have to say.

use super::code::Code;
use super::count;
use super::source::Location;
use crate::year::Subject;

#[derive(Clone, Debug)]
pub struct Message {
    pub code: Code,
    /// It holds no control characters.
    pub text: String,
    /// How many other lines have the same mistake.
    pub more_lines: usize,
    /// What to do about it. It may be empty.
    pub help: String,
    /// The places to show, if it is not about a whole file.
    pub labels: Vec<Label>,
    /// Only a finding on a report's row has one.
    pub subject: Option<Subject>,
    /// Only a finding or a note of the diff has one, unless it is about the whole output.
    pub position: Option<Position>,
    /// For a finding on a value: the events that changed it since the output last showed it rightly.
    pub silent_events: Vec<SilentEvent>,
}

/// Where a finding is in the year and in the two outputs. Lines count from 1.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Position {
    /// The index of the step: each selection and report is one, and then the committee and the final report.
    pub step: usize,
    pub printed: Spot,
    /// This line is in the right output that follows the program's sets.
    pub right: Spot,
}

/// A line, or the gap before it where a place has no line of its own.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Spot {
    pub line: u32,
    pub is_gap: bool,
}

impl Spot {
    pub fn on(line: u32) -> Self {
        Self {
            line,
            is_gap: false,
        }
    }

    pub fn before(line: u32) -> Self {
        Self { line, is_gap: true }
    }
}

/// A `ritiro` or a `cancellazione`. This is also the JSON format.
#[derive(Clone, Debug, serde::Serialize)]
pub struct SilentEvent {
    pub line: u32,
    pub event: String,
    pub effect: String,
}

impl std::fmt::Display for SilentEvent {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "line {}, `{}`: {}", self.line, self.event, self.effect)
    }
}

/// The files of the checker and of the diff, as a label numbers them.
pub const INPUT: usize = 0;
pub const OUTPUT: usize = 1;

#[derive(Clone, Debug)]
pub struct Label {
    /// An index into the files that the renderer is given.
    pub file: usize,
    pub at: Location,
    pub text: String,
}

/// `Message::new` for a `Code`, with a text as `format!` takes it.
macro_rules! message {
    ($code:ident, $($text:tt)+) => {
        $crate::text::Message::new($crate::text::Code::$code, format!($($text)+))
    };
}
pub(crate) use message;

impl Message {
    pub fn new(code: Code, text: impl Into<String>) -> Self {
        Self {
            code,
            text: text.into(),
            more_lines: 0,
            help: String::new(),
            labels: Vec::new(),
            subject: None,
            position: None,
            silent_events: Vec::new(),
        }
    }

    pub fn label(mut self, file: usize, at: Location, text: impl Into<String>) -> Self {
        let text = text.into();
        self.labels.push(Label { file, at, text });
        self
    }

    pub fn on_input(self, at: Location, text: impl Into<String>) -> Self {
        self.label(INPUT, at, text)
    }

    pub fn on_output(self, at: Location, text: impl Into<String>) -> Self {
        self.label(OUTPUT, at, text)
    }

    /// Adds the event that prints the line. The committee and the final report have none.
    pub fn during(mut self, event: Option<Location>) -> Self {
        if let Some(at) = event {
            let label = Label {
                file: INPUT,
                at,
                text: "at this event".to_owned(),
            };
            self.labels.insert(0, label);
        }
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = help.into();
        self
    }

    pub fn at(mut self, position: Position) -> Self {
        self.position = Some(position);
        self
    }

    pub fn about(mut self, subject: Option<Subject>) -> Self {
        self.subject = subject;
        self
    }

    /// Where the message's first label in that file is.
    pub fn place_in(&self, file: usize) -> Option<Location> {
        let label = self.labels.iter().find(|label| label.file == file)?;
        Some(label.at)
    }

    pub fn line_in(&self, file: usize) -> Option<u32> {
        self.place_in(file).map(|at| at.line)
    }

    /// The message's text, with the count of the other lines.
    pub fn words(&self) -> String {
        if self.more_lines == 0 {
            return self.text.clone();
        }
        format!(
            "{} (and on {})",
            self.text,
            count(self.more_lines, "more line")
        )
    }

    /// A message of the diff on one line, with the lines that it is about.
    pub fn summary(&self) -> String {
        let mut places = Vec::new();
        if let Some(line) = self.line_in(OUTPUT) {
            places.push(format!("output line {line}"));
        }
        if let Some(line) = self.line_in(INPUT) {
            places.push(format!("event on line {line}"));
        }
        if places.is_empty() {
            return self.words();
        }
        format!("{} ({})", self.words(), places.join(", "))
    }
}
