//! The committee's picks from one start, each with its rivals and its distances.

use serde::Serialize;

use super::list::{List, MOST_SHOWN};
use crate::checker::{Events, ProjectKey};
use crate::interpreter::Committee;
use crate::interpreter::working::{self, Contender, Round};

/// Besides the winner and the one that is followed.
const MOST_STARTS: usize = 2000;
/// A pick later than this is not worked out, even if it is the first that the student lacks.
const LATEST_PICK: usize = 1000;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Picks {
    starts: Vec<Start>,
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
struct Candidate {
    id: String,
    cost: u64,
    sum: u64,
    fits: bool,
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
    let followed = asked_for.unwrap_or(winner);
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
             Your output does not tell in which order your program picked.",
            lacking.number, events[lacking.project].id
        );
    } else if yours.is_some() {
        verdict = "Your set has every pick from this start.".to_owned();
    }
    let length = committee.picks_from(followed).count();
    let lacking_index = rounds
        .iter()
        .position(|round| round.number == lacking_number);
    Some(Picks {
        starts,
        list: List::of(0..length, |index| {
            pick(events, &rounds[index], &rounds[..index])
        }),
        verdict,
        first_lacking: lacking_index.map(|index| pick(events, &rounds[index], &rounds[..index])),
    })
}

fn pick(events: &Events, round: &Round, earlier: &[Round]) -> Pick {
    let candidate = |contender: &Contender| Candidate {
        id: events[contender.project].id.to_string(),
        cost: events[contender.project].budget.get(),
        sum: contender.sum,
        fits: contender.fits,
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
