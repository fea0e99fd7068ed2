//! Two transcripts in rows, as a plain diff pairs their lines. This shows, and decides nothing.

use std::ops::ControlFlow;

use similar::{Algorithm, capture_diff_slices};

use super::choices::Choices;
use super::marking::{Piece, mark};
use super::nearest::{EarlierSets, NumberedLine, as_judged, each_line};
use super::verdict::Strictness;
use crate::checker::Events;
use crate::interpreter::Engines;
use crate::text::{Source, common_length};

const LONGEST_LINE: usize = 300;
/// Only so many lines of the right transcript are shown.
const MOST_LINES: usize = 1_000_000;
/// A diff costs the square of its length, so lines further from the first difference are just paired in order.
const MOST_COMPARED: usize = 2000;

/// A line of each transcript, or of one only.
pub struct Row {
    pub right: Option<NumberedLine>,
    pub printed: Option<NumberedLine>,
}

impl Row {
    #[cfg(target_family = "wasm")]
    pub fn right_line(&self) -> Option<u32> {
        Some(self.right.as_ref()?.number)
    }

    #[cfg(target_family = "wasm")]
    pub fn printed_line(&self) -> Option<u32> {
        Some(self.printed.as_ref()?.number)
    }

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

/// Both sides keep their own order, so a line that has moved is alone in two rows.
pub fn rows(
    events: &Events,
    output: &Source,
    choices: &Choices,
    earlier_sets: EarlierSets,
    engines: Engines,
) -> Vec<Row> {
    let mut right = Vec::new();
    each_line(events, choices, earlier_sets, engines, |record| {
        let number = right.len() as u32 + 1;
        right.push(NumberedLine {
            number,
            text: record.text(),
        });
        if right.len() == MOST_LINES {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    });
    let as_shown = |line| as_judged(line, Strictness::Lenient);
    let printed: Vec<NumberedLine> = output.lines().filter_map(as_shown).collect();

    let runs = runs_of(&right, &printed);
    let mut right = right.into_iter();
    let mut printed = printed.into_iter();
    let mut rows = Vec::new();
    for run in runs {
        for index in 0..run.right.max(run.printed) {
            rows.push(Row {
                right: if index < run.right {
                    right.next()
                } else {
                    None
                },
                printed: if index < run.printed {
                    printed.next()
                } else {
                    None
                },
            });
        }
    }
    rows
}

/// So many lines of each side stand beside each other.
struct Run {
    right: usize,
    printed: usize,
}

fn runs_of(right: &[NumberedLine], printed: &[NumberedLine]) -> Vec<Run> {
    let right: Vec<&str> = right.iter().map(|line| line.text.as_str()).collect();
    let printed: Vec<&str> = printed.iter().map(|line| line.text.as_str()).collect();
    let end = common_length(&right, &printed) + MOST_COMPARED;
    let (right, right_rest) = right.split_at(end.min(right.len()));
    let (printed, printed_rest) = printed.split_at(end.min(printed.len()));
    let mut runs = Vec::new();
    for edit in capture_diff_slices(Algorithm::Myers, right, printed) {
        runs.push(Run {
            right: edit.old_range().len(),
            printed: edit.new_range().len(),
        });
    }
    runs.push(Run {
        right: right_rest.len(),
        printed: printed_rest.len(),
    });
    runs
}
