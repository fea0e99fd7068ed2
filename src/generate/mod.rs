//! Valid years from a seed. The same plan must give the same bytes in every release, so no draw
//! here may change, move or go.

mod dice;
pub mod edges;
pub mod probes;
mod sizes;
pub mod spelling;
pub mod suite;
mod untie;
pub mod varied;

use crate::interpreter::Engines;
use crate::support::Error;
use crate::year::{Details, Draft, Keyword, Profile, Role};
use dice::Dice;

/// More might not fit the limit on a file's size.
pub const MOST_EVENTS: usize = 4_000_000;

/// The text of an event file, and what to call it.
pub struct NamedInput {
    pub name: String,
    pub text: String,
}

impl NamedInput {
    pub fn new(name: &str, text: String) -> Self {
        let name = name.to_owned();
        Self { name, text }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Ties {
    /// Ties are neither sought nor avoided
    Natural,
    /// Few different budgets and profiles, so that there are many ties
    Frequent,
    /// Every selection has one optimal set, so a plain text comparison is fair
    None,
}

/// There may be no more withdrawals than projects, no more cancellations than funders, and no
/// selections without a funder.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub seed: u64,
    pub projects: usize,
    pub funders: usize,
    pub selections: usize,
    pub withdrawals: usize,
    pub cancellations: usize,
    pub reports: usize,
    pub ties: Ties,
}

impl Plan {
    pub const COURSES_PROJECTS: usize = 60;

    /// The course's proportions: for 60 projects and 10 funders, 13 selections, 12 withdrawals and
    /// 5 cancellations. Reports stay at 3, as each is as long as the year.
    pub fn proportional(seed: u64, projects: usize, funders: Option<usize>) -> Self {
        let funders = funders.unwrap_or(projects.div_ceil(6));
        Self {
            seed,
            projects,
            funders,
            selections: (funders * 13).div_ceil(10),
            withdrawals: projects / 5,
            cancellations: funders / 2,
            reports: 3,
            ties: Ties::Natural,
        }
    }

    pub fn events(&self) -> usize {
        self.projects
            + self.funders
            + self.selections
            + self.withdrawals
            + self.cancellations
            + self.reports
    }

    pub fn year(&self, engines: Engines) -> Result<Vec<Draft>, Error> {
        let mut dice = Dice::new(self.seed);
        loop {
            let drafts = self.draw(&mut dice);
            if self.ties != Ties::None {
                return Ok(drafts);
            }
            if let Some(drafts) = untie::without_ties(drafts, engines)? {
                return Ok(drafts);
            }
        }
    }

    /// Each event is of a kind drawn by how many are left, among the kinds that are possible.
    fn draw(&self, dice: &mut Dice) -> Vec<Draft> {
        let mut palette = None;
        if self.ties == Ties::Frequent {
            palette = Some(std::array::from_fn(|_| profile(dice)));
        }
        let mut left = Left {
            projects: Parties::new(Role::Project, self.projects, self.withdrawals, dice),
            funders: Parties::new(Role::Funder, self.funders, self.cancellations, dice),
            selections: self.selections,
            reports: self.reports,
        };
        let mut drafts = Vec::with_capacity(self.events());
        while let Some(keyword) = dice.keyword(|keyword| left.weight_of(keyword)) {
            match keyword {
                Keyword::Proposal => drafts.extend(left.projects.introduce(palette, dice)),
                Keyword::Registration => drafts.extend(left.funders.introduce(palette, dice)),
                Keyword::Withdrawal => drafts.push(left.projects.remove(dice)),
                Keyword::Cancellation => drafts.push(left.funders.remove(dice)),
                Keyword::Selection => {
                    left.selections -= 1;
                    drafts.push(Draft::Select(dice.among(&left.funders.present)));
                }
                Keyword::Report => {
                    left.reports -= 1;
                    drafts.push(Draft::Report);
                }
            }
        }
        drafts
    }
}

/// The events of a plan that are not yet drawn.
struct Left {
    projects: Parties,
    funders: Parties,
    selections: usize,
    reports: usize,
}

impl Left {
    fn weight_of(&self, keyword: Keyword) -> usize {
        let funders = &self.funders;
        let is_last_funder = funders.waiting.len() + funders.present.len() == 1;
        match keyword {
            Keyword::Proposal => self.projects.waiting.len(),
            // As in the course's files, funders tend to come early.
            Keyword::Registration => funders.waiting.len() * 3,
            Keyword::Withdrawal => self.projects.possible_removals(),
            // Somebody has to stay for the selections that are left.
            Keyword::Cancellation if is_last_funder && self.selections > 0 => 0,
            Keyword::Cancellation => funders.possible_removals(),
            Keyword::Selection if funders.present.is_empty() => 0,
            Keyword::Selection => self.selections,
            Keyword::Report => self.reports,
        }
    }
}

/// The projects, or the funders.
struct Parties {
    role: Role,
    waiting: Vec<i64>,
    present: Vec<i64>,
    removals: usize,
}

impl Parties {
    fn new(role: Role, count: usize, removals: usize, dice: &mut Dice) -> Self {
        let mut waiting: Vec<i64> = (1..=count as i64).collect();
        dice.shuffle(&mut waiting);
        Self {
            role,
            waiting,
            present: Vec::new(),
            removals,
        }
    }

    fn possible_removals(&self) -> usize {
        self.removals.min(self.present.len())
    }

    fn introduce(&mut self, palette: Option<[Profile; 4]>, dice: &mut Dice) -> Option<Draft> {
        let id = self.waiting.pop()?;
        self.present.push(id);
        let name = match self.role {
            Role::Project => format!("Progetto{id}"),
            Role::Funder => format!("Istituto{id}"),
        };
        let budgets = match self.role {
            Role::Project => 50..=300,
            Role::Funder => 100..=1000,
        };
        let details = match palette {
            Some(palette) => Details {
                name,
                budget: 50 * dice.between(1, budgets.end() / 100) as u64,
                profile: dice.among(&palette),
            },
            None => Details {
                name,
                budget: dice.between(*budgets.start(), *budgets.end()) as u64,
                profile: profile(dice),
            },
        };
        Some(Draft::Introduce(self.role, id, details))
    }

    fn remove(&mut self, dice: &mut Dice) -> Draft {
        self.removals -= 1;
        let position = dice.below(self.present.len());
        let id = self.present.swap_remove(position);
        Draft::Remove(self.role, id)
    }
}

fn profile(dice: &mut Dice) -> Profile {
    let drawn = Profile::HIGHEST.map(|highest| dice.between(1, highest.into()));
    with_days_in_order(drawn)
}

/// The coordinates must be in range.
fn with_days_in_order([category, isee, one_day, another]: [usize; 4]) -> Profile {
    let start = one_day.min(another);
    let end = one_day.max(another);
    let coordinates = [category, isee, start, end].map(|value| value as u16);
    Profile::new(coordinates).unwrap_or(Profile::LOWEST)
}
