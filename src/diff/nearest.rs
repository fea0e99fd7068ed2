//! The right transcript that keeps as many of a wrong one's choices as the rules allow.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::cursor::is_blank;
use super::{Judgement, Strictness};
use crate::checker::Events;
use crate::interpreter::{Decision, Engines, Output, Year, play};
use crate::parser::transcript::single_spaced;
use crate::text::{Code, Source};

/// Enough to tell a changed line from a missing or an extra one.
const WINDOW: usize = 40;
pub const CONTEXT: usize = 2;

/// Numbered lines of both transcripts, from just before their first difference.
#[derive(Default)]
pub struct Window {
    pub right: VecDeque<(u32, String)>,
    pub printed: VecDeque<(u32, String)>,
}

/// Hands over its lines until `take` has had enough, or a limit is reached. With no judgement it is `run`'s.
pub fn each_line(
    events: &Events,
    judgement: Option<&Judgement>,
    engines: Engines,
    mut take: impl FnMut(String) -> bool,
) {
    let keep_tie = |year: &Year, decision: &mut Decision| {
        let tie = year.at().and_then(|at| judgement?.ties.get(&at.line));
        if let Some(set) = tie.filter(|set| year.allows(decision, set)) {
            decision.chosen = set.clone();
        }
        Ok(())
    };
    let played = play(events, engines, keep_tie, |next| match next {
        Output::Line(record) if !take(record.text()) => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    });
    played.ok();
}

/// Empty unless the transcript is wrong, and could be read.
pub fn window(events: &Events, transcript: &Source, judgement: &Judgement, engines: Engines) -> Window {
    if judgement.mistakes.iter().all(|mistake| mistake.id == Code::Unreadable) {
        return Window::default();
    }
    let is_lenient = judgement.strictness == Strictness::Lenient;
    let lines = transcript.lines().filter(|line| !(is_lenient && is_blank(line.text)));
    let words = |text: &str| if is_lenient { single_spaced(text).into_owned() } else { text.to_owned() };
    let mut printed = lines.map(|line| (line.number, words(line.text))).peekable();
    let mut window = Window::default();
    let (mut number, mut has_differed) = (0, false);
    each_line(events, Some(judgement), engines, |text| {
        number += 1;
        let same = printed.next_if(|line| !has_differed && line.1 == text);
        window.right.push_back((number, text));
        has_differed = same.is_none();
        window.printed.extend(same);
        if !has_differed && window.right.len() > CONTEXT {
            window.right.pop_front();
            window.printed.pop_front();
        }
        window.right.len() < WINDOW
    });
    window.printed.extend(printed.take(WINDOW - window.printed.len()));
    window
}
