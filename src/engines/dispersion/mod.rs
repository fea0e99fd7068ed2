//! The committee's heuristic: from every start, add the affordable candidate that is farthest in
//! sum from those already picked, and keep the most diverse set.
//!
//! **Idea.** A candidate's sum of distances is four look-ups (`tables`), so a pick need not visit
//! every candidate. It only has to prove that those it skips cannot win. With few picks a k-d tree
//! does that (`sites`); with many, a ranking that one start prepares for all the others (`guide`).
//!
//! **Why it is exact.** Every start is followed to its end (`starts`), on integers. A candidate is
//! skipped only if a bound on its sum is strictly below a sum already found, so every tie is seen.
//! Each start has its own sums, so neither threads nor vector width can alter the result.
//!
//! **Cost.** n starts × k picks × the candidates scored for a pick: n at worst, a hundred as a rule.
//!
//! **Tie rule.** The lowest index wins, among candidates and among starts.

mod guide;
mod ranking;
mod sites;
mod starts;
mod tables;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use fearless_simd::Level;
use rayon::prelude::*;

use crate::support::{LimitReached, Limits, Progress, in_parallel};
use crate::year::Profile;
use guide::{Guide, Shortlisting};
use sites::{Member, Sites};
use starts::Starts;
use tables::LANES;

/// With fewer candidates, starting threads takes longer than it saves.
const CANDIDATES_WORTH_THREADS: usize = 200;

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    pub cost: u64,
    pub profile: Profile,
}

/// The committee's problem. Candidates are in order of id, and each is affordable on its own.
pub struct Dispersion {
    candidates: Vec<Candidate>,
    sites: Sites,
    pool: u64,
    /// The best vector instructions that this processor has.
    level: Level,
}

pub struct Outcome {
    /// The diversity that each start leads to.
    pub diversities: Vec<u64>,
    /// The winning start; `None` if there are no candidates.
    pub winner: Option<usize>,
    /// The winner's set, ascending.
    pub chosen: Vec<usize>,
}

impl Dispersion {
    pub fn new(candidates: Vec<Candidate>, pool: u64) -> Self {
        Self {
            sites: Sites::new(&candidates),
            candidates,
            pool,
            level: Level::new(),
        }
    }

    pub fn solve(&self, limits: &Limits, progress: &Progress) -> Result<Outcome, LimitReached> {
        self.solve_with(Shortlisting::DEFAULT, limits, progress)
    }

    /// The picks that follow from `start`, if there is one: itself first, each with its sum of distances.
    pub fn picks_from(&self, start: Option<usize>) -> impl Iterator<Item = (usize, u64)> {
        start.into_iter().flat_map(|start| {
            let mut run = Starts::new(self);
            run.restart([start as u32; LANES]);
            std::iter::once((start, 0)).chain(std::iter::from_fn(move || run.advance(None)))
        })
    }

    fn solve_with(
        &self,
        shortlisting: Shortlisting,
        limits: &Limits,
        progress: &Progress,
    ) -> Result<Outcome, LimitReached> {
        let count = self.candidates.len();
        if self
            .candidates
            .iter()
            .map(|candidate| candidate.cost)
            .sum::<u64>()
            <= self.pool
        {
            // Everything fits, so every start ends with the same set.
            let diversity = diversity(self.candidates.iter().map(|candidate| candidate.profile));
            let (diversities, winner) = (vec![diversity; count], (count > 0).then_some(0));
            return Ok(Outcome {
                diversities,
                winner,
                chosen: (0..count).collect(),
            });
        }
        progress.begin("committee", count);
        let diversities = self
            .diversities(shortlisting, limits.committee_steps, progress)
            .ok_or(LimitReached::CommitteeSteps(limits.committee_steps))?;
        let winner = (0..count).min_by_key(|&start| Reverse(diversities[start]));
        let mut chosen: Vec<usize> = self.picks_from(winner).map(|(index, _)| index).collect();
        chosen.sort_unstable();
        Ok(Outcome {
            diversities,
            winner,
            chosen,
        })
    }

    /// Follows every start. `None` if one needs more than its share of `limit`. Starts cost much
    /// the same, so a refusal comes with the first of them, and not after all the work.
    fn diversities(
        &self,
        shortlisting: Shortlisting,
        limit: u64,
        progress: &Progress,
    ) -> Option<Vec<u64>> {
        // In this order neighbours are near in space, and so make much the same picks.
        let starts = self.sites.members();
        let share = limit / starts.len() as u64;
        let guide = Guide::new(self, shortlisting, share)?;
        let follow = |lanes: &mut Starts, starts: &[Member]| {
            lanes.restart(std::array::from_fn(|lane| {
                starts[lane % starts.len()].index
            }));
            let mut step = 0;
            while lanes.steps <= share && lanes.is_live() {
                lanes.advance(guide.step(step));
                step += 1;
            }
            progress.advance(starts.len());
            (lanes.steps <= share).then_some(lanes.diversities)
        };
        let found: Option<Vec<[u64; LANES]>> = if starts.len() < CANDIDATES_WORTH_THREADS {
            let mut lanes = Starts::new(self);
            starts
                .chunks(LANES)
                .map(|starts| follow(&mut lanes, starts))
                .collect()
        } else {
            in_parallel(|| {
                starts
                    .par_chunks(LANES)
                    .map_init(|| Starts::new(self), follow)
                    .collect()
            })
        };
        let mut diversities = vec![0; starts.len()];
        for (start, &diversity) in starts.iter().zip(found?.as_flattened()) {
            diversities[start.index as usize] = diversity;
        }
        Some(diversities)
    }
}

/// The sum of the distances of all pairs. Along each axis in sorted order, a coordinate is above
/// all those before it.
pub fn diversity(profiles: impl Iterator<Item = Profile> + Clone) -> u64 {
    let along = |axis: usize| {
        let mut coordinates: Vec<u64> = profiles
            .clone()
            .map(|profile| profile.coordinates()[axis].into())
            .collect();
        coordinates.sort_unstable();
        let (mut total, mut sum_before) = (0, 0);
        for (count_before, coordinate) in (0..).zip(coordinates) {
            total += coordinate * count_before - sum_before;
            sum_before += coordinate;
        }
        total * u64::from(Profile::WEIGHTS[axis])
    };
    (0..4).map(along).sum()
}
