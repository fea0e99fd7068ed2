//! What the model prints, held against what the program did.

use super::aspect::{Aspect, OfChoice};
use super::comparison::{Claimed, Comparison, Halt};
use super::rules::{IfEmpty, Offer, Order};
use super::state::{Fields, Owner, State};
use super::work::Work;
use crate::diff::reading::{Chooser, Content, Row};
use crate::text::clip;
use crate::year::{COMMITTEE_ID, COMMITTEE_NAME, Section};

const STEPS_PER_ROW: usize = 200;
const PLENTY: usize = 3;

/// A selection or the committee's choice, as the model sees it.
pub struct Choice {
    /// `Aspect::Selection` or `Aspect::Committee`.
    pub aspect: fn(OfChoice) -> Aspect,
    /// The funder's id.
    pub funder: Option<i64>,
    pub owner: Owner,
    pub offer: Offer,
    /// What it can spend.
    pub money: i64,
    pub if_empty: IfEmpty,
    /// The model's own set, if that was worked out.
    pub own_set: Option<Vec<usize>>,
}

/// The set that the year goes on from: the program's, wherever it can be told.
pub fn settle(
    state: &State,
    choice: Choice,
    claimed: Option<Claimed>,
    output: &mut Comparison,
) -> Result<Settled, Halt> {
    let aspect = choice.aspect;
    let may_be_silent = choice.if_empty == IfEmpty::Omitted;
    let has_own_projects = choice.own_set.as_ref().is_some_and(|set| !set.is_empty());
    let Some(Claimed { line, claim }) = claimed else {
        let must_choose = match choice.own_set {
            Some(_) => has_own_projects,
            None => has_plenty_to_choose(state, &choice),
        };
        if may_be_silent && !must_choose {
            return Ok(Settled::default());
        }
        output.differ(aspect(OfChoice::Printed), None)?;
        if output.overlooks_lost_lines() {
            return Ok(Settled {
                set: choice.own_set.unwrap_or_default(),
                is_printed: false,
            });
        }
        output.differ(aspect(OfChoice::Set), None)?;
        return Err(Halt::Lost);
    };
    let line = Some(line);
    if !claim.chooser.may_be(Chooser::of(choice.funder)) || (may_be_silent && claim.ids.is_empty())
    {
        output.differ(aspect(OfChoice::Printed), line)?;
    }
    let Some(mut set) = state.projects_with(&claim.ids) else {
        output.differ(aspect(OfChoice::Offer), line)?;
        output.differ(aspect(OfChoice::Set), line)?;
        return Err(Halt::Lost);
    };
    let is_on_offer = |&project: &usize| state.is_on_offer(project, choice.offer, choice.owner);
    if !set.iter().all(is_on_offer) {
        output.differ(aspect(OfChoice::Offer), line)?;
    }
    let is_a_lone_start = choice.owner == Owner::Committee && set.len() == 1;
    let may_overspend = is_a_lone_start && state.rules.start_need_not_fit;
    if state.total_cost(&set) > choice.money.max(0) && !may_overspend {
        output.differ(aspect(OfChoice::Affordable), line)?;
    }
    if let Some(own_set) = choice.own_set {
        if state.ids(own_set.clone(), Order::LowestId) == state.ids(set.clone(), Order::LowestId) {
            set = own_set;
        } else {
            output.differ(aspect(OfChoice::Set), line)?;
        }
    }
    Ok(Settled {
        set,
        is_printed: true,
    })
}

/// Whether so many projects fit that no misreading would leave the set empty.
fn has_plenty_to_choose(state: &State, choice: &Choice) -> bool {
    let offer = state.offer(choice.offer, choice.owner).into_iter();
    offer
        .filter(|&project| state.cost(project) < choice.money)
        .count()
        >= PLENTY
}

#[derive(Default)]
pub struct Settled {
    pub set: Vec<usize>,
    pub is_printed: bool,
}

/// The rest of a choice's line, which is known once its set is funded.
pub fn compare_line(
    aspect: fn(OfChoice) -> Aspect,
    ids: &[i64],
    residual: i64,
    claimed: Claimed,
    output: &mut Comparison,
) -> Result<(), Halt> {
    if claimed.claim.ids != ids {
        output.differ(aspect(OfChoice::Order), Some(claimed.line))?;
    }
    if claimed
        .claim
        .residual
        .is_some_and(|printed| printed != i128::from(residual))
    {
        output.differ(aspect(OfChoice::Residual), Some(claimed.line))?;
    }
    Ok(())
}

pub fn report(
    state: &State,
    is_last: bool,
    output: &mut Comparison,
    work: &mut Work,
) -> Result<(), Halt> {
    output.begin_step();
    if !output.judges_report(is_last) {
        return output.report(None, is_last, work);
    }
    let projects = state.list.len();
    let funders = state.registered.len();
    let rows = projects + funders;
    work.spend(STEPS_PER_ROW * rows + projects * funders)?;
    let rules = state.rules;
    let funded = project_rows(state, Section::Funded, rules.funded_rows);
    let available = project_rows(state, Section::Available, rules.available_rows);
    let mut model = Vec::new();
    add_section(
        &mut model,
        Section::Funders,
        funder_rows(state),
        rules.empty_funders,
    );
    add_section(&mut model, Section::Funded, funded, rules.empty_funded);
    add_section(
        &mut model,
        Section::Available,
        available,
        rules.empty_available,
    );
    output.report(Some(&model), is_last, work)
}

fn add_section<'a>(
    report: &mut Vec<Content<'a>>,
    section: Section,
    rows: Vec<Row<'a>>,
    if_empty: IfEmpty,
) {
    if !rows.is_empty() || if_empty == IfEmpty::Printed {
        report.push(Content::Heading(section));
    }
    report.extend(rows.into_iter().map(|row| Content::Row(section, row)));
}

fn funder_rows<'a>(state: &State<'a>) -> Vec<Row<'a>> {
    let rules = state.rules;
    let mut funders = state.registered.clone();
    match rules.funder_rows {
        Order::AsListed => {}
        Order::LowestId => funders.sort_by_key(|&funder| state.funders[funder].fields.id),
        _ => funders.reverse(),
    }
    let mut rows = Vec::new();
    for index in funders {
        let funder = &state.funders[index];
        let money = match (funder.has_left, rules.cancelled_listed) {
            (false, _) => rules.row_money,
            (true, Some(money)) => money,
            (true, None) => continue,
        };
        let mut owners = vec![Owner::Funder(index)];
        if rules.row_has_withdrawn {
            owners.push(Owner::Withdrawn(Some(index)));
        }
        let mut opening = Row::default();
        add_party(&mut opening, state, funder.fields);
        rows.push(owner_row(state, opening, &owners, funder.money(money)));
    }
    if rules.lists_committee
        && let Some(residual) = state.committees_residual
    {
        let mut opening = Row::default();
        opening.add_party(COMMITTEE_ID, COMMITTEE_NAME);
        rows.push(owner_row(state, opening, &[Owner::Committee], residual));
    }
    rows
}

fn owner_row<'a>(state: &State, mut row: Row<'a>, owners: &[Owner], money: i64) -> Row<'a> {
    let mut projects = state.list.clone();
    projects.retain(|&project| owners.contains(&state.projects[project].owner));
    row.add_numbers(state.ids(projects, state.rules.row_ids));
    row.add_numbers([money]);
    row
}

fn project_rows<'a>(state: &State<'a>, section: Section, order: Order) -> Vec<Row<'a>> {
    let mut list = state.sorted(state.list.clone(), order);
    if let Some(order) = state.rules.committee_rows_last {
        let is_committees = |&project: &usize| state.projects[project].owner == Owner::Committee;
        let (committees, others) = list.into_iter().partition(is_committees);
        list = [others, state.sorted(committees, order)].concat();
    }
    let mut rows = Vec::new();
    for index in list {
        let project = &state.projects[index];
        let is_listed = match project.owner {
            Owner::Nobody => section == Section::Available,
            Owner::Funder(_) | Owner::Committee => section == Section::Funded,
            Owner::Withdrawn(_) => false,
        };
        if !is_listed {
            continue;
        }
        let mut row = Row {
            fields: Vec::with_capacity(9),
        };
        add_party(&mut row, state, project.fields);
        match project.owner {
            Owner::Funder(funder) => add_party(&mut row, state, state.funders[funder].fields),
            Owner::Committee => row.add_party(state.rules.committee_id, COMMITTEE_NAME),
            Owner::Nobody | Owner::Withdrawn(_) => {}
        }
        row.add_numbers([project.fields.budget]);
        row.add_numbers(project.fields.coordinates.map(i64::from));
        rows.push(row);
    }
    rows
}

fn add_party<'a>(row: &mut Row<'a>, state: &State, fields: Fields<'a>) {
    row.add_party(fields.id, clip(fields.name, state.rules.longest_name));
}
