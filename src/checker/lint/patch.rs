//! The unified diff of `check --fix --dry-run`. The fixer works line for line, so no search is needed.

use similar::{DiffOp, group_diff_ops};

use crate::text::{Line, SavedAs, Source, is_stray_control, push_visible};

pub fn patch(old: &Source, new: &Source, name: &str) -> String {
    let [mut old_lines, new_lines] =
        [old, new].map(|source| source.lines().map(shown).collect::<Vec<_>>());
    let mut text = String::new();
    for (saved_as, _) in &old.saved_as {
        if let (SavedAs::ByteOrderMark, Some(first)) = (saved_as, old_lines.first_mut()) {
            first.insert(0, '\u{feff}');
        }
        text += &match saved_as {
            SavedAs::ByteOrderMark => format!("{name}: the byte-order mark goes\n"),
            SavedAs::CtrlZ => format!("{name}: the final Ctrl-Z goes\n"),
            _ => format!("{name}: the encoding becomes UTF-8\n"),
        };
    }

    let is_same: Vec<bool> = old_lines
        .iter()
        .zip(&new_lines)
        .map(|(old, new)| old == new)
        .collect();
    let mut start = 0;
    let changes = is_same.chunk_by(|a, b| a == b).map(|run| {
        let (index, len) = (start, run.len());
        start += len;
        match run[0] {
            true => DiffOp::Equal {
                old_index: index,
                new_index: index,
                len,
            },
            false => DiffOp::Replace {
                old_index: index,
                old_len: len,
                new_index: index,
                new_len: len,
            },
        }
    });
    let hunks = group_diff_ops(changes.collect(), 3);
    if !hunks.is_empty() {
        // `patch` takes a name to end at its first space, unless a tab ends it.
        let end = if name.contains(' ') { "\t" } else { "" };
        text += &format!("--- {name}{end}\n+++ {name}{end}\n");
    }
    for hunk in hunks {
        text += &format!("{}\n", similar::udiff::UnifiedHunkHeader::new(&hunk));
        for change in hunk
            .iter()
            .flat_map(|change| change.iter_changes(&old_lines, &new_lines))
        {
            text += &format!("{}{}", change.tag(), change.value());
        }
    }
    text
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
