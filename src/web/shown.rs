//! Findings, causes and compared lines, in the form that the page shows.

use serde::Serialize;
use serde_json::{Value, json};

use crate::diff::{causes::Cause, nearest::Window, side_by_side};
use crate::text::{Diagnostic, Source, Span};

#[derive(Serialize)]
pub struct Finding {
    kind: &'static str,
    code: &'static str,
    message: String,
    help: String,
    /// What `explain` prints.
    explanation: &'static str,
    labels: Vec<Label>,
    /// The picture that shows it.
    moment: Option<u32>,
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

impl Finding {
    /// `files` are the events, and then the output.
    pub fn new(
        Diagnostic {
            id,
            code,
            message,
            help,
            labels,
            ..
        }: Diagnostic,
        files: &[&Source],
    ) -> Self {
        let labels = labels.into_iter().filter_map(|label| {
            let (source, span) = (files.get(label.file)?, label.at.span);
            let start = source.line_around(span).start;
            let [from, to] = [span.start, span.end]
                .map(|end| source.slice(Span { start, end }).encode_utf16().count());
            Some(Label {
                file: ["events", "output"][label.file],
                line: label.at.line,
                from,
                to,
                text: label.text,
            })
        });
        Self {
            kind: id.kind().name(),
            code,
            message,
            help,
            explanation: id.text(),
            labels: labels.collect(),
            moment: None,
        }
    }

    pub fn at(self, moment: Option<u32>) -> Self {
        Self { moment, ..self }
    }
}

pub fn cause(cause: &Cause) -> Value {
    json!({ "code": cause.code, "message": cause.message, "rule": cause.code.reason() })
}

/// `length` is the most lines that the window could have held.
pub fn comparison(window: &Window, length: usize) -> Value {
    let sides = [&window.right, &window.printed];
    let [right, printed] =
        sides.map(|side| side.iter().map(|line| line.1.as_str()).collect::<Vec<_>>());
    let numbered = |side: usize, (index, pieces): (usize, _)| json!({ "line": sides[side][index].0, "pieces": pieces });
    let rows = side_by_side::rows([&right, &printed]).into_iter().map(|[right, printed]| {
        json!({ "right": right.map(|line| numbered(0, line)), "printed": printed.map(|line| numbered(1, line)) })
    });
    let is_part = sides.iter().any(|side| side.len() == length)
        || window.right.front().is_some_and(|line| line.0 > 1);
    json!({ "rows": rows.collect::<Vec<_>>(), "isPart": is_part })
}
