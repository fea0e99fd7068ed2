//! Finds the place again after a missing or extra line.
//!
//! The order of the *blocks*, that is the selections, the reports and the committee, does not depend on
//! any choice. So the judge compares the next few that are due with the next few that were printed,
//! and takes the smallest skip that makes them agree for longest.

use super::replay::Replay;
use crate::checker::Events;
use crate::diff::cursor::Cursor;
use crate::interpreter::Step;
use crate::parser::transcript::{Sort, is_surely_a_row, single_spaced};
use crate::text::{Diagnostic, Line, count, finding, quote};
use crate::year::Section;

/// The longest skip, and the longest agreement that is looked for.
const REACH: usize = 8;
const FARTHEST_LINE: usize = 1_000_000;
/// After this many stray lines in a row, the output is taken to be an endless loop's.
const LONGEST_STRAY_RUN: usize = 100_000;
const ONLY_THE_TRANSCRIPT: &str =
    "Print only the assignment's lines on stdout. Anything else can go to stderr.";

#[derive(Clone, Copy, PartialEq)]
enum BlockStart {
    /// The funder's id; none for the committee.
    Choice(Option<i64>),
    Report,
    End,
}

impl BlockStart {
    fn of(step: Step, events: &Events) -> Self {
        match step {
            Step::Choice(payer) => Self::Choice(payer.id(events)),
            Step::Report => Self::Report,
        }
    }
}

pub enum Presence {
    /// The next line is this step's.
    Here,
    /// The step was not printed, and that has been reported.
    Missing,
}

/// Reports and skips whatever comes before the current step's output. `what` names that output.
pub fn find_place(replay: &mut Replay, step: Step, what: &str) -> Presence {
    while !replay.findings.is_closed() {
        let Some(first) = replay.cursor.peek() else {
            cut_short(replay, what);
            break;
        };
        if step == Step::Report && block_start(replay, first).is_none() {
            return Presence::Here;
        }
        let (missing, extra) = best_skip(replay);
        let is_stray = block_start(replay, first).is_none();
        if missing > extra {
            report_missing(replay, first, is_stray, what);
            break;
        }
        if missing == extra && !is_stray {
            return Presence::Here;
        }
        replay.cursor.take();
        let lines = 1 + skip_to_next_block(replay);
        if is_stray {
            stray(replay, first, lines);
        } else {
            let finding = extra_block(replay, first, step, what);
            replay.mistake(finding.on_output(first.location(), "no event prints this"));
        }
    }
    Presence::Missing
}

/// `first` opens a block that no event prints.
fn extra_block(replay: &Replay, first: Line, step: Step, what: &str) -> Diagnostic {
    let printed = block_start(replay, first);
    let mut block = quote(first.text);
    if printed == Some(BlockStart::Report) {
        block = "this report".to_owned();
    }
    if printed == Some(BlockStart::of(step, replay.year.events)) {
        return finding!(
            ExtraLine,
            "{block} is extra: there are more of its kind here than events for them"
        );
    }
    finding!(ExtraLine, "{block} is extra: {what} should be here")
}

/// A line that was printed in several pieces.
pub struct Broken<'a> {
    first: Line<'a>,
    pieces: usize,
}

/// Takes the next lines, if there are two or more that together have the characters of `expected`.
pub fn take_broken<'a>(cursor: &mut Cursor<'a>, expected: &str) -> Option<Broken<'a>> {
    let mut ahead = cursor.clone();
    let first = ahead.peek()?;
    let mut rest = expected;
    let mut pieces = 0;
    while !rest.is_empty() {
        let (_, piece) = ahead.take()?;
        rest = rest.strip_prefix(&*piece)?.trim_start();
        pieces += 1;
    }
    if pieces < 2 {
        return None;
    }
    *cursor = ahead;
    Some(Broken { first, pieces })
}

pub fn report_broken(replay: &mut Replay, Broken { first, pieces }: Broken) {
    let end = first.text.len();
    let finding = finding!(WrongWording, "one line is broken into {pieces}")
        .on_output(first.locate(end..end), "it should go on here")
        .help("A line stays whole, however long it is.");
    replay.recurring("broken".to_owned(), finding);
}

pub fn cut_short(replay: &mut Replay, what: &str) {
    let finding = match replay.cursor.last_taken {
        Some(last) => finding!(
            CutShort,
            "the output is cut short: it lacks {what}, and all that follows"
        )
        .on_output(
            last.locate(last.text.len()..last.text.len()),
            "the output ends here",
        ),
        None => finding!(
            CutShort,
            "the output is empty, but should start with {what}"
        ),
    };
    replay
        .findings
        .last_mistake(finding.during(replay.year.at()));
}

/// Reports `lines` lines, from `first`, that are no part of a transcript.
pub fn stray(replay: &mut Replay, first: Line, lines: usize) {
    let finding = finding!(
        StrayText,
        "{} is not part of a right output",
        quote(first.text)
    );
    let finding = finding
        .on_output(first.location(), "extra line")
        .help(ONLY_THE_TRANSCRIPT);
    let words: String = first
        .text
        .chars()
        .filter(|character| character.is_alphabetic())
        .take(100)
        .collect();
    replay
        .findings
        .recurring(format!("stray {words}"), finding, lines);
}

/// Reports the text that comes before the line proper.
pub fn prompt(replay: &mut Replay, line: Line, prompt: &str) {
    let start = line.text.find(prompt.trim_end()).unwrap_or_default();
    let end = line
        .text
        .ceil_char_boundary(start + prompt.trim_end().len());
    let finding = finding!(
        StrayText,
        "{} comes before the line, and is not part of it",
        quote(prompt.trim_end())
    );
    let finding = finding
        .on_output(line.locate(start..end), "extra text")
        .help(ONLY_THE_TRANSCRIPT);
    replay
        .findings
        .recurring(format!("prompt {prompt}"), finding, 1);
}

fn report_missing(replay: &mut Replay, next: Line, is_stray: bool, what: &str) {
    let finding = if is_stray {
        let lines = count(skip_to_next_block(replay), "line");
        finding!(
            UnreadableLine,
            "{} is printed instead of {what}",
            quote(next.text)
        )
        .on_output(next.location(), format!("{lines} not understood"))
    } else {
        finding!(MissingLine, "{what} is missing")
            .on_output(next.locate(0..0), "it belongs before this line")
    };
    replay.mistake(finding);
    replay.findings.is_over |= replay.cursor.peek().is_none();
}

/// Returns the number of lines skipped.
fn skip_to_next_block(replay: &mut Replay) -> usize {
    for skipped in 0..LONGEST_STRAY_RUN {
        if replay
            .cursor
            .peek()
            .is_none_or(|line| block_start(replay, line).is_some())
        {
            return skipped;
        }
        replay.cursor.take();
    }
    let lines = count(LONGEST_STRAY_RUN, "line");
    replay.findings.last_mistake(finding!(
        ExtraOutput,
        "the output has {lines} or more in a row that do not belong"
    ));
    LONGEST_STRAY_RUN
}

/// How many due blocks to skip as missing, and how many printed ones as extra.
fn best_skip(replay: &Replay) -> (usize, usize) {
    let events = replay.year.events;
    let due = replay
        .year
        .steps_ahead()
        .map(|step| BlockStart::of(step, events));
    let due: Vec<BlockStart> = due.chain([BlockStart::End]).take(2 * REACH).collect();
    let printed = replay
        .cursor
        .ahead()
        .take(FARTHEST_LINE)
        .filter_map(|line| block_start(replay, line));
    let printed: Vec<BlockStart> = printed.chain([BlockStart::End]).take(2 * REACH).collect();

    let agreement = |&(missing, extra): &(usize, usize)| {
        let pairs = due
            .iter()
            .skip(missing)
            .zip(printed.iter().skip(extra))
            .take(REACH);
        let agreed = pairs
            .take_while(|&(due, printed)| due == printed && *due != BlockStart::End)
            .count();
        // To agree until the output ends is as good as can be, even if it ends too soon.
        if agreed > 0 && printed.get(extra + agreed) == Some(&BlockStart::End) {
            REACH
        } else {
            agreed
        }
    };
    // A choice under the wrong funder's name is that choice still.
    let both_choices = matches!(
        (due[0], printed[0]),
        (BlockStart::Choice(_), BlockStart::Choice(_))
    );
    let in_place = if due[0] == printed[0] {
        Some((0, 0))
    } else {
        both_choices.then_some((1, 1))
    };
    let skips = in_place
        .into_iter()
        .chain((1..=REACH).flat_map(|far| [(far, 0), (0, far)]));
    skips
        .min_by_key(|skip| REACH - agreement(skip))
        .unwrap_or_default()
}

fn block_start(replay: &Replay, line: Line) -> Option<BlockStart> {
    if is_surely_a_row(line.text) || !line.text.contains(char::is_alphabetic) {
        return None;
    }
    match replay.cursor.read(&single_spaced(line.text)).sort {
        Sort::Choice(claim) => Some(BlockStart::Choice(claim.funder)),
        Sort::Heading(Section::Funders) => Some(BlockStart::Report),
        _ => None,
    }
}
