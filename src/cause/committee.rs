//! The committee in the model.

use std::cmp::Reverse;

use super::printing::announce;
use super::rules::{Charge, Chooser, CommitteeProjects, LastPick, Merit, Money, Order, Pool, Score, Starts};
use super::state::{Funder, Halt, Owner, State};
use super::work::{ENGINE_LIMITS, Work};
use crate::engines::dispersion::{Candidate, Dispersion};
use crate::profile::Profile;
use crate::progress::Progress;

/// With more projects than this, the plain way is too slow to take where there is another.
const MANY_PROJECTS: usize = 100;

pub fn convene(state: &mut State, known_set: Option<&Vec<usize>>, work: &mut Work) -> Result<(), Halt> {
    let (rules, pool) = (state.rules, pool(state));
    let set = known_set.map_or_else(|| choose(state, pool, work), |set| Ok(set.clone()))?;
    let owner = if rules.committee_projects == CommitteeProjects::StayAvailable {
        Owner::Nobody
    } else {
        Owner::Committee
    };
    set.iter().for_each(|&project| state.fund(project, owner));
    let left = if rules.committee_charge == Charge::Paid { pool - state.total_cost(&set) } else { pool };
    state.committees_residual = Some(left);
    if known_set.is_some() { Ok(()) } else { announce(state, None, set, left) }
}

fn pool(state: &mut State) -> i64 {
    let rule = state.rules.pool;
    let share = |funder: &Funder| match rule {
        Pool::WithCancelled(money) if funder.has_left => Some(funder.money(money)),
        _ if funder.has_left => None,
        Pool::FirstBudgets => Some(funder.money(Money::FirstBudget)),
        _ => Some(funder.residual),
    };
    let mut shares = state.funders.iter().filter_map(share);
    let pool = if rule == Pool::LastFunder { shares.next_back().unwrap_or(0) } else { shares.sum() };
    let right: i64 =
        state.funders.iter().filter(|funder| !funder.has_left).map(|funder| funder.residual).sum();
    if pool != right {
        state.hint(format_args!("The committee should have {right} to spend"));
    }
    if rule == Pool::TakenFromFunders {
        state.funders.iter_mut().for_each(|funder| funder.residual = 0);
    }
    pool
}

/// The winning set, in the order of its picks.
fn choose(state: &State, pool: i64, work: &mut Work) -> Result<Vec<usize>, Halt> {
    let rules = state.rules;
    let offer = state.offer(rules.committee_offer, Owner::Committee);
    let mut candidates = state.sorted(offer.clone(), rules.pick_tie);
    let mut starts = match rules.starts {
        Starts::OnlyFirst(order) | Starts::NotReset(order) => state.sorted(offer, order),
        Starts::WithoutFirst(order) => state.without_first(state.sorted(offer, rules.start_tie), order),
        Starts::Affordable | Starts::Any => state.sorted(offer, rules.start_tie),
    };
    starts.retain(|&start| {
        rules.starts == Starts::Any || state.cost(start) + rules.committee_fit.margins().1 <= pool
    });
    starts.truncate(if let Starts::OnlyFirst(_) = rules.starts { 1 } else { usize::MAX });
    let keeps_picks = matches!(rules.starts, Starts::NotReset(_));

    if starts.len() > MANY_PROJECTS && rules.has_right_heuristic() {
        return by_the_engine(state, &starts, pool as u64, work);
    }
    if starts.len() > MANY_PROJECTS && !keeps_picks && state.next_line().is_some() {
        // The output's set can only have grown from one of its own projects, and without ever leaving them.
        let claimed = state.sorted(state.claimed(&candidates), Order::Oldest);
        let mut sets =
            claimed.iter().map(|&start| grow(state, &candidates, start, pool, Some(&claimed), work));
        let gives_it = |grown: &Result<(Vec<usize>, i64), Halt>| {
            grown.as_ref().map_or(true, |(set, _)| set.len() == claimed.len())
        };
        if !claimed.is_empty() {
            sets.find(gives_it).ok_or(Halt::Differs)??;
        }
    }
    let mut grown = Vec::new();
    for start in starts {
        let (set, score) = grow(state, &candidates, start, pool, None, work)?;
        candidates.retain(|project| !(keeps_picks && set.contains(project)));
        grown.extend((score >= rules.least_score).then_some((set, score)));
    }
    Ok(grown.into_iter().min_by_key(|(_, score)| Reverse(*score)).unwrap_or_default().0)
}

/// `affordable` are in order of id.
fn by_the_engine(
    state: &State,
    affordable: &[usize],
    pool: u64,
    work: &mut Work,
) -> Result<Vec<usize>, Halt> {
    work.spend(10 * affordable.len() * affordable.len())?;
    let candidate = |&project: &usize| Candidate {
        cost: state.cost(project) as u64,
        profile: state.projects[project].party.profile,
    };
    let problem = Dispersion::new(affordable.iter().map(candidate).collect(), pool);
    let outcome = problem.solve(&ENGINE_LIMITS, &Progress::default()).map_err(|_| Halt::OutOfWork)?;
    Ok(outcome
        .winner
        .iter()
        .flat_map(|&start| problem.picks_from(start))
        .map(|(pick, _)| affordable[pick])
        .collect())
}

#[derive(Clone, Copy)]
struct Pick {
    project: usize,
    cost: i64,
    profile: Profile,
    sum: i64,
    merit: i64,
}

/// The picks from one start in order, and their score. Ties go to the earlier candidate. If a pick is not
/// `within` that sorted set, no picks are returned.
fn grow(
    state: &State,
    candidates: &[usize],
    start: usize,
    mut money: i64,
    within: Option<&[usize]>,
    work: &mut Work,
) -> Result<(Vec<usize>, i64), Halt> {
    let rules = state.rules;
    let (metric, margin) = (rules.distance_of(Chooser::Committee), rules.committee_fit.margins().0);
    let pick = |project: usize| Pick {
        project,
        cost: state.cost(project),
        profile: state.projects[project].party.profile,
        sum: 0,
        merit: 0,
    };
    let mut open: Vec<Pick> =
        candidates.iter().copied().filter(|&project| project != start).map(pick).collect();
    let mut picks = vec![pick(start)];
    while let Some(&last) = picks.last() {
        if within.is_some_and(|set| set.binary_search(&last.project).is_err()) {
            return Ok(Default::default());
        }
        work.spend(2 * open.len())?;
        money -= last.cost;
        let fits = |candidate: &Pick| candidate.cost + margin <= money;
        open.retain(|candidate| rules.last_pick == LastPick::BestDoesNotFit || fits(candidate));
        let mut best: Option<(usize, i64)> = None;
        for (index, candidate) in open.iter_mut().enumerate() {
            let apart = metric.between(candidate.profile, last.profile);
            candidate.sum += apart;
            candidate.merit = match rules.pick {
                Merit::Sum => candidate.sum,
                Merit::Nearness => -candidate.sum,
                Merit::LeastDistance if picks.len() > 1 => candidate.merit.min(apart),
                Merit::GreatestDistance if picks.len() > 1 => candidate.merit.max(apart),
                Merit::DistanceToStart if picks.len() > 1 => candidate.merit,
                _ => apart,
            };
            if best.is_none_or(|(_, merit)| candidate.merit > merit)
                && (rules.last_pick != LastPick::SumsAreZero || candidate.sum > 0)
            {
                best = Some((index, candidate.merit));
            }
        }
        let Some((best, _)) = best.filter(|&(best, _)| fits(&open[best])) else { break };
        picks.push(open.remove(best));
    }

    let diversity: i64 = picks.iter().map(|pick| pick.sum).sum();
    let score = match rules.score {
        Score::Diversity => diversity,
        Score::Size => picks.len() as i64,
        Score::Spending => -money,
        Score::LastSum => picks.last().map_or(0, |pick| pick.sum),
        Score::Path => picks.windows(2).map(|pair| metric.between(pair[0].profile, pair[1].profile)).sum(),
        Score::Star => picks.iter().map(|pick| metric.between(picks[0].profile, pick.profile)).sum(),
        Score::SumOfMerits => picks.iter().map(|pick| pick.merit).sum(),
        Score::Sameness => -diversity,
    };
    Ok((picks.iter().map(|pick| pick.project).collect(), score))
}
