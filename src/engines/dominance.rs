//! Finds, among very many projects, the few dozen that a small budget could choose.
//!
//! The plain way is to hand the knapsack every available project, as `plain.rs` expects. This file
//! only shortens that list, and the chosen set stays the same.
//!
//! **Idea.** One project *dominates* another if it is no more expensive and is nearer to the funder's ideal,
//! or as near and older. A project is out if it cannot be afforded together with all that dominate it.
//! This is item dominance, as Martello and Toth use it for the unbounded knapsack, made to fit 0/1.
//!
//! **Why it is exact.** A set that holds a project and lacks one of its dominators can swap the two.
//! It still fits, and is either better or comes earlier under the tie rule. So the set that the rule
//! names holds every dominator of each of its projects.
//!
//! **Cost.** Projects are kept in buckets of nearly equal cost, and visited from the cheapest. Most are
//! too far to matter, which one vectorised pass shows for 32 at a time.

use std::collections::{BTreeMap, BinaryHeap};

use crate::year::Profile;

const LANES: usize = 32;
/// The costs in a bucket agree in this many leading bits.
const BUCKET_BITS: u32 = 6;
/// The coordinate of a lane that holds no project: farther from any ideal than any project is.
const NOWHERE: i16 = 4000;

/// Projects by their indexes, which are in order of proposal.
pub struct CostIndex {
    /// The key is the lowest cost that the bucket could hold.
    buckets: BTreeMap<u64, Bucket>,
    /// Where each project is in its bucket.
    positions: Vec<u32>,
}

#[derive(Default)]
struct Bucket {
    members: Vec<Member>,
    /// The projects' weighted coordinates, an axis to a row.
    blocks: Vec<[[i16; LANES]; 4]>,
}

#[derive(Clone, Copy)]
struct Member {
    cost: u64,
    index: u32,
}

/// Ordered from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Contender {
    distance: i16,
    index: u32,
    cost: u64,
}

impl CostIndex {
    /// Makes an empty one, for indexes below `projects`.
    pub fn new(projects: usize) -> Self {
        Self {
            buckets: BTreeMap::new(),
            positions: vec![0; projects],
        }
    }

    pub fn insert(&mut self, index: usize, cost: u64, profile: Profile) {
        let bucket = self.buckets.entry(bucket_of(cost)).or_default();
        let position = bucket.members.len();
        bucket.members.push(Member {
            cost,
            index: index as u32,
        });
        if position.is_multiple_of(LANES) {
            bucket.blocks.push([[NOWHERE; LANES]; 4]);
        }
        bucket.replace(position, weighted(profile));
        self.positions[index] = position as u32;
    }

    /// The project must be in it. The bucket's last one takes its place.
    pub fn remove(&mut self, index: usize, cost: u64) {
        let Some(bucket) = self.buckets.get_mut(&bucket_of(cost)) else {
            return;
        };
        let position = self.positions[index] as usize;
        bucket.members.swap_remove(position);
        let last = bucket.replace(bucket.members.len(), [NOWHERE; 4]);
        if let Some(&moved) = bucket.members.get(position) {
            bucket.replace(position, last);
            self.positions[moved.index as usize] = position as u32;
        }
        bucket.blocks.truncate(bucket.members.len().div_ceil(LANES));
    }

    /// The indexes, ascending, of all the projects that can be in the chosen set, and of a few more.
    pub fn contenders(&self, ideal: Profile, budget: u64) -> Vec<usize> {
        let mut sweep = Sweep {
            budget,
            best: BinaryHeap::new(),
            their_cost: 0,
            passed: Vec::new(),
        };
        let ideal = weighted(ideal);
        let mut near = Vec::new();
        for (&lowest_cost, bucket) in self.buckets.range(..=budget) {
            let bar = sweep.bar_at(lowest_cost);
            let farthest = match bar {
                Some(bar) => bar.distance,
                None => Profile::MAX_DISTANCE as i16,
            };
            bucket.find_near(ideal, farthest, &mut near);
            near.retain(|project| project.cost <= budget && project.clears(bar));
            near.sort_unstable_by_key(|project| project.cost);
            for project in near.drain(..) {
                sweep.consider(project);
            }
        }
        let mut indexes = Vec::new();
        for project in sweep.best.iter().chain(&sweep.passed) {
            indexes.push(project.index as usize);
        }
        indexes.sort_unstable();
        indexes
    }
}

impl Contender {
    /// Whether it is better than the project that it has to beat, if there is one.
    fn clears(self, bar: Option<Self>) -> bool {
        bar.is_none_or(|bar| self < bar)
    }
}

/// Meets projects in order of cost.
struct Sweep {
    budget: u64,
    /// The best so far, and no more of them than it takes to leave no room for the next.
    best: BinaryHeap<Contender>,
    their_cost: u64,
    /// No longer among the best, but only more expensive projects have outdone them.
    passed: Vec<Contender>,
}

impl Sweep {
    /// Counts the project among the best, unless better ones leave no room for it.
    fn consider(&mut self, project: Contender) {
        if project.clears(self.bar_at(project.cost)) {
            self.best.push(project);
            self.their_cost += project.cost;
            self.trim(project.cost);
        }
    }

    /// What a project of this cost has to beat: the worst of the best, if they leave no room for it.
    fn bar_at(&mut self, cost: u64) -> Option<Contender> {
        self.trim(cost);
        if self.their_cost + cost <= self.budget {
            return None;
        }
        self.best.peek().copied()
    }

    /// Drops the worst of the best, for as long as the others still leave no room for this cost.
    fn trim(&mut self, cost: u64) {
        while let Some(&worst) = self.best.peek()
            && self.their_cost - worst.cost + cost > self.budget
        {
            self.best.pop();
            self.their_cost -= worst.cost;
            // If it is as expensive as any so far, the others all dominate it.
            if worst.cost < cost {
                self.passed.push(worst);
            }
        }
    }
}

impl Bucket {
    /// Returns the coordinates that were at that position.
    fn replace(&mut self, position: usize, mut point: [i16; 4]) -> [i16; 4] {
        let block = &mut self.blocks[position / LANES];
        for (row, coordinate) in block.iter_mut().zip(&mut point) {
            std::mem::swap(&mut row[position % LANES], coordinate);
        }
        point
    }

    /// Adds to `found` the projects that are within `farthest` of the ideal.
    fn find_near(&self, ideal: [i16; 4], farthest: i16, found: &mut Vec<Contender>) {
        for (block, members) in self.blocks.iter().zip(self.members.chunks(LANES)) {
            let mut distances = [0; LANES];
            for (row, aim) in block.iter().zip(ideal) {
                for (distance, coordinate) in distances.iter_mut().zip(row) {
                    *distance += (coordinate - aim).abs();
                }
            }
            let nearest = distances.into_iter().fold(i16::MAX, i16::min);
            if nearest > farthest {
                continue;
            }
            for (distance, &Member { cost, index }) in distances.into_iter().zip(members) {
                if distance <= farthest {
                    found.push(Contender {
                        distance,
                        index,
                        cost,
                    });
                }
            }
        }
    }
}

/// The cost with all but its leading bits set to 0.
fn bucket_of(cost: u64) -> u64 {
    let bits = u64::BITS - cost.leading_zeros();
    let low_bits = bits.saturating_sub(BUCKET_BITS);
    (cost >> low_bits) << low_bits
}

fn weighted(profile: Profile) -> [i16; 4] {
    std::array::from_fn(|axis| profile.coordinates()[axis] as i16 * Profile::WEIGHTS[axis] as i16)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::CostIndex;
    use crate::engines::plain;
    use crate::year::Profile;

    struct Project {
        cost: u64,
        profile: Profile,
    }

    /// From all alike to all different, with the corners of preference 0.
    fn some_profiles(rng: &mut Rng) -> Vec<Profile> {
        let mut profiles = vec![Profile::LOWEST, Profile::new(Profile::HIGHEST).unwrap()];
        for _ in 0..200 {
            let coordinates = Profile::HIGHEST.map(|highest| rng.u16(1..=highest));
            profiles.push(Profile::new(coordinates).unwrap());
        }
        profiles.truncate([1, 2, 4, 200][rng.usize(..4)]);
        profiles
    }

    /// Puts projects in and takes them out at random. Returns those that are in at the end.
    fn churn(rng: &mut Rng, index: &mut CostIndex, projects: &[Project]) -> Vec<usize> {
        let mut is_in = vec![false; projects.len()];
        for _ in 0..3 * projects.len() {
            let number = rng.usize(..projects.len());
            let Project { cost, profile } = projects[number];
            if is_in[number] {
                index.remove(number, cost);
            } else {
                index.insert(number, cost, profile);
            }
            is_in[number] = !is_in[number];
        }
        (0..projects.len())
            .filter(|&number| is_in[number])
            .collect()
    }

    fn chosen_among(
        offer: &[usize],
        projects: &[Project],
        ideal: Profile,
        budget: u64,
    ) -> Vec<usize> {
        let mut items = Vec::new();
        for &number in offer {
            let cost = projects[number].cost;
            let value = projects[number].profile.preference(ideal);
            items.push(plain::Item { cost, value });
        }
        let chosen = plain::knapsack(&items, budget);
        chosen.into_iter().map(|index| offer[index]).collect()
    }

    #[test]
    fn the_contenders_give_the_plain_engines_set() {
        let mut rng = Rng::with_seed(5);
        let mut offered = 0;
        let mut kept = 0;
        for round in 0..1500 {
            let profiles = some_profiles(&mut rng);
            let costs = &[0..=3, 7..=7, 50..=300, 130..=135, 0..=900][rng.usize(..5)];
            let mut projects = Vec::new();
            for _ in 0..rng.usize(..400) {
                let cost = rng.u64(costs.clone());
                let profile = profiles[rng.usize(..profiles.len())];
                projects.push(Project { cost, profile });
            }
            let mut index = CostIndex::new(projects.len());
            let all = churn(&mut rng, &mut index, &projects);
            let ideal = profiles[rng.usize(..profiles.len())];
            let budget = rng.u64(..=4 * costs.end());
            let few = index.contenders(ideal, budget);
            assert_eq!(
                chosen_among(&few, &projects, ideal, budget),
                chosen_among(&all, &projects, ideal, budget),
                "round {round}"
            );
            offered += all.len();
            kept += few.len();
        }
        assert!(kept * 4 < offered, "{kept} of {offered}");
    }
}
