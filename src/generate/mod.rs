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
use crate::year::{Details, Draft, Profile, Role};
use dice::Dice;

/// More might not fit the limit on a file's size.
pub const MOST_EVENTS: usize = 4_000_000;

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
        let palette = (self.ties == Ties::Frequent).then(|| [(); 4].map(|()| profile(dice)));
        let mut projects = Parties::new(Role::Project, self.projects, self.withdrawals, dice);
        let mut funders = Parties::new(Role::Funder, self.funders, self.cancellations, dice);
        let (mut selections, mut reports) = (self.selections, self.reports);
        let mut drafts = Vec::with_capacity(self.events());
        loop {
            let would_strand_selections =
                selections > 0 && funders.waiting.len() + funders.present.len() == 1;
            let weights = [
                projects.waiting.len(),
                // As in the course's files, funders tend to come early.
                funders.waiting.len() * 3,
                projects.possible_removals(),
                if would_strand_selections {
                    0
                } else {
                    funders.possible_removals()
                },
                if funders.present.is_empty() {
                    0
                } else {
                    selections
                },
                reports,
            ];
            drafts.extend(match dice.weighted(&weights) {
                Some(0) => projects.introduce(palette, dice),
                Some(1) => funders.introduce(palette, dice),
                Some(2) => Some(projects.remove(dice)),
                Some(3) => Some(funders.remove(dice)),
                Some(4) => {
                    selections -= 1;
                    Some(Draft::Select(
                        funders.present[dice.below(funders.present.len())],
                    ))
                }
                Some(_) => {
                    reports -= 1;
                    Some(Draft::Report)
                }
                None => return drafts,
            });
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
        let (name, least, most) = match self.role {
            Role::Project => (format!("Progetto{id}"), 50, 300),
            Role::Funder => (format!("Istituto{id}"), 100, 1000),
        };
        let (budget, profile) = match palette {
            Some(palette) => (
                dice.between(1, most / 100) * 50,
                palette[dice.below(palette.len())],
            ),
            None => (dice.between(least, most), profile(dice)),
        };
        Some(Draft::Introduce(
            self.role,
            id,
            Details {
                name,
                budget: budget as u64,
                profile,
            },
        ))
    }

    fn remove(&mut self, dice: &mut Dice) -> Draft {
        self.removals -= 1;
        Draft::Remove(
            self.role,
            self.present.swap_remove(dice.below(self.present.len())),
        )
    }
}

fn profile(dice: &mut Dice) -> Profile {
    let [category, isee, one_day, another] =
        Profile::HIGHEST.map(|highest| dice.between(1, highest.into()) as u16);
    Profile::new([category, isee, one_day.min(another), one_day.max(another)])
        .unwrap_or(Profile::LOWEST)
}
