//! The candidates, grouped by place into *sites*, and the sites arranged in Bentley's k-d tree.
//!
//! Candidates at one site always tie, so the site is scored once however many they are.

use std::ops::Range;

use super::Candidate;
use super::tables::TableIndexes;
use crate::year::Profile;

const SITES_PER_LEAF: usize = 8;

pub struct Sites {
    /// Each site's place. A node's sites are adjacent.
    pub places: Vec<TableIndexes>,
    /// The root is first.
    pub nodes: Vec<Node>,
    /// All the candidates, by site and then by index.
    members: Vec<Member>,
    /// Where each site's members begin, and where the last one's end.
    first_member: Vec<u32>,
}

#[derive(Clone, Copy)]
pub struct Member {
    pub cost: u64,
    pub index: u32,
    place: TableIndexes,
}

/// A box that holds some sites.
#[derive(Clone)]
pub struct Node {
    pub low: TableIndexes,
    pub high: TableIndexes,
    pub lowest_cost: u64,
    pub contents: Contents,
}

#[derive(Clone)]
pub enum Contents {
    Sites(Range<u32>),
    /// The index of the first half; the second follows it.
    Halves(u32),
}

impl Sites {
    pub fn new(candidates: &[Candidate]) -> Self {
        let mut members = Vec::new();
        for (index, candidate) in (0..).zip(candidates) {
            members.push(Member {
                cost: candidate.cost,
                index,
                place: TableIndexes::of(candidate.profile),
            });
        }
        members.sort_unstable_by_key(|member| (member.place, member.index));
        let mut groups: Vec<&[Member]> = members.chunk_by(|a, b| a.place == b.place).collect();
        let mut sites = Self {
            places: Vec::with_capacity(groups.len()),
            nodes: vec![Node::around(&groups)],
            members: Vec::with_capacity(members.len()),
            first_member: vec![0],
        };
        sites.fill(0, &mut groups);
        sites
    }

    pub fn members(&self) -> &[Member] {
        &self.members
    }

    #[inline]
    pub fn members_at(&self, site: u32) -> &[Member] {
        let site = site as usize;
        let start = self.first_member[site] as usize;
        let end = self.first_member[site + 1] as usize;
        &self.members[start..end]
    }

    pub fn site_of_each_candidate(&self) -> Vec<u32> {
        let mut site_of = vec![0; self.members.len()];
        for site in 0..self.places.len() as u32 {
            for member in self.members_at(site) {
                site_of[member.index as usize] = site;
            }
        }
        site_of
    }

    pub fn lowest_cost_at_each(&self) -> Vec<u64> {
        let mut lowest_costs = Vec::new();
        for site in 0..self.places.len() as u32 {
            let costs = self.members_at(site).iter().map(|member| member.cost);
            lowest_costs.push(costs.min().unwrap_or(0));
        }
        lowest_costs
    }

    /// Halves the box across its longest side, so the tree is at most 28 levels deep.
    fn fill(&mut self, node: usize, groups: &mut [&[Member]]) {
        if groups.len() <= SITES_PER_LEAF {
            let first = self.places.len() as u32;
            for group in groups {
                self.places.push(group[0].place);
                self.members.extend(*group);
                self.first_member.push(self.members.len() as u32);
            }
            self.nodes[node].contents = Contents::Sites(first..self.places.len() as u32);
            return;
        }
        let TableIndexes(low) = self.nodes[node].low;
        let TableIndexes(high) = self.nodes[node].high;
        let side = |axis: &usize| u32::from(high[*axis] - low[*axis]) * Profile::WEIGHTS[*axis];
        let axis = (0..4).max_by_key(side).unwrap_or_default();
        let middle = low[axis].midpoint(high[axis]);
        let is_upper = |group: &&[Member]| group[0].place.0[axis] > middle;
        groups.sort_by_key(is_upper);
        let lower_count = groups.partition_point(|group| !is_upper(group));
        let (lower, upper) = groups.split_at_mut(lower_count);

        let first = self.nodes.len();
        self.nodes[node].contents = Contents::Halves(first as u32);
        self.nodes.push(Node::around(lower));
        self.nodes.push(Node::around(upper));
        self.fill(first, lower);
        self.fill(first + 1, upper);
    }
}

impl Node {
    fn around(groups: &[&[Member]]) -> Self {
        let mut node = Self {
            low: TableIndexes([u16::MAX; 4]),
            high: TableIndexes([0; 4]),
            lowest_cost: u64::MAX,
            contents: Contents::Sites(0..0),
        };
        for member in groups.iter().copied().flatten() {
            node.lowest_cost = node.lowest_cost.min(member.cost);
            for (axis, entry) in member.place.0.into_iter().enumerate() {
                node.low.0[axis] = node.low.0[axis].min(entry);
                node.high.0[axis] = node.high.0[axis].max(entry);
            }
        }
        node
    }
}
