//! Grows the committee's set from one start, in the model.

use std::cell::OnceCell;

use super::comparison::Halt;
use super::rules::{Merit, Score};
use super::state::State;
use super::work::Work;

/// The merit of a candidate that cannot be picked.
const CLOSED: i32 = i32::MIN;
const OPEN: i32 = i32::MAX;
const STEPS_PER_DISTANCE: usize = 4;

/// A candidate is an index into `projects`, which is in the order in which ties are settled.
pub struct Growth<'a> {
    state: &'a State<'a>,
    pool: i64,
    projects: Vec<usize>,
    /// A row for each pick, with each candidate's distance to it. Most of a large offer is never picked.
    distances: Vec<OnceCell<Vec<i32>>>,
    cheapest_first: Vec<usize>,
    /// `CLOSED` for the candidates that an earlier start has kept, and otherwise `OPEN`.
    ceilings: Vec<i32>,
}

pub struct Grown {
    pub picks: Vec<usize>,
    pub score: i64,
}

/// How each candidate stands while one set grows.
struct Standings {
    /// For each project, the sum of its distances to the picks.
    sums: Vec<i32>,
    merits: Vec<i32>,
    /// A merit is never above its ceiling.
    ceilings: Vec<i32>,
}

/// A candidate, with how it stood when it was picked.
struct Pick {
    candidate: usize,
    sum: i64,
    merit: i64,
}

impl<'a> Growth<'a> {
    pub fn new(state: &'a State, projects: Vec<usize>, pool: i64) -> Self {
        let mut cheapest_first: Vec<usize> = (0..projects.len()).collect();
        cheapest_first.sort_by_key(|&candidate| state.cost(projects[candidate]));
        Self {
            state,
            pool,
            distances: vec![OnceCell::new(); projects.len()],
            ceilings: vec![OPEN; projects.len()],
            projects,
            cheapest_first,
        }
    }

    fn distances_to(&self, pick: usize) -> &[i32] {
        self.distances[pick].get_or_init(|| {
            let metric = self.state.rules.committee_distance;
            let coordinates = |project: usize| self.state.projects[project].fields.coordinates;
            let picked = coordinates(self.projects[pick]);
            let distance = |&project: &usize| metric.between(coordinates(project), picked) as i32;
            self.projects.iter().map(distance).collect()
        })
    }

    /// `None` if a pick is not `within` that sorted set.
    pub fn grow(
        &mut self,
        start: usize,
        within: Option<&[usize]>,
        work: &mut Work,
    ) -> Result<Option<Grown>, Halt> {
        let rules = self.state.rules;
        let mut standings = Standings {
            sums: vec![0; self.projects.len()],
            merits: vec![0; self.projects.len()],
            ceilings: self.ceilings.clone(),
        };
        let mut affordable = &self.cheapest_first[..];
        let mut money = self.pool - rules.committee_fit.margin_of_total();
        let mut picks = Vec::new();
        let mut next = self.projects.iter().position(|&project| project == start);
        while let Some(candidate) = next {
            if within.is_some_and(|set| set.binary_search(&self.projects[candidate]).is_err()) {
                return Ok(None);
            }
            work.spend(self.projects.len())?;
            if self.distances[candidate].get().is_none() {
                work.spend(STEPS_PER_DISTANCE * self.projects.len())?;
            }
            picks.push(Pick {
                candidate,
                sum: standings.sums[candidate].into(),
                merit: standings.merits[candidate].into(),
            });
            money -= self.cost(candidate);
            standings.ceilings[candidate] = CLOSED;
            while let Some((&costliest, others)) = affordable.split_last()
                && self.cost(costliest) > money
                && !rules.stops_at_too_dear
            {
                standings.ceilings[costliest] = CLOSED;
                affordable = others;
            }
            next = standings.best_after(self.distances_to(candidate), rules.pick, picks.len());
            if let Some(best) = next {
                let is_ignored = rules.stops_at_sum_0 && standings.sums[best] <= 0;
                if self.cost(best) > money || is_ignored {
                    break;
                }
            }
        }
        if rules.keeps_picks.is_some() {
            for pick in &picks {
                self.ceilings[pick.candidate] = CLOSED;
            }
        }
        Ok(Some(Grown {
            score: self.score(&picks),
            picks: picks
                .iter()
                .map(|pick| self.projects[pick.candidate])
                .collect(),
        }))
    }

    fn cost(&self, candidate: usize) -> i64 {
        self.state.cost(self.projects[candidate])
    }

    fn score(&self, picks: &[Pick]) -> i64 {
        let distance = |a: &Pick, b: &Pick| i64::from(self.distances_to(b.candidate)[a.candidate]);
        let diversity: i64 = picks.iter().map(|pick| pick.sum).sum();
        match self.state.rules.score {
            Score::Diversity => diversity,
            Score::Sameness => -diversity,
            Score::Size => picks.len() as i64,
            Score::Spending => picks.iter().map(|pick| self.cost(pick.candidate)).sum(),
            Score::LastSum => picks.last().map_or(0, |pick| pick.sum),
            Score::Path => picks
                .windows(2)
                .map(|pair| distance(&pair[0], &pair[1]))
                .sum(),
            Score::Star => picks.iter().map(|pick| distance(&picks[0], pick)).sum(),
            Score::SumOfMerits => picks.iter().map(|pick| pick.merit).sum(),
        }
    }
}

impl Standings {
    /// Takes in the distances to the latest of `picks` picks, and returns the best candidate.
    fn best_after(&mut self, distances: &[i32], rule: Merit, picks: usize) -> Option<usize> {
        let best = match rule {
            Merit::Sum => self.update(distances, |sum, _, _| sum),
            Merit::Nearness => self.update(distances, |sum, _, _| -sum),
            _ if picks == 1 => self.update(distances, |_, _, apart| apart),
            Merit::DistanceToLast => self.update(distances, |_, _, apart| apart),
            Merit::DistanceToStart => self.update(distances, |_, merit, _| merit),
            Merit::LeastDistance => self.update(distances, |_, merit, apart| merit.min(apart)),
            Merit::GreatestDistance => self.update(distances, |_, merit, apart| merit.max(apart)),
        };
        if best == CLOSED {
            return None;
        }
        self.merits.iter().position(|&merit| merit == best)
    }

    /// `merit_of` is given the new sum, the old merit and the distance. Returns the highest merit.
    /// The loop has no branch, so it is vectorised.
    fn update(&mut self, distances: &[i32], merit_of: impl Fn(i32, i32, i32) -> i32) -> i32 {
        let count = distances.len();
        let sums = &mut self.sums[..count];
        let merits = &mut self.merits[..count];
        let ceilings = &self.ceilings[..count];
        let mut best = CLOSED;
        for index in 0..count {
            sums[index] += distances[index];
            let merit = merit_of(sums[index], merits[index], distances[index]);
            merits[index] = merit.min(ceilings[index]);
            best = best.max(merits[index]);
        }
        best
    }
}
