//! The start of a unified diff between two transcripts. This shows what the judge has found, and decides nothing.

use anstyle::Style;

use super::findings::LARGEST_EXPLAINED;
use super::judgement::Judgement;
use super::marking::mark;
use super::side_by_side::{self, Row, text_of};
use crate::checker::Events;
use crate::interpreter::Engines;
use crate::text::{BOLD, Code, GREEN, RED, Source, paint, shorten};

/// So many lines are enough to tell a changed line from a missing or an extra one.
const REACH: usize = 40;
const MOST_SAME_ROWS: usize = 2;
const MOST_CHANGED_ROWS: usize = 3;

/// The first rows that differ, and a few before them. Empty unless the output is wrong, and could be explained.
pub fn rows(events: &Events, output: &Source, judgement: &Judgement, engines: Engines) -> Vec<Row> {
    let mut findings = judgement.findings.iter();
    let is_too_large = output.text().len() > LARGEST_EXPLAINED;
    if is_too_large || findings.all(|finding| finding.code == Code::Unreadable) {
        return Vec::new();
    }
    let choices = &judgement.choices;
    let mut rows = side_by_side::rows(
        events,
        output,
        choices,
        judgement.strictness,
        REACH,
        engines,
    );
    let Some(first) = rows.iter().position(Row::differs) else {
        return Vec::new();
    };
    let changed = rows[first..].iter().take_while(|row| row.differs());
    rows.truncate(first + changed.take(MOST_CHANGED_ROWS).count());
    rows.split_off(first.saturating_sub(MOST_SAME_ROWS))
}

/// `name` is that of the printed transcript.
pub fn render(rows: &[Row], name: &str, width: usize) -> String {
    if rows.is_empty() {
        return String::new();
    }
    let range_of = |side: fn(&Row) -> Option<u32>| {
        let start = rows.iter().find_map(side).unwrap_or(0);
        format!("{start},{}", rows.iter().filter_map(side).count())
    };
    let ranges = format!(
        "@@ -{} +{} @@",
        range_of(Row::right_line),
        range_of(Row::printed_line)
    );
    let mut lines = vec![
        paint(GREEN, "--- nearest right output"),
        paint(RED, format!("+++ {name}")),
        paint(BOLD, ranges),
    ];
    let mut added = Vec::new();
    for row in rows {
        let right = text_of(&row.right);
        let printed = text_of(&row.printed);
        if !row.differs() {
            lines.push(format!(" {}", shorten(right, 0, width - 1)));
            continue;
        }
        if row.right.is_some() {
            lines.push(paint(GREEN, '-') + &marked(GREEN, right, printed, width - 1));
        }
        if row.printed.is_some() {
            added.push(paint(RED, '+') + &marked(RED, printed, right, width - 1));
        }
    }
    [lines, added].concat().join("\n") + "\n\n"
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
