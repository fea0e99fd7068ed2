//! What there is to say of a submission, beside its score. These are facts, and each gets its words last.
//! The words are safe to print.

mod build_error;
mod doubt;
mod note;

pub use build_error::BuildError;
pub use doubt::Doubt;
pub use note::Note;

use crate::text::count;

const MOST_REMARKS: usize = 20;

#[derive(Default)]
pub struct Remarks {
    pub notes: Vec<Note>,
    pub doubts: Vec<Doubt>,
    /// Those that matter only if the mark is not full: the student's own build may do better.
    pub doubts_if_low: Vec<Doubt>,
}

impl Remarks {
    pub fn append(&mut self, other: &mut Self) {
        self.notes.append(&mut other.notes);
        self.doubts.append(&mut other.doubts);
        self.doubts_if_low.append(&mut other.doubts_if_low);
    }

    /// Adds the doubts that matter once the program has failed a case.
    pub fn doubt_a_low_mark(&mut self) {
        self.doubts.append(&mut self.doubts_if_low);
    }

    /// Keeps each remark once, and not too many.
    pub fn keep_short(&mut self) {
        keep_first_few(&mut self.doubts);
        keep_first_few(&mut self.doubts_if_low);
        let dropped = keep_first_few(&mut self.notes);
        if dropped > 0 {
            let words = format!("and {}", count(dropped, "more note"));
            self.notes.push(Note::Other(words));
        }
    }
}

/// Returns how many found no room.
fn keep_first_few<T: PartialEq>(remarks: &mut Vec<T>) -> usize {
    let mut dropped = 0;
    for remark in std::mem::take(remarks) {
        if remarks.contains(&remark) {
            continue;
        }
        if remarks.len() < MOST_REMARKS {
            remarks.push(remark);
        } else {
            dropped += 1;
        }
    }
    dropped
}
