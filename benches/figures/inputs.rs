//! Inputs of shapes that `generate` does not make.

use std::collections::VecDeque;

use fastrand::Rng;

use crate::plain::Project;

const HIGHEST: [u16; 4] = [5, 100, 365, 365];

/// Draws an item's cost and preference.
pub type Family = fn(&mut Rng) -> (u64, u64);

/// Names, the most that `run` may take in times `check`, and the families of Pisinger's "Where are
/// the hard knapsack problems?", with some variations.
pub const FAMILIES: [(&str, Option<f64>, Family); 13] = [
    ("uncorrelated", Some(3.0), |rng| {
        (rng.u64(50..=300), rng.u64(1..=1524))
    }),
    ("weakly correlated", Some(3.0), |rng| {
        with_cost(rng, |rng, cost| (cost + rng.u64(0..=200)).max(101) - 100)
    }),
    ("strongly correlated", Some(40.0), |rng| {
        with_cost(rng, |_, cost| cost + 100)
    }),
    ("inversely correlated", Some(40.0), |rng| {
        flipped(with_cost(rng, |_, cost| cost + 100))
    }),
    ("subset-sum", Some(40.0), |rng| {
        with_cost(rng, |_, cost| cost)
    }),
    ("even costs, odd budget", Some(40.0), |rng| {
        [rng.u64(1..=750) * 2; 2].into()
    }),
    ("spanner", Some(40.0), |rng| {
        times([(38, 76), (23, 45)][rng.usize(..2)], rng.u64(1..=10))
    }),
    ("identical items", Some(40.0), |_| (170, 1000)),
    ("subset-sum, no small items", None, |rng| {
        [rng.u64(800..=1524); 2].into()
    }),
    ("even costs, a few odd", None, |rng| {
        [rng.u64(1..=750) * 2 + u64::from(rng.u16(..5000) == 0); 2].into()
    }),
    ("profit ceiling", None, |rng| {
        with_cost(rng, |_, cost| cost.next_multiple_of(3))
    }),
    ("circle", None, |rng| {
        with_cost(rng, |_, cost| {
            (4_000_000 - (2000 - cost).pow(2)).isqrt() * 2 / 3
        })
    }),
    ("strongly correlated, costs to 10^9", None, |rng| {
        let cost = rng.u64(1..=1_000_000_000);
        (cost, cost / 1_000_000 + 100)
    }),
];

fn with_cost(rng: &mut Rng, value: fn(&mut Rng, u64) -> u64) -> (u64, u64) {
    let cost = rng.u64(1..=1000);
    (cost, value(rng, cost))
}

fn flipped((cost, value): (u64, u64)) -> (u64, u64) {
    (value, cost)
}

fn times((cost, value): (u64, u64), factor: u64) -> (u64, u64) {
    (cost * factor, value * factor)
}

fn line(keyword: &str, id: usize, budget: u64, profile: [u16; 4]) -> String {
    let [category, isee, start, end] = profile;
    format!("{keyword} {id} Nome{id} {budget} {category} {isee} {start} {end}\n")
}

/// One selection among 10,000 projects, with an odd budget of about half their cost.
pub fn selection(family: Family) -> String {
    let mut rng = Rng::with_seed(1);
    let project = |_| {
        let (cost, preference) = family(&mut rng);
        let mut distance = 1524 - preference as u16;
        let mut spend = |weight: u16, most: u16| {
            let steps = most.min(distance / weight);
            distance -= steps * weight;
            1 + steps
        };
        let (category, isee, end) = (spend(100, 4), spend(4, 99), spend(1, 364));
        let profile = [category, isee, spend(1, 364), end];
        Project { cost, profile }
    };
    let points: Vec<Project> = (0..10_000).map(project).collect();
    let budget = (points.iter().map(|point| point.cost).sum::<u64>() / 2).min(999_999_999_999) | 1;
    committee(&points, budget) + "selezione 1\n"
}

pub fn committee(points: &[Project], pool: u64) -> String {
    let projects = points
        .iter()
        .enumerate()
        .map(|(id, &point)| line("proposta", id, point.cost, point.profile));
    std::iter::once(line("registrazione", 1, pool, [1; 4]))
        .chain(projects)
        .collect()
}

fn point(rng: &mut Rng) -> Project {
    Project {
        cost: rng.u64(50..=300),
        profile: HIGHEST.map(|highest| rng.u16(1..=highest)),
    }
}

pub fn scattered(count: usize) -> Vec<Project> {
    let mut rng = Rng::with_seed(2);
    (0..count).map(|_| point(&mut rng)).collect()
}

pub fn clustered(count: usize, spread: u16) -> Vec<Project> {
    let mut rng = Rng::with_seed(3);
    let centres = scattered(5);
    let near_a_centre = |_| {
        let [category, others @ ..] = centres[rng.usize(..centres.len())].profile;
        let [isee, start, end] =
            others.map(|value| value.saturating_sub(rng.u16(0..=spread)).max(1));
        Project {
            cost: rng.u64(50..=300),
            profile: [category, isee, start, end],
        }
    };
    (0..count).map(near_a_centre).collect()
}

/// All the proposals, and then a fifth as many funders that each register, select and leave.
pub fn small_selections(projects: usize) -> String {
    let mut rng = Rng::with_seed(5);
    let visit = |id| {
        let funder = line(
            "registrazione",
            id,
            rng.u64(130..=990),
            point(&mut rng).profile,
        );
        format!("{funder}selezione {id}\ncancellazione {id}\n")
    };
    let proposals = scattered(projects)
        .into_iter()
        .enumerate()
        .map(|(id, point)| line("proposta", id, point.cost, point.profile));
    proposals.chain((0..projects / 5).map(visit)).collect()
}

/// Projects and funders come and go, so that about 100 projects are available throughout.
pub fn steady_year(events: usize) -> String {
    let mut rng = Rng::with_seed(4);
    let (mut projects, mut funders) = (VecDeque::new(), VecDeque::new());
    let event = |id: usize| {
        let (role, most, [arrival, departure]) = match id % 10 {
            _ if id % 1000 == 999 => return "stampa\n".to_owned(),
            0 => (&mut funders, 5, ["registrazione", "cancellazione"]),
            5 => return format!("selezione {}\n", funders[rng.usize(..funders.len())]),
            _ => (&mut projects, 110, ["proposta", "ritiro"]),
        };
        if role.len() >= most {
            return format!("{departure} {}\n", role.pop_front().unwrap_or_default());
        }
        role.push_back(id);
        let Project { cost, profile } = point(&mut rng);
        let budget = if most == 5 { cost * 3 } else { cost };
        line(arrival, id, budget, profile)
    };
    (0..events).map(event).collect()
}
