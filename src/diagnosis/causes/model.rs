//! Plays a year as a plain program would under some rules. Under the right ones, it agrees with `run`.

use super::comparison::{Comparison, Halt};
use super::printing::report;
use super::rules::{
    FinalReport, Gap, LastEvent, Leftover, Money, Refund, Release, ReleasedPlace, Withdrawal,
};
use super::state::{Fields, Funder, Owner, Project, State};
use super::work::Work;
use super::{committee, selection};
use crate::checker::{Event, EventLine};
use crate::year::{Keyword, Subject};

/// A selection and a cancellation go through the whole list, even where they are not judged.
const STEPS_PER_LISTED_PROJECT: usize = 8;

pub fn play(state: &mut State, output: &mut Comparison, work: &mut Work) -> Result<(), Halt> {
    let events = state.events.list();
    for &EventLine { at, event } in events {
        apply(state, event, at.line, output, work)?;
    }
    if let Some(&EventLine { at, event }) = events.last() {
        if is_repeated(event, state.rules.last_event) {
            apply(state, event, at.line, output, work)?;
        }
        add_leftover(state, event);
    }
    if state.rules.final_report == FinalReport::BeforeCommittee {
        report(state, true, output, work)?;
    }
    committee::run_committee(state, output, work)?;
    if state.rules.final_report == FinalReport::AfterCommittee {
        report(state, true, output, work)?;
    }
    output.end()
}

fn apply(
    state: &mut State,
    event: Event,
    line: u32,
    output: &mut Comparison,
    work: &mut Work,
) -> Result<(), Halt> {
    if matches!(event, Event::Selection(_) | Event::Cancellation(_)) {
        work.spend(STEPS_PER_LISTED_PROJECT * state.list.len())?;
    }
    match event {
        Event::Proposal(project) => state.list.push(project.index()),
        Event::Registration(funder) => state.registered.push(funder.index()),
        Event::Withdrawal(project) => {
            output.see(Keyword::Withdrawal);
            withdraw(state, project.index(), line);
        }
        Event::Cancellation(funder) => {
            output.see(Keyword::Cancellation);
            cancel(state, funder.index(), line);
        }
        Event::Selection(funder) => selection::select(state, funder.index(), line, output, work)?,
        Event::Report => report(state, false, output, work)?,
    }
    Ok(())
}

fn is_repeated(last: Event, rule: LastEvent) -> bool {
    match last {
        Event::Report => matches!(rule, LastEvent::ReportTwice | LastEvent::Twice),
        Event::Selection(_) => matches!(rule, LastEvent::SelectionTwice | LastEvent::Twice),
        _ => false,
    }
}

/// The project or the funder that a program adds when it reads past the last line.
fn add_leftover(state: &mut State, last: Event) {
    let rule = state.rules.leftover;
    let fields_after = |last_read| match rule {
        Leftover::Nothing => None,
        Leftover::Stale => Some(last_read),
        Leftover::Zeros => Some(Fields::default()),
    };
    if let Event::Proposal(project) = last
        && let Some(fields) = fields_after(state.projects[project.index()].fields)
    {
        state.list.push(state.projects.len());
        state.projects.push(Project::new(fields));
    }
    if let Event::Registration(funder) = last
        && let Some(fields) = fields_after(state.funders[funder.index()].fields)
    {
        state.registered.push(state.funders.len());
        state.funders.push(Funder::new(fields));
    }
}

fn withdraw(state: &mut State, project: usize, line: u32) {
    let rules = state.rules;
    let id = state.id(project);
    if rules.removes_namesake {
        for &funder in &state.registered {
            if state.funders[funder].fields.id == id {
                state.funders[funder].has_left = true;
            }
        }
    }
    let funder = match state.projects[project].owner {
        Owner::Funder(funder) => Some(funder),
        _ => None,
    };
    let withdrawal = match funder {
        Some(_) => rules.funded_withdrawal,
        None => rules.available_withdrawal,
    };
    if withdrawal != Withdrawal::Removes {
        state.hint(
            Some((line, Subject::Project(id))),
            format_args!("project {id} should be gone for ever"),
        );
    }
    if withdrawal == Withdrawal::Ignored {
        return;
    }
    refund(state, project, funder, line);
    leave_gap(&mut state.list, project, rules.project_gap);
    state.projects[project].owner = match withdrawal {
        Withdrawal::MakesAvailable => Owner::Nobody,
        _ => Owner::Withdrawn(funder),
    };
}

/// `funder` is the one that has the project.
fn refund(state: &mut State, project: usize, funder: Option<usize>, line: u32) {
    let mut payee = funder;
    if state.rules.refunds_first_funder {
        payee = state.projects[project].first_funder;
    }
    let Some(payee) = payee else {
        return;
    };
    let cost = state.cost(project);
    let account = &mut state.funders[payee];
    let refund = match state.rules.refund {
        Refund::Times(times) => cost * times,
        Refund::RestoresFirstBudget => account.money(Money::FirstBudget) - account.residual,
    };
    account.residual += refund;
    if let Some(funder) = funder
        && (refund != cost || (funder != payee && cost > 0))
    {
        let id = state.funders[funder].fields.id;
        state.hint(
            Some((line, Subject::Funder(id))),
            format_args!("funder {id} should get {cost} back"),
        );
    }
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
    let rules = state.rules;
    state.funders[funder].has_left = true;
    leave_gap(&mut state.registered, funder, rules.funder_gap);
    let mut freed = Vec::new();
    let mut others = Vec::new();
    for &project in &state.list {
        let has_stopped = rules.release == Release::OnlyOne && !freed.is_empty();
        if is_freed(state, project, funder) && !has_stopped {
            freed.push(project);
        } else {
            others.push(project);
        }
    }
    for &project in &freed {
        release(state, project, funder, line);
    }
    match rules.released_place {
        ReleasedPlace::Same => {}
        ReleasedPlace::Last(order) => state.list = [others, state.sorted(freed, order)].concat(),
        ReleasedPlace::First(order) => state.list = [state.sorted(freed, order), others].concat(),
    }
}

fn is_freed(state: &State, project: usize, funder: usize) -> bool {
    match state.projects[project].owner {
        Owner::Funder(owner) => owner == funder || state.rules.releases_everyones,
        Owner::Withdrawn(owner) => owner == Some(funder) && state.rules.releases_withdrawn,
        Owner::Nobody | Owner::Committee => false,
    }
}

fn release(state: &mut State, project: usize, funder: usize, line: u32) {
    let id = state.id(project);
    let is_own = state.projects[project].owner == Owner::Funder(funder);
    let owner = match state.rules.release {
        Release::Vanish if is_own => Owner::Withdrawn(None),
        Release::StayFunded if is_own => Owner::Funder(funder),
        _ => Owner::Nobody,
    };
    state.projects[project].owner = owner;
    if !is_own {
        state.hint(
            Some((line, Subject::Project(id))),
            format_args!("project {id} should not become available"),
        );
    } else if owner != Owner::Nobody || state.rules.released_place != ReleasedPlace::Same {
        state.hint(
            Some((line, Subject::Project(id))),
            format_args!("project {id} should become available, in its old place"),
        );
    }
}
