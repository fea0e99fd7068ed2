//! The picks that follow from one start.

use super::Candidate;
use super::guide::Step;
use super::sites::{Contents, Member, Node, Sites};
use super::tables::{Place, Tables};

/// Updating the tables takes about as long as scoring this many sites.
pub const PICK_STEPS: u64 = 50;

pub struct Run<'a> {
    pub tables: Tables,
    pub diversity: u64,
    pub steps: u64,
    sites: &'a Sites,
    start: usize,
    money: u64,
    /// How many of each site's first members are picked or too dear. Money only falls, so neither
    /// comes back.
    passed: Vec<u32>,
    /// The sites where `passed` is not 0, so that a restart need not visit them all.
    visited: Vec<usize>,
    /// Sites that the guide has emptied, and so no longer ranks, but this run has not.
    behind: Vec<u32>,
    /// The best candidate seen in the search for the next pick.
    best: Option<Pick>,
    /// Its score, or 0.
    to_beat: u64,
}

#[derive(Clone, Copy)]
pub struct Pick {
    pub member: Member,
    pub site: usize,
    pub score: u64,
}

impl<'a> Run<'a> {
    pub fn new(sites: &'a Sites) -> Self {
        Self {
            tables: Tables::EMPTY,
            diversity: 0,
            steps: 0,
            sites,
            start: 0,
            money: 0,
            passed: vec![0; sites.places.len()],
            visited: Vec::new(),
            behind: Vec::new(),
            best: None,
            to_beat: 0,
        }
    }

    pub fn restart(&mut self, start: usize, candidate: Candidate, pool: u64) {
        for site in self.visited.drain(..) {
            self.passed[site] = 0;
        }
        self.behind.clear();
        self.tables = Tables::EMPTY;
        self.tables.add(Place::of(candidate.profile));
        (self.start, self.money) = (start, pool - candidate.cost);
        (self.diversity, self.steps) = (0, PICK_STEPS);
    }

    /// Makes the next pick, if any is affordable. A run that is shown one step of the guide must
    /// have been shown all the earlier ones.
    pub fn advance(&mut self, guide: Option<&Step>) -> Option<Pick> {
        let root = &self.sites.nodes[0];
        if root.lowest_cost > self.money {
            return None;
        }
        self.to_beat = 0;
        if !guide.is_some_and(|step| self.search_ranking(step)) {
            self.search_tree(root);
        }
        let Some(pick) = self.best.take() else {
            self.money = 0;
            return None;
        };
        self.pass(pick.site);
        self.tables.add(self.sites.places[pick.site]);
        self.money -= pick.member.cost;
        self.diversity += pick.score;
        self.steps += PICK_STEPS;
        Some(pick)
    }

    /// Returns whether the ranking was long enough to prove that the best site has been seen.
    fn search_ranking(&mut self, step: &Step) -> bool {
        self.behind.extend(step.emptied);
        if step.ranking.is_empty() {
            return false;
        }
        let mut behind = std::mem::take(&mut self.behind);
        behind.retain(|&site| self.first_open(site as usize).is_some());
        for &site in &behind {
            self.consider(site as usize, self.sites.places[site as usize]);
        }
        self.behind = behind;

        let lead = self.tables.lead_over(&step.tables);
        for ranked in &step.ranking {
            if i64::from(ranked.score) + lead < self.to_beat as i64 {
                return true;
            }
            self.consider(ranked.site as usize, ranked.place);
        }
        step.is_complete
    }

    fn search_tree(&mut self, node: &Node) {
        let sites = self.sites;
        match &node.contents {
            Contents::Sites(range) => {
                for site in range.start as usize..range.end as usize {
                    self.consider(site, sites.places[site]);
                }
            }
            Contents::Halves(first) => {
                self.steps += 4;
                let mut halves = [0, 1].map(|which| {
                    let half = &sites.nodes[*first as usize + which];
                    (self.tables.highest_between(half.low, half.high), half)
                });
                if halves[0].0 < halves[1].0 {
                    halves.swap(0, 1);
                }
                for (highest, half) in halves {
                    if highest >= self.to_beat && half.lowest_cost <= self.money {
                        self.search_tree(half);
                    }
                }
            }
        }
    }

    #[inline]
    fn consider(&mut self, site: usize, place: Place) {
        self.steps += 1;
        let score = self.tables.score(place);
        if score >= self.to_beat
            && let Some(member) = self.first_open(site)
            && self.best.is_none_or(|best| score > best.score || member.index() < best.member.index())
        {
            self.best = Some(Pick { member, site, score });
            self.to_beat = score;
        }
    }

    /// The site's lowest candidate that is affordable and not picked.
    fn first_open(&mut self, site: usize) -> Option<Member> {
        let members = self.sites.members_at(site);
        loop {
            let member = *members.get(self.passed[site] as usize)?;
            if member.cost <= self.money && member.index() != self.start {
                return Some(member);
            }
            self.pass(site);
        }
    }

    fn pass(&mut self, site: usize) {
        if self.passed[site] == 0 {
            self.visited.push(site);
        }
        self.passed[site] += 1;
    }
}
