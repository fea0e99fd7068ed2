//! Holds the model's lines against the answers that the alignment gives them, and notes where they differ.

use std::ops::Range;

use super::answers::{Answer, Answers, Says, Slot};
use super::aspect::{self, Aspect, Difference, OfChoice};
pub use super::work::Halt;
use super::work::{STEPS_PER_FIELD, Work};
use crate::diff::reading::{Claim, Content};
use crate::year::{Keyword, Section};

/// What is judged. A set that is not judged is taken as the program chose it.
#[derive(Clone)]
pub struct View {
    pub aspects: Vec<Aspect>,
    pub reports: Reports,
    /// A difference before the first such event says nothing about that event.
    pub after: Option<Keyword>,
    /// Whether only the lines that are there count, and not that some are missing or extra.
    pub overlooks_lost_lines: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reports {
    /// Those of `stampa`.
    Asked,
    /// The one after the committee.
    Last,
    All,
}

impl View {
    /// Every line.
    pub fn whole() -> Self {
        let mut aspects = vec![
            Aspect::Survives,
            Aspect::NoExtraChoice,
            Aspect::NoExtraReport,
            Aspect::Spaces,
        ];
        aspects.extend(Aspect::OF_SELECTIONS);
        aspects.extend(Aspect::OF_THE_COMMITTEE);
        aspects.extend(Aspect::OF_REPORTS);
        Self {
            aspects,
            reports: Reports::All,
            after: None,
            overlooks_lost_lines: false,
        }
    }
}

/// Saves working out the steps of a long year that the right rules are known to give.
#[derive(Default)]
pub struct Shortcut {
    /// A step is a selection, a report or the committee's choice.
    pub steps: Range<usize>,
    /// The committee's picks, in their order.
    pub picks: Vec<usize>,
}

/// A choice's line in the output.
#[derive(Clone, Copy)]
pub struct Claimed<'a> {
    pub line: u32,
    pub claim: &'a Claim,
}

pub struct Comparison<'a> {
    answers: &'a Answers<'a>,
    view: &'a View,
    pub shortcut: Option<&'a Shortcut>,
    pub stops_at_first: bool,
    /// The index of the answer after the latest that has been taken.
    next: usize,
    /// Earlier answers that stand for steps which the model has not come to.
    passed_over: Vec<usize>,
    /// The model's current step, from 1.
    pub step: usize,
    /// How many of the events' steps the model has been through. It may then do the last one again.
    events_done: usize,
    /// The event that the view has yet to see.
    awaited: Option<Keyword>,
    pub differences: Vec<Difference>,
    pub first_wrong_step: Option<usize>,
}

impl<'a> Comparison<'a> {
    pub fn new(answers: &'a Answers<'a>, view: &'a View) -> Self {
        Self {
            answers,
            view,
            shortcut: None,
            stops_at_first: false,
            next: 0,
            passed_over: Vec::new(),
            step: 0,
            events_done: 0,
            awaited: view.after,
            differences: Vec::new(),
            first_wrong_step: None,
        }
    }

    pub fn see(&mut self, keyword: Keyword) {
        if self.awaited == Some(keyword) {
            self.awaited = None;
        }
    }

    pub fn begin_step(&mut self) {
        self.step += 1;
    }

    /// The shortcut, if it covers this step.
    pub fn shortcut_here(&self) -> Option<&'a Shortcut> {
        self.shortcut
            .filter(|shortcut| shortcut.steps.contains(&self.step))
    }

    pub fn judges(&self, aspect: Aspect) -> bool {
        self.shortcut_here().is_none() && self.view.aspects.contains(&aspect)
    }

    pub fn overlooks_lost_lines(&self) -> bool {
        self.view.overlooks_lost_lines
    }

    fn judges_any(&self, aspects: &[Aspect]) -> bool {
        aspects.iter().any(|&aspect| self.judges(aspect))
    }

    pub fn differ(&mut self, aspect: Aspect, line: Option<u32>) -> Result<(), Halt> {
        let is_a_lost_line = match aspect {
            Aspect::Selection(_) | Aspect::Committee(_) => line.is_none(),
            Aspect::ReportPrinted | Aspect::LastReportPrinted => true,
            Aspect::NoExtraChoice | Aspect::NoExtraReport => true,
            _ => false,
        };
        if !self.judges(aspect) || (is_a_lost_line && self.overlooks_lost_lines()) {
            return Ok(());
        }
        if self.awaited.is_some() {
            return Err(Halt::Lost);
        }
        self.differences.push(Difference { aspect, line });
        self.first_wrong_step.get_or_insert(self.step);
        if self.stops_at_first {
            return Err(Halt::Differs);
        }
        Ok(())
    }

    /// What the output has for the model's next selection or `stampa`.
    fn slot_of_next_event(&mut self) -> Slot {
        let of_events = &self.answers.slots[..self.answers.slots.len() - 2];
        self.events_done += 1;
        let slot = of_events.get(self.events_done - 1);
        slot.copied().unwrap_or(Slot::Missing)
    }

    /// The line of the model's next selection. `None` if the program left it out.
    pub fn selection(&mut self) -> Result<Option<Claimed<'a>>, Halt> {
        let mut slot = self.slot_of_next_event();
        let is_a_repeat = self.events_done + 2 > self.answers.slots.len();
        if is_a_repeat && let Some(Says::Choice(_)) = self.next_extra() {
            slot = Slot::Answer(self.next);
        }
        self.choice(slot, Aspect::Selection)
    }

    pub fn committee(&mut self) -> Result<Option<Claimed<'a>>, Halt> {
        let slot = self.answers.slots[self.answers.slots.len() - 2];
        self.choice(slot, Aspect::Committee)
    }

    fn choice(
        &mut self,
        slot: Slot,
        aspect: fn(OfChoice) -> Aspect,
    ) -> Result<Option<Claimed<'a>>, Halt> {
        let is_judged = self.judges_any(&OfChoice::ALL.map(aspect));
        let Some(Answer {
            line,
            says: Says::Choice(claim),
            ..
        }) = self.take(slot, is_judged)?
        else {
            if slot != Slot::NotReached {
                return Ok(None);
            }
            // No misreading explains a line that the program never came to.
            self.differ(aspect(OfChoice::Printed), None)?;
            self.differ(aspect(OfChoice::Set), None)?;
            return Err(Halt::Lost);
        };
        Ok(Some(Claimed { line: *line, claim }))
    }

    pub fn judges_report(&self, is_last: bool) -> bool {
        let is_in_view = match self.view.reports {
            Reports::Asked => !is_last,
            Reports::Last => is_last,
            Reports::All => true,
        };
        is_in_view && self.judges_any(&Aspect::OF_REPORTS)
    }

    /// Takes the next report. `model` is `None` if this one is not judged.
    pub fn report(
        &mut self,
        model: Option<&[Content]>,
        is_last: bool,
        work: &mut Work,
    ) -> Result<(), Halt> {
        let mut slot = self.answers.slots[self.answers.slots.len() - 1];
        let mut absence = Aspect::LastReportPrinted;
        if !is_last {
            slot = self.slot_of_next_event();
            absence = Aspect::ReportPrinted;
        }
        // The model may print a report that is not due here.
        if matches!(slot, Slot::Missing | Slot::NotReached)
            && let Some(Says::Report(_)) = self.next_extra()
        {
            slot = Slot::Answer(self.next);
        }
        let is_early = matches!(slot, Slot::Answer(index) if index < self.next);
        let printed = match self.take(slot, model.is_some())? {
            Some(Answer {
                says: Says::Report(printed),
                ..
            }) if !is_early => printed,
            _ if model.is_none_or(<[Content]>::is_empty) => return Ok(()),
            _ => return self.differ(absence, None),
        };
        // A report that stops halfway is the crash itself, and the rows that it lacks are no news.
        let is_the_end = self.answers.is_cut && self.next == self.answers.list.len();
        let Some(model) = model else {
            if is_the_end
                && !printed
                    .lines
                    .contains(&Content::Heading(Section::Available))
            {
                return Err(Halt::Lost);
            }
            return Ok(());
        };
        if is_the_end && printed.lines.len() < model.len() {
            self.differ(Aspect::Survives, None)?;
            return Err(Halt::Lost);
        }
        work.spend(STEPS_PER_FIELD * printed.field_count)?;
        // With no line of the committee's, nothing tells where the projects should be.
        let lacks_the_committee = self.answers.slots[self.answers.slots.len() - 2] == Slot::Missing;
        let only_funders_count = is_last && lacks_the_committee && self.overlooks_lost_lines();
        for difference in aspect::differences(model, printed) {
            if !only_funders_count || Aspect::OF_FUNDERS.contains(&difference.aspect) {
                self.differ(difference.aspect, difference.line)?;
            }
        }
        Ok(())
    }

    /// After the model's last line.
    pub fn end(&mut self) -> Result<(), Halt> {
        self.begin_step();
        let answers = self.answers;
        for index in std::mem::take(&mut self.passed_over) {
            self.differ_by_an_extra(&answers.list[index])?;
        }
        for answer in &answers.list[self.next..] {
            self.differ_by_an_extra(answer)?;
        }
        if answers.is_cut {
            self.differ(Aspect::EndsWell, None)?;
        }
        Ok(())
    }

    fn next_extra(&self) -> Option<&'a Says<'a>> {
        let next = self.answers.list.get(self.next)?;
        if next.is_extra {
            Some(&next.says)
        } else {
            None
        }
    }

    /// `None` if the line was left out. It is an error if that cannot be told.
    fn take(&mut self, slot: Slot, is_judged: bool) -> Result<Option<&'a Answer<'a>>, Halt> {
        let answers = self.answers;
        let index = match slot {
            Slot::Answer(index) => index,
            Slot::Unreadable => return Err(Halt::Lost),
            Slot::NotReached if answers.is_cut => {
                // If it was printing something else when it ended, it may never have come here.
                if is_judged && self.next == answers.list.len() {
                    self.differ(Aspect::Survives, None)?;
                }
                return Err(Halt::Lost);
            }
            // The stray text may be this line, in words that we do not know.
            Slot::NotReached if answers.ends_in_other_text => return Err(Halt::Lost),
            Slot::Missing | Slot::NotReached => return Ok(None),
        };
        if index < self.next {
            // It was printed before its turn.
            if let Ok(place) = self.passed_over.binary_search(&index) {
                self.passed_over.remove(place);
            }
            self.differ_by_an_extra(&answers.list[index])?;
            return Ok(Some(&answers.list[index]));
        }
        for earlier in self.next..index {
            if answers.list[earlier].is_extra {
                self.differ_by_an_extra(&answers.list[earlier])?;
            } else {
                self.passed_over.push(earlier);
            }
        }
        self.next = index + 1;
        Ok(Some(&answers.list[index]))
    }

    fn differ_by_an_extra(&mut self, answer: &Answer) -> Result<(), Halt> {
        let aspect = match answer.says {
            Says::Choice(_) => Aspect::NoExtraChoice,
            Says::Report(_) => Aspect::NoExtraReport,
        };
        self.differ(aspect, Some(answer.line))
    }
}
