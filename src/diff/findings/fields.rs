//! Which field of a report's row is wrong.

use super::divergence::disputed;
use crate::text::{common_length, list_from_difference, printable, quote_from_difference};
use crate::year::Section;

pub const RESIDUAL: &str = "residual";
/// Every row opens with an id and a name.
const OPENING: usize = 2;
const OF_FUNDED: [&str; 9] = [
    "id",
    "name",
    "funder's id",
    "funder's name",
    "budget",
    "category",
    "ISEE",
    "start",
    "end",
];
const OF_AVAILABLE: [&str; 7] = ["id", "name", "budget", "category", "ISEE", "start", "end"];

pub struct WrongField {
    pub name: &'static str,
    /// Such as "the budget is `5`, but should be `50`".
    pub complaint: String,
    /// Whether the row has fields too many or too few, as every row from that `printf` then has.
    pub is_of_the_format: bool,
}

/// The first field in which two rows differ. They are single-spaced, and not the same.
pub fn first_wrong_field(section: Section, right: &str, printed: &str) -> WrongField {
    let ours: Vec<&str> = right.split(' ').collect();
    let theirs: Vec<&str> = printed.split(' ').take(2 * ours.len() + 100).collect();
    let same = common_length(&ours, &theirs);
    if let Some(name) = missing_field(section, &ours, &theirs) {
        return WrongField {
            name,
            complaint: format!("the {name} is missing"),
            is_of_the_format: true,
        };
    }
    if section == Section::Funders && same >= OPENING && theirs.len() > OPENING {
        return wrong_field_of_funder(&ours[OPENING..], &theirs[OPENING..]);
    }
    if ours.len() != theirs.len() {
        let found = printed.split(' ').count();
        let due = ours.len();
        return WrongField {
            name: "fields",
            complaint: format!("the number of fields is {found}, but should be {due}"),
            is_of_the_format: true,
        };
    }
    let name = match section {
        Section::Available => OF_AVAILABLE[same],
        // For a funder, only the id and the name come here.
        Section::Funded | Section::Funders => OF_FUNDED[same],
    };
    wrong_value(name, ours[same], theirs[same])
}

/// The one field that `theirs` lacks, if it has all the others. A funder's projects are a list, and no such field.
fn missing_field(section: Section, ours: &[&str], theirs: &[&str]) -> Option<&'static str> {
    let same = common_length(ours, theirs);
    if ours.get(same + 1..)? != &theirs[same..] {
        return None;
    }
    match section {
        Section::Funders if same + 1 == ours.len() => Some(RESIDUAL),
        Section::Funders => OF_FUNDED[..OPENING].get(same).copied(),
        Section::Funded => OF_FUNDED.get(same).copied(),
        Section::Available => OF_AVAILABLE.get(same).copied(),
    }
}

/// Each list has the funded projects and then the residual, so it is not empty.
fn wrong_field_of_funder(ours: &[&str], theirs: &[&str]) -> WrongField {
    let our_ids = &ours[..ours.len() - 1];
    let their_ids = &theirs[..theirs.len() - 1];
    if our_ids == their_ids {
        let last = our_ids.len();
        return wrong_value(RESIDUAL, ours[last], theirs[last]);
    }
    let printed = printable(&list_from_difference(their_ids, our_ids), 200);
    let right = printable(&list_from_difference(our_ids, their_ids), 200);
    WrongField {
        name: "projects",
        complaint: format!("the funded projects are {printed}, but should be {right}"),
        is_of_the_format: false,
    }
}

fn wrong_value(name: &'static str, ours: &str, theirs: &str) -> WrongField {
    let printed = quote_from_difference(theirs, ours);
    let right = quote_from_difference(ours, theirs);
    let complaint = format!("the {name} is {printed}, but should be {right}");
    WrongField {
        name,
        complaint,
        is_of_the_format: false,
    }
}

/// How two rows of one funder differ.
pub struct FunderGap {
    /// The projects that only one of them lists.
    pub disputed: Vec<i64>,
    /// The printed residual, less the right one.
    pub surplus: i128,
}

impl FunderGap {
    /// `None` unless both rows have numbers, and only numbers, after the name.
    pub fn between(right: &str, printed: &str) -> Option<Self> {
        if right.rsplit_once(' ')?.0 == printed {
            // It has no residual.
            return None;
        }
        let mut ours = numbers_after_name(right)?;
        let mut theirs = numbers_after_name(printed)?;
        let our_residual = ours.pop()?;
        let their_residual = theirs.pop()?;
        Some(Self {
            disputed: disputed(&ours, &theirs),
            surplus: i128::from(their_residual) - i128::from(our_residual),
        })
    }
}

fn numbers_after_name(row: &str) -> Option<Vec<i64>> {
    let mut numbers = Vec::new();
    for word in row.split(' ').skip(OPENING) {
        numbers.push(word.parse().ok()?);
    }
    Some(numbers)
}
