//! `grade --results DIR`: all that a day of grading needs, in one folder that is always current and loses nothing.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use zip::write::{SimpleFileOptions, ZipWriter};

use super::earlier::Earlier;
use super::feedback::Pages;
use crate::classroom::grade::{self, Gradebook, Method, feedback, html, marks};
use crate::classroom::prepare;
use crate::classroom::results::amended::{self, Provenance};
use crate::classroom::results::changes::{self, Change, Day};
use crate::classroom::results::record::{Record, StudentResult};
use crate::classroom::results::sheet::Sheet;
use crate::classroom::results::version_1;
use crate::classroom::submission::Submission;
use crate::classroom::submission::platforms::short_name;
use crate::cli::common::{Console, Failure, bail, files, json, replace};
use crate::disk::folder::files_under;
use crate::disk::seal::{self, Found};

const AMENDED: &str = "amended";
const FEEDBACK: &str = "feedback";
const RECORD: &str = "record.json";
const SHEET: &str = "marks.csv";
const CLASS_PAGE: &str = "class.html";
const GRADES: &str = "grades.json";
const ZIP: &str = "feedback.zip";
/// LibreOffice and Excel put these beside a sheet that is open.
const LOCKS: [&str; 2] = [".~lock.marks.csv#", "~$marks.csv"];

pub struct Results<'a> {
    pub folder: &'a Path,
    /// One for each submission.
    provenances: Vec<Provenance>,
    console: &'a Console,
}

/// What the folder holds of the teacher's.
struct Stored {
    record: Record,
    is_of_version_1: bool,
    /// The result that the sheet showed, by the index of the entry.
    seen: BTreeMap<usize, StudentResult>,
    changes: Vec<Change>,
}

pub struct Written {
    pub is_the_first_run: bool,
    pub changes: Vec<Change>,
    /// The first file that could not be written. The others were.
    pub failure: Option<Failure>,
}

impl<'a> Results<'a> {
    /// Makes the folder, and changes the submissions as its `amended` says.
    pub fn open(
        folder: &'a Path,
        submissions: &mut Vec<Submission>,
        console: &'a Console,
    ) -> Result<Self, Failure> {
        keep_apart(folder, submissions)?;
        // This is read again after the grading. A fault in it is best told before.
        let stored = Stored::read(folder)?;
        files::create_folder(&folder.join(AMENDED))?;
        let amended = amended::apply(&folder.join(AMENDED), submissions, &stored.record)?;
        for empty in amended.empty_folders {
            console.tell(&format!(
                "note: {} is empty, and was passed over\n",
                files::display_name(&empty)
            ));
        }
        Ok(Self {
            folder,
            provenances: amended.provenances,
            console,
        })
    }

    /// No `--output` may take the place of these.
    pub fn teachers_files(folder: &Path) -> [PathBuf; 2] {
        [folder.join(SHEET), folder.join(RECORD)]
    }

    pub fn tell_of_an_interruption(&self) {
        let sheet = self.folder.join(SHEET);
        let state = if sheet.exists() {
            "is still the old one"
        } else {
            "is not written yet"
        };
        self.console.tell(&format!(
            "\nstopped: {} {state}; run the same command again to go on\n",
            files::display_name(&sheet)
        ));
    }

    /// The gradebook gets what the teacher has written.
    pub fn write(
        &self,
        gradebook: &mut Gradebook,
        method: Method,
        checksum_of_cases: String,
    ) -> Result<Written, Failure> {
        let Stored {
            mut record,
            is_of_version_1,
            seen,
            mut changes,
        } = Stored::read(self.folder)?;
        let is_the_first_run = record.entries.iter().all(|entry| entry.results.is_empty());
        let day = Day {
            provenances: &self.provenances,
            seen,
            method,
            checksum_of_cases,
        };
        let places = changes::update(&mut record, gradebook, day, &mut changes);
        let names: Vec<&str> = gradebook.submissions.iter().map(|row| &*row.name).collect();
        let folders = feedback::folders(&names);
        self.name_the_amendments(gradebook, &folders);

        let earlier = Earlier {
            results: self.folder,
        };
        let root = self.folder.join(FEEDBACK);
        let pages = Pages {
            root: &root,
            earlier: Some(&earlier),
            console: self.console,
        };
        let mut failure = pages.write_all(gradebook, &mut record, &places).err();
        let ours = [
            (SHEET, marks::render(gradebook)?.into_bytes()),
            (CLASS_PAGE, html::class(gradebook)?.into_bytes()),
            (GRADES, as_json(gradebook)?),
            (ZIP, zipped(&root, &folders)?),
        ];
        for (name, bytes) in &ours {
            let path = self.folder.join(name);
            let is_ours = |old: &Vec<u8>| {
                let checksum = Some(seal::checksum(old));
                old == bytes
                    || record.checksums.get(*name) == checksum.as_ref()
                    || seal::look_at(&path) == Found::UntouchedPage
            };
            if path.exists() && !fs::read(&path).is_ok_and(|old| is_ours(&old)) {
                let copy = earlier
                    .keep_a_copy(&path)
                    .map_err(|error| Failure::on_file("keep a copy of", &path, &error))?;
                self.console.tell(&format!(
                    "note: the {name} that was there is kept as {}\n",
                    files::display_name(&copy)
                ));
            }
            if *name != CLASS_PAGE {
                record
                    .checksums
                    .insert(name.to_string(), seal::checksum(bytes));
            }
        }

        // The record comes first. A sheet that is older than it is read rightly, and a newer one would not be.
        self.write_file(RECORD, &record.to_bytes()?)?;
        for (name, bytes) in &ours {
            // One file that is open in another program costs no other.
            failure = failure.or(self.write_file(name, bytes).err());
            if is_of_version_1 {
                for beside in version_1::newer_versions(&self.folder.join(name)) {
                    let copy = files::display_name(&earlier.take(&beside)?);
                    self.console.tell(&format!(
                        "note: {} was moved to {copy}\n",
                        files::display_name(&beside)
                    ));
                }
            }
        }
        Ok(Written {
            is_the_first_run,
            changes,
            failure,
        })
    }

    /// Without Moodle's words, unless two would then read alike.
    fn name_the_amendments(&self, gradebook: &mut Gradebook, folders: &[PathBuf]) {
        let short = |folder: &PathBuf| PathBuf::from(short_name(&folder.to_string_lossy()));
        for (index, row) in gradebook.submissions.iter_mut().enumerate() {
            let mut name = short(&folders[index]);
            if folders.iter().filter(|other| short(other) == name).count() > 1 {
                name.clone_from(&folders[index]);
            }
            if let Some(amendment) = &self.provenances[index].amendment {
                name.clone_from(&amendment.path);
            }
            row.amendment_folder = Some(self.folder.join(AMENDED).join(name));
        }
    }

    fn write_file(&self, name: &str, bytes: &[u8]) -> Result<(), Failure> {
        let path = self.folder.join(name);
        if fs::read(&path).is_ok_and(|old| old == bytes) {
            return Ok(());
        }
        replace::with_bytes(&path, bytes).map_err(|error| Failure::on_file("write", &path, &error))
    }
}

impl Stored {
    fn read(folder: &Path) -> Result<Self, Failure> {
        let path = folder.join(RECORD);
        let record = Record::read(&path).map_err(|error| nothing_changed("read", &path, &error))?;
        let mut stored = Self {
            is_of_version_1: record.is_none(),
            record: record.unwrap_or_else(|| version_1::record(&folder.join(GRADES))),
            seen: BTreeMap::new(),
            changes: Vec::new(),
        };
        let sheet = folder.join(SHEET);
        let mut sheets = Vec::new();
        if sheet.exists() {
            ensure_unlocked(&sheet)?;
            sheets.push(sheet.clone());
        }
        if stored.is_of_version_1 {
            sheets.extend(version_1::newer_versions(&sheet));
        }
        for path in &sheets {
            let sheet = fs::read(path).and_then(Sheet::read);
            let seen = sheet.and_then(|sheet| {
                sheet.merge_into(&mut stored.record, sheets.len() == 1, &mut stored.changes)
            });
            stored.seen = seen.map_err(|error| nothing_changed("read", path, &error))?;
        }
        Ok(stored)
    }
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

fn as_json(gradebook: &Gradebook) -> io::Result<Vec<u8>> {
    let mut order = gradebook.cases.clone();
    order.sort_unstable();
    let mut bytes = Vec::new();
    json::write(
        &mut bytes,
        &grade::json::document(&gradebook.with_cases_in(&order)),
    )?;
    bytes.push(b'\n');
    Ok(bytes)
}

/// The folder may stand among the submissions, and is none of them. It may not be inside one.
fn keep_apart(folder: &Path, submissions: &mut Vec<Submission>) -> Result<(), Failure> {
    let mut nearest = std::path::absolute(folder)?;
    while !nearest.exists() && nearest.pop() {}
    let nearest = nearest.canonicalize()?;
    let is_of_results = folder.join(AMENDED).is_dir()
        || folder.read_dir().is_ok_and(|mut all| all.next().is_none());

    let mut kept = Vec::new();
    for submission in submissions.drain(..) {
        let inputs = prepare::inputs(&submission)?;
        let inputs: Vec<PathBuf> = inputs
            .iter()
            .flat_map(|input| input.canonicalize())
            .collect();
        if is_of_results && inputs == [nearest.clone()] {
            continue;
        }
        if inputs.iter().any(|input| nearest.starts_with(input)) {
            let name = files::display_name(folder);
            bail!(
                "{name} would be part of a submission, so nothing was done; write the results to another place"
            );
        }
        kept.push(submission);
    }
    *submissions = kept;
    Ok(())
}

/// The students' folders as they now stand. The same files give the same bytes.
fn zipped(root: &Path, folders: &[PathBuf]) -> io::Result<Vec<u8>> {
    let mut paths: Vec<PathBuf> = folders
        .iter()
        .flat_map(|folder| files_under(&root.join(folder)))
        .collect();
    paths.retain(|path| path.is_file());
    paths.sort();
    paths.dedup();
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for path in paths {
        let parts = path.strip_prefix(root).unwrap_or(&path).iter();
        let parts: Vec<_> = parts.map(|part| part.to_string_lossy()).collect();
        zip.start_file(parts.join("/"), SimpleFileOptions::default())?;
        zip.write_all(&fs::read(&path)?)?;
    }
    Ok(zip.finish()?.into_inner())
}
