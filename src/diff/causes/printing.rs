//! What the model prints.

use super::rules::{CommitteeProjects, FundersListed, IfEmpty, Order, RowProjects};
use super::state::{Halt, Owner, State};
use super::work::Work;
use crate::text::clip;
use crate::year::{COMMITTEE_ID, COMMITTEE_NAME, Section, write_choice};

const STEPS_PER_ROW: usize = 100;

/// With no funder, the committee's line.
pub fn announce(
    state: &mut State,
    funder: Option<i64>,
    set: Vec<usize>,
    residual: i64,
) -> Result<(), Halt> {
    let rules = state.rules;
    let if_empty = if funder.is_some() {
        rules.empty_selection
    } else {
        rules.empty_committee
    };
    let order = if funder.is_some() {
        rules.selection_ids
    } else {
        rules.committee_ids
    };
    if set.is_empty() && if_empty == IfEmpty::Omitted {
        return Ok(());
    }
    let mut line = String::new();
    write_choice(&mut line, funder, &ids(state, set, order), residual.into());
    state.print(line)
}

pub fn report(state: &mut State, work: &mut Work) -> Result<(), Halt> {
    let (rules, projects, funders) = (state.rules, state.list.len(), state.registered.len());
    work.spend(STEPS_PER_ROW * (projects + funders) + projects * funders)?;
    for (section, if_empty) in [Section::Funders, Section::Funded, Section::Available]
        .into_iter()
        .zip(rules.empty_headings)
    {
        let rows = match section {
            Section::Funders => funder_rows(state),
            Section::Funded => project_rows(state, section, rules.funded_rows),
            Section::Available => project_rows(state, section, rules.available_rows),
        };
        if !rows.is_empty() || if_empty == IfEmpty::Printed {
            state.print(section.heading().to_owned())?;
        }
        rows.into_iter().try_for_each(|row| state.print(row))?;
    }
    Ok(())
}

fn ids(state: &State, set: Vec<usize>, order: Order) -> Vec<i64> {
    state
        .sorted(set, order)
        .into_iter()
        .map(|project| state.id(project))
        .collect()
}

fn funder_rows(state: &State) -> Vec<String> {
    let rules = state.rules;
    let mut funders = state.registered.clone();
    match rules.funder_rows {
        Order::AsListed => {}
        Order::LowestId => funders.sort_by_key(|&funder| state.funders[funder].party.id),
        _ => funders.reverse(),
    }
    let row = |opening: String, owners: [Owner; 2], money: i64| {
        let projects = state
            .list
            .iter()
            .copied()
            .filter(|&project| owners.contains(&state.projects[project].owner));
        with_numbers(
            opening,
            ids(state, projects.collect(), rules.row_ids)
                .into_iter()
                .chain([money]),
        )
    };
    let funder_row = |index: usize| {
        let (funder, owner) = (&state.funders[index], Owner::Funder(index));
        let money = match rules.funders_listed {
            _ if !funder.has_left => funder.money(rules.row_money),
            FundersListed::WithCancelled(money) => funder.money(money),
            _ => return None,
        };
        let keeps_withdrawn = rules.row_projects == RowProjects::WithWithdrawn;
        let other_owner = if keeps_withdrawn {
            Owner::Withdrawn(Some(index))
        } else {
            owner
        };
        Some(row(
            party(state, funder.party.id, funder.name),
            [owner, other_owner],
            money,
        ))
    };
    let committee = state
        .committees_residual
        .filter(|_| rules.funders_listed == FundersListed::WithCommittee);
    let committee = committee.map(|left| {
        row(
            format!("{COMMITTEE_ID} {COMMITTEE_NAME}"),
            [Owner::Committee; 2],
            left,
        )
    });
    funders
        .into_iter()
        .filter_map(funder_row)
        .chain(committee)
        .collect()
}

fn project_rows(state: &State, section: Section, order: Order) -> Vec<String> {
    let rule = state.rules.committee_projects;
    let committee_id = if let CommitteeProjects::FundedBy(id) = rule {
        id
    } else {
        COMMITTEE_ID
    };
    let row = |index: usize| {
        let project = &state.projects[index];
        let payer = match (section, project.owner) {
            (Section::Available, Owner::Nobody) => None,
            (Section::Funded, Owner::Funder(funder)) => {
                Some((state.funders[funder].party.id, state.funders[funder].name))
            }
            (Section::Funded, Owner::Committee) => Some((committee_id, COMMITTEE_NAME)),
            _ => return None,
        };
        let mut row = party(state, project.party.id, project.name);
        row.extend(payer.map(|(id, name)| format!(" {}", party(state, id, name))));
        let coordinates = project.party.profile.coordinates().map(i64::from);
        Some(with_numbers(
            row,
            [state.cost(index)].into_iter().chain(coordinates),
        ))
    };
    let mut list = state.sorted(state.list.clone(), order);
    if let CommitteeProjects::ListedLast(order) = rule {
        let (last, first) = list
            .iter()
            .partition(|&&project| state.projects[project].owner == Owner::Committee);
        list = [first, state.sorted(last, order)].concat();
    }
    list.into_iter().filter_map(row).collect()
}

fn party(state: &State, id: i64, name: &str) -> String {
    format!("{id} {}", clip(name, state.rules.longest_name))
}

fn with_numbers(row: String, numbers: impl Iterator<Item = i64>) -> String {
    numbers.fold(row, |row, number| {
        row + " " + itoa::Buffer::new().format(number)
    })
}
