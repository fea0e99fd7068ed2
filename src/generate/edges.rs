//! Small years that are dense in edge cases: zero and equal budgets, exact fits, ties, extreme fields, and
//! removals at each end of a list. They are in plain form, and any solution has to get them right.

use super::dice::Dice;
use super::{profile, with_days_in_order};
use crate::year::{Details, Draft, Keyword, LONGEST_NAME, Profile, Role};

pub fn year(seed: u64) -> Vec<Draft> {
    let mut dice = Dice::new(seed);
    let (lowest_cost, highest_cost) =
        dice.among(&[(0, 2), (0, 4), (1, 1), (1, 3), (1, 9), (5, 40)]);
    let profiles = profiles(seed, &mut dice);
    let mix = dice.below(MIXES);
    let length = dice.among(&[4, 8, 14, 20, 30, 30, 45, 60]);
    let mut year = Writer {
        projects: Parties::new(length, &mut dice),
        funders: Parties::new(length, &mut dice),
        lowest_cost,
        highest_cost,
        profiles,
        dice,
        drafts: Vec::new(),
    };
    while year.drafts.len() < length {
        match year.dice.keyword(|keyword| weights(keyword)[mix]) {
            Some(Keyword::Proposal) => year.introduce(Role::Project),
            Some(Keyword::Registration) => year.introduce(Role::Funder),
            Some(Keyword::Withdrawal) => year.remove(Role::Project),
            Some(Keyword::Cancellation) => year.remove(Role::Funder),
            Some(Keyword::Selection) => year.select(),
            Some(Keyword::Report) | None => year.drafts.push(Draft::Report),
        }
    }
    // Often a last funder, so that the committee has a pool to spend.
    if year.dice.below(3) > 0 {
        year.add_last_funder();
    }
    year.drafts
}

const MIXES: usize = 5;

/// How often the event comes, in each of the mixes that a year may have.
fn weights(keyword: Keyword) -> [usize; MIXES] {
    match keyword {
        Keyword::Proposal => [8, 6, 12, 5, 4],
        Keyword::Registration => [2, 3, 2, 4, 2],
        Keyword::Withdrawal => [2, 4, 1, 1, 4],
        Keyword::Cancellation => [1, 3, 0, 3, 2],
        Keyword::Selection => [3, 4, 1, 5, 2],
        Keyword::Report => [2, 3, 1, 2, 3],
    }
}

struct Writer {
    projects: Parties,
    funders: Parties,
    /// No project costs less.
    lowest_cost: usize,
    highest_cost: usize,
    profiles: Vec<Profile>,
    dice: Dice,
    drafts: Vec<Draft>,
}

/// The projects, or the funders.
struct Parties {
    /// There are more of these than the year has events.
    unused_ids: Vec<i64>,
    /// The parties are in order of arrival.
    present: Vec<Party>,
}

struct Party {
    id: i64,
    budget: usize,
}

impl Parties {
    fn new(events: usize, dice: &mut Dice) -> Self {
        let mut unused_ids: Vec<i64> = (0..=events as i64).collect();
        unused_ids.extend([99, 100, 101, 999, 1000]);
        dice.shuffle(&mut unused_ids);
        Self {
            unused_ids,
            present: Vec::new(),
        }
    }
}

impl Writer {
    fn parties(&mut self, role: Role) -> &mut Parties {
        match role {
            Role::Project => &mut self.projects,
            Role::Funder => &mut self.funders,
        }
    }

    fn introduce(&mut self, role: Role) {
        let id = self.parties(role).unused_ids.pop().unwrap_or_default();
        let budget = match role {
            Role::Project => self.dice.between(self.lowest_cost, self.highest_cost),
            Role::Funder => self.funders_budget(),
        };
        let has_longest_name = self.dice.below(12) == 0;
        let profile = self.dice.among(&self.profiles);
        let mut details = Details::plain(role, id, budget as u64, profile);
        if has_longest_name {
            details.name = format!("{:x<LONGEST_NAME$}", details.name);
        }
        self.parties(role).present.push(Party { id, budget });
        self.drafts.push(Draft::Introduce(role, id, details));
    }

    fn add_last_funder(&mut self) {
        let id = self.funders.unused_ids.pop().unwrap_or_default();
        let budget = self.funders_budget() as u64;
        let profile = self.dice.among(&self.profiles);
        let details = Details::plain(Role::Funder, id, budget, profile);
        self.drafts
            .push(Draft::Introduce(Role::Funder, id, details));
    }

    fn remove(&mut self, role: Role) {
        if let Some(position) = self.end_or_middle(role) {
            let party = self.parties(role).present.remove(position);
            self.drafts.push(Draft::Remove(role, party.id));
        }
    }

    fn select(&mut self) {
        if let Some(position) = self.end_or_middle(Role::Funder) {
            let id = self.funders.present[position].id;
            self.drafts.push(Draft::Select(id));
        }
    }

    /// The position of one of those present, if there are any.
    fn end_or_middle(&mut self, role: Role) -> Option<usize> {
        let length = self.parties(role).present.len();
        if length == 0 {
            return None;
        }
        let anywhere = self.dice.below(length);
        Some(self.dice.among(&[0, length - 1, anywhere]))
    }

    /// Mostly just what up to six of the projects cost, or one less, or enough for any one of them.
    fn funders_budget(&mut self) -> usize {
        let one_in = self.dice.between(1, 4);
        let mut cost = 0;
        let mut taken = 0;
        for project in &self.projects.present {
            if taken < 6 && self.dice.below(one_in) == 0 {
                cost += project.budget;
                taken += 1;
            }
        }
        let one_less = cost.saturating_sub(1);
        let highest = self.highest_cost;
        let any = self.dice.between(0, 3 * highest);
        let budgets = [
            0,
            cost,
            cost,
            cost,
            one_less,
            any,
            any,
            highest,
            2 * highest,
        ];
        self.dice.among(&budgets)
    }
}

/// The profiles that a year draws from.
fn profiles(seed: u64, dice: &mut Dice) -> Vec<Profile> {
    let count = dice.among(&[1, 2, 3, 6, 40, 40]);
    let mut profiles = Vec::new();
    for _ in 0..count {
        profiles.push(match seed % 5 {
            0 => near_a_corner(dice),
            1 => in_one_cluster(dice),
            2 => on_a_grid(dice),
            _ => profile(dice),
        });
    }
    if seed.is_multiple_of(5) {
        let highest = Profile::new(Profile::HIGHEST).unwrap_or(Profile::LOWEST);
        let corners = [Profile::LOWEST, highest];
        profiles.extend(corners.into_iter().cycle().take(count));
    }
    profiles
}

/// Draws one of the values, or that value plus one.
fn near(values: &[usize], dice: &mut Dice) -> usize {
    dice.among(values) + dice.below(2)
}

fn near_a_corner(dice: &mut Dice) -> Profile {
    let coordinates = Profile::HIGHEST.map(|highest| {
        let high = usize::from(highest) - 1;
        near(&[1, 1, high, high], dice)
    });
    with_days_in_order(coordinates)
}

fn in_one_cluster(dice: &mut Dice) -> Profile {
    let isee = near(&[50], dice);
    let start = near(&[100, 102, 104], dice);
    let end = near(&[200, 202, 204], dice);
    with_days_in_order([3, isee, start, end])
}

/// A step on any axis is worth about as much as on any other, so the weights decide.
fn on_a_grid(dice: &mut Dice) -> Profile {
    let category = near(&[1, 3], dice);
    let isee = near(&[24, 49, 74], dice);
    let start = near(&[1, 100], dice);
    let end = near(&[164, 264, 364], dice);
    with_days_in_order([category, isee, start, end])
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
