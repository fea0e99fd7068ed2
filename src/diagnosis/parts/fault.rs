//! One topic that a program gets wrong, and how to know that same fault on another input.

use super::Part;
use super::topics::Feature;
use crate::diagnosis::causes::aspect::Aspect;
use crate::diagnosis::causes::comparison::View;
use crate::diagnosis::causes::rules::Rules;
use crate::diagnosis::causes::work::Work;
use crate::diagnosis::causes::{Sample, Suspect};
use crate::diff::Strictness;

#[derive(Clone)]
pub struct Fault {
    pub part: Part,
    /// Such as "the refund".
    pub subject: &'static str,
    /// The index of the first probe that shows it.
    pub probe: usize,
    pub suspects: Vec<Suspect>,
    pub(super) sign: Sign,
}

#[derive(Clone)]
pub(super) enum Sign {
    Slip(Strictness),
    Difference(Box<Departure>),
}

#[derive(Clone)]
pub(super) struct Departure {
    pub aspect: Aspect,
    pub view: View,
    /// The program's other mistakes, as far as they are known.
    pub before: Rules,
    /// Those and this fault's cause, if it has one.
    pub after: Option<Rules>,
    /// What an input must not have, since another part gets it wrong.
    pub avoided: Vec<Feature>,
}

/// Where an output shows a fault.
pub struct Shown {
    /// `None` for a line that is missing.
    pub line: Option<u32>,
}

impl Fault {
    /// Whether the program crashed or was stopped.
    pub fn is_a_crash(&self) -> bool {
        match &self.sign {
            Sign::Slip(_) => false,
            Sign::Difference(departure) => departure.aspect.is_about_a_crash(),
        }
    }

    /// Whether it is more than a slip in what is printed.
    pub(super) fn may_change_a_choice(&self) -> bool {
        let Sign::Difference(departure) = &self.sign else {
            return false;
        };
        matches!(self.part, Part::Withdrawal | Part::Cancellation)
            || matches!(
                departure.aspect,
                Aspect::Selection(_) | Aspect::Committee(_)
            )
    }

    /// Whether its cause gives every line of every output.
    pub fn is_all_that_is_wrong(&self) -> bool {
        self.suspects.iter().any(|suspect| suspect.cause.whole)
    }

    /// `None` if this output does not show it.
    pub fn shown_in(&self, sample: &Sample) -> Option<Shown> {
        let departure = match &self.sign {
            Sign::Slip(strictness) => {
                let line = first_slip(sample, *strictness)?;
                return Some(Shown { line: Some(line) });
            }
            Sign::Difference(departure) => departure,
        };
        if departure
            .avoided
            .iter()
            .any(|feature| feature.is_in(sample.events))
        {
            return None;
        }
        let work = &mut Work::for_each_replay();
        if let Some(after) = &departure.after
            && sample.refutes(after, &departure.view, work)
        {
            return None;
        }
        let replay = sample.replay(&departure.before, &departure.view, work);
        let mut differences = replay.differences.iter();
        let difference = differences.find(|difference| difference.aspect == departure.aspect)?;
        Some(Shown {
            line: difference.line,
        })
    }
}

pub(super) fn first_slip(sample: &Sample, strictness: Strictness) -> Option<u32> {
    let answers = &sample.answers;
    match strictness {
        Strictness::Lenient => answers.first_slip,
        Strictness::Strict | Strictness::Exact => answers.first_slip.or(answers.first_untidy),
    }
}
