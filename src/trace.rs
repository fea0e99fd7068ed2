//! Tells why each decision came out as it did.

use crate::check::{Events, ProjectKey};
use crate::engines::dispersion::{Dispersion, Outcome};
use crate::engines::knapsack::Item;
use crate::error::Refusal;
use crate::interpreter::{Decision, Reasons, Year};
use crate::text::{Thousands, count, list};

/// Enough to show a course-sized year whole.
const LONGEST_TABLE: usize = 60;

pub fn explain(year: &Year, decision: &Decision) -> Result<String, Refusal> {
    let lines = match &decision.reasons {
        Reasons::Knapsack { items, chosen, preference, .. } => {
            selection(year, decision, items, chosen, *preference)?
        }
        Reasons::Dispersion(problem, outcome) => committee(year, decision, problem, outcome),
    };
    Ok(lines.iter().flat_map(|line| [line.trim_end(), "\n"]).chain(["\n"]).collect())
}

fn selection(
    year: &Year,
    decision: &Decision,
    items: &[Item],
    chosen: &[usize],
    preference: u64,
) -> Result<Vec<String>, Refusal> {
    let events = year.events;
    let mut lines = vec![format!(
        "line {}: {} selects among {}, with budget {}",
        year.at().map_or(0, |at| at.line),
        decision.payer.describe(events),
        count(items.len(), "project"),
        decision.budget,
    )];
    let rows = items.iter().enumerate().map(|(index, item)| {
        let fate = match chosen.binary_search(&index) {
            Ok(_) => "chosen",
            Err(_) if item.cost > decision.budget => "too dear",
            Err(_) => "",
        };
        row(events[decision.offer[index]].id, item.cost, item.value, fate)
    });
    lines.extend(table(row("project", "budget", "preference", ""), rows, items.len()));
    lines.push(format!("  total preference {preference}, {}", spending(events, decision, &decision.chosen)));
    lines.push(match year.another_optimum(decision)? {
        Some(other) => format!("  another optimum exists: {}", spending(events, decision, &other)),
        None => "  no other optimum exists".to_owned(),
    });
    Ok(lines)
}

fn committee(year: &Year, decision: &Decision, problem: &Dispersion, outcome: &Outcome) -> Vec<String> {
    let events = year.events;
    let project = |index: usize| &events[decision.offer[index]];
    let mut lines = vec![format!(
        "committee: pool {} from {}; {} of {} affordable",
        decision.budget,
        count(year.registered().count(), "funder"),
        decision.offer.len(),
        count(year.available().len(), "available project"),
    )];
    let Some(winner) = outcome.winner else { return lines };
    let starts = outcome.diversities.iter().enumerate().map(|(start, diversity)| {
        let fate = if start == winner { "winner" } else { "" };
        row(project(start).id, project(start).budget.get(), diversity, fate)
    });
    lines.extend(table(row("start", "budget", "diversity", ""), starts, decision.offer.len()));
    lines.push(format!(
        "  start {} wins with diversity {}; its picks in order:",
        project(winner).id,
        outcome.diversities[winner]
    ));
    let picks = problem.picks_from(winner);
    let picks =
        picks.map(|(pick, distances)| row(project(pick).id, project(pick).budget.get(), distances, ""));
    lines.extend(table(row("pick", "budget", "distances", ""), picks, outcome.chosen.len()));
    lines.push(format!("  {}", spending(events, decision, &decision.chosen)));
    lines
}

fn spending(events: &Events, decision: &Decision, set: &[ProjectKey]) -> String {
    let cost = events.cost(set);
    format!("funding {} for {cost}, residual {}", list(events.ids(set)), decision.budget - cost)
}

fn row(id: impl ToString, budget: impl ToString, figure: impl ToString, remark: &str) -> String {
    format!("  {:>9} {:>10} {:>11}  {remark}", id.to_string(), budget.to_string(), figure.to_string())
}

fn table(header: String, rows: impl Iterator<Item = String>, length: usize) -> impl Iterator<Item = String> {
    let cut = length.checked_sub(LONGEST_TABLE).filter(|&cut| cut > 0);
    let notice = cut.map(|cut| format!("  … table cut: {} more not shown", Thousands(cut as u64)));
    (length > 0).then_some(header).into_iter().chain(rows.take(LONGEST_TABLE)).chain(notice)
}
