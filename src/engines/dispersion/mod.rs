//! The committee's heuristic: from every start, add the affordable candidate that is farthest in
//! sum from those already picked, and keep the most diverse set.
//!
//! The plain way keeps each candidate's sum, and looks at them all for each pick. `../plain.rs` does
//! that in twenty lines, so read it first. With n candidates it can take n³ steps, which is too many
//! for tens of thousands. This engine makes the same picks, and looks at few candidates for each.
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

use std::iter;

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

/// A candidate that a set takes.
#[derive(Clone, Copy)]
pub struct Pick {
    pub index: usize,
    /// The sum of its distances to the earlier picks.
    pub sum: u64,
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

    /// The picks that follow from `start`, which is the first of them. Each is made when it is asked for.
    pub fn picks_from(&self, start: usize) -> impl Iterator<Item = Pick> {
        let mut lanes = Starts::new(self);
        lanes.restart([start as u32; LANES]);
        let first = Pick {
            index: start,
            sum: 0,
        };
        let later = iter::from_fn(move || lanes.advance(None));
        iter::once(first).chain(later)
    }

    fn solve_with(
        &self,
        shortlisting: Shortlisting,
        limits: &Limits,
        progress: &Progress,
    ) -> Result<Outcome, LimitReached> {
        let total_cost: u64 = self.candidates.iter().map(|candidate| candidate.cost).sum();
        if total_cost <= self.pool {
            return Ok(self.take_everything());
        }
        progress.begin("committee", self.candidates.len());
        let limit = limits.committee_steps;
        let Some(diversities) = self.diversities(shortlisting, limit, progress) else {
            return Err(LimitReached::CommitteeSteps(limit));
        };
        let mut winner = 0;
        for (start, &diversity) in diversities.iter().enumerate() {
            if diversity > diversities[winner] {
                winner = start;
            }
        }
        let mut chosen: Vec<usize> = self.picks_from(winner).map(|pick| pick.index).collect();
        chosen.sort_unstable();
        Ok(Outcome {
            diversities,
            winner: Some(winner),
            chosen,
        })
    }

    /// Where everything fits, every start ends with the same set, and the first wins.
    fn take_everything(&self) -> Outcome {
        let count = self.candidates.len();
        let diversity = diversity(self.candidates.iter().map(|candidate| candidate.profile));
        Outcome {
            diversities: vec![diversity; count],
            winner: if count > 0 { Some(0) } else { None },
            chosen: (0..count).collect(),
        }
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
        let follow_group = |lanes: &mut Starts, group: &[Member]| {
            let diversities = follow(lanes, group, &guide, share);
            progress.advance(group.len());
            diversities
        };
        let by_group: Option<Vec<[u64; LANES]>> = if starts.len() < CANDIDATES_WORTH_THREADS {
            let mut lanes = Starts::new(self);
            let groups = starts.chunks(LANES);
            groups
                .map(|group| follow_group(&mut lanes, group))
                .collect()
        } else {
            let groups = starts.par_chunks(LANES);
            in_parallel(|| {
                groups
                    .map_init(|| Starts::new(self), follow_group)
                    .collect()
            })
        };

        let mut diversities = vec![0; starts.len()];
        for (start, &diversity) in starts.iter().zip(by_group?.as_flattened()) {
            diversities[start.index as usize] = diversity;
        }
        Some(diversities)
    }
}

/// Follows a group of starts to the end, one to a lane, and gives the diversity of each.
/// `None` if that takes more than `share` steps.
fn follow(lanes: &mut Starts, group: &[Member], guide: &Guide, share: u64) -> Option<[u64; LANES]> {
    // The last group may be short, and then fills its lanes with repeats.
    lanes.restart(std::array::from_fn(|lane| group[lane % group.len()].index));
    let mut step = 0;
    while lanes.steps <= share && lanes.is_live() {
        lanes.advance(guide.step(step));
        step += 1;
    }
    if lanes.steps > share {
        return None;
    }
    Some(lanes.diversities)
}

/// The sum of the distances of all pairs, an axis at a time.
pub fn diversity(profiles: impl Iterator<Item = Profile>) -> u64 {
    let mut points: Vec<[u16; 4]> = profiles.map(Profile::coordinates).collect();
    let mut total = 0;
    for (axis, weight) in Profile::WEIGHTS.into_iter().enumerate() {
        // In sorted order, a coordinate is above all those before it.
        points.sort_unstable_by_key(|point| point[axis]);
        let mut sum_before = 0;
        for (count_before, point) in (0..).zip(&points) {
            let coordinate = u64::from(point[axis]);
            total += u64::from(weight) * (coordinate * count_before - sum_before);
            sum_before += coordinate;
        }
    }
    total
}
