//! The state of the year, and what each event does to it.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::once;

use super::Engines;
use super::available::Available;
use crate::checker::{Event, EventLine, Events, FunderKey, ProjectKey};
use crate::text::Location;
use crate::year::{COMMITTEE_ID, COMMITTEE_NAME, FundedBy, Record, Section};

/// Something that prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Choice(Payer),
    Report,
}

/// What follows the last event.
const ENDING: [Step; 2] = [Step::Choice(Payer::Committee), Step::Report];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Payer {
    Funder(FunderKey),
    Committee,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    NotYetProposed,
    Available,
    Funded(Payer),
    Withdrawn { line: u32 },
}

pub struct Year<'a> {
    pub events: &'a Events,
    pub engines: Engines<'a>,
    /// How many events, and then steps of the ending, have begun.
    begun: usize,
    statuses: Vec<Status>,
    accounts: Vec<Account>,
    // These hold only what is current, so that no step costs by the year's history.
    pub(super) available: Available<'a>,
    funded: BTreeMap<ProjectKey, Payer>,
    registered: BTreeSet<FunderKey>,
}

struct Account {
    residual: u64,
    projects: BTreeSet<ProjectKey>,
}

impl<'a> Year<'a> {
    pub fn new(events: &'a Events, engines: Engines<'a>) -> Self {
        engines.progress.begin("events", events.list().len());
        let mut accounts = Vec::new();
        for key in events.funder_keys() {
            accounts.push(Account {
                residual: events[key].budget.get(),
                projects: BTreeSet::new(),
            });
        }
        Self {
            events,
            engines,
            begun: 0,
            statuses: vec![Status::NotYetProposed; events.project_keys().len()],
            accounts,
            available: Available::new(events),
            funded: BTreeMap::new(),
            registered: BTreeSet::new(),
        }
    }

    /// Applies events up to the next one that prints. After a choice, the caller must `fund` it.
    pub fn advance(&mut self) -> Option<Step> {
        self.advance_watching(|_, _, _| ())
    }

    /// The same, showing `watch` each event before it takes effect.
    pub fn advance_watching(
        &mut self,
        mut watch: impl FnMut(&Self, Location, Event),
    ) -> Option<Step> {
        while let Some(&EventLine { at, event }) = self.events.list().get(self.begun) {
            watch(self, at, event);
            self.begun += 1;
            self.engines.progress.advance(1);
            match event {
                Event::Proposal(project) => self.set_status(project, Status::Available),
                Event::Withdrawal(project) => self.withdraw(project, at.line),
                Event::Registration(funder) => self.register(funder),
                Event::Cancellation(funder) => self.cancel(funder),
                Event::Selection(_) | Event::Report => return step_of(event),
            }
        }
        let within_ending = self.begun - self.events.list().len();
        self.begun += 1;
        ENDING.get(within_ending).copied()
    }

    /// The projects must be available, and affordable together. The committee spends from the
    /// pool, so the funders keep the residuals that they had.
    pub fn fund(&mut self, payer: Payer, projects: &[ProjectKey]) {
        for &project in projects {
            self.set_status(project, Status::Funded(payer));
            if let Payer::Funder(funder) = payer {
                let account = &mut self.accounts[funder.index()];
                account.residual -= self.events[project].budget.get();
                account.projects.insert(project);
            }
        }
    }

    fn withdraw(&mut self, project: ProjectKey, line: u32) {
        if let Status::Funded(Payer::Funder(funder)) = self.status(project) {
            let account = &mut self.accounts[funder.index()];
            account.residual += self.events[project].budget.get();
            account.projects.remove(&project);
        }
        self.set_status(project, Status::Withdrawn { line });
    }

    fn register(&mut self, funder: FunderKey) {
        self.registered.insert(funder);
    }

    fn cancel(&mut self, funder: FunderKey) {
        self.registered.remove(&funder);
        for project in std::mem::take(&mut self.accounts[funder.index()].projects) {
            self.set_status(project, Status::Available);
        }
    }

    /// Moves the project from the list of its old status to that of the new.
    fn set_status(&mut self, project: ProjectKey, status: Status) {
        let old_status = self.status(project);
        if old_status == Status::Available {
            self.available.remove(project);
        } else if let Status::Funded(_) = old_status {
            self.funded.remove(&project);
        }
        if status == Status::Available {
            self.available.insert(project);
        } else if let Status::Funded(payer) = status {
            self.funded.insert(project, payer);
        }
        self.statuses[project.index()] = status;
    }

    /// The three headings, each with its rows.
    pub fn report(&self) -> impl Iterator<Item = Record<'a>> {
        let funders = self.registered().map(|key| self.funder_row(key));
        let funded = self
            .funded
            .iter()
            .map(|(&key, &payer)| self.project_row(key, Some(payer)));
        let available = self.available().map(|key| self.project_row(key, None));
        once(Record::Heading(Section::Funders))
            .chain(funders)
            .chain(once(Record::Heading(Section::Funded)))
            .chain(funded)
            .chain(once(Record::Heading(Section::Available)))
            .chain(available)
    }

    fn funder_row(&self, key: FunderKey) -> Record<'a> {
        let funder = &self.events[key];
        let account = &self.accounts[key.index()];
        Record::Funder {
            id: funder.id,
            name: self.events.name(funder),
            funded: self.events.ids(&account.projects),
            residual: account.residual,
        }
    }

    fn project_row(&self, key: ProjectKey, payer: Option<Payer>) -> Record<'a> {
        let project = &self.events[key];
        Record::Project {
            id: project.id,
            name: self.events.name(project),
            funded_by: payer.map(|payer| payer.in_a_row(self.events)),
            budget: project.budget.get(),
            profile: project.profile,
        }
    }

    /// The current step's event; `None` once the events are over.
    pub fn at(&self) -> Option<Location> {
        let current = self.begun.checked_sub(1)?;
        let event_line = self.events.list().get(current)?;
        Some(event_line.at)
    }

    /// The number of its line.
    pub fn line(&self) -> Option<u32> {
        self.at().map(|at| at.line)
    }

    pub fn status(&self, project: ProjectKey) -> Status {
        self.statuses[project.index()]
    }

    /// "project 8 was withdrawn on line 9".
    pub fn describe_status(&self, id: i64) -> String {
        let Some(key) = self.events.project_with_id(id) else {
            return format!("there is no project {id}");
        };
        match self.status(key) {
            Status::NotYetProposed => {
                let line = self.events[key].at.line;
                format!("project {id} is not proposed until line {line}")
            }
            Status::Available => format!("project {id} is available"),
            Status::Funded(payer) => {
                format!("project {id} is funded by {}", payer.describe(self.events))
            }
            Status::Withdrawn { line } => format!("project {id} was withdrawn on line {line}"),
        }
    }

    /// The projects come in order of proposal.
    pub fn available(&self) -> impl ExactSizeIterator<Item = ProjectKey> {
        self.available.all()
    }

    /// The funders come in order of registration.
    pub fn registered(&self) -> impl Iterator<Item = FunderKey> {
        self.registered.iter().copied()
    }

    /// The projects come in order of proposal.
    pub fn funded_by(&self, funder: FunderKey) -> &BTreeSet<ProjectKey> {
        &self.accounts[funder.index()].projects
    }

    /// A funder's residual, or the committee's pool.
    pub fn budget(&self, payer: Payer) -> u64 {
        let residual = |funder: FunderKey| self.accounts[funder.index()].residual;
        match payer {
            Payer::Funder(funder) => residual(funder),
            Payer::Committee => self.registered().map(residual).sum(),
        }
    }
}

impl Payer {
    /// `None` for the committee.
    pub fn id(self, events: &Events) -> Option<i64> {
        match self {
            Self::Funder(funder) => Some(events[funder].id),
            Self::Committee => None,
        }
    }

    /// "funder 5", "the committee".
    pub fn describe(self, events: &Events) -> String {
        match self {
            Self::Funder(funder) => format!("funder {}", events[funder].id),
            Self::Committee => "the committee".to_owned(),
        }
    }

    fn in_a_row(self, events: &Events) -> FundedBy<'_> {
        match self {
            Self::Funder(funder) => FundedBy {
                id: events[funder].id,
                name: events.name(&events[funder]),
            },
            Self::Committee => FundedBy {
                id: COMMITTEE_ID,
                name: COMMITTEE_NAME,
            },
        }
    }
}

fn step_of(event: Event) -> Option<Step> {
    match event {
        Event::Selection(funder) => Some(Step::Choice(Payer::Funder(funder))),
        Event::Report => Some(Step::Report),
        _ => None,
    }
}
