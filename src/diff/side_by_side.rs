//! Two transcripts in rows, by their alignment. This shows, and decides nothing.

use std::ops::ControlFlow;

use super::alignment::Alignment;
use super::choices::Choices;
use super::marking::{Piece, mark};
use super::nearest::{EarlierSets, NumberedLine, as_judged, each_line};
use super::reading::{Content, Kind, Pairing};
use super::verdict::Strictness;
use crate::checker::Events;
use crate::interpreter::Engines;
use crate::text::Source;
use crate::year::{Record, Subject};

const LONGEST_LINE: usize = 300;
/// Of the right transcript.
const MOST_LINES: usize = 1_000_000;

/// A line of each transcript, or of one only.
pub struct Row {
    pub right: Option<NumberedLine>,
    pub printed: Option<NumberedLine>,
    /// That of the right line.
    #[cfg_attr(
        not(target_family = "wasm"),
        expect(dead_code, reason = "only the page looks for a row")
    )]
    pub role: Option<Role>,
}

/// What a right line is for. Every right transcript of a year has one line for each role.
#[derive(Clone, Copy, PartialEq)]
pub struct Role {
    /// The index of the step that prints it.
    pub step: usize,
    pub subject: Option<Subject>,
    /// Only for a line with no subject: a project may be in either list.
    kind: Option<Kind>,
}

impl Role {
    fn of(step: usize, line: &Content) -> Self {
        let subject = line.subject();
        let kind = subject.is_none().then(|| line.kind());
        Self {
            step,
            subject,
            kind,
        }
    }
}

impl Row {
    /// The right line, with the words that the printed one lacks.
    pub fn right_pieces(&self) -> Vec<Piece> {
        mark(text_of(&self.right), text_of(&self.printed), LONGEST_LINE)
    }

    pub fn printed_pieces(&self) -> Vec<Piece> {
        mark(text_of(&self.printed), text_of(&self.right), LONGEST_LINE)
    }
}

fn text_of(line: &Option<NumberedLine>) -> &str {
    line.as_ref().map_or("", |line| &line.text)
}

/// A line of the right transcript, and the number of the output's line that stands for it.
struct RightLine {
    text: String,
    role: Role,
    printed_at: Option<u32>,
}

/// Both sides keep their own order, so a line that has moved is alone in two rows.
pub fn rows(
    events: &Events,
    output: &Source,
    choices: &Choices,
    earlier_sets: EarlierSets,
    engines: Engines,
) -> Vec<Row> {
    let alignment = Alignment::of(output, events, false, engines);
    let steps = records_by_step(events, choices, earlier_sets, engines);
    let mut right_lines = Vec::new();
    for (step, records) in steps.into_iter().enumerate() {
        right_lines.extend(lines_of_step(&alignment, step, records));
    }

    let as_shown = |line| as_judged(line, Strictness::Lenient);
    let mut printed = output.lines().filter_map(as_shown).peekable();
    let mut rows = Vec::new();
    for (index, line) in right_lines.iter().enumerate() {
        let first_left = printed.peek().map_or(u32::MAX, |first| first.number);
        let of_next = right_lines.get(index + 1).and_then(|next| next.printed_at);
        let mut partner = None;
        if let Some(at) = line.printed_at
            && at >= first_left
            && !of_next.is_some_and(|of_next| (first_left..at).contains(&of_next))
        {
            while let Some(extra) = printed.next_if(|extra| extra.number < at) {
                rows.push(Row {
                    right: None,
                    printed: Some(extra),
                    role: None,
                });
            }
            partner = printed.next();
        }
        let right = NumberedLine {
            number: index as u32 + 1,
            text: line.text.clone(),
        };
        rows.push(Row {
            right: Some(right),
            printed: partner,
            role: Some(line.role),
        });
    }
    for extra in printed {
        rows.push(Row {
            right: None,
            printed: Some(extra),
            role: None,
        });
    }
    rows
}

/// The role of each line that `run` prints.
#[cfg(target_family = "wasm")]
pub fn roles(events: &Events, engines: Engines) -> Vec<Role> {
    let steps = records_by_step(events, &Choices::default(), EarlierSets::Corrected, engines);
    let mut roles = Vec::new();
    for (step, records) in steps.into_iter().enumerate() {
        for line in Content::of_report(records.into_iter()) {
            roles.push(Role::of(step, &line));
        }
    }
    roles
}

fn records_by_step<'a>(
    events: &'a Events,
    choices: &Choices,
    earlier_sets: EarlierSets,
    engines: Engines<'a>,
) -> Vec<Vec<Record<'a>>> {
    let mut steps: Vec<Vec<Record>> = Vec::new();
    let mut lines = 0;
    each_line(events, choices, earlier_sets, engines, |step, record| {
        steps.resize_with(step + 1, Vec::new);
        steps[step].push(record);
        lines += 1;
        if lines == MOST_LINES {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    });
    steps
}

fn lines_of_step(alignment: &Alignment, step: usize, records: Vec<Record>) -> Vec<RightLine> {
    let due = Content::of_report(records.into_iter());
    let unpaired = |line: &Content| RightLine {
        text: line.text(),
        role: Role::of(step, line),
        printed_at: None,
    };
    let mut lines: Vec<RightLine> = due.iter().map(unpaired).collect();
    let Some(block) = alignment.places[step].block() else {
        return lines;
    };
    let printed = alignment.blocks[block].lines();
    if let Content::Choice(_) = due[0] {
        lines[0].printed_at = Some(printed[0].line.number);
        return lines;
    }
    let contents: Vec<&Content> = printed.iter().map(|line| &line.content).collect();
    for (printed, meant) in printed.iter().zip(Pairing::of(&due, &contents).meant) {
        if let Some(index) = meant {
            lines[index].printed_at = Some(printed.line.number);
        }
    }
    lines
}
