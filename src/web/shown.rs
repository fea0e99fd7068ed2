//! Messages, causes and compared lines, in the form that the page shows.

use serde::Serialize;
use serde_json::{Value, json};

use crate::diagnosis::causes::Cause;
use crate::diff::side_by_side::Row;
use crate::text::{self, INPUT, Position, Source, Span, Spot};
use crate::year::Subject;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Message {
    kind: &'static str,
    code: &'static str,
    message: String,
    help: String,
    /// What `explain` prints.
    explanation: String,
    labels: Vec<Label>,
    /// The picture that shows it.
    pub moment: Option<u32>,
    /// Whom that picture should mark. The script only hands it back.
    subject: Option<String>,
    position: Option<Position>,
    silent_events: Vec<Value>,
}

/// Columns count from 0, in UTF-16 units, as an editor's do.
#[derive(Serialize)]
struct Label {
    file: &'static str,
    line: u32,
    from: usize,
    to: usize,
    text: String,
}

impl Message {
    /// `files` are the events, and then the output.
    pub fn new(message: &text::Message, files: &[&Source]) -> Self {
        let mut labels = Vec::new();
        for label in &message.labels {
            if let Some(source) = files.get(label.file) {
                labels.push(Label::new(label, source));
            }
        }
        let mut silent_events = Vec::new();
        for event in &message.silent_events {
            silent_events.push(json!({ "line": event.line, "words": event.to_string() }));
        }
        let entry = message.code.entry();
        Self {
            kind: entry.kind.name(),
            code: entry.name,
            message: message.words(),
            help: message.help.clone(),
            explanation: entry.text(),
            labels,
            moment: None,
            subject: message.subject.map(subject_as_text),
            position: message.position,
            silent_events,
        }
    }
}

impl Label {
    fn new(label: &text::Label, source: &Source) -> Self {
        let span = label.at.span;
        let start = source.line_around(span).start;
        let column = |end| source.slice(Span { start, end }).encode_utf16().count();
        Self {
            file: if label.file == INPUT {
                "events"
            } else {
                "output"
            },
            line: label.at.line,
            from: column(span.start),
            to: column(span.end),
            text: label.text.clone(),
        }
    }
}

fn subject_as_text(subject: Subject) -> String {
    match subject {
        Subject::Funder(id) => format!("funder {id}"),
        Subject::Project(id) => format!("project {id}"),
    }
}

pub fn subject_from(text: &str) -> Option<Subject> {
    match text.split_once(' ')? {
        ("funder", id) => Some(Subject::Funder(id.parse().ok()?)),
        (_, id) => Some(Subject::Project(id.parse().ok()?)),
    }
}

pub fn cause(cause: &Cause) -> Value {
    json!({
        "code": cause.code,
        "message": cause.message,
        "rule": cause.code.rule(),
        "line": cause.line,
        "subject": cause.subject.map(subject_as_text),
    })
}

/// The rows around the chosen one. The course's transcripts fit whole.
pub fn comparison(all: &[Row], chosen: Option<Spot>) -> Value {
    const MOST_ROWS: usize = 600;
    let middle = chosen.map_or(0, |spot| spot.line as usize);
    let latest_start = all.len().saturating_sub(MOST_ROWS);
    let start = middle.saturating_sub(MOST_ROWS / 2).min(latest_start);
    let mut rows = Vec::new();
    for (index, row) in all.iter().enumerate().skip(start).take(MOST_ROWS) {
        let spot = chosen.filter(|spot| spot.line as usize == index + 1);
        let right = row
            .right
            .as_ref()
            .map(|line| json!({ "line": line.number, "pieces": row.right_pieces() }));
        let printed = row
            .printed
            .as_ref()
            .map(|line| json!({ "line": line.number, "pieces": row.printed_pieces() }));
        rows.push(json!({ "right": right, "printed": printed, "spot": spot }));
    }
    json!({ "isPart": rows.len() < all.len(), "rows": rows })
}
