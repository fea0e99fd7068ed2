//! `grade --results DIR`: all that a day of grading needs, in one folder that is always current and loses nothing.

use std::fs;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use zip::write::{SimpleFileOptions, ZipWriter};

use super::change_words::{self, Copies};
use super::earlier::Earlier;
use super::feedback::Pages;
use super::stored::{AMENDED, GRADES, RECORD, SHEET, Stored, ensure_is_the_same_exam};
use crate::classroom::grade::{self, Gradebook, Method, feedback, html, marks};
use crate::classroom::prepare;
use crate::classroom::results::amended::{self, Provenance};
use crate::classroom::results::record::Record;
use crate::classroom::results::sheet;
use crate::classroom::results::version_1;
use crate::classroom::submission::Submission;
use crate::classroom::submission::platforms::short_name;
use crate::cli::common::{Console, Failure, bail, files, json, replace};
use crate::support::disk::folder::files_under;
use crate::support::disk::seal::{self, Found};

const FEEDBACK: &str = "feedback";
const CLASS_PAGE: &str = "class.html";
const ZIP: &str = "feedback.zip";

pub struct Results<'a> {
    pub folder: &'a Path,
    /// Each submission has one provenance.
    provenances: Vec<Provenance>,
    console: &'a Console,
}

pub struct Written {
    pub is_the_first_run: bool,
    /// A line for each.
    pub changes: String,
    /// The first file that could not be written. The others were.
    pub failure: Option<Failure>,
}

impl<'a> Results<'a> {
    /// Makes the folder, and changes the submissions as its `amended` says.
    pub fn open(
        folder: &'a Path,
        submissions: &mut Vec<Submission>,
        has_own_cases: bool,
        console: &'a Console,
    ) -> Result<Self, Failure> {
        keep_apart(folder, submissions)?;
        // This is read again after the grading. A fault in it is best told before.
        let stored = Stored::read(folder)?;
        ensure_is_the_same_exam(folder, &stored.record, submissions, has_own_cases)?;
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
            mut changes,
            former_cells,
        } = Stored::read(self.folder)?;
        let is_the_first_run = record.entries.iter().all(|entry| entry.results.is_empty());
        let places = changes.update(&mut record, gradebook, &self.provenances);
        for (row, &place) in gradebook.submissions.iter().zip(&places) {
            sheet::remember_our_cells(&mut record.entries[place], row);
        }
        changes.earlier_method = record.method.replace(method.clone());
        changes.are_cases_edited = record.checksum_of_cases != checksum_of_cases;
        record.checksum_of_cases = checksum_of_cases;
        gradebook.method = Some(method.clone());
        let names: Vec<&str> = gradebook.submissions.iter().map(|row| &*row.name).collect();
        let folders = feedback::folders(&names);
        self.name_the_amendments(gradebook, &folders);

        let earlier = Earlier {
            folder: self.folder,
        };
        let root = self.folder.join(FEEDBACK);
        let pages = Pages {
            root: &root,
            earlier: &earlier,
            console: self.console,
        };
        let mut failure = pages.write_all(gradebook, &mut record, &places).err();
        let ours = [
            (SHEET, marks::render(gradebook).into_bytes()),
            (CLASS_PAGE, html::class(gradebook)?.into_bytes()),
            (GRADES, as_json(gradebook)?),
            (ZIP, zipped(&root, &folders)?),
        ];
        let mut copies = Copies::default();
        let sheet = self.folder.join(SHEET);
        if let Some(cells) = former_cells {
            copies.cells = self.name_inside(&earlier.keep(&sheet, cells.as_bytes())?);
        }
        if changes.has_left_with_cells && sheet.exists() {
            copies.sheet = self.name_inside(&earlier.keep_a_copy(&sheet)?);
        }
        for (name, bytes) in &ours {
            if let Some(copy) = self.keep_if_edited(name, bytes, &mut record)?
                && *name == SHEET
            {
                copies.sheet = self.name_inside(&copy);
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
            changes: change_words::render(&changes, &method, &copies, is_the_first_run),
            failure,
        })
    }

    /// Returns the copy, if somebody has changed the file. `bytes` are about to take its place.
    fn keep_if_edited(
        &self,
        name: &str,
        bytes: &[u8],
        record: &mut Record,
    ) -> Result<Option<PathBuf>, Failure> {
        let path = self.folder.join(name);
        let mut ours = None;
        if name != CLASS_PAGE {
            ours = record
                .checksums
                .insert(name.to_owned(), seal::checksum(bytes));
        }
        let is_ours = |old: Vec<u8>| {
            old == bytes
                || ours == Some(seal::checksum(&old))
                || seal::look_at(&path) == Found::UntouchedPage
        };
        if !path.exists() || fs::read(&path).is_ok_and(is_ours) {
            return Ok(None);
        }
        let earlier = Earlier {
            folder: self.folder,
        };
        let copy = earlier
            .keep_a_copy(&path)
            .map_err(|error| Failure::on_file("keep a copy of", &path, &error))?;
        let shown = files::display_name(&copy);
        self.console.tell(&format!(
            "note: the {name} that was there is kept as {shown}\n"
        ));
        Ok(Some(copy))
    }

    fn name_inside(&self, path: &Path) -> String {
        files::display_name(path.strip_prefix(self.folder).unwrap_or(path))
    }

    /// The names lack Moodle's words, unless two would then read alike.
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

fn as_json(gradebook: &Gradebook) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    json::write(&mut bytes, &grade::json::document(gradebook))?;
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
