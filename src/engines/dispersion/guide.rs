//! One start's view of the sites at each step, which spares the other starts most of their search.
//!
//! After many picks, the sets of different starts differ by a few projects, so their tables are
//! close. A start scores a site at most `lead_over` higher than the guide does. It can therefore go
//! down the guide's ranking, and stop where the guide's score plus that lead cannot win.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Dispersion;
use super::tables::{LANES, Place, Snapshot};
use super::team::{PICK_STEPS, Team};
use crate::threads::in_parallel;

/// A step takes about 8 KiB, so this keeps the guide within 256 MiB. Later picks use the tree.
const MOST_STEPS: usize = 32_000;

/// When ranking pays. The result does not depend on it.
#[derive(Clone, Copy)]
pub struct Shortlisting {
    /// Until this step the starts' sets have too little in common. Runs that end soon after it
    /// are not ranked at all.
    pub first_step: usize,
    pub length: usize,
}

impl Shortlisting {
    pub const DEFAULT: Self = Self { first_step: 8, length: 256 };
}

pub struct Guide {
    steps: Vec<Step>,
}

pub struct Step {
    pub tables: Snapshot,
    /// The site whose last candidate the guide has just picked. It is in no ranking from here on.
    pub emptied: Option<u32>,
    /// The best sites that the guide can afford and has not emptied, best first. Those that are too
    /// dear are never picked, and would come to fill it.
    pub ranking: Vec<Ranked>,
    /// Whether no such site is missing from the ranking.
    pub is_complete: bool,
    /// The cheapest site left out as too dear. The ranking is of no use to a start that has as much.
    pub too_dear: u64,
    money: u64,
}

#[derive(Clone, Copy)]
pub struct Ranked {
    pub score: i32,
    pub site: u32,
    pub place: Place,
}

impl Guide {
    /// `None` if the picks of this start alone come to more than `share` steps.
    pub fn new(problem: &Dispersion, shortlisting: Shortlisting, share: u64) -> Option<Self> {
        let (mut steps, emptied_at) = follow_first_start(problem, share)?;
        if steps.len() / 4 < shortlisting.first_step {
            return Some(Self { steps });
        }
        let sites = &problem.sites;
        let lowest_cost =
            |site: u32| sites.members_at(site).iter().map(|member| member.cost).min().unwrap_or(0);
        let lowest_costs: Vec<u64> = (0..sites.places.len() as u32).map(lowest_cost).collect();
        let ranked_steps = steps.par_iter_mut().enumerate().skip(shortlisting.first_step);
        let rank = |scored: &mut Vec<Ranked>, (number, step): (usize, &mut Step)| {
            scored.clear();
            for (site, &place) in
                sites.places.iter().enumerate().filter(|(site, _)| emptied_at[*site] > number)
            {
                if lowest_costs[site] > step.money {
                    step.too_dear = step.too_dear.min(lowest_costs[site]);
                } else {
                    scored.push(Ranked { score: step.tables.score(place), site: site as u32, place });
                }
            }
            step.rank(scored, shortlisting.length);
        };
        in_parallel(|| ranked_steps.for_each_init(Vec::new, rank));
        Some(Self { steps })
    }

    pub fn step(&self, number: usize) -> Option<&Step> {
        self.steps.get(number)
    }
}

impl Step {
    fn rank(&mut self, sites: &mut Vec<Ranked>, length: usize) {
        let best_first = |it: &Ranked| (Reverse(it.score), it.site);
        self.is_complete = sites.len() <= length;
        if !self.is_complete {
            sites.select_nth_unstable_by_key(length, best_first);
            sites.truncate(length);
        }
        sites.sort_unstable_by_key(best_first);
        self.ranking = sites.clone();
    }
}

/// Its steps, not yet ranked, and the number of the step that empties each site.
fn follow_first_start(problem: &Dispersion, share: u64) -> Option<(Vec<Step>, Vec<usize>)> {
    let sites = &problem.sites;
    let mut site_of = vec![0; problem.candidates.len()];
    for site in 0..sites.places.len() as u32 {
        sites.members_at(site).iter().for_each(|member| site_of[member.index as usize] = site);
    }
    let mut picks_at = vec![0; sites.places.len()];
    let mut emptied_at = vec![usize::MAX; sites.places.len()];
    let mut team = Team::new(problem);
    team.restart([0; LANES]);
    let mut steps = Vec::new();
    let mut last_pick = Some(0);
    while let Some(site) = last_pick.map(|index: usize| site_of[index])
        && steps.len() < MOST_STEPS
    {
        picks_at[site as usize] += 1;
        let emptied = (picks_at[site as usize] == sites.members_at(site).len()).then_some(site);
        if emptied.is_some() {
            emptied_at[site as usize] = steps.len();
        }
        let (tables, money) = (team.tables.first_lane(), team.money[0]);
        steps.push(Step {
            tables,
            emptied,
            ranking: Vec::new(),
            is_complete: false,
            too_dear: u64::MAX,
            money,
        });
        if steps.len() as u64 * PICK_STEPS > share {
            return None;
        }
        last_pick = team.advance(None).map(|(index, _)| index);
    }
    Some((steps, emptied_at))
}
