//! The gradebook for a spreadsheet: a row for each submission, a column for each case.

use super::Gradebook;
use crate::text::visible;

pub fn render(gradebook: &Gradebook, separator: u8) -> String {
    let mut titles = vec!["name".to_owned(), "passed".to_owned(), "total".to_owned()];
    titles.extend(gradebook.cases.iter().map(|case| case.to_string()));
    let mut rows = vec![titles];
    for row in &gradebook.submissions {
        let mut cells = vec![
            row.name.clone(),
            row.passed.to_string(),
            row.total.to_string(),
        ];
        for mark in &row.cases {
            cells.push(mark.verdict.name().to_owned());
        }
        rows.push(cells);
    }
    for cell in rows.iter_mut().flatten() {
        *cell = as_text(cell, separator);
    }
    write_rows(&rows, separator)
}

/// LibreOffice splits at all three separators at once, so a cell with any of them is quoted.
pub fn write_rows(rows: &[Vec<String>], separator: u8) -> String {
    let mut text = String::new();
    for row in rows {
        let mut cells = row.clone();
        for cell in &mut cells {
            if cell.contains([',', ';', '\t', '"', '\r', '\n']) {
                *cell = format!("\"{}\"", cell.replace('"', "\"\""));
            }
        }
        text += &cells.join(&char::from(separator).to_string());
        text += "\n";
    }
    text
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. One that
/// is set up for another country starts a cell at the other of `,` and `;`, whatever our quotes say.
pub(super) fn as_text(cell: &str, separator: u8) -> String {
    let other_separator = if separator == b',' { ';' } else { ',' };
    let mut text = String::new();
    for piece in visible(cell).split_inclusive([';', other_separator]) {
        if starts_like_a_formula(piece) {
            text.push('\'');
        }
        text += piece;
    }
    text
}

pub(super) fn starts_like_a_formula(text: &str) -> bool {
    let start = text.trim_start_matches([' ', '"']);
    start.starts_with(['=', '+', '-', '@'])
}
