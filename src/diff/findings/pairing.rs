//! The lines of a report that are due and those that were printed, and which stands for which.

use std::borrow::Cow;

use foldhash::HashMap;

use crate::text::Line;
use crate::year::{Record, Section};

/// A line of the right report.
pub struct Due {
    pub text: String,
    pub section: Section,
    /// `None` for a heading.
    pub id: Option<i64>,
}

impl Due {
    pub fn all<'a>(report: impl Iterator<Item = Record<'a>>) -> Vec<Self> {
        let mut section = Section::Funders;
        let due = |record: Record| {
            let id = match record {
                Record::Funder { id, .. } | Record::Project { id, .. } => Some(id),
                Record::Heading(heading) => {
                    section = heading;
                    None
                }
                Record::Choice { .. } => None,
            };
            Self {
                text: record.text(),
                section,
                id,
            }
        };
        report.map(due).collect()
    }

    /// "the row of project 7", "the heading `Enti`".
    pub fn name(&self) -> String {
        match (self.id, self.section) {
            (None, _) => format!("the heading `{}`", self.text),
            (Some(id), Section::Funders) => format!("the row of funder {id}"),
            (Some(id), _) => format!("the row of project {id}"),
        }
    }
}

pub struct Printed<'a> {
    pub line: Line<'a>,
    /// Single-spaced.
    pub text: Cow<'a, str>,
    /// The section that it stands in.
    pub section: Section,
    pub is_noise: bool,
    /// The index of the due line that it was meant to be.
    pub meant: Option<usize>,
}

impl Printed<'_> {
    pub fn id(&self) -> Option<i64> {
        self.text.split(' ').next()?.parse().ok()
    }
}

/// For each due line, whether no printed one stands for it.
pub fn unpaired(due: &[Due], printed: &[Printed]) -> Vec<bool> {
    let mut unpaired = vec![true; due.len()];
    printed
        .iter()
        .flat_map(|row| row.meant)
        .for_each(|index| unpaired[index] = false);
    unpaired
}

/// Pairs a wrong row with the due one for the same funder or project.
pub fn pair_by_id(due: &[Due], printed: &mut [Printed]) {
    let key = |section: Section, id: i64| (section == Section::Funders, id);
    let waiting = due
        .iter()
        .zip(unpaired(due, printed))
        .enumerate()
        .filter(|(_, (_, is_unpaired))| *is_unpaired);
    let mut by_id: HashMap<(bool, i64), usize> = waiting
        .filter_map(|(index, (row, _))| Some((key(row.section, row.id?), index)))
        .collect();
    for row in printed.iter_mut().filter(|row| row.meant.is_none()) {
        row.meant = row.id().and_then(|id| by_id.remove(&key(row.section, id)));
    }
}

/// Pairs a line with the due one whose place it has taken, if the two are alike.
pub fn pair_by_position(due: &[Due], printed: &mut [Printed]) {
    let mut unpaired = unpaired(due, printed);
    let mut next = 0;
    for row in printed {
        if row.meant.is_none() && unpaired.get(next) == Some(&true) {
            let name = |text: &str| text.split(' ').nth(1).map(str::to_owned);
            let is_other_row =
                row.id().and(due[next].id).is_some() && name(&row.text) != name(&due[next].text);
            if !is_other_row {
                (row.meant, unpaired[next]) = (Some(next), false);
            }
        }
        next = row.meant.map_or(next, |index| index + 1);
    }
}
