//! Finds, among very many projects, the few dozen that a small budget could choose.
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
    /// By the lowest cost that each could hold.
    buckets: BTreeMap<u64, Bucket>,
    /// Where each project is in its bucket.
    positions: Vec<u32>,
}

#[derive(Default)]
struct Bucket {
    costs_and_indexes: Vec<(u64, u32)>,
    /// Their weighted coordinates, an axis to a row.
    blocks: Vec<[[i16; LANES]; 4]>,
}

/// Ordered from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Contender {
    distance: i16,
    index: u32,
    cost: u64,
}

impl CostIndex {
    /// Empty, for indexes below `projects`.
    pub fn new(projects: usize) -> Self {
        Self {
            buckets: BTreeMap::new(),
            positions: vec![0; projects],
        }
    }

    pub fn insert(&mut self, index: usize, cost: u64, profile: Profile) {
        let bucket = self.buckets.entry(bucket_of(cost)).or_default();
        let position = bucket.costs_and_indexes.len();
        bucket.costs_and_indexes.push((cost, index as u32));
        bucket
            .blocks
            .resize(position / LANES + 1, [[NOWHERE; LANES]; 4]);
        bucket.replace(position, weighted(profile));
        self.positions[index] = position as u32;
    }

    /// The project must be in it. The bucket's last one takes its place.
    pub fn remove(&mut self, index: usize, cost: u64) {
        let Some(bucket) = self.buckets.get_mut(&bucket_of(cost)) else {
            return;
        };
        let position = self.positions[index] as usize;
        bucket.costs_and_indexes.swap_remove(position);
        let last = bucket.replace(bucket.costs_and_indexes.len(), [NOWHERE; 4]);
        if let Some(&(_, moved)) = bucket.costs_and_indexes.get(position) {
            bucket.replace(position, last);
            self.positions[moved as usize] = position as u32;
        }
        bucket
            .blocks
            .truncate(bucket.costs_and_indexes.len().div_ceil(LANES));
    }

    /// The indexes, ascending, of all the projects that can be in the chosen set, and of a few more.
    pub fn contenders(&self, ideal: Profile, budget: u64) -> Vec<usize> {
        let mut sweep = Sweep {
            budget,
            best: BinaryHeap::new(),
            their_cost: 0,
            passed: Vec::new(),
        };
        let mut near = Vec::new();
        for (&lowest_cost, bucket) in self.buckets.range(..=budget) {
            let bar = sweep.bar_at(lowest_cost);
            let farthest = bar.map_or(Profile::MAX_DISTANCE as i16, |bar| bar.distance);
            bucket.find_near(weighted(ideal), farthest, &mut near);
            near.retain(|entry| entry.cost <= budget && bar.is_none_or(|bar| *entry < bar));
            near.sort_unstable_by_key(|entry| entry.cost);
            near.drain(..).for_each(|entry| sweep.consider(entry));
        }
        let mut indexes: Vec<usize> = sweep
            .best
            .iter()
            .chain(&sweep.passed)
            .map(|entry| entry.index as usize)
            .collect();
        indexes.sort_unstable();
        indexes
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
    fn consider(&mut self, project: Contender) {
        if self.bar_at(project.cost).is_none_or(|bar| project < bar) {
            self.best.push(project);
            self.their_cost += project.cost;
            self.bar_at(project.cost);
        }
    }

    /// What a project of this cost has to beat, if the best leave no room for it.
    fn bar_at(&mut self, cost: u64) -> Option<Contender> {
        while let Some(&worst) = self
            .best
            .peek()
            .filter(|worst| self.their_cost - worst.cost + cost > self.budget)
        {
            self.best.pop();
            self.their_cost -= worst.cost;
            // If it is as expensive as any so far, the others all dominate it.
            self.passed.extend((worst.cost < cost).then_some(worst));
        }
        self.best
            .peek()
            .copied()
            .filter(|_| self.their_cost + cost > self.budget)
    }
}

impl Bucket {
    fn replace(&mut self, position: usize, point: [i16; 4]) -> [i16; 4] {
        let block = &mut self.blocks[position / LANES];
        std::array::from_fn(|axis| {
            std::mem::replace(&mut block[axis][position % LANES], point[axis])
        })
    }

    fn find_near(&self, ideal: [i16; 4], farthest: i16, found: &mut Vec<Contender>) {
        for (block, projects) in self.blocks.iter().zip(self.costs_and_indexes.chunks(LANES)) {
            let mut distances = [0; LANES];
            for (row, aim) in block.iter().zip(ideal) {
                for (distance, coordinate) in distances.iter_mut().zip(row) {
                    *distance += (coordinate - aim).abs();
                }
            }
            if distances
                .iter()
                .fold(i16::MAX, |least, &distance| least.min(distance))
                <= farthest
            {
                for (distance, &(cost, index)) in distances.into_iter().zip(projects) {
                    found.extend((distance <= farthest).then_some(Contender {
                        distance,
                        index,
                        cost,
                    }));
                }
            }
        }
    }
}

fn bucket_of(cost: u64) -> u64 {
    let low_bits = (u64::BITS - cost.leading_zeros()).saturating_sub(BUCKET_BITS);
    cost >> low_bits << low_bits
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

    #[test]
    fn the_contenders_give_the_plain_engines_set() {
        let mut rng = Rng::with_seed(5);
        let (mut offered, mut kept) = (0, 0);
        for _ in 0..1500 {
            // From all alike to all different, with the corners of preference 0 and free projects.
            let mut profiles = vec![Profile::LOWEST, Profile::new(Profile::HIGHEST).unwrap()];
            profiles.extend((0..200).map(|_| {
                Profile::new(Profile::HIGHEST.map(|highest| rng.u16(1..=highest))).unwrap()
            }));
            profiles.truncate([1, 2, 4, 200][rng.usize(..4)]);
            let (cheapest, highest_cost) =
                [(0, 3), (7, 7), (50, 300), (130, 135), (0, 900)][rng.usize(..5)];
            let projects: Vec<(u64, Profile)> = (0..rng.usize(..400))
                .map(|_| {
                    (
                        rng.u64(cheapest..=highest_cost),
                        profiles[rng.usize(..profiles.len())],
                    )
                })
                .collect();
            let mut index = CostIndex::new(projects.len());
            let mut is_in = vec![false; projects.len()];
            for _ in 0..3 * projects.len() {
                let project = rng.usize(..projects.len());
                is_in[project] ^= true;
                let (cost, profile) = projects[project];
                if is_in[project] {
                    index.insert(project, cost, profile)
                } else {
                    index.remove(project, cost)
                }
            }
            let (ideal, budget) = (
                profiles[rng.usize(..profiles.len())],
                rng.u64(..=4 * highest_cost),
            );
            let chosen_among = |offer: &[usize]| -> Vec<usize> {
                let item =
                    |&project: &usize| (projects[project].0, projects[project].1.preference(ideal));
                let items: Vec<_> = offer.iter().map(item).collect();
                plain::knapsack(&items, budget)
                    .into_iter()
                    .map(|index| offer[index])
                    .collect()
            };
            let all: Vec<usize> = (0..projects.len())
                .filter(|&project| is_in[project])
                .collect();
            let few = index.contenders(ideal, budget);
            assert_eq!(
                chosen_among(&few),
                chosen_among(&all),
                "{projects:?} {budget}"
            );
            (offered, kept) = (offered + all.len(), kept + few.len());
        }
        assert!(kept * 4 < offered, "{kept} of {offered}");
    }
}
