//! Reads back what the teacher has written in a folder of results, and stops where a run could lose any of it.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use crate::classroom::grade::marks;
use crate::classroom::results::changes::{Change, Changes};
use crate::classroom::results::record::Record;
use crate::classroom::results::sheet::Sheet;
use crate::classroom::results::version_1;
use crate::classroom::submission::student::Student;
use crate::classroom::submission::{Submission, paths};
use crate::cli::common::{Failure, bail, files};
use crate::support::disk::folder::entries;
use crate::support::disk::seal;

pub const AMENDED: &str = "amended";
pub const RECORD: &str = "record.json";
pub const SHEET: &str = "marks.csv";
pub const GRADES: &str = "grades.json";
/// LibreOffice and Excel put these beside a sheet that is open.
const LOCKS: [&str; 2] = [".~lock.marks.csv#", "~$marks.csv"];
/// What a spreadsheet saves unless it is told to keep the CSV.
const WORKBOOKS: &str = "xlsx xlsm xlsb xls ods fods numbers";

/// What the folder holds of the teacher's.
pub struct Stored {
    pub record: Record,
    pub is_of_version_1: bool,
    pub changes: Changes,
    /// The teacher's cells of the run before, as a sheet. `None` unless some have been changed or cleared.
    pub former_cells: Option<String>,
}

impl Stored {
    pub fn read(folder: &Path) -> Result<Self, Failure> {
        let path = folder.join(RECORD);
        let record = Record::read(&path).map_err(|error| nothing_changed("read", &path, &error))?;
        let mut stored = Self {
            is_of_version_1: record.is_none(),
            record: record.unwrap_or_else(|| version_1::record(&folder.join(GRADES))),
            changes: Changes::default(),
            former_cells: None,
        };
        let sheet = folder.join(SHEET);
        ensure_no_newer_workbook(folder)?;
        let mut sheets = Vec::new();
        if sheet.exists() {
            ensure_unlocked(&sheet)?;
            sheets.push(sheet.clone());
        }
        if stored.is_of_version_1 {
            sheets.extend(version_1::newer_versions(&sheet));
        }
        let before = stored.record.clone();
        for path in &sheets {
            stored
                .merge(path, sheets.len() == 1)
                .map_err(|error| nothing_changed("read", path, &error))?;
        }
        stored.read_back(&before);
        Ok(stored)
    }

    fn merge(&mut self, path: &Path, is_alone: bool) -> io::Result<()> {
        let sheet = Sheet::read(fs::read(path)?)?;
        if !self.is_of_version_1 {
            sheet.ensure_it_has_the_teachers_columns()?;
        }
        sheet.merge_into(&mut self.record, is_alone, &mut self.changes)
    }

    /// Notes each cell that the sheet has changed. An older copy may have been saved over the only file that
    /// had the old ones.
    fn read_back(&mut self, before: &Record) {
        let mut replaced = Vec::new();
        for (old, entry) in before.entries.iter().zip(&self.record.entries) {
            if old.cells == entry.cells {
                continue;
            }
            let is_replaced = |column: &String| !entry.cells.has(column, old.cells.get(column));
            if old.cells.columns().any(is_replaced) {
                let student = old.student.clone();
                replaced.push((vec![student.name, student.id], &old.cells));
            }
            let was = old.cells.clone();
            let now = entry.cells.clone();
            self.changes.add(entry, Change::Cells { was, now });
        }
        if !replaced.is_empty() {
            self.former_cells = Some(marks::as_csv(
                &[marks::NAME, marks::ID],
                &before.columns,
                &replaced,
            ));
        }
    }
}

/// Another exam's class would get this one's amendments and marks, and other cases would change every score.
pub fn ensure_is_the_same_exam(
    folder: &Path,
    record: &Record,
    class: &[Submission],
    has_own_cases: bool,
) -> Result<(), Failure> {
    let name = files::display_name(folder);
    let mut known = Vec::new();
    for entry in &record.entries {
        let is_only_the_teachers = entry.handed_in.is_none() && entry.amendment.is_some();
        if !entry.results.is_empty() && !is_only_the_teachers {
            known.push(entry.student.clone());
        }
    }
    let is_new = |student: &Student| student.find_among(&known).is_empty();
    if !known.is_empty() && Student::of_each(class).iter().all(is_new) {
        bail!(
            "this class has no student in common with {name}, so nothing was changed\n\
             Put late work in {}, and give another exam a new folder.",
            files::display_name(&folder.join(AMENDED))
        );
    }
    let had_own_cases =
        !record.checksum_of_cases.is_empty() && record.checksum_of_cases != seal::checksum(b"");
    if had_own_cases && !has_own_cases {
        bail!(
            "{name} was graded with --cases, and this run has none, so nothing was changed\n\
             Add --cases again, or give the built-in cases a new folder."
        );
    }
    Ok(())
}

fn ensure_no_newer_workbook(folder: &Path) -> Result<(), Failure> {
    let saved = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
    for path in entries(folder).unwrap_or_default() {
        let name = paths::name_of(&path).to_lowercase();
        if name.starts_with("marks")
            && paths::has_extension(&name, WORKBOOKS)
            && saved(&path) > saved(&folder.join(SHEET))
        {
            bail!(
                "{} is newer than {SHEET}, and we read only the CSV, so nothing was changed\n\
                 Save it as {SHEET}, in the format \"CSV UTF-8\", or move it out of the folder.",
                files::display_name(&path)
            );
        }
    }
    Ok(())
}

/// A spreadsheet may hold words that are not saved yet, and would later save its old rows over ours.
fn ensure_unlocked(sheet: &Path) -> Result<(), Failure> {
    for lock in LOCKS.map(|name| sheet.with_file_name(name)) {
        if lock.exists() {
            bail!(
                "{} is open in a spreadsheet, so nothing was changed; close it, or if it is closed, delete {}",
                files::display_name(sheet),
                files::display_name(&lock)
            );
        }
    }
    match File::options().append(true).open(sheet) {
        Ok(_) => Ok(()),
        Err(error) => {
            let mut failure = nothing_changed("write", sheet, &error);
            failure.message += "; if a spreadsheet has it open, close it";
            Err(failure)
        }
    }
}

fn nothing_changed(verb: &str, path: &Path, error: &io::Error) -> Failure {
    let failure = Failure::on_file(verb, path, error);
    Failure::new(format!("nothing was changed, as we {}", failure.message))
}
