//! Where a student's set parts from the committee's picks. A finding and the page's picture both ask here.

use std::cmp::Reverse;

use foldhash::HashSet;

use super::decision::Committee;
use super::working::Contender;
use crate::checker::{Events, ProjectKey};
use crate::engines::dispersion::diversity;

const MOST_STARTS: usize = 64;
/// Bounds the work. To follow one start scores each project on offer once for each pick.
const MOST_SCORES: usize = 200_000_000;

/// An output does not tell a program's start. We take the one whose set is nearest to the student's.
pub struct Departure {
    /// An index into the committee's offer.
    pub start: usize,
    /// `None` if the student's set has every pick from that start.
    pub lacking: Option<Lacking>,
}

/// The first pick that the student's set lacks.
pub struct Lacking {
    pub earlier: Vec<ProjectKey>,
    pub pick: Contender,
    /// The student's project with the highest sum at that point.
    pub rival: Option<Contender>,
}

impl Departure {
    /// `None` if no project is affordable.
    pub fn of(
        events: &Events,
        committee: &Committee,
        pool: u64,
        set: &[ProjectKey],
    ) -> Option<Self> {
        let start = nearest_start(events, committee, set)?;
        Some(Self::from_start(events, committee, pool, set, start))
    }

    pub fn from_start(
        events: &Events,
        committee: &Committee,
        pool: u64,
        set: &[ProjectKey],
        start: usize,
    ) -> Self {
        let mut waiting: HashSet<ProjectKey> = set.iter().copied().collect();
        let mut earlier = Vec::new();
        for pick in committee.picks_from(start) {
            let project = committee.offer[pick.index];
            if waiting.remove(&project) {
                earlier.push(project);
                continue;
            }
            let money = pool - events.cost(&earlier);
            let contender = |&project: &ProjectKey| Contender {
                project,
                sum: sum_of_distances(events, project, &earlier),
                fits: events[project].budget.get() <= money,
            };
            let rivals = committee.offer.iter().filter(|key| waiting.contains(key));
            // The offer is in order of id, and the first of equals counts.
            let rival = rivals.map(contender).min_by_key(|rival| Reverse(rival.sum));
            let pick = contender(&project);
            let lacking = Some(Lacking {
                earlier,
                pick,
                rival,
            });
            return Self { start, lacking };
        }
        Self {
            start,
            lacking: None,
        }
    }
}

fn sum_of_distances(events: &Events, project: ProjectKey, others: &[ProjectKey]) -> u64 {
    let mut sum = 0;
    for &other in others {
        sum += u64::from(events[project].profile.distance(events[other].profile));
    }
    sum
}

/// A set has the project that it grew from, so only the student's own are tried. With none, it is the winner.
fn nearest_start(events: &Events, committee: &Committee, set: &[ProjectKey]) -> Option<usize> {
    let winner = committee.outcome.winner?;
    let own: HashSet<ProjectKey> = set.iter().copied().collect();
    let own_diversity = diversity(set.iter().map(|&key| events[key].profile));
    let mut starts: Vec<usize> = (0..committee.offer.len()).collect();
    starts.retain(|&start| own.contains(&committee.offer[start]));
    // Those that may give the very set come first, and then the winner.
    starts.sort_by_key(|&start| {
        (
            committee.outcome.diversities[start] != own_diversity,
            start != winner,
        )
    });
    let scores = committee.offer.len() * committee.outcome.chosen.len();
    starts.truncate((MOST_SCORES / scores.max(1)).clamp(1, MOST_STARTS));

    let projects_in_one_set_only = |&start: &usize| {
        let picks = committee.picks_from(start);
        let picks: HashSet<ProjectKey> = picks.map(|pick| committee.offer[pick.index]).collect();
        picks.symmetric_difference(&own).count()
    };
    Some(
        starts
            .into_iter()
            .min_by_key(projects_in_one_set_only)
            .unwrap_or(winner),
    )
}
