//! Judges the line of a selection, or of the committee.

use foldhash::HashSet;

use super::cursor::difference;
use super::place::Place;
use super::{Remark, Replay, Strictness};
use crate::check::ProjectKey;
use crate::event::COMMITTEE_ID;
use crate::interpreter::{Decision, Payer, Reasons, Status, Step};
use crate::source::Line;
use crate::text::{Thousands, list, quote};
use crate::transcript::{Claim, Sort, single_spaced};

/// The code and message of the finding that a set cannot be chosen.
type Impossible = (&'static str, String);

impl<'a> Replay<'a> {
    /// Judges the next line, and funds the set that the year goes on from.
    pub(super) fn judge_choice(&mut self, decision: &Decision) {
        let expected = decision.record(self.year.events, &decision.chosen).text();
        let other_set =
            if self.cursor.take_if(&expected) { None } else { self.judge_other_line(decision, &expected) };
        self.year.fund(decision.payer, other_set.as_ref().unwrap_or(&decision.chosen));
    }

    /// Returns the set to go on from, if not the decision's own.
    fn judge_other_line(&mut self, decision: &Decision, expected: &str) -> Option<Vec<ProjectKey>> {
        if let Some((line, set)) = self.take_tie(decision) {
            self.remark_on_tie(decision, line, &set, expected);
            return Some(set);
        }
        self.remarks.condemn();
        let what = format!("the line {}", quote(expected));
        let ends_within = |line: Line| line.ending.is_empty() && expected.starts_with(line.text);
        if self.cursor.peek().is_some_and(ends_within) {
            self.cursor.take();
            self.cut_short(&format!("the rest of {what}"));
            return None;
        }
        if let Place::Missing = self.find_place(Step::Choice(decision.payer), &what) {
            // The program may have skipped the event, and not only its line.
            let cost = self.year.events.cost(&decision.chosen);
            self.doubt(decision, &[], cost.into());
            return None;
        }
        let (line, text) = self.cursor.take()?;
        let reading = self.cursor.read(&text);
        if reading.prompt > 0 {
            self.prompt(line, &text[..reading.prompt]);
        }
        match reading.sort {
            Sort::Choice(claim) => self.judge_claim(decision, &claim, line, expected),
            _ => None,
        }
    }

    /// Takes the next line if it announces, word for word, a set that the rules allow.
    fn take_tie(&mut self, decision: &Decision) -> Option<(Line<'a>, Vec<ProjectKey>)> {
        let line = self.cursor.peek()?;
        let Sort::Choice(claim) = self.cursor.read(&single_spaced(line.text)).sort else { return None };
        let set = self.possible_set(decision, &claim).ok()?;
        let is_right = self.year.allows(decision, &set)
            && self.cursor.take_if(&decision.record(self.year.events, &set).text());
        is_right.then_some((line, set))
    }

    fn remark_on_tie(&mut self, decision: &Decision, line: Line, set: &[ProjectKey], expected: &str) {
        let events = self.year.events;
        let message = format!(
            "{} funds {} where `run` funds {}; both are optimal",
            decision.payer.describe(events),
            list(events.ids(set)),
            list(events.ids(&decision.chosen)),
        );
        let remark = Remark::new("tie", message)
            .on(difference(line, expected), "another optimal set")
            .during(self.year.at());
        if self.strictness == Strictness::Exact {
            return self.remarks.mistake(remark.help("Only `run`'s own choice passes an exact comparison."));
        }
        self.remarks.note(remark);
        self.ties.extend(self.year.at().map(|at| (at.line, set.to_vec())));
    }

    fn judge_claim(
        &mut self,
        decision: &Decision,
        claim: &Claim,
        line: Line,
        expected: &str,
    ) -> Option<Vec<ProjectKey>> {
        let events = self.year.events;
        let set = self.possible_set(decision, claim);
        let Some(fault) = self.fault(decision, claim, &set, expected) else {
            // Only what came before the line was wrong.
            let set = set.ok().filter(|set| events.ids(set) != events.ids(&decision.chosen))?;
            self.remark_on_tie(decision, line, &set, expected);
            return Some(set);
        };
        let residual_after = |set: &[ProjectKey]| i128::from(decision.budget - events.cost(set));
        let drift = self.drift(decision.payer);
        let adds_up =
            |set: &Vec<ProjectKey>| claim.is_well_worded && claim.residual == residual_after(set) + drift;
        let is_consequence = self.is_consequence(decision, claim);
        if is_consequence && claim.is_well_worded && fault.code != "wrong-order" {
            self.remarks.consequence();
        } else {
            let mut remark = fault.on(difference(line, expected), "differs here");
            remark.help.get_or_insert_with(|| format!("A right line is {}.", quote(expected)));
            match remark.code {
                "wrong-wording" | "wrong-order" => {
                    self.remarks.recurring(remark.code.to_owned(), remark.during(self.year.at()))
                }
                _ => self.remarks.mistake(remark.during(self.year.at())),
            }
        }

        // A set that does not match its own residual was probably misprinted, not chosen.
        let followed = set
            .ok()
            .filter(|set| (self.follows_poor_choices && adds_up(set)) || self.year.allows(decision, set));
        if followed.as_ref().is_none_or(|set| !adds_up(set)) || decision.payer == Payer::Committee {
            let ours = followed.as_ref().unwrap_or(&decision.chosen);
            self.doubt(decision, &claim.ids, claim.residual - residual_after(ours));
        }
        followed
    }

    /// The claimed set, if it is available and affordable.
    fn possible_set(&self, decision: &Decision, claim: &Claim) -> Result<Vec<ProjectKey>, Impossible> {
        let mut set = Vec::with_capacity(claim.ids.len());
        let mut seen = HashSet::default();
        for &id in &claim.ids {
            if !seen.insert(id) {
                return Err(("repeated-project", format!("project {id} is listed twice")));
            }
            match self.project(id).filter(|&key| self.year.status(key) == Status::Available) {
                Some(key) => set.push(key),
                None => {
                    return Err((
                        "unavailable-project",
                        format!("{}, so it cannot be chosen", self.whereabouts(id)),
                    ));
                }
            }
        }
        let cost = self.year.events.cost(&set);
        if cost > decision.budget {
            let payer = decision.payer.describe(self.year.events);
            let message = format!(
                "over budget: the set costs {}, but {payer} has {}",
                Thousands(cost),
                Thousands(decision.budget)
            );
            return Err(("over-budget", message));
        }
        Ok(set)
    }

    /// The gravest thing wrong with the claim.
    fn fault(
        &self,
        decision: &Decision,
        claim: &Claim,
        set: &Result<Vec<ProjectKey>, Impossible>,
        expected: &str,
    ) -> Option<Remark> {
        let events = self.year.events;
        let payer = decision.payer.describe(events);
        if !claim.is_well_worded {
            let remark = Remark::new(
                "wrong-wording",
                format!("the line is wrongly worded: expected {}", quote(expected)),
            );
            return Some(remark.help(
                "Words, capitals and punctuation all count, and numbers have no sign or leading zero.",
            ));
        }
        if claim.funder != decision.payer.id(events) {
            return Some(Remark::new(
                "wrong-funder",
                format!("the line names the wrong funder: it is {payer} that chooses here"),
            ));
        }
        let set = match set {
            Ok(set) => set,
            Err((code, message)) => return Some(Remark::new(code, message)),
        };
        let (budget, cost) = (decision.budget, events.cost(set));
        if !self.year.allows(decision, set) {
            return Some(match decision.reasons {
                Reasons::Dispersion(ref problem, ref outcome) => {
                    self.wrong_committee(decision, problem, outcome, set)
                }
                Reasons::Knapsack { funder, .. } => {
                    let [found, best] =
                        [set, &decision.chosen].map(|set| Thousands(events.preference(funder, set)));
                    let message = format!(
                        "preference {found}, but {best} is possible with {}",
                        list(events.ids(&decision.chosen))
                    );
                    Remark::new("not-optimal", message).help(format!("Here {payer} has {} to spend. `finanziamenti run --trace` shows each project's preference.", Thousands(budget)))
                }
            });
        }
        if !claim.ids.is_sorted() {
            let message =
                format!("right set in the wrong order: ids ascend, as in {}", list(events.ids(set)));
            return Some(Remark::new("wrong-order", message));
        }
        (claim.residual != i128::from(budget - cost)).then(|| {
            let message = format!(
                "wrong residual: {}, but {payer} has {budget} and spends {cost}, which leaves {}",
                claim.residual,
                budget - cost
            );
            Remark::new("wrong-residual", message)
        })
    }

    /// Whether the program's state, as earlier mistakes showed it, would explain the claim.
    fn is_consequence(&self, decision: &Decision, claim: &Claim) -> bool {
        let events = self.year.events;
        let costs = claim
            .ids
            .iter()
            .filter_map(|&id| self.project(id))
            .map(|key| i128::from(events[key].budget.get()));
        let surplus = costs.sum::<i128>() + claim.residual - i128::from(decision.budget);
        (surplus != 0 && surplus == self.drift(decision.payer))
            || disputed(&events.ids(&decision.chosen), &claim.ids)
                .iter()
                .any(|id| self.remarks.doubtful_projects.contains(id))
    }

    /// How much more money than the judge the program seems to give the payer.
    fn drift(&self, payer: Payer) -> i128 {
        match payer.id(self.year.events) {
            Some(id) => self.remarks.drifts.get(&id).copied().unwrap_or_default(),
            None => self.year.registered().map(|funder| self.drift(Payer::Funder(funder))).sum(),
        }
    }

    fn doubt(&mut self, decision: &Decision, claimed: &[i64], drift: i128) {
        let events = self.year.events;
        self.remarks.doubtful_projects.extend(disputed(&events.ids(&decision.chosen), claimed));
        self.remarks.drifts.insert(decision.payer.id(events).unwrap_or(COMMITTEE_ID), drift);
    }
}

/// The ids that are in one list only.
pub(super) fn disputed(ours: &[i64], theirs: &[i64]) -> Vec<i64> {
    let [ours, theirs] = [ours, theirs].map(|ids| ids.iter().copied().collect::<HashSet<i64>>());
    ours.symmetric_difference(&theirs).copied().collect()
}
