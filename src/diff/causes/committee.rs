//! The committee in the model.

use super::growth::Growth;
use super::printing::announce;
use super::rules::{Charge, CommitteeProjects, Money, Order, Pool, Starts};
use super::state::{Funder, Halt, Owner, State};
use super::work::{ENGINE_LIMITS, Work};
use crate::engines::dispersion::{Candidate, Dispersion};
use crate::support::Progress;

/// With more projects than this, the plain way is too slow to take where there is another.
const MANY_PROJECTS: usize = 100;

pub fn run_committee(
    state: &mut State,
    known_set: Option<&Vec<usize>>,
    work: &mut Work,
) -> Result<(), Halt> {
    let (rules, pool) = (state.rules, pool(state));
    let set = known_set.map_or_else(|| choose(state, pool, work), |set| Ok(set.clone()))?;
    let stay = rules.committee_projects == CommitteeProjects::StayAvailable;
    set.iter().for_each(|&project| {
        state.fund(
            project,
            if stay {
                Owner::Nobody
            } else {
                Owner::Committee
            },
        )
    });
    let left = if rules.committee_charge == Charge::Paid {
        pool - state.total_cost(&set)
    } else {
        pool
    };
    state.committees_residual = Some(left);
    if known_set.is_some() {
        Ok(())
    } else {
        announce(state, None, set, left)
    }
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
    let pool = if rule == Pool::LastFunder {
        shares.next_back().unwrap_or(0)
    } else {
        shares.sum()
    };
    let right: i64 = state
        .funders
        .iter()
        .filter(|funder| !funder.has_left)
        .map(|funder| funder.residual)
        .sum();
    if pool != right {
        state.hint(format_args!("The committee should have {right} to spend"));
    }
    if rule == Pool::TakenFromFunders {
        state
            .funders
            .iter_mut()
            .for_each(|funder| funder.residual = 0);
    }
    pool
}

/// The winning set, in the order of its picks.
fn choose(state: &State, pool: i64, work: &mut Work) -> Result<Vec<usize>, Halt> {
    let rules = state.rules;
    let offer = state.offer(rules.committee_offer, Owner::Committee);
    let candidates = state.sorted(offer.clone(), rules.pick_tie);
    let mut starts = match rules.starts {
        Starts::OnlyFirst(order) | Starts::NotReset(order) => state.sorted(offer, order),
        Starts::WithoutFirst(order) => {
            state.without_first(state.sorted(offer, rules.start_tie), order)
        }
        Starts::Affordable | Starts::Any => state.sorted(offer, rules.start_tie),
    };
    starts.retain(|&start| {
        rules.starts == Starts::Any || state.cost(start) + rules.committee_fit.margins().1 <= pool
    });
    starts.truncate(if let Starts::OnlyFirst(_) = rules.starts {
        1
    } else {
        usize::MAX
    });

    // In a large year, what the output claims rules out most misreadings early.
    let is_large = starts.len() > MANY_PROJECTS;
    let claimed = state.sorted(state.claimed(&candidates), Order::Oldest);
    let printed_residual = state
        .next_line()
        .and_then(|line| line.rsplit(' ').next()?.parse().ok());
    if is_large
        && printed_residual
            .is_some_and(|left: i64| left != pool && left != pool - state.total_cost(&claimed))
    {
        return Err(Halt::Differs);
    }
    if is_large && rules.has_right_heuristic() {
        return by_the_engine(state, &starts, pool as u64, work);
    }
    let mut growth = Growth::new(state, candidates, pool, work)?;
    let mut claimed_score = None;
    if is_large && !claimed.is_empty() && !matches!(rules.starts, Starts::NotReset(_)) {
        // That set can only have grown from one of its own projects, and without ever leaving them.
        for &start in &claimed {
            let grown = growth.grow(start, Some(&claimed), work)?;
            claimed_score = claimed_score.max(
                grown
                    .filter(|(set, _)| set.len() == claimed.len())
                    .map(|(_, score)| score),
            );
        }
        claimed_score.ok_or(Halt::Differs)?;
    }
    let mut winner: Option<(Vec<usize>, i64)> = None;
    for start in starts {
        let Some((set, score)) = growth.grow(start, None, work)? else {
            continue;
        };
        if claimed_score.is_some_and(|claimed| score > claimed) {
            return Err(Halt::Differs);
        }
        if score >= rules.least_score && winner.as_ref().is_none_or(|(_, best)| score > *best) {
            winner = Some((set, score));
        }
    }
    Ok(winner.unwrap_or_default().0)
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
    let outcome = problem
        .solve(&ENGINE_LIMITS, &Progress::default())
        .map_err(|_| Halt::OutOfWork)?;
    Ok(problem
        .picks_from(outcome.winner)
        .map(|(pick, _)| affordable[pick])
        .collect())
}
