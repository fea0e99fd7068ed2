//! A selection in the model. Where its rules allow several sets, it takes the output's.

use super::comparison::{Comparison, Halt};
use super::printing::{Choice, compare_line, settle};
use super::rules::{Charge, Distance, Greed, Method, Preference};
use super::state::{Owner, State};
use super::work::Work;
use crate::diff::aspect::{Aspect, OfChoice};
use crate::diff::reading::Chooser;
use crate::engines::knapsack::Item;
use crate::year::{Profile, Subject};

const STEPS_PER_PROJECT: usize = 30;

/// A project on offer, as the program sees it.
#[derive(Clone, Copy)]
struct Offered {
    project: usize,
    cost: i64,
    value: i64,
    /// Whether the output's line lists it.
    is_claimed: bool,
}

/// Holds a selection's line against the model's choice, and funds the set that the year goes on from.
pub fn select(
    state: &mut State,
    funder: usize,
    line: u32,
    output: &mut Comparison,
    work: &mut Work,
) -> Result<(), Halt> {
    output.begin_step();
    let rules = state.rules;
    let id = state.funders[funder].fields.id;
    let residual = state.funders[funder].residual;
    let money = state.funders[funder].money(rules.funder_money).max(0);
    if money != residual {
        state.hint(
            Some((line, Subject::Funder(id))),
            format_args!("funder {id} should have {residual} to spend"),
        );
    }
    let chooser = Chooser::Funder(id);
    let mut own_set = None;
    if output.judges(Aspect::Selection(OfChoice::Set)) {
        let claimed_ids = output
            .peek_at_choice(chooser)
            .map_or(&[][..], |claim| &claim.ids);
        let chosen = choose(state, funder, money, claimed_ids, work)?;
        hint_at_preferences(state, funder, &chosen, line);
        own_set = Some(chosen.iter().map(|offered| offered.project).collect());
    }
    let choice = Choice {
        aspect: Aspect::Selection,
        chooser,
        owner: Owner::Funder(funder),
        offer: rules.funder_offer(),
        money,
        if_empty: rules.empty_selection,
        own_set,
    };
    let settled = settle(state, &choice, output)?;

    for project in state.sorted(settled.set.clone(), rules.funding_order) {
        state.fund(project, Owner::Funder(funder));
    }
    let left = residual - state.total_cost(&settled.set);
    if rules.funder_charge == Charge::Paid {
        state.funders[funder].residual = left;
    }
    let ids = state.ids(settled.set.clone(), rules.selection_ids);
    compare_line(&choice, &settled, ids, left, output)
}

/// The set that a program with these rules chooses: it values what it has on offer, and applies its method.
fn choose(
    state: &State,
    funder: usize,
    money: i64,
    claimed_ids: &[i64],
    work: &mut Work,
) -> Result<Vec<Offered>, Halt> {
    let rules = state.rules;
    let mut projects = state.offer(rules.funder_offer(), Owner::Funder(funder));
    if rules.skips_free {
        projects.retain(|&project| state.cost(project) > 0);
    }
    if let Some(order) = rules.skips_first {
        projects = state.without_first(projects, order);
    }
    if rules.funder_fit.margin_of_each() > 0 {
        projects.retain(|&project| state.cost(project) != money);
    }
    work.spend(STEPS_PER_PROJECT * projects.len())?;

    let mut claimed_ids = claimed_ids.to_vec();
    claimed_ids.sort_unstable();
    let ideal = state.funders[funder].fields.coordinates;
    let mut offer = Vec::new();
    for project in projects {
        let fields = state.projects[project].fields;
        let distance = rules.funder_distance.between(fields.coordinates, ideal);
        let value = match rules.preference {
            Preference::From(base) => base - distance,
            Preference::TheDistance => distance,
        };
        offer.push(Offered {
            project,
            cost: fields.budget,
            value,
            is_claimed: claimed_ids.binary_search(&fields.id).is_ok(),
        });
    }
    let room = (money - rules.funder_fit.margin_of_total()).max(0);
    match rules.method {
        Method::Greedy(greed) => Ok(greedy(offer, room, greed, false)),
        Method::GreedyUntilOneDoesNotFit(greed) => Ok(greedy(offer, room, greed, true)),
        method => optimal(method, &offer, room, work),
    }
}

fn hint_at_preferences(state: &mut State, funder: usize, chosen: &[Offered], line: u32) {
    let ideal = state.funders[funder].fields.coordinates;
    for offered in chosen {
        let fields = state.projects[offered.project].fields;
        let distance = Distance::RIGHT.between(fields.coordinates, ideal);
        let right = i64::from(Profile::MAX_DISTANCE) - distance;
        if offered.value != right {
            let id = fields.id;
            state.hint(
                Some((line, Subject::Project(id))),
                format_args!("project {id} should have preference {right}"),
            );
        }
    }
}

/// What the table gives. Of several optimal sets, the output's is taken if it is one.
fn optimal(
    method: Method,
    offer: &[Offered],
    room: i64,
    work: &mut Work,
) -> Result<Vec<Offered>, Halt> {
    let table = Table {
        method,
        offer,
        room,
    };
    let mut best = optimum(offer, room, work)?;
    if method == Method::TableStartsAtOne && table.walk_back(&best).len() < best.len() {
        best = optimum_without_column_0(offer, room, work)?;
    }
    let mut claimed = offer.to_vec();
    claimed.retain(|one| one.is_claimed);
    let mut claimed_and_lost = offer.to_vec();
    claimed_and_lost.retain(|one| one.is_claimed || table.loses(&claimed, one));
    for set in [claimed, claimed_and_lost] {
        if cost(&set) <= room && value(&set) == value(&best) {
            return Ok(table.walk_back(&set));
        }
    }
    Ok(table.walk_back(&best))
}

/// The textbook's table, with the slips that lose a project of an optimal set.
struct Table<'a> {
    method: Method,
    offer: &'a [Offered],
    room: i64,
}

impl Table<'_> {
    fn walk_back(&self, set: &[Offered]) -> Vec<Offered> {
        let mut found = set.to_vec();
        found.retain(|one| !self.loses(set, one));
        found
    }

    fn loses(&self, set: &[Offered], one: &Offered) -> bool {
        match self.method {
            Method::WalkBackMissesFirst => one.project == self.offer[0].project,
            Method::WalkBackEndsWithMoney | Method::TableStartsAtOne if one.cost == 0 => {
                let from_it_on = set.iter().filter(|other| other.project >= one.project);
                from_it_on.map(|other| other.cost).sum::<i64>() == self.room
            }
            _ => false,
        }
    }
}

fn cost(set: &[Offered]) -> i64 {
    set.iter().map(|offered| offered.cost).sum()
}

fn value(set: &[Offered]) -> i64 {
    set.iter().map(|offered| offered.value).sum()
}

fn optimum(offer: &[Offered], room: i64, work: &mut Work) -> Result<Vec<Offered>, Halt> {
    let item = |offered: &Offered| Item {
        cost: offered.cost as u64,
        value: offered.value.max(0) as u32,
    };
    let indexes = work.optimum(offer.iter().map(item).collect(), room as u64)?;
    Ok(indexes.iter().map(|&index| offer[index]).collect())
}

/// A table whose column 0 stays empty finds only sets that leave money over, or that open with a
/// project that costs something.
fn optimum_without_column_0(
    offer: &[Offered],
    room: i64,
    work: &mut Work,
) -> Result<Vec<Offered>, Halt> {
    if room == 0 {
        return Ok(Vec::new());
    }
    let mut best = optimum(offer, room - 1, work)?;
    for (index, &first) in offer.iter().enumerate() {
        if !(1..=room).contains(&first.cost) {
            continue;
        }
        let mut set = vec![first];
        set.extend(optimum(&offer[index + 1..], room - first.cost, work)?);
        if value(&set) > value(&best) {
            best = set;
        }
    }
    Ok(best)
}

fn greedy(mut offer: Vec<Offered>, mut room: i64, greed: Greed, stops: bool) -> Vec<Offered> {
    // Among equals a program may take any order, so this is the one that can give the output.
    offer.sort_by(|a, b| {
        let by_merit = merit(b, greed).total_cmp(&merit(a, greed));
        let by_claim = b.is_claimed.cmp(&a.is_claimed);
        by_merit.then(by_claim).then(b.cost.cmp(&a.cost))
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

fn merit(offered: &Offered, greed: Greed) -> f64 {
    match greed {
        Greed::Ratio => (offered.value as f64 / offered.cost as f64).max(f64::MIN),
        Greed::WholeRatio if offered.cost == 0 => f64::INFINITY,
        Greed::WholeRatio => (offered.value / offered.cost) as f64,
        Greed::Preference => offered.value as f64,
        Greed::Cheapest => -offered.cost as f64,
        Greed::Oldest => -(offered.project as f64),
    }
}
