//! One topic that a program gets wrong, and how to know that same fault on another input.

use super::Part;
use super::symptom::BadEnd;
use crate::diagnosis::causes::comparison::{Difference, View};
use crate::diagnosis::causes::rules::Rules;
use crate::diagnosis::causes::work::Work;
use crate::diagnosis::causes::{Sample, Suspect};
use crate::diff::Strictness;
use crate::diff::aspect::Aspect;

#[derive(Clone)]
pub struct Fault {
    pub part: Part,
    /// What was seen, such as "crashes after `ritiro`". It is safe to print.
    pub symptom: String,
    /// The error that the sanitizers find on its probe, with the lines of source.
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
    Slip(Strictness),
    Line(Box<WrongLine>),
}

/// What a replay has to show.
#[derive(Clone)]
pub(super) struct WrongLine {
    pub aspect: Aspect,
    pub view: View,
    /// The rules with the program's earlier mistakes. The line differs under these.
    pub before: Rules,
    /// The rules with this fault's cause, if it has one. Nothing in the view differs under these.
    pub after: Option<Rules>,
}

impl Fault {
    /// What the program does: its memory error or its cause if it has one, and otherwise what was seen.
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

    pub fn shows_in(&self, sample: &Sample) -> bool {
        match &self.sign {
            Sign::Slip(strictness) => first_slip(sample, *strictness).is_some(),
            Sign::Line(line) => line.first_in(sample).is_some(),
        }
    }

    /// Where this output first shows the fault. `None` if it does not, or if that is a line that is missing.
    pub fn line_in(&self, sample: &Sample) -> Option<u32> {
        match &self.sign {
            Sign::Slip(strictness) => first_slip(sample, *strictness),
            Sign::Line(line) => line.first_in(sample)?.line,
        }
    }
}

impl WrongLine {
    fn first_in(&self, sample: &Sample) -> Option<Difference> {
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
