//! The unified diff of `check --fix --dry-run`. The fixer works line for line, so no search is needed.

use similar::udiff::UnifiedHunkHeader;
use similar::{DiffOp, group_diff_ops};

use crate::text::{Line, SavedAs, Source, is_stray_control, push_visible};

const CONTEXT_LINES: usize = 3;

pub fn patch(old: &Source, new: &Source, name: &str) -> String {
    let mut old_lines: Vec<String> = old.lines().map(shown).collect();
    let new_lines: Vec<String> = new.lines().map(shown).collect();
    let mut text = String::new();
    for departure in &old.departures {
        text += &format!("{name}: {}\n", correction(departure.saved_as));
        if departure.saved_as == SavedAs::ByteOrderMark
            && let Some(first) = old_lines.first_mut()
        {
            first.insert(0, '\u{feff}');
        }
    }

    let hunks = group_diff_ops(runs(&old_lines, &new_lines), CONTEXT_LINES);
    if !hunks.is_empty() {
        // `patch` takes a name to end at its first space, unless a tab ends it.
        let end = if name.contains(' ') { "\t" } else { "" };
        text += &format!("--- {name}{end}\n+++ {name}{end}\n");
    }
    for hunk in hunks {
        text += &format!("{}\n", UnifiedHunkHeader::new(&hunk));
        for run in hunk {
            for line in run.iter_changes(&old_lines, &new_lines) {
                text += &format!("{}{}", line.tag(), line.value());
            }
        }
    }
    text
}

fn correction(saved_as: SavedAs) -> &'static str {
    match saved_as {
        SavedAs::ByteOrderMark => "the byte-order mark goes",
        SavedAs::CtrlZ => "the final Ctrl-Z goes",
        SavedAs::Utf16 | SavedAs::Windows1252 => {
            "the encoding becomes UTF-8, so this patch cannot be applied; run --fix without --dry-run"
        }
    }
}

/// The runs of lines that stay, and of lines that change.
fn runs(old_lines: &[String], new_lines: &[String]) -> Vec<DiffOp> {
    let mut stays = Vec::new();
    for (old, new) in old_lines.iter().zip(new_lines) {
        stays.push(old == new);
    }
    let mut runs = Vec::new();
    let mut start = 0;
    for run in stays.chunk_by(|a, b| a == b) {
        if run[0] {
            runs.push(DiffOp::Equal {
                old_index: start,
                new_index: start,
                len: run.len(),
            });
        } else {
            runs.push(DiffOp::Replace {
                old_index: start,
                old_len: run.len(),
                new_index: start,
                new_len: run.len(),
            });
        }
        start += run.len();
    }
    runs
}

/// As saved, so that `patch` can apply it, but for what a terminal would obey.
fn shown(line: Line) -> String {
    let mut text = String::new();
    for character in line.text.chars() {
        if is_stray_control(character) {
            push_visible(&mut text, character);
        } else {
            text.push(character);
        }
    }
    text + match line.ending {
        "" => "\n\\ No newline at end of file\n",
        "\r" | "\r\r\n" => "\\x0d\n",
        ending => ending,
    }
}
