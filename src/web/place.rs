//! Finds the chosen place in the student's output, in the right output, and in the rows that have both.

use serde::{Deserialize, Serialize};

use super::picture::{COMMITTEE, END};
use super::shown::{Spot, subject_from};
use crate::checker::{Event, Events};
use crate::diff::side_by_side::{Role, Row};
use crate::year::Subject;

/// What a finding, a cause or the cursor tells of a place.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Clues {
    moment: Option<u32>,
    subject: Option<String>,
    output_line: Option<u32>,
    /// Whether it is about lines that the output lacks. They are next to `output_line`.
    is_lacking: bool,
}

#[derive(Default, Serialize)]
pub struct Spots {
    pub output: Option<Spot>,
    pub right: Option<Spot>,
    #[serde(skip)]
    pub row: Option<Spot>,
}

/// The first step that prints at a moment, or after it.
struct Printing {
    step: usize,
    is_later: bool,
}

/// `rows` is empty if there is no output. `roles` are those of `run`'s lines.
pub fn find(clues: &Clues, events: &Events, rows: &[Row], roles: &[Role]) -> Spots {
    let subject = clues.subject.as_deref().and_then(subject_from);
    let printing = clues.moment.map(|moment| printing_at(moment, events));
    let mut of_the_event = None;
    let mut is_gap = false;
    if let Some(printing) = &printing {
        is_gap = printing.is_later;
        of_the_event = role_in(printing, subject, roles);
    }
    let in_the_right_output = |role: Role, is_gap: bool| {
        let index = roles.iter().position(|&other| other == role)?;
        let line = index + 1;
        Some(Spot { line, is_gap })
    };

    let mut index = None;
    if let Some(role) = of_the_event {
        index = rows.iter().position(|row| row.role == Some(role));
        if clues.is_lacking && role.subject.is_none() {
            index = first_lacking(role.step, clues.output_line, rows).or(index);
        }
    }
    if let Some(line) = clues.output_line
        && !(clues.is_lacking && index.is_some())
    {
        index = row_of_line(line, rows);
        is_gap = false;
    }
    let Some(index) = index else {
        let right = of_the_event.and_then(|role| in_the_right_output(role, is_gap));
        return Spots {
            right,
            ..Spots::default()
        };
    };

    let row = &rows[index];
    let mut right = None;
    if let Some(role) = of_the_event
        && role.subject.is_some()
    {
        right = in_the_right_output(role, false);
    } else if let Some(role) = rows[index..].iter().find_map(|row| row.role) {
        right = in_the_right_output(role, is_gap || row.role.is_none());
    }
    let after_the_end = Spot {
        line: roles.len() + 1,
        is_gap: true,
    };
    Spots {
        output: Some(in_the_output(index, is_gap, rows)),
        right: Some(right.unwrap_or(after_the_end)),
        row: Some(Spot {
            line: index + 1,
            is_gap,
        }),
    }
}

fn printing_at(moment: u32, events: &Events) -> Printing {
    let mut moments = Vec::new();
    for event in events.list() {
        if matches!(event.event, Event::Selection(_) | Event::Report) {
            moments.push(event.at.line);
        }
    }
    moments.extend([COMMITTEE, END]);
    let step = moments.partition_point(|&other| other < moment);
    // After the last event, the picture is the committee's.
    let last_event = events.list().last();
    let is_past_the_events = last_event.is_none_or(|last| last.at.line < moment);
    Printing {
        step,
        is_later: moments[step] != moment && !is_past_the_events,
    }
}

/// The subject's row if the step prints one, and otherwise the step's first line.
fn role_in(printing: &Printing, subject: Option<Subject>, roles: &[Role]) -> Option<Role> {
    let mut of_the_step = roles.iter().filter(|role| role.step == printing.step);
    let first = of_the_step.next()?;
    if printing.is_later || subject.is_none() {
        return Some(*first);
    }
    let of_the_subject = of_the_step.find(|role| role.subject == subject);
    Some(*of_the_subject.unwrap_or(first))
}

/// The first of the step's lines that the output lacks, after the printed line that comes before `line`.
fn first_lacking(step: usize, line: Option<u32>, rows: &[Row]) -> Option<usize> {
    let is_earlier = |row: &Row| {
        row.printed
            .as_ref()
            .is_some_and(|printed| Some(printed.number) < line)
    };
    let start = rows.iter().rposition(is_earlier).unwrap_or(0);
    let is_lacking =
        |row: &Row| row.printed.is_none() && row.role.is_some_and(|role| role.step == step);
    Some(start + rows[start..].iter().position(is_lacking)?)
}

/// A blank line has no row, so it gets the next one, or the last.
fn row_of_line(line: u32, rows: &[Row]) -> Option<usize> {
    let has_reached = |row: &Row| {
        row.printed
            .as_ref()
            .is_some_and(|printed| printed.number >= line)
    };
    rows.iter()
        .position(has_reached)
        .or(rows.len().checked_sub(1))
}

fn in_the_output(index: usize, is_gap: bool, rows: &[Row]) -> Spot {
    let number_of = |row: &Row| Some(row.printed.as_ref()?.number as usize);
    let next = rows[index..].iter().find_map(number_of);
    let last = rows.iter().rev().find_map(number_of).unwrap_or(0);
    Spot {
        line: next.unwrap_or(last + 1),
        is_gap: is_gap || rows[index].printed.is_none(),
    }
}
