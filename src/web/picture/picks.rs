//! The committee's picks from one start, each with its rivals and its distances.

use std::cmp::Reverse;

use foldhash::HashSet;
use serde::Serialize;

use super::list::{List, MOST_SHOWN};
use crate::checker::{Events, ProjectKey};
use crate::interpreter::Committee;
use crate::interpreter::working::{self, Contender, Round};

/// Besides the winner and the one that is followed.
const MOST_STARTS: usize = 2000;
/// A pick later than this is not worked out, even if it is the first that the student lacks.
const LATEST_PICK: usize = 1000;
/// Of the student's projects, when we look for the start that is nearest to their set.
const MOST_STARTS_COMPARED: usize = 64;
const MOST_OWN_RIVALS: usize = 2;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Picks {
    starts: Vec<Start>,
    /// Why the picture opens on this start, unless that is plain.
    why_this_start: String,
    list: List<Pick>,
    /// Which pick is the first that the student's set lacks, in words.
    verdict: String,
    first_lacking: Option<Pick>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Start {
    id: String,
    diversity: u64,
    is_winner: bool,
    is_followed: bool,
}

#[derive(Serialize)]
struct Pick {
    number: usize,
    money: u64,
    rule: String,
    /// The pick, and then its rivals.
    contenders: Vec<Candidate>,
    distances: List<Distance>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Candidate {
    id: String,
    cost: u64,
    sum: u64,
    fits: bool,
    is_yours: bool,
}

#[derive(Serialize)]
struct Distance {
    to: String,
    working: String,
}

/// `None` if no project is affordable. `yours` is the student's set.
pub fn picks(
    events: &Events,
    committee: &Committee,
    pool: u64,
    start_id: Option<i64>,
    yours: Option<&[ProjectKey]>,
) -> Option<Picks> {
    let winner = committee.outcome.winner?;
    let id = |start: usize| events[committee.offer[start]].id;
    let asked_for = (0..committee.offer.len()).find(|&start| Some(id(start)) == start_id);
    let own: HashSet<ProjectKey> = yours.unwrap_or_default().iter().copied().collect();
    let mut followed = asked_for.unwrap_or(winner);
    let mut why_this_start = String::new();
    if asked_for.is_none()
        && gap(committee, winner, &own) > 0
        && let Some(nearest) = nearest_start(committee, &own)
    {
        followed = nearest;
        why_this_start =
            "We chose this start: it is in your set, and gives the set nearest to yours."
                .to_owned();
    }
    let mut starts = Vec::new();
    for (start, &diversity) in committee.outcome.diversities.iter().enumerate() {
        if start < MOST_STARTS || start == winner || start == followed {
            starts.push(Start {
                id: id(start).to_string(),
                diversity,
                is_winner: start == winner,
                is_followed: start == followed,
            });
        }
    }

    let lacking = yours.and_then(|set| working::first_pick_not_in(committee, followed, set));
    let lacking_number = lacking.as_ref().map_or(0, |lacking| lacking.number);
    let needed = lacking_number.clamp(MOST_SHOWN, LATEST_PICK);
    let rounds = working::rounds(events, committee, pool, followed, needed);
    let mut verdict = String::new();
    if let Some(lacking) = &lacking {
        verdict = format!(
            "Pick {}, project {}, is the first from this start that your set lacks. \
             Your output does not tell your program's start, nor its order.",
            lacking.number, events[lacking.project].id
        );
    } else if yours.is_some() {
        verdict = "Your set has every pick from this start.".to_owned();
    }
    let length = committee.picks_from(followed).count();
    let mut first_lacking = None;
    if let Some(index) = rounds
        .iter()
        .position(|round| round.number == lacking_number)
    {
        let mut round = rounds[index].clone();
        let earlier = &rounds[..index];
        add_own_rivals(events, committee, followed, &own, earlier, &mut round);
        first_lacking = Some(pick(events, &round, earlier, &own));
    }
    Some(Picks {
        starts,
        why_this_start,
        list: List::of(0..length, |index| {
            pick(events, &rounds[index], &rounds[..index], &own)
        }),
        verdict,
        first_lacking,
    })
}

fn set_from(committee: &Committee, start: usize) -> HashSet<ProjectKey> {
    let picks = committee.picks_from(start);
    picks.map(|pick| committee.offer[pick.index]).collect()
}

/// How many projects are in only one of the start's set and the student's.
fn gap(committee: &Committee, start: usize, own: &HashSet<ProjectKey>) -> usize {
    set_from(committee, start).symmetric_difference(own).count()
}

/// A set always has the project that it grew from, so only the student's own are tried.
fn nearest_start(committee: &Committee, own: &HashSet<ProjectKey>) -> Option<usize> {
    let starts = (0..committee.offer.len()).filter(|&start| own.contains(&committee.offer[start]));
    starts
        .take(MOST_STARTS_COMPARED)
        .min_by_key(|&start| gap(committee, start, own))
}

/// Adds what the student's program may have picked here. Those that this start never picks come first.
fn add_own_rivals(
    events: &Events,
    committee: &Committee,
    start: usize,
    own: &HashSet<ProjectKey>,
    earlier: &[Round],
    round: &mut Round,
) {
    let mut candidates = Vec::new();
    for &project in committee.offer.iter().filter(|key| own.contains(key)) {
        if earlier.iter().any(|before| before.pick.project == project) {
            continue;
        }
        let mut sum = 0;
        for before in earlier {
            let picked = events[before.pick.project].profile;
            sum += u64::from(events[project].profile.distance(picked));
        }
        let fits = events[project].budget.get() <= round.money;
        candidates.push(Contender { project, sum, fits });
    }
    let picked = set_from(committee, start);
    candidates.sort_by_key(|one| (picked.contains(&one.project), Reverse(one.sum)));
    for candidate in candidates.into_iter().take(MOST_OWN_RIVALS) {
        if round
            .rivals
            .iter()
            .all(|rival| rival.project != candidate.project)
        {
            round.rivals.push(candidate);
        }
    }
}

fn pick(events: &Events, round: &Round, earlier: &[Round], own: &HashSet<ProjectKey>) -> Pick {
    let candidate = |contender: &Contender| Candidate {
        id: events[contender.project].id.to_string(),
        cost: events[contender.project].budget.get(),
        sum: contender.sum,
        fits: contender.fits,
        is_yours: own.contains(&contender.project),
    };
    let mut contenders = vec![candidate(&round.pick)];
    contenders.extend(round.rivals.iter().map(candidate));
    let profile = events[round.pick.project].profile;
    let distance = |before: &Round| {
        let other = &events[before.pick.project];
        Distance {
            to: other.id.to_string(),
            working: working::distance(profile, other.profile),
        }
    };
    Pick {
        number: round.number,
        money: round.money,
        rule: round.rule(events),
        contenders,
        distances: List::of(earlier, distance),
    }
}
