//! Writes each student's page and its inputs, and loses nothing that a person has edited.

use std::fs;
use std::io;
use std::path::Path;

use super::earlier::Earlier;
use crate::classroom::grade::feedback::{self, Input, PAGE_FILE};
use crate::classroom::grade::{COMMENT, Gradebook, MARK, Row, fingerprint, html};
use crate::classroom::results::record::{Page, Record, StudentResult};
use crate::classroom::submission::paths::name_of;
use crate::cli::common::{Console, Failure, files, replace};
use crate::support::disk::folder::entries;
use crate::support::disk::seal::{self, Found};

/// The name of the record in a folder of `--feedback`. It is hidden, as that folder is sent as it stands.
const RECORD: &str = ".record.json";

pub struct Pages<'a> {
    /// It has a folder for each student.
    pub root: &'a Path,
    pub earlier: &'a Earlier<'a>,
    pub console: &'a Console,
}

/// Writes the folder of `--feedback`.
pub fn write_folder(root: &Path, gradebook: &Gradebook, console: &Console) -> Result<(), Failure> {
    let path = root.join(RECORD);
    let record = Record::read(&path).map_err(|error| Failure::on_file("read", &path, &error))?;
    let mut record = record.unwrap_or_else(Record::new);
    let places = record.places_of(&gradebook.students());
    let pages = Pages {
        root,
        earlier: &Earlier { folder: root },
        console,
    };
    let written = pages.write_all(gradebook, &mut record, &places);
    replace::with_bytes(&path, &record.to_bytes()?)
        .map_err(|error| Failure::on_file("write", &path, &error))?;
    written
}

impl Pages<'_> {
    /// `places` are those of the rows' entries. A page that cannot be written does not cost the others theirs.
    pub fn write_all(
        &self,
        gradebook: &Gradebook,
        record: &mut Record,
        places: &[usize],
    ) -> Result<(), Failure> {
        let names: Vec<&str> = gradebook.submissions.iter().map(|row| &*row.name).collect();
        let folders = feedback::folders(&names);
        let mut first_failure = None;
        for (index, row) in gradebook.submissions.iter().enumerate() {
            let page = &mut record.entries[places[index]].page;
            let folder = self.root.join(&folders[index]);
            if let Some(old) = page.folder.replace(folders[index].clone())
                && !folders.contains(&old)
            {
                follow_a_new_name(&self.root.join(old), &folder);
            }
            if let Err(error) = self.write(&folder, row, gradebook.has_own_cases, page) {
                first_failure.get_or_insert(Failure::on_file(
                    "write",
                    &folder.join(PAGE_FILE),
                    &error,
                ));
            }
        }
        match first_failure {
            Some(failure) => Err(failure),
            None => Ok(()),
        }
    }

    fn write(
        &self,
        folder: &Path,
        row: &Row,
        are_cases_secret: bool,
        known: &mut Page,
    ) -> io::Result<()> {
        let path = folder.join(PAGE_FILE);
        let is_ours = matches!(seal::look_at(&path), Found::Nothing | Found::UntouchedPage);
        if (!is_ours || path.is_symlink()) && self.keeps_an_edited_page(&path, row, known)? {
            return Ok(());
        }
        fs::create_dir_all(folder)?;
        self.write_inputs(folder, &feedback::inputs(row), known)?;
        let text = html::feedback(row, are_cases_secret)?;
        if fs::read(&path).ok().as_deref() != Some(text.as_bytes()) {
            replace::with_bytes(&path, text.as_bytes())?;
        }
        known.result = Some(StudentResult::of(row));
        known.mark = row.cells.get(MARK).to_owned();
        known.comment = row.cells.get(COMMENT).to_owned();
        Ok(())
    }

    /// An edited page that is out of date is moved away.
    fn keeps_an_edited_page(&self, path: &Path, row: &Row, known: &Page) -> io::Result<bool> {
        let result = StudentResult::of(row);
        let score = result.score();
        let fault = match &known.result {
            None => format!("it may be out of date: the result is {score}"),
            Some(shown) if !shown.is_the_same_as(&result) => {
                format!("it is out of date: the result is now {score}")
            }
            Some(_)
                if row.cells.has(MARK, &known.mark) && row.cells.has(COMMENT, &known.comment) =>
            {
                return Ok(true);
            }
            Some(_) => "you have changed the mark or the comment since it was made".to_owned(),
        };
        let copy = files::display_name(&self.earlier.take(path)?);
        self.console.warn(&format!(
            "an edited page is no longer sent, as {fault}; it was moved to {copy}"
        ));
        Ok(false)
    }

    fn write_inputs(&self, folder: &Path, inputs: &[Input], known: &mut Page) -> io::Result<()> {
        let checksums = std::mem::take(&mut known.inputs);
        for input in inputs {
            known
                .inputs
                .insert(input.file.clone(), seal::checksum(input.text.as_bytes()));
        }
        for path in entries(folder)? {
            let name = name_of(&path);
            let checksum = fingerprint::of_file(&path);
            if !feedback::is_named_as_an_input(&path)
                || checksum.is_none()
                || checksum.as_ref() == known.inputs.get(&name)
            {
                continue;
            }
            if checksum.as_ref() == checksums.get(&name) {
                fs::remove_file(path)?;
            } else {
                self.earlier.take(&path)?;
            }
        }
        for input in inputs {
            let path = folder.join(&input.file);
            if path.symlink_metadata().is_err() {
                replace::with_bytes(&path, input.text.as_bytes())?;
            }
        }
        Ok(())
    }
}

/// A file that cannot be moved stays under the old name, where nothing writes over it.
fn follow_a_new_name(old: &Path, new: &Path) {
    // Windows and macOS take `Rossi` and `rossi` for one folder.
    if !new.exists() || same_file::is_same_file(old, new).unwrap_or(false) {
        fs::rename(old, new).ok();
        return;
    }
    for path in entries(old).unwrap_or_default() {
        let target = new.join(name_of(&path));
        if matches!(
            seal::look_at(&target),
            Found::Nothing | Found::UntouchedPage
        ) {
            fs::rename(path, target).ok();
        }
    }
    fs::remove_dir(old).ok();
}
