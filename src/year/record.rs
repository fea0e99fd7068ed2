//! The lines of a transcript.

use crate::year::Profile;

#[derive(Debug)]
pub enum Record<'a> {
    /// A selection, or with no funder, the committee's choice.
    Choice {
        funder: Option<i64>,
        ids: Vec<i64>,
        residual: u64,
    },
    Heading(Section),
    Funder {
        id: i64,
        name: &'a str,
        funded: Vec<i64>,
        residual: u64,
    },
    Project {
        id: i64,
        name: &'a str,
        funded_by: Option<FundedBy<'a>>,
        budget: u64,
        profile: Profile,
    },
}

/// Whom a row of a report is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Funder(i64),
    Project(i64),
}

impl Subject {
    pub fn new(section: Section, id: i64) -> Self {
        match section {
            Section::Funders => Self::Funder(id),
            Section::Funded | Section::Available => Self::Project(id),
        }
    }
}

/// A funder or the committee, in the row of a project.
#[derive(Debug)]
pub struct FundedBy<'a> {
    pub id: i64,
    pub name: &'a str,
}

/// The sections are in the order in which they are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Section {
    Funders,
    Funded,
    Available,
}

impl Section {
    pub const ALL: [Self; 3] = [Self::Funders, Self::Funded, Self::Available];

    pub fn heading(self) -> &'static str {
        match self {
            Self::Funders => "Enti",
            Self::Funded => "Progetti finanziati",
            Self::Available => "Progetti disponibili",
        }
    }
}

impl Record<'_> {
    /// Replaces `line` with the record's text, which has no line end.
    pub fn write(&self, line: &mut String) {
        line.clear();
        match *self {
            Self::Choice {
                funder,
                ref ids,
                residual,
            } => write_choice(line, funder, ids, residual),
            Self::Heading(section) => line.push_str(section.heading()),
            Self::Funder {
                id,
                name,
                ref funded,
                residual,
            } => {
                push_number(line, id);
                push_word(line, name);
                for &project in funded {
                    push_number(line, project);
                }
                push_number(line, residual);
            }
            Self::Project {
                id,
                name,
                ref funded_by,
                budget,
                profile,
            } => {
                push_number(line, id);
                push_word(line, name);
                if let Some(funder) = funded_by {
                    push_number(line, funder.id);
                    push_word(line, funder.name);
                }
                push_number(line, budget);
                for coordinate in profile.coordinates() {
                    push_number(line, coordinate);
                }
            }
        }
    }

    pub fn text(&self) -> String {
        let mut line = String::new();
        self.write(&mut line);
        line
    }
}

fn write_choice(line: &mut String, funder: Option<i64>, ids: &[i64], residual: u64) {
    if let Some(id) = funder {
        push_word(line, "Ente");
        push_number(line, id);
    } else {
        push_word(line, "Comitato");
    }
    push_word(line, "finanzia");
    for &id in ids {
        push_number(line, id);
    }
    push_word(line, "budget residuo");
    push_number(line, residual);
}

fn push_number(line: &mut String, number: impl itoa::Integer) {
    push_word(line, itoa::Buffer::new().format(number));
}

fn push_word(line: &mut String, word: &str) {
    if !line.is_empty() {
        line.push(' ');
    }
    line.push_str(word);
}
