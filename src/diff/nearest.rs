//! The right transcript that keeps as many of a wrong one's choices as the rules allow.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::cursor::is_blank;
use super::{Judgement, Strictness};
use crate::checker::Events;
use crate::interpreter::{Decision, Engines, Output, Year, play};
use crate::parser::transcript::single_spaced;
use crate::text::{Code, Source};

/// The lines before a difference, and in all: enough to tell a changed line from a missing or an extra one.
const SIZE: (usize, usize) = (2, 40);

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
        if let Some(set) = judgement.and_then(|judgement| judgement.choices.tie(year, decision)) {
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
pub fn window(
    events: &Events,
    transcript: &Source,
    judgement: &Judgement,
    engines: Engines,
) -> Window {
    if judgement
        .mistakes
        .iter()
        .all(|mistake| mistake.id == Code::Unreadable)
    {
        return Window::default();
    }
    window_of_size(events, transcript, Some(judgement), SIZE, engines)
}

/// At most `length` lines of each, of which at most `context` come before the first difference.
pub fn window_of_size(
    events: &Events,
    transcript: &Source,
    judgement: Option<&Judgement>,
    (context, length): (usize, usize),
    engines: Engines,
) -> Window {
    let is_lenient = judgement.is_none_or(|judgement| judgement.strictness == Strictness::Lenient);
    let lines = transcript
        .lines()
        .filter(|line| !(is_lenient && is_blank(line.text)));
    let words = |text: &str| {
        if is_lenient {
            single_spaced(text).into_owned()
        } else {
            text.to_owned()
        }
    };
    let mut printed = lines.map(|line| (line.number, words(line.text))).peekable();
    let mut window = Window::default();
    let (mut number, mut has_differed) = (0, false);
    each_line(events, judgement, engines, |text| {
        number += 1;
        let same = printed.next_if(|line| !has_differed && line.1 == text);
        window.right.push_back((number, text));
        has_differed = same.is_none();
        window.printed.extend(same);
        if !has_differed && window.right.len() > context {
            window.right.pop_front();
            window.printed.pop_front();
        }
        window.right.len() < length
    });
    window
        .printed
        .extend(printed.take(length - window.printed.len()));
    window
}
