//! One line of a file, made safe to print and short enough for the screen.

use std::ops::Range;

use textwrap::core::display_width;

use crate::text::{Location, Source, push_visible};

/// The columns that a line number, its frame and a label's hook take.
const GUTTER: usize = 12;
const NARROWEST: usize = 24;

/// A text with the name to show for it, which must be safe to print.
#[derive(Clone, Copy)]
pub struct Named<'a> {
    pub name: &'a str,
    pub source: &'a Source,
}

#[derive(Debug)]
pub struct Excerpt {
    pub file: String,
    pub line: usize,
    pub column: usize,
    pub text: String,
    /// The labelled part of `text`.
    pub focus: Range<usize>,
    pub label: String,
}

impl Excerpt {
    pub fn new(file: Named, at: Location, label: &str, width: usize) -> Self {
        let line = file.source.line_around(at.span);
        let start = (at.span.start - line.start) as usize;
        let end = (at.span.end - line.start) as usize;
        let mut cut = cut_for_label(file.source.slice(line), start..end, label, width);
        if cut.focus.is_empty() {
            // miette drops a label that covers nothing at the end of its source.
            if cut.focus.end == cut.text.len() {
                cut.text.push(' ');
            }
            cut.focus.end = cut.text.ceil_char_boundary(cut.focus.end + 1);
        }
        Self {
            file: file.name.to_owned(),
            line: at.line as usize,
            column: file.source.column(at.span),
            text: cut.text,
            focus: cut.focus,
            label: label.to_owned(),
        }
    }
}

/// At most `width` columns of `line` around the byte at `offset`, with hidden characters spelt out.
pub fn shorten(line: &str, offset: usize, width: usize) -> String {
    cut_around(line, offset..offset, width).text
}

/// A part of a line, and where the focus is in it.
struct Cut {
    text: String,
    focus: Range<usize>,
}

/// The widest cut that leaves room for the label, which hangs from the middle of the focus.
fn cut_for_label(line: &str, focus: Range<usize>, label: &str, width: usize) -> Cut {
    for room in (NARROWEST..=width - GUTTER).rev() {
        let cut = cut_around(line, focus.clone(), room);
        let before = display_width(&cut.text[..cut.focus.start]);
        let middle = before + display_width(&cut.text[cut.focus.clone()]) / 2;
        if GUTTER + middle + display_width(label) <= width {
            return cut;
        }
    }
    cut_around(line, focus, NARROWEST)
}

/// Each side of the focus is sure of a quarter of the width, and may have what the others do not need.
fn cut_around(line: &str, focus: Range<usize>, width: usize) -> Cut {
    let before = &line[..focus.start];
    let after = &line[focus.end..];

    let least_before = display_width(&tail(before, width / 4));
    let least_after = display_width(&head(after, width / 4));
    let within = head(
        &line[focus],
        width.saturating_sub(least_before + least_after),
    );

    let room = width.saturating_sub(display_width(&within));
    let share_of_after = display_width(&head(after, room / 2));
    let before = tail(before, room.saturating_sub(share_of_after));
    let after = head(after, room.saturating_sub(display_width(&before)));
    Cut {
        focus: before.len()..before.len() + within.len(),
        text: before + &within + &after,
    }
}

/// As much of the text's start as fits in `room` columns.
fn head(text: &str, room: usize) -> String {
    fitting(text.chars(), room).concat()
}

/// As much of the text's end as fits in the room.
fn tail(text: &str, room: usize) -> String {
    let mut pieces = fitting(text.chars().rev(), room);
    pieces.reverse();
    pieces.concat()
}

/// As many characters as fit, each as it is shown, and an ellipsis if that is not all.
fn fitting(characters: impl Iterator<Item = char>, room: usize) -> Vec<String> {
    let mut pieces: Vec<String> = Vec::new();
    let mut used = 0;
    for character in characters {
        let mut piece = String::new();
        push_visible(&mut piece, if character == '\t' { ' ' } else { character });
        used += display_width(&piece).max(1);
        pieces.push(piece);
        if used > room {
            break;
        }
    }
    if used <= room {
        return pieces;
    }
    if room == 0 {
        return Vec::new();
    }
    while used >= room
        && let Some(piece) = pieces.pop()
    {
        used -= display_width(&piece).max(1);
    }
    pieces.push("…".to_owned());
    pieces
}
