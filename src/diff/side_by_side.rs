//! Two transcripts in rows, with the words in which they differ. This shows, and decides nothing.

use similar::{Algorithm, ChangeTag, TextDiff, capture_diff_slices};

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

fn marked(line: &str, other: &str) -> Marked {
    let same = common_prefix(line, other);
    let [line, other] = [line, other].map(|text| shorten(text, same..same, LONGEST_LINE).0);
    let mut pieces = Marked::new();
    for word in TextDiff::from_words(&other, &line).iter_all_changes() {
        let differs = word.tag() == ChangeTag::Insert;
        match pieces.last_mut() {
            _ if word.tag() == ChangeTag::Delete => {}
            Some((text, differed)) if *differed == differs => text.push_str(word.value()),
            _ => pieces.push((word.value().to_owned(), differs)),
        }
    }
    pieces
}
