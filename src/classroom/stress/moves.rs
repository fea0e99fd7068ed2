//! Smaller and simpler variants of an input. Each is strictly so, which is why shrinking ends.
//! `set_apart` is the exception, and is tried once at the end.

use foldhash::HashSet;

use crate::year::{Details, Draft, Profile, Role};

/// Pairs of events are too many to try in a longer input.
const MOST_EVENTS_FOR_PAIRS: usize = 60;

pub type Moves<'a> = Box<dyn Iterator<Item = Vec<Draft>> + 'a>;

/// Drops the events at some indexes, and with them those that name an id no longer introduced.
pub fn without(drafts: &[Draft], is_dropped: impl Fn(usize) -> bool) -> Vec<Draft> {
    let mut gone = HashSet::default();
    let mut is_kept = |index: usize, draft: &Draft| match *draft {
        Draft::Introduce(role, id, _) if is_dropped(index) => {
            gone.insert((role, id));
            false
        }
        Draft::Remove(role, id) if gone.contains(&(role, id)) => false,
        Draft::Select(id) if gone.contains(&(Role::Funder, id)) => false,
        _ => !is_dropped(index),
    };
    let kept = drafts
        .iter()
        .enumerate()
        .filter(|&(index, draft)| is_kept(index, draft));
    kept.map(|(_, draft)| draft.clone()).collect()
}

/// For events that cannot go alone, because the money would then add up differently.
pub fn fewer_events(drafts: &[Draft]) -> Moves<'_> {
    let count = if drafts.len() <= MOST_EVENTS_FOR_PAIRS {
        drafts.len()
    } else {
        0
    };
    let pairs = (0..count).flat_map(move |first| (0..count).map(move |second| (first, second)));
    let rebalanced = pairs.clone().filter_map(move |(dropped, funder)| {
        let (Draft::Introduce(role, _, leaving), Draft::Introduce(Role::Funder, _, staying)) =
            (&drafts[dropped], &drafts[funder])
        else {
            return None;
        };
        // A project takes its cost away with it, and a funder leaves its money behind.
        let budget = match role {
            Role::Project => staying.budget.checked_sub(leaving.budget)?,
            Role::Funder => staying.budget + leaving.budget,
        };
        let changed = with_details(
            drafts,
            funder,
            Details {
                budget,
                ..staying.clone()
            },
        );
        Some(without(&changed, |index| index == dropped))
    });
    let both = pairs
        .filter(|(first, second)| first < second)
        .map(|(first, second)| without(drafts, |index| index == first || index == second));
    Box::new(rebalanced.chain(both))
}

/// Budgets stop at 1, and no start passes its end, so that the input gains no oddity of its own.
pub fn simpler_numbers(drafts: &[Draft]) -> Moves<'_> {
    let scaled = [100, 10, 5, 2].into_iter().map(|divisor| {
        let mut drafts = drafts.to_vec();
        for details in drafts.iter_mut().filter_map(Draft::details_mut) {
            details.budget = details.budget.div_ceil(divisor);
        }
        drafts
    });
    let each = drafts.iter().enumerate().flat_map(move |(index, draft)| {
        let variants = match draft {
            Draft::Introduce(role, id, details) => simpler_details(*role, *id, details),
            _ => Vec::new(),
        };
        variants
            .into_iter()
            .map(move |details| with_details(drafts, index, details))
    });
    Box::new(
        std::iter::once(renumbered(drafts))
            .chain(scaled)
            .chain(each),
    )
}

fn simpler_details(role: Role, id: i64, details: &Details) -> Vec<Details> {
    let mut variants = vec![Details {
        profile: Profile::LOWEST,
        ..details.clone()
    }];
    let plain = Details::plain(role, id, details.budget, details.profile);
    variants.extend(Some(plain).filter(|plain| plain.name.len() <= details.name.len()));
    variants.extend(lower(details.budget).map(|budget| Details {
        budget,
        ..details.clone()
    }));
    let current = details.profile.coordinates();
    for axis in 0..current.len() {
        for value in lower(current[axis].into()) {
            let mut simpler = current;
            simpler[axis] = value as u16;
            let profile = Profile::new(simpler)
                .filter(|_| simpler[2] <= simpler[3] || current[2] > current[3]);
            variants.extend(profile.map(|profile| Details {
                profile,
                ..details.clone()
            }));
        }
    }
    variants
}

/// 1, then the half, then a rounder number.
fn lower(number: u64) -> impl Iterator<Item = u64> {
    let small_step = if number <= 10 {
        number.saturating_sub(1)
    } else {
        number / 10 * 10
    };
    let candidates = [1, number / 2, number / 100 * 100, small_step];
    candidates
        .into_iter()
        .filter(move |&lower| 0 < lower && lower < number)
}

fn with_details(drafts: &[Draft], index: usize, details: Details) -> Vec<Draft> {
    let mut drafts = drafts.to_vec();
    if let Some(old) = drafts[index].details_mut() {
        *old = details;
    }
    drafts
}

/// Ids become 1, 2, 3… in the same order of value.
fn renumbered(drafts: &[Draft]) -> Vec<Draft> {
    with_ids(drafts, |role, id| {
        ids_of(drafts, role).filter(|&other| other <= id).count() as i64
    })
}

fn ids_of(drafts: &[Draft], wanted: Role) -> impl Iterator<Item = i64> {
    drafts.iter().filter_map(move |draft| match *draft {
        Draft::Introduce(role, id, _) if role == wanted => Some(id),
        _ => None,
    })
}

/// A name that was made from an id follows it.
fn with_ids(drafts: &[Draft], new_id: impl Fn(Role, i64) -> i64) -> Vec<Draft> {
    let renumber = |draft: &Draft| match draft.clone() {
        Draft::Introduce(role, id, details) => {
            let plain = |id| Details::plain(role, id, details.budget, details.profile);
            let new = new_id(role, id);
            Draft::Introduce(
                role,
                new,
                if details == plain(id) {
                    plain(new)
                } else {
                    details
                },
            )
        }
        Draft::Remove(role, id) => Draft::Remove(role, new_id(role, id)),
        Draft::Select(id) => Draft::Select(new_id(Role::Funder, id)),
        Draft::Report => Draft::Report,
    };
    drafts.iter().map(renumber).collect()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    Budget,
    Id(Role),
    Axis(usize),
}

/// Those with the least room to move come first.
pub const COLUMNS: [Column; 7] = [
    Column::Budget,
    Column::Axis(0),
    Column::Id(Role::Funder),
    Column::Id(Role::Project),
    Column::Axis(1),
    Column::Axis(2),
    Column::Axis(3),
];

/// Variants in which a column shares no number with those before it, so that a reader can tell an id from
/// a budget. All its numbers move alike, which keeps their order, every distance and every exact fit.
pub fn set_apart(drafts: &[Draft], column: Column) -> Vec<Vec<Draft>> {
    let numbers = |drafts: &[Draft], column: Column| -> Vec<i64> {
        let number = |draft: &Draft| match (draft, column) {
            (Draft::Introduce(_, _, details), Column::Budget) => Some(details.budget as i64),
            (Draft::Introduce(_, _, details), Column::Axis(axis)) => {
                Some(details.profile.coordinates()[axis].into())
            }
            (Draft::Introduce(role, id, _), Column::Id(wanted)) if *role == wanted => Some(*id),
            _ => None,
        };
        drafts.iter().filter_map(number).collect()
    };
    let changed = |change: &dyn Fn(&mut Details) -> Option<()>| {
        let mut drafts = drafts.to_vec();
        drafts
            .iter_mut()
            .filter_map(Draft::details_mut)
            .try_for_each(change)
            .map(|()| drafts)
    };
    let shifted = |step: u16| match column {
        Column::Budget => changed(&|details| (details.budget < 10).then(|| details.budget *= 10))
            .filter(|_| step == 0),
        Column::Id(wanted) => Some(with_ids(drafts, |role, id| {
            id.saturating_add(if role == wanted { step.into() } else { 0 })
        })),
        Column::Axis(axis) => changed(&|details| {
            let mut coordinates = details.profile.coordinates();
            // The end moves with the start, so that it stays after it.
            let moved = axis..if axis == 2 { 4 } else { axis + 1 };
            coordinates[moved]
                .iter_mut()
                .for_each(|value| *value += step);
            Profile::new(coordinates).map(|profile| details.profile = profile)
        }),
    };
    let earlier = COLUMNS.iter().take_while(|other| **other != column);
    let taken: Vec<i64> = earlier.flat_map(|&other| numbers(drafts, other)).collect();
    let is_apart = |variant: &Vec<Draft>| {
        numbers(variant, column)
            .iter()
            .all(|number| !taken.contains(number))
    };
    (0..40)
        .filter_map(shifted)
        .filter(is_apart)
        .take(2)
        .take_while(|variant| variant != drafts)
        .collect()
}
