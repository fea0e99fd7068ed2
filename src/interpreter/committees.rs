//! Remembers the committees that have been worked out. They are most of the work of a large year, and
//! most outputs for one input lead to the same one.

use std::sync::{Arc, Mutex};

use super::Committee;
use crate::checker::ProjectKey;
use crate::support::lock;

/// These are all of one input, as a key means nothing in another.
#[derive(Default)]
pub struct KnownCommittees {
    list: Mutex<Vec<Arc<Committee>>>,
}

impl KnownCommittees {
    pub(super) fn find(&self, offer: &[ProjectKey], pool: u64) -> Option<Arc<Committee>> {
        let list = lock(&self.list);
        let is_the_same = |known: &&Arc<Committee>| known.pool == pool && known.offer == offer;
        list.iter().find(is_the_same).cloned()
    }

    pub(super) fn add(&self, committee: Arc<Committee>) {
        lock(&self.list).push(committee);
    }
}
