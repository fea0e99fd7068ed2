//! The things about an output that can be right or wrong apart from one another.

use super::answers::Report;
use crate::diff::reading::{Content, Field, Pairing, Row};
use crate::year::Section;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    /// The program gets as far as the line.
    Survives,
    /// After its last line, it ends with exit code 0.
    EndsWell,
    Selection(OfChoice),
    Committee(OfChoice),
    NoExtraChoice,
    /// `stampa` gives a report.
    ReportPrinted,
    LastReportPrinted,
    NoExtraReport,
    Headings,
    /// Which funders are listed.
    Funders,
    FunderOrder,
    /// Which projects are in a funder's row.
    FunderProjects,
    FunderProjectOrder,
    FunderMoney,
    /// Which projects are listed, and under which heading.
    Placement,
    /// The funder's id in a project's row.
    Payers,
    FundedOrder,
    AvailableOrder,
    /// The names and the figures.
    Details,
    /// The figures that a choice depends on. The two days may be swapped, as no distance shows that.
    Figures,
    /// A row has the right values, with some run together. That is for the part `wording`.
    Spaces,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OfChoice {
    /// The line is there, and names who chooses.
    Printed,
    /// Its projects were on offer.
    Offer,
    Affordable,
    /// They are the set that the rules ask for.
    Set,
    Order,
    Residual,
}

impl OfChoice {
    pub const ALL: [Self; 6] = [
        Self::Printed,
        Self::Offer,
        Self::Affordable,
        Self::Set,
        Self::Order,
        Self::Residual,
    ];
}

impl Aspect {
    pub const OF_SELECTIONS: [Self; 6] = [
        Self::Selection(OfChoice::Printed),
        Self::Selection(OfChoice::Offer),
        Self::Selection(OfChoice::Affordable),
        Self::Selection(OfChoice::Set),
        Self::Selection(OfChoice::Order),
        Self::Selection(OfChoice::Residual),
    ];
    pub const OF_THE_COMMITTEE: [Self; 6] = [
        Self::Committee(OfChoice::Printed),
        Self::Committee(OfChoice::Offer),
        Self::Committee(OfChoice::Affordable),
        Self::Committee(OfChoice::Set),
        Self::Committee(OfChoice::Order),
        Self::Committee(OfChoice::Residual),
    ];
    pub const OF_FUNDERS: [Self; 5] = [
        Self::Funders,
        Self::FunderOrder,
        Self::FunderProjects,
        Self::FunderProjectOrder,
        Self::FunderMoney,
    ];
    pub const OF_REPORTS: [Self; 14] = [
        Self::ReportPrinted,
        Self::LastReportPrinted,
        Self::Headings,
        Self::Funders,
        Self::FunderOrder,
        Self::FunderProjects,
        Self::FunderProjectOrder,
        Self::FunderMoney,
        Self::Placement,
        Self::Payers,
        Self::FundedOrder,
        Self::AvailableOrder,
        Self::Details,
        Self::Figures,
    ];

    pub fn is_about_a_crash(self) -> bool {
        matches!(self, Self::Survives | Self::EndsWell)
    }
}

/// One way in which the program departs from the model.
#[derive(Clone, Copy)]
pub struct Difference {
    pub aspect: Aspect,
    /// The output's line, unless it is one that is missing.
    pub line: Option<u32>,
}

/// Empty only if the two reports have the same lines.
pub fn differences(model: &[Content], report: &Report) -> Vec<Difference> {
    let mut found = Differences::default();
    if model == report.lines {
        return found.list;
    }
    if !headings(model).eq(headings(&report.lines)) {
        found.add(Aspect::Headings, None);
    }
    let printed: Vec<&Content> = report.lines.iter().collect();
    let pairing = Pairing::of(model, &printed);
    // Funders and projects are each in an order of their own.
    let mut latest_funder = 0;
    let mut latest_project = 0;
    for (place, &listed) in printed.iter().enumerate() {
        let Content::Row(section, row) = listed else {
            continue;
        };
        let line = Some(report.numbers[place]);
        let is_same_row = |&index: &usize| {
            model[index].kind() == listed.kind() && model[index].subject() == listed.subject()
        };
        let Some(index) = pairing.meant[place].filter(is_same_row) else {
            found.add(presence_in(*section), line);
            continue;
        };
        let latest = match section {
            Section::Funders => &mut latest_funder,
            _ => &mut latest_project,
        };
        if index < *latest {
            found.add(order_of(*section), line);
        }
        *latest = index;
        match model[index].row() {
            _ if listed.lacks_spaces_of(&model[index]) => found.add(Aspect::Spaces, line),
            Some(due) if due == row => {}
            Some(due) if *section == Section::Funders => found.compare_funder(due, row, line),
            Some(due) => found.compare_project(*section, due, row, line),
            None => {}
        }
    }
    for (due, is_printed) in model.iter().zip(pairing.is_printed) {
        if let Content::Row(section, _) = due
            && !is_printed
        {
            found.add(presence_in(*section), None);
        }
    }
    found.list
}

fn headings<'l>(lines: &'l [Content]) -> impl Iterator<Item = Section> + 'l {
    lines.iter().filter_map(|line| match line {
        Content::Heading(section) => Some(*section),
        _ => None,
    })
}

/// The first difference in each aspect.
#[derive(Default)]
struct Differences {
    list: Vec<Difference>,
}

impl Differences {
    fn add(&mut self, aspect: Aspect, line: Option<u32>) {
        if self.list.iter().all(|known| known.aspect != aspect) {
            self.list.push(Difference { aspect, line });
        }
    }

    fn compare_funder(&mut self, due: &Row, listed: &Row, line: Option<u32>) {
        if due.name() != listed.name() {
            self.add(Aspect::Details, line);
        }
        if due.after_name().last() != listed.after_name().last() {
            self.add(Aspect::FunderMoney, line);
        }
        let due_ids = funded_ids(due);
        let listed_ids = funded_ids(listed);
        if sorted(&due_ids) != sorted(&listed_ids) {
            self.add(Aspect::FunderProjects, line);
        } else if due_ids != listed_ids {
            self.add(Aspect::FunderProjectOrder, line);
        }
    }

    fn compare_project(&mut self, section: Section, due: &Row, listed: &Row, line: Option<u32>) {
        let payer_fields = usize::from(section == Section::Funded);
        let ours = due.after_name();
        let theirs = listed.after_name();
        if ours.get(..payer_fields) != theirs.get(..payer_fields) {
            self.add(Aspect::Payers, line);
        }
        if due.name() != listed.name() || ours.get(payer_fields..) != theirs.get(payer_fields..) {
            self.add(Aspect::Details, line);
        }
        if figures(due) != figures(listed) {
            self.add(Aspect::Figures, line);
        }
    }
}

/// The aspect of a row that should not be in this section, or is lacking there.
fn presence_in(section: Section) -> Aspect {
    match section {
        Section::Funders => Aspect::Funders,
        Section::Funded | Section::Available => Aspect::Placement,
    }
}

fn order_of(section: Section) -> Aspect {
    match section {
        Section::Funders => Aspect::FunderOrder,
        Section::Funded => Aspect::FundedOrder,
        Section::Available => Aspect::AvailableOrder,
    }
}

/// `None` stands for a field that is no number.
fn funded_ids(funder: &Row) -> Vec<Option<i64>> {
    let mut ids: Vec<_> = funder.after_name().iter().map(Field::number).collect();
    ids.pop();
    ids
}

fn sorted(ids: &[Option<i64>]) -> Vec<Option<i64>> {
    let mut ids = ids.to_vec();
    ids.sort_unstable();
    ids
}

/// With the two days in a fixed order.
fn figures(project: &Row) -> Option<[i64; 5]> {
    let [budget, category, isee, start, end] = project.figures()?;
    Some([budget, category, isee, start.min(end), start.max(end)])
}
