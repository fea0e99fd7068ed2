//! A wrong output in rows, beside the right one that follows its sets, as a plain diff pairs their lines.
//! This shows, and decides nothing.

use similar::{Algorithm, capture_diff_slices};

use super::choices::Choices;
use super::cursor::is_blank;
use super::marking::{Piece, mark};
use super::verdict::Strictness;
use crate::checker::Events;
use crate::interpreter::{Engines, Step, Year};
use crate::parser::transcript::single_spaced;
use crate::text::{Source, common_length};

/// No view shows more lines of an output than this.
pub const ALL_LINES: usize = 1_000_000;
const LONGEST_LINE: usize = 300;
/// A diff costs the square of its length, so lines further from the first difference are just paired in order.
const MOST_COMPARED: usize = 2000;

pub struct NumberedLine {
    pub number: u32,
    pub text: String,
}

/// A line of each output, or of one only.
pub struct Row {
    pub right: Option<NumberedLine>,
    pub printed: Option<NumberedLine>,
}

impl Row {
    pub fn right_line(&self) -> Option<u32> {
        Some(self.right.as_ref()?.number)
    }

    pub fn printed_line(&self) -> Option<u32> {
        Some(self.printed.as_ref()?.number)
    }

    pub fn differs(&self) -> bool {
        self.right.is_some() != self.printed.is_some()
            || text_of(&self.right) != text_of(&self.printed)
    }

    /// The right line, with the words that the printed one lacks.
    pub fn right_pieces(&self) -> Vec<Piece> {
        mark(text_of(&self.right), text_of(&self.printed), LONGEST_LINE)
    }

    pub fn printed_pieces(&self) -> Vec<Piece> {
        mark(text_of(&self.printed), text_of(&self.right), LONGEST_LINE)
    }
}

pub fn text_of(line: &Option<NumberedLine>) -> &str {
    line.as_ref().map_or("", |line| &line.text)
}

/// The rows go at least `reach` lines past the first difference. Both sides keep their own order, so a line that
/// has moved is alone in two rows.
pub fn rows(
    events: &Events,
    output: &Source,
    choices: &Choices,
    strictness: Strictness,
    reach: usize,
    engines: Engines,
) -> Vec<Row> {
    let (numbers, printed) = lines_as_judged(output, strictness);
    let mut right = Vec::new();
    let mut same = 0;
    let mut year = Year::new(events, engines);
    while right.len() < same + reach
        && let Some(step) = year.advance()
    {
        if let Step::Choice(payer) = step {
            // The lines before a limit are all that can be shown.
            let Ok(decision) = year.decide(payer) else {
                break;
            };
            let set = choices.nearest_right(&year, &decision);
            right.push(decision.record(events, set).text());
            year.fund(payer, choices.followed(&year, &decision));
        } else {
            right.extend(year.report().map(|record| record.text()));
        }
        same += common_length(&right[same..], &printed[same..]);
    }

    let end = same + reach.min(MOST_COMPARED);
    let old = &right[..end.min(right.len())];
    let new = &printed[..end.min(printed.len())];
    let mut runs = Vec::new();
    for edit in capture_diff_slices(Algorithm::Myers, old, new) {
        runs.push((edit.old_range(), edit.new_range()));
    }
    runs.push((
        old.len()..right.len(),
        new.len()..printed.len().min(same + reach),
    ));
    let mut rows = Vec::new();
    for (mut of_right, mut of_printed) in runs {
        while !of_right.is_empty() || !of_printed.is_empty() {
            rows.push(Row {
                right: of_right
                    .next()
                    .map(|index| numbered(index as u32 + 1, &right[index])),
                printed: of_printed
                    .next()
                    .map(|index| numbered(numbers[index], &printed[index])),
            });
        }
    }
    rows
}

fn numbered(number: u32, text: &str) -> NumberedLine {
    let text = text.to_owned();
    NumberedLine { number, text }
}

/// Returns the lines' numbers and their texts. A lenient judge sees no blank line, and no extra space.
fn lines_as_judged(output: &Source, strictness: Strictness) -> (Vec<u32>, Vec<String>) {
    let mut lines = Vec::new();
    for line in output.lines() {
        if strictness != Strictness::Lenient {
            lines.push((line.number, line.text.to_owned()));
        } else if !is_blank(line.text) {
            lines.push((line.number, single_spaced(line.text).into_owned()));
        }
    }
    lines.into_iter().unzip()
}
