//! Two transcripts in rows, with the words in which they differ. This shows, and decides nothing.

use serde::Serialize;
use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::text::{common_prefix, shorten};

const LONGEST_LINE: usize = 300;

/// A line of each transcript, or of one only.
pub struct Row {
    pub right: Option<MarkedLine>,
    pub printed: Option<MarkedLine>,
}

pub struct MarkedLine {
    /// Among the lines of its side.
    #[cfg_attr(
        not(target_family = "wasm"),
        expect(dead_code, reason = "only the page numbers its lines")
    )]
    pub index: usize,
    pub pieces: Vec<Piece>,
}

#[derive(Serialize)]
pub struct Piece {
    /// Safe to print.
    pub text: String,
    /// Whether the other line lacks it.
    pub differs: bool,
}

pub fn rows(right: &[&str], printed: &[&str]) -> Vec<Row> {
    let mut rows = Vec::new();
    for change in capture_diff_slices(Algorithm::Myers, right, printed) {
        let mut right_indexes = change.old_range();
        let mut printed_indexes = change.new_range();
        for _ in 0..right_indexes.len().max(printed_indexes.len()) {
            let right_index = right_indexes.next();
            let printed_index = printed_indexes.next();
            let right_text = right_index.map_or("", |index| right[index]);
            let printed_text = printed_index.map_or("", |index| printed[index]);
            rows.push(Row {
                right: right_index.map(|index| marked(index, right_text, printed_text)),
                printed: printed_index.map(|index| marked(index, printed_text, right_text)),
            });
        }
    }
    rows
}

/// Only whole words are compared, so that no space is matched in place of a word.
fn marked(index: usize, line: &str, other: &str) -> MarkedLine {
    let same = common_prefix(line, other);
    let line = shorten(line, same, LONGEST_LINE);
    let other = shorten(other, same, LONGEST_LINE);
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
    MarkedLine { index, pieces }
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
        let mut pieces = marked(0, line, other).pieces;
        pieces.retain(|piece| piece.differs);
        pieces.into_iter().map(|piece| piece.text).collect()
    };
    assert_eq!(marks("1 2 24 34 52", "2 15 20 24 52"), ["1", "34"]);
    assert_eq!(marks("2 15 20 24 52", "1 2 24 34 52"), ["15 20"]);
}
