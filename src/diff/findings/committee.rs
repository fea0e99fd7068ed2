//! Says which rule of the heuristic a possible but wrong committee set goes against.

use crate::checker::{Events, ProjectKey};
use crate::engines::dispersion::diversity;
use crate::interpreter::{Committee, Decision, working};
use crate::text::{Code, Message, advice, name_projects};

/// How many starts are followed again in search of the one that gives the set.
const MOST_STARTS: usize = 64;

pub fn wrong_committee(
    events: &Events,
    decision: &Decision,
    committee: &Committee,
    set: &[ProjectKey],
) -> Message {
    let ids = events.ids(set);
    let right = name_projects(&events.ids(&decision.chosen), &ids);
    let mut message = format!("the committee should fund {right}");
    if let Some(winner) = committee.outcome.winner {
        let rule = deciding_rule(events, decision, committee, winner, set);
        message += &format!(": {rule}");
    }
    Message::new(Code::WrongCommittee, message).help(advice::SEE_PICKS)
}

/// Why the set does not win: it grows from a start that loses, or it departs from the winner's picks.
fn deciding_rule(
    events: &Events,
    decision: &Decision,
    committee: &Committee,
    winner: usize,
    set: &[ProjectKey],
) -> String {
    let id = |start: usize| events[committee.offer[start]].id;
    let best = committee.outcome.diversities[winner];
    let found = diversity(set.iter().map(|&key| events[key].profile));
    if set.is_empty() && best == 0 {
        return "a set wins even with diversity 0, as that of one project has".to_owned();
    }
    if let Some(start) = start_that_gives(events, committee, set, found) {
        let yours = format!("your set grows from project {}", id(start));
        let theirs = format!("the one from project {}", id(winner));
        if found == best {
            return format!(
                "{yours} and has diversity {found}, like {theirs}; among equals the lowest starting id wins"
            );
        }
        return format!(
            "{yours} and has diversity {found}, but {theirs} has {best}; the highest diversity wins"
        );
    }

    let mut rule = format!("that set grows from project {}", id(winner));
    if let Some(lacking) = working::first_pick_not_in(committee, winner, set) {
        let project = events[lacking.project].id;
        rule += &format!(
            ", and its pick {}, project {project}, is the first that yours lacks",
            lacking.number
        );
    }
    let left = decision.budget - events.cost(set);
    let ids = events.ids(set);
    let mut offer = committee.offer.iter().map(|&key| &events[key]);
    let still_fits =
        offer.find(|other| other.budget.get() <= left && ids.binary_search(&other.id).is_err());
    if found > best {
        rule += "; yours is more diverse, but only a set that the heuristic builds can win";
    } else if let Some(project) = still_fits {
        rule += &format!(
            "; a set grows until nothing fits, and project {} still fits in yours",
            project.id
        );
    }
    rule
}

/// `diversity` is the set's.
fn start_that_gives(
    events: &Events,
    committee: &Committee,
    set: &[ProjectKey],
    diversity: u64,
) -> Option<usize> {
    let ids = events.ids(set);
    let could_give_it = |&start: &usize| {
        let id = events[committee.offer[start]].id;
        committee.outcome.diversities[start] == diversity && ids.binary_search(&id).is_ok()
    };
    let starts = (0..committee.offer.len()).filter(could_give_it);
    for start in starts.take(MOST_STARTS) {
        let mut picks = Vec::new();
        for pick in committee.picks_from(start) {
            picks.push(committee.offer[pick.index]);
        }
        if events.ids(&picks) == ids {
            return Some(start);
        }
    }
    None
}
