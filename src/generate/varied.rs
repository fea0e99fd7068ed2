//! The years that `stress` tries. Each draws its shape, figures, ids, names and spelling apart, so
//! that rare things meet. All give no warning, fit an `int`, and have names of at most 50 bytes.

use super::dice::Dice;
use super::spelling::{Quirk, Spelling};
use super::{Plan, Ties};
use crate::year::{Draft, LONGEST_NAME, Profile, Role};
use Budgets::{Huge, Large, Tiny, Usual};

#[derive(Clone, Copy, PartialEq)]
enum Budgets {
    Usual,
    /// Exact fits and free projects abound.
    Tiny,
    /// As large as keeps the textbook's table quick.
    Large,
    /// Only for a year with no selection, which needs no table.
    Huge,
}

pub fn year(seed: u64) -> String {
    let dice = &mut Dice::new(seed);
    let budgets = dice.among(&[Usual, Usual, Tiny, Tiny, Tiny, Large, Large, Huge]);
    let plan = plan(seed, budgets, dice);
    let mut drafts = plan.draw(dice);

    // Ids from 1, from 0, sparse, or up to the largest `int`.
    let (first_id, id_step) = dice.among(&[
        (1, 1),
        (1, 1),
        (0, 1),
        (7, 1009),
        (i32::MAX.into(), -16_777_259),
    ]);
    let (naming, at_corners) = (dice.below(6), dice.below(4) == 0);
    for draft in &mut drafts {
        if let Draft::Introduce(_, id, _) | Draft::Remove(_, id) | Draft::Select(id) = draft {
            *id = first_id + (*id - 1) * id_step;
        }
        let Draft::Introduce(role, id, details) = draft else {
            continue;
        };
        details.budget = match (budgets, *role) {
            (Usual, _) => details.budget,
            (Tiny, Role::Project) => dice.below(5) as u64,
            (Tiny, Role::Funder) => dice.below(9) as u64,
            (Large, _) => details.budget * 70 + dice.below(3) as u64,
            (Huge, _) => details.budget * 50_000 + dice.below(3) as u64,
        };
        details.name = match naming {
            0 => format!("{:x<LONGEST_NAME$}", details.name),
            1 => format!(
                "{}{id}",
                dice.among(&["Città", "Università", "Caffè", "Più", "Èlite"])
            ),
            2 => dice
                .among(&["A", "2024", "stampa", "proposta", "Comitato", "Enti"])
                .to_owned(),
            _ => std::mem::take(&mut details.name),
        };
        if at_corners && dice.below(3) > 0 {
            let corner =
                dice.among(&[[1; 4], Profile::HIGHEST, [1, 100, 1, 365], [5, 1, 365, 365]]);
            details.profile = Profile::new(corner).unwrap_or(Profile::LOWEST);
        }
    }
    let quirk = if dice.below(2) == 0 {
        Quirk::None
    } else {
        dice.among(&Quirk::ALL)
    };
    Spelling {
        has_crlf: dice.below(4) == 0,
        quirk,
    }
    .write(&drafts)
}

fn plan(seed: u64, budgets: Budgets, dice: &mut Dice) -> Plan {
    let is_small = matches!(budgets, Large | Huge);
    let projects = dice.among(if is_small {
        &[4, 8, 12]
    } else {
        &[4, 8, 12, 24, 40, 60]
    });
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
        let years: Vec<String> = (0..600).map(super::year).collect();
        for year in &years {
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
        }
    }
}
