//! Reads the sheet as a spreadsheet has saved it, and takes what the teacher typed into the record.

use std::io;

use super::changes::{Change, Changes};
use super::record::{Record, StudentRecord, StudentResult};
use crate::classroom::grade::marks::{self, CAUSES, ID, NAME, NOTES, PASSED, STATUS, TOTAL};
use crate::classroom::grade::{COMMENT, Cells, MARK, Row};
use crate::classroom::submission::student::{Student, with_plain_number};
use crate::diagnosis::parts::Part;
use crate::support::disk::seal::checksum;
use crate::text::{Source, quote, visible};

pub struct Sheet {
    /// The titles of the teacher's columns.
    columns: Vec<String>,
    rows: Vec<SheetRow>,
    has_a_status_column: bool,
    has_text_above_the_titles: bool,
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
                return Ok(Self::of(&lines, start));
            }
        }
        Err(io::Error::other(
            "no row of it has the titles `name` and `id`; put them back, and save it as CSV",
        ))
    }

    /// `start` is the index of the line with the titles.
    fn of(all_lines: &[csv::StringRecord], start: usize) -> Self {
        let header = &all_lines[start];
        let lines = &all_lines[start + 1..];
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
        let has_a_status_column = titles.iter().any(|title| title == STATUS);
        let mut columns = Vec::new();
        for (index, title) in titles.into_iter().enumerate() {
            let has_a_title = !header.get(index).unwrap_or_default().trim().is_empty();
            let has_a_cell = rows.iter().any(|row| !row.cells.get(&title).is_empty());
            if (has_a_title || has_a_cell) && !marks::our_titles().contains(&&*title) {
                columns.push(title);
            }
        }
        let mut above = all_lines[..start].iter().flatten();
        Self {
            columns,
            rows,
            has_a_status_column,
            has_text_above_the_titles: above.any(|cell| !cell.trim().is_empty()),
        }
    }

    /// Without one of these columns, its cells may stand under another title.
    pub fn ensure_it_has_the_teachers_columns(&self) -> io::Result<()> {
        for column in [MARK, COMMENT] {
            if !self.columns.iter().any(|title| title == column) {
                return Err(io::Error::other(format!(
                    "it has no column `{column}`; put that title back, with each cell in a column of its own"
                )));
            }
        }
        Ok(())
    }

    /// A row that was deleted takes nothing away. `is_alone` is false for the several sheets of an old folder: no
    /// empty cell then clears another's, and a figure may be from a run that we know nothing of.
    pub fn merge_into(
        &self,
        record: &mut Record,
        is_alone: bool,
        changes: &mut Changes,
    ) -> io::Result<()> {
        let places = self.places_in(record)?;
        if is_alone {
            self.drop_deleted_columns(record);
        }
        for column in &self.columns {
            if !record.columns.contains(column) {
                record.columns.push(column.clone());
            }
        }
        changes.has_loose_text |= self.has_text_above_the_titles;
        for (index, row) in self.rows.iter().enumerate() {
            let place = match places[index] {
                Some(place) => place,
                // The student may yet hand in.
                None if !row.student.name.is_empty() && self.has_words_in(row) => {
                    record.add(row.student.clone())
                }
                None => {
                    changes.has_loose_text = true;
                    continue;
                }
            };
            let entry = &mut record.entries[place];
            let is_a_second_row = places[..index].contains(&Some(place));
            for column in &self.columns {
                let cell = row.cells.get(column);
                let may_clear = is_alone && !is_a_second_row;
                if entry.cells.has(column, cell) || (cell.is_empty() && !may_clear) {
                    continue;
                }
                if is_a_second_row && !entry.cells.get(column).is_empty() {
                    let (student, column) = (row.student.label(), quote(column));
                    return Err(io::Error::other(format!(
                        "{student} has two rows, which differ in {column}; keep only one"
                    )));
                }
                entry.cells.set(column, cell);
            }
            if !entry.is_in_class && self.has_words_in(row) {
                changes.add(entry, Change::UnknownRow);
            }
            row.read_our_cells(entry, is_alone, changes);
            entry.is_confirmed |= self.has_a_status_column && row.confirms(entry);
        }
        Ok(())
    }

    /// The index of each row's entry, if it has one. It fails where a row may be another student's.
    fn places_in(&self, record: &Record) -> io::Result<Vec<Option<usize>>> {
        let students = record.students();
        let mut places = Vec::new();
        let mut stray = None;
        for row in &self.rows {
            let found = row.student.find_among(&students);
            if found.len() > 1 {
                let student = row.student.label();
                return Err(io::Error::other(format!(
                    "the row of {student} fits several students; put its name and its id back"
                )));
            }
            let place = found.first().copied();
            if (place.is_none() && self.has_words_in(row))
                || (place.is_some() && places.contains(&place))
            {
                stray = Some(row);
            }
            places.push(place);
        }
        for (place, entry) in record.entries.iter().enumerate() {
            if let Some(row) = stray
                && entry.is_in_class
                && !places.contains(&Some(place))
            {
                return Err(io::Error::other(format!(
                    "{} has no row, and the row {} may be theirs; put that student's name and id back, and save it as \"CSV UTF-8\"",
                    entry.student.label(),
                    quote(&row.student.label())
                )));
            }
        }
        Ok(places)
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
    /// Finds which result the row showed, and what the teacher has typed over our cells.
    fn read_our_cells(&self, entry: &mut StudentRecord, is_alone: bool, changes: &mut Changes) {
        entry.seen = self.result_shown(&entry.results).cloned();
        if let Some(figure) = self.typed_figure(&entry.results, entry.seen.as_ref(), is_alone)
            && entry.cells.get(MARK).is_empty()
        {
            entry.cells.set(MARK, figure);
            let figure = quote(figure);
            changes.add(entry, Change::TypedOverPassed { figure });
        }
        // An older folder does not tell which cells are ours, so its sheets are believed.
        let is_known = is_alone && !entry.our_cells.is_empty();
        for column in marks::our_titles() {
            let cell = self.cells.get(column);
            let is_the_mark = column == PASSED && entry.cells.has(MARK, cell.trim());
            if !is_known {
                entry.our_cells.insert(checksum_of_cell(column, cell));
            } else if !cell.is_empty()
                && !is_the_mark
                && !entry.our_cells.contains(&checksum_of_cell(column, cell))
            {
                let column = column.to_owned();
                changes.add(entry, Change::TypedOver { column });
            }
        }
    }

    /// An older sheet may have had no status at all, so the row must also tell of the very doubts.
    fn confirms(&self, entry: &StudentRecord) -> bool {
        let notes = lasting_part(self.cells.get(NOTES));
        let tells_of = |doubt: &String| notes.contains(&lasting_part(doubt));
        self.cells.get(STATUS).is_empty()
            && !entry.doubts.is_empty()
            && entry.doubts.iter().all(tells_of)
    }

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

/// Notes the cells that we write for this row.
pub fn remember_our_cells(entry: &mut StudentRecord, row: &Row) {
    for (column, cell) in marks::our_titles().into_iter().zip(marks::our_cells(row)) {
        entry.our_cells.insert(checksum_of_cell(column, &cell));
    }
}

fn checksum_of_cell(column: &str, cell: &str) -> String {
    checksum(format!("{column} {}", lasting_part(cell)).as_bytes())
}

/// What no spreadsheet changes in a cell, whatever encoding it saves in.
fn lasting_part(cell: &str) -> String {
    let mut text = with_plain_number(&visible(cell));
    text.retain(|character| character.is_ascii_alphanumeric());
    text
}

fn has_our_titles(line: &csv::StringRecord) -> bool {
    let has = |title: &str| {
        line.iter()
            .any(|cell| cell.trim().eq_ignore_ascii_case(title))
    };
    has(NAME) && has(ID)
}

/// Gives the column a title that no earlier column has. Ours are in small letters.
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
