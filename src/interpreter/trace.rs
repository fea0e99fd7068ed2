//! Tells how money and projects move, and why each decision came out as it did.

use crate::checker::{Event, Events, FunderKey, ProjectKey};
use crate::interpreter::working::{self, Round};
use crate::interpreter::{Committee, Decision, Engines, Payer, Reasons, Status, Step, Year};
use crate::support::Refusal;
use crate::text::{count, list};

/// Enough to show a course-sized year whole.
const LONGEST_TABLE: usize = 60;
/// For each pick.
const MOST_DISTANCES: usize = 5;

/// Follows the year in step with the run, to tell also what the events that print nothing do.
pub struct Tracer<'a>(Year<'a>);

impl<'a> Tracer<'a> {
    pub fn new(events: &'a Events, engines: Engines<'a>) -> Self {
        Self(Year::new(events, engines))
    }

    /// What happened since the last decision, and then this one. It must be shown each in turn.
    pub fn explain(&mut self, decision: &Decision) -> Result<String, Refusal> {
        let mut lines = Vec::new();
        while self
            .0
            .advance_watching(|year, at, event| lines.extend(removal(year, at.line, event)))
            == Some(Step::Report)
        {}
        lines.extend((!lines.is_empty()).then(String::new));
        lines.extend(match &decision.reasons {
            Reasons::Knapsack { funder, preference } => {
                selection(&self.0, decision, *funder, *preference)?
            }
            Reasons::Dispersion(reasons) => committee(&self.0, decision, reasons),
        });
        self.0.fund(decision.payer, &decision.chosen);
        Ok(lines
            .iter()
            .flat_map(|line| [line.trim_end(), "\n"])
            .chain(["\n"])
            .collect())
    }
}

/// What a withdrawal or a cancellation moves. `year` is as the event finds it.
pub fn removal(year: &Year, line: u32, event: Event) -> Option<String> {
    let events = year.events;
    match event {
        Event::Withdrawal(project) => {
            let (id, cost) = (events[project].id, events[project].budget.get());
            let refund = match year.status(project) {
                Status::Funded(payer) => {
                    let money = year.budget(payer) + cost;
                    format!(
                        "{} gets {cost} back, and has {money}",
                        payer.describe(events)
                    )
                }
                _ => "it was not funded, so no money moves".to_owned(),
            };
            Some(format!("line {line}: project {id} is withdrawn; {refund}"))
        }
        Event::Cancellation(funder) => {
            let (id, money) = (events[funder].id, year.budget(Payer::Funder(funder)));
            let released = list(events.ids(year.funded_by(funder)));
            Some(format!(
                "line {line}: funder {id} leaves with {money}; available again: {released}"
            ))
        }
        _ => None,
    }
}

/// Who chooses, among how many projects, and with how much money.
pub fn situation(
    year: &Year,
    Decision {
        payer,
        budget,
        reasons,
        ..
    }: &Decision,
) -> String {
    let (available, line) = (year.available().len(), year.at().map_or(0, |at| at.line));
    let Reasons::Dispersion(committee) = reasons else {
        let (payer, offer) = (payer.describe(year.events), count(available, "project"));
        return format!("line {line}: {payer} selects among {offer}, with budget {budget}");
    };
    let (funders, available) = (
        count(year.registered().count(), "funder"),
        count(available, "available project"),
    );
    format!(
        "committee: pool {budget} from {funders}; {} of {available} affordable",
        committee.offer.len()
    )
}

fn selection(
    year: &Year,
    decision: &Decision,
    funder: FunderKey,
    best: u64,
) -> Result<Vec<String>, Refusal> {
    let events = year.events;
    let mut lines = vec![situation(year, decision)];
    let rows = year.available().map(|key| {
        let cost = events[key].budget.get();
        let fate = match decision.chosen.binary_search(&key) {
            Ok(_) => "chosen",
            Err(_) if cost > decision.budget => "too expensive",
            Err(_) => "",
        };
        let sum = working::preference(events[key].profile, events[funder].profile);
        let remark = format!("{fate:<13}  {sum}");
        row(
            events[key].id,
            cost,
            events.preference(funder, &[key]),
            &remark,
        )
    });
    lines.extend(table(
        row("project", "budget", "preference", ""),
        rows,
        year.available().len(),
    ));
    lines.push(format!(
        "  total preference {best}, {}",
        spending(events, decision, &decision.chosen)
    ));
    lines.push(match year.another_optimum(decision)? {
        Some(other) => format!(
            "  another optimum exists: {}",
            spending(events, decision, &other)
        ),
        None => "  no other optimum exists".to_owned(),
    });
    Ok(lines)
}

fn committee(year: &Year, decision: &Decision, reasons: &Committee) -> Vec<String> {
    let (events, Committee { offer, outcome, .. }) = (year.events, reasons);
    let project_row = |key: ProjectKey, figure, remark| {
        row(events[key].id, events[key].budget.get(), figure, remark)
    };
    let mut lines = vec![situation(year, decision)];
    let shares = year.registered().map(|funder| {
        row(
            events[funder].id,
            year.budget(Payer::Funder(funder)),
            "",
            "",
        )
    });
    lines.extend(table(
        row("funder", "adds", "", ""),
        shares,
        year.registered().count(),
    ));
    let Some(winner) = outcome.winner else {
        return lines;
    };
    let starts = outcome
        .diversities
        .iter()
        .enumerate()
        .map(|(start, &diversity)| {
            project_row(
                offer[start],
                diversity,
                if start == winner { "winner" } else { "" },
            )
        });
    lines.extend(table(
        row("start", "budget", "diversity", ""),
        starts,
        offer.len(),
    ));
    let (id, diversity) = (events[offer[winner]].id, outcome.diversities[winner]);
    lines.push(format!(
        "  start {id} wins with diversity {diversity}; its picks in order:"
    ));
    let rounds = working::rounds(events, reasons, decision.budget, winner, LONGEST_TABLE);
    for index in 0..rounds.len() {
        lines.extend(pick(events, &rounds[index], &rounds[..index]));
    }
    lines.extend(cut_notice(outcome.chosen.len()));
    lines.push(format!(
        "  {}",
        spending(events, decision, &decision.chosen)
    ));
    lines
}

fn pick(events: &Events, round: &Round, earlier: &[Round]) -> Vec<String> {
    let party = &events[round.pick.project];
    let mut lines = vec![format!(
        "  pick {}: project {}, which costs {} of {} and has sum {}: {}",
        round.number,
        party.id,
        party.budget.get(),
        round.money,
        round.pick.sum,
        round.rule(events)
    )];
    for before in earlier.iter().take(MOST_DISTANCES) {
        let other = &events[before.pick.project];
        let distance = working::distance(party.profile, other.profile);
        lines.push(format!(
            "      distance to project {}: {distance}",
            other.id
        ));
    }
    if earlier.len() > MOST_DISTANCES {
        lines.push(format!(
            "      … and {}",
            count(earlier.len() - MOST_DISTANCES, "more distance")
        ));
    }
    for rival in &round.rivals {
        let party = &events[rival.project];
        let fit = if rival.fits { "fits" } else { "does not fit" };
        lines.push(format!(
            "      rival: project {} has sum {}, costs {} and {fit}",
            party.id,
            rival.sum,
            party.budget.get()
        ));
    }
    lines
}

fn spending(events: &Events, decision: &Decision, set: &[ProjectKey]) -> String {
    let cost = events.cost(set);
    format!(
        "funding {} for {cost}, residual {}",
        list(events.ids(set)),
        decision.budget - cost
    )
}

fn row(id: impl ToString, budget: impl ToString, figure: impl ToString, remark: &str) -> String {
    format!(
        "  {:>9} {:>10} {:>11}  {remark}",
        id.to_string(),
        budget.to_string(),
        figure.to_string()
    )
}

/// `length` is the number of rows.
fn table(header: String, rows: impl Iterator<Item = String>, length: usize) -> Vec<String> {
    if length == 0 {
        return Vec::new();
    }
    let mut lines = vec![header];
    lines.extend(rows.take(LONGEST_TABLE));
    lines.extend(cut_notice(length));
    lines
}

fn cut_notice(length: usize) -> Option<String> {
    if length <= LONGEST_TABLE {
        return None;
    }
    Some(format!(
        "  … table cut: {} more not shown",
        length - LONGEST_TABLE
    ))
}
