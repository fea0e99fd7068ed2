//! Small years that are dense in edge cases: zero and equal budgets, exact fits, ties, extreme fields, and
//! removals at each end of a list. They are in plain form, and any solution has to get them right.

use super::dice::Dice;
use crate::year::{Details, Draft, LONGEST_NAME, Profile, Role};

pub fn year(seed: u64) -> Vec<Draft> {
    let dice = &mut Dice::new(seed);
    let (least, most) = dice.among(&[(0, 2), (0, 4), (1, 1), (1, 3), (1, 9), (5, 40)]);
    let profiles = profiles(seed, dice);
    // Proposals, registrations, withdrawals, cancellations, selections and reports.
    let weights = dice.among(&[
        [8, 2, 2, 1, 3, 2],
        [6, 3, 4, 3, 4, 3],
        [12, 2, 1, 0, 1, 1],
        [5, 4, 1, 3, 5, 2],
        [4, 2, 4, 2, 2, 3],
    ]);
    let length = dice.among(&[4, 8, 14, 20, 30, 30, 45, 60]);
    let mut unused_ids: [Vec<i64>; 2] = [(); 2].map(|()| {
        let mut ids: Vec<i64> = (0..=length).chain([99, 100, 101, 999, 1000]).collect();
        dice.shuffle(&mut ids);
        ids
    });
    // The ids and budgets of the projects and of the funders, in order of arrival.
    let mut present: [Vec<(i64, usize)>; 2] = Default::default();
    let mut drafts = Vec::new();
    while drafts.len() < length as usize {
        let kind = dice.weighted(&weights).unwrap_or_default();
        let (role, side) = [(Role::Project, 0), (Role::Funder, 1)][kind % 2];
        match kind {
            0 | 1 => {
                let Some(id) = unused_ids[side].pop() else {
                    break;
                };
                let is_project = role == Role::Project;
                let budget = if is_project {
                    dice.between(least, most)
                } else {
                    funders_budget(&present[0], most, dice)
                };
                let has_longest_name = dice.below(12) == 0;
                let mut details = Details::plain(role, id, budget as u64, dice.among(&profiles));
                if has_longest_name {
                    details.name = format!("{:x<LONGEST_NAME$}", details.name);
                }
                present[side].push((id, budget));
                drafts.push(Draft::Introduce(role, id, details));
            }
            2 | 3 if !present[side].is_empty() => {
                let position = end_or_middle(present[side].len(), dice);
                drafts.push(Draft::Remove(role, present[side].remove(position).0));
            }
            4 if !present[1].is_empty() => drafts.push(Draft::Select(
                present[1][end_or_middle(present[1].len(), dice)].0,
            )),
            5 => drafts.push(Draft::Report),
            _ => {}
        }
    }
    // Often a last funder, so that the committee has a pool to spend.
    if let Some(id) = unused_ids[1].pop().filter(|_| dice.below(3) > 0) {
        let budget = funders_budget(&present[0], most, dice) as u64;
        let details = Details::plain(Role::Funder, id, budget, dice.among(&profiles));
        drafts.push(Draft::Introduce(Role::Funder, id, details));
    }
    drafts
}

fn end_or_middle(length: usize, dice: &mut Dice) -> usize {
    let anywhere = dice.below(length);
    dice.among(&[0, length - 1, anywhere])
}

/// Mostly just what some of the projects cost, or one less, or enough for any one of them.
fn funders_budget(projects: &[(i64, usize)], highest_cost: usize, dice: &mut Dice) -> usize {
    let one_in = dice.between(1, 4);
    let cost: usize = projects
        .iter()
        .filter(|_| dice.below(one_in) == 0)
        .take(6)
        .map(|(_, budget)| budget)
        .sum();
    let any = dice.between(0, 3 * highest_cost);
    dice.among(&[
        0,
        cost,
        cost,
        cost,
        cost.saturating_sub(1),
        any,
        any,
        highest_cost,
        2 * highest_cost,
    ])
}

/// Those that a year draws from.
fn profiles(seed: u64, dice: &mut Dice) -> Vec<Profile> {
    let count = dice.among(&[1, 2, 3, 6, 40, 40]);
    let draw = |_| {
        let mut near = |values: &[usize]| dice.among(values) + dice.below(2);
        let [category, isee, one_day, another] = match seed % 5 {
            0 => Profile::HIGHEST
                .map(|highest| near(&[1, 1, usize::from(highest) - 1, usize::from(highest) - 1])),
            1 => [
                3,
                near(&[50]),
                near(&[100, 102, 104]),
                near(&[200, 202, 204]),
            ],
            // A step on any axis is worth about as much as on any other, so the weights decide.
            2 => [
                near(&[1, 3]),
                near(&[24, 49, 74]),
                near(&[1, 100]),
                near(&[164, 264, 364]),
            ],
            _ => Profile::HIGHEST.map(|highest| dice.between(1, highest.into())),
        };
        Profile::new(
            [category, isee, one_day.min(another), one_day.max(another)].map(|value| value as u16),
        )
    };
    let mut profiles: Vec<Profile> = (0..count).filter_map(draw).collect();
    if seed.is_multiple_of(5) {
        let corners = [Some(Profile::LOWEST), Profile::new(Profile::HIGHEST)];
        profiles.extend(corners.into_iter().flatten().cycle().take(count));
    }
    profiles
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_year_has_a_warning() {
        for seed in 0..1100 {
            let year = crate::year::write_drafts(&super::year(seed));
            assert_eq!(
                crate::check(year.as_bytes()).unwrap().diagnostics().count(),
                0,
                "{year}"
            );
        }
    }
}
