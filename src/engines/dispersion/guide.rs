//! One start's view of the sites at each step, which spares the other starts most of their search.
//!
//! After many picks, the sets of different starts differ by a few projects, so their tables are
//! close. A run scores a site at most `lead_over` higher than the guide does. It can therefore go
//! down the guide's ranking, and stop where the guide's score plus that lead cannot win.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Dispersion;
use super::run::{PICK_STEPS, Run};
use super::sites::Sites;
use super::tables::{Place, Tables};

/// A step takes under 8 KiB, so this keeps the guide within 256 MiB. Later picks use the tree.
const MOST_STEPS: usize = 32_768;

/// When ranking pays. The result does not depend on it.
#[derive(Clone, Copy)]
pub struct Shortlisting {
    /// Until this step the starts' sets have too little in common.
    pub first_step: usize,
    pub length: usize,
}

impl Shortlisting {
    pub const DEFAULT: Self = Self { first_step: 32, length: 256 };
}

pub struct Guide {
    steps: Vec<Step>,
}

pub struct Step {
    pub tables: Tables,
    /// The site whose last candidate the guide has just picked. It is in no ranking from here on.
    pub emptied: Option<u32>,
    /// The best sites that the guide has not emptied, best first.
    pub ranking: Vec<Ranked>,
    /// Whether no such site is missing from the ranking.
    pub is_complete: bool,
}

#[derive(Clone, Copy)]
pub struct Ranked {
    pub score: u32,
    pub site: u32,
    pub place: Place,
}

impl Guide {
    /// `None` if the picks of this start alone come to more than `share` steps.
    pub fn new(problem: &Dispersion, shortlisting: Shortlisting, share: u64) -> Option<Self> {
        let sites = &problem.sites;
        let mut run = Run::new(sites);
        run.restart(0, problem.candidates[0], problem.pool);
        let mut unpicked: Vec<usize> =
            (0..sites.places.len()).map(|site| sites.members_at(site).len()).collect();
        let mut emptied_at = vec![usize::MAX; unpicked.len()];
        let mut steps = Vec::new();
        let mut emptied = None;
        for picks in 1.. {
            if picks * PICK_STEPS > share {
                return None;
            }
            if steps.len() < MOST_STEPS {
                steps.push(Step {
                    tables: run.tables.clone(),
                    emptied,
                    ranking: Vec::new(),
                    is_complete: false,
                });
            }
            let Some(pick) = run.advance(None) else { break };
            unpicked[pick.site] -= 1;
            emptied = (unpicked[pick.site] == 0).then_some(pick.site as u32);
            if emptied.is_some() {
                emptied_at[pick.site] = picks as usize;
            }
        }
        if steps.len() > shortlisting.first_step {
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

fn scored(sites: &Sites, tables: &Tables) -> impl Iterator<Item = Ranked> {
    let score = |(&place, site)| Ranked { score: tables.score(place) as u32, site, place };
    sites.places.iter().zip(0..).map(score)
}
