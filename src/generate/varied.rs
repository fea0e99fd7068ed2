//! The years that `stress` and `grade` try. Each draws its shape, figures, ids, names and spelling apart, so
//! that rare things meet. All give no warning, fit an `int`, and have names of at most 50 bytes.

use super::dice::Dice;
use super::spelling::{Quirk, Spelling};
use super::{Plan, Ties, edges};
use crate::year::{Draft, LONGEST_NAME, Profile, Role};
use Budgets::{Huge, Large, Tiny, Usual};

const ACCENTED_NAMES: [&str; 5] = ["Città", "Università", "Caffè", "Più", "Èlite"];
const CONFUSING_NAMES: [&str; 6] = ["A", "2024", "stampa", "proposta", "Comitato", "Enti"];

#[derive(Clone, Copy, PartialEq)]
enum Budgets {
    Usual,
    /// Exact fits and free projects abound.
    Tiny,
    /// The year is as large as keeps the textbook's table quick.
    Large,
    /// Only for a year with no selection, which needs no table.
    Huge,
}

/// Events, and a way to write them down.
pub struct SpeltYear {
    pub drafts: Vec<Draft>,
    pub spelling: Spelling,
}

impl SpeltYear {
    pub fn text(&self) -> String {
        self.spelling.write(&self.drafts)
    }

    pub fn text_without_quirk(&self) -> String {
        self.spelling.without_quirk().write(&self.drafts)
    }
}

/// One of the random years of `stress`.
pub fn year(seed: u64) -> SpeltYear {
    let dice = &mut Dice::new(seed);
    let budgets = dice.among(&[Usual, Usual, Tiny, Tiny, Tiny, Large, Large, Huge]);
    let mut drafts = plan(seed, budgets, dice).draw(dice);
    let is_at_corners = dice.below(4) == 0;
    for draft in &mut drafts {
        let Draft::Introduce(role, _, details) = draft else {
            continue;
        };
        details.budget = match (budgets, *role) {
            (Usual, _) => details.budget,
            (Tiny, Role::Project) => dice.below(5) as u64,
            (Tiny, Role::Funder) => dice.below(9) as u64,
            (Large, _) => details.budget * 70 + dice.below(3) as u64,
            (Huge, _) => details.budget * 50_000 + dice.below(3) as u64,
        };
        if is_at_corners && dice.below(3) > 0 {
            let corner =
                dice.among(&[[1; 4], Profile::HIGHEST, [1, 100, 1, 365], [5, 1, 365, 365]]);
            details.profile = Profile::new(corner).unwrap_or(Profile::LOWEST);
        }
    }
    write_in_any_way(drafts, dice)
}

/// One of the small years of `grade`: dense in edge cases, and spelt as the course's files are.
pub fn small_year(seed: u64) -> String {
    let mut drafts = edges::year(seed);
    let dice = &mut Dice::new(!seed);
    let has_selection = drafts.iter().any(|draft| matches!(draft, Draft::Select(_)));
    // One factor for all keeps every exact fit.
    let large = if has_selection { 71 } else { 100_001 };
    let factor = dice.among(&[1, 1, 1, 1, large]);
    for details in drafts.iter_mut().filter_map(Draft::details_mut) {
        details.budget *= factor;
    }
    write_in_any_way(drafts, dice).text_without_quirk()
}

/// Draws the ids, the names and the spelling.
fn write_in_any_way(mut drafts: Vec<Draft>, dice: &mut Dice) -> SpeltYear {
    vary_ids(&mut drafts, dice);
    vary_names(&mut drafts, dice);
    let mut spelling = Spelling::PLAIN;
    if dice.below(2) == 0 {
        spelling.quirk = dice.among(&Quirk::ALL);
    }
    spelling.has_crlf = dice.below(4) == 0;
    SpeltYear { drafts, spelling }
}

/// As they are, from 0, sparse, or down from the largest `int`. They must be 0 to 1000.
fn vary_ids(drafts: &mut [Draft], dice: &mut Dice) {
    let ids = drafts.iter_mut().filter_map(id_of);
    let lowest = ids.min().map_or(0, |id| *id);
    let way = dice.below(5);
    for id in drafts.iter_mut().filter_map(id_of) {
        *id = match way {
            0 => *id - lowest,
            1 => 7 + *id * 1009,
            2 => i64::from(i32::MAX) - (*id - lowest) * 2_000_003,
            _ => *id,
        };
    }
}

fn id_of(draft: &mut Draft) -> Option<&mut i64> {
    match draft {
        Draft::Introduce(_, id, _) | Draft::Remove(_, id) | Draft::Select(id) => Some(id),
        Draft::Report => None,
    }
}

/// As they are, as long as can be, with accents, or repeated and like other words.
fn vary_names(drafts: &mut [Draft], dice: &mut Dice) {
    let way = dice.below(6);
    for (number, details) in drafts.iter_mut().filter_map(Draft::details_mut).enumerate() {
        match way {
            0 => details.name = format!("{:x<LONGEST_NAME$}", details.name),
            1 => details.name = format!("{}{number}", dice.among(&ACCENTED_NAMES)),
            2 => details.name = dice.among(&CONFUSING_NAMES).to_owned(),
            _ => {}
        }
    }
}

fn plan(seed: u64, budgets: Budgets, dice: &mut Dice) -> Plan {
    let projects = match budgets {
        Large | Huge => dice.among(&[4, 8, 12]),
        Usual | Tiny => dice.among(&[4, 8, 12, 24, 40, 60]),
    };
    let funders = if dice.below(5) == 0 {
        2 * projects
    } else {
        1 + dice.below(projects / 4 + 1)
    };
    let selections = match budgets {
        Huge => 0,
        Large => dice.between(1, 5),
        _ => dice.between(0, 2 * funders + 2),
    };
    Plan {
        seed,
        projects,
        funders,
        selections,
        withdrawals: dice.among(&[0, projects / 5, projects / 5, projects / 2, projects]),
        cancellations: dice.among(&[0, funders / 2, funders / 2, funders]),
        reports: dice.below(5),
        ties: dice.among(&[Ties::Natural, Ties::Natural, Ties::Frequent]),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_year_has_a_warning_and_every_kind_comes_up() {
        let years: Vec<String> = (0..600).map(|seed| super::year(seed).text()).collect();
        let small: Vec<String> = (0..100).map(super::small_year).collect();
        for year in years.iter().chain(&small) {
            assert_eq!(
                crate::check(year.as_bytes()).unwrap().diagnostics().count(),
                0,
                "{year}"
            );
            assert!(
                year.split_whitespace().all(|word| word.len() <= 50),
                "{year}"
            );
        }
        for mark in [
            "\r\n",
            "\n\n",
            "\t",
            " +",
            " 0 ",
            "Città",
            "xxxx",
            "2147483647",
        ] {
            assert!(
                years[..300]
                    .iter()
                    .filter(|year| year.contains(mark))
                    .count()
                    >= 10,
                "{mark:?}"
            );
            let is_a_quirk = ["\n\n", "\t", " +"].contains(&mark);
            let is_in_small = small.iter().any(|year| year.contains(mark));
            assert_eq!(is_in_small, !is_a_quirk, "{mark:?}");
        }
    }
}
