//! The state of the year, and what each event does to it.

use std::collections::{BTreeMap, BTreeSet};
use std::iter::once;

use super::Engines;
use super::available::Available;
use crate::checker::{Event, Events, FunderKey, ProjectKey};
use crate::text::Location;
use crate::year::{COMMITTEE_ID, COMMITTEE_NAME, Record, Section};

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
        let account = |key: FunderKey| Account {
            residual: events[key].budget.get(),
            projects: BTreeSet::new(),
        };
        Self {
            events,
            engines,
            begun: 0,
            statuses: vec![Status::NotYetProposed; events.project_keys().len()],
            accounts: events.funder_keys().map(account).collect(),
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
        while let Some(&(at, event)) = self.events.list().get(self.begun) {
            watch(self, at, event);
            self.begun += 1;
            self.engines.progress.advance(1);
            match event {
                Event::Proposal(project) => self.set_status(project, Status::Available),
                Event::Withdrawal(project) => self.withdraw(project, at.line),
                Event::Registration(funder) => drop(self.registered.insert(funder)),
                Event::Cancellation(funder) => self.cancel(funder),
                Event::Selection(_) | Event::Report => return step_of(event),
            }
        }
        self.begun += 1;
        ENDING
            .get(self.begun - 1 - self.events.list().len())
            .copied()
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

    fn cancel(&mut self, funder: FunderKey) {
        self.registered.remove(&funder);
        for project in std::mem::take(&mut self.accounts[funder.index()].projects) {
            self.set_status(project, Status::Available);
        }
    }

    fn set_status(&mut self, project: ProjectKey, status: Status) {
        match std::mem::replace(&mut self.statuses[project.index()], status) {
            Status::Available => self.available.remove(project),
            Status::Funded(_) => drop(self.funded.remove(&project)),
            Status::NotYetProposed | Status::Withdrawn { .. } => {}
        }
        match status {
            Status::Available => self.available.insert(project),
            Status::Funded(payer) => drop(self.funded.insert(project, payer)),
            Status::NotYetProposed | Status::Withdrawn { .. } => {}
        }
    }

    pub fn report(&self) -> impl Iterator<Item = Record<'a>> {
        let events = self.events;
        let funder_row = move |key: FunderKey| {
            let (funder, account) = (&events[key], &self.accounts[key.index()]);
            let funded = events.ids(&account.projects);
            Record::Funder {
                id: funder.id,
                name: events.name(funder),
                funded,
                residual: account.residual,
            }
        };
        let project_row = move |key: ProjectKey, payer: Option<Payer>| {
            let project = &events[key];
            let funder = payer.map(|payer| match payer {
                Payer::Funder(key) => (events[key].id, events.name(&events[key])),
                Payer::Committee => (COMMITTEE_ID, COMMITTEE_NAME),
            });
            let (budget, profile) = (project.budget.get(), project.profile);
            Record::Project {
                id: project.id,
                name: events.name(project),
                funder,
                budget,
                profile,
            }
        };
        once(Record::Heading(Section::Funders))
            .chain(self.registered().map(funder_row))
            .chain(once(Record::Heading(Section::Funded)))
            .chain(
                self.funded
                    .iter()
                    .map(move |(&key, &payer)| project_row(key, Some(payer))),
            )
            .chain(once(Record::Heading(Section::Available)))
            .chain(self.available().map(move |key| project_row(key, None)))
    }

    /// The current step's event; `None` once the events are over.
    pub fn at(&self) -> Option<Location> {
        self.events
            .list()
            .get(self.begun.checked_sub(1)?)
            .map(|&(at, _)| at)
    }

    /// The current step and those after it.
    pub fn steps_ahead(&self) -> impl Iterator<Item = Step> {
        let (list, done) = (self.events.list(), self.begun.saturating_sub(1));
        let events = list
            .iter()
            .skip(done)
            .filter_map(|&(_, event)| step_of(event));
        events.chain(ENDING.into_iter().skip(done.saturating_sub(list.len())))
    }

    pub fn status(&self, project: ProjectKey) -> Status {
        self.statuses[project.index()]
    }

    /// "project 8 was withdrawn on line 9". `key` is that id's, if a project has it.
    pub fn describe_status(&self, id: i64, key: Option<ProjectKey>) -> String {
        let Some(key) = key else {
            return format!("there is no project {id}");
        };
        match self.status(key) {
            Status::NotYetProposed => {
                format!(
                    "project {id} is not proposed until line {}",
                    self.events[key].at.line
                )
            }
            Status::Available => format!("project {id} is available"),
            Status::Funded(payer) => {
                format!("project {id} is funded by {}", payer.describe(self.events))
            }
            Status::Withdrawn { line } => format!("project {id} was withdrawn on line {line}"),
        }
    }

    /// In order of proposal.
    pub fn available(&self) -> impl ExactSizeIterator<Item = ProjectKey> {
        self.available.all()
    }

    /// In order of registration.
    pub fn registered(&self) -> impl Iterator<Item = FunderKey> {
        self.registered.iter().copied()
    }

    /// In order of proposal.
    pub fn funded_by(&self, funder: FunderKey) -> &BTreeSet<ProjectKey> {
        &self.accounts[funder.index()].projects
    }

    /// A funder's residual, or the committee's pool.
    pub fn budget(&self, payer: Payer) -> u64 {
        match payer {
            Payer::Funder(funder) => self.accounts[funder.index()].residual,
            Payer::Committee => self
                .registered()
                .map(|funder| self.budget(Payer::Funder(funder)))
                .sum(),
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
        self.id(events)
            .map_or("the committee".to_owned(), |id| format!("funder {id}"))
    }
}

fn step_of(event: Event) -> Option<Step> {
    match event {
        Event::Selection(funder) => Some(Step::Choice(Payer::Funder(funder))),
        Event::Report => Some(Step::Report),
        _ => None,
    }
}
