//! One topic that a program gets wrong, and how to know that same fault on another input.

use super::Part;
use super::probe::{Departures, LARGE_INPUTS, Probe};
use super::symptom::{BadEnd, part_of};
use super::topics::Feature;
use crate::diagnosis::causes::comparison::Difference;
use crate::diagnosis::causes::comparison::View;
use crate::diagnosis::causes::rules::Rules;
use crate::diagnosis::causes::work::Work;
use crate::diagnosis::causes::{Sample, Suspect};
use crate::diff::Strictness;
use crate::diff::aspect::Aspect;
use crate::text::CauseCode;

/// A year of more events may meet the bound of an array too.
const TINY_YEAR: usize = 50;
/// What a program seems to get wrong if it echoes what it reads: those rows cannot be told from a report's last ones.
pub(super) const OF_ECHOED_ROWS: [Aspect; 2] = [Aspect::Placement, Aspect::Funders];

#[derive(Clone)]
pub struct Fault {
    pub part: Part,
    /// What was seen, such as "crashes after `ritiro`". It is safe to print.
    pub symptom: String,
    /// Where a run ends that ends badly for it, such as "after `ritiro`".
    pub place: &'static str,
    /// One that the sanitizers find on its probe, with the lines of source.
    pub memory_error: Option<String>,
    /// `None` if the fault is a wrong line.
    pub bad_end: Option<BadEnd>,
    /// The index of the first probe that shows it.
    pub probe: usize,
    pub suspects: Vec<Suspect>,
    pub(super) sign: Sign,
}

#[derive(Clone)]
pub(super) enum Sign {
    Slip {
        strictness: Strictness,
        echoes_rows: bool,
    },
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
    /// All the causes that were named, if this fault has one that stands.
    pub theory: Option<Rules>,
    /// What an input must not have, since another part gets it wrong.
    pub avoided: Vec<Feature>,
    /// What an input must have for the fault to show, if that is known.
    pub needed: Option<Feature>,
}

impl Fault {
    /// What the program does: its cause or its memory error if it has one, and otherwise what was seen.
    pub fn words(&self) -> String {
        match (&self.memory_error, self.bad_end) {
            (Some(error), Some(_)) => return format!("{} ({error})", self.symptom),
            (Some(error), None) => return format!("{} ({error})", BadEnd::MemoryError.words()),
            (None, _) if self.suspects.is_empty() => return self.symptom.clone(),
            (None, _) => {}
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
        let is_alike = self.bad_end == probe.bad_end || self.may_crash_by_its_cause();
        probe.bad_end.is_some() && is_alike && self.can_show_in(probe)
    }

    /// Of all the causes, only reading past the last line does that: a `ritiro` that is read twice finds no project.
    pub fn may_crash_by_its_cause(&self) -> bool {
        let mut suspects = self.suspects.iter();
        suspects.any(|suspect| suspect.cause.code == CauseCode::LastEventReadTwice)
    }

    /// Whether we know more of it than a symptom.
    pub fn has_a_root(&self) -> bool {
        !self.suspects.is_empty() || self.memory_error.is_some()
    }

    /// Whether this and the other may well be one mistake.
    pub fn has_the_root_of(&self, other: &Self) -> bool {
        let is_shared = |one: &Suspect| {
            other
                .suspects
                .iter()
                .any(|own| own.cause.code == one.cause.code)
        };
        self.suspects.iter().any(is_shared)
            || (self.memory_error.is_some() && self.memory_error == other.memory_error)
    }

    /// Whether its cause, if it has one, gives the whole line on which this output shows the fault.
    pub fn is_as_its_cause_says(&self, sample: &Sample) -> bool {
        match &self.sign {
            Sign::Difference(trace) => trace
                .theory
                .is_none_or(|rules| self.is_given_by(&rules, sample)),
            Sign::Slip { .. } => true,
        }
    }

    pub(super) fn is_given_by(&self, rules: &Rules, sample: &Sample) -> bool {
        // Only a choice's line is all one part's. A row shows the work of several.
        let left = self.left_on_its_line(rules, sample);
        self.part == Part::Report || left.into_iter().all(|aspect| part_of(aspect) != self.part)
    }

    /// Whether the causes that were named give all of the line that shows it, whichever part that is for.
    pub(super) fn is_fully_explained(&self, sample: &Sample) -> bool {
        let Sign::Difference(trace) = &self.sign else {
            return true;
        };
        trace
            .theory
            .is_some_and(|rules| self.left_on_its_line(&rules, sample).is_empty())
    }

    /// What still differs under these rules, on the line that shows the fault.
    fn left_on_its_line(&self, rules: &Rules, sample: &Sample) -> Vec<Aspect> {
        let Some(line) = self.line_in(sample) else {
            return Vec::new();
        };
        let replay = sample.replay(rules, &View::whole(), &mut Work::for_each_replay());
        let mut left = Vec::new();
        for difference in replay.differences {
            if difference.line == Some(line) {
                left.push(difference.aspect);
            }
        }
        left
    }

    /// A memory error takes the place of a cause, which could only be a guess at what it does.
    pub(super) fn put_down_to(&mut self, memory_error: String) {
        self.memory_error = Some(memory_error);
        self.suspects.clear();
        if let Sign::Difference(trace) = &mut self.sign {
            trace.theory = None;
        }
    }

    /// Whether this run has a wrong line, and may have it for this fault. `departures` are the run's.
    pub fn may_spoil(&self, probe: &Probe, departures: &Departures) -> bool {
        let trace = match &self.sign {
            Sign::Slip { .. } => {
                let mut wrong_lines = departures.wrong_lines.iter();
                let has_wrong_rows = wrong_lines.any(|aspect| OF_ECHOED_ROWS.contains(aspect));
                return self.shows_in(&probe.sample) || (self.echoes_rows() && has_wrong_rows);
            }
            Sign::Difference(trace) => trace,
        };
        if departures.wrong_lines.is_empty() {
            return false;
        }
        if !self.can_show_in(probe) {
            return self.part != Part::Size
                && trace.theory.is_some()
                && self.shows_in(&probe.sample);
        }
        // A mistake in a removal or in reading can change any line.
        let mut wrong_lines = departures.wrong_lines.iter();
        trace.needed.is_some()
            || self.is_all_that_is_wrong()
            || wrong_lines.any(|aspect| trace.view.aspects.contains(aspect))
    }

    pub(super) fn echoes_rows(&self) -> bool {
        matches!(
            self.sign,
            Sign::Slip {
                echoes_rows: true,
                ..
            }
        )
    }

    fn can_show_in(&self, probe: &Probe) -> bool {
        if self.part == Part::Size {
            return probe.group == LARGE_INPUTS || probe.sample.events.list().len() > TINY_YEAR;
        }
        match &self.sign {
            Sign::Difference(trace) => trace
                .needed
                .is_none_or(|needed| needed.is_in(probe.sample.events)),
            Sign::Slip { .. } => true,
        }
    }

    /// Whether this output shows the fault for sure.
    pub fn shows_in(&self, sample: &Sample) -> bool {
        match &self.sign {
            Sign::Slip { strictness, .. } => first_slip(sample, *strictness).is_some(),
            Sign::Difference(trace) => trace.first_in(sample).is_some(),
        }
    }

    /// Where this output first shows it. `None` if it does not, or if that is a line that is missing.
    pub fn line_in(&self, sample: &Sample) -> Option<u32> {
        match &self.sign {
            Sign::Slip { strictness, .. } => first_slip(sample, *strictness),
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
    match strictness {
        Strictness::Lenient => sample.first_slip,
        Strictness::Strict | Strictness::Exact => sample.first_slip.or(sample.first_untidy),
    }
}
