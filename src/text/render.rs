//! Hands a finding to miette.
//!
//! miette sees only the excerpts, end to end, and never the file. Given the file, it would rescan
//! it for each label, and print all that lies between two labels.

use std::fmt::{self, Display};

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode,
    SourceSpan, SpanContents, ThemeStyles,
};

use super::excerpt::Excerpt;
use crate::checker::lint::Severity;

#[derive(thiserror::Error)]
#[error("{message}")]
pub struct Report {
    severity: Severity,
    code: &'static str,
    message: String,
    help: Option<String>,
    /// Each with its offset in the text that miette is shown.
    excerpts: Vec<(usize, Excerpt)>,
}

impl Report {
    pub fn new(
        severity: Severity,
        code: &'static str,
        message: String,
        help: Option<String>,
        excerpts: Vec<Excerpt>,
    ) -> Self {
        let place = |offset: &mut usize, excerpt: Excerpt| {
            let start = *offset;
            *offset += excerpt.text.len() + 2;
            Some((start, excerpt))
        };
        Self { severity, code, message, help, excerpts: excerpts.into_iter().scan(0, place).collect() }
    }

    /// Ends with a blank line.
    pub fn render(&self, width: usize) -> String {
        let theme = GraphicalTheme { styles: ThemeStyles::ansi(), ..GraphicalTheme::unicode() };
        let handler = GraphicalReportHandler::new_themed(theme)
            .with_width(width)
            .with_links(false)
            .with_context_lines(0);
        let mut text = String::new();
        if handler.render_report(&mut text, self).is_err() {
            text = format!("{}[{}]: {}\n", self.severity, self.code, self.message);
        }
        let lines = text.lines().map(str::trim_end).filter(|line| !line.is_empty());
        lines.chain([""]).flat_map(|line| [line, "\n"]).collect()
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl miette::Diagnostic for Report {
    fn code(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(format!("{}[{}]", self.severity, self.code)))
    }

    fn severity(&self) -> Option<miette::Severity> {
        Some(match self.severity {
            Severity::Error => miette::Severity::Error,
            Severity::Warning => miette::Severity::Warning,
        })
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        self.help.as_ref().map(|help| Box::new(help) as Box<dyn Display>)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(self.excerpts.iter().map(|(offset, excerpt)| {
            LabeledSpan::new(Some(excerpt.label.clone()), offset + excerpt.focus.start, excerpt.focus.len())
        })))
    }
}

impl SourceCode for Report {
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
        let (offset, excerpt) = self.excerpts.iter().find(holds_span).ok_or(MietteError::OutOfBounds)?;
        let whole = SourceSpan::from((*offset, excerpt.text.len()));
        let (name, text) = (excerpt.file.clone(), excerpt.text.as_bytes());
        Ok(Box::new(MietteSpanContents::new_named(
            name,
            text,
            whole,
            excerpt.line - 1,
            excerpt.column - 1,
            1,
        )))
    }
}
