//! What a plain student's program holds, and the output that it is compared with.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::rules::{Money, Offer, Order, Rules};
use crate::checker::{Events, Party};
use crate::parser::transcript::listed_ids;

/// Why a replay ended early.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Differs,
    OutOfWork,
}

#[derive(Default)]
pub struct State<'a> {
    pub rules: &'a Rules,
    /// By their keys' indexes.
    pub projects: Vec<Project<'a>>,
    pub funders: Vec<Funder<'a>>,
    /// The projects proposed and the funders registered so far, as the program keeps them.
    pub list: Vec<usize>,
    pub registered: Vec<usize>,
    /// What the committee has left, once it has chosen.
    pub committees_residual: Option<i64>,
    fundings: usize,
    /// The output to follow, single-spaced and with no blank line. With none, the model prints all.
    output: Option<&'a [Cow<'a, str>]>,
    /// How many of its lines the model has printed too.
    pub agreed: usize,
    /// What it prints, where it has no output to follow.
    pub lines: Vec<String>,
    /// What should have happened at the first step where money or a project went wrong.
    pub hint: Option<String>,
}

pub struct Project<'a> {
    pub party: &'a Party,
    pub name: &'a str,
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
    /// With the funder that had it then.
    Withdrawn(Option<usize>),
}

pub struct Funder<'a> {
    pub party: &'a Party,
    pub name: &'a str,
    pub residual: i64,
    pub has_left: bool,
}

impl Funder<'_> {
    pub fn money(&self, which: Money) -> i64 {
        if which == Money::Residual {
            self.residual
        } else {
            self.party.budget.get() as i64
        }
    }
}

impl<'a> State<'a> {
    pub fn new(events: &'a Events, rules: &'a Rules, output: Option<&'a [Cow<'a, str>]>) -> Self {
        let project = |party| Project {
            party,
            name: events.name(party),
            owner: Owner::Nobody,
            first_funder: None,
            funded_at: 0,
        };
        let funder = |party| Funder {
            party,
            name: events.name(party),
            residual: party.budget.get() as i64,
            has_left: false,
        };
        let projects = events
            .project_keys()
            .map(|key| project(&events[key]))
            .collect();
        let funders = events
            .funder_keys()
            .map(|key| funder(&events[key]))
            .collect();
        Self {
            rules,
            projects,
            funders,
            output,
            ..Self::default()
        }
    }

    pub fn cost(&self, project: usize) -> i64 {
        self.projects[project].party.budget.get() as i64
    }

    pub fn total_cost(&self, set: &[usize]) -> i64 {
        set.iter().map(|&project| self.cost(project)).sum()
    }

    pub fn id(&self, project: usize) -> i64 {
        self.projects[project].party.id
    }

    /// What a chooser looks at, in the program's order. `own` is the owner that it would be.
    pub fn offer(&self, rule: Offer, own: Owner) -> Vec<usize> {
        let is_offered = |&project: &usize| match self.projects[project].owner {
            Owner::Nobody => rule != Offer::WithoutFree || self.cost(project) > 0,
            Owner::Withdrawn(_) => rule == Offer::WithWithdrawn,
            owner => owner != own && rule == Offer::WithFunded,
        };
        let offer = self.list.iter().copied().filter(is_offered).collect();
        if let Offer::WithoutFirst(order) = rule {
            self.without_first(offer, order)
        } else {
            offer
        }
    }

    pub fn without_first(&self, mut projects: Vec<usize>, order: Order) -> Vec<usize> {
        let first = self.sorted(projects.clone(), order).first().copied();
        projects.retain(|&project| Some(project) != first);
        projects
    }

    pub fn sorted(&self, mut projects: Vec<usize>, order: Order) -> Vec<usize> {
        match order {
            Order::LowestId => projects.sort_by_key(|&project| self.id(project)),
            Order::HighestId => projects.sort_by_key(|&project| Reverse(self.id(project))),
            Order::IdAsText => projects.sort_by_cached_key(|&project| self.id(project).to_string()),
            Order::AsListed => {}
            Order::Reversed => projects.reverse(),
            Order::Oldest => projects.sort_unstable(),
            Order::Newest => projects.sort_by_key(|&project| Reverse(project)),
            Order::FirstChosen => projects.sort_by_key(|&project| self.projects[project].funded_at),
            Order::LastChosen => {
                projects.sort_by_key(|&project| Reverse(self.projects[project].funded_at))
            }
        }
        projects
    }

    pub fn fund(&mut self, project: usize, owner: Owner) {
        self.fundings += 1;
        let project = &mut self.projects[project];
        (project.owner, project.funded_at) = (owner, self.fundings);
        if let Owner::Funder(funder) = owner {
            project.first_funder.get_or_insert(funder);
        }
    }

    /// The output's next line, if there is an output to follow.
    pub fn next_line(&self) -> Option<&'a str> {
        self.output?.get(self.agreed).map(|line| &**line)
    }

    /// Those of the offer that the output's next line lists.
    pub fn claimed(&self, offer: &[usize]) -> Vec<usize> {
        let ids: Vec<i64> = self
            .next_line()
            .into_iter()
            .flat_map(listed_ids)
            .take(offer.len())
            .collect();
        offer
            .iter()
            .copied()
            .filter(|&project| ids.contains(&self.id(project)))
            .collect()
    }

    pub fn print(&mut self, line: String) -> Result<(), Halt> {
        match self.output {
            None => self.lines.push(line),
            Some(_) if self.next_line() == Some(&line) => self.agreed += 1,
            Some(_) => return Err(Halt::Differs),
        }
        Ok(())
    }

    /// Only the first hint is kept.
    pub fn hint(&mut self, words: std::fmt::Arguments) {
        self.hint.get_or_insert_with(|| words.to_string());
    }
}
