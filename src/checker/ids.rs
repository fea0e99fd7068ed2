//! The life of the ids of one role: introduced once, then used, then removed at most once.

use foldhash::HashMap;

use crate::parser::problem::{IdError, InputError};
use crate::text::Location;
use crate::year::Role;

pub struct Ids {
    role: Role,
    keys: Keys,
    lives: Vec<Life>,
    /// Ids that a broken line may have introduced, with that line if it has the id.
    assumed: HashMap<i64, Option<Location>>,
    /// Where each of the assumed ids was removed.
    assumed_removals: HashMap<i64, Location>,
    /// Broken lines whose id cannot be read. Each is assumed to have introduced one unknown id.
    unreadable_ids: usize,
}

struct Life {
    introduced: Location,
    removed: Option<Location>,
}

impl Ids {
    pub fn new(role: Role) -> Self {
        Self {
            role,
            keys: Keys::default(),
            lives: Vec::new(),
            assumed: HashMap::default(),
            assumed_removals: HashMap::default(),
            unreadable_ids: 0,
        }
    }

    /// Gives a new id its key.
    pub fn introduce(&mut self, id: i64, at: Location) -> Result<u32, InputError> {
        if let Some(key) = self.keys.get(id) {
            // The lines that follow mean the new one, and are not to blame.
            let life = &mut self.lives[key as usize];
            life.removed = None;
            return Err(InputError::Id(
                IdError::Duplicate(life.introduced),
                self.role,
            ));
        }
        let key = self.lives.len() as u32;
        self.keys.insert(id, key);
        self.lives.push(Life {
            introduced: at,
            removed: None,
        });
        Ok(key)
    }

    /// For a broken line that may have introduced this id, or one that cannot be read.
    pub fn assume(&mut self, id: Option<i64>, at: Location) {
        if let Some(id) = id {
            self.assumed.entry(id).or_insert(Some(at));
            self.assumed_removals.remove(&id);
        } else {
            self.unreadable_ids += 1;
        }
    }

    /// The id's key; `None` if it is unknown but assumed.
    pub fn use_id(&mut self, id: i64) -> Result<Option<u32>, InputError> {
        if let Some(removed) = self.removal(id) {
            return Err(InputError::Id(
                IdError::UsedAfterRemoval(removed),
                self.role,
            ));
        }
        let key = self.keys.get(id);
        if key.is_some() || self.assumed.contains_key(&id) {
            return Ok(key);
        }
        if self.unreadable_ids == 0 {
            return Err(InputError::Id(IdError::Unknown, self.role));
        }
        self.unreadable_ids -= 1;
        self.assumed.insert(id, None);
        Ok(None)
    }

    /// Uses the id for the last time.
    pub fn remove(&mut self, id: i64, at: Location) -> Result<Option<u32>, InputError> {
        if let Some(removed) = self.removal(id) {
            return Err(InputError::Id(IdError::RemovedTwice(removed), self.role));
        }
        let key = self.use_id(id)?;
        if let Some(key) = key {
            self.lives[key as usize].removed = Some(at);
        } else {
            self.assumed_removals.insert(id, at);
        }
        Ok(key)
    }

    pub fn introduction(&self, id: i64) -> Option<Location> {
        let key = self.keys.get(id)?;
        Some(self.lives[key as usize].introduced)
    }

    pub fn broken_introduction(&self, id: i64) -> Option<Location> {
        *self.assumed.get(&id)?
    }

    pub fn removal(&self, id: i64) -> Option<Location> {
        match self.keys.get(id) {
            Some(key) => self.lives[key as usize].removed,
            None => self.assumed_removals.get(&id).copied(),
        }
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
        if !Self::SMALL_IDS.contains(&id) {
            return self.others.get(&id).copied();
        }
        match self.small.get(id as usize) {
            None | Some(&Self::ABSENT) => None,
            Some(&key) => Some(key),
        }
    }

    fn insert(&mut self, id: i64, key: u32) {
        if !Self::SMALL_IDS.contains(&id) {
            self.others.insert(id, key);
            return;
        }
        let index = id as usize;
        if index >= self.small.len() {
            self.small.resize(index + 1, Self::ABSENT);
        }
        self.small[index] = key;
    }
}
