//! One run of a program, as the parts see it.

use super::symptom::BadEnd;
use crate::diagnosis::causes::Sample;
use crate::diagnosis::causes::comparison::View;
use crate::diagnosis::causes::rules::RIGHT;
use crate::diagnosis::causes::work::Work;
use crate::diff::aspect::Aspect;
use crate::text::Message;

/// The group of the suite's large cases.
pub const LARGE_INPUTS: &str = "size";
/// The group of the other cases that the program was marked on.
pub const CASES: &str = "cases";

pub struct Probe<'a> {
    /// The group of inputs that its own belongs to. A topic names its groups.
    pub group: &'a str,
    /// Its input's.
    pub name: &'a str,
    pub sample: Sample<'a>,
    pub bad_end: Option<BadEnd>,
    /// Empty for a right output, and for a program that was stopped.
    pub findings: &'a [Message],
}

/// How one output departs from the right rules.
pub struct Departures {
    /// In the order of the output.
    pub wrong_lines: Vec<Aspect>,
    /// Whether the run ended badly before its last line.
    pub ends_early: bool,
}

impl Probe<'_> {
    pub fn departures(&self) -> Departures {
        let work = &mut Work::for_each_replay();
        let replay = self.sample.replay(&RIGHT, &View::whole(), work);
        let mut wrong_lines = Vec::new();
        for difference in replay.differences {
            if !difference.aspect.is_about_a_crash() {
                wrong_lines.push(difference.aspect);
            }
        }
        Departures {
            wrong_lines,
            ends_early: self.bad_end.is_some() && replay.halt.is_some(),
        }
    }
}
