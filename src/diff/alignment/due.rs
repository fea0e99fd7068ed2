//! The blocks that are due, and how well a printed one fits each of them.

use std::ops::Range;

use foldhash::HashMap;

use crate::checker::{Event, Events};
use crate::diff::reading::{Block, Chooser, Claim, Content, Kind};
use crate::interpreter::{Engines, Payer, Step, Year};
use crate::text::Location;
use crate::year::{Section, Subject};

/// A moment is a line of the input. The committee and the final report come at this one.
const ENDING: u32 = u32::MAX - 1;

pub struct Due<'a> {
    events: &'a Events,
    pub steps: Vec<DueStep>,
    /// The moments at which each funder and project is there. No choice changes those.
    lives: HashMap<Subject, Range<u32>>,
}

pub struct DueStep {
    pub event: Option<Location>,
    /// `None` for a report.
    pub chooser: Option<Chooser>,
    /// How many rows a report has here.
    pub rows: usize,
    /// What `run` prints for a selection, once it has been asked.
    pub of_run: Option<Claim>,
}

/// What a block says, in the form that is quick to hold against many steps.
pub struct Summary<'b> {
    /// `None` for a report.
    pub claim: Option<&'b Claim>,
    /// Those that have a row's fields.
    pub rows: usize,
    /// The moments at which all that it lists is there.
    moments: Range<u32>,
}

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    /// A choice is `run`'s, or a report has the funders and projects that are due.
    Exact,
    Possible,
    /// It funds something where `run` funds nothing, or the reverse.
    Unlikely,
    /// It lists a funder or a project that is not there at this step.
    Impossible,
}

impl<'a> Due<'a> {
    pub fn of(events: &'a Events) -> Self {
        let mut due = Self {
            events,
            steps: Vec::new(),
            lives: HashMap::default(),
        };
        let mut rows = 0;
        for line in events.list() {
            let subject = match line.event {
                Event::Proposal(key) | Event::Withdrawal(key) => Subject::Project(events[key].id),
                Event::Registration(key) | Event::Cancellation(key) => {
                    Subject::Funder(events[key].id)
                }
                Event::Selection(key) => {
                    due.add(Some(line.at), Some(Chooser::Funder(events[key].id)), rows);
                    continue;
                }
                Event::Report => {
                    due.add(Some(line.at), None, rows);
                    continue;
                }
            };
            if let Some(life) = due.lives.get_mut(&subject) {
                life.end = line.at.line;
                rows -= 1;
            } else {
                due.lives.insert(subject, line.at.line..u32::MAX);
                rows += 1;
            }
        }
        due.add(None, Some(Chooser::Committee), rows);
        due.add(None, None, rows);
        due
    }

    fn add(&mut self, event: Option<Location>, chooser: Option<Chooser>, rows: usize) {
        self.steps.push(DueStep {
            event,
            chooser,
            rows,
            of_run: None,
        });
    }

    /// The committee needs no such help, as it has only one line. Nor do the steps after a limit get any.
    pub fn learn_what_run_selects(&mut self, engines: Engines) {
        let mut year = Year::new(self.events, engines);
        for step in &mut self.steps {
            let Some(Step::Choice(payer @ Payer::Funder(_))) = year.advance() else {
                continue;
            };
            let Ok(decision) = year.decide(payer) else {
                return;
            };
            let record = decision.record(self.events, &decision.chosen);
            if let Content::Choice(claim) = Content::of(record, Section::Funders) {
                step.of_run = Some(claim);
            }
            year.fund(payer, &decision.chosen);
        }
    }

    pub fn is_there(&self, subject: Subject, step: usize) -> bool {
        let life = self.lives.get(&subject);
        life.is_some_and(|life| life.contains(&self.steps[step].moment()))
    }

    pub fn summary<'b>(&self, block: &'b Block) -> Summary<'b> {
        let mut subjects = Vec::new();
        for printed in block.lines() {
            match &printed.content {
                Content::Choice(claim) => {
                    subjects.extend(claim.ids.iter().map(|&id| Subject::Project(id)))
                }
                Content::Row(section, row) if row.is_well_formed(*section) => {
                    subjects.extend(printed.content.subject());
                }
                _ => {}
            }
        }
        let mut moments = 0..u32::MAX;
        for subject in &subjects {
            let life = self.lives.get(subject).cloned().unwrap_or_default();
            moments = moments.start.max(life.start)..moments.end.min(life.end);
        }
        Summary {
            claim: block.claim(),
            rows: subjects.len(),
            moments,
        }
    }
}

impl DueStep {
    fn moment(&self) -> u32 {
        self.event.map_or(ENDING, |at| at.line)
    }

    /// That of its first line.
    pub fn kind(&self) -> Kind {
        match self.chooser {
            Some(Chooser::Committee) => Kind::Committee,
            Some(_) => Kind::Selection,
            None => Kind::Heading(Section::Funders),
        }
    }

    /// Whether both are reports, or choices by the same chooser.
    pub fn has_label_of(&self, block: &Summary) -> bool {
        match (self.chooser, block.claim) {
            (Some(chooser), Some(claim)) => claim.chooser.may_be(chooser),
            (None, None) => true,
            _ => false,
        }
    }

    /// Whatever its label.
    pub fn fit(&self, block: &Summary) -> Fit {
        if !block.moments.contains(&self.moment()) {
            return Fit::Impossible;
        }
        let (Some(claim), Some(of_run)) = (block.claim, &self.of_run) else {
            let is_the_report = self.chooser.is_none() && block.rows == self.rows;
            return if is_the_report {
                Fit::Exact
            } else {
                Fit::Possible
            };
        };
        let has_its_residual = claim.residual.is_none() || claim.residual == of_run.residual;
        if has_its_residual && claim.ids == of_run.ids {
            Fit::Exact
        } else if claim.ids.is_empty() == of_run.ids.is_empty() {
            Fit::Possible
        } else {
            Fit::Unlikely
        }
    }
}
