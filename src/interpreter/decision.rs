//! Turns a choice into numbers for an engine, and the engine's answer back into projects.

use super::{Payer, Status, Year};
use crate::checker::{Events, FunderKey, Party, ProjectKey};
use crate::engines::dispersion::{Candidate, Dispersion, Outcome};
use crate::engines::knapsack::{self, Item};
use crate::support::{LimitReached, Refusal};
use crate::year::Record;

pub struct Decision {
    pub payer: Payer,
    pub budget: u64,
    /// In order of proposal for a funder, and of id for the committee.
    pub chosen: Vec<ProjectKey>,
    pub reasons: Reasons,
}

pub enum Reasons {
    Knapsack { funder: FunderKey, preference: u64 },
    Dispersion(Box<Committee>),
}

/// The engine's indexes are those of `offer`: the affordable projects, in order of id.
pub struct Committee {
    pub offer: Vec<ProjectKey>,
    pub outcome: Outcome,
    problem: Dispersion,
}

impl Committee {
    /// The picks that follow from a start, if there is one, each with its sum of distances.
    pub fn picks_from(&self, start: Option<usize>) -> impl Iterator<Item = (ProjectKey, u64)> {
        self.problem
            .picks_from(start)
            .map(|(pick, distances)| (self.offer[pick], distances))
    }
}

impl Year<'_> {
    pub fn decide(&self, payer: Payer) -> Result<Decision, Refusal> {
        let budget = self.budget(payer);
        let decided = match payer {
            Payer::Funder(funder) => self.select(funder, budget),
            Payer::Committee => self.run_committee(budget),
        };
        let (chosen, reasons) = decided.map_err(|limit| self.refusal(limit))?;
        Ok(Decision {
            payer,
            budget,
            chosen,
            reasons,
        })
    }

    fn select(
        &self,
        funder: FunderKey,
        budget: u64,
    ) -> Result<(Vec<ProjectKey>, Reasons), LimitReached> {
        let among = |offer: Vec<ProjectKey>| {
            knapsack::solve(&self.items(funder, &offer), budget, self.engines.limits)
                .map(|chosen| at(&offer, &chosen))
        };
        // Fewer items are nearly always less work, but the bounds do not promise it.
        let quickly = self
            .available
            .contenders(self.events[funder].profile, budget)
            .and_then(|few| among(few).ok());
        let chosen = quickly.map_or_else(|| among(self.available().collect()), Ok)?;
        let preference = self.events.preference(funder, &chosen);
        Ok((chosen, Reasons::Knapsack { funder, preference }))
    }

    fn run_committee(&self, pool: u64) -> Result<(Vec<ProjectKey>, Reasons), LimitReached> {
        let events = self.events;
        let mut offer: Vec<ProjectKey> = self
            .available()
            .filter(|&key| events[key].budget.get() <= pool)
            .collect();
        offer.sort_unstable_by_key(|&key| events[key].id);
        let candidate = |&key: &ProjectKey| Candidate {
            cost: events[key].budget.get(),
            profile: events[key].profile,
        };
        let problem = Dispersion::new(offer.iter().map(candidate).collect(), pool);
        let outcome = problem.solve(self.engines.limits, self.engines.progress)?;
        let chosen = at(&offer, &outcome.chosen);
        Ok((
            chosen,
            Reasons::Dispersion(Box::new(Committee {
                offer,
                outcome,
                problem,
            })),
        ))
    }

    fn items(&self, funder: FunderKey, offer: &[ProjectKey]) -> Vec<Item> {
        let (events, ideal) = (self.events, self.events[funder].profile);
        let item = |project: &Party| Item {
            cost: project.budget.get(),
            value: project.profile.preference(ideal),
        };
        offer.iter().map(|&key| item(&events[key])).collect()
    }

    /// A set that the rules allow as well as the chosen one, if there is any.
    pub fn another_optimum(&self, decision: &Decision) -> Result<Option<Vec<ProjectKey>>, Refusal> {
        let Reasons::Knapsack { funder, .. } = decision.reasons else {
            return Ok(None);
        };
        let offer: Vec<ProjectKey> = self.available().collect();
        let chosen: Vec<usize> = decision
            .chosen
            .iter()
            .flat_map(|key| offer.binary_search(key))
            .collect();
        let items = self.items(funder, &offer);
        let other =
            knapsack::another_optimum(&items, decision.budget, &chosen, self.engines.limits);
        Ok(other
            .map_err(|limit| self.refusal(limit))?
            .map(|indexes| at(&offer, &indexes)))
    }

    /// Whether the rules allow this set of distinct projects in place of the chosen one.
    pub fn allows(&self, decision: &Decision, set: &[ProjectKey]) -> bool {
        let is_best = match decision.reasons {
            Reasons::Knapsack { funder, preference } => {
                self.events.preference(funder, set) == preference
            }
            Reasons::Dispersion(_) => self.events.ids(set) == self.events.ids(&decision.chosen),
        };
        is_best
            && self.events.cost(set) <= decision.budget
            && set
                .iter()
                .all(|&project| self.status(project) == Status::Available)
    }

    fn refusal(&self, limit: LimitReached) -> Refusal {
        Refusal {
            limit,
            line: self.at().map(|at| at.line),
        }
    }
}

fn at(offer: &[ProjectKey], indexes: &[usize]) -> Vec<ProjectKey> {
    indexes.iter().map(|&index| offer[index]).collect()
}

impl Decision {
    /// The line that announces `set`, which must be affordable.
    pub fn record(&self, events: &Events, set: &[ProjectKey]) -> Record<'static> {
        let residual = self.budget - events.cost(set);
        Record::Choice {
            funder: self.payer.id(events),
            ids: events.ids(set),
            residual,
        }
    }
}
