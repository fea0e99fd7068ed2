//! Words for the ways in which a transcript may differ from `run`'s and still be right.

use super::cursor::{Layout, difference};
use crate::checker::{Events, ProjectKey};
use crate::interpreter::Decision;
use crate::text::{
    Code, Diagnostic, Line, Location, SavedAs, Source, count, finding, name_projects,
};

pub const MOST_NOTES: usize = 1000;

pub fn on_tie(
    events: &Events,
    event: Option<Location>,
    line: Line,
    decision: &Decision,
    set: &[ProjectKey],
) -> Diagnostic {
    let their_ids = events.ids(set);
    let our_ids = events.ids(&decision.chosen);
    let theirs = name_projects(&their_ids, &our_ids);
    let ours = name_projects(&our_ids, &their_ids);
    let payer = decision.payer.describe(events);
    let expected = decision.record(events, &decision.chosen).text();
    finding!(
        Tie,
        "{payer} funds {theirs} where we would fund {ours}; both are optimal"
    )
    .on_output(difference(line, &expected), "another optimal set")
    .during(event)
}

/// What `--strict` does not forgive.
pub fn on_spacing(layout: Layout) -> impl Iterator<Item = Diagnostic> {
    let kinds = [
        (
            layout.spacing,
            Code::Spacing,
            "extra or unusual spaces on",
            "line",
        ),
        (
            layout.blank_lines,
            Code::BlankLines,
            "the output has",
            "blank line",
        ),
    ];
    kinds.into_iter().filter_map(|(tally, code, text, noun)| {
        let (first, lines) = tally?;
        Some(
            Diagnostic::new(code, format!("{text} {}", count(lines, noun)))
                .on_output(first, "first here"),
        )
    })
}

/// What never counts.
pub fn on_saving(layout: Layout, transcript: &Source) -> impl Iterator<Item = Diagnostic> {
    let unended = layout
        .unended_line
        .map(|at| finding!(NoFinalNewline, "the last line has no line end").on_output(at, ""));
    unended
        .into_iter()
        .chain(transcript.saved_as.iter().map(|(saved_as, span)| {
            let how = match saved_as {
                SavedAs::ByteOrderMark => "starts with a byte-order mark",
                SavedAs::Utf16 => "is saved as UTF-16",
                SavedAs::Windows1252 => "is not UTF-8, and was read as Windows-1252",
                SavedAs::CtrlZ => "ends with Ctrl-Z",
            };
            finding!(Encoding, "the output {how}").on_output(transcript.locate(*span), "")
        }))
}
