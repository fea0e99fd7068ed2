//! The things about an output that can be right or wrong apart from one another.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::answers::{Listing, Report, Row};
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
pub fn differences(model: &Report, printed: &Report) -> Vec<Difference> {
    let mut found = Differences::default();
    if headings(model) != headings(printed) || printed.is_jumbled {
        found.add(Aspect::Headings, None);
    }
    if !has_same_rows(&model.funders, &printed.funders) {
        let due = entries(&model.funders, Section::Funders);
        let listed = entries(&printed.funders, Section::Funders);
        found.compare(&due, &listed, Aspect::Funders);
    }
    if !has_same_rows(&model.funded, &printed.funded)
        || !has_same_rows(&model.available, &printed.available)
    {
        found.compare(&projects(model), &projects(printed), Aspect::Placement);
    }
    found.list
}

fn headings(report: &Report) -> [bool; 3] {
    [&report.funders, &report.funded, &report.available].map(|listing| listing.has_heading)
}

fn has_same_rows(model: &Listing, printed: &Listing) -> bool {
    let due = model.rows.iter().map(|row| &row.text);
    let listed = printed.rows.iter().map(|row| &row.text);
    due.eq(listed)
}

/// A row, taken apart.
struct Entry<'a> {
    row: &'a Row,
    section: Section,
    id: &'a str,
    name: &'a str,
    /// The fields after the name.
    rest: Vec<&'a str>,
}

fn entries(listing: &Listing, section: Section) -> Vec<Entry<'_>> {
    let mut entries = Vec::new();
    for row in &listing.rows {
        let mut words = row.text.split(' ');
        let id = words.next().unwrap_or_default();
        let name = words.next().unwrap_or_default();
        entries.push(Entry {
            row,
            section,
            id,
            name,
            rest: words.collect(),
        });
    }
    entries
}

fn projects(report: &Report) -> Vec<Entry<'_>> {
    let mut projects = entries(&report.funded, Section::Funded);
    projects.extend(entries(&report.available, Section::Available));
    projects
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

    /// Pairs the rows by their ids. `presence` is the aspect of one that has no pair.
    fn compare(&mut self, due: &[Entry], listed: &[Entry], presence: Aspect) {
        let mut waiting: HashMap<&str, VecDeque<usize>> = HashMap::default();
        for (index, entry) in due.iter().enumerate() {
            waiting.entry(entry.id).or_default().push_back(index);
        }
        let mut latest = 0;
        for entry in listed {
            let line = Some(entry.row.line);
            let index = waiting.get_mut(entry.id).and_then(VecDeque::pop_front);
            let Some(index) = index.filter(|&index| due[index].section == entry.section) else {
                self.add(presence, line);
                continue;
            };
            if index < latest {
                self.add(order_of(entry.section), line);
            }
            latest = index;
            if entry.section == Section::Funders {
                self.compare_funder(&due[index], entry);
            } else {
                self.compare_project(&due[index], entry);
            }
        }
        if waiting.values().any(|indexes| !indexes.is_empty()) {
            self.add(presence, None);
        }
    }

    fn compare_funder(&mut self, due: &Entry, listed: &Entry) {
        let line = Some(listed.row.line);
        if due.name != listed.name {
            self.add(Aspect::Details, line);
        }
        if due.rest.last() != listed.rest.last() {
            self.add(Aspect::FunderMoney, line);
        }
        let due_ids = all_but_the_last(&due.rest);
        let listed_ids = all_but_the_last(&listed.rest);
        if sorted(due_ids) != sorted(listed_ids) {
            self.add(Aspect::FunderProjects, line);
        } else if due_ids != listed_ids {
            self.add(Aspect::FunderProjectOrder, line);
        }
    }

    fn compare_project(&mut self, due: &Entry, listed: &Entry) {
        let line = Some(listed.row.line);
        let payer_fields = usize::from(due.section == Section::Funded);
        if due.rest.get(..payer_fields) != listed.rest.get(..payer_fields) {
            self.add(Aspect::Payers, line);
        }
        if due.name != listed.name
            || due.rest.get(payer_fields..) != listed.rest.get(payer_fields..)
        {
            self.add(Aspect::Details, line);
        }
        if figures(&due.rest) != figures(&listed.rest) {
            self.add(Aspect::Figures, line);
        }
    }
}

fn order_of(section: Section) -> Aspect {
    match section {
        Section::Funders => Aspect::FunderOrder,
        Section::Funded => Aspect::FundedOrder,
        Section::Available => Aspect::AvailableOrder,
    }
}

fn all_but_the_last<'a>(fields: &'a [&'a str]) -> &'a [&'a str] {
    &fields[..fields.len().saturating_sub(1)]
}

fn sorted<'a>(fields: &[&'a str]) -> Vec<&'a str> {
    let mut fields = fields.to_vec();
    fields.sort_unstable();
    fields
}

/// The last five fields, with the two days in a fixed order.
fn figures<'a>(fields: &[&'a str]) -> Option<[&'a str; 5]> {
    let &[budget, category, isee, start, end] = fields.last_chunk()?;
    Some([budget, category, isee, start.min(end), start.max(end)])
}
