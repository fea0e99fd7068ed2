//! Says how a possible but wrong committee set relates to the heuristic's.

use crate::checker::{Events, ProjectKey};
use crate::engines::dispersion::diversity;
use crate::interpreter::{Committee, Decision};
use crate::text::{Code, Diagnostic, Thousands, contrast};

/// How many starts are followed again in search of the one that gives the set.
const MOST_STARTS: usize = 64;

pub fn wrong_committee(
    events: &Events,
    decision: &Decision,
    reasons: &Committee,
    set: &[ProjectKey],
) -> Diagnostic {
    let Committee { offer, outcome, .. } = reasons;
    let id = |index: usize| events[offer[index]].id;
    let ids = events.ids(set);
    let found = diversity(set.iter().map(|&key| events[key].profile));
    let (winner, best) = outcome
        .winner
        .map_or((0, 0), |start| (id(start), outcome.diversities[start]));
    let [right, _] = contrast(&events.ids(&decision.chosen), &ids);
    let heuristic = format!(
        "{right} with diversity {}, starting from project {winner}",
        Thousands(best)
    );
    let mut message = format!(
        "the committee's set has diversity {}, but the heuristic gives {heuristic}",
        Thousands(found)
    );

    let could_give_it = |&start: &usize| {
        outcome.diversities[start] == found && ids.binary_search(&id(start)).is_ok()
    };
    let gives_it = |&start: &usize| {
        let picks: Vec<ProjectKey> = reasons
            .picks_from(Some(start))
            .map(|(pick, _)| pick)
            .collect();
        events.ids(&picks) == ids
    };
    let start = (0..offer.len())
        .filter(could_give_it)
        .take(MOST_STARTS)
        .find(gives_it);
    let left = decision.budget - events.cost(set);
    let mut others = offer
        .iter()
        .map(|&key| &events[key])
        .filter(|other| ids.binary_search(&other.id).is_err());
    let still_fits = others.find(|project| project.budget.get() <= left);
    message += &match (start, still_fits) {
        (Some(start), _) => format!(
            "; from project {} it gives your set, but that start does not win",
            id(start)
        ),
        _ if found > best => "; this set is more diverse, but still wrong".to_owned(),
        (_, Some(project)) => format!("; this set stops while project {} still fits", project.id),
        _ => String::new(),
    };
    Diagnostic::new(Code::WrongCommittee, message)
        .help("`finanziamenti run --trace` shows every start, and the winner's picks in order.")
}
