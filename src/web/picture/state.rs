//! The money and the projects in a picture: who has what.

use serde::Serialize;

use super::list::{List, Project};
use crate::checker::{FunderKey, ProjectKey};
use crate::interpreter::{Payer, Status, Year};
use crate::year::Subject;

#[derive(Default, Serialize)]
pub struct State {
    funders: List<Funder>,
    /// Only once it has chosen.
    committee: Option<Money>,
    available: List<Project>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Funder {
    id: String,
    name: String,
    money: Money,
    is_acting: bool,
    is_marked: bool,
}

#[derive(Serialize)]
struct Money {
    budget: u64,
    left: u64,
    projects: List<Project>,
}

/// Whom a picture points out. Their place in a list is never cut off.
#[derive(Clone, Copy)]
pub struct Focus {
    /// The funder of the picture's event.
    pub acting: Option<FunderKey>,
    /// The subject of the chosen finding.
    pub subject: Option<Subject>,
}

impl State {
    pub fn of(year: &Year, focus: Focus) -> Self {
        let events = year.events;
        let is_marked = |key: FunderKey| focus.subject == Some(Subject::Funder(events[key].id));
        let marked_status = focus.project(year).map(|project| year.status(project));
        let is_needed = |&key: &FunderKey| {
            let has_the_project = marked_status == Some(Status::Funded(Payer::Funder(key)));
            Some(key) == focus.acting || is_marked(key) || has_the_project
        };
        let funders = List::keeping(year.registered(), is_needed, |key| Funder {
            id: events[key].id.to_string(),
            name: events.name(&events[key]).to_owned(),
            money: Money {
                budget: events[key].budget.get(),
                left: year.budget(Payer::Funder(key)),
                projects: projects(year, year.funded_by(key).iter().copied(), focus),
            },
            is_acting: Some(key) == focus.acting,
            is_marked: is_marked(key),
        });
        Self {
            funders,
            committee: None,
            available: projects(year, year.available(), focus),
        }
    }

    pub fn add_committee(&mut self, year: &Year, pool: u64, set: &[ProjectKey], focus: Focus) {
        let mut in_order = set.to_vec();
        in_order.sort_unstable();
        self.committee = Some(Money {
            budget: pool,
            left: pool - year.events.cost(set),
            projects: projects(year, in_order, focus),
        });
    }
}

impl Focus {
    fn project(self, year: &Year) -> Option<ProjectKey> {
        match self.subject? {
            Subject::Project(id) => year.events.project_with_id(id),
            Subject::Funder(_) => None,
        }
    }
}

fn projects(
    year: &Year,
    keys: impl IntoIterator<Item = ProjectKey>,
    focus: Focus,
) -> List<Project> {
    let marked = focus.project(year);
    let is_marked = |&key: &ProjectKey| Some(key) == marked;
    List::keeping(keys, is_marked, |key| {
        let mut project = Project::new(year.events, key);
        project.is_marked = is_marked(&key);
        project
    })
}
