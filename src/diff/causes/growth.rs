//! Grows the committee's set from one start, in the model.

use super::rules::{Chooser, LastPick, Merit, Score, Starts};
use super::state::{Halt, State};
use super::work::Work;

/// The merit of a candidate that cannot be picked.
const CLOSED: i32 = i32::MIN;

/// Lists that are indexed alike, in the order in which ties are settled.
pub struct Growth<'a> {
    state: &'a State<'a>,
    pool: i64,
    projects: Vec<usize>,
    /// A row for each pick, with each candidate's distance to it.
    distances: Vec<Vec<i32>>,
    costliest_first: Vec<usize>,
    /// `CLOSED` for those that an earlier start has kept, and otherwise the highest number.
    ceilings: Vec<i32>,
}

impl<'a> Growth<'a> {
    pub fn new(
        state: &'a State,
        projects: Vec<usize>,
        pool: i64,
        work: &mut Work,
    ) -> Result<Self, Halt> {
        work.spend(4 * projects.len() * projects.len())?;
        let metric = state.rules.distance_of(Chooser::Committee);
        let profiles: Vec<_> = projects
            .iter()
            .map(|&project| state.projects[project].party.profile)
            .collect();
        let row = |&pick| {
            profiles
                .iter()
                .map(|&candidate| metric.between(candidate, pick) as i32)
                .collect()
        };
        let mut costliest_first: Vec<usize> = (0..projects.len()).collect();
        costliest_first.sort_by_key(|&index| -state.cost(projects[index]));
        let (distances, ceilings) = (
            profiles.iter().map(row).collect(),
            vec![i32::MAX; projects.len()],
        );
        Ok(Self {
            state,
            pool,
            projects,
            distances,
            costliest_first,
            ceilings,
        })
    }

    /// The picks in order, and their score. `None` if a pick is not `within` that sorted set.
    pub fn grow(
        &mut self,
        start: usize,
        within: Option<&[usize]>,
        work: &mut Work,
    ) -> Result<Option<(Vec<usize>, i64)>, Halt> {
        let (rules, margin) = (self.state.rules, self.state.rules.committee_fit.margins().0);
        let cost = |index: usize| self.state.cost(self.projects[index]);
        let (mut sums, mut merits, mut ceilings) = (
            vec![0; self.projects.len()],
            vec![0; self.projects.len()],
            self.ceilings.clone(),
        );
        let mut unaffordable = self
            .costliest_first
            .iter()
            .filter(|_| rules.last_pick != LastPick::BestDoesNotFit)
            .peekable();
        let (mut picks, mut money, mut diversity, mut last_sum, mut sum_of_merits) =
            (Vec::new(), self.pool, 0, 0, 0);
        let mut next = self.projects.iter().position(|&project| project == start);
        while let Some(pick) = next {
            if within.is_some_and(|set| set.binary_search(&self.projects[pick]).is_err()) {
                return Ok(None);
            }
            work.spend(sums.len())?;
            picks.push(pick);
            last_sum = i64::from(sums[pick]);
            (money, diversity, sum_of_merits) = (
                money - cost(pick),
                diversity + last_sum,
                sum_of_merits + i64::from(merits[pick]),
            );
            ceilings[pick] = CLOSED;
            while let Some(&index) = unaffordable.next_if(|&&index| cost(index) + margin > money) {
                ceilings[index] = CLOSED;
            }
            let lists = (&mut *sums, &mut *merits, &*ceilings, &*self.distances[pick]);
            let best = match rules.pick {
                Merit::Sum => update(lists, |sum, _, _| sum),
                Merit::Nearness => update(lists, |sum, _, _| -sum),
                Merit::LeastDistance if picks.len() > 1 => {
                    update(lists, |_, merit, apart| merit.min(apart))
                }
                Merit::GreatestDistance if picks.len() > 1 => {
                    update(lists, |_, merit, apart| merit.max(apart))
                }
                Merit::DistanceToStart if picks.len() > 1 => update(lists, |_, merit, _| merit),
                _ => update(lists, |_, _, apart| apart),
            };
            next = merits
                .iter()
                .position(|&merit| merit == best)
                .filter(|&index| {
                    best != CLOSED
                        && cost(index) + margin <= money
                        && (rules.last_pick != LastPick::SumsAreZero || sums[index] > 0)
                });
        }

        let distance = |a: usize, b: usize| i64::from(self.distances[b][a]);
        let score = match rules.score {
            Score::Diversity => diversity,
            Score::Size => picks.len() as i64,
            Score::Spending => -money,
            Score::LastSum => last_sum,
            Score::Path => picks
                .windows(2)
                .map(|pair| distance(pair[0], pair[1]))
                .sum(),
            Score::Star => picks.iter().map(|&pick| distance(picks[0], pick)).sum(),
            Score::SumOfMerits => sum_of_merits,
            Score::Sameness => -diversity,
        };
        if let Starts::NotReset(_) = rules.starts {
            picks.iter().for_each(|&pick| self.ceilings[pick] = CLOSED);
        }
        Ok(Some((
            picks.iter().map(|&pick| self.projects[pick]).collect(),
            score,
        )))
    }
}

/// Takes in a pick's distances, and returns the highest merit. It has no branch, so it is vectorised.
fn update(
    (sums, merits, ceilings, distances): (&mut [i32], &mut [i32], &[i32], &[i32]),
    merit_of: impl Fn(i32, i32, i32) -> i32,
) -> i32 {
    let mut best = CLOSED;
    for (((sum, merit), &ceiling), &apart) in
        sums.iter_mut().zip(merits).zip(ceilings).zip(distances)
    {
        *sum += apart;
        *merit = merit_of(*sum, *merit, apart).min(ceiling);
        best = best.max(*merit);
    }
    best
}
