//! Tells an input from an output, for a file that was dropped on the page.

use serde::Serialize;

use crate::checker::Checked;
use crate::checker::lint::fix::has_mostly_events;
use crate::parser::transcript::{has_a_line_of_one, looks_like_one};
use crate::text::Source;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum FileKind {
    Events,
    Output,
}

/// What a text seems to be. A program may echo the events, so its own lines count first.
pub fn likely_kind(source: &Source) -> Option<FileKind> {
    if has_a_line_of_one(source) {
        Some(FileKind::Output)
    } else if has_mostly_events(source) {
        Some(FileKind::Events)
    } else {
        None
    }
}

/// Whether it cannot be of the other kind.
pub fn is_plainly(kind: FileKind, source: &Source) -> bool {
    match kind {
        FileKind::Events => Checked::quietly(source.clone()).events().is_some(),
        FileKind::Output => looks_like_one(source) || !has_mostly_events(source),
    }
}
