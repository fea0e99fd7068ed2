//! A selection in the model. Where its rules allow several sets, it takes the output's.

use super::printing::announce;
use super::rules::{Charge, Chooser, Greed, Method, Preference};
use super::state::{Halt, Owner, State};
use super::work::Work;
use crate::engines::knapsack::Item;

/// A project on offer, as the program sees it.
#[derive(Clone, Copy)]
struct Offered {
    project: usize,
    cost: i64,
    value: i64,
    /// Whether the output's line lists it.
    is_claimed: bool,
}

pub fn select(state: &mut State, funder: usize, line: u32, work: &mut Work) -> Result<(), Halt> {
    let (rules, party, residual) = (
        state.rules,
        state.funders[funder].party,
        state.funders[funder].residual,
    );
    let money = state.funders[funder].money(rules.funder_money).max(0);
    if money != residual {
        state.hint(format_args!(
            "At line {line}, funder {} should have {residual} to spend",
            party.id
        ));
    }
    let (total_margin, own_margin) = rules.funder_fit.margins();
    let mut offer = state.offer(rules.funder_offer, Owner::Funder(funder));
    offer.retain(|&project| own_margin == 0 || state.cost(project) != money);

    let (distance, claimed) = (rules.distance_of(Chooser::Funder), state.claimed(&offer));
    let offered = |&project: &usize| {
        let distance = distance.between(state.projects[project].party.profile, party.profile);
        let value = if let Preference::From(base) = rules.preference {
            base - distance
        } else {
            distance
        };
        Offered {
            project,
            cost: state.cost(project),
            value,
            is_claimed: claimed.contains(&project),
        }
    };
    let offer: Vec<Offered> = offer.iter().map(offered).collect();
    work.spend(30 * offer.len())?;
    let room = (money - total_margin).max(0);
    let chosen = match rules.method {
        Method::Greedy(greed) => greedy(offer, room, greed, false),
        Method::GreedyUntilOneDoesNotFit(greed) => greedy(offer, room, greed, true),
        method => optimal(method, &offer, room, work)?,
    };

    for &Offered { project, value, .. } in &chosen {
        let (id, right) = (
            state.id(project),
            state.projects[project]
                .party
                .profile
                .preference(party.profile),
        );
        if value != i64::from(right) {
            state.hint(format_args!(
                "At line {line}, project {id} should have preference {right}"
            ));
        }
    }
    let set: Vec<usize> = chosen.iter().map(|offered| offered.project).collect();
    let left = fund(state, funder, &set);
    announce(state, Some(party.id), set, left)
}

/// Returns the residual that the program prints.
pub fn fund(state: &mut State, funder: usize, set: &[usize]) -> i64 {
    for project in state.sorted(set.to_vec(), state.rules.funding_order) {
        state.fund(project, Owner::Funder(funder));
    }
    let left = state.funders[funder].residual - state.total_cost(set);
    if state.rules.funder_charge == Charge::Paid {
        state.funders[funder].residual = left;
    }
    left
}

fn optimal(
    method: Method,
    offer: &[Offered],
    room: i64,
    work: &mut Work,
) -> Result<Vec<Offered>, Halt> {
    // What the walk back through the table loses of an optimal set.
    let is_lost = |set: &[Offered], one: &Offered| match method {
        Method::WalkBackMissesFirst => one.project == offer[0].project,
        Method::WalkBackEndsWithMoney | Method::TableStartsAtOne => {
            let from_it_on = set.iter().filter(|other| other.project >= one.project);
            one.cost == 0 && from_it_on.map(|other| other.cost).sum::<i64>() == room
        }
        _ => false,
    };
    let found = |set: &[Offered]| {
        set.iter()
            .copied()
            .filter(|one| !is_lost(set, one))
            .collect::<Vec<_>>()
    };

    let mut best = optimum(offer, room, work)?;
    if method == Method::TableStartsAtOne && found(&best).len() < best.len() {
        best = optimum_without_column_0(offer, room, work)?;
    }
    let is_optimal = |set: &[Offered]| {
        set.iter().map(|one| one.cost).sum::<i64>() <= room && value(set) == value(&best)
    };
    let claimed: Vec<Offered> = offer.iter().copied().filter(|one| one.is_claimed).collect();
    let with_the_lost: Vec<Offered> = offer
        .iter()
        .copied()
        .filter(|one| one.is_claimed || is_lost(&claimed, one))
        .collect();
    Ok(found(
        [&claimed, &with_the_lost]
            .into_iter()
            .find(|set| is_optimal(set))
            .unwrap_or(&best),
    ))
}

fn value(set: &[Offered]) -> i64 {
    set.iter().map(|offered| offered.value).sum()
}

fn optimum(offer: &[Offered], room: i64, work: &mut Work) -> Result<Vec<Offered>, Halt> {
    let items = offer.iter().map(|offered| Item {
        cost: offered.cost as u64,
        value: offered.value.max(0) as u32,
    });
    Ok(work
        .optimum(items.collect(), room as u64)?
        .iter()
        .map(|&index| offer[index])
        .collect())
}

/// A table whose column 0 stays empty finds only sets that leave money over, or that open with a project
/// that costs something.
fn optimum_without_column_0(
    offer: &[Offered],
    room: i64,
    work: &mut Work,
) -> Result<Vec<Offered>, Halt> {
    let mut best = if room > 0 {
        optimum(offer, room - 1, work)?
    } else {
        Vec::new()
    };
    for (index, &first) in offer
        .iter()
        .enumerate()
        .filter(|(_, first)| (1..=room).contains(&first.cost))
    {
        let set = [
            vec![first],
            optimum(&offer[index + 1..], room - first.cost, work)?,
        ]
        .concat();
        best = std::cmp::max_by_key(set, best, |set| value(set));
    }
    Ok(best)
}

fn greedy(mut offer: Vec<Offered>, mut room: i64, greed: Greed, stops: bool) -> Vec<Offered> {
    let merit = |&Offered {
                     project,
                     cost,
                     value,
                     ..
                 }: &Offered| match greed {
        Greed::Ratio => (value as f64 / cost as f64).max(f64::MIN),
        Greed::WholeRatio => value
            .checked_div(cost)
            .map_or(f64::INFINITY, |ratio| ratio as f64),
        Greed::Preference => value as f64,
        Greed::Cheapest => -cost as f64,
        Greed::Oldest => -(project as f64),
    };
    // Among equals a program may take any order, so this is the one that can give the output.
    offer.sort_by(|a, b| {
        merit(b)
            .total_cmp(&merit(a))
            .then((b.is_claimed, b.cost).cmp(&(a.is_claimed, a.cost)))
    });
    let mut chosen = Vec::new();
    for offered in offer {
        if offered.cost <= room {
            room -= offered.cost;
            chosen.push(offered);
        } else if stops {
            break;
        }
    }
    chosen
}
