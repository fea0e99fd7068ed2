//! The picks that follow from 16 starts, made together, one start to a lane.
//!
//! Starts that are near in space look at much the same sites, so one search serves them all: it
//! goes wherever any lane might gain, and each lane keeps its own best.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, i32x16, mask32x16};

use super::ranking::Ranking;
use super::sites::{Contents, Node};
use super::tables::{LANES, TableIndexes, Tables};
use super::{Dispersion, Pick};

/// Updating the tables takes about as long as scoring this many sites.
pub const PICK_STEPS: u64 = 100;
const NOBODY: i32 = i32::MAX;

/// A set of lanes, a bit for each.
type Lanes = u16;

pub struct Starts<'a> {
    pub tables: Box<Tables>,
    pub diversities: [u64; LANES],
    /// The work done for each lane.
    pub steps: u64,
    pub money: [u64; LANES],
    problem: &'a Dispersion,
    /// The lanes that may still pick, and the least money that any of them has.
    live: Lanes,
    least_money: u64,
    /// For each candidate, the lanes that have picked it.
    taken: Vec<Lanes>,
    /// How many of each site's first members no lane can pick. Money only falls, so that lasts.
    passed: Vec<usize>,
    /// Where `taken` and `passed` are not 0, so that a restart need not visit them all.
    picked: Vec<usize>,
    visited: Vec<u32>,
    /// Sites that the guide has emptied, and so no longer ranks, but that some lane has not.
    behind: Vec<u32>,
    unsearched: Vec<&'a Node>,
}

/// The best candidate that each lane has seen.
#[derive(Clone, Copy)]
struct Best<S: Simd> {
    indexes: i32x16<S>,
    scores: i32x16<S>,
}

impl<'a> Starts<'a> {
    pub fn new(problem: &'a Dispersion) -> Self {
        Self {
            tables: Box::new(Tables::EMPTY),
            diversities: [0; LANES],
            steps: 0,
            problem,
            money: [0; LANES],
            live: 0,
            least_money: 0,
            taken: vec![0; problem.candidates.len()],
            passed: vec![0; problem.sites.places.len()],
            picked: Vec::new(),
            visited: Vec::new(),
            behind: Vec::new(),
            unsearched: Vec::new(),
        }
    }

    pub fn restart(&mut self, starts: [u32; LANES]) {
        for index in self.picked.drain(..) {
            self.taken[index] = 0;
        }
        for site in self.visited.drain(..) {
            self.passed[site as usize] = 0;
        }
        self.behind.clear();
        *self.tables = Tables::EMPTY;
        self.diversities = [0; LANES];
        self.steps = 0;
        self.money = [self.problem.pool; LANES];
        let starts = starts.map(|start| start as i32);
        dispatch!(self.problem.level, simd => self.take(simd, starts, [0; LANES]));
    }

    pub fn is_live(&self) -> bool {
        self.live != 0
    }

    /// Makes each lane's next pick, and returns the first lane's. Starts that are
    /// shown a step of the guide must have been shown all the earlier ones.
    pub fn advance(&mut self, guide: Option<&Ranking>) -> Option<Pick> {
        dispatch!(self.problem.level, simd => self.advance_with(simd, guide))
    }

    #[inline(always)]
    fn advance_with<S: Simd>(&mut self, simd: S, guide: Option<&Ranking>) -> Option<Pick> {
        // No score beats a finished lane's, so the search goes nowhere for its sake.
        let nobody = i32x16::splat(simd, NOBODY);
        let live = mask32x16::from_bitmask(simd, self.live.into());
        let mut best = Best {
            indexes: nobody,
            scores: live.select(i32x16::splat(simd, 0), nobody),
        };
        let is_settled = match guide {
            Some(step) => self.search_ranking(simd, step, &mut best),
            None => false,
        };
        if !is_settled {
            self.search_tree(simd, &mut best);
        }
        let indexes = best.indexes.to_array();
        let scores = best.scores.to_array();
        self.take(simd, indexes, scores);
        if indexes[0] == NOBODY {
            return None;
        }
        Some(Pick {
            index: indexes[0] as usize,
            sum: scores[0] as u64,
        })
    }

    /// Adds a candidate to each lane's set, and sees which lanes can still afford another.
    #[inline(always)]
    fn take<S: Simd>(&mut self, simd: S, indexes: [i32; LANES], scores: [i32; LANES]) {
        let sites = &self.problem.sites;
        // What a finished lane adds to its tables is never used.
        let mut places = [sites.places[0]; LANES];
        self.live = 0;
        self.least_money = u64::MAX;
        for lane in 0..LANES {
            let index = indexes[lane] as usize;
            let Some(candidate) = self.problem.candidates.get(index) else {
                continue;
            };
            places[lane] = TableIndexes::of(candidate.profile);
            if self.taken[index] == 0 {
                self.picked.push(index);
            }
            self.taken[index] |= 1 << lane;
            self.diversities[lane] += scores[lane] as u64;
            self.money[lane] -= candidate.cost;
            if self.money[lane] >= sites.nodes[0].lowest_cost {
                self.live |= 1 << lane;
                self.least_money = self.least_money.min(self.money[lane]);
            }
        }
        self.tables.add(simd, &places);
        self.steps += PICK_STEPS;
    }

    /// Returns whether the ranking was long enough to prove that each lane has seen its best site.
    #[inline(always)]
    fn search_ranking<S: Simd>(&mut self, simd: S, step: &Ranking, best: &mut Best<S>) -> bool {
        let sites = &self.problem.sites;
        self.behind.extend(step.emptied);
        if step.sites.is_empty() || self.affording(step.unaffordable) != 0 {
            return false;
        }
        self.behind
            .retain(|&site| self.passed[site as usize] < sites.members_at(site).len());
        for position in 0..self.behind.len() {
            let site = self.behind[position];
            self.consider(simd, site, sites.places[site as usize], best);
        }
        let leads = self.tables.lead_over(simd, &step.tables);
        for ranked in &step.sites {
            if (leads + ranked.score).simd_lt(best.scores).all_true() {
                return true;
            }
            self.consider(simd, ranked.site, ranked.place, best);
        }
        step.is_complete
    }

    /// Opens each box in which some lane may find a better site than it has, and can afford one.
    #[inline(always)]
    fn search_tree<S: Simd>(&mut self, simd: S, best: &mut Best<S>) {
        let sites = &self.problem.sites;
        self.unsearched.push(&sites.nodes[0]);
        while let Some(node) = self.unsearched.pop() {
            self.steps += 2;
            let highest = self.tables.highest_between(simd, node.low, node.high);
            let hopeful = highest.simd_ge(best.scores);
            if hopeful.all_false() {
                continue;
            }
            if hopeful.to_bitmask() as Lanes & self.affording(node.lowest_cost) == 0 {
                continue;
            }
            match node.contents {
                Contents::Sites(ref range) => {
                    for site in range.clone() {
                        self.consider(simd, site, sites.places[site as usize], best);
                    }
                }
                Contents::Halves(first) => {
                    let lower = &sites.nodes[first as usize];
                    let upper = &sites.nodes[first as usize + 1];
                    self.push_halves(simd, lower, upper);
                }
            }
        }
    }

    /// The half that most lanes prefer goes on top, as a good score prunes the other.
    #[inline(always)]
    fn push_halves<S: Simd>(&mut self, simd: S, lower: &'a Node, upper: &'a Node) {
        let in_lower = self.tables.highest_between(simd, lower.low, lower.high);
        let in_upper = self.tables.highest_between(simd, upper.low, upper.high);
        let votes_for_upper = in_upper.simd_gt(in_lower).to_bitmask() as Lanes & self.live;
        let upper_wins = 2 * votes_for_upper.count_ones() > self.live.count_ones();
        let halves = if upper_wins {
            [lower, upper]
        } else {
            [upper, lower]
        };
        self.unsearched.extend(halves);
    }

    /// Offers each lane the site's lowest candidate that it can afford and has not picked.
    #[inline(always)]
    fn consider<S: Simd>(&mut self, simd: S, site: u32, place: TableIndexes, best: &mut Best<S>) {
        self.steps += 1;
        let scores = self.tables.scores(simd, place);
        if scores.simd_lt(best.scores).all_true() {
            return;
        }
        let members = self.problem.sites.members_at(site);
        for (position, member) in members.iter().enumerate().skip(self.passed[site as usize]) {
            self.steps += 1;
            let open = self.affording(member.cost) & !self.taken[member.index as usize];
            if open == 0 && position == self.passed[site as usize] {
                if position == 0 {
                    self.visited.push(site);
                }
                self.passed[site as usize] += 1;
                continue;
            }
            let index = i32x16::splat(simd, member.index as i32);
            let wins_tie = scores.simd_eq(best.scores) & index.simd_lt(best.indexes);
            let better = scores.simd_gt(best.scores) | wins_tie;
            let wins = better & mask32x16::from_bitmask(simd, open.into());
            *best = Best {
                indexes: wins.select(index, best.indexes),
                scores: wins.select(scores, best.scores),
            };
            let still_looking = better.to_bitmask() as Lanes & !open;
            if still_looking == 0 {
                break;
            }
        }
    }

    /// The live lanes that have this much money.
    #[inline(always)]
    fn affording(&self, cost: u64) -> Lanes {
        if cost <= self.least_money {
            return self.live;
        }
        let mut lanes = 0;
        for lane in 0..LANES {
            lanes |= Lanes::from(cost <= self.money[lane]) << lane;
        }
        lanes & self.live
    }
}
