//! The vocabulary of event files.

use std::fmt::{self, Display};
use std::ops::RangeInclusive;

use crate::year::Profile;

pub const LONGEST_NAME: usize = 50;
/// The funder id under which the report lists the committee's projects.
pub const COMMITTEE_ID: i64 = -1;
pub const COMMITTEE_NAME: &str = "Comitato";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Proposal,
    Withdrawal,
    Registration,
    Cancellation,
    Selection,
    Report,
}

impl Keyword {
    pub const ALL: [Self; 6] = [
        Self::Proposal,
        Self::Withdrawal,
        Self::Registration,
        Self::Cancellation,
        Self::Selection,
        Self::Report,
    ];

    pub fn word(self) -> &'static str {
        match self {
            Self::Proposal => "proposta",
            Self::Withdrawal => "ritiro",
            Self::Registration => "registrazione",
            Self::Cancellation => "cancellazione",
            Self::Selection => "selezione",
            Self::Report => "stampa",
        }
    }

    /// The keyword that `word` is, capitals aside.
    pub fn in_any_case(word: &str) -> Option<Self> {
        let mut keywords = Self::ALL.into_iter();
        keywords.find(|keyword| keyword.word().eq_ignore_ascii_case(word))
    }

    pub fn fields(self) -> &'static [Field] {
        match self {
            Self::Proposal | Self::Registration => &Field::ALL,
            Self::Withdrawal | Self::Cancellation | Self::Selection => &[Field::Id],
            Self::Report => &[],
        }
    }

    /// Whose id the event carries.
    pub fn role(self) -> Option<Role> {
        match self {
            Self::Proposal | Self::Withdrawal => Some(Role::Project),
            Self::Registration | Self::Cancellation | Self::Selection => Some(Role::Funder),
            Self::Report => None,
        }
    }

    pub fn introduces(self) -> bool {
        matches!(self, Self::Proposal | Self::Registration)
    }
}

/// Projects and funders have separate ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Project,
    Funder,
}

impl Role {
    pub fn other(self) -> Self {
        match self {
            Self::Project => Self::Funder,
            Self::Funder => Self::Project,
        }
    }

    pub fn introduction(self) -> Keyword {
        match self {
            Self::Project => Keyword::Proposal,
            Self::Funder => Keyword::Registration,
        }
    }

    pub fn removal(self) -> Keyword {
        match self {
            Self::Project => Keyword::Withdrawal,
            Self::Funder => Keyword::Cancellation,
        }
    }
}

impl Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Project => "project",
            Self::Funder => "funder",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Id,
    Name,
    Budget,
    Category,
    Isee,
    Start,
    End,
}

impl Field {
    pub const ALL: [Self; 7] = [
        Self::Id,
        Self::Name,
        Self::Budget,
        Self::Category,
        Self::Isee,
        Self::Start,
        Self::End,
    ];

    /// The valid values; for a name, the valid lengths.
    pub fn range(self) -> RangeInclusive<i64> {
        let [category, isee, start, end] = Profile::HIGHEST.map(i64::from);
        match self {
            Self::Id => i64::MIN..=i64::MAX,
            Self::Name => 1..=LONGEST_NAME as i64,
            Self::Budget => 0..=Budget::HIGHEST as i64,
            Self::Category => 1..=category,
            Self::Isee => 1..=isee,
            Self::Start => 1..=start,
            Self::End => 1..=end,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Id => "id",
            Self::Name => "name",
            Self::Budget => "budget",
            Self::Category => "category",
            Self::Isee => "ISEE",
            Self::Start => "start",
            Self::End => "end",
        }
    }
}

/// Thousands of euro, at most 10^12. A file within the size limit holds under eight million
/// budgets that large, so their sum fits an `i64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Budget(u64);

impl Budget {
    pub const HIGHEST: u64 = 1_000_000_000_000;

    pub fn new(amount: u64) -> Option<Self> {
        if amount > Self::HIGHEST {
            return None;
        }
        Some(Self(amount))
    }

    pub fn get(self) -> u64 {
        self.0
    }
}

/// An event on its way to a file, not yet checked against the others. It prints in plain form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Draft {
    Introduce(Role, i64, Details),
    Remove(Role, i64),
    Select(i64),
    Report,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details {
    pub name: String,
    pub budget: u64,
    pub profile: Profile,
}

impl Details {
    /// Named as in `P7` or `E7`.
    pub fn plain(role: Role, id: i64, budget: u64, profile: Profile) -> Self {
        let letter = if role == Role::Project { 'P' } else { 'E' };
        Self {
            name: format!("{letter}{}", id.unsigned_abs()),
            budget,
            profile,
        }
    }
}

impl Draft {
    pub fn details_mut(&mut self) -> Option<&mut Details> {
        match self {
            Self::Introduce(_, _, details) => Some(details),
            _ => None,
        }
    }
}

impl Display for Draft {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Introduce(role, id, details) => {
                let keyword = role.introduction().word();
                let [category, isee, start, end] = details.profile.coordinates();
                write!(f, "{keyword} {id} {} {}", details.name, details.budget)?;
                write!(f, " {category} {isee} {start} {end}")
            }
            Self::Remove(role, id) => write!(f, "{} {id}", role.removal().word()),
            Self::Select(id) => write!(f, "{} {id}", Keyword::Selection.word()),
            Self::Report => f.write_str(Keyword::Report.word()),
        }
    }
}

/// The text of an event file.
pub fn write_drafts(drafts: &[Draft]) -> String {
    let mut text = String::new();
    for draft in drafts {
        text += &format!("{draft}\n");
    }
    text
}
