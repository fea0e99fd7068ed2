//! The first difference between two transcripts, as a unified diff. What comes after it mostly
//! follows from it, and is left out. This shows what the judge has found, and decides nothing.

use anstyle::Style;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::marking::mark;
use super::nearest::{Window, texts};
use crate::text::{BOLD, GREEN, RED, common_length, paint, shorten};
use crate::year::Section;

/// Of a run of missing or extra lines.
const MOST_LINES: usize = 3;

/// `name` is that of the printed transcript. Empty if the window shows no difference.
pub fn first(window: &Window, name: &str, width: usize) -> String {
    let right = texts(&window.right);
    let printed = texts(&window.printed);
    let same = common_length(&right, &printed);
    let Some(change) = first_change(&right[same..], &printed[same..]) else {
        return String::new();
    };

    let right_start = window.right.front().map_or(0, |line| line.number);
    let printed_start = window.printed.front().map_or(0, |line| line.number);
    let right_length = same + change.lacking.len();
    let printed_length = same + change.extra.len();
    let ranges = format!("@@ -{right_start},{right_length} +{printed_start},{printed_length} @@");
    let mut lines = vec![
        paint(GREEN, "--- nearest right output"),
        paint(RED, format!("+++ {name}")),
        paint(BOLD, ranges),
    ];
    let room = width - 1;
    for line in &right[..same] {
        lines.push(format!(" {}", shorten(line, 0, room)));
    }
    for line in change.lacking {
        let other = change.extra.first().unwrap_or(&"");
        lines.push(paint(GREEN, '-') + &marked(GREEN, line, other, room));
    }
    for line in change.extra {
        let other = change.lacking.first().unwrap_or(&"");
        lines.push(paint(RED, '+') + &marked(RED, line, other, room));
    }
    lines.join("\n") + "\n\n"
}

/// The right lines that were not printed, and those that were printed in their place.
struct Change<'a> {
    lacking: &'a [&'a str],
    extra: &'a [&'a str],
}

/// For two lists of lines that differ from their start, if they have any.
fn first_change<'a>(right: &'a [&'a str], printed: &'a [&'a str]) -> Option<Change<'a>> {
    let edits = capture_diff_slices(Algorithm::Myers, right, printed);
    let edit = edits.first()?;
    if edit.tag() == DiffTag::Replace || is_one_for_another(right, printed) {
        return Some(Change {
            lacking: &right[..1],
            extra: &printed[..1],
        });
    }
    Some(Change {
        lacking: &right[..edit.old_range().len().min(MOST_LINES)],
        extra: &printed[..edit.new_range().len().min(MOST_LINES)],
    })
}

/// Whether the first lines open with the same two words, or are two rows out of order.
fn is_one_for_another(right: &[&str], printed: &[&str]) -> bool {
    let Some(first_right) = right.first() else {
        return false;
    };
    let Some(first_printed) = printed.first() else {
        return false;
    };
    let opening_of_right = first_right.split(' ').take(2);
    let opening_of_printed = first_printed.split(' ').take(2);
    if opening_of_right.eq(opening_of_printed) {
        return true;
    }
    is_before_next_report(first_right, printed) && is_before_next_report(first_printed, right)
}

fn is_before_next_report(line: &str, lines: &[&str]) -> bool {
    let heading = Section::Funders.heading();
    let mut before = lines.iter().take_while(|&&other| other != heading);
    before.any(|&other| other == line)
}

/// The line, with the words that `other` lacks in reverse colour.
fn marked(style: Style, line: &str, other: &str, width: usize) -> String {
    let mut text = String::new();
    for piece in mark(line, other, width) {
        let style = if piece.differs { style.invert() } else { style };
        text += &paint(style, piece.text);
    }
    text
}
