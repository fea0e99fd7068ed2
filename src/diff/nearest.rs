//! The right transcript that keeps as many of a wrong one's choices as the rules allow.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::choices::Choices;
use super::cursor::is_blank;
use super::findings::LARGEST_EXPLAINED;
use super::judgement::Judgement;
use super::verdict::Strictness;
use crate::checker::Events;
use crate::interpreter::{Engines, Step, Year};
use crate::parser::transcript::single_spaced;
use crate::text::{Code, Line, Source};
use crate::year::Record;

/// Enough to tell a changed line from a missing or an extra one.
const MOST_LINES: usize = 40;
/// So many lines are shown before the first difference.
const CONTEXT: usize = 2;

/// Lines of both transcripts, from just before their first difference.
#[derive(Default)]
pub struct Window {
    pub right: VecDeque<NumberedLine>,
    pub printed: VecDeque<NumberedLine>,
}

pub struct NumberedLine {
    pub number: u32,
    pub text: String,
}

pub fn texts(lines: &VecDeque<NumberedLine>) -> Vec<&str> {
    lines.iter().map(|line| line.text.as_str()).collect()
}

/// What a right line assumes of the wrong sets before it.
#[derive(Clone, Copy, PartialEq)]
pub enum EarlierSets {
    /// So the lines together are a right transcript.
    Corrected,
    /// So each line is the one that the findings ask for.
    AsPrinted,
}

/// Hands over the right lines, until `take` has had enough, or a limit is reached.
pub fn each_line<'a>(
    events: &'a Events,
    choices: &Choices,
    earlier_sets: EarlierSets,
    engines: Engines<'a>,
    mut take: impl FnMut(Record<'a>) -> ControlFlow<()>,
) {
    let mut year = Year::new(events, engines);
    while let Some(step) = year.advance() {
        let flow = match step {
            Step::Choice(payer) => {
                // The lines before a limit are all that can be shown.
                let Ok(decision) = year.decide(payer) else {
                    return;
                };
                let mut set = choices.nearest_right(&year, &decision);
                let line = decision.record(events, set);
                if earlier_sets == EarlierSets::AsPrinted {
                    set = choices.followed(&year, &decision);
                }
                year.fund(payer, set);
                take(line)
            }
            Step::Report => year.report().try_for_each(&mut take),
        };
        if flow.is_break() {
            return;
        }
    }
}

/// Reads both transcripts in step, and keeps the lines around their first difference. Empty unless
/// the transcript is wrong, and could be explained.
pub fn window(
    events: &Events,
    transcript: &Source,
    judgement: &Judgement,
    engines: Engines,
) -> Window {
    let mut findings = judgement.findings.iter();
    let is_too_large = transcript.text().len() > LARGEST_EXPLAINED;
    if is_too_large || findings.all(|finding| finding.code == Code::Unreadable) {
        return Window::default();
    }
    let lines = transcript.lines();
    let mut printed = lines
        .filter_map(|line| as_judged(line, judgement.strictness))
        .peekable();
    let mut window = Window::default();
    let mut number = 0;
    let mut has_differed = false;
    each_line(
        events,
        &judgement.choices,
        EarlierSets::AsPrinted,
        engines,
        |record| {
            let text = record.text();
            number += 1;
            has_differed |= printed.peek().is_none_or(|line| line.text != text);
            window.right.push_back(NumberedLine { number, text });
            if !has_differed {
                window.printed.extend(printed.next());
                if window.right.len() > CONTEXT {
                    window.right.pop_front();
                    window.printed.pop_front();
                }
            }
            if window.right.len() >= MOST_LINES {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        },
    );
    let room = MOST_LINES - window.printed.len();
    window.printed.extend(printed.take(room));
    window
}

/// A lenient judge sees no blank line, and no extra space.
pub(super) fn as_judged(line: Line, strictness: Strictness) -> Option<NumberedLine> {
    let number = line.number;
    if strictness != Strictness::Lenient {
        let text = line.text.to_owned();
        return Some(NumberedLine { number, text });
    }
    if is_blank(line.text) {
        return None;
    }
    let text = single_spaced(line.text).into_owned();
    Some(NumberedLine { number, text })
}
