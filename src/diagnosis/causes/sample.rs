//! One output of a program, and what the model makes of it under some rules.

use super::answers::Answers;
use super::aspect::Difference;
use super::comparison::{Comparison, Halt, Shortcut, View};
use super::model::play;
use super::rules::Rules;
use super::state::{Hint, State};
use super::work::Work;
use crate::checker::Events;
use crate::text::Source;

/// To set up the model, and to go through the events.
const STEPS_PER_EVENT: usize = 20;

/// What a program printed for a year.
#[derive(Clone, Copy)]
pub struct Evidence<'a> {
    pub events: &'a Events,
    pub output: &'a Source,
    /// Whether the program crashed, was stopped, or ended with an error.
    pub is_cut: bool,
    /// Whether one line end follows the last event, and nothing else.
    pub ends_plainly: bool,
}

pub struct Sample<'a> {
    pub(in crate::diagnosis) events: &'a Events,
    pub(in crate::diagnosis) answers: Answers<'a>,
    pub(super) ends_plainly: bool,
}

/// What a replay showed.
pub struct Replay {
    pub differences: Vec<Difference>,
    /// `None` if it went to the end of the year.
    pub halt: Option<Halt>,
    pub first_wrong_step: Option<usize>,
    pub last_step: usize,
    /// The committee's picks, in their order.
    pub picks: Vec<usize>,
    pub(super) hint: Option<Hint>,
}

impl<'a> Sample<'a> {
    pub fn new(evidence: Evidence<'a>) -> Self {
        Self {
            events: evidence.events,
            answers: Answers::read(evidence.output, evidence.events, evidence.is_cut),
            ends_plainly: evidence.ends_plainly,
        }
    }

    /// Finds every difference, going on from the program's own choices.
    pub(in crate::diagnosis) fn replay(
        &self,
        rules: &Rules,
        view: &View,
        work: &mut Work,
    ) -> Replay {
        self.play(rules, Comparison::new(&self.answers, view), work)
    }

    /// Stops at the first difference.
    pub(super) fn replay_to_a_difference(
        &self,
        rules: &Rules,
        view: &View,
        shortcut: Option<&Shortcut>,
        work: &mut Work,
    ) -> Replay {
        let mut comparison = Comparison::new(&self.answers, view);
        comparison.stops_at_first = true;
        comparison.shortcut = shortcut;
        self.play(rules, comparison, work)
    }

    /// The same, and returns only why it ended early, if it did.
    pub(in crate::diagnosis) fn halt(
        &self,
        rules: &Rules,
        view: &View,
        work: &mut Work,
    ) -> Option<Halt> {
        self.replay_to_a_difference(rules, view, None, work).halt
    }

    /// Whether something in the view speaks against these rules.
    pub(in crate::diagnosis) fn refutes(
        &self,
        rules: &Rules,
        view: &View,
        work: &mut Work,
    ) -> bool {
        self.halt(rules, view, work) == Some(Halt::Differs)
    }

    fn play(&self, rules: &Rules, mut comparison: Comparison, work: &mut Work) -> Replay {
        let mut state = State::new(self.events, rules);
        work.begin_replay();
        let steps = self.events.list().len() + self.answers.list.len();
        let set_up = work.spend(STEPS_PER_EVENT * steps);
        let halt = set_up
            .and_then(|()| play(&mut state, &mut comparison, work))
            .err();
        Replay {
            differences: comparison.differences,
            halt,
            first_wrong_step: comparison.first_wrong_step,
            last_step: comparison.step,
            picks: state.committees_picks,
            hint: state.hint,
        }
    }
}
