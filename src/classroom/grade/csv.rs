//! The gradebook for a spreadsheet: a row for each submission, a column for each case.

use std::io;

use super::Gradebook;
use crate::text::visible;

pub fn render(gradebook: &Gradebook, separator: u8) -> io::Result<String> {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(separator)
        .from_writer(Vec::new());
    let titles = ["name", "passed", "total"].map(str::to_owned);
    writer.write_record(
        titles
            .into_iter()
            .chain(gradebook.cases.iter().map(|case| as_text(case))),
    )?;
    for row in &gradebook.submissions {
        let verdicts = row.cases.iter().map(|mark| mark.verdict.name().to_owned());
        let opening = [
            as_text(row.name),
            row.passed.to_string(),
            row.total.to_string(),
        ];
        writer.write_record(opening.into_iter().chain(verdicts))?;
    }
    let bytes = writer
        .into_inner()
        .map_err(csv::IntoInnerError::into_error)?;
    String::from_utf8(bytes).map_err(io::Error::other)
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. One set
/// up for Italy also starts a cell after a semicolon.
fn as_text(name: &str) -> String {
    let guard = |cell: &str| match cell
        .trim_start_matches([' ', '"'])
        .starts_with(['=', '+', '-', '@'])
    {
        true => format!("'{cell}"),
        false => cell.to_owned(),
    };
    visible(name)
        .split(';')
        .map(guard)
        .collect::<Vec<_>>()
        .join(";")
}
