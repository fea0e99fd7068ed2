//! The built-in test suite: inputs that are each named for the rule that it probes.

use super::{NamedInput, Plan, Ties, sizes};
use crate::interpreter::Engines;
use crate::support::Error;
use crate::year::write_drafts;

/// Cases follow one another, each under a line `# name: what it probes`.
const WRITTEN: &str = include_str!("suite.txt");

/// Whether the case tests fixed sizes and narrow types.
pub fn is_large(name: &str) -> bool {
    name.starts_with("size-")
}

/// The smallest sort comes first.
pub fn cases(engines: Engines) -> Result<Vec<NamedInput>, Error> {
    let mut cases = written_cases();
    cases.extend(whole_years(engines)?);
    cases.extend(sizes::cases());
    Ok(cases)
}

fn written_cases() -> Vec<NamedInput> {
    let mut cases: Vec<NamedInput> = Vec::new();
    for line in WRITTEN.lines() {
        if let Some(title) = line.strip_prefix("# ")
            && let Some((name, _what_it_probes)) = title.split_once(':')
        {
            cases.push(NamedInput::new(name, String::new()));
        } else if let Some(case) = cases.last_mut()
            && !line.is_empty()
        {
            case.text += line;
            case.text += "\n";
        }
    }
    cases
}

/// For the mistakes that show only when rules meet, or when there is much to hold.
fn whole_years(engines: Engines) -> Result<Vec<NamedInput>, Error> {
    let usual = |seed, projects, funders| Plan {
        ties: Ties::None,
        ..Plan::proportional(seed, projects, Some(funders))
    };
    let many_picks = Plan {
        selections: 0,
        cancellations: 0,
        reports: 0,
        ..usual(1, 40, 4)
    };
    let after_selections = Plan {
        selections: 3,
        reports: 1,
        ..usual(2, 45, 9)
    };
    let of_the_course = usual(3, 60, 10);
    let many_changes = Plan {
        selections: 25,
        withdrawals: 18,
        cancellations: 8,
        reports: 8,
        ..usual(4, 36, 10)
    };
    let many_entries = Plan {
        selections: 20,
        cancellations: 90,
        reports: 1,
        ..usual(5, 300, 110)
    };
    let tie_rich = Plan {
        ties: Ties::Frequent,
        selections: 6,
        ..usual(7, 40, 8)
    };

    let mut cases = Vec::new();
    for (name, plan) in [
        ("committee-many-picks", many_picks),
        ("committee-after-selections", after_selections),
        ("year-of-the-course", of_the_course),
        ("year-of-many-changes", many_changes),
        ("year-of-many-entries", many_entries),
        ("tie-rich-year", tie_rich),
    ] {
        let drafts = plan.year(engines)?;
        cases.push(NamedInput::new(name, write_drafts(&drafts)));
    }
    Ok(cases)
}
