//! Smaller and simpler variants of an input. Each is strictly so, which is why shrinking ends.

use foldhash::HashSet;

use crate::year::{Details, Draft, Profile, Role};

/// Drops the events at some indexes, and with them those that name an id no longer introduced.
pub fn without(drafts: &[Draft], is_dropped: impl Fn(usize) -> bool) -> Vec<Draft> {
    let mut gone = HashSet::default();
    let mut kept = Vec::new();
    for (index, draft) in drafts.iter().enumerate() {
        match *draft {
            Draft::Introduce(role, id, _) if is_dropped(index) => {
                gone.insert((role, id));
            }
            Draft::Remove(role, id) if gone.contains(&(role, id)) => {}
            Draft::Select(id) if gone.contains(&(Role::Funder, id)) => {}
            _ if is_dropped(index) => {}
            _ => kept.push(draft.clone()),
        }
    }
    kept
}

/// For events that cannot go alone, because the money would then add up differently. It tries
/// every pair, so it is for short inputs.
pub fn fewer_events(drafts: &[Draft]) -> Vec<Vec<Draft>> {
    let mut variants = Vec::new();
    for dropped in 0..drafts.len() {
        for funder in 0..drafts.len() {
            variants.extend(rebalanced(drafts, dropped, funder));
        }
    }
    for first in 0..drafts.len() {
        for second in first + 1..drafts.len() {
            variants.push(without(drafts, |index| index == first || index == second));
        }
    }
    variants
}

/// Without one introduction, which the funder at another index makes up for.
fn rebalanced(drafts: &[Draft], dropped: usize, funder: usize) -> Option<Vec<Draft>> {
    let Draft::Introduce(role, _, leaving) = &drafts[dropped] else {
        return None;
    };
    let Draft::Introduce(Role::Funder, _, staying) = &drafts[funder] else {
        return None;
    };
    // A project takes its cost away with it, and a funder leaves its money behind.
    let mut staying = staying.clone();
    match role {
        Role::Project => staying.budget = staying.budget.checked_sub(leaving.budget)?,
        Role::Funder => staying.budget += leaving.budget,
    }
    let changed = with_details(drafts, funder, staying);
    Some(without(&changed, |index| index == dropped))
}

/// Budgets stop at 1, and no start passes its end, so that the input gains no oddity of its own.
pub fn simpler_numbers(drafts: &[Draft]) -> Vec<Vec<Draft>> {
    let mut variants = vec![renumbered(drafts)];
    for divisor in [100, 10, 5, 2] {
        let mut scaled = drafts.to_vec();
        for details in scaled.iter_mut().filter_map(Draft::details_mut) {
            details.budget = details.budget.div_ceil(divisor);
        }
        variants.push(scaled);
    }
    for (index, draft) in drafts.iter().enumerate() {
        if let Draft::Introduce(role, id, details) = draft {
            for simpler in simpler_details(*role, *id, details) {
                variants.push(with_details(drafts, index, simpler));
            }
        }
    }
    variants
}

fn simpler_details(role: Role, id: i64, details: &Details) -> Vec<Details> {
    let with_profile = |profile| Details {
        profile,
        ..details.clone()
    };
    let mut variants = vec![with_profile(Profile::LOWEST)];
    let plain = Details::plain(role, id, details.budget, details.profile);
    if plain.name.len() <= details.name.len() {
        variants.push(plain);
    }
    for budget in lower(details.budget) {
        variants.push(Details {
            budget,
            ..details.clone()
        });
    }
    let current = details.profile.coordinates();
    for axis in 0..current.len() {
        for value in lower(current[axis].into()) {
            let mut simpler = current;
            simpler[axis] = value as u16;
            if has_days_in_order(simpler) || !has_days_in_order(current) {
                variants.extend(Profile::new(simpler).map(with_profile));
            }
        }
    }
    variants
}

fn has_days_in_order([_, _, start, end]: [u16; 4]) -> bool {
    start <= end
}

/// 1, then the half, then a rounder number.
fn lower(number: u64) -> Vec<u64> {
    let small_step = if number <= 10 {
        number.saturating_sub(1)
    } else {
        number / 10 * 10
    };
    let mut candidates = vec![1, number / 2, number / 100 * 100, small_step];
    candidates.retain(|&lower| 0 < lower && lower < number);
    candidates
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
        let mut rank = 0;
        for draft in drafts {
            if matches!(*draft, Draft::Introduce(of, other, _) if of == role && other <= id) {
                rank += 1;
            }
        }
        rank
    })
}

/// A name that was made from an id follows it.
pub fn with_ids(drafts: &[Draft], new_id: impl Fn(Role, i64) -> i64) -> Vec<Draft> {
    let mut drafts = drafts.to_vec();
    for draft in &mut drafts {
        match draft {
            Draft::Introduce(role, id, details) => {
                let plain = |id| Details::plain(*role, id, details.budget, details.profile);
                let has_plain_name = *details == plain(*id);
                *id = new_id(*role, *id);
                if has_plain_name {
                    *details = plain(*id);
                }
            }
            Draft::Remove(role, id) => *id = new_id(*role, *id),
            Draft::Select(id) => *id = new_id(Role::Funder, *id),
            Draft::Report => {}
        }
    }
    drafts
}
