//! The life of the ids of one role: introduced once, then used, then removed at most once.

use foldhash::{HashMap, HashSet};

use crate::parser::finding::IdFault;
use crate::text::Location;

#[derive(Default)]
pub struct Ids {
    keys: Keys,
    lives: Vec<Life>,
    /// Ids that a broken line may have introduced.
    assumed: HashSet<i64>,
    /// Broken lines whose id cannot be read. Each is assumed to have introduced one unknown id.
    unreadable_ids: usize,
}

struct Life {
    introduced: Location,
    removed: Option<Location>,
}

impl Ids {
    pub fn introduce(&mut self, id: i64, at: Location) -> Result<u32, IdFault> {
        if let Some(key) = self.keys.get(id) {
            // The lines that follow mean the new one, and are not to blame.
            let life = &mut self.lives[key as usize];
            life.removed = None;
            return Err(IdFault::Duplicate(life.introduced));
        }
        let key = self.lives.len() as u32;
        self.keys.insert(id, key);
        self.lives.push(Life {
            introduced: at,
            removed: None,
        });
        Ok(key)
    }

    pub fn assume(&mut self, id: Option<i64>) {
        match id {
            Some(id) => drop(self.assumed.insert(id)),
            None => self.unreadable_ids += 1,
        }
    }

    /// The id's key; `None` if it is unknown but assumed.
    pub fn use_id(&mut self, id: i64) -> Result<Option<u32>, IdFault> {
        if let Some(key) = self.keys.get(id) {
            return match self.lives[key as usize].removed {
                Some(removed) => Err(IdFault::UsedAfterRemoval(removed)),
                None => Ok(Some(key)),
            };
        }
        if !self.assumed.contains(&id) {
            self.unreadable_ids = self.unreadable_ids.checked_sub(1).ok_or(IdFault::Unknown)?;
            self.assumed.insert(id);
        }
        Ok(None)
    }

    pub fn remove(&mut self, id: i64, at: Location) -> Result<Option<u32>, IdFault> {
        let key = self.use_id(id).map_err(|fault| match fault {
            IdFault::UsedAfterRemoval(removed) => IdFault::RemovedTwice(removed),
            other => other,
        })?;
        if let Some(key) = key {
            self.lives[key as usize].removed = Some(at);
        }
        Ok(key)
    }

    pub fn introduction(&self, id: i64) -> Option<Location> {
        self.keys
            .get(id)
            .map(|key| self.lives[key as usize].introduced)
    }

    pub fn is_removed(&self, id: i64) -> bool {
        self.keys
            .get(id)
            .is_some_and(|key| self.lives[key as usize].removed.is_some())
    }
}

/// The key of each id. Keys count the introductions, from 0.
#[derive(Default)]
struct Keys {
    /// Most files number from 1 up, and a hash table of a million ids misses the cache each time.
    small: Vec<u32>,
    others: HashMap<i64, u32>,
}

impl Keys {
    const SMALL_IDS: std::ops::Range<i64> = 0..1 << 21;
    const ABSENT: u32 = u32::MAX;

    fn get(&self, id: i64) -> Option<u32> {
        if Self::SMALL_IDS.contains(&id) {
            return self
                .small
                .get(id as usize)
                .copied()
                .filter(|&key| key != Self::ABSENT);
        }
        self.others.get(&id).copied()
    }

    fn insert(&mut self, id: i64, key: u32) {
        if Self::SMALL_IDS.contains(&id) {
            self.small
                .resize(self.small.len().max(id as usize + 1), Self::ABSENT);
            self.small[id as usize] = key;
        } else {
            self.others.insert(id, key);
        }
    }
}
