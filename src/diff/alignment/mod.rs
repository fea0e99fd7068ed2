//! Which printed block stands for which due one. It is worked out once for a whole output, and
//! findings, causes, parts and the two outputs side by side all go by it.
//!
//! The order of the due blocks depends on no choice. `script` finds the fewest edits that turn them into
//! the printed ones. What is left over may be a block that has moved, or a line that could not be read.

mod due;
mod leftovers;
mod script;

use super::reading::{Block, Names, Printed, Reading};
use crate::checker::Events;
use crate::interpreter::Engines;
use crate::text::{Location, Source};
use crate::year::Subject;
use due::Due;

pub struct Alignment<'a> {
    /// In the order in which they start.
    pub blocks: Vec<Block<'a>>,
    /// For each block, the step that it stands for. `None` if it is extra.
    pub steps: Vec<Option<usize>>,
    /// For each step of the year: each selection and report, the committee, and the final report.
    pub places: Vec<Place>,
    /// False if the output has too many lines to read.
    pub is_whole: bool,
    pub names: Names<'a>,
    due: Due<'a>,
}

/// Where the output has what a step prints. The numbers are indexes of blocks.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    At(usize),
    /// It is there, but before or after its turn.
    Moved(usize),
    /// A stray line stands where it is due.
    Unreadable(usize),
    Missing {
        before: usize,
    },
    /// The output ends before it.
    NotReached,
}

impl<'a> Alignment<'a> {
    /// `is_cut` says that the program was stopped. The engines run only if blocks are missing or extra.
    pub fn of(output: &'a Source, events: &'a Events, is_cut: bool, engines: Engines) -> Self {
        let reading = Reading::of(output, events, is_cut);
        let mut due = Due::of(events);
        let pairs = script::pairs(&mut due, &reading.blocks, engines);
        let mut alignment = Self {
            steps: vec![None; reading.blocks.len()],
            blocks: reading.blocks,
            places: vec![Place::NotReached; due.steps.len()],
            is_whole: reading.is_whole,
            names: reading.names,
            due,
        };
        let mut next_step = 0;
        for pair in pairs {
            alignment.places[next_step..pair.step].fill(Place::Missing { before: pair.block });
            alignment.put(pair.step, Place::At(pair.block));
            next_step = pair.step + 1;
        }
        alignment.find_moved();
        alignment.find_unreadable();
        alignment.set_remarks_aside();
        alignment
    }

    fn put(&mut self, step: usize, place: Place) {
        self.places[step] = place;
        if let Some(block) = place.block() {
            self.steps[block] = Some(step);
        }
    }

    pub fn last_line(&self) -> Option<&Printed<'a>> {
        let last_lines = self.blocks.iter().filter_map(|block| block.lines().last());
        last_lines.max_by_key(|printed| printed.line.start)
    }

    /// Whether the funder or project is there at this step, whatever was chosen.
    pub fn is_there(&self, subject: Subject, step: usize) -> bool {
        self.due.is_there(subject, step)
    }

    /// The committee and the final report have none.
    pub fn event_of(&self, step: usize) -> Option<Location> {
        self.due.steps[step].event
    }

    /// Whether the output ends before the committee's line.
    pub fn stops_early(&self) -> bool {
        self.places.ends_with(&[Place::NotReached; 2])
    }
}

impl Place {
    pub fn block(self) -> Option<usize> {
        match self {
            Self::At(block) | Self::Moved(block) | Self::Unreadable(block) => Some(block),
            Self::Missing { .. } | Self::NotReached => None,
        }
    }
}
