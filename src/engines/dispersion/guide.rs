//! One start's view of the sites at each step, which spares the other starts most of their search.
//!
//! After many picks, the sets of different starts differ by a few projects, so their tables are
//! close. A start scores a site at most `lead_over` higher than the guide does. It can therefore go
//! down the guide's ranking, and stop where the guide's score plus that lead cannot win. That is
//! the stopping rule of Fagin, Lotem and Naor's threshold algorithm.

use rayon::prelude::*;

use super::Dispersion;
use super::ranking::{Ranked, Ranking};
use super::sites::Sites;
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
    /// For each site, the number of the step that takes its last candidate.
    emptied_at: Vec<usize>,
}

impl Guide {
    /// `None` if the picks of this start alone come to more than `share` steps.
    pub fn new(problem: &Dispersion, shortlisting: Shortlisting, share: u64) -> Option<Self> {
        let mut guide = Self::follow_first_start(problem, share)?;
        if guide.steps.len() / 4 >= shortlisting.first_step {
            guide.rank_steps(&problem.sites, shortlisting);
        }
        Some(guide)
    }

    pub fn step(&self, number: usize) -> Option<&Ranking> {
        self.steps.get(number)
    }

    /// Notes the tables and the money at each step. Nothing is ranked yet.
    fn follow_first_start(problem: &Dispersion, share: u64) -> Option<Self> {
        let sites = &problem.sites;
        let site_of = sites.site_of_each_candidate();
        let mut picks_at = vec![0; sites.places.len()];
        let mut guide = Self {
            steps: Vec::new(),
            emptied_at: vec![usize::MAX; sites.places.len()],
        };
        let mut lanes = Starts::new(problem);
        lanes.restart([0; LANES]);
        let mut last_pick = 0;
        while guide.steps.len() < MOST_STEPS {
            let mut step = Ranking::unranked(lanes.tables.first_lane(), lanes.money[0]);
            let site = site_of[last_pick];
            picks_at[site as usize] += 1;
            if picks_at[site as usize] == sites.members_at(site).len() {
                step.emptied = Some(site);
                guide.emptied_at[site as usize] = guide.steps.len();
            }
            guide.steps.push(step);
            if guide.steps.len() as u64 * PICK_STEPS > share {
                return None;
            }
            match lanes.advance(None) {
                Some(pick) => last_pick = pick.index,
                None => break,
            }
        }
        Some(guide)
    }

    /// At each step, ranks the sites that the guide has not emptied and can afford.
    fn rank_steps(&mut self, sites: &Sites, shortlisting: Shortlisting) {
        let lowest_costs = sites.lowest_cost_at_each();
        let rank = |scored: &mut Vec<Ranked>, (number, step): (usize, &mut Ranking)| {
            scored.clear();
            for (site, &place) in sites.places.iter().enumerate() {
                if self.emptied_at[site] <= number {
                    continue;
                }
                if lowest_costs[site] > step.money {
                    step.unaffordable = step.unaffordable.min(lowest_costs[site]);
                    continue;
                }
                scored.push(Ranked {
                    score: step.tables.score(place),
                    site: site as u32,
                    place,
                });
            }
            step.rank(scored, shortlisting.length);
        };
        let steps = self.steps.par_iter_mut().enumerate();
        let later_steps = steps.skip(shortlisting.first_step);
        in_parallel(|| later_steps.for_each_init(Vec::new, rank));
    }
}
