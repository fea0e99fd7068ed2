//! The start of a unified diff between two transcripts. This shows what the judge has found, and decides nothing.

use anstyle::Style;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use super::marking::mark;
use super::nearest::{Window, texts};
use crate::text::{BOLD, GREEN, RED, paint, shorten};

/// So many lines are shown of a run of missing or extra ones.
const MOST_LINES: usize = 3;

/// `name` is that of the printed transcript. Empty if the window shows no difference.
pub fn start(window: &Window, name: &str, width: usize) -> String {
    let right = texts(&window.right);
    let printed = texts(&window.printed);
    let edits = capture_diff_slices(Algorithm::Myers, &right, &printed);
    let Some(edit) = edits.iter().find(|edit| edit.tag() != DiffTag::Equal) else {
        return String::new();
    };
    let same = edit.old_range().start;
    let lacking = &right[edit.old_range()][..edit.old_range().len().min(MOST_LINES)];
    let extra = &printed[edit.new_range()][..edit.new_range().len().min(MOST_LINES)];

    let right_start = window.right.front().map_or(0, |line| line.number);
    let printed_start = window.printed.front().map_or(0, |line| line.number);
    let right_length = same + lacking.len();
    let printed_length = same + extra.len();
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
    for (index, line) in lacking.iter().enumerate() {
        lines.push(paint(GREEN, '-') + &marked(GREEN, line, extra.get(index).unwrap_or(&""), room));
    }
    for (index, line) in extra.iter().enumerate() {
        lines.push(paint(RED, '+') + &marked(RED, line, lacking.get(index).unwrap_or(&""), room));
    }
    lines.join("\n") + "\n\n"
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
