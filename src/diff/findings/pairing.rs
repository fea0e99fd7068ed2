//! The lines of a report that are due and those that were printed, and which stands for which.

use foldhash::HashMap;

use crate::diff::reading::{Kind, Printed};
use crate::year::{Record, Section, Subject};

/// A line of the right report.
pub struct Due {
    pub text: String,
    pub section: Section,
    /// `None` for a heading.
    pub id: Option<i64>,
}

impl Due {
    pub fn all<'a>(report: impl Iterator<Item = Record<'a>>) -> Vec<Self> {
        let mut all = Vec::new();
        let mut section = Section::Funders;
        for record in report {
            let mut row_id = None;
            match record {
                Record::Funder { id, .. } | Record::Project { id, .. } => row_id = Some(id),
                Record::Heading(heading) => section = heading,
                Record::Choice { .. } => {}
            }
            all.push(Self {
                text: record.text(),
                section,
                id: row_id,
            });
        }
        all
    }

    pub fn subject(&self) -> Option<Subject> {
        Some(Subject::new(self.section, self.id?))
    }

    /// "the row of project 7", "the heading `Enti`".
    pub fn name(&self) -> String {
        match self.subject() {
            Some(Subject::Funder(id)) => format!("the row of funder {id}"),
            Some(Subject::Project(id)) => format!("the row of project {id}"),
            None => format!("the heading `{}`", self.text),
        }
    }
}

/// A line of the printed report.
pub struct Listed<'a> {
    pub printed: &'a Printed<'a>,
    /// The section that it stands in.
    pub section: Section,
    /// The index of the due line that it was meant to be.
    pub meant: Option<usize>,
}

impl Listed<'_> {
    pub fn is_stray(&self) -> bool {
        self.printed.kind == Kind::Stray && self.meant.is_none()
    }

    pub fn id(&self) -> Option<i64> {
        self.printed.text.split(' ').next()?.parse().ok()
    }

    pub fn subject(&self) -> Option<Subject> {
        Some(Subject::new(self.section, self.id()?))
    }

    /// Whether both are rows, with different names.
    fn is_another_row_than(&self, due: &Due) -> bool {
        let printed_name = self.printed.text.split(' ').nth(1);
        let due_name = due.text.split(' ').nth(1);
        self.id().is_some() && due.id.is_some() && printed_name != due_name
    }
}

/// For each due line, whether a printed one stands for it.
pub fn paired(due: &[Due], printed: &[Listed]) -> Vec<bool> {
    let mut is_paired = vec![false; due.len()];
    for row in printed {
        if let Some(index) = row.meant {
            is_paired[index] = true;
        }
    }
    is_paired
}

/// Finds the due line that each printed one stands for: by its text, else by its id, else by its place.
pub fn pair<'a>(due: &[Due], lines: &'a [Printed<'a>]) -> Vec<Listed<'a>> {
    // A funder's row can read the same as a project's, so a text may be due twice. The first is last here.
    let mut waiting: HashMap<&str, Vec<usize>> = HashMap::default();
    for (index, row) in due.iter().enumerate().rev() {
        waiting.entry(&row.text).or_default().push(index);
    }
    let mut listed = Vec::new();
    let mut section = Section::Funders;
    for printed in lines {
        let meant = waiting.get_mut(&*printed.text).and_then(Vec::pop);
        section = match meant {
            Some(index) => due[index].section,
            None => printed.kind.section().unwrap_or(section),
        };
        listed.push(Listed {
            printed,
            section,
            meant,
        });
    }
    pair_by_id(due, &mut listed);
    pair_by_position(due, &mut listed);
    listed
}

/// Pairs a wrong row with the due one for the same funder or project.
fn pair_by_id(due: &[Due], printed: &mut [Listed]) {
    let is_paired = paired(due, printed);
    let mut waiting: HashMap<Subject, usize> = HashMap::default();
    for (index, row) in due.iter().enumerate() {
        if !is_paired[index]
            && let Some(subject) = row.subject()
        {
            waiting.insert(subject, index);
        }
    }
    for row in printed {
        if row.meant.is_none()
            && let Some(subject) = row.subject()
        {
            row.meant = waiting.remove(&subject);
        }
    }
}

/// Pairs a line with the due one whose place it has taken, if the two are alike.
fn pair_by_position(due: &[Due], printed: &mut [Listed]) {
    let mut is_paired = paired(due, printed);
    let mut next = 0;
    for row in printed {
        let is_place_free = next < due.len() && !is_paired[next];
        if row.meant.is_none() && is_place_free && !row.is_another_row_than(&due[next]) {
            row.meant = Some(next);
            is_paired[next] = true;
        }
        if let Some(index) = row.meant {
            next = index + 1;
        }
    }
}
