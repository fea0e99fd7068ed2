//! The working behind a preference, a distance and a pick, written as the assignment computes it.
//! It only shows: every choice comes from the engines.

use std::cmp::Reverse;

use super::decision::Committee;
use crate::checker::{Events, ProjectKey};
use crate::engines::dispersion::Pick;
use crate::year::Profile;

/// So many of the projects that fit, and were not picked, are shown.
const RIVALS_SHOWN: usize = 2;

/// `100·(4−0) + 4·(99−28) + (364−10) + (364−30) = 1372`
pub fn preference(project: Profile, ideal: Profile) -> String {
    let terms = terms(project, ideal, |greatest, gap| {
        format!("({greatest}−{gap})")
    });
    format!("{terms} = {}", project.preference(ideal))
}

/// `100·0 + 4·28 + 10 + 30 = 152`
pub fn distance(a: Profile, b: Profile) -> String {
    let terms = terms(a, b, |_, gap| gap.to_string());
    format!("{terms} = {}", a.distance(b))
}

/// `write` is given the greatest difference that an axis can have, and the one that it has.
fn terms(a: Profile, b: Profile, write: fn(u16, u16) -> String) -> String {
    let mut terms = Vec::new();
    for (axis, weight) in Profile::WEIGHTS.into_iter().enumerate() {
        let gap = a.coordinates()[axis].abs_diff(b.coordinates()[axis]);
        let term = write(Profile::HIGHEST[axis] - 1, gap);
        if weight == 1 {
            terms.push(term);
        } else {
            terms.push(format!("{weight}·{term}"));
        }
    }
    terms.join(" + ")
}

/// One pick of the committee's.
#[derive(Clone)]
pub struct Round {
    /// Picks count from 1, which is the start.
    pub number: usize,
    /// What is left before the pick.
    pub money: u64,
    pub pick: Contender,
    /// The best that fit, after one that would have won if it had fitted.
    pub rivals: Vec<Contender>,
}

#[derive(Clone, Copy)]
pub struct Contender {
    pub project: ProjectKey,
    /// The sum of its distances to the earlier picks.
    pub sum: u64,
    pub fits: bool,
}

impl Round {
    /// Why this pick, and no rival.
    pub fn rule(&self, events: &Events) -> String {
        if self.number == 1 {
            return "the start".to_owned();
        }
        match self.rivals.iter().find(|rival| rival.fits) {
            Some(rival) if rival.sum == self.pick.sum => {
                format!(
                    "a tie with project {}, and the lowest id wins",
                    events[rival.project].id
                )
            }
            Some(_) => "the highest sum among those that fit".to_owned(),
            None => "the only one that fits".to_owned(),
        }
    }
}

/// The first `most` picks from a start, which is an index into the committee's offer.
pub fn rounds(
    events: &Events,
    committee: &Committee,
    pool: u64,
    start: usize,
    most: usize,
) -> Vec<Round> {
    let mut waiting = Vec::new();
    for &project in &committee.offer {
        waiting.push(Contender {
            project,
            sum: 0,
            fits: true,
        });
    }
    let mut money = pool;
    let mut rounds: Vec<Round> = Vec::new();
    for Pick { index, sum } in committee.picks_from(start).take(most) {
        let project = committee.offer[index];
        waiting.retain(|other| other.project != project);
        let mut rivals = Vec::new();
        if !rounds.is_empty() {
            rivals = nearest_rivals(events, &waiting, sum);
        }
        rounds.push(Round {
            number: rounds.len() + 1,
            money,
            pick: Contender {
                project,
                sum,
                fits: true,
            },
            rivals,
        });
        money -= events[project].budget.get();
        for other in &mut waiting {
            let party = &events[other.project];
            other.sum += u64::from(party.profile.distance(events[project].profile));
            other.fits = party.budget.get() <= money;
        }
    }
    rounds
}

fn nearest_rivals(events: &Events, waiting: &[Contender], winning_sum: u64) -> Vec<Contender> {
    let mut ranked = waiting.to_vec();
    ranked.sort_by_key(|rival| (Reverse(rival.sum), events[rival.project].id));
    let mut rivals = Vec::new();
    let would_have_won = |rival: &&Contender| !rival.fits && rival.sum >= winning_sum;
    if let Some(&too_expensive) = ranked.iter().find(would_have_won) {
        rivals.push(too_expensive);
    }
    rivals.extend(ranked.iter().filter(|rival| rival.fits).take(RIVALS_SHOWN));
    rivals
}
