//! Two transcripts in rows, with the words in which they differ. This shows, and decides nothing.

use similar::{Algorithm, capture_diff_slices};

use super::marking::{Piece, mark};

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

pub fn rows(right: &[&str], printed: &[&str]) -> Vec<Row> {
    let mut rows = Vec::new();
    let right_openings: Vec<&str> = right.iter().copied().map(opening).collect();
    let printed_openings: Vec<&str> = printed.iter().copied().map(opening).collect();
    for change in capture_diff_slices(Algorithm::Myers, &right_openings, &printed_openings) {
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

/// The first two words tell whose line it is, as in `Ente 4` or `7 Parco`, whatever is wrong after them.
fn opening(line: &str) -> &str {
    match line.match_indices(' ').nth(1) {
        Some((end, _)) => &line[..end],
        None => line,
    }
}

fn marked(index: usize, line: &str, other: &str) -> MarkedLine {
    let pieces = mark(line, other, LONGEST_LINE);
    MarkedLine { index, pieces }
}
