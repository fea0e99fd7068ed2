//! What the model prints, held against what the program did.

use super::comparison::{Claimed, Comparison, Halt};
use super::rules::{IfEmpty, Offer, Order};
use super::state::{Fields, Owner, State};
use super::work::Work;
use crate::diff::aspect::{Aspect, OfChoice};
use crate::diff::compare::{self, SetInTheRules};
use crate::diff::reading::{Chooser, Content, Row};
use crate::text::clip;
use crate::year::{COMMITTEE_ID, COMMITTEE_NAME, Section};

const STEPS_PER_ROW: usize = 200;
const PLENTY: usize = 3;

/// A selection or the committee's choice, as the model sees it.
pub struct Choice {
    /// `Aspect::Selection` or `Aspect::Committee`.
    pub aspect: fn(OfChoice) -> Aspect,
    pub chooser: Chooser,
    pub owner: Owner,
    pub offer: Offer,
    /// What it can spend.
    pub money: i64,
    pub if_empty: IfEmpty,
    /// The model's own set, if that was worked out.
    pub own_set: Option<Vec<usize>>,
}

/// A choice's line, with the set that the year goes on from.
pub struct Settled<'a> {
    pub set: Vec<usize>,
    /// `None` where these rules print no line.
    claimed: Option<Claimed<'a>>,
    is_on_offer: bool,
    is_affordable: bool,
    is_allowed: bool,
}

/// Takes the choice's line. The year goes on from the program's set, whether the rules allow it or not.
pub fn settle<'a>(
    state: &mut State,
    choice: &Choice,
    output: &mut Comparison<'a>,
) -> Result<Settled<'a>, Halt> {
    let aspect = choice.aspect;
    let mut settled = Settled {
        set: Vec::new(),
        claimed: None,
        is_on_offer: true,
        is_affordable: true,
        is_allowed: true,
    };
    if choice.if_empty == IfEmpty::Omitted {
        let next = output.peek_at_choice(choice.chooser);
        if next.is_some_and(|claim| claim.ids.is_empty()) {
            output.differ(aspect(OfChoice::Printed), None)?;
        } else if is_empty(state, choice, next.is_some()) {
            return Ok(settled);
        }
    }
    let claimed = output.choice(choice.chooser, aspect)?;
    let line = Some(claimed.line);
    let Some(set) = state.projects_with(&claimed.claim.ids) else {
        output.differ(aspect(OfChoice::Offer), line)?;
        output.differ(aspect(OfChoice::Set), line)?;
        return Err(Halt::Lost);
    };
    let is_a_lone_start = choice.owner == Owner::Committee && set.len() == 1;
    let may_overspend = is_a_lone_start && state.rules.start_need_not_fit;
    settled.is_on_offer = set
        .iter()
        .all(|&project| state.is_on_offer(project, choice.offer, choice.owner));
    settled.is_affordable = may_overspend || state.total_cost(&set) <= choice.money.max(0);
    state.has_left_the_rules |= !settled.is_on_offer || !settled.is_affordable;
    settled.claimed = Some(claimed);
    settled.set = set;
    if let Some(own_set) = &choice.own_set {
        let sorted = |set: &[usize]| state.ids(set.to_vec(), Order::LowestId);
        settled.is_allowed = sorted(own_set) == sorted(&settled.set);
        if settled.is_allowed {
            settled.set.clone_from(own_set);
        }
    }
    Ok(settled)
}

/// Whether the choice funds nothing. Where the set is not worked out, the output is believed if few projects fit.
fn is_empty(state: &State, choice: &Choice, has_a_line: bool) -> bool {
    let offer = state.offer(choice.offer, choice.owner).into_iter();
    let costs: Vec<i64> = offer.map(|project| state.cost(project)).collect();
    match &choice.own_set {
        Some(set) => set.is_empty(),
        None if has_a_line => costs.iter().all(|&cost| cost > choice.money),
        None => costs.iter().filter(|&&cost| cost < choice.money).count() < PLENTY,
    }
}

/// The order of the `ids` and the `residual` are known once the set is funded.
pub fn compare_line(
    choice: &Choice,
    settled: &Settled,
    ids: Vec<i64>,
    residual: i64,
    output: &mut Comparison,
) -> Result<(), Halt> {
    let Some(claimed) = settled.claimed else {
        return Ok(());
    };
    let in_the_rules = SetInTheRules {
        is_on_offer: settled.is_on_offer,
        is_affordable: settled.is_affordable,
        is_allowed: settled.is_allowed,
        ids,
        residual: residual.into(),
    };
    for difference in compare::of_choices(&in_the_rules, claimed.claim) {
        output.differ((choice.aspect)(difference), Some(claimed.line))?;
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
