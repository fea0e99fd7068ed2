//! What a plain student's program holds.

use std::cmp::Reverse;

use foldhash::HashMap;

use super::rules::{Money, Offer, Order, Rules};
use crate::checker::{Events, Party};
use crate::year::Subject;

pub struct State<'a> {
    pub events: &'a Events,
    pub rules: &'a Rules,
    /// A project's index here is that of its key.
    pub projects: Vec<Project<'a>>,
    pub funders: Vec<Funder<'a>>,
    /// The projects proposed so far, as the program keeps them.
    pub list: Vec<usize>,
    /// The funders in the program's list, in its order.
    pub registered: Vec<usize>,
    /// Whether the year has gone on from a set that was not possible. No amount is then the right year's.
    pub has_left_the_rules: bool,
    /// What the committee has left, once it has chosen.
    pub committees_residual: Option<i64>,
    fundings: usize,
    /// What should have happened at the first step where money or a project went wrong.
    pub hint: Option<Hint>,
}

/// What a line of the input says. A program that reads past the end may make one up.
#[derive(Clone, Copy, Default)]
pub struct Fields<'a> {
    pub id: i64,
    pub name: &'a str,
    pub budget: i64,
    pub coordinates: [u16; 4],
}

pub struct Project<'a> {
    pub fields: Fields<'a>,
    pub owner: Owner,
    pub first_funder: Option<usize>,
    /// Counts up with each project that is funded.
    funded_at: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    Nobody,
    Funder(usize),
    Committee,
    /// It names the funder that had the project then.
    Withdrawn(Option<usize>),
}

pub struct Funder<'a> {
    pub fields: Fields<'a>,
    pub residual: i64,
    pub has_left: bool,
}

impl<'a> Fields<'a> {
    fn of(events: &'a Events, party: &Party) -> Self {
        Self {
            id: party.id,
            name: events.name(party),
            budget: party.budget.get() as i64,
            coordinates: party.profile.coordinates(),
        }
    }
}

impl<'a> Project<'a> {
    pub fn new(fields: Fields<'a>) -> Self {
        Self {
            fields,
            owner: Owner::Nobody,
            first_funder: None,
            funded_at: 0,
        }
    }
}

impl<'a> Funder<'a> {
    pub fn new(fields: Fields<'a>) -> Self {
        Self {
            fields,
            residual: fields.budget,
            has_left: false,
        }
    }

    pub fn money(&self, which: Money) -> i64 {
        match which {
            Money::Residual => self.residual,
            Money::FirstBudget => self.fields.budget,
        }
    }
}

impl<'a> State<'a> {
    pub fn new(events: &'a Events, rules: &'a Rules) -> Self {
        let project = |key| Project::new(Fields::of(events, &events[key]));
        let funder = |key| Funder::new(Fields::of(events, &events[key]));
        Self {
            events,
            rules,
            projects: events.project_keys().map(project).collect(),
            funders: events.funder_keys().map(funder).collect(),
            list: Vec::new(),
            registered: Vec::new(),
            has_left_the_rules: false,
            committees_residual: None,
            fundings: 0,
            hint: None,
        }
    }

    pub fn cost(&self, project: usize) -> i64 {
        self.projects[project].fields.budget
    }

    pub fn total_cost(&self, set: &[usize]) -> i64 {
        set.iter().map(|&project| self.cost(project)).sum()
    }

    pub fn id(&self, project: usize) -> i64 {
        self.projects[project].fields.id
    }

    pub fn ids(&self, projects: Vec<usize>, order: Order) -> Vec<i64> {
        let sorted = self.sorted(projects, order);
        sorted.into_iter().map(|project| self.id(project)).collect()
    }

    /// The projects with these ids, in the program's order. `None` if it has no such set.
    pub fn projects_with(&self, ids: &[i64]) -> Option<Vec<usize>> {
        let mut wanted: HashMap<i64, usize> = HashMap::default();
        for &id in ids {
            *wanted.entry(id).or_default() += 1;
        }
        let mut set = Vec::new();
        for &project in &self.list {
            if let Some(times @ 1..) = wanted.get_mut(&self.id(project)) {
                *times -= 1;
                set.push(project);
            }
        }
        if set.len() != ids.len() {
            return None;
        }
        Some(set)
    }

    /// Whether a chooser looks at the project. `own` is the owner that it would be.
    pub fn is_on_offer(&self, project: usize, offer: Offer, own: Owner) -> bool {
        match self.projects[project].owner {
            Owner::Nobody => true,
            Owner::Withdrawn(_) => offer.has_withdrawn,
            owner => offer.has_funded && owner != own,
        }
    }

    /// All the projects that the chooser looks at, in the program's order.
    pub fn offer(&self, offer: Offer, own: Owner) -> Vec<usize> {
        let mut projects = self.list.clone();
        projects.retain(|&project| self.is_on_offer(project, offer, own));
        projects
    }

    /// Drops the project that comes first in that order.
    pub fn without_first(&self, mut projects: Vec<usize>, order: Order) -> Vec<usize> {
        let first = self.sorted(projects.clone(), order).first().copied();
        projects.retain(|&project| Some(project) != first);
        projects
    }

    pub fn sorted(&self, mut projects: Vec<usize>, order: Order) -> Vec<usize> {
        let funded_at = |project: usize| self.projects[project].funded_at;
        match order {
            Order::LowestId => projects.sort_by_key(|&project| self.id(project)),
            Order::HighestId => projects.sort_by_key(|&project| Reverse(self.id(project))),
            Order::IdAsText => projects.sort_by_cached_key(|&project| self.id(project).to_string()),
            Order::AsListed => {}
            Order::Reversed => projects.reverse(),
            Order::Oldest => projects.sort_unstable(),
            Order::Newest => projects.sort_by_key(|&project| Reverse(project)),
            Order::FirstChosen => projects.sort_by_key(|&project| funded_at(project)),
            Order::LastChosen => projects.sort_by_key(|&project| Reverse(funded_at(project))),
        }
        projects
    }

    pub fn fund(&mut self, project: usize, owner: Owner) {
        self.fundings += 1;
        let project = &mut self.projects[project];
        project.owner = owner;
        project.funded_at = self.fundings;
        if let Owner::Funder(funder) = owner {
            project.first_funder.get_or_insert(funder);
        }
    }

    /// Only the first hint is kept, as the year is the right one only until then.
    pub fn hint(&mut self, about: Option<(u32, Subject)>, words: std::fmt::Arguments) {
        if self.hint.is_some() || self.has_left_the_rules {
            return;
        }
        let (line, subject) = about.unzip();
        let sentence = match line {
            Some(line) => format!("At line {line}, {words}"),
            None => words.to_string(),
        };
        self.hint = Some(Hint {
            line,
            subject,
            sentence,
        });
    }
}

/// What should have happened at a step where money or a project went wrong.
pub struct Hint {
    /// The input's line that the hint speaks of. The committee has none.
    pub line: Option<u32>,
    pub subject: Option<Subject>,
    pub sentence: String,
}
