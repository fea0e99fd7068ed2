//! What the edit script leaves over: steps with no block, and blocks and lines with no step.

use std::ops::Range;

use foldhash::HashSet;

use super::due::Fit;
use super::{Alignment, Place};
use crate::diff::reading::{Block, Content, Printed, has_words_of_a_choice};
use crate::year::Section;

/// Of the extra blocks, so many are held against each missing one.
const MOST_MOVED: usize = 50;

impl Alignment<'_> {
    /// A block that is extra in one place and missing in another has moved.
    pub(super) fn find_moved(&mut self) {
        let is_extra =
            |&index: &usize| self.steps[index].is_none() && !self.blocks[index].may_be_a_remark();
        let extras: Vec<usize> = (0..self.blocks.len())
            .filter(is_extra)
            .take(MOST_MOVED)
            .collect();
        for index in extras {
            let block = &self.blocks[index];
            let summary = self.due.summary(block);
            let mut placed = self.places.iter().filter_map(|place| place.block());
            let is_a_copy = placed.any(|other| self.blocks[other].says_the_same_as(block));
            let mut best: Option<(Fit, usize)> = None;
            for (step, place) in self.places.iter().enumerate() {
                if place.block().is_some() || !self.due.steps[step].has_label_of(&summary) {
                    continue;
                }
                let fit = self.due.steps[step].fit(&summary);
                let may_be_it = fit != Fit::Impossible && !is_a_copy;
                let is_it = match place {
                    // A block may well fit some step that the output never comes to.
                    Place::NotReached => may_be_it && self.places[..step].last() != Some(place),
                    _ => may_be_it || fit == Fit::Exact,
                };
                if is_it && best.is_none_or(|(best_fit, _)| fit < best_fit) {
                    best = Some((fit, step));
                }
            }
            if let Some((_, step)) = best {
                self.put(step, Place::Moved(index));
            }
        }
    }

    /// A stray line that stands where a block is missing is that block, unless its like is also
    /// printed where nothing is missing.
    pub(super) fn find_unreadable(&mut self) {
        let gaps = self.gaps();
        let mut remarks = HashSet::default();
        for gap in gaps.iter().filter(|gap| gap.steps.is_empty()) {
            for (_, text) in self.strays_in(gap) {
                remarks.insert(self.names.wording_of(text));
            }
        }
        for gap in gaps.iter().filter(|gap| !gap.steps.is_empty()) {
            let mut strays = self.strays_in(gap);
            strays.retain(|(_, text)| !remarks.contains(&self.names.wording_of(text)));
            let mut likely = strays.clone();
            likely.retain(|(_, text)| has_words_of_a_choice(text));
            let are_choices = gap
                .steps
                .iter()
                .all(|&step| self.due.steps[step].chooser.is_some());
            // The last words of a program that gives up stand for nothing.
            let is_the_end = gap.blocks.start > 0 && gap.blocks.end == self.blocks.len();
            if is_the_end || (are_choices && !likely.is_empty()) {
                strays = likely;
            }
            let blocks: Vec<usize> = strays.iter().map(|&(block, _)| block).collect();
            for (&step, &block) in gap.steps.iter().zip(&blocks) {
                self.put(step, Place::Unreadable(block));
            }
            // A report takes many lines.
            if let Some(&last) = gap.steps.last()
                && self.due.steps[last].chooser.is_none()
            {
                for &block in blocks.iter().skip(gap.steps.len()) {
                    self.steps[block] = Some(last);
                }
            }
        }
    }

    fn gaps(&self) -> Vec<Gap> {
        let mut gaps = Vec::new();
        let mut steps = Vec::new();
        let mut start = 0;
        for (step, place) in self.places.iter().enumerate() {
            match *place {
                Place::At(block) => {
                    let steps = std::mem::take(&mut steps);
                    gaps.push(Gap {
                        steps,
                        blocks: start..block,
                    });
                    start = block + 1;
                }
                Place::Missing { .. } | Place::NotReached => steps.push(step),
                Place::Moved(_) | Place::Unreadable(_) => {}
            }
        }
        gaps.push(Gap {
            steps,
            blocks: start..self.blocks.len(),
        });
        gaps
    }

    /// Each as its index and its text.
    fn strays_in(&self, gap: &Gap) -> Vec<(usize, &str)> {
        let mut strays = Vec::new();
        for index in gap.blocks.clone() {
            // A line with no end is where the output was cut.
            if let Block::Stray(printed) = &self.blocks[index]
                && !printed.line.ending.is_empty()
            {
                strays.push((index, printed.line.text));
            }
        }
        strays
    }

    /// Where other rows have the right fields, one that has not is a remark of the program's, such as
    /// `3 Orto pref 1200`. That is unless the report lacks a row for that funder or project. In the final
    /// report, a row for nobody stays a row too: a program that reads past its input's end makes one up.
    pub(super) fn set_remarks_aside(&mut self) {
        let mut has_funders = false;
        let mut has_projects = false;
        for printed in self
            .blocks
            .iter()
            .flat_map(Block::lines)
            .filter(|line| is_well_formed(line))
        {
            has_funders |= printed.content.section() == Some(Section::Funders);
            has_projects |= printed.content.section() != Some(Section::Funders);
        }
        for (block, step) in self.blocks.iter_mut().zip(&self.steps) {
            let (Block::Report(lines), &Some(step)) = (block, step) else {
                continue;
            };
            let whole_rows = lines.iter().filter(|line| is_well_formed(line));
            let mut listed: HashSet<_> = whole_rows
                .filter_map(|line| line.content.subject())
                .collect();
            for printed in lines
                .iter_mut()
                .filter(|line| line.is_verbatim && !is_well_formed(line))
            {
                let has_others = match printed.content.section() {
                    Some(Section::Funders) => has_funders,
                    _ => has_projects,
                };
                let Some(subject) = printed.content.subject() else {
                    continue;
                };
                let mut is_a_row = step + 1 == self.places.len();
                if self.due.is_there(subject, step) {
                    is_a_row = listed.insert(subject);
                }
                if has_others && !is_a_row {
                    *printed = Printed::stray(printed.line);
                }
            }
        }
    }
}

/// What lies between two blocks that are in their places.
struct Gap {
    /// Those that have no block.
    steps: Vec<usize>,
    blocks: Range<usize>,
}

fn is_well_formed(printed: &Printed) -> bool {
    matches!(&printed.content, Content::Row(section, row) if row.is_well_formed(*section))
}
