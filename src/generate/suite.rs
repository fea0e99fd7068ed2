//! The built-in test suite: inputs that are each named for the rule that it probes.

use super::{Plan, Ties, sizes};
use crate::interpreter::Engines;
use crate::support::Error;
use crate::year::write_drafts;

/// Cases follow one another, each under a line `# name: what it probes`.
const WRITTEN: &str = include_str!("suite.txt");

/// Whether the case tests fixed sizes and narrow types.
pub fn is_large(name: &str) -> bool {
    name.starts_with("size-")
}

/// Names and event files, the smallest sort first.
pub fn cases(engines: Engines) -> Result<Vec<(&'static str, String)>, Error> {
    let written = WRITTEN.split("# ").filter_map(|case| {
        let (title, events) = case.split_once('\n')?;
        let lines = events.lines().filter(|line| !line.is_empty());
        Some((
            title.split_once(':')?.0,
            lines.flat_map(|line| [line, "\n"]).collect(),
        ))
    });
    let mut cases: Vec<_> = written.collect();

    // Whole years, for the mistakes that show only when rules meet, or when there is much to hold.
    let year = |seed, projects, funders| Plan {
        ties: Ties::None,
        ..Plan::proportional(seed, projects, Some(funders))
    };
    let plans = [
        (
            "committee-many-picks",
            Plan {
                selections: 0,
                cancellations: 0,
                reports: 0,
                ..year(1, 40, 4)
            },
        ),
        (
            "committee-after-selections",
            Plan {
                selections: 3,
                reports: 1,
                ..year(2, 45, 9)
            },
        ),
        ("year-of-the-course", year(3, 60, 10)),
        (
            "year-of-many-changes",
            Plan {
                selections: 25,
                withdrawals: 18,
                cancellations: 8,
                reports: 8,
                ..year(4, 36, 10)
            },
        ),
        (
            "year-of-many-entries",
            Plan {
                selections: 20,
                cancellations: 90,
                reports: 1,
                ..year(5, 300, 110)
            },
        ),
        (
            "tie-rich-year",
            Plan {
                ties: Ties::Frequent,
                selections: 6,
                ..year(7, 40, 8)
            },
        ),
    ];
    for (name, plan) in plans {
        cases.push((name, write_drafts(&plan.year(engines)?)));
    }
    cases.extend(sizes::cases().map(|(name, drafts)| (name, write_drafts(&drafts))));
    Ok(cases)
}
