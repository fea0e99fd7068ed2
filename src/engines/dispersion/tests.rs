use std::cmp::Reverse;

use fastrand::Rng;

use super::guide::Shortlisting;
use super::{Candidate, Dispersion};
use crate::engines::plain::{self, Point};
use crate::support::{LimitReached, Limits, Progress};
use crate::year::Profile;

/// The assignment's text, word for word, with no running sums.
fn literal_committee(points: &[Point], pool: u64) -> Vec<usize> {
    let from = |set: &[usize], index: usize| -> u64 {
        set.iter()
            .map(|&other| plain::distance(points[index].1, points[other].1))
            .sum()
    };
    let grow = |start: usize| {
        let mut set = vec![start];
        loop {
            let left = pool - set.iter().map(|&index| points[index].0).sum::<u64>();
            let open = (0..points.len()).filter(|i| !set.contains(i) && points[*i].0 <= left);
            match open.min_by_key(|&index| Reverse(from(&set, index))) {
                Some(farthest) => set.push(farthest),
                None => return set,
            }
        }
    };
    let twice_diversity = |set: &[usize]| set.iter().map(|&index| from(set, index)).sum::<u64>();
    let best = (0..points.len())
        .map(grow)
        .min_by_key(|set| Reverse(twice_diversity(set)));
    let mut best = best.unwrap_or_default();
    best.sort_unstable();
    best
}

/// Scattered, clustered or identical points, all affordable, and a pool.
fn problem(rng: &mut Rng, count: usize) -> (Vec<Point>, u64) {
    let centres: Vec<[u16; 4]> = (0..[1, 2, 5, 200][rng.usize(..4)])
        .map(|_| Profile::HIGHEST.map(|highest| rng.u16(1..=highest)))
        .collect();
    let (spread, highest_cost) = ([0, 1, 10][rng.usize(..3)], [1, 3, 300][rng.usize(..3)]);
    // Free projects keep the picks going long after the money has run out.
    let free_in_ten = [0, 0, 5][rng.usize(..3)];
    let is_free = |rng: &mut Rng| rng.u8(..10) < free_in_ten;
    let point = |_| {
        let centre = centres[rng.usize(..centres.len())];
        let cost = if is_free(rng) {
            0
        } else {
            rng.u64(0..=highest_cost)
        };
        (
            cost,
            centre.map(|value| value.saturating_sub(rng.u16(0..=spread)).max(1)),
        )
    };
    let mut points: Vec<Point> = (0..count).map(point).collect();
    let pool = rng.u64(0..=points.iter().map(|point| point.0).sum());
    points.retain(|point| point.0 <= pool);
    (points, pool)
}

fn dispersion(points: &[Point], pool: u64) -> Dispersion {
    let candidate = |&(cost, place): &Point| Candidate {
        cost,
        profile: Profile::new(place).unwrap(),
    };
    Dispersion::new(points.iter().map(candidate).collect(), pool)
}

#[test]
fn matches_a_literal_reading_of_the_assignment() {
    let mut rng = Rng::with_seed(3);
    for round in 0..3000 {
        let (points, pool) = problem(&mut rng, round % 14);
        let outcome = dispersion(&points, pool).solve(&Limits::DEFAULT, &Progress::default());
        assert_eq!(
            outcome.unwrap().chosen,
            literal_committee(&points, pool),
            "{points:?} {pool}"
        );
    }
}

#[test]
fn every_start_matches_running_sums_however_it_is_searched() {
    let mut rng = Rng::with_seed(4);
    for round in (0..150).step_by(if std::env::var_os("RUN_SLOW_TESTS").is_some() {
        1
    } else {
        13
    }) {
        let (points, pool) = problem(&mut rng, 10 + round);
        let mut problem = dispersion(&points, pool);
        if round % 2 == 0 {
            problem.level = fearless_simd::Level::baseline();
        }
        let mut expected = Vec::new();
        for start in 0..points.len() {
            let (picks, diversity) = plain::committee_start(&points, pool, start);
            assert!(problem.picks_from(Some(start)).map(|pick| pick.0).eq(picks));
            expected.push(diversity);
        }
        // The tree alone, rankings that run out, and rankings that never do.
        for (first_step, length) in [(usize::MAX, 0), (0, 3), (5, 20), (0, usize::MAX)] {
            let shortlisting = Shortlisting { first_step, length };
            let outcome = problem.solve_with(shortlisting, &Limits::DEFAULT, &Progress::default());
            assert_eq!(outcome.unwrap().diversities, expected, "{points:?} {pool}");
        }
    }
}

#[test]
fn refuses_past_its_limit() {
    let points: Vec<Point> = (1..=300).map(|day| (1, [1, 1, day, day])).collect();
    let limits = Limits {
        committee_steps: 10_000,
        ..Limits::DEFAULT
    };
    let outcome = dispersion(&points, 100).solve(&limits, &Progress::default());
    assert_eq!(outcome.err(), Some(LimitReached::CommitteeSteps(10_000)));
}
