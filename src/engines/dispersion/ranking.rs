//! What the guide saw at one step: its tables, and the best sites by them.

use std::cmp::Reverse;

use super::tables::{Snapshot, TableIndexes};

pub struct Ranking {
    pub tables: Snapshot,
    /// The site whose last candidate the guide has just picked. It is in no ranking from here on.
    pub emptied: Option<u32>,
    /// The best sites that the guide can afford and has not emptied, best first. Those that are too
    /// expensive are never picked, and would come to fill it.
    pub sites: Vec<Ranked>,
    /// Whether no such site is missing from the ranking.
    pub is_complete: bool,
    /// The cheapest site left out as too expensive. The ranking is of no use to a start that has as much.
    pub unaffordable: u64,
    /// What the guide has left.
    pub money: u64,
}

#[derive(Clone, Copy)]
pub struct Ranked {
    pub score: i32,
    pub site: u32,
    pub place: TableIndexes,
}

impl Ranking {
    pub fn unranked(tables: Snapshot, money: u64) -> Self {
        Self {
            tables,
            emptied: None,
            sites: Vec::new(),
            is_complete: false,
            unaffordable: u64::MAX,
            money,
        }
    }

    /// Keeps the best `length` of the sites, in order.
    pub fn rank(&mut self, sites: &mut Vec<Ranked>, length: usize) {
        let best_first = |ranked: &Ranked| (Reverse(ranked.score), ranked.site);
        self.is_complete = sites.len() <= length;
        if !self.is_complete {
            sites.select_nth_unstable_by_key(length, best_first);
            sites.truncate(length);
        }
        sites.sort_unstable_by_key(best_first);
        self.sites = sites.clone();
    }
}
