//! Tells how money and projects move, and why each decision came out as it did.

use crate::checker::{Event, Events, FunderKey, ProjectKey};
use crate::interpreter::removal::Removal;
use crate::interpreter::working::{self, Round};
use crate::interpreter::{Committee, Decision, Engines, Payer, Reasons, Step, Year};
use crate::support::Refusal;
use crate::text::{count, list};

/// This is enough to show a course-sized year whole.
const LONGEST_TABLE: usize = 60;
/// So many distances are shown for each pick.
const MOST_DISTANCES: usize = 5;

/// Follows the year in step with the run, to tell also what the events that print nothing do.
pub struct Tracer<'a> {
    year: Year<'a>,
}

impl<'a> Tracer<'a> {
    pub fn new(events: &'a Events, engines: Engines<'a>) -> Self {
        let year = Year::new(events, engines);
        Self { year }
    }

    /// What happened since the last decision, and then this one. It must be shown each in turn.
    pub fn explain(&mut self, decision: &Decision) -> Result<String, Refusal> {
        let mut lines = self.advance_to_next_choice();
        if !lines.is_empty() {
            lines.push(String::new());
        }
        match &decision.reasons {
            Reasons::Knapsack { funder, .. } => {
                lines.extend(selection(&self.year, decision, *funder)?)
            }
            Reasons::Dispersion(reasons) => lines.extend(committee(&self.year, decision, reasons)),
        }
        self.year.fund(decision.payer, &decision.chosen);

        let mut text = String::new();
        for line in lines {
            text += line.trim_end();
            text += "\n";
        }
        Ok(text + "\n")
    }

    /// Returns a line for each withdrawal and cancellation on the way.
    fn advance_to_next_choice(&mut self) -> Vec<String> {
        let mut lines = Vec::new();
        loop {
            let step = self.year.advance_watching(|year, at, event| {
                lines.extend(removal(year, at.line, event));
            });
            if step != Some(Step::Report) {
                return lines;
            }
        }
    }
}

/// What a withdrawal or a cancellation moves. `year` is as the event finds it.
pub fn removal(year: &Year, line: u32, event: Event) -> Option<String> {
    Some(format!(
        "line {line}: {}",
        Removal::of(year, event)?.story()
    ))
}

/// Who chooses, among how many projects, and with how much money.
pub fn situation(year: &Year, decision: &Decision) -> String {
    let budget = decision.budget;
    let available = year.available().len();
    if let Reasons::Dispersion(committee) = &decision.reasons {
        let funders = count(year.registered().count(), "funder");
        let affordable = committee.offer.len();
        let all = count(available, "available project");
        return format!(
            "committee: pool {budget} from {funders}; {affordable} of {all} affordable"
        );
    }
    let line = year.line().unwrap_or_default();
    let funder = decision.payer.describe(year.events);
    let offer = count(available, "project");
    format!("line {line}: {funder} selects among {offer}, with budget {budget}")
}

fn selection(year: &Year, decision: &Decision, funder: FunderKey) -> Result<Vec<String>, Refusal> {
    let events = year.events;
    let mut lines = vec![situation(year, decision)];
    let header = row("project", "budget", "preference", "");
    let rows = year
        .available()
        .map(|key| offer_row(events, decision, funder, key));
    lines.extend(table(header, rows, year.available().len()));

    let best = events.preference(funder, &decision.chosen);
    let chosen = spending(events, decision, &decision.chosen);
    lines.push(format!("  total preference {best}, {chosen}"));
    if let Some(other) = year.another_optimum(decision)? {
        let other = spending(events, decision, &other);
        lines.push(format!("  another optimum exists: {other}"));
    } else {
        lines.push("  no other optimum exists".to_owned());
    }
    Ok(lines)
}

/// A project in a selection: what it costs, what it is worth, and what became of it.
fn offer_row(events: &Events, decision: &Decision, funder: FunderKey, key: ProjectKey) -> String {
    let project = &events[key];
    let ideal = events[funder].profile;
    let cost = project.budget.get();
    let fate = if decision.chosen.binary_search(&key).is_ok() {
        "chosen"
    } else if cost > decision.budget {
        "too expensive"
    } else {
        ""
    };
    let sum = working::preference(project.profile, ideal);
    let remark = format!("{fate:<13}  {sum}");
    row(project.id, cost, project.profile.preference(ideal), &remark)
}

fn committee(year: &Year, decision: &Decision, committee: &Committee) -> Vec<String> {
    let events = year.events;
    let mut lines = vec![situation(year, decision)];
    lines.extend(table_of_shares(year));
    let Some(winner) = committee.outcome.winner else {
        return lines;
    };
    lines.extend(table_of_starts(events, committee));

    let id = events[committee.offer[winner]].id;
    let diversity = committee.outcome.diversities[winner];
    lines.push(format!(
        "  start {id} wins with diversity {diversity}; its picks in order:"
    ));
    let rounds = working::rounds(events, committee, decision.budget, winner, LONGEST_TABLE);
    for (index, round) in rounds.iter().enumerate() {
        lines.extend(pick(events, round, &rounds[..index]));
    }
    lines.extend(cut_notice(decision.chosen.len()));
    let chosen = spending(events, decision, &decision.chosen);
    lines.push(format!("  {chosen}"));
    lines
}

/// What each funder adds to the pool.
fn table_of_shares(year: &Year) -> Vec<String> {
    let rows = year.registered().map(|funder| {
        let share = year.budget(Payer::Funder(funder));
        row(year.events[funder].id, share, "", "")
    });
    table(
        row("funder", "adds", "", ""),
        rows,
        year.registered().count(),
    )
}

/// The diversity that each start leads to.
fn table_of_starts(events: &Events, committee: &Committee) -> Vec<String> {
    let Committee { offer, outcome, .. } = committee;
    let rows = (0..offer.len()).map(|start| {
        let project = &events[offer[start]];
        let diversity = outcome.diversities[start];
        let is_winner = outcome.winner == Some(start);
        let remark = if is_winner { "winner" } else { "" };
        row(project.id, project.budget.get(), diversity, remark)
    });
    table(row("start", "budget", "diversity", ""), rows, offer.len())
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
