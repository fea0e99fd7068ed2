//! The sheet that a teacher signs: a row for each student, with the score and the parts.

use super::csv::{as_text, starts_like_a_formula, write_rows};
use super::{Cells, Gradebook, Row, Standing};
use crate::classroom::remarks::Doubt;
use crate::diagnosis::parts::Part;

pub const NAME: &str = "name";
pub const ID: &str = "id";
pub const PASSED: &str = "passed";
pub const TOTAL: &str = "total";
pub const CAUSES: &str = "causes";
pub const STATUS: &str = "status";
pub const NOTES: &str = "notes";
const SEPARATOR: u8 = b';';

/// The titles of the columns that we fill.
pub fn our_titles() -> Vec<&'static str> {
    let mut titles = vec![NAME, ID, STATUS, PASSED, TOTAL];
    titles.extend(Part::ALL.map(Part::name));
    titles.extend([CAUSES, NOTES, "reason"]);
    titles
}

pub fn render(gradebook: &Gradebook) -> String {
    let mut lines = Vec::new();
    for row in gradebook.rows_for_people() {
        lines.push((our_cells(row), &row.cells));
    }
    as_csv(&our_titles(), &gradebook.columns, &lines)
}

/// Each line has our cells and the teacher's. With `;` and a byte-order mark, an Italian Excel opens it in columns.
pub fn as_csv(ours: &[&str], columns: &[String], lines: &[(Vec<String>, &Cells)]) -> String {
    let mut titles: Vec<String> = ours.iter().map(|&title| title.to_owned()).collect();
    titles.extend(columns.iter().map(|title| guarded(title)));
    let mut rows = vec![titles];
    for (our_cells, teachers_cells) in lines {
        let mut row: Vec<String> = our_cells
            .iter()
            .map(|cell| as_text(cell, SEPARATOR))
            .collect();
        for column in columns {
            row.push(guarded(teachers_cells.get(column)));
        }
        rows.push(row);
    }
    format!("\u{feff}{}", write_rows(&rows, SEPARATOR))
}

/// A teacher's cell stays as it is, but for an apostrophe that keeps `- late` from being run as a formula.
fn guarded(cell: &str) -> String {
    let is_a_number = cell
        .replace(',', ".")
        .parse::<f64>()
        .is_ok_and(f64::is_finite);
    if starts_like_a_formula(cell) && !is_a_number {
        return format!("'{cell}");
    }
    cell.to_owned()
}

/// The reverse of `guarded`.
pub fn unguarded(cell: &str) -> &str {
    match cell.strip_prefix('\'') {
        Some(rest) if starts_like_a_formula(rest) => rest,
        _ => cell,
    }
}

fn status(row: &Row) -> &'static str {
    match row.standing() {
        Standing::Certain if row.is_amended() => "amended",
        standing => standing.words(),
    }
}

/// The row's cell under each of our titles.
pub fn our_cells(row: &Row) -> Vec<String> {
    let student = row.student.clone();
    let mut cells = vec![student.name, student.id, status(row).to_owned()];
    let mut notes = Vec::new();
    if let Some(error) = &row.why_not_graded {
        // No figure, so that nobody takes it for a 0.
        cells.resize(cells.len() + 2 + Part::ALL.len(), String::new());
        notes.push(error.headline());
    } else {
        cells.push(row.passed.to_string());
        cells.push(row.total.to_string());
        for judged in &row.parts {
            cells.push(judged.verdict.name().to_owned());
        }
    }
    let causes: Vec<&str> = row.causes.iter().map(|cause| cause.code.name()).collect();
    cells.push(causes.join(", "));
    notes.extend(row.doubts.iter().map(Doubt::words));
    notes.extend(row.telling_notes());
    cells.push(notes.join(" | "));
    cells.push(row.reason.clone());
    cells
}
