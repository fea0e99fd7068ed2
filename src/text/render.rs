//! The one renderer of diagnostics, on miette.
//!
//! miette sees only the excerpts, end to end, and never the file. Given the file, it would rescan
//! it for each label, and print all that lies between two labels.

use std::fmt::Display;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents,
    SourceCode, SourceSpan, SpanContents, ThemeStyles,
};

use super::diagnostic::{Diagnostic, Label, Severity};
use super::excerpt::{Excerpt, Named};

/// `files` are those that its labels number. The text ends with a blank line.
pub fn render(diagnostic: &Diagnostic, files: &[Named], width: usize) -> String {
    let excerpt = |label: &Label| {
        Some(Excerpt::new(
            *files.get(label.file)?,
            label.at,
            &label.text,
            width,
        ))
    };
    let excerpts = diagnostic.labels.iter().filter_map(excerpt);
    let place = |offset: &mut usize, excerpt: Excerpt| {
        Some((
            std::mem::replace(offset, *offset + excerpt.text.len() + 2),
            excerpt,
        ))
    };
    let report = Report {
        diagnostic,
        excerpts: excerpts.scan(0, place).collect(),
    };
    let theme = GraphicalTheme {
        styles: ThemeStyles::ansi(),
        ..GraphicalTheme::unicode()
    };
    let handler = GraphicalReportHandler::new_themed(theme)
        .with_width(width)
        .with_links(false)
        .with_context_lines(0);
    let mut text = String::new();
    if handler.render_report(&mut text, &report).is_err() {
        text = format!(
            "{}[{}]: {}\n",
            diagnostic.severity, diagnostic.code, diagnostic.message
        );
    }
    let lines = text
        .lines()
        .map(str::trim_end)
        .filter(|line| !line.is_empty());
    lines.chain([""]).flat_map(|line| [line, "\n"]).collect()
}

/// A diagnostic as miette wants it.
#[derive(Debug, thiserror::Error)]
#[error("{}", diagnostic.message)]
struct Report<'a> {
    diagnostic: &'a Diagnostic,
    /// Each with its offset in the text that miette is shown.
    excerpts: Vec<(usize, Excerpt)>,
}

impl miette::Diagnostic for Report<'_> {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(format!(
            "{}[{}]",
            self.diagnostic.severity, self.diagnostic.code
        )))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.diagnostic.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
        })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        (!self.diagnostic.help.is_empty())
            .then(|| Box::new(&self.diagnostic.help) as Box<dyn Display>)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpts.iter().map(|(offset, excerpt)| {
            LabeledSpan::new(
                Some(excerpt.label.clone()),
                offset + excerpt.focus.start,
                excerpt.focus.len(),
            )
        })))
    }
}

impl SourceCode for Report<'_> {
    /// A span across two excerpts is refused, which keeps miette from merging them.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let holds_span = |(offset, excerpt): &&(usize, Excerpt)| {
            *offset <= span.offset() && span.offset() + span.len() <= offset + excerpt.text.len()
        };
        let (offset, excerpt) = self
            .excerpts
            .iter()
            .find(holds_span)
            .ok_or(MietteError::OutOfBounds)?;
        let whole = SourceSpan::from((*offset, excerpt.text.len()));
        let (name, text) = (excerpt.file.clone(), excerpt.text.as_bytes());
        let (line, column) = (excerpt.line - 1, excerpt.column - 1);
        Ok(Box::new(MietteSpanContents::new_named(
            name, text, whole, line, column, 1,
        )))
    }
}
