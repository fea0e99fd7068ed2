//! A topic is one rule of a part, with the inputs that test it and the lines that it decides.

use super::Part;
use super::symptom::{BadEnd, part_of, wrong_line};
use crate::diagnosis::causes::comparison::{Difference, Reports, View};
use crate::diff::aspect::{Aspect, OfChoice};
use crate::text::CauseCode;
use crate::year::Keyword;

/// Every topic needs these. They show that the program has read its input.
pub const BASIC_NEEDS: [Aspect; 4] = [
    Aspect::ReportPrinted,
    Aspect::Funders,
    Aspect::Placement,
    Aspect::Selection(OfChoice::Residual),
];

pub struct Topic {
    pub part: Part,
    /// What it tests, in words that follow "on".
    pub subject: &'static str,
    /// Its inputs, by the names of their groups in `generate::probes`.
    pub groups: &'static [&'static str],
    /// What it decides.
    pub aspects: &'static [Aspect],
    pub reports: Reports,
    /// What other parts must get right, or wrong for a known cause, for it to be judged.
    pub needs: &'static [Aspect],
    /// The misreadings of its rule, the commonest first.
    pub causes: &'static [CauseCode],
    pub reach: Reach,
    /// What sets its inputs apart from the plain ones of other topics, in words that follow "on inputs".
    pub oddity: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// It is narrow, and its part is unknown unless it was seen to work.
    Essential,
    /// The topic's inputs need little else.
    Narrow,
    /// Its inputs are random years, for the mistakes that nobody thought of.
    Broad,
    Large,
}

impl Topic {
    /// What most topics of the part have.
    pub const fn of(part: Part) -> Self {
        Self {
            part,
            subject: "",
            groups: &[],
            aspects: &[],
            reports: Reports::Asked,
            needs: &[],
            causes: &[],
            reach: Reach::Narrow,
            oddity: None,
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

    pub fn view(&self) -> View {
        View {
            aspects: self.aspects.to_vec(),
            reports: self.reports,
            after: self.event(),
        }
    }

    /// What a run with this difference is seen to do, in words that claim nothing about why.
    pub fn symptom(&self, difference: Difference, bad_end: Option<BadEnd>) -> String {
        let when = match self.part {
            Part::Wording | Part::Report => "before it completes a report",
            Part::Selection => "on inputs with `selezione`",
            Part::Withdrawal => "after `ritiro`",
            Part::Cancellation => "after `cancellazione`",
            Part::Committee => "after the last event",
            Part::Size => "on large inputs",
        };
        match (bad_end, self.oddity) {
            (Some(end), Some(oddity)) => format!("{} on inputs {oddity}", end.words()),
            (Some(end), None) => format!("{} {when}", end.words()),
            _ if part_of(difference.aspect) == self.part => wrong_line(difference).to_owned(),
            _ if self.part == Part::Report => wrong_line(difference).to_owned(),
            _ => format!("{} {when}", wrong_line(difference)),
        }
    }
}

impl Reach {
    pub fn is_narrow(self) -> bool {
        matches!(self, Self::Essential | Self::Narrow)
    }
}
