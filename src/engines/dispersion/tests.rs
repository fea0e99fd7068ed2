use std::cmp::Reverse;

use fastrand::Rng;

use super::guide::Shortlisting;
use super::{Candidate, Dispersion};
use crate::engines::plain::{self, Project};
use crate::support::{LimitReached, Limits, Progress};
use crate::year::Profile;

/// The assignment's text, word for word, with no running sums.
fn literal_committee(projects: &[Project], pool: u64) -> Vec<usize> {
    let from = |set: &[usize], index: usize| -> u64 {
        set.iter()
            .map(|&other| plain::distance(projects[index].profile, projects[other].profile))
            .sum()
    };
    let grow = |start: usize| {
        let mut set = vec![start];
        loop {
            let left = pool - set.iter().map(|&index| projects[index].cost).sum::<u64>();
            let open =
                (0..projects.len()).filter(|i| !set.contains(i) && projects[*i].cost <= left);
            match open.min_by_key(|&index| Reverse(from(&set, index))) {
                Some(farthest) => set.push(farthest),
                None => return set,
            }
        }
    };
    let twice_diversity = |set: &[usize]| set.iter().map(|&index| from(set, index)).sum::<u64>();
    let best = (0..projects.len())
        .map(grow)
        .min_by_key(|set| Reverse(twice_diversity(set)));
    let mut best = best.unwrap_or_default();
    best.sort_unstable();
    best
}

/// Scattered, clustered or identical projects, all affordable, and a pool.
fn problem(rng: &mut Rng, count: usize) -> (Vec<Project>, u64) {
    let centres: Vec<[u16; 4]> = (0..[1, 2, 5, 200][rng.usize(..4)])
        .map(|_| Profile::HIGHEST.map(|highest| rng.u16(1..=highest)))
        .collect();
    let spread = [0, 1, 10][rng.usize(..3)];
    let highest_cost = [1, 3, 300][rng.usize(..3)];
    // Free projects keep the picks going long after the money has run out.
    let free_in_ten = [0, 0, 5][rng.usize(..3)];
    let is_free = |rng: &mut Rng| rng.u8(..10) < free_in_ten;
    let project = |_| {
        let centre = centres[rng.usize(..centres.len())];
        let cost = if is_free(rng) {
            0
        } else {
            rng.u64(0..=highest_cost)
        };
        let profile = centre.map(|value| value.saturating_sub(rng.u16(0..=spread)).max(1));
        Project { cost, profile }
    };
    let mut projects: Vec<Project> = (0..count).map(project).collect();
    let pool = rng.u64(0..=projects.iter().map(|project| project.cost).sum());
    projects.retain(|project| project.cost <= pool);
    (projects, pool)
}

fn dispersion(projects: &[Project], pool: u64) -> Dispersion {
    let candidate = |project: &Project| Candidate {
        cost: project.cost,
        profile: Profile::new(project.profile).unwrap(),
    };
    Dispersion::new(projects.iter().map(candidate).collect(), pool)
}

#[test]
fn matches_a_literal_reading_of_the_assignment() {
    let mut rng = Rng::with_seed(3);
    for round in 0..3000 {
        let (projects, pool) = problem(&mut rng, round % 14);
        let outcome = dispersion(&projects, pool).solve(&Limits::DEFAULT, &Progress::default());
        assert_eq!(
            outcome.unwrap().chosen,
            literal_committee(&projects, pool),
            "{projects:?} {pool}"
        );
    }
}

#[test]
#[ignore = "slow"]
fn every_start_matches_running_sums_however_it_is_searched() {
    let mut rng = Rng::with_seed(4);
    for round in 0..150 {
        let (projects, pool) = problem(&mut rng, 10 + round);
        let mut problem = dispersion(&projects, pool);
        if round % 2 == 0 {
            problem.level = fearless_simd::Level::baseline();
        }
        let mut expected = Vec::new();
        for start in 0..projects.len() {
            let grown = plain::committee_start(&projects, pool, start);
            let picks = problem.picks_from(start).map(|pick| pick.index);
            assert!(picks.eq(grown.picks));
            expected.push(grown.diversity);
        }
        // The tree alone, rankings that run out, and rankings that never do.
        for (first_step, length) in [(usize::MAX, 0), (0, 3), (5, 20), (0, usize::MAX)] {
            let shortlisting = Shortlisting { first_step, length };
            let outcome = problem.solve_with(shortlisting, &Limits::DEFAULT, &Progress::default());
            assert_eq!(
                outcome.unwrap().diversities,
                expected,
                "{projects:?} {pool}"
            );
        }
    }
}

#[test]
fn refuses_past_its_limit() {
    let on_day = |day| Project {
        cost: 1,
        profile: [1, 1, day, day],
    };
    let projects: Vec<Project> = (1..=300).map(on_day).collect();
    let limits = Limits {
        committee_steps: 10_000,
        ..Limits::DEFAULT
    };
    let outcome = dispersion(&projects, 100).solve(&limits, &Progress::default());
    assert_eq!(outcome.err(), Some(LimitReached::CommitteeSteps(10_000)));
}
