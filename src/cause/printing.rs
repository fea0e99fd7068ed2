//! What the model prints.

use std::fmt::Write;

use super::state::{Halt, Owner, State, budget};
use super::twist::{Chooser, List, Order, Part, Twist, twisted};
use super::work::Work;
use crate::event::{COMMITTEE_ID, COMMITTEE_NAME};
use crate::transcript::{Section, write_choice};

const STEPS_PER_ROW: usize = 100;

pub fn announce(
    state: &mut State,
    list: List,
    funder: Option<i64>,
    set: Vec<usize>,
    residual: i64,
) -> Result<(), Halt> {
    let chooser = if funder.is_some() { Chooser::Funder } else { Chooser::Committee };
    if set.is_empty() && state.has(Twist::EmptyChoiceIsNotPrinted(chooser)) {
        return Ok(());
    }
    let mut line = String::new();
    write_choice(&mut line, funder, &ids(state, list, set), residual.into());
    state.print(line)
}

pub fn report(state: &mut State, work: &mut Work) -> Result<(), Halt> {
    work.spend(
        STEPS_PER_ROW * (state.list.len() + state.registered.len())
            + state.list.len() * state.registered.len(),
    )?;
    for (part, section) in [
        (Part::Funders, Section::Funders),
        (Part::Funded, Section::Funded),
        (Part::Available, Section::Available),
    ] {
        let order = twisted!(state.twists, Twist::Rows(it, order) if it == part => order);
        let rows =
            if part == Part::Funders { funder_rows(state, order) } else { project_rows(state, part, order) };
        if !rows.is_empty() || !state.has(Twist::EmptyHeadingIsLeftOut(part)) {
            state.print(section.heading().to_owned())?;
        }
        rows.into_iter().try_for_each(|row| state.print(row))?;
    }
    Ok(())
}

fn ids(state: &State, list: List, set: Vec<usize>) -> Vec<i64> {
    let order = twisted!(state.twists, Twist::Ids(it, order) if it == list => order);
    state.sorted(set, order.unwrap_or(Order::LowestId)).into_iter().map(|it| state.id(it)).collect()
}

fn funder_rows(state: &State, order: Option<Order>) -> Vec<String> {
    let is_listed = |&it: &usize| !state.funders[it].has_left || state.has(Twist::CancelledIsListed);
    let mut funders: Vec<usize> = state.registered.iter().copied().filter(is_listed).collect();
    match order {
        Some(Order::LowestId) => funders.sort_by_key(|&it| state.funders[it].party.id),
        Some(_) => funders.reverse(),
        None => {}
    }
    let row = |index: usize| {
        let funder = &state.funders[index];
        let is_its = |&it: &usize| match state.projects[it].owner {
            Owner::Withdrawn(from) => from == Some(index) && state.has(Twist::WithdrawnStaysInFundersRow),
            owner => owner == Owner::Funder(index),
        };
        let money =
            if state.has(Twist::ReportShowsFirstBudget) { budget(funder.party) } else { funder.residual };
        let projects = ids(state, List::FundersRow, state.list.iter().copied().filter(is_its).collect());
        with_numbers(party(state, funder.party.id, funder.name), projects.into_iter().chain([money]))
    };
    let committee = state.committees_residual.filter(|_| state.has(Twist::CommitteeIsAFunder)).map(|left| {
        let set = state.list.iter().copied().filter(|&it| state.projects[it].owner == Owner::Committee);
        with_numbers(
            format!("{COMMITTEE_ID} {COMMITTEE_NAME}"),
            ids(state, List::FundersRow, set.collect()).into_iter().chain([left]),
        )
    });
    funders.into_iter().map(row).chain(committee).collect()
}

fn project_rows(state: &State, part: Part, order: Option<Order>) -> Vec<String> {
    let row = |index: usize| {
        let project = &state.projects[index];
        let payer = match (part, project.owner) {
            (Part::Available, Owner::Nobody) => None,
            (Part::Funded, Owner::Funder(it)) => Some((state.funders[it].party.id, state.funders[it].name)),
            (Part::Funded, Owner::Committee) => Some((
                twisted!(state.twists, Twist::CommitteeId(id) => id).unwrap_or(COMMITTEE_ID),
                COMMITTEE_NAME,
            )),
            _ => return None,
        };
        let mut row = party(state, project.party.id, project.name);
        row.extend(payer.map(|(id, name)| format!(" {}", party(state, id, name))));
        Some(with_numbers(
            row,
            [state.cost(index)].into_iter().chain(project.party.profile.coordinates().map(i64::from)),
        ))
    };
    let mut list = state.sorted(state.list.clone(), order.unwrap_or(Order::AsListed));
    if let Some(order) = twisted!(state.twists, Twist::CommitteesComeLast(order) => order) {
        let (last, first) = list.iter().partition(|&&it| state.projects[it].owner == Owner::Committee);
        list = [first, state.sorted(last, order)].concat();
    }
    list.into_iter().filter_map(row).collect()
}

fn party(state: &State, id: i64, name: &str) -> String {
    let kept = twisted!(state.twists, Twist::NameCutAt(bytes) => bytes).unwrap_or(name.len());
    format!("{id} {}", &name[..name.floor_char_boundary(kept)])
}

fn with_numbers(mut row: String, numbers: impl Iterator<Item = i64>) -> String {
    for number in numbers {
        write!(row, " {number}").ok();
    }
    row
}
