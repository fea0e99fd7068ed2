//! A selection or the committee in a picture: where the right set and the student's differ, and why.

use foldhash::HashSet;
use serde::Serialize;

use super::Painter;
use super::list::{List, Project};
use super::picks::{Picks, picks};
use crate::checker::{Events, ProjectKey};
use crate::diff::Judgement;
use crate::engines::dispersion::diversity;
use crate::interpreter::{Decision, Payer, Reasons, Status, Year, trace, working};
use crate::text::{Source, count};
use crate::year::Subject;

/// The student's output, and what the diff made of it.
pub struct Judged {
    pub output: Source,
    pub judgement: Judgement,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Choice {
    is_committee: bool,
    situation: String,
    /// The right set's, and then the student's.
    totals: Vec<Total>,
    /// The differences come first.
    groups: Vec<Group>,
    picks: Option<Picks>,
    remarks: Vec<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Total {
    title: &'static str,
    size: String,
    cost: String,
    is_over_budget: bool,
    worth: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Group {
    title: &'static str,
    is_difference: bool,
    is_wrong: bool,
    projects: List<Project>,
}

/// `followed` is the set that the year goes on from.
pub fn choice(
    painter: &Painter,
    year: &Year,
    decision: &Decision,
    followed: &[ProjectKey],
) -> Choice {
    let Painter {
        judged,
        start,
        subject,
        ..
    } = *painter;
    let events = year.events;
    let is_committee = decision.payer == Payer::Committee;
    let claimed = claimed(judged, year, followed);
    let yours = claimed.as_ref().map(|ids| keys_of(events, ids));
    let mut choice = Choice {
        is_committee,
        situation: trace::situation(year, decision),
        totals: Vec::new(),
        groups: Vec::new(),
        picks: None,
        remarks: remarks(judged, year, claimed.is_some()),
    };
    if let Reasons::Dispersion(committee) = &decision.reasons {
        choice.picks = picks(events, committee, decision.budget, start, yours.as_deref());
    }

    let best = events.ids(&decision.chosen);
    let is_right = match (&claimed, &yours) {
        (Some(ids), Some(set)) => ids.len() == set.len() && year.allows(decision, set),
        _ => true,
    };
    let is_a_tie = is_right && yours.as_ref().is_some_and(|set| events.ids(set) != best);
    let mut title = "The best set";
    let mut only_there = "Only in the best set";
    if is_a_tie {
        title = "Another set, as good as yours";
        only_there = "Only in the other set";
    } else if is_committee {
        title = "The winning set";
        only_there = "Only in the winning set";
    }
    choice
        .totals
        .push(total(events, decision, title, &decision.chosen));
    if let Some(set) = &yours {
        choice.totals.push(total(events, decision, "Your set", set));
    }

    let mut add_group = |title, ids: Vec<i64>, is_difference: bool| {
        if !ids.is_empty() {
            choice.groups.push(Group {
                title,
                is_difference,
                is_wrong: is_difference && !is_right,
                projects: projects(year, decision, &ids, subject),
            });
        }
    };
    let mut rest: Vec<i64> = year.available().map(|key| events[key].id).collect();
    rest = without(&rest, &best);
    if let Some(claimed) = &claimed {
        let lacking = without(&best, claimed);
        add_group(only_there, lacking.clone(), true);
        add_group("Only in your set", without(claimed, &best), true);
        add_group("In both sets", without(&best, &lacking), false);
        rest = without(&rest, claimed);
    } else {
        add_group("Chosen", best, false);
    }
    add_group("Not chosen", rest, false);
    choice
}

fn without(ids: &[i64], others: &[i64]) -> Vec<i64> {
    let others: HashSet<&i64> = others.iter().collect();
    ids.iter()
        .copied()
        .filter(|id| !others.contains(id))
        .collect()
}

/// Each project comes once, and only those that exist do.
fn keys_of(events: &Events, ids: &[i64]) -> Vec<ProjectKey> {
    let keys = ids.iter().filter_map(|&id| events.project_with_id(id));
    let mut set: Vec<ProjectKey> = keys.collect();
    set.sort_unstable();
    set.dedup();
    set
}

/// The ids that the student's output gives for the current choice.
fn claimed(judged: Option<&Judged>, year: &Year, followed: &[ProjectKey]) -> Option<Vec<i64>> {
    let judgement = &judged?.judgement;
    if judgement.is_right() {
        return Some(year.events.ids(followed));
    }
    judgement.choices.claimed.get(&year.line()).cloned()
}

fn remarks(judged: Option<&Judged>, year: &Year, has_a_line: bool) -> Vec<String> {
    let mut remarks = Vec::new();
    let Some(Judged { judgement, .. }) = judged else {
        return remarks;
    };
    if !has_a_line {
        remarks.push("No line of your output could be matched with this choice.".to_owned());
    }
    if let Some(line) = judgement.choices.first_divergence
        && year.at().is_none_or(|at| line < at.line)
    {
        remarks.push(format!(
            "Your output goes wrong earlier, at the event on line {line}. So your program may have \
             other money and projects here."
        ));
    }
    remarks
}

fn total(events: &Events, decision: &Decision, title: &'static str, set: &[ProjectKey]) -> Total {
    let worth = match decision.payer {
        Payer::Funder(funder) => format!("preference {}", events.preference(funder, set)),
        Payer::Committee => format!(
            "diversity {}",
            diversity(set.iter().map(|&key| events[key].profile))
        ),
    };
    let cost = events.cost(set);
    Total {
        title,
        size: count(set.len(), "project"),
        cost: format!("cost {cost} of {}", decision.budget),
        is_over_budget: cost > decision.budget,
        worth,
    }
}

fn projects(
    year: &Year,
    decision: &Decision,
    ids: &[i64],
    subject: Option<Subject>,
) -> List<Project> {
    let events = year.events;
    let is_marked = |&id: &i64| subject == Some(Subject::Project(id));
    List::keeping(ids.iter().copied(), is_marked, |id| {
        let key = events.project_with_id(id);
        let mut project = key.map(|key| Project::new(events, key)).unwrap_or_default();
        project.id = id.to_string();
        project.is_marked = is_marked(&id);
        if key.is_none_or(|key| year.status(key) != Status::Available) {
            project.remark = year.describe_status(id);
        } else if project.cost > Some(decision.budget) {
            project.remark = "over the budget".to_owned();
        }
        if let Some(key) = key
            && let Payer::Funder(funder) = decision.payer
        {
            project.working = working::preference(events[key].profile, events[funder].profile);
        }
        project
    })
}
