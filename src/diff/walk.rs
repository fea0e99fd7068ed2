//! Takes an output's blocks one by one, as the year asks for them. Findings and causes both go this way.
//!
//! Where the next block is not the one that is due, a count says why. The walk then ends, as nothing tells what
//! the program did in between.

use foldhash::HashMap;

use super::reading::{
    Block, Chooser, Content, Printed, Reading, has_words_of_a_choice, interrupts_a_report,
};
use crate::checker::{Event, Events};
use crate::year::Section;

/// What a block is for. The order of the due ones depends on no choice.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Purpose {
    Choice(Chooser),
    Report,
}

const COMMITTEE: Purpose = Purpose::Choice(Chooser::Committee);

/// How many blocks of one purpose the events ask for, and how many the output has.
#[derive(Clone, Copy, Default)]
pub struct Count {
    pub due: usize,
    pub printed: usize,
}

/// An output's blocks, each with its purpose.
pub struct Outline<'a> {
    pub reading: Reading<'a>,
    /// `None` for a remark of the program's own.
    purposes: Vec<Option<Purpose>>,
    due: Vec<Purpose>,
    counts: HashMap<Purpose, Count>,
    /// Where a selection's line lacks its funder's id, all selections are counted together.
    lacks_ids: bool,
    /// Whether there are more runs of report lines than reports are due.
    has_too_many_pieces: bool,
}

/// Why the block that is due cannot be taken. Each has the block that stands in its place.
#[derive(Clone, Copy)]
pub enum Mismatch<'a> {
    /// Only remarks are left, if anything is.
    Ended,
    /// The output has fewer blocks like the due one than the events ask for.
    Missing(&'a Block<'a>),
    /// It has more like this one.
    Extra(&'a Block<'a>),
    /// Both of those, and both blocks are choices.
    OtherChooser(&'a Block<'a>),
    /// Neither. The due block comes later.
    Misplaced(&'a Block<'a>),
    InsideAReport(&'a Block<'a>),
    /// It lacks a heading, and there are more reports than are due.
    PieceOfAReport(&'a Block<'a>),
    /// It may be the due block, in words that we do not know.
    Unreadable(&'a Printed<'a>),
}

impl<'a> Outline<'a> {
    pub fn new(reading: Reading<'a>, events: &Events) -> Self {
        let mut due = Vec::new();
        for line in events.list() {
            match line.event {
                Event::Selection(key) => due.push(Purpose::Choice(Chooser::Funder(events[key].id))),
                Event::Report => due.push(Purpose::Report),
                _ => {}
            }
        }
        due.extend([COMMITTEE, Purpose::Report]);
        let mut claims = reading.blocks.iter().filter_map(Block::claim);
        let lacks_ids = claims.any(|claim| claim.chooser == Chooser::Unnamed);
        let mut outline = Self {
            purposes: vec![None; reading.blocks.len()],
            reading,
            due,
            counts: HashMap::default(),
            lacks_ids,
            has_too_many_pieces: false,
        };
        for index in 0..outline.due.len() {
            outline
                .counts
                .entry(outline.key(outline.due[index]))
                .or_default()
                .due += 1;
        }
        outline.give_purposes(|block, _| !block.may_be_a_remark());
        // A block in other words counts only where those in the right words are too few.
        outline.give_purposes(|block, count| match block {
            Block::Choice(_) => count.printed < count.due,
            Block::Report(_) => count.printed == 0,
            Block::Stray(_) => false,
        });
        // A heading that has moved splits a report or joins two, and then none is extra or missing.
        let headings = outline.most_headings();
        let reports = outline.counts.entry(Purpose::Report).or_default();
        outline.has_too_many_pieces = reports.printed > reports.due;
        if headings == reports.due {
            reports.printed = reports.due;
        }
        outline
    }

    fn give_purposes(&mut self, counts_as_a_block: impl Fn(&Block, Count) -> bool) {
        let mut given = Vec::new();
        for (index, block) in self.reading.blocks.iter().enumerate() {
            let purpose = purpose_of(block);
            if self.purposes[index].is_none() && counts_as_a_block(block, self.count(purpose)) {
                given.push((index, purpose));
            }
        }
        for (index, purpose) in given {
            self.purposes[index] = Some(purpose);
            self.counts.entry(self.key(purpose)).or_default().printed += 1;
        }
    }

    /// What the blocks of this purpose are counted under.
    pub fn key(&self, purpose: Purpose) -> Purpose {
        match purpose {
            Purpose::Choice(Chooser::Funder(_)) if self.lacks_ids => {
                Purpose::Choice(Chooser::Unnamed)
            }
            _ => purpose,
        }
    }

    pub fn count(&self, purpose: Purpose) -> Count {
        self.counts
            .get(&self.key(purpose))
            .copied()
            .unwrap_or_default()
    }

    /// The choices and the reports, without the remarks.
    pub fn answers(&self) -> impl DoubleEndedIterator<Item = &Block<'a>> {
        let blocks = self.reading.blocks.iter().zip(&self.purposes);
        blocks
            .filter(|(_, purpose)| purpose.is_some())
            .map(|(block, _)| block)
    }

    pub fn remarks(&self) -> impl Iterator<Item = &Block<'a>> {
        let blocks = self.reading.blocks.iter().zip(&self.purposes);
        blocks
            .filter(|(_, purpose)| purpose.is_none())
            .map(|(block, _)| block)
    }

    /// How often the commonest heading is printed in its own words.
    fn most_headings(&self) -> usize {
        let mut times: HashMap<Section, usize> = HashMap::default();
        for line in self.answers().flat_map(Block::lines) {
            if let Content::Heading(section) = line.content
                && line.slips.is_empty()
            {
                *times.entry(section).or_default() += 1;
            }
        }
        times.into_values().max().unwrap_or(0)
    }

    /// Whether the output may have been cut off, so that its counts say little.
    fn lacks_its_end(&self) -> bool {
        self.count(COMMITTEE).printed == 0
    }

    fn is_a_piece(&self, block: &Block) -> bool {
        let lacks_a_heading =
            |block: &&Block| matches!(block, Block::Report(_)) && block.headings() < 3;
        let reports = self.count(Purpose::Report);
        self.has_too_many_pieces
            && lacks_a_heading(&block)
            && (reports.printed == reports.due
                || self.answers().filter(lacks_a_heading).count() > 1)
    }

    pub fn walk(&'a self) -> Walk<'a> {
        Walk {
            outline: self,
            next: 0,
            steps_taken: 0,
        }
    }
}

pub fn purpose_of(block: &Block) -> Purpose {
    block
        .claim()
        .map_or(Purpose::Report, |claim| Purpose::Choice(claim.chooser))
}

impl Purpose {
    fn may_be(self, due: Self) -> bool {
        match (self, due) {
            (Self::Choice(own), Self::Choice(due)) => own.may_be(due),
            _ => self == due,
        }
    }
}

pub struct Walk<'a> {
    pub outline: &'a Outline<'a>,
    /// The index of the block after the latest that was taken.
    next: usize,
    steps_taken: usize,
}

impl<'a> Walk<'a> {
    /// Those that stand before the next choice or report, or else before the end.
    pub fn remarks_ahead(&self) -> &'a [Block<'a>] {
        let purposes = self.outline.purposes[self.next..].iter();
        let length = purposes.take_while(|purpose| purpose.is_none()).count();
        &self.outline.reading.blocks[self.next..self.next + length]
    }

    /// The next choice or report.
    pub fn peek(&self) -> Option<&'a Block<'a>> {
        self.outline
            .reading
            .blocks
            .get(self.next + self.remarks_ahead().len())
    }

    pub fn take(&mut self, due: Purpose) -> Result<&'a Block<'a>, Mismatch<'a>> {
        let index = self.next + self.remarks_ahead().len();
        let Some(block) = self.peek() else {
            return Err(self.unreadable_line(due).unwrap_or(Mismatch::Ended));
        };
        if interrupts_a_report(&self.outline.reading.blocks, index) {
            return Err(Mismatch::InsideAReport(block));
        }
        if self.outline.is_a_piece(block) {
            return Err(Mismatch::PieceOfAReport(block));
        }
        if !purpose_of(block).may_be(due) {
            return Err(self.mismatch(due, block));
        }
        self.next = index + 1;
        self.steps_taken += 1;
        Ok(block)
    }

    fn mismatch(&self, due: Purpose, found: &'a Block<'a>) -> Mismatch<'a> {
        let of_found = self.outline.count(purpose_of(found));
        let of_due = self.outline.count(due);
        let is_extra = of_found.printed > of_found.due;
        let has_too_few = of_due.printed < of_due.due && !self.outline.lacks_its_end();
        let is_missing = has_too_few || !self.has_ahead(due);
        if is_extra && is_missing && due != Purpose::Report && found.claim().is_some() {
            Mismatch::OtherChooser(found)
        } else if is_extra {
            Mismatch::Extra(found)
        } else if is_missing {
            self.unreadable_line(due)
                .unwrap_or(Mismatch::Missing(found))
        } else {
            Mismatch::Misplaced(found)
        }
    }

    /// Whether any block that is not taken yet has this purpose.
    pub fn has_ahead(&self, due: Purpose) -> bool {
        let mut purposes = self.outline.purposes[self.next..].iter().flatten();
        purposes.any(|purpose| purpose.may_be(due))
    }

    /// A stray line stands for the due block if it has a choice's words, or if nothing at all could be read.
    fn unreadable_line(&self, due: Purpose) -> Option<Mismatch<'a>> {
        let has_no_answers = self.outline.answers().next().is_none();
        for block in self.remarks_ahead() {
            // A line with no end is where the output was cut.
            if let Block::Stray(printed) = block
                && !printed.line.ending.is_empty()
                && (has_no_answers
                    || (due != Purpose::Report && has_words_of_a_choice(printed.line.text)))
            {
                return Some(Mismatch::Unreadable(printed));
            }
        }
        None
    }

    /// For a block that was taken, and is not right. Where several of its purpose follow one another, it may be a
    /// neighbour's: that is so if the output has fewer or more of them in a row, and in all.
    pub fn doubt_about_the_latest(&self) -> Option<Mismatch<'a>> {
        let outline = self.outline;
        let latest = &outline.reading.blocks[self.next - 1];
        let due = outline.due[self.steps_taken - 1];
        let steps = outline.due[self.steps_taken..].iter();
        let due_after = steps.take_while(|&&purpose| purpose == due).count();
        let blocks = outline.purposes[self.next..].iter().flatten();
        let printed_after = blocks
            .clone()
            .take_while(|purpose| purpose.may_be(due))
            .count();
        let is_cut_among_them = outline.lacks_its_end() && blocks.count() == printed_after;
        let count = outline.count(due);
        if printed_after < due_after && count.printed < count.due && !is_cut_among_them {
            Some(Mismatch::Missing(latest))
        } else if printed_after > due_after && count.printed > count.due {
            Some(Mismatch::Extra(latest))
        } else {
            None
        }
    }
}
