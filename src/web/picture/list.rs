//! The lists in a picture, which are cut where they would be too long to take in.

use serde::Serialize;

use crate::checker::{Events, ProjectKey};

/// No list shows more entries. The course's largest year fits whole.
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
        Self::keeping(items, |_| false, show)
    }

    /// An item that is needed is shown even if it comes after the cut.
    pub fn keeping<K>(
        items: impl IntoIterator<Item = K>,
        is_needed: impl Fn(&K) -> bool,
        mut show: impl FnMut(K) -> T,
    ) -> Self {
        let mut list = Self::default();
        for item in items {
            if list.shown.len() < MOST_SHOWN || is_needed(&item) {
                list.shown.push(show(item));
            } else {
                list.rest += 1;
            }
        }
        list
    }
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Project {
    pub id: String,
    pub name: String,
    pub cost: Option<u64>,
    /// How its preference is worked out, in a selection.
    pub working: String,
    pub remark: String,
    pub is_marked: bool,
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
