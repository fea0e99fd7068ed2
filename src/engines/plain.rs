//! Both engines as a textbook has them. Tests and benchmarks share this file, so it uses nothing
//! from the crate.

#[derive(Clone, Copy, Debug)]
pub struct Item {
    pub cost: u64,
    pub value: u32,
}

/// Fills the table over budgets, and walks it back from the last item, which is taken only where
/// it must be. Returns the indexes of the chosen items, ascending.
pub fn knapsack(items: &[Item], budget: u64) -> Vec<usize> {
    // `best[room]` is the most that the items so far are worth within a cost of `room`.
    let mut best = vec![0_u64; budget as usize + 1];
    let mut is_needed = vec![vec![false; best.len()]; items.len()];
    for (index, item) in items.iter().enumerate() {
        let cost = item.cost as usize;
        for room in (cost..best.len()).rev() {
            let with_item = best[room - cost] + u64::from(item.value);
            if with_item > best[room] {
                best[room] = with_item;
                is_needed[index][room] = true;
            }
        }
    }
    let mut room = budget as usize;
    let mut chosen = Vec::new();
    for index in (0..items.len()).rev() {
        if is_needed[index][room] {
            room -= items[index].cost as usize;
            chosen.push(index);
        }
    }
    chosen.reverse();
    chosen
}

#[derive(Clone, Copy, Debug)]
pub struct Project {
    pub cost: u64,
    /// The project's category, ISEE, start and end.
    pub profile: [u16; 4],
}

pub fn distance(a: [u16; 4], b: [u16; 4]) -> u64 {
    let apart = |axis: usize| u64::from(a[axis].abs_diff(b[axis]));
    100 * apart(0) + 4 * apart(1) + apart(2) + apart(3)
}

/// The set that grows from one start.
pub struct Grown {
    /// The projects, in the order in which they were picked.
    pub picks: Vec<usize>,
    pub diversity: u64,
}

/// From `start`, picks the affordable project with the highest sum of distances to those already
/// picked, until none is left. `projects` are in order of id, and the first wins a tie.
pub fn committee_start(projects: &[Project], pool: u64, start: usize) -> Grown {
    let mut sums = vec![0; projects.len()];
    let mut is_taken = vec![false; projects.len()];
    let mut picks = Vec::new();
    let mut diversity = 0;
    let mut money = pool;
    let mut next = Some(start);
    while let Some(pick) = next {
        is_taken[pick] = true;
        money -= projects[pick].cost;
        diversity += sums[pick];
        picks.push(pick);

        next = None;
        let mut highest = 0;
        for (index, project) in projects.iter().enumerate() {
            sums[index] += distance(project.profile, projects[pick].profile);
            let is_best_so_far = next.is_none() || sums[index] > highest;
            if is_best_so_far && !is_taken[index] && project.cost <= money {
                next = Some(index);
                highest = sums[index];
            }
        }
    }
    Grown { picks, diversity }
}
