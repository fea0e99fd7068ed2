//! The lists in a picture, which are cut where they would be too long to take in.

use serde::Serialize;

use crate::checker::{Events, ProjectKey};

/// Of any one list. The course's largest year fits whole.
pub const MOST_SHOWN: usize = 80;

#[derive(Serialize)]
pub struct List<T> {
    shown: Vec<T>,
    /// How many more there are.
    rest: usize,
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self {
            shown: Vec::new(),
            rest: 0,
        }
    }
}

impl<T> List<T> {
    pub fn of<K>(items: impl IntoIterator<Item = K>, show: impl FnMut(K) -> T) -> Self {
        let mut items = items.into_iter();
        Self {
            shown: items.by_ref().take(MOST_SHOWN).map(show).collect(),
            rest: items.count(),
        }
    }
}

#[derive(Default, Serialize)]
pub struct Project {
    pub id: String,
    pub name: String,
    pub cost: Option<u64>,
    /// How its preference is worked out, in a selection.
    pub working: String,
    pub remark: String,
}

impl Project {
    pub fn new(events: &Events, key: ProjectKey) -> Self {
        let party = &events[key];
        let name = events.name(party).to_owned();
        Self {
            id: party.id.to_string(),
            name,
            cost: Some(party.budget.get()),
            ..Self::default()
        }
    }
}
