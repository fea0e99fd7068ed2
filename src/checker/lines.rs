//! Goes through the lines in order, and turns each statement into an event or an error of its id.

use rayon::prelude::*;

use super::events::{Event, EventLine, Events, FunderKey, Party, ProjectKey};
use super::ids::Ids;
use super::problems::Problems;
use crate::parser::events::{Action, Batch, Terms};
use crate::parser::problem::{Forms, InputError, Problem};
use crate::support::{Progress, in_parallel};
use crate::text::{Lines, Location, Source, Span, Tally};
use crate::year::Role;

/// Lines are parsed in batches on all cores. Only two rounds of batches are held at a time.
const BATCH_BYTES: usize = 16 << 10;
const BATCHES_PER_ROUND: usize = 64;

pub struct Checker {
    /// Incomplete once there is an error, and then never used.
    pub events: Events,
    pub problems: Problems,
    pub forms: Forms,
    pub html_spaces: Tally,
    pub first_event_line: Option<u32>,
    projects: Ids,
    funders: Ids,
    lines_read: u32,
}

impl Checker {
    pub fn new(problems: Problems) -> Self {
        Self {
            events: Events::default(),
            problems,
            forms: Forms::default(),
            html_spaces: Tally::default(),
            first_event_line: None,
            projects: Ids::new(Role::Project),
            funders: Ids::new(Role::Funder),
            lines_read: 0,
        }
    }

    pub fn read(&mut self, source: &Source, progress: &Progress) {
        let mut lines = source.lines();
        if source.text().len() <= BATCH_BYTES {
            self.absorb(Batch::parse(lines));
            return;
        }
        let mut parts = Vec::new();
        while let Some(part) = lines.split_off(BATCH_BYTES) {
            parts.push(part);
        }
        progress.begin("checking", parts.len());
        let mut parsed = Vec::new();
        for round in parts.chunks(BATCHES_PER_ROUND) {
            // Each round is parsed while the one before is absorbed.
            let parse = || parse_all(round);
            let absorb = || self.absorb_all(parsed);
            (_, parsed) = in_parallel(|| rayon::join(absorb, parse));
            progress.advance(round.len());
        }
        self.absorb_all(parsed);
    }

    pub fn ids(&self, role: Role) -> &Ids {
        match role {
            Role::Project => &self.projects,
            Role::Funder => &self.funders,
        }
    }

    fn ids_mut(&mut self, role: Role) -> &mut Ids {
        match role {
            Role::Project => &mut self.projects,
            Role::Funder => &mut self.funders,
        }
    }

    fn absorb_all(&mut self, batches: Vec<Batch>) {
        for batch in batches {
            self.absorb(batch);
        }
    }

    /// Takes in the next lines of the file.
    fn absorb(&mut self, batch: Batch) {
        let mut problems = batch.problems;
        for problem in &mut problems {
            problem.at = self.in_file(problem.at);
        }
        for seen in batch.forms.seen {
            self.forms
                .note(seen.form, self.in_file(seen.first), seen.lines);
        }
        if let Some(first) = batch.html_spaces.first {
            self.html_spaces
                .add(self.in_file(first), batch.html_spaces.lines);
        }
        for statement in batch.statements {
            let at = self.in_file(statement.at);
            self.first_event_line.get_or_insert(at.line);
            if let Err(error) = self.apply(at, statement.action, &batch.names) {
                problems.push(Problem::error(at, error));
            }
        }
        problems.sort_by_key(|problem| problem.at);
        for problem in problems {
            self.problems.push(problem);
        }
        self.lines_read += batch.lines;
    }

    /// A batch numbers its lines from 1.
    fn in_file(&self, in_batch: Location) -> Location {
        Location {
            line: self.lines_read + in_batch.line,
            span: in_batch.span,
        }
    }

    /// Follows the id, and adds the event. A line that is broken, or uses the id of one, adds none.
    fn apply(&mut self, at: Location, action: Action, names: &str) -> Result<(), InputError> {
        match action {
            Action::Introduce(role, id, terms) => {
                let key = self.ids_mut(role).introduce(id, at)?;
                if let Some(terms) = terms {
                    let party = self.new_party(id, at, terms, names);
                    self.add_introduction(role, key, party);
                }
            }
            Action::PerhapsIntroduce(role, id) => self.ids_mut(role).assume(id, at),
            Action::Remove(Role::Project, id) => {
                if let Some(key) = self.projects.remove(id, at)? {
                    self.add(at, Event::Withdrawal(ProjectKey(key)));
                }
            }
            Action::Remove(Role::Funder, id) => {
                if let Some(key) = self.funders.remove(id, at)? {
                    self.add(at, Event::Cancellation(FunderKey(key)));
                }
            }
            Action::Select(id) => {
                if let Some(key) = self.funders.use_id(id)? {
                    self.add(at, Event::Selection(FunderKey(key)));
                }
            }
            Action::Report => self.add(at, Event::Report),
        }
        Ok(())
    }

    /// Its name is copied from the batch's `names` to those of the events.
    fn new_party(&mut self, id: i64, at: Location, terms: Terms, names: &str) -> Party {
        let start = self.events.names.len();
        self.events.names.push_str(&names[terms.name.range()]);
        Party {
            id,
            budget: terms.budget,
            profile: terms.profile,
            at,
            name: Span::new(start..self.events.names.len()),
        }
    }

    fn add_introduction(&mut self, role: Role, key: u32, party: Party) {
        match role {
            Role::Project => {
                self.events.projects.push(party);
                self.add(party.at, Event::Proposal(ProjectKey(key)));
            }
            Role::Funder => {
                self.events.funders.push(party);
                self.add(party.at, Event::Registration(FunderKey(key)));
            }
        }
    }

    fn add(&mut self, at: Location, event: Event) {
        self.events.list.push(EventLine { at, event });
    }
}

fn parse_all(parts: &[Lines]) -> Vec<Batch> {
    let one_at_a_time = parts.par_iter().with_max_len(1);
    one_at_a_time.cloned().map(Batch::parse).collect()
}
