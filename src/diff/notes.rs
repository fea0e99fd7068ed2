//! Words for the ways in which a transcript may differ from `run`'s and still be right.

use super::cursor::{Layout, differing_words};
use super::verdict::Tie;
use crate::checker::Events;
use crate::text::{Message, SavedAs, Source, count, message, name_projects};

pub const MOST_NOTES: usize = 1000;

pub fn on_tie(events: &Events, tie: &Tie) -> Message {
    let their_ids = events.ids(&tie.theirs);
    let our_ids = events.ids(&tie.ours);
    let theirs = name_projects(&their_ids, &our_ids);
    let ours = name_projects(&our_ids, &their_ids);
    let payer = tie.payer.describe(events);
    let at = differing_words(tie.line, &tie.our_line);
    message!(
        Tie,
        "{payer} funds {theirs} where we would fund {ours}; both are optimal"
    )
    .on_output(at, "another optimal set")
    .during(tie.event)
}

/// What `--strict` does not forgive.
pub fn on_spacing(layout: Layout) -> Vec<Message> {
    let mut notes = Vec::new();
    if let Some(first) = layout.spacing.first {
        let lines = count(layout.spacing.lines as usize, "line");
        let note = message!(Spacing, "extra or unusual spaces on {lines}");
        notes.push(note.on_output(first, "first here"));
    }
    if let Some(first) = layout.blank_lines.first {
        let lines = count(layout.blank_lines.lines as usize, "blank line");
        let note = message!(BlankLines, "the output has {lines}");
        notes.push(note.on_output(first, "first here"));
    }
    notes
}

/// What never counts.
pub fn on_saving(layout: Layout, transcript: &Source) -> Vec<Message> {
    let mut notes = Vec::new();
    if let Some(at) = layout.unended_line {
        let note = message!(NoFinalNewline, "the last line has no line end");
        notes.push(note.on_output(at, ""));
    }
    for departure in &transcript.departures {
        let how = match departure.saved_as {
            SavedAs::ByteOrderMark => "starts with a byte-order mark",
            SavedAs::Utf16 => "is saved as UTF-16",
            SavedAs::Windows1252 => "is not UTF-8, and was read as Windows-1252",
            SavedAs::CtrlZ => "ends with Ctrl-Z",
        };
        let at = transcript.locate(departure.span);
        notes.push(message!(Encoding, "the output {how}").on_output(at, ""));
    }
    notes
}
