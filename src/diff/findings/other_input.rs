//! Notices an output that was printed for another input.

use foldhash::{HashMap, HashSet};

use crate::checker::{Events, Party};
use crate::diff::reading::{Content, Printed, Row};
use crate::text::{Message, message};
use crate::year::{Profile, Section};

/// Fewer may be a program's own mistakes.
const LEAST_PROJECTS: usize = 3;
/// Of a project's five figures, so many may be those of another by chance.
const MOST_BY_CHANCE: usize = 2;

/// A finding, if most of the projects that the output lists are plausible ones that the input lacks.
pub fn finding(lines: &[Printed], events: &Events) -> Option<Message> {
    let mut is_foreign_by_id = HashMap::default();
    let projects = events.project_keys();
    let profiles = projects
        .map(|key| events[key].profile.coordinates())
        .collect();
    let mut first = None;
    for printed in lines {
        let Content::Row(Section::Funded | Section::Available, row) = &printed.content else {
            continue;
        };
        let id = row.fields.first();
        if is_foreign_by_id.contains_key(&id) {
            continue;
        }
        let is_foreign = is_foreign(row, events, &profiles);
        if is_foreign && first.is_none() {
            first = Some(printed.line.location());
        }
        is_foreign_by_id.insert(id, is_foreign);
    }
    let listed = is_foreign_by_id.len();
    let foreign = is_foreign_by_id.values().filter(|&&is| is).count();
    if foreign < LEAST_PROJECTS || 2 * foreign <= listed {
        return None;
    }
    let finding = message!(
        OtherInput,
        "the output seems to be for another input: {foreign} of its {listed} projects are not in this one"
    )
    .on_output(first?, "the input has no such project")
    .help("Check the names of the two files, and which file your program reads.");
    Some(finding)
}

/// Whether the row has figures that a project can have, and that the input gives to none.
fn is_foreign(row: &Row, events: &Events, profiles: &HashSet<[u16; 4]>) -> bool {
    let Some(figures) = row.figures() else {
        return false;
    };
    let figures = figures.map(|figure| u64::try_from(figure).unwrap_or(u64::MAX));
    let [_, category, isee, start, end] = figures.map(|figure| u16::try_from(figure).unwrap_or(0));
    let Some(profile) = Profile::new([category, isee, start, end]) else {
        return false;
    };
    let key = row.id().and_then(|id| events.project_with_id(id));
    if key.is_some_and(|key| shared_figures(&events[key], figures) > MOST_BY_CHANCE) {
        return false;
    }
    // A row may have the wrong id, and be right otherwise.
    !profiles.contains(&profile.coordinates())
}

/// In any order, as a program may read or print them in another.
fn shared_figures(project: &Party, figures: [u64; 5]) -> usize {
    let mut own = vec![project.budget.get()];
    own.extend(project.profile.coordinates().map(u64::from));
    own.retain(|figure| figures.contains(figure));
    own.len()
}
