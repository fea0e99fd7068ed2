//! The sheet that a teacher signs: a row for each student, with the score and the parts.

use std::io;

use super::csv::write_rows;
use super::{Gradebook, Row, Standing};
use crate::classroom::submission::platforms::Student;
use crate::diagnosis::parts::Part;

/// With `;` and a byte-order mark, which an Italian Excel opens in columns.
pub fn render(gradebook: &Gradebook) -> io::Result<String> {
    let mut titles = vec!["name", "id", "status", "passed", "total"];
    titles.extend(Part::ALL.map(Part::name));
    titles.extend(["causes", "notes", "reason"]);
    let mut rows = vec![titles.into_iter().map(str::to_owned).collect()];
    for row in gradebook.rows_for_people() {
        rows.push(cells(row));
    }
    Ok(format!("\u{feff}{}", write_rows(&rows, b';')?))
}

fn status(row: &Row) -> &'static str {
    match row.standing() {
        Standing::Certain if row.amended => "amended",
        standing => standing.words(),
    }
}

fn cells(row: &Row) -> Vec<String> {
    let student = Student::of(&row.name);
    let mut cells = vec![
        student.name.to_owned(),
        student.id.to_owned(),
        status(row).to_owned(),
    ];
    let mut notes: Vec<&str> = Vec::new();
    if let Some(reason) = row.why_not_graded() {
        // No figure, so that nobody takes it for a 0.
        cells.resize(cells.len() + 2 + Part::ALL.len(), String::new());
        notes.extend(reason.lines().next());
    } else {
        cells.push(row.passed.to_string());
        cells.push(row.total.to_string());
        for judged in &row.parts {
            cells.push(judged.verdict.name().to_owned());
        }
    }
    let causes: Vec<&str> = row.causes.iter().map(|cause| cause.code.name()).collect();
    cells.push(causes.join(", "));
    notes.extend(row.confirm.iter().map(String::as_str));
    notes.extend(row.telling_notes());
    cells.push(notes.join(" | "));
    cells.push(row.reason.clone());
    cells
}
