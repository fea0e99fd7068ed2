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
    /// A funded project has its funder's id and name.
    Project {
        id: i64,
        name: &'a str,
        funder: Option<(i64, &'a str)>,
        budget: u64,
        profile: Profile,
    },
}

/// In the order in which they are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Funders,
    Funded,
    Available,
}

impl Section {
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
            } => write_choice(line, funder, ids, residual.into()),
            Self::Heading(section) => line.push_str(section.heading()),
            Self::Funder {
                id,
                name,
                ref funded,
                residual,
            } => {
                push_number(line, id);
                push_word(line, name);
                funded.iter().for_each(|&id| push_number(line, id));
                push_number(line, residual);
            }
            Self::Project {
                id,
                name,
                funder,
                budget,
                profile,
            } => {
                for (id, name) in std::iter::once((id, name)).chain(funder) {
                    push_number(line, id);
                    push_word(line, name);
                }
                push_number(line, budget);
                profile
                    .coordinates()
                    .into_iter()
                    .for_each(|value| push_number(line, value));
            }
        }
    }

    pub fn text(&self) -> String {
        let mut line = String::new();
        self.write(&mut line);
        line
    }
}

/// The residual is signed, as a wrong program may overspend.
pub fn write_choice(line: &mut String, funder: Option<i64>, ids: &[i64], residual: i128) {
    push_word(line, if funder.is_some() { "Ente" } else { "Comitato" });
    funder.into_iter().for_each(|id| push_number(line, id));
    push_word(line, "finanzia");
    ids.iter().for_each(|&id| push_number(line, id));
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
