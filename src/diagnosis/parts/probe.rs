//! One run of a program, as the parts see it.

use super::symptom::BadEnd;
use crate::checker::Event;
use crate::diagnosis::causes::Sample;
use crate::text::Message;
use crate::year::Keyword;

/// The group of the suite's large cases.
pub const LARGE_INPUTS: &str = "size";
/// The group of the other cases that the program was marked on.
pub const CASES: &str = "cases";

pub struct Probe<'a> {
    /// The group of inputs that its own belongs to. A topic names its groups.
    pub group: &'a str,
    pub sample: Sample<'a>,
    pub bad_end: Option<BadEnd>,
    pub has_right_output: bool,
    /// Empty for a right output, and for a program that was stopped.
    pub findings: &'a [Message],
}

impl Probe<'_> {
    /// Whether its input has a withdrawal, or a cancellation.
    pub fn has(&self, removal: Keyword) -> bool {
        self.sample
            .events
            .list()
            .iter()
            .any(|line| match line.event {
                Event::Withdrawal(_) => removal == Keyword::Withdrawal,
                Event::Cancellation(_) => removal == Keyword::Cancellation,
                _ => false,
            })
    }
}
