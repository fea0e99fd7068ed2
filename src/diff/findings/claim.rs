//! What is wrong with a line that claims a choice.

use foldhash::HashSet;

use super::committee::wrong_committee;
use crate::checker::ProjectKey;
use crate::diff::reading::{Chooser, Claim};
use crate::interpreter::{Decision, Reasons, Status, Year};
use crate::text::{Message, advice, list_from_difference, message, name_projects};

/// The claimed set, if it is available and affordable, and otherwise the finding that says why not.
pub fn possible_set(
    year: &Year,
    decision: &Decision,
    claim: &Claim,
) -> Result<Vec<ProjectKey>, Box<Message>> {
    let mut set = Vec::with_capacity(claim.ids.len());
    let mut seen = HashSet::default();
    for &id in &claim.ids {
        if !seen.insert(id) {
            let finding = message!(RepeatedProject, "project {id} is listed twice");
            return Err(Box::new(finding));
        }
        match year.events.project_with_id(id) {
            Some(key) if year.status(key) == Status::Available => set.push(key),
            _ => {
                let status = year.describe_status(id);
                let finding = message!(UnavailableProject, "{status}, so it cannot be chosen");
                return Err(Box::new(finding));
            }
        }
    }
    let cost = year.events.cost(&set);
    let budget = decision.budget;
    if cost > budget {
        let payer = decision.payer.describe(year.events);
        let finding = message!(
            OverBudget,
            "over budget: the set costs {cost}, but {payer} has {budget}"
        );
        return Err(Box::new(finding));
    }
    Ok(set)
}

/// The gravest thing that is wrong with the claim.
pub fn gravest_finding(year: &Year, decision: &Decision, claim: &Claim) -> Option<Message> {
    let payer = decision.payer.describe(year.events);
    if !claim
        .chooser
        .may_be(Chooser::of(decision.payer.id(year.events)))
    {
        return Some(message!(
            WrongFunder,
            "the line names the wrong funder: it is {payer} that chooses here"
        ));
    }
    let set = match possible_set(year, decision, claim) {
        Ok(set) => set,
        Err(impossible) => return Some(*impossible),
    };
    if !year.allows(decision, &set) {
        return Some(wrong_set(year, decision, claim, &set));
    }
    if !claim.ids.is_sorted() {
        return Some(wrong_order(&year.events.ids(&set), &claim.ids));
    }
    let budget = decision.budget;
    let cost = year.events.cost(&set);
    let left = budget - cost;
    if let Some(residual) = claim.residual
        && residual != i128::from(left)
    {
        let reason = format!("{payer} has {budget} and spends {cost}, which leaves {left}");
        return Some(message!(
            WrongResidual,
            "wrong residual: {residual}, but {reason}"
        ));
    }
    None
}

/// For a set that is possible, but not the best.
fn wrong_set(year: &Year, decision: &Decision, claim: &Claim, set: &[ProjectKey]) -> Message {
    let events = year.events;
    match &decision.reasons {
        Reasons::Dispersion(committee) => wrong_committee(events, decision, committee, claim, set),
        Reasons::Knapsack { funder, preference } => {
            let found = events.preference(*funder, set);
            let ids = name_projects(&events.ids(&decision.chosen), &claim.ids);
            let payer = decision.payer.describe(events);
            let budget = decision.budget;
            let help = format!(
                "Here {payer} has {budget} to spend. {}",
                advice::SEE_PREFERENCES
            );
            message!(
                NotOptimal,
                "preference {found}, but {preference} is possible with {ids}"
            )
            .help(help)
        }
    }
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
