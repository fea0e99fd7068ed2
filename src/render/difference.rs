//! A unified diff of two transcripts, with the changed words marked. It shows a difference that
//! the judge has found, and decides nothing.

use std::collections::VecDeque;
use std::ops::Range;

use anstyle::Style;
use similar::{Algorithm, ChangeTag, DiffOp, DiffTag, TextDiff, capture_diff_slices, group_diff_ops};
use unicode_width::UnicodeWidthStr;

use super::excerpt::shorten;
use super::{BOLD, GREEN, RED, paint};
use crate::judge::nearest::{CONTEXT, Window};
use crate::text::common_prefix;

const MOST_LINES: usize = 40;
/// Of each side of one change.
const MOST_CHANGED_LINES: usize = 12;

pub fn unified(window: &Window, name: &str, width: usize) -> String {
    let [right, printed] =
        [&window.right, &window.printed].map(|side| side.iter().map(|it| it.1.as_str()).collect::<Vec<_>>());
    let mut hunks = group_diff_ops(capture_diff_slices(Algorithm::Myers, &right, &printed), CONTEXT);
    if window.is_cut && hunks.len() > 1 {
        // The last may only be where the window ends.
        hunks.pop();
    }
    let mut lines = Vec::new();
    for hunk in &hunks {
        let (Some(first), Some(last)) = (hunk.first(), hunk.last()) else { continue };
        let old = numbers(&window.right, first.old_range().start..last.old_range().end);
        let new = numbers(&window.printed, first.new_range().start..last.new_range().end);
        lines.push(paint(BOLD, format!("@@ -{old} +{new} @@")));
        lines.extend(hunk.iter().flat_map(|change| show(change, &right, &printed, width - 1)));
    }
    if lines.is_empty() {
        return String::new();
    }
    if lines.len() > MOST_LINES || window.is_cut {
        lines.truncate(MOST_LINES);
        lines.push("… any later differences are not shown".to_owned());
    }
    let header = [paint(GREEN, "--- nearest right transcript"), paint(RED, format!("+++ {name}"))];
    header.into_iter().chain(lines).chain([String::new()]).map(|line| line + "\n").collect()
}

/// "first,count".
fn numbers(side: &VecDeque<(u32, String)>, range: Range<usize>) -> String {
    format!("{},{}", side.get(range.start).map_or(0, |line| line.0), range.len())
}

fn show(change: &DiffOp, right: &[&str], printed: &[&str], width: usize) -> Vec<String> {
    let (old, new) = (&right[change.old_range()], &printed[change.new_range()]);
    if change.tag() == DiffTag::Equal {
        return old.iter().map(|line| format!(" {}", shorten(line, 0..0, width).0)).collect();
    }
    let mut lines = Vec::new();
    for (sign, style, ours, theirs) in [('-', GREEN, old, new), ('+', RED, new, old)] {
        for (index, line) in ours.iter().enumerate().take(MOST_CHANGED_LINES) {
            match theirs.get(index) {
                Some(other) => lines.extend(marked(sign, style, line, other, width)),
                None => lines.push(paint(style, format!("{sign}{}", shorten(line, 0..0, width).0))),
            }
        }
        if ours.len() > MOST_CHANGED_LINES {
            lines.push(paint(style, format!("{sign}…")));
        }
    }
    lines
}

/// The line, and under it carets at the words that `other` lacks, so that no colour is needed.
fn marked(sign: char, style: Style, line: &str, other: &str, width: usize) -> Vec<String> {
    let same = common_prefix(line, other);
    // Both are cut at the same place, so that what precedes the difference stays alike.
    let fits = line.len().max(other.len()) <= width;
    let start = if fits { 0 } else { line.floor_char_boundary(same.saturating_sub(width / 3)) };
    let ellipsis = if start > 0 { "…" } else { "" };
    let [line, other] = [line, other]
        .map(|text| ellipsis.to_owned() + &shorten(&text[start..], 0..0, width - ellipsis.width()).0);

    let words = TextDiff::from_words(other.as_str(), line.as_str());
    if words.ratio() < 0.4 {
        return vec![paint(style, format!("{sign}{line}"))];
    }
    let only_spaces_differ = line.split_whitespace().eq(other.split_whitespace());
    let (mut text, mut carets) = (paint(style, sign), String::from(" "));
    for word in words.iter_all_changes().filter(|it| it.tag() != ChangeTag::Delete) {
        let is_changed =
            word.tag() == ChangeTag::Insert && (only_spaces_differ || !word.value().trim().is_empty());
        text += &paint(if is_changed { style.invert() } else { style }, word.value());
        carets += &if is_changed { "^" } else { " " }.repeat(word.value().width());
    }
    let carets = carets.trim_end();
    std::iter::once(text).chain((!carets.is_empty()).then(|| paint(style, carets))).collect()
}
