//! The suite's cases for fixed sizes and narrow types. Each is large in one way only, so that a
//! textbook solution with linked lists stays quick. Their bytes may never change.

use super::dice::Dice;
use super::{NamedInput, profile};
use crate::year::{Details, Draft, LONGEST_NAME, Profile, Role, write_drafts};

/// Past the round numbers that arrays are given.
const VERY_MANY: i64 = 10_050;
const MANY: i64 = 1_100;
const HIGHEST_INT: i64 = i32::MAX as i64;

type Recipe = fn(&mut Writer);

const RECIPES: [(&str, Recipe); 10] = [
    ("size-longest-lines", longest_lines),
    ("size-large-pool", large_pool),
    ("size-many-picks", many_picks),
    ("size-many-candidates", many_candidates),
    ("size-many-changes", many_changes),
    ("size-long-lists", long_lists),
    ("size-wide-table", wide_table),
    ("size-large-budget", large_budget),
    ("size-many-funders", many_funders),
    ("size-many-projects", many_projects),
];

pub fn cases() -> Vec<NamedInput> {
    let mut cases = Vec::new();
    for (name, recipe) in RECIPES {
        let mut writer = Writer {
            dice: Dice::new(11),
            drafts: Vec::new(),
        };
        recipe(&mut writer);
        cases.push(NamedInput::new(name, write_drafts(&writer.drafts)));
    }
    cases
}

struct Writer {
    dice: Dice,
    drafts: Vec<Draft>,
}

impl Writer {
    fn add(&mut self, role: Role, id: i64, budget: u64) {
        let profile = profile(&mut self.dice);
        self.add_at(role, id, budget, profile.coordinates());
    }

    fn add_at(&mut self, role: Role, id: i64, budget: u64, coordinates: [u16; 4]) {
        let profile = Profile::new(coordinates).unwrap_or(Profile::LOWEST);
        let details = Details::plain(role, id, budget, profile);
        self.drafts.push(Draft::Introduce(role, id, details));
    }
}

/// Lines of 100 characters, and budgets that a `float` would round.
fn longest_lines(year: &mut Writer) {
    year.add_at(Role::Funder, HIGHEST_INT, 1_000_000_007, Profile::HIGHEST);
    year.add_at(Role::Project, HIGHEST_INT, 1_000_000_001, Profile::HIGHEST);
    year.add_at(Role::Project, HIGHEST_INT - 1, 5, [1, 100, 100, 101]);
    for details in year.drafts.iter_mut().filter_map(Draft::details_mut) {
        details.name = format!("{:x<LONGEST_NAME$}", details.name);
    }
}

/// A pool of two thousand million, which still fits an `int`.
fn large_pool(year: &mut Writer) {
    for id in 1..=5 {
        year.add(Role::Funder, id, 400_000_000 + id as u64);
    }
    for id in 1..=4 {
        year.add(Role::Project, id, 20_000_001 + 2 * id as u64);
    }
}

/// A selection of 50, then 104 picks from two far corners: preferences and distances add up past 16 bits.
fn many_picks(year: &mut Writer) {
    year.add(Role::Funder, 1, 104);
    for id in 1..=110 {
        let [category, isee, start, days] =
            [1, 5, 20, 20].map(|most| year.dice.between(1, most) as u16);
        let end = start + days;
        let near = [category, isee, start, end];
        let far = [5, 101 - isee, 366 - end, 366 - start];
        year.add_at(Role::Project, id, 1, if id % 2 == 0 { near } else { far });
    }
    year.add_at(Role::Funder, 2, 50, [1; 4]);
    year.drafts
        .extend([Draft::Select(2), Draft::Remove(Role::Funder, 2)]);
}

/// The committee can afford any two, and the last two are the farthest apart.
fn many_candidates(year: &mut Writer) {
    year.add(Role::Funder, 1, 25);
    for id in 1..=MANY {
        year.add(Role::Project, id, 10);
    }
    year.add_at(Role::Project, MANY + 1, 11, [1; 4]);
    year.add_at(Role::Project, MANY + 2, 12, Profile::HIGHEST);
}

/// One funder selects 600 times, and is refunded 300 times.
fn many_changes(year: &mut Writer) {
    year.add(Role::Funder, 1, 700);
    for id in 1..=600 {
        year.add(Role::Project, id, 2);
        year.drafts.push(Draft::Select(1));
        if id % 2 == 0 {
            year.drafts.push(Draft::Remove(Role::Project, id - 1));
        }
    }
}

/// One funder takes 1,100 projects with ten-digit ids, and leaves them to another.
fn long_lists(year: &mut Writer) {
    for id in 1..=2 {
        year.add(Role::Funder, id, MANY as u64);
    }
    for number in 0..MANY {
        let shuffled = number * 37 % MANY;
        year.add(Role::Project, HIGHEST_INT - shuffled * 999_983, 1);
    }
    year.drafts.extend([
        Draft::Select(1),
        Draft::Remove(Role::Funder, 1),
        Draft::Select(2),
    ]);
}

/// Ten million cells, which no stack of 8 MiB holds.
fn wide_table(year: &mut Writer) {
    year.add(Role::Funder, 1, 50_000);
    for id in 1..=200 {
        let budget = year.dice.between(9_000, 20_000);
        year.add(Role::Project, id, budget as u64);
    }
    year.drafts.push(Draft::Select(1));
}

/// A single row of the table is larger than 8 MiB.
fn large_budget(year: &mut Writer) {
    year.add(Role::Funder, 1, 2_100_000);
    for id in 1..=3 {
        year.add(Role::Project, id, 1_049_998 + id as u64);
    }
    year.drafts.push(Draft::Select(1));
}

fn many_funders(year: &mut Writer) {
    for id in 1..=VERY_MANY {
        year.add(Role::Funder, id, 7);
    }
    for id in 1..=3 {
        year.add(Role::Project, id, 3 + id as u64);
    }
    year.drafts.extend([
        Draft::Select(VERY_MANY),
        Draft::Remove(Role::Funder, VERY_MANY - 1),
    ]);
}

/// Only the last few are affordable, so that the table and the committee stay small.
fn many_projects(year: &mut Writer) {
    year.add(Role::Funder, 1, 20);
    for id in 1..=VERY_MANY {
        let budget = if id > VERY_MANY - 6 { 6 } else { 500 };
        year.add(Role::Project, id, budget);
    }
    year.drafts
        .extend([Draft::Select(1), Draft::Remove(Role::Project, VERY_MANY)]);
}
