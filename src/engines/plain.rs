//! The yardstick: both engines as a textbook has them. Tests and benchmarks share this file, so
//! it uses nothing from the crate.

/// The table over budgets, walked back from the last item, which is taken only where it must be.
/// Items are `(cost, value)`. Returns their indexes, ascending.
pub fn knapsack(items: &[(u64, u32)], budget: u64) -> Vec<usize> {
    let mut best = vec![0_u64; budget as usize + 1];
    let mut needed = vec![vec![false; best.len()]; items.len()];
    for (index, &(cost, value)) in items.iter().enumerate() {
        for room in (cost as usize..best.len()).rev() {
            let with_item = best[room - cost as usize] + u64::from(value);
            if with_item > best[room] {
                best[room] = with_item;
                needed[index][room] = true;
            }
        }
    }
    let mut room = budget as usize;
    let mut chosen = Vec::new();
    for index in (0..items.len()).rev() {
        if needed[index][room] {
            room -= items[index].0 as usize;
            chosen.push(index);
        }
    }
    chosen.reverse();
    chosen
}

/// A project's cost and its category, ISEE, start and end.
pub type Point = (u64, [u16; 4]);

pub fn distance(a: [u16; 4], b: [u16; 4]) -> u64 {
    let apart = |axis: usize| u64::from(a[axis].abs_diff(b[axis]));
    100 * apart(0) + 4 * apart(1) + apart(2) + apart(3)
}

/// One start of the committee, by running sums. `points` are in order of id.
/// Returns the picks in order, and their diversity.
pub fn committee_start(points: &[Point], pool: u64, start: usize) -> (Vec<usize>, u64) {
    let mut sums = vec![0; points.len()];
    let mut taken = vec![false; points.len()];
    let (mut picks, mut diversity, mut left) = (Vec::new(), 0, pool);
    let mut next = Some(start);
    while let Some(pick) = next.take() {
        taken[pick] = true;
        left -= points[pick].0;
        diversity += sums[pick];
        picks.push(pick);
        let mut highest = 0;
        for (index, &(cost, place)) in points.iter().enumerate() {
            sums[index] += distance(place, points[pick].1);
            if (next.is_none() || sums[index] > highest) && !taken[index] && cost <= left {
                (next, highest) = (Some(index), sums[index]);
            }
        }
    }
    (picks, diversity)
}
