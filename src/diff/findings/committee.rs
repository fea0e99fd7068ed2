//! Says which rule of the heuristic a possible but wrong committee set goes against.

use crate::checker::{Events, ProjectKey};
use crate::diff::reading::Claim;
use crate::engines::dispersion::diversity;
use crate::interpreter::departure::{Departure, Lacking};
use crate::interpreter::{Committee, Decision};
use crate::text::{Code, Message, advice, name_projects};

pub fn wrong_committee(
    events: &Events,
    decision: &Decision,
    committee: &Committee,
    claim: &Claim,
    set: &[ProjectKey],
) -> Message {
    let right = name_projects(&events.ids(&decision.chosen), &events.ids(set));
    let mut text = format!("the committee should fund {right}");
    let pool = decision.budget;
    let own_pool = claim
        .residual
        .map(|residual| residual + i128::from(events.cost(set)));
    if let Some(own_pool) = own_pool
        && own_pool != i128::from(pool)
    {
        text = format!(
            "the pool is {pool}, but your set's cost and your residual add up to {own_pool}; {text}"
        );
    } else if let Some(rule) = deciding_rule(events, committee, pool, set) {
        text += &format!(": {rule}");
    }
    Message::new(Code::WrongCommittee, text).help(advice::SEE_PICKS)
}

/// Why the set does not win: it grows from a start that loses, or it departs from a start's picks.
fn deciding_rule(
    events: &Events,
    committee: &Committee,
    pool: u64,
    set: &[ProjectKey],
) -> Option<String> {
    let id = |start: usize| events[committee.offer[start]].id;
    let winner = committee.outcome.winner?;
    let best = committee.outcome.diversities[winner];
    if set.is_empty() && best == 0 {
        return Some("a set wins even with diversity 0, as that of one project has".to_owned());
    }
    if set.is_empty() {
        return Some(
            "yours is empty, but each project that the pool pays for starts a set".to_owned(),
        );
    }
    let found = diversity(set.iter().map(|&key| events[key].profile));
    let departure = Departure::of(events, committee, pool, set)?;
    let start = id(departure.start);
    let Some(lacking) = departure.lacking else {
        let yours = format!("your set grows from project {start}");
        let theirs = format!("the one from project {}", id(winner));
        if found == best {
            return Some(format!(
                "{yours} and has diversity {found}, like {theirs}; among equals the lowest starting id wins"
            ));
        }
        return Some(format!(
            "{yours} and has diversity {found}, but {theirs} has {best}; the highest diversity wins"
        ));
    };
    let mut rule = format!(
        "yours is nearest to the set that starts from project {start}. {}",
        why_the_pick_wins(events, &lacking)
    );
    if found > best {
        rule += ". Your set is more diverse, but only a set that the heuristic builds can win";
    }
    Some(rule)
}

fn why_the_pick_wins(events: &Events, lacking: &Lacking) -> String {
    let earlier: Vec<i64> = lacking.earlier.iter().map(|&key| events[key].id).collect();
    let earlier = name_projects(&earlier, &[]);
    let pick = events[lacking.pick.project].id;
    let sum = lacking.pick.sum;
    let next = format!(
        "After {earlier}, the next pick is project {pick}, with a sum of distances of {sum}"
    );
    let Some(rival) = lacking.rival else {
        return format!("{next}. Your set stops before it, but a set grows until nothing fits");
    };
    let own = events[rival.project].id;
    if rival.sum == sum {
        return format!("{next}. Your project {own} has {sum} too, and the lowest id wins");
    }
    format!(
        "{next}. The best of yours, project {own}, has only {}",
        rival.sum
    )
}
