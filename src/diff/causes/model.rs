//! Plays a year as a plain program would under some rules. Under the right ones, it prints what `run` does.

use super::printing::report;
use super::rules::{FinalReport, Gap, LastEvent, Money, Refund, Release, Withdrawal};
use super::state::{Halt, Owner, State};
use super::work::Work;
use super::{committee, selection};
use crate::checker::{Event, Events};

/// A selection, a report or the committee, as the right rules have it.
pub struct KnownStep {
    /// The projects that it funds, in the order of their choosing.
    pub set: Vec<usize>,
    /// How many lines have been printed after it.
    pub lines: usize,
}

/// A step for which `known` has an entry is taken from there, and is not worked out or compared.
pub fn play(
    state: &mut State<'_>,
    events: &Events,
    known: &[Option<KnownStep>],
    work: &mut Work,
) -> Result<(), Halt> {
    let rules = state.rules;
    let repeated = events.list().last().filter(|(_, event)| match event {
        Event::Report => matches!(rules.last_event, LastEvent::ReportTwice | LastEvent::Twice),
        Event::Selection(_) => matches!(
            rules.last_event,
            LastEvent::SelectionTwice | LastEvent::Twice
        ),
        _ => false,
    });
    let mut known = known.iter();
    let mut skip_step = |state: &mut State| {
        let step = known.next()?.as_ref()?;
        state.agreed = step.lines;
        Some(&step.set)
    };
    for &(at, event) in events.list().iter().chain(repeated) {
        match event {
            Event::Proposal(project) => state.list.push(project.index()),
            Event::Registration(funder) => state.registered.push(funder.index()),
            Event::Withdrawal(project) => withdraw(state, project.index(), at.line),
            Event::Cancellation(funder) => cancel(state, funder.index(), at.line),
            Event::Selection(funder) => match skip_step(state) {
                Some(set) => drop(selection::fund(state, funder.index(), set)),
                None => selection::select(state, funder.index(), at.line, work)?,
            },
            Event::Report if skip_step(state).is_some() => {}
            Event::Report => report(state, work)?,
        }
    }
    if rules.final_report == FinalReport::BeforeCommittee {
        report(state, work)?;
    }
    let known_set = skip_step(state);
    committee::run_committee(state, known_set, work)?;
    if rules.final_report == FinalReport::AfterCommittee {
        report(state, work)
    } else {
        Ok(())
    }
}

fn withdraw(state: &mut State, project: usize, line: u32) {
    let (rules, id, cost) = (state.rules, state.id(project), state.cost(project));
    if rules.withdrawal == Withdrawal::RemovesFunderToo {
        for &funder in &state.registered {
            state.funders[funder].has_left |= state.funders[funder].party.id == id;
        }
    }
    let funder = if let Owner::Funder(funder) = state.projects[project].owner {
        Some(funder)
    } else {
        None
    };
    let is_ignored = rules.withdrawal
        == if funder.is_some() {
            Withdrawal::IgnoredIfFunded
        } else {
            Withdrawal::IgnoredIfAvailable
        };
    let returns = funder.is_some() && rules.withdrawal == Withdrawal::MakesAvailable;
    if is_ignored || returns {
        state.hint(format_args!(
            "At line {line}, project {id} should be gone for ever"
        ));
    }
    if is_ignored {
        return;
    }
    let payee = if rules.refund == Refund::ToFirstFunder {
        state.projects[project].first_funder
    } else {
        funder
    };
    let refund = match (rules.refund, payee.map(|payee| &state.funders[payee])) {
        (Refund::Times(times), _) => cost * times,
        (Refund::RestoresFirstBudget, Some(payee)) => {
            payee.money(Money::FirstBudget) - payee.residual
        }
        _ => cost,
    };
    if let Some(funder) =
        funder.filter(|&funder| (Some(funder) != payee && cost > 0) || refund != cost)
    {
        let id = state.funders[funder].party.id;
        state.hint(format_args!(
            "At line {line}, funder {id} should get {cost} back"
        ));
    }
    if let Some(payee) = payee {
        state.funders[payee].residual += refund;
    }
    leave_gap(&mut state.list, project, rules.project_gap);
    state.projects[project].owner = if returns {
        Owner::Nobody
    } else {
        Owner::Withdrawn(funder)
    };
}

/// What stays in a list is passed over later, so only a gap that is filled changes it.
fn leave_gap(list: &mut Vec<usize>, item: usize, gap: Gap) {
    if gap == Gap::FilledByLast
        && let Some(position) = list.iter().position(|&listed| listed == item)
    {
        list.swap_remove(position);
    }
}

fn cancel(state: &mut State, funder: usize, line: u32) {
    let release = state.rules.release;
    state.funders[funder].has_left = true;
    leave_gap(&mut state.registered, funder, state.rules.funder_gap);
    let is_freed = |project: usize| match state.projects[project].owner {
        Owner::Funder(owner) => owner == funder || release == Release::WithEveryones,
        Owner::Withdrawn(owner) => owner == Some(funder) && release == Release::WithWithdrawn,
        _ => false,
    };
    let (freed, others): (Vec<usize>, Vec<usize>) =
        state.list.iter().partition(|&&project| is_freed(project));
    for &project in freed.iter().take(if release == Release::OnlyOne {
        1
    } else {
        freed.len()
    }) {
        let id = state.id(project);
        if state.projects[project].owner != Owner::Funder(funder) {
            state.hint(format_args!(
                "At line {line}, project {id} should not become available"
            ));
        } else if matches!(
            release,
            Release::Vanish | Release::StayFunded | Release::GoLast(_) | Release::GoFirst(_)
        ) {
            let hint = format_args!(
                "At line {line}, project {id} should become available, in its old place"
            );
            state.hint(hint);
        }
        state.projects[project].owner = match release {
            Release::Vanish => Owner::Withdrawn(None),
            Release::StayFunded => Owner::Funder(funder),
            _ => Owner::Nobody,
        };
    }
    match release {
        Release::GoLast(order) => state.list = [others, state.sorted(freed, order)].concat(),
        Release::GoFirst(order) => state.list = [state.sorted(freed, order), others].concat(),
        _ => {}
    }
}
