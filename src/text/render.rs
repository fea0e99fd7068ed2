//! The one renderer of messages, on miette.
//!
//! miette sees only the excerpts, end to end, and never the file. Given the file, it would rescan
//! it for each label, and print all that lies between two labels.

use std::fmt::Display;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents,
    SourceCode, SourceSpan, SpanContents, ThemeStyles,
};

use super::excerpt::{Excerpt, Named};
use super::manual::CodeKind;
use super::message::Message;

/// So many bytes part one excerpt from the next, so that no span touches two.
const GAP: usize = 2;

/// `files` are those that its labels number. The text ends with a blank line.
pub fn render(message: &Message, files: &[Named], width: usize) -> String {
    let report = Report::new(message, files, width);
    let theme = GraphicalTheme {
        styles: ThemeStyles::ansi(),
        ..GraphicalTheme::unicode()
    };
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_width(width)
        .with_links(false)
        .with_context_lines(0);
    let mut drawn = String::new();
    if handler.render_report(&mut drawn, &report).is_err() {
        drawn = format!("{}: {}", report.title(), message.words());
    }

    let mut text = String::new();
    for line in drawn.lines().map(str::trim_end) {
        if !line.is_empty() {
            text += line;
            text += "\n";
        }
    }
    text + "\n"
}

/// A message as miette wants it.
#[derive(Debug, thiserror::Error)]
#[error("{}", message.words())]
struct Report<'a> {
    message: &'a Message,
    pieces: Vec<Piece>,
}

/// An excerpt, at its offset in the text that miette is shown.
#[derive(Debug)]
struct Piece {
    offset: usize,
    excerpt: Excerpt,
}

impl<'a> Report<'a> {
    fn new(message: &'a Message, files: &[Named], width: usize) -> Self {
        let mut pieces = Vec::new();
        let mut offset = 0;
        for label in &message.labels {
            if let Some(&file) = files.get(label.file) {
                let excerpt = Excerpt::new(file, label.at, &label.text, width);
                let length = excerpt.text.len();
                pieces.push(Piece { offset, excerpt });
                offset += length + GAP;
            }
        }
        Self { message, pieces }
    }

    fn is_a_warning(&self) -> bool {
        self.message.code.entry().kind == CodeKind::Warning
    }

    /// "error[out-of-range]".
    fn title(&self) -> String {
        let name = self.message.code.name();
        if self.is_a_warning() {
            format!("warning[{name}]")
        } else {
            format!("error[{name}]")
        }
    }
}

impl Piece {
    fn labelled_span(&self) -> LabeledSpan {
        let Excerpt { label, focus, .. } = &self.excerpt;
        LabeledSpan::new(Some(label.clone()), self.offset + focus.start, focus.len())
    }

    fn holds(&self, span: &SourceSpan) -> bool {
        let end = self.offset + self.excerpt.text.len();
        self.offset <= span.offset() && span.offset() + span.len() <= end
    }
}

impl miette::Diagnostic for Report<'_> {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(self.title()))
    }

    fn severity(&self) -> Option<miette::Severity> {
        if self.is_a_warning() {
            Some(miette::Severity::Warning)
        } else {
            Some(miette::Severity::Error)
        }
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        if self.message.help.is_empty() {
            return None;
        }
        Some(Box::new(&self.message.help))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.pieces.iter().map(Piece::labelled_span)))
    }
}

impl SourceCode for Report<'_> {
    /// A span across two excerpts is refused, which keeps miette from merging them.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let Some(piece) = self.pieces.iter().find(|piece| piece.holds(span)) else {
            return Err(MietteError::OutOfBounds);
        };
        let excerpt = &piece.excerpt;
        let whole = SourceSpan::new(piece.offset.into(), excerpt.text.len());
        let line_count = 1;
        Ok(Box::new(MietteSpanContents::new_named(
            excerpt.file.clone(),
            excerpt.text.as_bytes(),
            whole,
            excerpt.line - 1,
            excerpt.column - 1,
            line_count,
        )))
    }
}
