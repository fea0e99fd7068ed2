//! After a wrong line, the program's state may not be the judge's. What that explains is a
//! consequence, and gets no finding of its own.

use foldhash::{HashMap, HashSet};

use crate::checker::FunderKey;
use crate::interpreter::{Payer, Year};

#[derive(Default)]
pub struct Divergence {
    /// The ids of the projects that the program may have elsewhere.
    pub projects: HashSet<i64>,
    /// The ids of those whose choice was not seen, so that they may have any projects.
    pub unseen_payers: HashSet<i64>,
    /// How much more money it seems to give each funder, or the committee, by id.
    pub surpluses: HashMap<i64, i128>,
}

impl Divergence {
    /// Whether the output has shown other money or projects. After a choice that was not seen, they are only assumed.
    pub fn is_shown(&self) -> bool {
        let has_other_money = self.surpluses.values().any(|&surplus| surplus != 0);
        self.unseen_payers.is_empty() && (has_other_money || !self.projects.is_empty())
    }

    /// How much more money than the judge the program seems to give the payer.
    pub fn surplus_of(&self, payer: Payer, year: &Year) -> i128 {
        let of_funder = |funder: FunderKey| {
            let id = year.events[funder].id;
            self.surpluses.get(&id).copied().unwrap_or(0)
        };
        match payer {
            Payer::Funder(funder) => of_funder(funder),
            Payer::Committee => year.registered().map(of_funder).sum(),
        }
    }
}

/// The ids that are in one list only.
pub fn disputed(ours: &[i64], theirs: &[i64]) -> Vec<i64> {
    let ours: HashSet<i64> = ours.iter().copied().collect();
    let theirs: HashSet<i64> = theirs.iter().copied().collect();
    ours.symmetric_difference(&theirs).copied().collect()
}
