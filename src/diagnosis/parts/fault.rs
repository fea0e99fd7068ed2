//! One topic that a program gets wrong, and how to know that same fault on another input.

use super::Part;
use super::probe::{Departures, LARGE_INPUTS, Probe};
use super::symptom::BadEnd;
use super::topics::Feature;
use crate::diagnosis::causes::aspect::{Aspect, Difference};
use crate::diagnosis::causes::comparison::View;
use crate::diagnosis::causes::rules::Rules;
use crate::diagnosis::causes::work::Work;
use crate::diagnosis::causes::{Sample, Suspect};
use crate::diff::Strictness;

/// A year of more events may meet the bound of an array too.
const TINY_YEAR: usize = 50;

#[derive(Clone)]
pub struct Fault {
    pub part: Part,
    /// What was seen, such as "crashes after `ritiro`". It is safe to print.
    pub symptom: String,
    /// `None` if the fault is a wrong line.
    pub bad_end: Option<BadEnd>,
    /// The index of the first probe that shows it.
    pub probe: usize,
    pub suspects: Vec<Suspect>,
    pub(super) sign: Sign,
}

#[derive(Clone)]
pub(super) enum Sign {
    Slip(Strictness),
    Difference(Box<Trace>),
}

/// What a replay has to show.
#[derive(Clone)]
pub(super) struct Trace {
    pub aspect: Aspect,
    pub view: View,
    /// The program's other mistakes, as far as they are known.
    pub before: Rules,
    /// Those and this fault's cause, if it has one.
    pub after: Option<Rules>,
    /// What an input must not have, since another part gets it wrong.
    pub avoided: Vec<Feature>,
    /// What an input must have for the fault to show, if that is known.
    pub needed: Option<Feature>,
}

impl Fault {
    /// What the program does: its cause if it has one, and otherwise what was seen.
    pub fn words(&self) -> String {
        if self.suspects.is_empty() {
            return self.symptom.clone();
        }
        let suspects = self.suspects.iter();
        let behaviours: Vec<&str> = suspects.map(|one| one.cause.code.behaviour()).collect();
        behaviours.join(", or ")
    }

    /// Whether it is more than a slip in what is printed.
    pub(super) fn may_change_a_choice(&self) -> bool {
        let Sign::Difference(trace) = &self.sign else {
            return false;
        };
        matches!(self.part, Part::Withdrawal | Part::Cancellation)
            || matches!(trace.aspect, Aspect::Selection(_) | Aspect::Committee(_))
    }

    /// Whether its cause gives every line of every output.
    pub fn is_all_that_is_wrong(&self) -> bool {
        self.suspects.iter().any(|suspect| suspect.cause.whole)
    }

    /// Whether this run ended badly, and may have done so for this fault.
    pub fn may_end(&self, probe: &Probe) -> bool {
        self.bad_end.is_some() && self.bad_end == probe.bad_end && self.can_show_in(probe)
    }

    /// Whether this run has a wrong line, and may have it for this fault. `departures` are the run's.
    pub fn may_spoil(&self, probe: &Probe, departures: &Departures) -> bool {
        let trace = match &self.sign {
            Sign::Slip(strictness) => return first_slip(&probe.sample, *strictness).is_some(),
            Sign::Difference(trace) => trace,
        };
        if departures.wrong_lines.is_empty() || !self.can_show_in(probe) {
            return false;
        }
        // A mistake in a removal or in reading can change any line.
        let mut wrong_lines = departures.wrong_lines.iter();
        trace.needed.is_some()
            || self.is_all_that_is_wrong()
            || wrong_lines.any(|aspect| trace.view.aspects.contains(aspect))
    }

    fn can_show_in(&self, probe: &Probe) -> bool {
        if self.part == Part::Size {
            return probe.group == LARGE_INPUTS || probe.sample.events.list().len() > TINY_YEAR;
        }
        match &self.sign {
            Sign::Difference(trace) => trace
                .needed
                .is_none_or(|needed| needed.is_in(probe.sample.events)),
            Sign::Slip(_) => true,
        }
    }

    /// Whether this output shows the fault for sure.
    pub fn shows_in(&self, sample: &Sample) -> bool {
        match &self.sign {
            Sign::Slip(strictness) => first_slip(sample, *strictness).is_some(),
            Sign::Difference(trace) => trace.first_in(sample).is_some(),
        }
    }

    /// Where this output first shows it. `None` if it does not, or if that is a line that is missing.
    pub fn line_in(&self, sample: &Sample) -> Option<u32> {
        match &self.sign {
            Sign::Slip(strictness) => first_slip(sample, *strictness),
            Sign::Difference(trace) => trace.first_in(sample)?.line,
        }
    }
}

impl Trace {
    fn first_in(&self, sample: &Sample) -> Option<Difference> {
        let mut avoided = self.avoided.iter();
        if avoided.any(|feature| feature.is_in(sample.events)) {
            return None;
        }
        let work = &mut Work::for_each_replay();
        if let Some(after) = &self.after
            && sample.refutes(after, &self.view, work)
        {
            return None;
        }
        let replay = sample.replay(&self.before, &self.view, work);
        let mut differences = replay.differences.into_iter();
        differences.find(|difference| difference.aspect == self.aspect)
    }
}

pub(super) fn first_slip(sample: &Sample, strictness: Strictness) -> Option<u32> {
    let answers = &sample.answers;
    match strictness {
        Strictness::Lenient => answers.first_slip,
        Strictness::Strict | Strictness::Exact => answers.first_slip.or(answers.first_untidy),
    }
}
