//! One start's view of the sites at each step, which spares the other starts most of their search.
//!
//! After many picks, the sets of different starts differ by a few projects, so their tables are
//! close. A start scores a site at most `lead_over` higher than the guide does. It can therefore go
//! down the guide's ranking, and stop where the guide's score plus that lead cannot win. That is
//! the stopping rule of Fagin, Lotem and Naor's threshold algorithm.

use rayon::prelude::*;

use super::Dispersion;
use super::ranking::{Ranked, Ranking};
use super::starts::{PICK_STEPS, Starts};
use super::tables::LANES;
use crate::support::in_parallel;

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
    pub const DEFAULT: Self = Self {
        first_step: 8,
        length: 256,
    };
}

pub struct Guide {
    steps: Vec<Ranking>,
}

impl Guide {
    /// `None` if the picks of this start alone come to more than `share` steps.
    pub fn new(problem: &Dispersion, shortlisting: Shortlisting, share: u64) -> Option<Self> {
        let (mut steps, emptied_at) = follow_first_start(problem, share)?;
        if steps.len() / 4 < shortlisting.first_step {
            return Some(Self { steps });
        }
        let sites = &problem.sites;
        let lowest_cost = |site: u32| {
            sites
                .members_at(site)
                .iter()
                .map(|member| member.cost)
                .min()
                .unwrap_or(0)
        };
        let lowest_costs: Vec<u64> = (0..sites.places.len() as u32).map(lowest_cost).collect();
        let ranked_steps = steps
            .par_iter_mut()
            .enumerate()
            .skip(shortlisting.first_step);
        let rank = |scored: &mut Vec<Ranked>, (number, step): (usize, &mut Ranking)| {
            scored.clear();
            for (site, &place) in sites
                .places
                .iter()
                .enumerate()
                .filter(|(site, _)| emptied_at[*site] > number)
            {
                if lowest_costs[site] > step.money {
                    step.unaffordable = step.unaffordable.min(lowest_costs[site]);
                } else {
                    scored.push(Ranked {
                        score: step.tables.score(place),
                        site: site as u32,
                        place,
                    });
                }
            }
            step.rank(scored, shortlisting.length);
        };
        in_parallel(|| ranked_steps.for_each_init(Vec::new, rank));
        Some(Self { steps })
    }

    pub fn step(&self, number: usize) -> Option<&Ranking> {
        self.steps.get(number)
    }
}

/// Its steps, not yet ranked, and the number of the step that empties each site.
fn follow_first_start(problem: &Dispersion, share: u64) -> Option<(Vec<Ranking>, Vec<usize>)> {
    let sites = &problem.sites;
    let mut site_of = vec![0; problem.candidates.len()];
    for site in 0..sites.places.len() as u32 {
        sites
            .members_at(site)
            .iter()
            .for_each(|member| site_of[member.index as usize] = site);
    }
    let mut picks_at = vec![0; sites.places.len()];
    let mut emptied_at = vec![usize::MAX; sites.places.len()];
    let mut lanes = Starts::new(problem);
    lanes.restart([0; LANES]);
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
        let (tables, money) = (lanes.tables.first_lane(), lanes.money[0]);
        let sites = Vec::new();
        steps.push(Ranking {
            tables,
            emptied,
            sites,
            is_complete: false,
            unaffordable: u64::MAX,
            money,
        });
        if steps.len() as u64 * PICK_STEPS > share {
            return None;
        }
        last_pick = lanes.advance(None).map(|(index, _)| index);
    }
    Some((steps, emptied_at))
}
