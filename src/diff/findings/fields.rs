//! Which field of a report's row is wrong.

use std::fmt;

use crate::diff::reading::{Field, Row};
use crate::text::{common_length, list_from_difference, printable, quote_from_difference};
use crate::year::{self, Section};

/// Every row opens with an id and a name.
const OPENING: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum FieldName {
    /// A field that the input gives.
    Given(year::Field),
    FunderId,
    FunderName,
    Projects,
    Residual,
    /// The row has too many or too few.
    Count,
}

impl FieldName {
    fn all_of(section: Section) -> Vec<Self> {
        let mut names = year::Field::ALL.map(Self::Given).to_vec();
        match section {
            // The projects that follow are a list, and no such fields.
            Section::Funders => names.truncate(OPENING),
            Section::Funded => {
                names.insert(OPENING, Self::FunderId);
                names.insert(OPENING + 1, Self::FunderName);
            }
            Section::Available => {}
        }
        names
    }

    pub fn depends_on_events(self) -> bool {
        !matches!(self, Self::Given(_) | Self::Count)
    }
}

impl fmt::Display for FieldName {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Given(field) => field.noun(),
            Self::FunderId => "funder's id",
            Self::FunderName => "funder's name",
            Self::Projects => "funded projects",
            Self::Residual => "residual",
            Self::Count => "number of fields",
        })
    }
}

pub struct WrongField {
    pub name: FieldName,
    /// Such as "the budget is `5`, but should be `50`".
    pub complaint: String,
    /// Whether the row has fields too many or too few, as every row from that `printf` then has.
    pub is_of_the_format: bool,
}

/// The first field in which two rows differ. They are not the same.
pub fn first_wrong_field(section: Section, right: &Row, printed: &Row) -> WrongField {
    let ours = &right.fields[..];
    let theirs = &printed.fields[..];
    let same = common_length(ours, theirs);
    let of_the_format = |name, complaint| WrongField {
        name,
        complaint,
        is_of_the_format: true,
    };
    if let Some(name) = missing_field(section, ours, theirs) {
        return of_the_format(name, format!("the {name} is missing"));
    }
    if section == Section::Funders && same >= OPENING && theirs.len() > OPENING {
        return wrong_field_of_funder(right.after_name(), printed.after_name());
    }
    match FieldName::all_of(section).get(same) {
        Some(&name) if ours.len() == theirs.len() => wrong_value(name, &ours[same], &theirs[same]),
        _ => {
            let complaint = format!(
                "the number of fields is {}, but should be {}",
                theirs.len(),
                ours.len()
            );
            of_the_format(FieldName::Count, complaint)
        }
    }
}

/// The one field that `theirs` lacks, if it has all the others.
fn missing_field(section: Section, ours: &[Field], theirs: &[Field]) -> Option<FieldName> {
    let same = common_length(ours, theirs);
    if ours.get(same + 1..)? != &theirs[same..] {
        return None;
    }
    if section == Section::Funders && same + 1 == ours.len() {
        return Some(FieldName::Residual);
    }
    FieldName::all_of(section).get(same).copied()
}

/// Each list has the funded projects and then the residual, so it is not empty.
fn wrong_field_of_funder(ours: &[Field], theirs: &[Field]) -> WrongField {
    let our_ids = &ours[..ours.len() - 1];
    let their_ids = &theirs[..theirs.len() - 1];
    if our_ids == their_ids {
        let last = our_ids.len();
        return wrong_value(FieldName::Residual, &ours[last], &theirs[last]);
    }
    let printed = printable(&list_from_difference(their_ids, our_ids), 200);
    let right = printable(&list_from_difference(our_ids, their_ids), 200);
    WrongField {
        name: FieldName::Projects,
        complaint: format!("the funded projects are {printed}, but should be {right}"),
        is_of_the_format: false,
    }
}

fn wrong_value(name: FieldName, ours: &Field, theirs: &Field) -> WrongField {
    let ours = ours.to_string();
    let theirs = theirs.to_string();
    let printed = quote_from_difference(&theirs, &ours);
    let right = quote_from_difference(&ours, &theirs);
    WrongField {
        name,
        complaint: format!("the {name} is {printed}, but should be {right}"),
        is_of_the_format: false,
    }
}
