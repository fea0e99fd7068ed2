//! The right transcript that keeps as many of a wrong one's choices as the rules allow.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::cursor::is_blank;
use super::{Judgement, Strictness};
use crate::check::Events;
use crate::interpreter::{Decision, Engines, Output, Year, play};
use crate::source::Source;
use crate::transcript::single_spaced;

/// Only this many lines of each side are compared, which bounds the cost of comparing them.
const WINDOW: usize = 1000;
pub const CONTEXT: usize = 2;

/// Numbered lines of both transcripts, from just before their first difference.
#[derive(Default)]
pub struct Window {
    pub right: VecDeque<(u32, String)>,
    pub printed: VecDeque<(u32, String)>,
    /// Whether either goes on beyond the window.
    pub is_cut: bool,
}

pub fn window(events: &Events, transcript: &Source, judgement: &Judgement, engines: Engines) -> Window {
    let is_lenient = judgement.strictness == Strictness::Lenient;
    let mut printed = transcript
        .lines()
        .filter(|line| !(is_lenient && is_blank(line.text)))
        .map(|line| {
            (
                line.number,
                if is_lenient { single_spaced(line.text).into_owned() } else { line.text.to_owned() },
            )
        })
        .peekable();
    let keep_tie = |year: &Year, decision: &mut Decision| {
        let tie = year.at().and_then(|at| judgement.ties.get(&at.line));
        if let Some(set) = tie.filter(|set| year.allows(decision, set)) {
            decision.chosen = set.clone();
        }
        Ok(())
    };
    let mut window = Window::default();
    let (mut number, mut has_differed) = (0, false);
    let played = play(events, engines, keep_tie, |next| {
        let Output::Line(record) = next else { return ControlFlow::Continue(()) };
        let text = record.text();
        number += 1;
        let same = printed.next_if(|line| !has_differed && line.1 == text);
        window.right.push_back((number, text));
        has_differed = same.is_none();
        window.printed.extend(same);
        if !has_differed && window.right.len() > CONTEXT {
            window.right.pop_front();
            window.printed.pop_front();
        }
        if window.right.len() < WINDOW { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    window.printed.extend(printed.take(WINDOW - window.printed.len()));
    window.is_cut = played.is_err() || window.right.len().max(window.printed.len()) == WINDOW;
    window
}
