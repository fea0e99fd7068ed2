//! Plays a year as a plain program would with some twists. With none, it prints what `run` does.

use super::committee::convene;
use super::printing::report;
use super::selection::select;
use super::state::{Halt, Owner, State, budget};
use super::twist::{Release, Twist, twisted};
use super::work::Work;
use crate::check::{Event, Events};

pub fn play(state: &mut State<'_>, events: &Events, work: &mut Work) -> Result<(), Halt> {
    let repeated = events.list().last().filter(|(_, event)| match event {
        Event::Report => state.has(Twist::LastReportTwice),
        Event::Selection(_) => state.has(Twist::LastSelectionTwice),
        _ => false,
    });
    for &(at, event) in events.list().iter().chain(repeated) {
        work.spend(10 + state.list.len())?;
        match event {
            Event::Proposal(project) => state.list.push(project.index()),
            Event::Registration(funder) => state.registered.push(funder.index()),
            Event::Withdrawal(project) => withdraw(state, project.index(), at.line),
            Event::Cancellation(funder) => cancel(state, funder.index(), at.line),
            Event::Selection(funder) => select(state, funder.index(), at.line, work)?,
            Event::Report => report(state, work)?,
        }
    }
    if state.has(Twist::ReportBeforeCommittee) {
        report(state, work)?;
    }
    convene(state, work)?;
    if state.has(Twist::NoFinalReport) || state.has(Twist::ReportBeforeCommittee) {
        Ok(())
    } else {
        report(state, work)
    }
}

fn withdraw(state: &mut State, project: usize, line: u32) {
    let (id, cost) = (state.id(project), state.cost(project));
    if state.has(Twist::WithdrawalCancelsNamesake) {
        for &funder in &state.registered {
            state.funders[funder].has_left |= state.funders[funder].party.id == id;
        }
    }
    let funder = if let Owner::Funder(funder) = state.projects[project].owner { Some(funder) } else { None };
    let is_ignored = state.has(if funder.is_some() {
        Twist::FundedIsNotWithdrawn
    } else {
        Twist::AvailableIsNotWithdrawn
    });
    let returns = funder.is_some() && state.has(Twist::WithdrawnBecomesAvailable);
    if is_ignored || returns {
        state.testify(|_| format!("At line {line}, project {id} should be gone for good."));
    }
    if is_ignored {
        return;
    }
    let payee = match funder {
        _ if state.has(Twist::NoRefund) => None,
        _ if state.has(Twist::RefundToFirstFunder) => state.projects[project].first_funder,
        _ => funder,
    };
    let refund = match payee.map(|it| &state.funders[it]) {
        Some(payee) if state.has(Twist::RefundRestoresFirstBudget) => budget(payee.party) - payee.residual,
        _ => cost * twisted!(state.twists, Twist::RefundTimes(times) => times).unwrap_or(1),
    };
    if let Some(funder) = funder.filter(|&it| (Some(it) != payee && cost > 0) || refund != cost) {
        state.testify(|state| {
            format!("At line {line}, funder {} should get {cost} back.", state.funders[funder].party.id)
        });
    }
    if let Some(payee) = payee {
        state.funders[payee].residual += refund;
    }
    if state.has(Twist::LastProjectFillsTheGap) {
        swap_out(&mut state.list, project);
    }
    state.projects[project].owner = if returns { Owner::Nobody } else { Owner::Withdrawn(funder) };
}

fn swap_out(list: &mut Vec<usize>, item: usize) {
    if let Some(position) = list.iter().position(|&it| it == item) {
        list.swap_remove(position);
    }
}

fn cancel(state: &mut State, funder: usize, line: u32) {
    state.funders[funder].has_left = true;
    if state.has(Twist::LastFunderFillsTheGap) {
        swap_out(&mut state.registered, funder);
    }
    if state.has(Twist::CancelledIsRefunded) {
        state.funders[funder].residual = budget(state.funders[funder].party);
    }
    let is_freed = |&project: &usize| match state.projects[project].owner {
        Owner::Funder(it) => it == funder || state.has(Twist::ReleaseFreesAll),
        Owner::Withdrawn(it) => it == Some(funder) && state.has(Twist::ReleaseRevivesWithdrawn),
        _ => false,
    };
    let (freed, others): (Vec<usize>, Vec<usize>) = state.list.iter().partition(|it| is_freed(it));
    let release = twisted!(state.twists, Twist::Released(how) => how);
    let most = if state.has(Twist::ReleaseStopsAfterOne) { 1 } else { freed.len() };
    for &project in freed.iter().take(most) {
        let id = state.id(project);
        if state.projects[project].owner != Owner::Funder(funder) {
            state.testify(|_| format!("At line {line}, project {id} should not become available."));
        } else if release.is_some() {
            state.testify(|_| {
                format!("At line {line}, project {id} should become available, in its old place.")
            });
        }
        state.projects[project].owner = match release {
            Some(Release::Vanish) => Owner::Withdrawn(None),
            Some(Release::StayFunded) => Owner::Funder(funder),
            _ => Owner::Nobody,
        };
    }
    match release {
        Some(Release::GoLast(order)) => state.list = [others, state.sorted(freed, order)].concat(),
        Some(Release::GoFirst(order)) => state.list = [state.sorted(freed, order), others].concat(),
        _ => {}
    }
}
