//! The words of a line that another lacks, for the terminal and the pages alike.

use serde::{Deserialize, Serialize};
use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::text::{common_prefix, shorten};

#[derive(Clone, Serialize, Deserialize)]
pub struct Piece {
    /// The text is safe to print.
    pub text: String,
    /// Whether the other line lacks it.
    pub differs: bool,
}

/// The line in pieces, cut to the width. Only whole words are compared, so that no space is matched in place of a word.
pub fn mark(line: &str, other: &str, width: usize) -> Vec<Piece> {
    // Both are cut at the same place, so that what precedes the difference stays alike.
    let mut start = 0;
    if line.len() > width || other.len() > width {
        let same = common_prefix(line, other);
        start = line.floor_char_boundary(same.saturating_sub(width / 3));
    }
    let line = cut_from(line, start, width);
    let other = cut_from(other, start, width);
    let words: Vec<&str> = line.split(' ').collect();
    let other_words: Vec<&str> = other.split(' ').collect();
    let mut differs = vec![true; words.len()];
    for change in capture_diff_slices(Algorithm::Myers, &other_words, &words) {
        if change.tag() == DiffTag::Equal {
            differs[change.new_range()].fill(false);
        }
    }
    let mut pieces = Vec::new();
    for (number, word) in words.iter().enumerate() {
        if number > 0 {
            append(&mut pieces, " ", differs[number - 1] && differs[number]);
        }
        append(&mut pieces, word, differs[number]);
    }
    pieces
}

fn cut_from(line: &str, start: usize, width: usize) -> String {
    if start == 0 {
        return shorten(line, 0, width);
    }
    format!("…{}", shorten(&line[start..], 0, width - 1))
}

/// Adds the text to the last piece if that is marked alike, and otherwise as a new one.
fn append(pieces: &mut Vec<Piece>, text: &str, differs: bool) {
    if let Some(last) = pieces.last_mut()
        && last.differs == differs
    {
        last.text += text;
    } else if !text.is_empty() {
        let text = text.to_owned();
        pieces.push(Piece { text, differs });
    }
}

#[test]
fn a_word_that_both_lines_have_is_not_marked() {
    let marks = |line, other| -> Vec<String> {
        let mut pieces = mark(line, other, 80);
        pieces.retain(|piece| piece.differs);
        pieces.into_iter().map(|piece| piece.text).collect()
    };
    assert_eq!(marks("1 2 24 34 52", "2 15 20 24 52"), ["1", "34"]);
    assert_eq!(marks("2 15 20 24 52", "1 2 24 34 52"), ["15 20"]);
}
