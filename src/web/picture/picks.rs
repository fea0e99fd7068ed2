//! The committee's picks from one start, each with its rivals and its distances.

use foldhash::HashSet;
use serde::Serialize;

use super::list::{List, MOST_SHOWN};
use crate::checker::{Events, ProjectKey};
use crate::interpreter::Committee;
use crate::interpreter::departure::Departure;
use crate::interpreter::working::{self, Contender, Round};

/// So many starts are listed, besides the winner and the one that is followed.
const MOST_STARTS: usize = 2000;
/// A pick later than this is not worked out, even if it is the first that the student lacks.
const LATEST_PICK: usize = 1000;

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
    let departure = match (yours, asked_for) {
        (Some(set), Some(start)) => {
            Some(Departure::from_start(events, committee, pool, set, start))
        }
        (Some(set), None) => Departure::of(events, committee, pool, set),
        (None, _) => None,
    };
    let followed = match &departure {
        Some(departure) => departure.start,
        None => asked_for.unwrap_or(winner),
    };
    let mut why_this_start = String::new();
    if asked_for.is_none() && followed != winner {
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

    let lacking = departure.and_then(|departure| departure.lacking);
    let lacking_number = lacking
        .as_ref()
        .map_or(0, |lacking| lacking.earlier.len() + 1);
    let needed = lacking_number.clamp(MOST_SHOWN, LATEST_PICK);
    let rounds = working::rounds(events, committee, pool, followed, needed);
    let mut verdict = String::new();
    if let Some(lacking) = &lacking {
        verdict = format!(
            "Pick {}, project {}, is the first from this start that your set lacks. \
             Your output does not tell your program's start, nor its order.",
            lacking_number, events[lacking.pick.project].id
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
        if let Some(own_best) = lacking.and_then(|lacking| lacking.rival)
            && round
                .rivals
                .iter()
                .all(|rival| rival.project != own_best.project)
        {
            round.rivals.push(own_best);
        }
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
