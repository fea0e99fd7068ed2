//! Says how a possible but wrong committee set relates to the heuristic's.

use super::replay::Replay;
use crate::checker::ProjectKey;
use crate::engines::dispersion::{Dispersion, Outcome, diversity};
use crate::interpreter::Decision;
use crate::text::{Code, Diagnostic, Thousands, contrast};

/// How many starts are followed again in search of the one that gives the set.
const MOST_STARTS: usize = 64;

pub fn wrong_committee(
    replay: &Replay,
    decision: &Decision,
    offer: &[ProjectKey],
    problem: &Dispersion,
    outcome: &Outcome,
    set: &[ProjectKey],
) -> Diagnostic {
    let events = replay.year.events;
    let id = |index: usize| events[offer[index]].id;
    let ids = events.ids(set);
    let found = diversity(set.iter().map(|&key| events[key].profile));
    let (winner, best) = outcome.winner.map_or((0, 0), |start| (id(start), outcome.diversities[start]));
    let mut message = format!(
        "the committee's set has diversity {}, but the heuristic gives {} with diversity {}, starting from project {winner}",
        Thousands(found),
        contrast(&events.ids(&decision.chosen), &ids)[0],
        Thousands(best),
    );

    let could_give_it =
        |&start: &usize| outcome.diversities[start] == found && ids.binary_search(&id(start)).is_ok();
    let gives_it = |&start: &usize| {
        let picks: Vec<ProjectKey> = problem.picks_from(start).map(|pick| offer[pick.0]).collect();
        events.ids(&picks) == ids
    };
    let start = (0..offer.len()).filter(could_give_it).take(MOST_STARTS).find(gives_it);
    let left = decision.budget - events.cost(set);
    let still_fits = offer
        .iter()
        .map(|&key| &events[key])
        .find(|project| project.budget.get() <= left && ids.binary_search(&project.id).is_err());
    message += &match (start, still_fits) {
        (Some(start), _) => format!("; this set is the result of a different start, project {}", id(start)),
        _ if found > best => "; this set is more diverse, but still wrong".to_owned(),
        (_, Some(project)) => format!("; this set stops while project {} still fits", project.id),
        _ => String::new(),
    };
    Diagnostic::new(Code::WrongCommittee, message)
        .help("`finanziamenti run --trace` shows every start, and the winner's picks in order.")
}
