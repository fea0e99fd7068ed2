//! Two transcripts in rows, with the words in which they differ. This shows, and decides nothing.

use similar::{Algorithm, DiffTag, capture_diff_slices};

use crate::text::{common_prefix, shorten};

const LONGEST_LINE: usize = 300;

/// Pieces of a line, safe to print, each with whether the other line lacks it.
pub type Marked = Vec<(String, bool)>;

/// Each row has the index and the text of a line from either side, or from one only.
pub fn rows(sides: [&[&str]; 2]) -> Vec<[Option<(usize, Marked)>; 2]> {
    let mut rows = Vec::new();
    for change in capture_diff_slices(Algorithm::Myers, sides[0], sides[1]) {
        let (mut old, mut new) = (change.old_range(), change.new_range());
        while let indexes @ ([Some(_), _] | [_, Some(_)]) = [old.next(), new.next()] {
            let texts = [0, 1].map(|side| indexes[side].map_or("", |index| sides[side][index]));
            rows.push(
                [0, 1].map(|side| Some((indexes[side]?, marked(texts[side], texts[1 - side])))),
            );
        }
    }
    rows
}

/// Only whole words are compared, so that no space is matched in place of a word.
fn marked(line: &str, other: &str) -> Marked {
    let same = common_prefix(line, other);
    let line = shorten(line, same..same, LONGEST_LINE).0;
    let other = shorten(other, same..same, LONGEST_LINE).0;
    let words: Vec<&str> = line.split(' ').collect();
    let other_words: Vec<&str> = other.split(' ').collect();
    let mut differs = vec![true; words.len()];
    for change in capture_diff_slices(Algorithm::Myers, &other_words, &words) {
        if change.tag() == DiffTag::Equal {
            differs[change.new_range()].fill(false);
        }
    }
    let mut pieces = Marked::new();
    for (index, word) in words.iter().enumerate() {
        if index > 0 {
            append(&mut pieces, " ", differs[index - 1] && differs[index]);
        }
        append(&mut pieces, word, differs[index]);
    }
    pieces
}

fn append(pieces: &mut Marked, text: &str, differs: bool) {
    match pieces.last_mut() {
        Some((last, last_differs)) if *last_differs == differs => last.push_str(text),
        _ if text.is_empty() => {}
        _ => pieces.push((text.to_owned(), differs)),
    }
}

#[test]
fn a_word_that_both_lines_have_is_not_marked() {
    let marks = |line, other| {
        let pieces = marked(line, other).into_iter();
        pieces
            .filter(|piece| piece.1)
            .map(|piece| piece.0)
            .collect::<Vec<_>>()
    };
    assert_eq!(marks("1 2 24 34 52", "2 15 20 24 52"), ["1", "34"]);
    assert_eq!(marks("2 15 20 24 52", "1 2 24 34 52"), ["15 20"]);
}
