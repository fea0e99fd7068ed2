//! The life of the ids of one role: introduced once, then used, then removed at most once.

use std::collections::hash_map::Entry;

use foldhash::{HashMap, HashSet};

use crate::finding::IdFault;
use crate::source::Location;

#[derive(Default)]
pub struct Ids {
    /// Keys count the introductions, from 0.
    keys: HashMap<i64, u32>,
    lives: Vec<Life>,
    /// Ids that a broken line may have introduced.
    excused: HashSet<i64>,
    /// Broken lines whose id cannot be read. Each excuses one unknown id.
    excuses: usize,
}

struct Life {
    introduced: Location,
    removed: Option<Location>,
}

impl Ids {
    pub fn introduce(&mut self, id: i64, at: Location) -> Result<u32, IdFault> {
        match self.keys.entry(id) {
            Entry::Occupied(entry) => {
                // The lines that follow mean the new one, and are not to blame.
                let life = &mut self.lives[*entry.get() as usize];
                life.removed = None;
                Err(IdFault::Duplicate(life.introduced))
            }
            Entry::Vacant(entry) => {
                self.lives.push(Life { introduced: at, removed: None });
                Ok(*entry.insert(self.lives.len() as u32 - 1))
            }
        }
    }

    pub fn excuse(&mut self, id: Option<i64>) {
        match id {
            Some(id) => drop(self.excused.insert(id)),
            None => self.excuses += 1,
        }
    }

    /// The id's key; `None` if it is unknown but excused.
    pub fn use_id(&mut self, id: i64) -> Result<Option<u32>, IdFault> {
        if let Some(&key) = self.keys.get(&id) {
            return match self.lives[key as usize].removed {
                Some(removed) => Err(IdFault::UsedAfterRemoval(removed)),
                None => Ok(Some(key)),
            };
        }
        if !self.excused.contains(&id) {
            self.excuses = self.excuses.checked_sub(1).ok_or(IdFault::Unknown)?;
            self.excused.insert(id);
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
        self.keys.get(&id).map(|&key| self.lives[key as usize].introduced)
    }

    pub fn is_removed(&self, id: i64) -> bool {
        self.keys.get(&id).is_some_and(|&key| self.lives[key as usize].removed.is_some())
    }
}
