//! A topic is one rule of a part, with the inputs that test it and the lines that it decides.

use super::Part;
use super::symptom::place_of_a_bad_end;
use crate::checker::{Event, Events};
use crate::diagnosis::causes::comparison::Reports;
use crate::diff::aspect::Aspect;
use crate::text::CauseCode;
use crate::year::Keyword;

/// No plain probe has a longer name.
const SHORT_NAME: usize = 15;

pub struct Topic {
    pub part: Part,
    /// What it tests, in words that follow "on".
    pub subject: &'static str,
    /// Its inputs, by the names of their groups in `generate::probes`.
    pub groups: &'static [&'static str],
    /// What it decides.
    pub aspects: &'static [Aspect],
    pub reports: Reports,
    /// What else must be right for it to be blamed.
    pub needs: &'static [Aspect],
    /// The misreadings of its rule, the commonest first.
    pub causes: &'static [CauseCode],
    pub reach: Reach,
    /// If it is wrong, the inputs that have this can tell nothing about another part.
    pub spoils: Option<Feature>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Narrow, and its part is unknown unless it was seen to work.
    Essential,
    /// Its inputs need little else.
    Narrow,
    /// Random years, for the mistakes that nobody thought of. It judges only what no other part gets wrong.
    Broad,
    Large,
}

/// Something that an input asks of a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Feature {
    /// Every input has to be read.
    Reading,
    Withdrawal,
    Cancellation,
    /// Its last event is not `stampa`, which does no harm if it is read twice.
    OpenEnd,
    /// A long name, or an id that is 0 or has many digits.
    UnusualFields,
}

impl Topic {
    /// What most topics of the part have.
    pub const fn of(part: Part) -> Self {
        let spoils = match part {
            Part::Withdrawal => Some(Feature::Withdrawal),
            Part::Cancellation => Some(Feature::Cancellation),
            _ => None,
        };
        Self {
            part,
            subject: "",
            groups: &[],
            aspects: &[],
            reports: Reports::Asked,
            needs: &[],
            causes: &[],
            reach: Reach::Narrow,
            spoils,
        }
    }

    /// The event that it tests, if what comes before that is another part's.
    pub fn event(&self) -> Option<Keyword> {
        match self.part {
            Part::Withdrawal => Some(Keyword::Withdrawal),
            Part::Cancellation => Some(Keyword::Cancellation),
            _ => None,
        }
    }

    /// Where a run ended, if this topic is blamed for that.
    pub fn place_of_a_bad_end(&self) -> &'static str {
        match self.spoils {
            Some(Feature::UnusualFields) => "on inputs with long names or unusual ids",
            Some(Feature::OpenEnd) => "on inputs that do not end with `stampa`",
            _ => place_of_a_bad_end(self.part),
        }
    }

    pub fn is_about_odd_inputs(&self) -> bool {
        matches!(self.spoils, Some(Feature::OpenEnd | Feature::UnusualFields))
    }

    /// Whether the lines that it gets wrong may be wrong on any input.
    pub fn spoils_its_lines(&self) -> bool {
        matches!(self.spoils, None | Some(Feature::Reading))
    }
}

impl Reach {
    pub fn is_narrow(self) -> bool {
        matches!(self, Self::Essential | Self::Narrow)
    }
}

impl Feature {
    pub const ALL: [Self; 5] = [
        Self::Reading,
        Self::Withdrawal,
        Self::Cancellation,
        Self::OpenEnd,
        Self::UnusualFields,
    ];

    pub fn is_in(self, events: &Events) -> bool {
        let mut list = events.list().iter().map(|line| line.event);
        match self {
            Self::Reading => true,
            Self::Withdrawal => list.any(|event| matches!(event, Event::Withdrawal(_))),
            Self::Cancellation => list.any(|event| matches!(event, Event::Cancellation(_))),
            Self::OpenEnd => !matches!(list.next_back(), Some(Event::Report)),
            Self::UnusualFields => {
                let projects = events.project_keys().map(|key| &events[key]);
                let funders = events.funder_keys().map(|key| &events[key]);
                projects.chain(funders).any(|party| {
                    events.name(party).len() > SHORT_NAME || !(1..=30_000).contains(&party.id)
                })
            }
        }
    }
}
