//! What is wrong with a line that claims a choice.

use foldhash::HashSet;

use super::committee::wrong_committee;
use crate::checker::ProjectKey;
use crate::diff::aspect::OfChoice;
use crate::diff::compare::SetInTheRules;
use crate::diff::reading::Claim;
use crate::interpreter::{Decision, Reasons, Status, Year};
use crate::text::{Message, advice, list_from_difference, message, name_projects};

/// The claim's projects up to the first that is not available or comes again, and what the right rules make of them.
pub fn as_the_rules_see(
    year: &Year,
    decision: &Decision,
    claim: &Claim,
) -> (Vec<ProjectKey>, SetInTheRules) {
    let events = year.events;
    let mut set = Vec::new();
    let mut seen = HashSet::default();
    for &id in &claim.ids {
        match events.project_with_id(id) {
            Some(key) if year.status(key) == Status::Available && seen.insert(id) => set.push(key),
            _ => break,
        }
    }
    let cost = events.cost(&set);
    let in_the_rules = SetInTheRules {
        is_on_offer: set.len() == claim.ids.len(),
        is_affordable: cost <= decision.budget,
        is_allowed: year.allows(decision, &set),
        ids: events.ids(&set),
        residual: i128::from(decision.budget) - i128::from(cost),
    };
    (set, in_the_rules)
}

/// The words for a difference. `set` is the one from `as_the_rules_see`.
pub fn finding(
    difference: OfChoice,
    year: &Year,
    decision: &Decision,
    claim: &Claim,
    set: &[ProjectKey],
) -> Message {
    let events = year.events;
    let payer = decision.payer.describe(events);
    let budget = decision.budget;
    let cost = events.cost(set);
    match difference {
        OfChoice::Printed | OfChoice::Offer => {
            let id = claim.ids[set.len()];
            if claim.ids[..set.len()].contains(&id) {
                return message!(RepeatedProject, "project {id} is listed twice");
            }
            message!(
                UnavailableProject,
                "{}, so it cannot be chosen",
                year.describe_status(id)
            )
        }
        OfChoice::Affordable => message!(
            OverBudget,
            "over budget: the set costs {cost}, but {payer} has {budget}"
        ),
        OfChoice::Set => wrong_set(year, decision, claim, set),
        OfChoice::Order => wrong_order(&events.ids(set), &claim.ids),
        OfChoice::Residual => message!(
            WrongResidual,
            "wrong residual: {}, but {payer} has {budget} and spends {cost}, which leaves {}",
            claim.residual.unwrap_or_default(),
            budget - cost
        ),
    }
}

/// For a set that is possible, but not the best.
fn wrong_set(year: &Year, decision: &Decision, claim: &Claim, set: &[ProjectKey]) -> Message {
    let events = year.events;
    let (funder, best) = match &decision.reasons {
        Reasons::Dispersion(committee) => {
            return wrong_committee(events, decision, committee, claim, set);
        }
        Reasons::Knapsack { funder, preference } => (*funder, *preference),
    };
    let payer = decision.payer.describe(events);
    let budget = decision.budget;
    let left = budget - events.cost(set);
    let taken: HashSet<&ProjectKey> = set.iter().collect();
    let still_fits = |key: &ProjectKey| {
        events[*key].budget.get() <= left
            && events.preference(funder, &[*key]) > 0
            && !taken.contains(key)
    };
    if let Some(key) = year.available().find(still_fits) {
        let id = events[key].id;
        let cost = events[key].budget.get();
        return message!(
            NotOptimal,
            "the set leaves out project {id}, which still fits: it costs {cost}, and {payer} has {left} left"
        );
    }
    let found = events.preference(funder, set);
    let ids = name_projects(&events.ids(&decision.chosen), &claim.ids);
    message!(
        NotOptimal,
        "the set is not the best: by the rules its total preference is {found}, and {best} is possible with {ids}"
    )
    .help(format!("Here {payer} has {budget} to spend. {}", advice::SEE_PREFERENCES))
}

fn wrong_order(sorted: &[i64], printed: &[i64]) -> Message {
    let ids = list_from_difference(sorted, printed);
    let rule = "ids go from the lowest to the highest";
    let help = "The assignment's example prints `6 4` once. \
        That is a misprint, and goes against its own rule.";
    message!(
        WrongOrder,
        "right set in the wrong order: {rule}, as in {ids}"
    )
    .help(help)
}
