//! What a plain student's program holds, and the output that it is laid against.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::twist::{Chooser, Order, Twist, twisted};
use crate::check::{Events, Party};
use crate::profile::Profile;
use crate::transcript::listed_ids;

/// Why a replay ended early.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    Differs,
    OutOfWork,
}

pub struct State<'a> {
    pub twists: &'a [Twist],
    /// By their keys' indexes.
    pub projects: Vec<Project<'a>>,
    pub funders: Vec<Funder<'a>>,
    /// The funders registered so far, as the program keeps them.
    pub registered: Vec<usize>,
    /// What the committee has left, once it has chosen.
    pub committees_residual: Option<i64>,
    /// The projects proposed so far, as the program keeps them.
    pub list: Vec<usize>,
    fundings: usize,
    /// The output to follow, single-spaced and with no blank line.
    printed: &'a [Cow<'a, str>],
    stops_at_a_difference: bool,
    /// What the model has printed, short of a line that it stopped at.
    pub lines: Vec<String>,
    /// The first step at which a twist moved money or a project wrongly.
    pub witness: Option<String>,
}

pub struct Project<'a> {
    pub party: &'a Party,
    pub name: &'a str,
    pub owner: Owner,
    pub first_funder: Option<usize>,
    /// Counts up with each project that is funded.
    pub funded_at: usize,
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

pub fn budget(party: &Party) -> i64 {
    party.budget.get() as i64
}

impl<'a> State<'a> {
    pub fn new(
        events: &'a Events,
        twists: &'a [Twist],
        printed: &'a [Cow<'a, str>],
        stops_at_a_difference: bool,
    ) -> Self {
        let project = |party| Project {
            party,
            name: events.name(party),
            owner: Owner::Nobody,
            first_funder: None,
            funded_at: 0,
        };
        let funder =
            |party| Funder { party, name: events.name(party), residual: budget(party), has_left: false };
        Self {
            twists,
            projects: events.project_keys().map(|key| project(&events[key])).collect(),
            funders: events.funder_keys().map(|key| funder(&events[key])).collect(),
            registered: Vec::new(),
            committees_residual: None,
            list: Vec::new(),
            fundings: 0,
            printed,
            stops_at_a_difference,
            lines: Vec::new(),
            witness: None,
        }
    }

    pub fn has(&self, twist: Twist) -> bool {
        self.twists.contains(&twist)
    }

    pub fn cost(&self, project: usize) -> i64 {
        budget(self.projects[project].party)
    }

    pub fn id(&self, project: usize) -> i64 {
        self.projects[project].party.id
    }

    /// What the chooser looks at, in the program's order. `own` is the owner that it would be.
    pub fn offer(&self, chooser: Chooser, own: Owner) -> Vec<usize> {
        let is_offered = |&project: &usize| match self.projects[project].owner {
            Owner::Nobody => true,
            Owner::Withdrawn(_) => self.has(Twist::WithdrawnIsOffered(chooser)),
            owner => owner != own && self.has(Twist::FundedIsOffered(chooser)),
        };
        self.list.iter().copied().filter(is_offered).collect()
    }

    /// Without the project that comes first in an order, if the chooser skips one.
    pub fn less_the_skipped(&self, chooser: Chooser, mut offer: Vec<usize>) -> Vec<usize> {
        let order = twisted!(self.twists, Twist::Skips(who, order) if who == chooser => order);
        let skipped = order.and_then(|order| self.sorted(offer.clone(), order).first().copied());
        offer.retain(|&it| Some(it) != skipped);
        offer
    }

    pub fn sorted(&self, mut projects: Vec<usize>, order: Order) -> Vec<usize> {
        match order {
            Order::LowestId => projects.sort_by_key(|&it| self.id(it)),
            Order::HighestId => projects.sort_by_key(|&it| Reverse(self.id(it))),
            Order::IdAsText => projects.sort_by_cached_key(|&it| self.id(it).to_string()),
            Order::AsListed => {}
            Order::Reversed => projects.reverse(),
            Order::Oldest => projects.sort_unstable(),
            Order::Newest => projects.sort_by_key(|&it| Reverse(it)),
            Order::FirstChosen => projects.sort_by_key(|&it| self.projects[it].funded_at),
            Order::LastChosen => projects.sort_by_key(|&it| Reverse(self.projects[it].funded_at)),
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

    /// The distance as this chooser works it out.
    pub fn metric(&self, chooser: Chooser) -> impl Fn(Profile, Profile) -> i64 + use<> {
        let is_others = twisted!(self.twists, Twist::DistanceOnlyOf(who) if who != chooser => ()).is_some();
        let twists = if is_others { &[] } else { self.twists };
        let axes = [0, 1, 2, 3].map(|axis| {
            let counterpart = if twists.contains(&Twist::Crossed(axis)) { axis ^ 1 } else { axis };
            let weight = twisted!(twists, Twist::Weight(it, weight) if it == axis => weight);
            let sign = twisted!(twists, Twist::Signed(it, sign) if it == axis => sign);
            (counterpart, weight.unwrap_or(Profile::WEIGHTS[axis].into()), sign)
        });
        move |a, b| {
            let others = b.coordinates();
            let terms = a.coordinates().into_iter().zip(axes).map(|(own, (counterpart, weight, sign))| {
                let apart = i64::from(own) - i64::from(others[counterpart]);
                weight * sign.map_or(apart.abs(), |sign| sign * apart)
            });
            terms.sum()
        }
    }

    /// Those of the offer that the output's next line lists.
    pub fn claimed(&self, offer: &[usize]) -> Vec<usize> {
        let line = self.printed.get(self.lines.len());
        let ids: Vec<i64> = line.iter().flat_map(|line| listed_ids(line)).take(offer.len()).collect();
        offer.iter().copied().filter(|&it| ids.contains(&self.id(it))).collect()
    }

    pub fn print(&mut self, line: String) -> Result<(), Halt> {
        if self.stops_at_a_difference && self.printed.get(self.lines.len()).is_none_or(|it| *it != line) {
            return Err(Halt::Differs);
        }
        self.lines.push(line);
        Ok(())
    }

    pub fn testify(&mut self, words: impl FnOnce(&Self) -> String) {
        if self.witness.is_none() {
            self.witness = Some(words(self));
        }
    }
}
