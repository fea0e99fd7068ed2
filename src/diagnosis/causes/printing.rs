//! What the model prints, held against what the program did.

use super::answers::{Listing, Report, Row};
use super::aspect::{Aspect, OfChoice};
use super::comparison::{Claimed, Comparison, Halt};
use super::rules::{IfEmpty, Offer, Order};
use super::state::{Fields, Owner, State};
use super::work::Work;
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
        output.differ(aspect(OfChoice::Set), None)?;
        return Err(Halt::Lost);
    };
    let is_silent = may_be_silent && choice.own_set.is_some() && !has_own_projects;
    if is_silent && !claim.ids.is_empty() && output.lacks_a_selection() {
        // The line is of a later selection by the same funder.
        return Ok(Settled::default());
    }
    output.take_choice();
    let line = Some(line);
    if claim.funder != choice.funder || (may_be_silent && claim.ids.is_empty()) {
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
    if claimed.claim.residual != i128::from(residual) {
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
        return output.report(None, is_last);
    }
    let projects = state.list.len();
    let funders = state.registered.len();
    let rows = projects + funders + output.rows_of_next_report();
    work.spend(STEPS_PER_ROW * rows + projects * funders)?;
    let rules = state.rules;
    let funded = project_rows(state, Section::Funded, rules.funded_rows);
    let available = project_rows(state, Section::Available, rules.available_rows);
    let model = Report {
        line: 0,
        is_jumbled: false,
        funders: listing(funder_rows(state), rules.empty_funders),
        funded: listing(funded, rules.empty_funded),
        available: listing(available, rules.empty_available),
    };
    output.report(Some(&model), is_last)
}

fn listing(rows: Vec<String>, if_empty: IfEmpty) -> Listing {
    Listing {
        has_heading: !rows.is_empty() || if_empty == IfEmpty::Printed,
        rows: rows.into_iter().map(|text| Row { line: 0, text }).collect(),
    }
}

fn funder_rows(state: &State) -> Vec<String> {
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
        let opening = id_and_name(state, funder.fields);
        rows.push(owner_row(state, opening, &owners, funder.money(money)));
    }
    if rules.lists_committee
        && let Some(residual) = state.committees_residual
    {
        let opening = format!("{COMMITTEE_ID} {COMMITTEE_NAME}");
        rows.push(owner_row(state, opening, &[Owner::Committee], residual));
    }
    rows
}

fn owner_row(state: &State, mut row: String, owners: &[Owner], money: i64) -> String {
    let mut projects = state.list.clone();
    projects.retain(|&project| owners.contains(&state.projects[project].owner));
    for id in state.ids(projects, state.rules.row_ids) {
        push_number(&mut row, id);
    }
    push_number(&mut row, money);
    row
}

fn project_rows(state: &State, section: Section, order: Order) -> Vec<String> {
    let mut list = state.sorted(state.list.clone(), order);
    if let Some(order) = state.rules.committee_rows_last {
        let is_committees = |&project: &usize| state.projects[project].owner == Owner::Committee;
        let (committees, others) = list.into_iter().partition(is_committees);
        list = [others, state.sorted(committees, order)].concat();
    }
    let mut rows = Vec::new();
    for index in list {
        let project = &state.projects[index];
        let payer = match (section, project.owner) {
            (Section::Available, Owner::Nobody) => String::new(),
            (Section::Funded, Owner::Funder(funder)) => {
                format!(" {}", id_and_name(state, state.funders[funder].fields))
            }
            (Section::Funded, Owner::Committee) => {
                format!(" {} {COMMITTEE_NAME}", state.rules.committee_id)
            }
            _ => continue,
        };
        let mut row = id_and_name(state, project.fields) + &payer;
        push_number(&mut row, project.fields.budget);
        for coordinate in project.fields.coordinates {
            push_number(&mut row, coordinate.into());
        }
        rows.push(row);
    }
    rows
}

fn id_and_name(state: &State, fields: Fields) -> String {
    if fields.name.is_empty() {
        return fields.id.to_string();
    }
    format!(
        "{} {}",
        fields.id,
        clip(fields.name, state.rules.longest_name)
    )
}

fn push_number(row: &mut String, number: i64) {
    row.push(' ');
    row.push_str(itoa::Buffer::new().format(number));
}
