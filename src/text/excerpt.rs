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
        let focus = (at.span.start - line.start) as usize..(at.span.end - line.start) as usize;
        let shorten_to = |room| shorten(file.source.slice(line), focus.clone(), room);
        // The label hangs from the middle of the focus, and must fit on the screen too.
        let fits = |(text, focus): &(String, Range<usize>)| {
            let middle =
                display_width(&text[..focus.start]) + display_width(&text[focus.clone()]) / 2;
            GUTTER + middle + display_width(label) <= width
        };
        let mut narrowing = (NARROWEST..=width - GUTTER).rev().map(shorten_to);
        let (mut text, mut focus) = narrowing
            .find(fits)
            .unwrap_or_else(|| shorten_to(NARROWEST));
        if focus.is_empty() {
            // miette drops a label that covers nothing at the end of its source.
            if focus.end == text.len() {
                text.push(' ');
            }
            focus.end = text.ceil_char_boundary(focus.end + 1);
        }
        let (line, column) = (at.line as usize, file.source.column(at.span));
        Self {
            file: file.name.to_owned(),
            line,
            column,
            text,
            focus,
            label: label.to_owned(),
        }
    }
}

/// At most `width` columns of `line` around `focus`, with hidden characters spelt out. Returns the
/// text, and where the focus is in it.
pub fn shorten(line: &str, focus: Range<usize>, width: usize) -> (String, Range<usize>) {
    let (before, within, after) = (
        &line[..focus.start],
        &line[focus.clone()],
        &line[focus.end..],
    );
    let tail = |room: usize| {
        fitting(before.chars().rev(), room)
            .into_iter()
            .rev()
            .collect::<String>()
    };
    let head = |text: &str, room: usize| fitting(text.chars(), room).concat();

    // Each side is sure of a quarter of the width, and may have what the others do not need.
    let left = |room: usize, taken: &str| room.saturating_sub(display_width(taken));
    let within = head(
        within,
        left(left(width, &tail(width / 4)), &head(after, width / 4)),
    );
    let room = left(width, &within);
    let before = tail(left(room, &head(after, room / 2)));
    let after = head(after, left(room, &before));
    let focus = before.len()..before.len() + within.len();
    (before + &within + &after, focus)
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
            while used >= room.max(1)
                && let Some(piece) = pieces.pop()
            {
                used -= display_width(&piece).max(1);
            }
            pieces.extend((room > 0).then(|| "…".to_owned()));
            break;
        }
    }
    pieces
}
