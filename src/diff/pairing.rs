//! Which line of a right report each printed one stands for.

use std::hash::Hash;

use foldhash::HashMap;

use super::reading::{Content, Printed};
use super::walk::Landmark;

pub struct Pairing {
    /// For each printed line, the index of the due line that it was meant to be.
    pub meant: Vec<Option<usize>>,
    /// For each due line, whether a printed one stands for it.
    pub is_printed: Vec<bool>,
}

impl Pairing {
    /// Pairs the lines by all their values, else by their ids, else by their places.
    pub fn of(due: &[Content], lines: &[Printed]) -> Self {
        let printed: &Vec<&Content> = &lines.iter().map(|line| &line.content).collect();
        let mut pairing = Self {
            meant: vec![None; printed.len()],
            is_printed: vec![false; due.len()],
        };
        pairing.pair_by(due, printed, Landmark::of);
        pairing.pair_by(due, printed, Content::row);
        pairing.pair_by(due, printed, Content::subject);
        // A row under the wrong heading is taken for the other sort, so its id alone does not tell whose it is.
        pairing.pair_by(due, printed, |line| {
            line.row().map(|row| (row.id(), row.name()))
        });
        pairing.pair_by_place(due, printed);
        pairing
    }

    fn join(&mut self, printed: usize, due: usize) {
        self.meant[printed] = Some(due);
        self.is_printed[due] = true;
    }

    /// Pairs each line that is still alone with the first due one that has the same key.
    fn pair_by<'c, Key: Eq + Hash>(
        &mut self,
        due: &'c [Content<'c>],
        printed: &[&'c Content<'c>],
        key_of: impl Fn(&'c Content<'c>) -> Option<Key>,
    ) {
        // A funder's row can read the same as a project's, so a key may be due twice. The first is last here.
        let mut waiting: HashMap<Key, Vec<usize>> = HashMap::default();
        for (index, line) in due.iter().enumerate().rev() {
            if !self.is_printed[index]
                && let Some(key) = key_of(line)
            {
                waiting.entry(key).or_default().push(index);
            }
        }
        for (place, line) in printed.iter().enumerate() {
            if self.meant[place].is_none()
                && let Some(key) = key_of(line)
                && let Some(index) = waiting.get_mut(&key).and_then(Vec::pop)
            {
                self.join(place, index);
            }
        }
    }

    /// Pairs a line with the due one whose place it has taken, if the two are alike.
    fn pair_by_place(&mut self, due: &[Content], printed: &[&Content]) {
        let mut next = 0;
        for (place, line) in printed.iter().enumerate() {
            let is_free = next < due.len() && !self.is_printed[next];
            if self.meant[place].is_none() && is_free && may_stand_for(line, &due[next]) {
                self.join(place, next);
            }
            if let Some(index) = self.meant[place] {
                next = index + 1;
            }
        }
    }
}

fn may_stand_for(printed: &Content, due: &Content) -> bool {
    match (printed, due) {
        (Content::Stray, _) => true,
        (Content::Row(_, row), Content::Row(_, right)) => {
            row.id().is_none() || row.name() == right.name()
        }
        _ => false,
    }
}
