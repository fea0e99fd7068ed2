use fastrand::Rng;

use super::{Effort, Item, another_optimum, solve, ties};
use crate::engines::plain;
use crate::support::{LimitReached, Limits};

/// Every optimal set as a bit mask, ascending. The tie rule names the first.
fn optimal_masks(items: &[Item], budget: u64) -> Vec<u32> {
    let value = |mask: u32| {
        let set = members(mask);
        let cost: u64 = set.iter().map(|&index| items[index].cost).sum();
        let value: u32 = set.iter().map(|&index| items[index].value).sum();
        (cost <= budget).then_some(value)
    };
    let values: Vec<Option<u32>> = (0..1 << items.len()).map(value).collect();
    let best = values.iter().max().unwrap();
    (0..1 << items.len())
        .filter(|&mask| values[mask as usize] == *best)
        .collect()
}

fn members(mask: u32) -> Vec<usize> {
    (0..32).filter(|bit| mask >> bit & 1 == 1).collect()
}

/// The families that the literature uses to make solvers fail, on costs up to `range`.
fn family(rng: &mut Rng, count: usize, range: u64) -> Vec<Item> {
    let shape = rng.u8(..9);
    let bases = [(); 2].map(|()| (rng.u64(1..=range), rng.u64(1..=range)));
    let item = |_| {
        let drawn = rng.u64(0..=range);
        let (cost, value) = match shape {
            0 => (drawn, rng.u64(0..=range)),
            1 => (drawn, drawn + rng.u64(0..3)),
            2 => (drawn, drawn + range / 10 + 1),
            3 => (drawn + range / 10 + 1, drawn),
            4 => (drawn, drawn),
            5 => (drawn * 2, drawn * 2 + u64::from(rng.u8(..20) == 0)),
            6 => (range * 3 + rng.u64(..3), drawn),
            7 => (drawn, drawn.next_multiple_of(3)),
            _ => {
                let (cost, value) = bases[rng.usize(..2)];
                let times = rng.u64(1..4);
                (cost * times, value * times)
            }
        };
        Item {
            cost,
            value: value.min(1524) as u32,
        }
    };
    (0..count).map(item).collect()
}

/// Solves with the bound by residues and without, and with the exact core at once and never.
fn assert_chooses(items: &[Item], budget: u64, expected: &[usize]) {
    for (kinds_worth_residues, steps_worth_exact_core) in [
        (0, 0),
        (0, u64::MAX),
        (usize::MAX, 0),
        (usize::MAX, u64::MAX),
    ] {
        // The exact core may take as many steps as have been spent.
        let mut effort = Effort {
            limits: &Limits::DEFAULT,
            steps: 1 << 24,
            kinds_worth_residues,
            steps_worth_exact_core,
        };
        let chosen = ties::choose(items, budget, &mut effort).unwrap();
        assert_eq!(chosen, expected, "budget {budget}, {items:?}");
    }
}

#[test]
fn matches_brute_force_on_small_and_huge_budgets() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..6000 {
        let count = rng.usize(..10);
        let range = [2, 5, 30, 1500][rng.usize(..4)];
        let mut items = family(&mut rng, count, range);
        if rng.u8(..4) == 0 {
            for item in &mut items {
                item.cost = item.cost * (200_000_000_000 / range) + rng.u64(..2);
            }
        }
        let exact_fit: u64 = items
            .iter()
            .filter(|_| rng.bool())
            .map(|item| item.cost)
            .sum();
        let budget = (exact_fit + rng.u64(..2)).min(1_000_000_000_000);
        let optimal = optimal_masks(&items, budget);
        let chosen = members(optimal[0]);
        assert_chooses(&items, budget, &chosen);

        let other = another_optimum(&items, budget, &chosen, &Limits::DEFAULT).unwrap();
        match other {
            Some(other) => assert!(optimal[1..].iter().any(|&mask| members(mask) == other)),
            None => assert_eq!(optimal.len(), 1, "budget {budget}, {items:?}"),
        }
    }
}

#[test]
fn matches_the_table_over_budgets() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..1500 {
        let count = rng.usize(10..150);
        let range = [4, 20, 100][rng.usize(..3)];
        let items = family(&mut rng, count, range);
        let as_plain = |&Item { cost, value }: &Item| plain::Item { cost, value };
        let plain_items: Vec<plain::Item> = items.iter().map(as_plain).collect();
        let budget = rng.u64(0..=items.iter().map(|item| item.cost).sum());
        assert_chooses(&items, budget, &plain::knapsack(&plain_items, budget));
    }
}

#[test]
fn refuses_past_its_limits() {
    let items: Vec<Item> = (1..200)
        .map(|n| Item {
            cost: 5 * n,
            value: 5 * n as u32 + 101,
        })
        .collect();
    let few_steps = Limits {
        selection_steps: 50,
        ..Limits::DEFAULT
    };
    assert_eq!(
        solve(&items, 40_003, &few_steps),
        Err(LimitReached::SelectionSteps(50))
    );
    let few_states = Limits {
        selection_states: 2,
        ..Limits::DEFAULT
    };
    assert_eq!(
        solve(&items, 40_003, &few_states),
        Err(LimitReached::SelectionStates(2))
    );
}
