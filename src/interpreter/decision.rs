//! Turns a choice into numbers for an engine, and the engine's answer back into projects.

use super::{Payer, Status, Year};
use crate::check::{Events, FunderKey, ProjectKey};
use crate::engines::dispersion::{Candidate, Dispersion, Outcome};
use crate::engines::knapsack::{self, Item};
use crate::error::Refusal;
use crate::limits::{LimitReached, Limits};
use crate::progress::Progress;
use crate::transcript::Record;

#[derive(Clone, Copy)]
pub struct Engines<'a> {
    pub limits: &'a Limits,
    pub progress: &'a Progress,
}

pub struct Decision {
    pub payer: Payer,
    pub budget: u64,
    /// What the engine saw: for a funder, all available projects in order of proposal; for the
    /// committee, the affordable ones in order of id.
    pub offer: Vec<ProjectKey>,
    pub chosen: Vec<ProjectKey>,
    pub reasons: Reasons,
}

/// Indexes in here are those of the offer.
pub enum Reasons {
    Knapsack { funder: FunderKey, items: Vec<Item>, chosen: Vec<usize>, preference: u64 },
    Dispersion(Dispersion, Outcome),
}

impl Year<'_> {
    pub fn decide(&self, payer: Payer) -> Result<Decision, Refusal> {
        let (events, budget) = (self.events, self.budget(payer));
        let (limits, progress) = (self.engines.limits, self.engines.progress);
        let cost = |key: ProjectKey| events[key].budget.get();
        let mut offer: Vec<ProjectKey> = self.available().collect();
        let reasons = match payer {
            Payer::Funder(funder) => {
                let ideal = events[funder].profile;
                let item = |&key| Item { cost: cost(key), value: events[key].profile.preference(ideal) };
                let items: Vec<Item> = offer.iter().map(item).collect();
                let chosen = knapsack::solve(&items, budget, limits).map_err(|it| self.refusal(it))?;
                let preference = chosen.iter().map(|&index| u64::from(items[index].value)).sum();
                Reasons::Knapsack { funder, items, chosen, preference }
            }
            Payer::Committee => {
                offer.retain(|&key| cost(key) <= budget);
                offer.sort_unstable_by_key(|&key| events[key].id);
                let candidate = |&key| Candidate { cost: cost(key), profile: events[key].profile };
                let problem = Dispersion::new(offer.iter().map(candidate).collect(), budget);
                let outcome = problem.solve(limits, progress).map_err(|it| self.refusal(it))?;
                Reasons::Dispersion(problem, outcome)
            }
        };
        let (Reasons::Knapsack { chosen, .. } | Reasons::Dispersion(_, Outcome { chosen, .. })) = &reasons;
        let chosen = chosen.iter().map(|&index| offer[index]).collect();
        Ok(Decision { payer, budget, offer, chosen, reasons })
    }

    /// A set that the rules allow as well as the chosen one, if there is any.
    pub fn another_optimum(&self, decision: &Decision) -> Result<Option<Vec<ProjectKey>>, Refusal> {
        let Reasons::Knapsack { items, chosen, .. } = &decision.reasons else { return Ok(None) };
        let other = knapsack::another_optimum(items, decision.budget, chosen, self.engines.limits);
        let other = other.map_err(|limit| self.refusal(limit))?;
        Ok(other.map(|indexes| indexes.iter().map(|&index| decision.offer[index]).collect()))
    }

    /// Whether the rules allow this set of distinct projects in place of the chosen one.
    pub fn allows(&self, decision: &Decision, set: &[ProjectKey]) -> bool {
        let is_best = match decision.reasons {
            Reasons::Knapsack { funder, preference, .. } => self.events.preference(funder, set) == preference,
            Reasons::Dispersion(..) => self.events.ids(set) == self.events.ids(&decision.chosen),
        };
        is_best
            && self.events.cost(set) <= decision.budget
            && set.iter().all(|&project| self.status(project) == Status::Available)
    }

    fn refusal(&self, limit: LimitReached) -> Refusal {
        Refusal { limit, line: self.at().map(|at| at.line) }
    }
}

impl Decision {
    /// The line that announces `set`, which must be affordable.
    pub fn record(&self, events: &Events, set: &[ProjectKey]) -> Record<'static> {
        let residual = self.budget - events.cost(set);
        Record::Choice { funder: self.payer.id(events), ids: events.ids(set), residual }
    }
}
