//! Reads the sheet as a spreadsheet has saved it, and takes what the teacher typed into the record.

use std::collections::BTreeMap;
use std::io;

use super::changes::Change;
use super::record::{Entry, Record, StudentResult};
use crate::classroom::grade::marks::{self, CAUSES, ID, NAME, PASSED, TOTAL};
use crate::classroom::grade::{COMMENT, Cells, MARK};
use crate::classroom::submission::student::Student;
use crate::diagnosis::parts::Part;
use crate::text::{Source, quote};

pub struct Sheet {
    /// The titles of the teacher's columns.
    columns: Vec<String>,
    rows: Vec<SheetRow>,
}

struct SheetRow {
    student: Student,
    /// Our columns too.
    cells: Cells,
}

impl Sheet {
    pub fn read(bytes: Vec<u8>) -> io::Result<Self> {
        let source = Source::new(bytes)?;
        for separator in [b';', b',', b'\t'] {
            let mut reader = csv::ReaderBuilder::new()
                .delimiter(separator)
                .has_headers(false)
                .flexible(true)
                .from_reader(source.text().as_bytes());
            let lines: Vec<csv::StringRecord> = reader.records().collect::<Result<_, _>>()?;
            if let Some(start) = lines.iter().position(has_our_titles) {
                return Ok(Self::of(&lines[start], &lines[start + 1..]));
            }
        }
        Err(io::Error::other(
            "no row of it has the titles `name` and `id`; put them back, and save it as CSV",
        ))
    }

    fn of(header: &csv::StringRecord, lines: &[csv::StringRecord]) -> Self {
        let width = lines
            .iter()
            .map(csv::StringRecord::len)
            .fold(header.len(), usize::max);
        let mut titles: Vec<String> = Vec::new();
        for index in 0..width {
            let title = title_of(header.get(index).unwrap_or_default(), index, &titles);
            titles.push(title);
        }
        let mut rows = Vec::new();
        for line in lines {
            let mut cells = Cells::default();
            for (title, cell) in titles.iter().zip(line) {
                cells.set(title, marks::unguarded(cell));
            }
            let student = Student {
                name: cells.get(NAME).trim().to_owned(),
                id: cells.get(ID).trim().to_owned(),
            };
            if cells != Cells::default() {
                rows.push(SheetRow { student, cells });
            }
        }
        let mut columns = Vec::new();
        for (index, title) in titles.into_iter().enumerate() {
            let has_a_title = !header.get(index).unwrap_or_default().trim().is_empty();
            let has_a_cell = rows.iter().any(|row| !row.cells.get(&title).is_empty());
            if (has_a_title || has_a_cell) && !marks::our_titles().contains(&&*title) {
                columns.push(title);
            }
        }
        Self { columns, rows }
    }

    /// Returns the result that each entry's row showed, by the entry's index. A row that was deleted takes nothing
    /// away. `is_alone` is false for the several sheets of an old folder: no empty cell then clears another's, and
    /// a figure may be from a run that we know nothing of.
    pub fn merge_into(
        &self,
        record: &mut Record,
        is_alone: bool,
        changes: &mut Vec<Change>,
    ) -> io::Result<BTreeMap<usize, StudentResult>> {
        if is_alone {
            self.drop_deleted_columns(record);
        }
        for column in &self.columns {
            if !record.columns.contains(column) {
                record.columns.push(column.clone());
            }
        }
        let mut known: Vec<Student> = record
            .entries
            .iter()
            .map(|entry| entry.student.clone())
            .collect();
        let mut seen = BTreeMap::new();
        let mut places = Vec::new();
        for row in &self.rows {
            let place = match row.student.find_among(&known)[..] {
                [place] => place,
                [] if !row.student.name.is_empty() && self.has_words_in(row) => {
                    // The student may yet hand in.
                    changes.push(Change::UnknownRow(row.student.label()));
                    known.push(row.student.clone());
                    let student = row.student.clone();
                    record.entries.push(Entry {
                        student,
                        ..Entry::default()
                    });
                    known.len() - 1
                }
                [] => continue,
                _ => {
                    return Err(io::Error::other(format!(
                        "the row of {} fits several students; put its name and its id back",
                        row.student.label()
                    )));
                }
            };
            let entry = &mut record.entries[place];
            let is_a_second_row = places.contains(&place);
            places.push(place);
            for column in &self.columns {
                let cell = row.cells.get(column);
                let known = entry.cells.get(column);
                if is_a_second_row && !cell.is_empty() && !known.is_empty() && cell != known {
                    return Err(io::Error::other(format!(
                        "{} has two rows, which differ in {}; keep only one",
                        row.student.label(),
                        quote(column)
                    )));
                }
                if !cell.is_empty() || (is_alone && !is_a_second_row) {
                    entry.cells.set(column, cell);
                }
            }
            let shown = row.result_shown(&entry.results).cloned();
            if let Some(figure) = row.typed_figure(&entry.results, shown.as_ref(), is_alone)
                && entry.cells.get(MARK).is_empty()
            {
                entry.cells.set(MARK, figure);
                changes.push(Change::TypedOver {
                    student: entry.student.label(),
                    figure: quote(figure),
                });
            }
            seen.extend(shown.map(|result| (place, result)));
        }
        Ok(seen)
    }

    fn has_words_in(&self, row: &SheetRow) -> bool {
        self.columns
            .iter()
            .any(|column| !row.cells.get(column).is_empty())
    }

    /// `mark` and `comment` always stay, and so do the cells of those who have left.
    fn drop_deleted_columns(&self, record: &mut Record) {
        for column in std::mem::take(&mut record.columns) {
            if column == MARK || column == COMMENT {
                record.columns.push(column);
            } else if !self.columns.contains(&column) {
                for entry in record.entries.iter_mut().filter(|entry| entry.is_in_class) {
                    entry.cells.set(&column, "");
                }
            }
        }
    }
}

impl SheetRow {
    /// A spreadsheet that was left open saves the rows of an earlier run.
    fn result_shown<'a>(&self, results: &'a [StudentResult]) -> Option<&'a StudentResult> {
        let mut diagnosis: Vec<&str> = Part::ALL.map(|part| self.cells.get(part.name())).to_vec();
        diagnosis.extend(self.cells.get(CAUSES).split(", "));
        diagnosis.retain(|word| !word.is_empty());
        let mut fitting: Vec<&StudentResult> = results.iter().rev().collect();
        fitting.retain(|result| {
            let has_its_total =
                result.passed.is_none() || result.total.to_string() == self.cells.get(TOTAL);
            has_its_total && result.diagnosis == diagnosis
        });
        let exact = fitting.iter().find(|result| self.has_figure_of(result));
        exact.or(fitting.first()).copied()
    }

    fn has_figure_of(&self, result: &StudentResult) -> bool {
        let figure = self.cells.get(PASSED).trim().replace(',', ".");
        result
            .passed
            .is_some_and(|passed| figure.parse() == Ok(passed as f64))
    }

    /// What stands under `passed`, if we did not write it.
    fn typed_figure(
        &self,
        results: &[StudentResult],
        shown: Option<&StudentResult>,
        is_alone: bool,
    ) -> Option<&str> {
        let figure = self.cells.get(PASSED).trim();
        let is_typed = match shown {
            Some(result) => !self.has_figure_of(result),
            None => {
                is_alone
                    && !results.is_empty()
                    && !results.iter().any(|result| self.has_figure_of(result))
            }
        };
        if figure.is_empty() || !is_typed {
            return None;
        }
        Some(figure)
    }
}

fn has_our_titles(line: &csv::StringRecord) -> bool {
    let has = |title: &str| {
        line.iter()
            .any(|cell| cell.trim().eq_ignore_ascii_case(title))
    };
    has(NAME) && has(ID)
}

/// One that no earlier column has. Ours are in small letters.
fn title_of(cell: &str, index: usize, earlier: &[String]) -> String {
    let mut title = marks::unguarded(cell.trim()).to_owned();
    let small = title.to_lowercase();
    if marks::our_titles().contains(&&*small) || small == MARK || small == COMMENT {
        title = small;
    } else if title.is_empty() {
        title = format!("column {}", index + 1);
    }
    while earlier.contains(&title) {
        title += " 2";
    }
    title
}
