//! Finds a place in the student's output, in the right output, and in the rows that have both.

use serde::{Deserialize, Serialize};

use super::picture::{COMMITTEE, END};
use crate::checker::{Event, Events};
use crate::diff::side_by_side::Row;
use crate::text::{Position, Spot};

/// A finding has its position. A cause or the cursor has only a moment, and a note on the layout only a line.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Destination {
    pub position: Option<Position>,
    moment: Option<u32>,
    output_line: Option<u32>,
}

#[derive(Default, Serialize)]
pub struct Spots {
    pub output: Option<Spot>,
    pub right: Option<Spot>,
    #[serde(skip)]
    pub row: Option<Spot>,
}

/// A selection, a report or the committee's choice.
pub struct Printing {
    pub moment: u32,
    /// The number of its first line, which is the same in every right output.
    pub first_line: u32,
}

/// A position's step is an index into these.
pub fn printings(events: &Events) -> Vec<Printing> {
    let mut printings = Vec::new();
    let mut first_line = 1;
    let mut add = |moment, lines| {
        printings.push(Printing { moment, first_line });
        first_line += lines;
    };
    let mut lines_of_a_report = 3;
    for line in events.list() {
        match line.event {
            Event::Proposal(_) | Event::Registration(_) => lines_of_a_report += 1,
            Event::Withdrawal(_) | Event::Cancellation(_) => lines_of_a_report -= 1,
            Event::Selection(_) => add(line.at.line, 1),
            Event::Report => add(line.at.line, lines_of_a_report),
        }
    }
    add(COMMITTEE, 1);
    add(END, 0);
    printings
}

/// `rows` is empty if there is no output.
pub fn find(destination: &Destination, events: &Events, rows: &[Row]) -> Spots {
    let mut output = destination.output_line.map(Spot::on);
    let mut right = None;
    if let Some(position) = destination.position {
        output = Some(position.printed);
        right = Some(position.right);
    } else if let Some(moment) = destination.moment {
        right = spot_of_moment(moment, events);
    }
    let row = match (output, right) {
        (Some(spot), _) if !spot.is_gap => spot_in(rows, spot, Row::printed_line),
        (_, Some(spot)) => spot_in(rows, spot, Row::right_line),
        _ => None,
    };
    Spots {
        output: output.or(row.map(|row| spot_of_row(rows, row, Row::printed_line))),
        right: right.or(row.map(|row| spot_of_row(rows, row, Row::right_line))),
        row,
    }
}

/// An event that prints nothing has the gap before the next line.
fn spot_of_moment(moment: u32, events: &Events) -> Option<Spot> {
    let mut printings = printings(events).into_iter();
    let next = printings.find(|printing| printing.moment >= moment)?;
    // After the last event, the picture is the committee's.
    let is_past_the_events = events
        .list()
        .last()
        .is_none_or(|last| last.at.line < moment);
    Some(Spot {
        line: next.first_line,
        is_gap: next.moment != moment && !is_past_the_events,
    })
}

/// The row of a line on one side. A blank line has none, so it gets the next one.
fn spot_in(rows: &[Row], spot: Spot, side: fn(&Row) -> Option<u32>) -> Option<Spot> {
    let index = rows.iter().position(|row| side(row) >= Some(spot.line))?;
    Some(Spot {
        line: index as u32 + 1,
        is_gap: spot.is_gap,
    })
}

/// A row's line on one side, or the gap before the next line there.
fn spot_of_row(rows: &[Row], row: Spot, side: fn(&Row) -> Option<u32>) -> Spot {
    let index = row.line as usize - 1;
    let last = rows.iter().rev().find_map(side).unwrap_or(0);
    Spot {
        line: rows[index..].iter().find_map(side).unwrap_or(last + 1),
        is_gap: row.is_gap || side(&rows[index]).is_none(),
    }
}
