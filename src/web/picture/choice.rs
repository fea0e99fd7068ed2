//! A selection or the committee in a picture: the right set, and the student's beside it.

use foldhash::HashSet;
use serde::Serialize;

use super::list::{List, Project};
use crate::checker::ProjectKey;
use crate::diff::Judgement;
use crate::engines::dispersion::diversity;
use crate::interpreter::{Decision, Payer, Reasons, Status, Year, trace};
use crate::parser::transcript::{Reading, Sort, single_spaced};
use crate::text::{INPUT, Source, count};

/// The student's output, if there is one, and what the diff made of it.
pub type Judged<'a> = Option<&'a (Source, Judgement)>;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Choice {
    is_committee: bool,
    title: String,
    sets: Vec<Set>,
    remarks: Vec<String>,
}

#[derive(Serialize)]
struct Set {
    title: String,
    /// What the projects' figures are, if they have any.
    figure: Option<&'static str>,
    projects: List<Project>,
    total: String,
}

/// `followed` is the set that the year goes on from.
pub fn choice(judged: Judged, year: &Year, decision: &Decision, followed: &[ProjectKey]) -> Choice {
    let events = year.events;
    let best: Vec<(i64, Option<u64>)> = match &decision.reasons {
        Reasons::Knapsack { .. } => events
            .ids(&decision.chosen)
            .into_iter()
            .map(|id| (id, None))
            .collect(),
        Reasons::Dispersion(committee) => {
            let picks = committee.picks_from(committee.outcome.winner);
            picks
                .map(|(pick, distances)| (events[pick].id, Some(distances)))
                .collect()
        }
    };
    let is_committee = decision.payer == Payer::Committee;
    let title = if is_committee {
        "The picks, in order"
    } else {
        "The best set"
    };
    let claimed = claimed(judged, year, followed);
    let mut choice = Choice {
        is_committee,
        title: trace::situation(year, decision),
        sets: vec![set(year, decision, title, &best, claimed.as_deref())],
        remarks: Vec::new(),
    };
    let Some((_, judgement)) = judged else {
        return choice;
    };
    match claimed {
        Some(ids) => {
            let ids: Vec<_> = ids.into_iter().map(|id| (id, None)).collect();
            choice.sets.push(set(
                year,
                decision,
                "Your set",
                &ids,
                Some(&events.ids(&decision.chosen)),
            ));
        }
        None => choice
            .remarks
            .push("No line of your output could be matched with this choice.".to_owned()),
    }
    let first_wrong = judgement
        .mistakes
        .iter()
        .filter_map(|mistake| mistake.place_in(INPUT))
        .min();
    if let Some(wrong) = first_wrong.filter(|wrong| year.at().is_none_or(|at| wrong.line < at.line))
    {
        choice.remarks.push(format!(
            "Your output goes wrong earlier, at the event on line {}. The picture follows the right rules, \
                 so your program may have other money and projects here.",
            wrong.line
        ));
    }
    choice
}

/// The ids that the student's output gives for the current choice.
fn claimed(judged: Judged, year: &Year, followed: &[ProjectKey]) -> Option<Vec<i64>> {
    let (output, judgement) = judged?;
    if judgement.verdict.is_right() {
        return Some(year.events.ids(followed));
    }
    let (_, at) = judgement
        .choices
        .lines
        .iter()
        .find(|(event, _)| *event == year.at().map(|at| at.line))?;
    match Reading::of(&single_spaced(output.slice(at.span))).sort {
        Sort::Choice(claim) => Some(claim.ids),
        _ => None,
    }
}

/// Each id comes with its distances, if it is a pick. `other` is the set that stands beside this one.
fn set(
    year: &Year,
    decision: &Decision,
    title: &str,
    ids: &[(i64, Option<u64>)],
    other: Option<&[i64]>,
) -> Set {
    let (events, keys) = (year.events, year.events.projects_by_id());
    let other: Option<HashSet<&i64>> = other.map(|ids| ids.iter().collect());
    let funder = if let Payer::Funder(funder) = decision.payer {
        Some(funder)
    } else {
        None
    };
    let projects = List::of(ids, |&(id, distances)| {
        let key = keys.get(&id).copied();
        let remark = if key.is_none_or(|key| year.status(key) != Status::Available) {
            year.describe_status(id, key)
        } else if other.as_ref().is_some_and(|other| !other.contains(&id)) {
            "only in this set".to_owned()
        } else {
            String::new()
        };
        let figure = funder
            .zip(key)
            .map(|(funder, key)| events.preference(funder, &[key]))
            .or(distances);
        Project {
            id: id.to_string(),
            figure,
            remark,
            ..key.map(|key| Project::new(events, key)).unwrap_or_default()
        }
    });
    let mut set: Vec<ProjectKey> = ids
        .iter()
        .filter_map(|(id, _)| keys.get(id).copied())
        .collect();
    set.sort_unstable();
    set.dedup();
    let worth = match funder {
        Some(funder) => format!("preference {}", events.preference(funder, &set)),
        None => format!(
            "diversity {}",
            diversity(set.iter().map(|&key| events[key].profile))
        ),
    };
    let total = format!(
        "{}: cost {} of {}, {worth}",
        count(set.len(), "project"),
        events.cost(&set),
        decision.budget
    );
    let has_distances = ids.iter().any(|(_, distances)| distances.is_some());
    let figure = if funder.is_some() {
        Some("Preference")
    } else {
        has_distances.then_some("Distances")
    };
    Set {
        title: title.to_owned(),
        figure,
        projects,
        total,
    }
}
