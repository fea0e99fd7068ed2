//! The first difference between two transcripts, as a unified diff. What comes after it mostly
//! follows from it, and is left out. This shows what the judge has found, and decides nothing.

use anstyle::Style;
use similar::{Algorithm, ChangeTag, DiffTag, TextDiff, capture_diff_slices};
use textwrap::core::display_width;

use crate::diff::nearest::Window;
use crate::text::{BOLD, GREEN, RED, common_prefix, paint, shorten};
use crate::year::Section;

/// Of a run of missing or extra lines.
const MOST_LINES: usize = 3;

pub fn first(window: &Window, name: &str, width: usize) -> String {
    let [right, printed] = [&window.right, &window.printed]
        .map(|side| side.iter().map(|line| line.1.as_str()).collect::<Vec<_>>());
    let same = right
        .iter()
        .zip(&printed)
        .take_while(|(a, b)| a == b)
        .count();
    let (old, new) = (&right[same..], &printed[same..]);
    let Some(change) = capture_diff_slices(Algorithm::Myers, old, new)
        .first()
        .copied()
    else {
        return String::new();
    };
    let is_alike = old
        .first()
        .zip(new.first())
        .is_some_and(|(a, b)| a.split(' ').take(2).eq(b.split(' ').take(2)));
    // Two rows out of order are shown as one in place of the other, not as a row too many.
    let comes_later = |line: Option<&&str>, side: &[&str]| {
        side.iter()
            .take_while(|row| **row != Section::Funders.heading())
            .any(|row| Some(row) == line)
    };
    let is_alike = is_alike || (comes_later(old.first(), new) && comes_later(new.first(), old));
    let (old, new) = match change.tag() {
        DiffTag::Delete if !is_alike => {
            (&old[..change.old_range().len().min(MOST_LINES)], &new[..0])
        }
        DiffTag::Insert if !is_alike => {
            (&old[..0], &new[..change.new_range().len().min(MOST_LINES)])
        }
        _ => (&old[..old.len().min(1)], &new[..new.len().min(1)]),
    };

    let [old_start, new_start] =
        [&window.right, &window.printed].map(|side| side.front().map_or(0, |line| line.0));
    let mut lines = vec![
        paint(GREEN, "--- nearest right output"),
        paint(RED, format!("+++ {name}")),
        paint(
            BOLD,
            format!(
                "@@ -{old_start},{} +{new_start},{} @@",
                same + old.len(),
                same + new.len()
            ),
        ),
    ];
    lines.extend(
        right[..same]
            .iter()
            .map(|line| format!(" {}", shorten(line, 0..0, width - 1).0)),
    );
    for (sign, style, ours, theirs) in [('-', GREEN, old, new), ('+', RED, new, old)] {
        lines.extend(
            ours.iter()
                .map(|line| marked(sign, style, line, theirs.first().unwrap_or(&""), width - 1)),
        );
    }
    lines.join("\n") + "\n\n"
}

/// The line, with the words that `other` lacks in reverse colour.
fn marked(sign: char, style: Style, line: &str, other: &str, width: usize) -> String {
    let same = common_prefix(line, other);
    // Both are cut at the same place, so that what precedes the difference stays alike.
    let fits = line.len().max(other.len()) <= width;
    let start = if fits {
        0
    } else {
        line.floor_char_boundary(same.saturating_sub(width / 3))
    };
    let ellipsis = if start > 0 { "…" } else { "" };
    let [line, other] = [line, other].map(|text| {
        ellipsis.to_owned() + &shorten(&text[start..], 0..0, width - display_width(ellipsis)).0
    });

    let words = TextDiff::from_words(other.as_str(), line.as_str());
    let is_close = words.ratio() >= 0.4;
    let marked = words
        .iter_all_changes()
        .filter(|word| word.tag() != ChangeTag::Delete)
        .map(|word| {
            paint(
                if is_close && word.tag() == ChangeTag::Insert {
                    style.invert()
                } else {
                    style
                },
                word.value(),
            )
        });
    paint(style, sign) + &marked.collect::<String>()
}
