//! Takes an output's choices and reports one by one, as the year asks for them. Findings and causes both go this way.
//!
//! The choices and the headings are the landmarks, whose order depends on no set. Where the next landmark is not
//! the one that is due, a count says why. The walk then ends, as nothing tells what the program did in between.

use foldhash::HashMap;

use super::reading::{Chooser, Content, LineKind, Printed, Reading, has_words_of_a_choice};
use crate::checker::{Event, Events};
use crate::year::Section;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Landmark {
    Choice(Chooser),
    Heading(Section),
}

pub const COMMITTEE: Landmark = Landmark::Choice(Chooser::Committee);
/// A report is known by its first heading.
pub const REPORT: Landmark = Landmark::Heading(Section::Funders);

/// How many landmarks of one kind the events ask for, and how many the output has.
#[derive(Clone, Copy, Default)]
pub struct Count {
    pub due: usize,
    pub printed: usize,
}

/// An output's lines, with the count of each landmark.
pub struct Outline<'a> {
    pub reading: Reading<'a>,
    /// The landmark that opens each step of the year.
    steps: Vec<Landmark>,
    counts: HashMap<Landmark, Count>,
    /// Where a selection's line lacks its funder's id, all selections are counted together.
    lacks_ids: bool,
}

/// Why the landmark that is due cannot be taken. Each has the line that stands in its place.
#[derive(Clone, Copy)]
pub enum Mismatch<'a> {
    /// Only remarks are left, if anything is.
    Ended,
    /// The output has fewer lines like the due one than the events ask for.
    Missing(&'a Printed<'a>),
    /// The output has more lines like this one than the events ask for.
    Extra(&'a Printed<'a>),
    /// The due choice is missing, and this choice is extra.
    OtherChooser(&'a Printed<'a>),
    /// The due line comes later.
    Misplaced(&'a Printed<'a>),
    /// This may be the due line, in words that we do not know.
    Unreadable(&'a Printed<'a>),
}

impl Landmark {
    pub fn of(line: &Content) -> Option<Self> {
        match line {
            Content::Choice(claim) => Some(Self::Choice(claim.chooser)),
            Content::Heading(section) => Some(Self::Heading(*section)),
            Content::Row(..) | Content::Stray => None,
        }
    }

    fn may_be(self, due: Self) -> bool {
        match (self, due) {
            (Self::Choice(own), Self::Choice(due)) => own.may_be(due),
            _ => self == due,
        }
    }
}

fn landmark_of(printed: &Printed) -> Option<Landmark> {
    if printed.is_a_remark {
        return None;
    }
    Landmark::of(&printed.content)
}

impl<'a> Outline<'a> {
    pub fn new(reading: Reading<'a>, events: &Events) -> Self {
        let mut steps = Vec::new();
        for line in events.list() {
            match line.event {
                Event::Selection(key) => {
                    steps.push(Landmark::Choice(Chooser::Funder(events[key].id)))
                }
                Event::Report => steps.push(REPORT),
                _ => {}
            }
        }
        steps.extend([COMMITTEE, REPORT]);
        let mut claims = reading.lines.iter().filter_map(Printed::claim);
        let mut outline = Self {
            lacks_ids: claims.any(|claim| claim.chooser == Chooser::Unnamed),
            reading,
            steps: steps.clone(),
            counts: HashMap::default(),
        };
        for step in steps {
            outline.count_mut(step).due += 1;
        }
        for section in Section::ALL {
            outline.count_mut(Landmark::Heading(section)).due = outline.count(REPORT).due;
        }
        outline.count_the_printed();
        // A choice in other words counts only where those in the right words are too few.
        for index in 0..outline.reading.lines.len() {
            if let Some(claim) = outline.reading.lines[index].claim() {
                let count = outline.count(Landmark::Choice(claim.chooser));
                outline.reading.lines[index].is_a_remark &= count.printed >= count.due;
            }
        }
        outline.count_the_printed();
        outline
    }

    fn count_the_printed(&mut self) {
        for count in self.counts.values_mut() {
            count.printed = 0;
        }
        let landmarks: Vec<Landmark> = self.reading.lines.iter().filter_map(landmark_of).collect();
        for landmark in landmarks {
            self.count_mut(landmark).printed += 1;
        }
    }

    /// What these landmarks are counted under.
    pub fn key(&self, landmark: Landmark) -> Landmark {
        match landmark {
            Landmark::Choice(Chooser::Funder(_)) if self.lacks_ids => {
                Landmark::Choice(Chooser::Unnamed)
            }
            _ => landmark,
        }
    }

    pub fn count(&self, landmark: Landmark) -> Count {
        let count = self.counts.get(&self.key(landmark));
        count.copied().unwrap_or_default()
    }

    fn count_mut(&mut self, landmark: Landmark) -> &mut Count {
        self.counts.entry(self.key(landmark)).or_default()
    }

    /// An output that lacks its end may have been cut off, so its counts say little.
    pub fn lacks_its_end(&self) -> bool {
        self.count(COMMITTEE).printed == 0
    }

    pub fn walk(&'a self) -> Walk<'a> {
        Walk {
            outline: self,
            ahead: &self.reading.lines,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Walk<'a> {
    pub outline: &'a Outline<'a>,
    /// The lines that are not taken yet.
    pub ahead: &'a [Printed<'a>],
}

impl<'a> Walk<'a> {
    /// The remarks before the next choice or report, or else before the end.
    pub fn remarks_ahead(&self) -> &'a [Printed<'a>] {
        let remarks = self.ahead.iter().take_while(|line| line.is_a_remark);
        &self.ahead[..remarks.count()]
    }

    /// The line of the next landmark.
    pub fn peek(&self) -> Option<&'a Printed<'a>> {
        self.ahead.iter().find(|line| landmark_of(line).is_some())
    }

    fn landmarks_ahead(&self) -> impl Iterator<Item = Landmark> + Clone {
        self.ahead.iter().filter_map(landmark_of)
    }

    pub fn has_ahead(&self, due: Landmark) -> bool {
        self.landmarks_ahead().any(|landmark| landmark.may_be(due))
    }

    /// Passes over all that stands before the landmark.
    pub fn take(&mut self, due: Landmark) -> Result<&'a Printed<'a>, Mismatch<'a>> {
        for (index, printed) in self.ahead.iter().enumerate() {
            if let Some(found) = landmark_of(printed) {
                if !found.may_be(due) {
                    return Err(self.mismatch(due, found, printed));
                }
                self.ahead = &self.ahead[index + 1..];
                return Ok(printed);
            }
        }
        Err(self.unreadable_line(due).unwrap_or(Mismatch::Ended))
    }

    /// Takes lines for as long as their sections follow one another, whichever headings they have.
    pub fn take_report(&mut self) -> Result<&'a [Printed<'a>], Mismatch<'a>> {
        let lines = &self.ahead[self.remarks_ahead().len()..];
        let mut open = None;
        let mut length = 0;
        for (index, line) in lines.iter().enumerate() {
            match line.kind() {
                _ if line.is_a_remark => continue,
                LineKind::Heading(section) if Some(section) > open => open = Some(section),
                LineKind::Row(section) if Some(section) >= open => open = Some(section),
                _ => break,
            }
            length = index + 1;
        }
        if length == 0 {
            self.take(REPORT)?;
        }
        self.ahead = &lines[length..];
        Ok(&lines[..length])
    }

    /// The first heading that is not where the next report needs it.
    pub fn fault_in_the_headings(mut self) -> Option<(Section, Mismatch<'a>)> {
        for section in Section::ALL {
            if let Err(mismatch) = self.take(Landmark::Heading(section)) {
                return Some((section, mismatch));
            }
        }
        // Unless a choice or `Enti` follows, nothing tells where the report ends.
        self.peek()?.kind().section()?;
        Some((Section::Funders, self.take(REPORT).err()?))
    }

    fn mismatch(&self, due: Landmark, found: Landmark, printed: &'a Printed<'a>) -> Mismatch<'a> {
        let of_found = self.outline.count(found);
        let of_due = self.outline.count(due);
        let is_extra = of_found.printed > of_found.due;
        let has_too_few = of_due.printed < of_due.due && !self.outline.lacks_its_end();
        let is_missing = has_too_few || !self.has_ahead(due);
        let are_choices = matches!((due, found), (Landmark::Choice(_), Landmark::Choice(_)));
        if is_extra && is_missing && are_choices {
            Mismatch::OtherChooser(printed)
        } else if is_extra {
            Mismatch::Extra(printed)
        } else if is_missing {
            self.unreadable_line(due)
                .unwrap_or(Mismatch::Missing(printed))
        } else {
            Mismatch::Misplaced(printed)
        }
    }

    /// A stray line stands for the due one if it has a choice's words, or if nothing at all could be read.
    fn unreadable_line(&self, due: Landmark) -> Option<Mismatch<'a>> {
        let has_no_answers = self.outline.reading.answers().next().is_none();
        for printed in self.remarks_ahead() {
            let may_be_the_choice =
                matches!(due, Landmark::Choice(_)) && has_words_of_a_choice(printed.line.text);
            if printed.content == Content::Stray
                && !printed.lacks_its_end()
                && (has_no_answers || may_be_the_choice)
            {
                return Some(Mismatch::Unreadable(printed));
            }
        }
        None
    }

    /// Where several steps of one kind follow one another, the next lines may be those of a neighbour of this
    /// step. That is so if the output has fewer or more of them in a row, and also in all.
    pub fn doubt_about_step(&self, step: usize) -> Option<Mismatch<'a>> {
        let steps = &self.outline.steps[step..];
        let due = steps[0];
        let due_in_a_row = steps.iter().take_while(|&&step| step == due).count();
        let opens_a_step = |one: &Landmark| matches!(*one, Landmark::Choice(_) | REPORT);
        let mut printed = self.landmarks_ahead().filter(opens_a_step);
        let in_a_row = printed.clone().take_while(|one| one.may_be(due)).count();
        let is_cut_among_them = self.outline.lacks_its_end() && printed.nth(in_a_row).is_none();
        let count = self.outline.count(due);
        if in_a_row < due_in_a_row && count.printed < count.due && !is_cut_among_them {
            Some(Mismatch::Missing(self.peek()?))
        } else if in_a_row > due_in_a_row && count.printed > count.due {
            Some(Mismatch::Extra(self.peek()?))
        } else {
            None
        }
    }
}
