//! The committee in the model.

use super::comparison::{Comparison, Halt};
use super::growth::{Grown, Growth};
use super::printing::{Choice, compare_line, settle};
use super::rules::{Charge, IfEmpty, Starts};
use super::state::{Owner, State};
use super::work::{ENGINE_LIMITS, Work};
use crate::diff::aspect::{Aspect, OfChoice};
use crate::diff::reading::{Chooser, Claim};
use crate::engines::dispersion::{Candidate, Dispersion};
use crate::support::Progress;
use crate::year::Profile;

/// With more projects than this, the plain way is too slow to take where there is another.
const MANY_PROJECTS: usize = 100;

/// Holds the committee's line against the model's choice, and funds the set that the year goes on from.
pub fn run_committee(
    state: &mut State,
    output: &mut Comparison,
    work: &mut Work,
) -> Result<(), Halt> {
    output.begin_step();
    let rules = state.rules;
    let pool = pool(state);
    let claimed = output.peek_at_choice(Chooser::Committee);
    let mut own_set = None;
    // With no line to hold it against, the set matters only to rules that may leave the line out.
    let is_needed = claimed.is_some() || rules.empty_committee == IfEmpty::Omitted;
    if is_needed && output.judges(Aspect::Committee(OfChoice::Set)) {
        let to_refute = if output.stops_at_first { claimed } else { None };
        own_set = Some(choose(state, pool, to_refute, work)?);
    }
    let choice = Choice {
        aspect: Aspect::Committee,
        chooser: Chooser::Committee,
        owner: Owner::Committee,
        offer: rules.committee_offer(),
        money: pool,
        if_empty: rules.empty_committee,
        own_set,
    };
    let settled = settle(state, &choice, output)?;

    let mut owner = Owner::Committee;
    if rules.committee_leaves_available {
        owner = Owner::Nobody;
    }
    for &project in &settled.set {
        state.fund(project, owner);
    }
    let left = match rules.committee_charge {
        Charge::Paid => pool - state.total_cost(&settled.set),
        Charge::NotPaid => pool,
    };
    state.committees_residual = Some(left);
    let ids = state.ids(settled.set.clone(), rules.committee_ids);
    compare_line(&choice, &settled, ids, left, output)
}

/// What the funders hand to the committee under these rules.
fn pool(state: &mut State) -> i64 {
    let rules = state.rules;
    let mut pool = 0;
    let mut right_pool = 0;
    for funder in &mut state.funders {
        let money = match (funder.has_left, rules.pools_cancelled) {
            (false, _) => rules.pool_money,
            (true, Some(money)) => money,
            (true, None) => continue,
        };
        if rules.pools_only_last {
            pool = 0;
        }
        pool += funder.money(money);
        if !funder.has_left {
            right_pool += funder.residual;
        }
        if rules.pooling_empties {
            funder.residual = 0;
        }
    }
    if pool != right_pool {
        state.hint(
            None,
            format_args!("The committee should have {right_pool} to spend"),
        );
    }
    pool
}

/// The winning set, in the order of its picks. In a large year, it stops with `Halt::Differs` as
/// soon as it is clear that this is not the set of the line `to_refute`.
fn choose(
    state: &State,
    pool: i64,
    to_refute: Option<&Claim>,
    work: &mut Work,
) -> Result<Vec<usize>, Halt> {
    let rules = state.rules;
    let offer = state.offer(rules.committee_offer(), Owner::Committee);
    let starts = starts(state, offer.clone(), pool);
    let is_large = starts.len() > MANY_PROJECTS;
    let mut claimed = Vec::new();
    if is_large && let Some(claim) = to_refute {
        claimed = state.projects_with(&claim.ids).ok_or(Halt::Differs)?;
        claimed.sort_unstable();
        let left = pool - state.total_cost(&claimed);
        if claim
            .residual
            .is_some_and(|residual| residual != pool.into() && residual != left.into())
        {
            return Err(Halt::Differs);
        }
    }
    if is_large
        && rules.has_right_heuristic()
        && let Some(candidates) = as_candidates(state, &starts)
    {
        return by_the_engine(candidates, &starts, pool as u64, work);
    }

    let mut growth = Growth::new(state, state.sorted(offer, rules.pick_tie), pool);
    let mut claimed_score = None;
    if !claimed.is_empty() && rules.keeps_picks.is_none() {
        claimed_score = Some(best_score_of(&claimed, &mut growth, work)?);
    }
    let mut winner: Option<Grown> = None;
    for start in starts {
        let Some(grown) = growth.grow(start, None, work)? else {
            continue;
        };
        if claimed_score.is_some_and(|claimed| grown.score > claimed) {
            return Err(Halt::Differs);
        }
        let is_better = winner.as_ref().is_none_or(|best| grown.score > best.score);
        if is_better && grown.score >= rules.least_score {
            winner = Some(grown);
        }
    }
    Ok(winner.map_or(Vec::new(), |grown| grown.picks))
}

/// The starts come in the order in which they are tried. Among equals, the first wins.
fn starts(state: &State, offer: Vec<usize>, pool: i64) -> Vec<usize> {
    let rules = state.rules;
    let order = match rules.starts {
        Starts::OnlyFirst(order) => order,
        _ => rules.keeps_picks.unwrap_or(rules.start_tie),
    };
    let mut starts = state.sorted(offer, order);
    if let Starts::WithoutFirst(order) = rules.starts {
        starts = state.without_first(starts, order);
    }
    if !rules.start_need_not_fit {
        let most = pool - rules.committee_fit.margin_of_each();
        starts.retain(|&start| state.cost(start) <= most);
    }
    if let Starts::OnlyFirst(_) = rules.starts {
        starts.truncate(1);
    }
    starts
}

/// A set can only have grown from one of its own projects, and without ever leaving them.
fn best_score_of(set: &[usize], growth: &mut Growth, work: &mut Work) -> Result<i64, Halt> {
    let mut best = None;
    for &start in set {
        if let Some(grown) = growth.grow(start, Some(set), work)?
            && grown.picks.len() == set.len()
        {
            best = best.max(Some(grown.score));
        }
    }
    best.ok_or(Halt::Differs)
}

/// `None` if one of them was made up, with figures that no input has.
fn as_candidates(state: &State, projects: &[usize]) -> Option<Vec<Candidate>> {
    let mut candidates = Vec::new();
    for &project in projects {
        candidates.push(Candidate {
            cost: state.cost(project) as u64,
            profile: Profile::new(state.projects[project].fields.coordinates)?,
        });
    }
    Some(candidates)
}

/// The candidates are those of `affordable`, which is in order of id.
fn by_the_engine(
    candidates: Vec<Candidate>,
    affordable: &[usize],
    pool: u64,
    work: &mut Work,
) -> Result<Vec<usize>, Halt> {
    work.spend(10 * affordable.len() * affordable.len())?;
    let problem = Dispersion::new(candidates, pool);
    let solved = problem.solve(&ENGINE_LIMITS, &Progress::default());
    let outcome = solved.map_err(|_| Halt::OutOfWork)?;
    let Some(winner) = outcome.winner else {
        return Ok(Vec::new());
    };
    let picks = problem.picks_from(winner);
    Ok(picks.map(|pick| affordable[pick.index]).collect())
}
