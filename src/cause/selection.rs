//! A selection in the model. Where the twisted rule allows several sets, it takes the output's.

use super::printing::announce;
use super::state::{Halt, Owner, State, budget};
use super::twist::{Chooser, Greed, List, Order, Twist, twisted};
use super::work::Work;
use crate::engines::knapsack::Item;
use crate::profile::Profile;

const CHOOSER: Chooser = Chooser::Funder;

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
    let (party, residual) = (state.funders[funder].party, state.funders[funder].residual);
    let money = if state.has(Twist::SelectsWithFirstBudget) { budget(party) } else { residual.max(0) };
    if money != residual {
        state.testify(|_| format!("At line {line}, funder {} should have {residual} to spend.", party.id));
    }
    let mut offer = state.less_the_skipped(CHOOSER, state.offer(CHOOSER, Owner::Funder(funder)));
    offer.retain(|&it| match state.cost(it) {
        0 if state.has(Twist::FreeIsIgnored) => false,
        cost => cost != money || !state.has(Twist::WholeBudgetIsTooDear(CHOOSER)),
    });
    work.spend(30 * offer.len())?;

    let (distance, claimed) = (state.metric(CHOOSER), state.claimed(&offer));
    let base = twisted!(state.twists, Twist::Base(base) => base).unwrap_or(Profile::MAX_DISTANCE.into());
    let offered = |&project: &usize| {
        let distance = distance(state.projects[project].party.profile, party.profile);
        let value = if state.has(Twist::DistanceIsPreference) { distance } else { base - distance };
        Offered { project, cost: state.cost(project), value, is_claimed: claimed.contains(&project) }
    };
    let offer: Vec<Offered> = offer.iter().map(offered).collect();
    let room = (money - i64::from(state.has(Twist::NoExactFit(CHOOSER)))).max(0);
    let chosen = match twisted!(state.twists, Twist::Greedy(greed) => greed) {
        Some(greed) => greedy(offer, room, greed, state.has(Twist::StopsAtTooDear(CHOOSER))),
        None => optimal(state, &offer, room, work)?,
    };

    for it in &chosen {
        let (id, right) =
            (state.id(it.project), state.projects[it.project].party.profile.preference(party.profile));
        if it.value != i64::from(right) {
            state.testify(|_| format!("At line {line}, project {id} should have preference {right}."));
        }
    }
    let set: Vec<usize> = chosen.iter().map(|it| it.project).collect();
    let order = twisted!(state.twists, Twist::FundsIn(order) => order).unwrap_or(Order::AsListed);
    state.sorted(set.clone(), order).into_iter().for_each(|it| state.fund(it, Owner::Funder(funder)));
    let left = residual - chosen.iter().map(|it| it.cost).sum::<i64>();
    if !state.has(Twist::NotCharged(CHOOSER)) {
        state.funders[funder].residual = left;
    }
    announce(state, List::Selection, Some(party.id), set, left)
}

fn optimal(state: &State, offer: &[Offered], room: i64, work: &mut Work) -> Result<Vec<Offered>, Halt> {
    // What the walk back loses of an optimal set.
    let loses_free = state.has(Twist::FreeIsLostOnceSpent) || state.has(Twist::TableStartsAtOne);
    let is_lost = |set: &[Offered], it: &Offered| {
        let is_spent =
            || set.iter().filter(|other| other.project >= it.project).map(|it| it.cost).sum::<i64>() == room;
        (state.has(Twist::WalkBackMissesFirst) && it.project == offer[0].project)
            || (loses_free && it.cost == 0 && is_spent())
    };
    let found = |set: &[Offered]| set.iter().copied().filter(|it| !is_lost(set, it)).collect::<Vec<_>>();

    let mut best = optimum(offer, room, work)?;
    if state.has(Twist::TableStartsAtOne) && found(&best).len() < best.len() {
        best = optimum_without_column_0(offer, room, work)?;
    }
    let is_optimal =
        |set: &[Offered]| set.iter().map(|it| it.cost).sum::<i64>() <= room && value(set) == value(&best);
    let claimed: Vec<Offered> = offer.iter().copied().filter(|it| it.is_claimed).collect();
    let with_the_lost: Vec<Offered> =
        offer.iter().copied().filter(|it| it.is_claimed || is_lost(&claimed, it)).collect();
    Ok(found([&claimed, &with_the_lost].into_iter().find(|set| is_optimal(set)).unwrap_or(&best)))
}

fn value(set: &[Offered]) -> i64 {
    set.iter().map(|it| it.value).sum()
}

fn optimum(offer: &[Offered], room: i64, work: &mut Work) -> Result<Vec<Offered>, Halt> {
    let items = offer.iter().map(|it| Item { cost: it.cost as u64, value: it.value.max(0) as u32 });
    Ok(work.optimum(items.collect(), room as u64)?.iter().map(|&index| offer[index]).collect())
}

/// A table whose column 0 stays empty finds only sets that leave money over, or that open with a project
/// that costs something.
fn optimum_without_column_0(offer: &[Offered], room: i64, work: &mut Work) -> Result<Vec<Offered>, Halt> {
    let mut best = if room > 0 { optimum(offer, room - 1, work)? } else { Vec::new() };
    for (index, &first) in offer.iter().enumerate().filter(|(_, it)| (1..=room).contains(&it.cost)) {
        let set = [vec![first], optimum(&offer[index + 1..], room - first.cost, work)?].concat();
        best = std::cmp::max_by_key(set, best, |set| value(set));
    }
    Ok(best)
}

fn greedy(mut offer: Vec<Offered>, mut room: i64, greed: Greed, stops: bool) -> Vec<Offered> {
    let merit = |it: &Offered| match greed {
        Greed::Ratio => it.value as f64 / it.cost as f64,
        Greed::WholeRatio => it.value.checked_div(it.cost).map_or(f64::INFINITY, |ratio| ratio as f64),
        Greed::Preference => it.value as f64,
        Greed::Cheapest => -it.cost as f64,
        Greed::Oldest => -(it.project as f64),
    };
    // Among equals a program may take any order, so this is the one that can give the output.
    let merit = |it: &Offered| merit(it).max(f64::MIN);
    offer.sort_by(|a, b| {
        merit(b).total_cmp(&merit(a)).then((b.is_claimed, b.cost).cmp(&(a.is_claimed, a.cost)))
    });
    let mut chosen = Vec::new();
    for it in offer {
        if it.cost <= room {
            room -= it.cost;
            chosen.push(it);
        } else if stops {
            break;
        }
    }
    chosen
}
