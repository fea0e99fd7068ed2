//! The gradebook for a spreadsheet: a row for each submission, a column for each case.

use std::io;

use super::Gradebook;
use crate::text::visible;

pub fn render(gradebook: &Gradebook, separator: u8) -> io::Result<String> {
    let mut titles = vec!["name".to_owned(), "passed".to_owned(), "total".to_owned()];
    titles.extend(gradebook.cases.iter().map(|case| as_text(case)));
    let mut rows = vec![titles];
    for row in &gradebook.submissions {
        let mut cells = vec![
            as_text(row.name),
            row.passed.to_string(),
            row.total.to_string(),
        ];
        for mark in &row.cases {
            cells.push(mark.verdict.name().to_owned());
        }
        rows.push(cells);
    }
    write_rows(&rows, separator)
}

pub(super) fn write_rows(rows: &[Vec<String>], separator: u8) -> io::Result<String> {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(separator)
        .from_writer(Vec::new());
    for row in rows {
        writer.write_record(row)?;
    }
    let bytes = writer
        .into_inner()
        .map_err(csv::IntoInnerError::into_error)?;
    String::from_utf8(bytes).map_err(io::Error::other)
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. One set
/// up for Italy also starts a cell after a semicolon.
pub(super) fn as_text(text: &str) -> String {
    let mut cells = Vec::new();
    for cell in visible(text).split(';') {
        let start = cell.trim_start_matches([' ', '"']);
        if start.starts_with(['=', '+', '-', '@']) {
            cells.push(format!("'{cell}"));
        } else {
            cells.push(cell.to_owned());
        }
    }
    cells.join(";")
}
