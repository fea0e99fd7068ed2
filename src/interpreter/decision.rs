//! Turns a choice into numbers for an engine, and the engine's answer back into projects.

use std::sync::Arc;

use super::{Payer, Status, Year};
use crate::checker::{Events, FunderKey, ProjectKey};
use crate::engines::dispersion::{Candidate, Dispersion, Outcome, Pick};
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
    Dispersion(Arc<Committee>),
}

/// The engine's indexes are those of `offer`: the affordable projects, in order of id.
pub struct Committee {
    pub offer: Vec<ProjectKey>,
    pub pool: u64,
    pub outcome: Outcome,
    problem: Dispersion,
}

impl Committee {
    /// The picks that follow from a start, which is the first of them.
    pub fn picks_from(&self, start: usize) -> impl Iterator<Item = Pick> {
        self.problem.picks_from(start)
    }
}

impl Year<'_> {
    /// What the payer chooses now. Nothing is funded yet.
    pub fn decide(&self, payer: Payer) -> Result<Decision, Refusal> {
        let decision = match payer {
            Payer::Funder(funder) => self.select(funder),
            Payer::Committee => self.run_committee(),
        };
        decision.map_err(|limit| self.refusal(limit))
    }

    fn select(&self, funder: FunderKey) -> Result<Decision, LimitReached> {
        let payer = Payer::Funder(funder);
        let budget = self.budget(payer);
        let chosen = self.best_set(funder, budget)?;
        let preference = self.events.preference(funder, &chosen);
        Ok(Decision {
            payer,
            budget,
            chosen,
            reasons: Reasons::Knapsack { funder, preference },
        })
    }

    /// Solves the knapsack on the few projects that can matter, or else on them all.
    fn best_set(&self, funder: FunderKey, budget: u64) -> Result<Vec<ProjectKey>, LimitReached> {
        let limits = self.engines.limits;
        let ideal = self.events[funder].profile;
        // Fewer items are nearly always less work, but the bounds do not promise it.
        if let Some(few) = self.available.contenders(ideal, budget)
            && let Ok(chosen) = knapsack::solve(&self.items(funder, &few), budget, limits)
        {
            return Ok(keys_at(&few, &chosen));
        }
        let offer: Vec<ProjectKey> = self.available().collect();
        let chosen = knapsack::solve(&self.items(funder, &offer), budget, limits)?;
        Ok(keys_at(&offer, &chosen))
    }

    /// Hands the affordable projects to the heuristic, in order of id.
    fn run_committee(&self) -> Result<Decision, LimitReached> {
        let events = self.events;
        let pool = self.budget(Payer::Committee);
        let mut offer: Vec<ProjectKey> = self.available().collect();
        offer.retain(|&key| events[key].budget.get() <= pool);
        offer.sort_unstable_by_key(|&key| events[key].id);
        let committee = self.committee_for(offer, pool)?;
        Ok(Decision {
            payer: Payer::Committee,
            budget: pool,
            chosen: keys_at(&committee.offer, &committee.outcome.chosen),
            reasons: Reasons::Dispersion(committee),
        })
    }

    fn committee_for(
        &self,
        offer: Vec<ProjectKey>,
        pool: u64,
    ) -> Result<Arc<Committee>, LimitReached> {
        let known = self.engines.known_committees;
        if let Some(committee) = known.and_then(|known| known.find(&offer, pool)) {
            return Ok(committee);
        }
        let mut candidates = Vec::new();
        for &key in &offer {
            candidates.push(Candidate {
                cost: self.events[key].budget.get(),
                profile: self.events[key].profile,
            });
        }
        let problem = Dispersion::new(candidates, pool);
        let outcome = problem.solve(self.engines.limits, self.engines.progress)?;
        let committee = Arc::new(Committee {
            offer,
            pool,
            outcome,
            problem,
        });
        if let Some(known) = known {
            known.add(Arc::clone(&committee));
        }
        Ok(committee)
    }

    /// Each project's cost, and its preference for this funder.
    fn items(&self, funder: FunderKey, offer: &[ProjectKey]) -> Vec<Item> {
        let ideal = self.events[funder].profile;
        let mut items = Vec::with_capacity(offer.len());
        for &key in offer {
            let project = &self.events[key];
            items.push(Item {
                cost: project.budget.get(),
                value: project.profile.preference(ideal),
            });
        }
        items
    }

    /// A set that the rules allow as well as the chosen one, if there is any.
    pub fn another_optimum(&self, decision: &Decision) -> Result<Option<Vec<ProjectKey>>, Refusal> {
        let Reasons::Knapsack { funder, .. } = decision.reasons else {
            return Ok(None);
        };
        let offer: Vec<ProjectKey> = self.available().collect();
        let mut chosen = Vec::new();
        for key in &decision.chosen {
            if let Ok(index) = offer.binary_search(key) {
                chosen.push(index);
            }
        }
        let items = self.items(funder, &offer);
        match knapsack::another_optimum(&items, decision.budget, &chosen, self.engines.limits) {
            Ok(Some(other)) => Ok(Some(keys_at(&offer, &other))),
            Ok(None) => Ok(None),
            Err(limit) => Err(self.refusal(limit)),
        }
    }

    /// Whether the rules allow this set of distinct projects in place of the chosen one.
    pub fn allows(&self, decision: &Decision, set: &[ProjectKey]) -> bool {
        let events = self.events;
        let is_available = set.iter().all(|&key| self.status(key) == Status::Available);
        if !is_available || events.cost(set) > decision.budget {
            return false;
        }
        match decision.reasons {
            Reasons::Knapsack { funder, preference } => {
                events.preference(funder, set) == preference
            }
            Reasons::Dispersion(_) => events.ids(set) == events.ids(&decision.chosen),
        }
    }

    fn refusal(&self, limit: LimitReached) -> Refusal {
        let line = self.line();
        Refusal { limit, line }
    }
}

/// An engine answers with indexes into what it was offered.
fn keys_at(offer: &[ProjectKey], indexes: &[usize]) -> Vec<ProjectKey> {
    indexes.iter().map(|&index| offer[index]).collect()
}

impl Decision {
    /// The line that announces `set`, which must be affordable.
    pub fn record(&self, events: &Events, set: &[ProjectKey]) -> Record<'static> {
        Record::Choice {
            funder: self.payer.id(events),
            ids: events.ids(set),
            residual: self.budget - events.cost(set),
        }
    }
}
