//! The committee's heuristic: from every start, add the affordable candidate that is farthest in
//! sum from those already picked, and keep the most diverse set.
//!
//! **Idea.** A candidate's sum of distances is four look-ups (`tables`), so a pick need not visit
//! every candidate. It only has to prove that those it skips cannot win. With few picks a k-d tree
//! does that (`sites`); with many, a ranking that one start prepares for all the others (`guide`).
//!
//! **Why it is exact.** Every start is followed to its end (`run`), on integers. A candidate is
//! skipped only if a bound on its sum is strictly below a sum already found, so every tie is seen.
//! Starts share nothing that changes, so threads cannot alter the result.
//!
//! **Cost.** n starts × k picks × the candidates scored for a pick: n at worst, dozens as a rule.
//!
//! **Tie rule.** The lowest index wins, among candidates and among starts.

mod guide;
mod run;
mod sites;
mod tables;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::{LimitReached, Limits, Profile, Progress};
use guide::{Guide, Shortlisting};
use run::Run;
use sites::{Member, Sites};
use tables::Tables;

/// Starts that advance together, so that they read each step of the guide while it is in cache.
const TEAM: usize = 8;
/// Below this much work, starting threads takes longer than it saves.
const STEPS_WORTH_THREADS: u64 = 1_000_000;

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
        Self { sites: Sites::new(&candidates), candidates, pool }
    }

    pub fn solve(&self, limits: &Limits, progress: &Progress) -> Result<Outcome, LimitReached> {
        self.solve_with(Shortlisting::DEFAULT, limits, progress)
    }

    /// The picks that follow from `start`, itself first, each with its sum of distances.
    pub fn picks_from(&self, start: usize) -> impl Iterator<Item = (usize, u64)> {
        let mut run = Run::new(&self.sites);
        run.restart(start, self.candidates[start], self.pool);
        let later = std::iter::from_fn(move || run.advance(None));
        std::iter::once((start, 0)).chain(later.map(|pick| (pick.member.index(), pick.score)))
    }

    fn solve_with(
        &self,
        shortlisting: Shortlisting,
        limits: &Limits,
        progress: &Progress,
    ) -> Result<Outcome, LimitReached> {
        let count = self.candidates.len();
        if self.candidates.iter().map(|it| it.cost).sum::<u64>() <= self.pool {
            // Everything fits, so every start ends with the same set.
            let diversity = diversity(self.candidates.iter().map(|it| it.profile));
            return Ok(Outcome {
                diversities: vec![diversity; count],
                winner: (count > 0).then_some(0),
                chosen: (0..count).collect(),
            });
        }
        progress.begin("committee", count);
        let diversities = self
            .diversities(shortlisting, limits.committee_steps, progress)
            .ok_or(LimitReached::CommitteeSteps(limits.committee_steps))?;
        let winner = (0..count).min_by_key(|&start| Reverse(diversities[start]));
        let picks = winner.into_iter().flat_map(|start| self.picks_from(start));
        let mut chosen: Vec<usize> = picks.map(|(index, _)| index).collect();
        chosen.sort_unstable();
        Ok(Outcome { diversities, winner, chosen })
    }

    /// Follows every start. `None` if that takes more than `limit` steps.
    fn diversities(&self, shortlisting: Shortlisting, limit: u64, progress: &Progress) -> Option<Vec<u64>> {
        // In this order neighbours are near in space, and so make much the same picks.
        let starts = self.sites.members();
        let share = limit / starts.len() as u64;
        let guide = Guide::new(self, shortlisting, share)?;

        // A sample foretells the total, so that a refusal comes before the work and not after.
        let sample: Vec<Member> = starts.iter().step_by(starts.len().div_ceil(TEAM)).copied().collect();
        let mut team = self.team();
        let each = self.follow(&mut team, &sample, &guide) / sample.len() as u64;
        if each > share {
            return None;
        }

        let spent = AtomicU64::new(0);
        let follow_team = |team: &mut Vec<Run<'_>>, (starts, found): (&[Member], &mut [u64])| {
            let steps = self.follow(team, starts, &guide);
            for (slot, run) in found.iter_mut().zip(team) {
                *slot = run.diversity;
            }
            progress.advance(starts.len());
            (spent.fetch_add(steps, Relaxed) + steps <= limit).then_some(())
        };
        let mut found = vec![0; starts.len()];
        if each * (starts.len() as u64) < STEPS_WORTH_THREADS {
            let mut teams = starts.chunks(TEAM).zip(found.chunks_mut(TEAM));
            teams.try_for_each(|work| follow_team(&mut team, work))?;
        } else {
            let teams = starts.par_chunks(TEAM).zip(found.par_chunks_mut(TEAM));
            teams.try_for_each_init(|| self.team(), follow_team)?;
        }
        let mut diversities = vec![0; starts.len()];
        for (start, diversity) in starts.iter().zip(found) {
            diversities[start.index()] = diversity;
        }
        Some(diversities)
    }

    fn team(&self) -> Vec<Run<'_>> {
        (0..TEAM).map(|_| Run::new(&self.sites)).collect()
    }

    /// Follows each start to its end on a run of the team. Returns the steps taken.
    fn follow(&self, team: &mut [Run], starts: &[Member], guide: &Guide) -> u64 {
        let team = &mut team[..starts.len()];
        for (run, start) in team.iter_mut().zip(starts) {
            run.restart(start.index(), self.candidates[start.index()], self.pool);
        }
        for step in 0.. {
            let mut any_picked = false;
            for run in team.iter_mut() {
                any_picked |= run.advance(guide.step(step)).is_some();
            }
            if !any_picked {
                break;
            }
        }
        team.iter().map(|run| run.steps).sum()
    }
}

/// The sum of the distances of all pairs.
pub fn diversity(profiles: impl IntoIterator<Item = Profile>) -> u64 {
    let mut tables = Tables::EMPTY;
    let mut total = 0;
    for place in profiles.into_iter().map(tables::Place::of) {
        total += tables.score(place);
        tables.add(place);
    }
    total
}
