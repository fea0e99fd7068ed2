//! One start's view of the sites at each step, which spares the other starts most of their search.
//!
//! After many picks, the sets of different starts differ by a few projects, so their tables are
//! close. A start scores a site at most `lead_over` higher than the guide does. It can therefore go
//! down the guide's ranking, and stop where the guide's score plus that lead cannot win.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Dispersion;
use super::sites::Sites;
use super::tables::{LANES, Place, Snapshot};
use super::team::{PICK_STEPS, Team};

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
    /// The best sites that the guide has not emptied, best first.
    pub ranking: Vec<Ranked>,
    /// Whether no such site is missing from the ranking.
    pub is_complete: bool,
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
        let sites = &problem.sites;
        let mut site_of = vec![0; problem.candidates.len()];
        for site in 0..sites.places.len() as u32 {
            sites.members_at(site).iter().for_each(|member| site_of[member.index as usize] = site);
        }
        let mut picks_at = vec![0; sites.places.len()];
        let mut emptied_at = vec![usize::MAX; sites.places.len()];
        let mut run = Team::new(problem);
        run.restart([0; LANES]);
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
            steps.push(Step {
                tables: run.tables.first_lane(),
                emptied,
                ranking: Vec::new(),
                is_complete: false,
            });
            if steps.len() as u64 * PICK_STEPS > share {
                return None;
            }
            last_pick = run.advance(None).map(|(index, _)| index);
        }
        if steps.len() / 4 >= shortlisting.first_step {
            let ranked_steps = steps.par_iter_mut().enumerate().skip(shortlisting.first_step);
            ranked_steps.for_each_init(Vec::new, |scratch, (number, step)| {
                scratch.clear();
                scratch
                    .extend(scored(sites, &step.tables).filter(|it| emptied_at[it.site as usize] > number));
                step.rank(scratch, shortlisting.length);
            });
        }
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

fn scored(sites: &Sites, tables: &Snapshot) -> impl Iterator<Item = Ranked> {
    let score = |(&place, site)| Ranked { score: tables.score(place), site, place };
    sites.places.iter().zip(0..).map(score)
}
