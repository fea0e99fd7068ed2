//! A shrunk input is mostly ones. These variants give each column numbers of its own, so that a reader
//! can tell an id from a budget. A column's numbers move alike, which keeps their order, every
//! distance and every exact fit.

use super::moves::with_ids;
use crate::year::{Draft, Profile, Role};

const LONGEST_SHIFT: u16 = 40;
const MOST_VARIANTS: usize = 2;
/// Axes of a profile.
const START: usize = 2;
const END: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    Budget,
    Id(Role),
    Axis(usize),
}

/// The columns with the least room to move come first.
pub const COLUMNS: [Column; 7] = [
    Column::Budget,
    Column::Axis(0),
    Column::Id(Role::Funder),
    Column::Id(Role::Project),
    Column::Axis(1),
    Column::Axis(START),
    Column::Axis(END),
];

/// Variants in which the column shares no number with those before it. None, if that is so already.
pub fn set_apart(drafts: &[Draft], column: Column) -> Vec<Vec<Draft>> {
    let mut taken = Vec::new();
    for earlier in COLUMNS.into_iter().take_while(|&other| other != column) {
        taken.extend(numbers(drafts, earlier));
    }
    let mut variants = Vec::new();
    for variant in shifted(drafts, column) {
        let numbers = numbers(&variant, column);
        if numbers.iter().any(|number| taken.contains(number)) {
            continue;
        }
        if variant == drafts || variants.len() == MOST_VARIANTS {
            break;
        }
        variants.push(variant);
    }
    variants
}

fn numbers(drafts: &[Draft], column: Column) -> Vec<i64> {
    let mut numbers = Vec::new();
    for draft in drafts {
        let Draft::Introduce(role, id, details) = draft else {
            continue;
        };
        match column {
            Column::Budget => numbers.push(details.budget as i64),
            Column::Axis(axis) => numbers.push(details.profile.coordinates()[axis].into()),
            Column::Id(wanted) if wanted == *role => numbers.push(*id),
            Column::Id(_) => {}
        }
    }
    numbers
}

/// All the ways in which the column can move, the smallest move first.
fn shifted(drafts: &[Draft], column: Column) -> Vec<Vec<Draft>> {
    let steps = 0..LONGEST_SHIFT;
    match column {
        Column::Budget => with_budgets_in_tens(drafts).into_iter().collect(),
        Column::Id(role) => steps
            .map(|step| with_ids_moved(drafts, role, step))
            .collect(),
        Column::Axis(axis) => steps
            .filter_map(|step| with_axis_moved(drafts, axis, step))
            .collect(),
    }
}

/// `None` unless every budget has one digit.
fn with_budgets_in_tens(drafts: &[Draft]) -> Option<Vec<Draft>> {
    let mut drafts = drafts.to_vec();
    for details in drafts.iter_mut().filter_map(Draft::details_mut) {
        if details.budget >= 10 {
            return None;
        }
        details.budget *= 10;
    }
    Some(drafts)
}

fn with_ids_moved(drafts: &[Draft], moved: Role, step: u16) -> Vec<Draft> {
    with_ids(drafts, |role, id| {
        if role == moved {
            id.saturating_add(step.into())
        } else {
            id
        }
    })
}

/// `None` if a coordinate would leave its range.
fn with_axis_moved(drafts: &[Draft], axis: usize, step: u16) -> Option<Vec<Draft>> {
    let mut drafts = drafts.to_vec();
    for details in drafts.iter_mut().filter_map(Draft::details_mut) {
        let mut coordinates = details.profile.coordinates();
        coordinates[axis] += step;
        // The end moves with the start, so that it stays after it.
        if axis == START {
            coordinates[END] += step;
        }
        details.profile = Profile::new(coordinates)?;
    }
    Some(drafts)
}
