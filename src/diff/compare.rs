//! How a printed choice or report differs from the one that is due. Findings put these differences into words, and causes
//! and parts filter them.

use super::aspect::{Aspect, OfChoice};
use super::pairing::Pairing;
use super::reading::{Claim, Content, Printed, Row};
use crate::year::Section;

/// What the rules make of the set that a choice's line has.
pub struct SetInTheRules {
    pub is_on_offer: bool,
    pub is_affordable: bool,
    pub is_allowed: bool,
    /// The set's ids, in their due order.
    pub ids: Vec<i64>,
    pub residual: i128,
}

/// The gravest difference comes first.
pub fn of_choices(set: &SetInTheRules, claim: &Claim) -> Vec<OfChoice> {
    let has_its_residual = claim
        .residual
        .is_none_or(|residual| residual == set.residual);
    let mut differences = Vec::new();
    for (aspect, is_right) in [
        (OfChoice::Offer, set.is_on_offer),
        (OfChoice::Affordable, set.is_affordable),
        (OfChoice::Set, set.is_allowed),
        (OfChoice::Order, claim.ids == set.ids),
        (OfChoice::Residual, has_its_residual),
    ] {
        if !is_right {
            differences.push(aspect);
        }
    }
    differences
}

pub struct RowDifference {
    pub aspect: Aspect,
    pub lines: Lines,
}

/// Which lines differ. `printed` and `due` are indexes into the two reports.
#[derive(Clone, Copy, PartialEq)]
pub enum Lines {
    Extra {
        printed: usize,
    },
    Missing {
        due: usize,
    },
    Unlike {
        printed: usize,
        due: usize,
    },
    /// It stands after the due line `overtaken`, and should come before it.
    Late {
        printed: usize,
        due: usize,
        overtaken: usize,
    },
}

impl Lines {
    pub fn printed(self) -> Option<usize> {
        match self {
            Self::Extra { printed } | Self::Unlike { printed, .. } | Self::Late { printed, .. } => {
                Some(printed)
            }
            Self::Missing { .. } => None,
        }
    }
}

/// In the order of the printed lines, and then those that are missing. A remark that stands for no due one
/// is no difference.
pub fn of_reports(due: &[Content], printed: &[Printed], pairing: &Pairing) -> Vec<RowDifference> {
    let mut differences = Vec::new();
    let mut add = |aspect, lines| differences.push(RowDifference { aspect, lines });
    let mut previous: Option<usize> = None;
    for (place, line) in printed.iter().enumerate() {
        let Some(index) = pairing.meant[place] else {
            if !line.is_a_remark {
                add(presence_of(&line.content), Lines::Extra { printed: place });
            }
            continue;
        };
        let right = &due[index];
        for aspect in of_lines(right, line) {
            add(
                aspect,
                Lines::Unlike {
                    printed: place,
                    due: index,
                },
            );
        }
        // A row under another heading has no place in this order.
        if line.content.kind() != right.kind() {
            continue;
        }
        if let Some(overtaken) = previous.filter(|&previous| previous > index) {
            add(
                order_of(right, &due[overtaken]),
                Lines::Late {
                    printed: place,
                    due: index,
                    overtaken,
                },
            );
        }
        previous = Some(index);
    }
    for (index, right) in due.iter().enumerate() {
        if !pairing.is_printed[index] {
            add(presence_of(right), Lines::Missing { due: index });
        }
    }
    differences
}

fn of_lines(right: &Content, printed: &Printed) -> Vec<Aspect> {
    let content = &printed.content;
    if content == right {
        return Vec::new();
    }
    if printed.lacks_spaces_of(right) {
        return vec![Aspect::Spaces];
    }
    match (right, content) {
        (Content::Row(section, due), Content::Row(_, listed))
            if right.kind() == content.kind() && right.subject() == content.subject() =>
        {
            match section {
                Section::Funders => of_funders(due, listed),
                _ => of_projects(*section, due, listed),
            }
        }
        (_, Content::Row(..)) => vec![presence_of(content)],
        _ => vec![presence_of(right)],
    }
}

fn of_funders(due: &Row, listed: &Row) -> Vec<Aspect> {
    let mut aspects = Vec::new();
    if due.name() != listed.name() {
        aspects.push(Aspect::Details);
    }
    if due.after_name().last() != listed.after_name().last() {
        aspects.push(Aspect::FunderMoney);
    }
    let due_ids = due.funded_ids();
    let listed_ids = listed.funded_ids();
    if sorted(&due_ids) != sorted(&listed_ids) {
        aspects.push(Aspect::FunderProjects);
    } else if due_ids != listed_ids {
        aspects.push(Aspect::FunderProjectOrder);
    }
    aspects
}

fn of_projects(section: Section, due: &Row, listed: &Row) -> Vec<Aspect> {
    let mut aspects = Vec::new();
    let payer_fields = usize::from(section == Section::Funded);
    let ours = due.after_name();
    let theirs = listed.after_name();
    if ours.get(..payer_fields) != theirs.get(..payer_fields) {
        aspects.push(Aspect::Payers);
    }
    if due.name() != listed.name() || ours.get(payer_fields..) != theirs.get(payer_fields..) {
        aspects.push(Aspect::Details);
    }
    if figures(due) != figures(listed) {
        aspects.push(Aspect::Figures);
    }
    aspects
}

/// The aspect of a line that should not be where it is, or is lacking there.
fn presence_of(line: &Content) -> Aspect {
    match line {
        Content::Row(Section::Funders, _) => Aspect::Funders,
        Content::Row(..) => Aspect::Placement,
        _ => Aspect::Headings,
    }
}

fn order_of(late: &Content, early: &Content) -> Aspect {
    match (late, early) {
        (Content::Row(Section::Funders, _), Content::Row(..)) => Aspect::FunderOrder,
        (Content::Row(Section::Funded, _), Content::Row(..)) => Aspect::FundedOrder,
        (Content::Row(Section::Available, _), Content::Row(..)) => Aspect::AvailableOrder,
        _ => Aspect::Headings,
    }
}

fn sorted(ids: &[Option<i64>]) -> Vec<Option<i64>> {
    let mut ids = ids.to_vec();
    ids.sort_unstable();
    ids
}

/// The two days are put in a fixed order.
fn figures(project: &Row) -> Option<[i64; 5]> {
    let [budget, category, isee, start, end] = project.figures()?;
    Some([budget, category, isee, start.min(end), start.max(end)])
}
