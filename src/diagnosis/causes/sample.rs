//! One output of a program, and what the model makes of it under some rules.

use super::comparison::{Comparison, Difference, Halt, View};
use super::model::play;
use super::rules::Rules;
use super::state::{Hint, State};
use super::work::Work;
use crate::checker::Events;
use crate::diff::reading::{Content, Reading};
use crate::diff::walk::Outline;
use crate::parser::transcript::single_spaced;
use crate::text::Source;

/// To set up the model, and to go through the events.
const STEPS_PER_EVENT: usize = 20;
/// A program that was stopped after this many lines was printing in a loop.
const RUNAWAY: usize = 1000;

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
    pub(in crate::diagnosis) outline: Outline<'a>,
    pub(in crate::diagnosis) is_cut: bool,
    /// The first line that lacks the assignment's words, or is no part of a transcript.
    pub(in crate::diagnosis) first_slip: Option<u32>,
    /// The first line that is blank, or has extra spaces.
    pub(in crate::diagnosis) first_untidy: Option<u32>,
    pub(super) ends_plainly: bool,
}

/// What a replay showed.
pub struct Replay {
    pub differences: Vec<Difference>,
    /// `None` if it went to the end of the year.
    pub halt: Option<Halt>,
    pub first_wrong_step: Option<usize>,
    pub last_step: usize,
    pub(super) hint: Option<Hint>,
}

impl<'a> Sample<'a> {
    pub fn new(evidence: Evidence<'a>) -> Self {
        let Evidence {
            events,
            output,
            is_cut,
            ends_plainly,
        } = evidence;
        let outline = Outline::new(Reading::of(output, events, is_cut), events);
        Self {
            events,
            first_slip: first_slip(&outline.reading, is_cut),
            first_untidy: first_untidy(output, is_cut),
            outline,
            is_cut,
            ends_plainly,
        }
    }

    /// Finds every difference, going on from the program's own choices.
    pub(in crate::diagnosis) fn replay(
        &self,
        rules: &Rules,
        view: &View,
        work: &mut Work,
    ) -> Replay {
        self.play(
            rules,
            Comparison::new(self.outline.walk(), self.is_cut, view),
            work,
        )
    }

    /// Stops at the first difference.
    pub(super) fn replay_to_a_difference(
        &self,
        rules: &Rules,
        view: &View,
        work: &mut Work,
    ) -> Replay {
        let mut comparison = Comparison::new(self.outline.walk(), self.is_cut, view);
        comparison.stops_at_first = true;
        self.play(rules, comparison, work)
    }

    /// The same, and returns only why it ended early, if it did.
    pub(in crate::diagnosis) fn halt(
        &self,
        rules: &Rules,
        view: &View,
        work: &mut Work,
    ) -> Option<Halt> {
        self.replay_to_a_difference(rules, view, work).halt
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
        let steps = self.events.list().len() + self.outline.reading.lines.len();
        let set_up = work.spend(STEPS_PER_EVENT * steps);
        let halt = set_up
            .and_then(|()| play(&mut state, &mut comparison, work))
            .err();
        Replay {
            differences: comparison.differences,
            halt,
            first_wrong_step: comparison.first_wrong_step,
            last_step: comparison.step,
            hint: state.hint,
        }
    }
}

fn first_slip(reading: &Reading, is_cut: bool) -> Option<u32> {
    let mut lines = &reading.lines[..];
    if is_cut && lines.len() > RUNAWAY {
        return None;
    }
    // The last words of a program that gives up are about that.
    if let Some((last, others)) = lines.split_last()
        && is_cut
        && last.content == Content::Stray
    {
        lines = others;
    }
    let slipped = lines
        .iter()
        .find(|line| line.is_a_remark || !line.slips.is_empty());
    Some(slipped?.line.number)
}

fn first_untidy(output: &Source, is_cut: bool) -> Option<u32> {
    for line in output.lines() {
        let is_whole = !is_cut || !line.ending.is_empty();
        if is_whole && (line.text.is_empty() || single_spaced(line.text) != line.text) {
            return Some(line.number);
        }
    }
    None
}
