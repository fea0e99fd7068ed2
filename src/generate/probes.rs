//! The small inputs on which the parts are judged, in the groups that `diagnosis::parts` names.
//!
//! Nearly all end with `stampa`. It shows that the program got through the events, and does no harm
//! if it is read twice.

use super::edges;
use super::spelling::Spelling;
use crate::year::{Details, Draft, Role, write_drafts};

/// Inputs follow one another, each under a line `# group`. Those of the committee are such that
/// a misreading of one rule changes the set, and as few others as can be.
const WRITTEN: &str = include_str!("probes.txt");
const YEARS_IN_A_GROUP: usize = 14;
/// A program that tries every subset is still quick on so many.
const MOST_PROJECTS: usize = 12;
const MOST_EVENTS: usize = 24;

pub struct Input {
    pub group: &'static str,
    pub text: String,
}

/// The events that a group's random years have, besides introductions and reports.
#[derive(Clone, Copy, PartialEq)]
enum Adding {
    Nothing,
    Selections,
    Removals(Role),
}

pub fn inputs() -> Vec<Input> {
    let mut inputs = Vec::new();
    for written in WRITTEN.split("# ") {
        if let Some((group, events)) = written.split_once('\n') {
            let text = format!("{}\n", events.trim_end());
            inputs.push(Input { group, text });
        }
    }
    for (group, adding) in [
        ("years-of-reports", Adding::Nothing),
        ("years-of-selections", Adding::Selections),
        ("years-of-withdrawals", Adding::Removals(Role::Project)),
        ("years-of-cancellations", Adding::Removals(Role::Funder)),
    ] {
        for drafts in years(adding).take(YEARS_IN_A_GROUP) {
            let text = write_drafts(&with_plain_fields(drafts));
            inputs.push(Input { group, text });
        }
    }
    for (index, drafts) in years(Adding::Nothing).take(YEARS_IN_A_GROUP).enumerate() {
        let spelling = Spelling {
            has_crlf: index % 2 == 1,
            ..Spelling::PLAIN
        };
        inputs.push(Input {
            group: "ids-and-line-ends",
            text: spelling.write(&drafts),
        });
    }
    inputs
}

/// Only years that have what is added, twice or more.
fn years(adding: Adding) -> impl Iterator<Item = Vec<Draft>> {
    let years = (1000..).map(move |seed| cut_down(edges::year(seed), adding));
    years.filter(move |drafts| {
        let is_added = |draft: &&Draft| match draft {
            Draft::Introduce(..) => adding == Adding::Nothing,
            Draft::Select(_) => adding == Adding::Selections,
            Draft::Remove(..) => true,
            Draft::Report => false,
        };
        drafts.iter().filter(is_added).count() >= 2
    })
}

fn cut_down(year: Vec<Draft>, adding: Adding) -> Vec<Draft> {
    let mut drafts = Vec::new();
    let mut projects = 0;
    for draft in year.into_iter().take(MOST_EVENTS) {
        if let Draft::Introduce(Role::Project, ..) = draft {
            projects += 1;
        }
        if projects > MOST_PROJECTS {
            break;
        }
        match draft {
            Draft::Introduce(..) | Draft::Report => drafts.push(draft),
            // The report tells this selection's line from the next one's, if either is left out.
            Draft::Select(_) if adding != Adding::Nothing => drafts.extend([draft, Draft::Report]),
            Draft::Remove(role, _) if adding == Adding::Removals(role) => drafts.push(draft),
            Draft::Select(_) | Draft::Remove(..) => {}
        }
    }
    drafts.push(Draft::Report);
    drafts.dedup();
    drafts
}

/// No id 0 and no long name, which are the report's to test. Some names come twice.
fn with_plain_fields(mut drafts: Vec<Draft>) -> Vec<Draft> {
    let names = 2 + drafts.len() as i64 % 3 * 1000;
    for draft in &mut drafts {
        match draft {
            Draft::Introduce(role, id, details) => {
                *id += 1;
                *details = Details::plain(*role, *id % names, details.budget, details.profile);
            }
            Draft::Remove(_, id) | Draft::Select(id) => *id += 1,
            Draft::Report => {}
        }
    }
    drafts
}
