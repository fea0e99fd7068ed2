//! `grade --results DIR`: all that a day of grading needs, in one folder that loses nothing.

use std::fs;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::classroom::grade::amended::Amendments;
use crate::classroom::grade::store::Store;
use crate::classroom::grade::{Gradebook, feedback, html, marks};
use crate::classroom::prepare;
use crate::classroom::submission::Submission;
use crate::cli::common::{Console, Failure, bail, files, json, replace};
use crate::disk::folder::files_under;
use crate::text::count;

const AMENDED: &str = "amended";
const FEEDBACK: &str = "feedback";

pub struct Results<'a> {
    folder: &'a Path,
    amendments: Amendments,
}

impl<'a> Results<'a> {
    /// Makes the folder, and changes the submissions as its `amended` says.
    pub fn open(
        folder: &'a Path,
        submissions: &mut Vec<Submission>,
        console: &Console,
    ) -> Result<Self, Failure> {
        keep_apart(folder, submissions)?;
        let amended = folder.join(AMENDED);
        files::create_folder(&amended)?;
        let amendments = Amendments::apply(&amended, submissions)?;
        for remark in &amendments.remarks {
            console.note(remark);
        }
        Ok(Self { folder, amendments })
    }

    pub fn add_to_rows(&self, gradebook: &mut Gradebook, submissions: &[Submission]) {
        let folders = self.folders_in(AMENDED, submissions);
        self.amendments.tell(&mut gradebook.submissions, &folders);
    }

    fn folders_in(&self, parent: &str, submissions: &[Submission]) -> Vec<PathBuf> {
        let parent = self.folder.join(parent);
        let names = feedback::folders(submissions);
        names.iter().map(|name| parent.join(name)).collect()
    }

    pub fn write(
        &self,
        gradebook: &Gradebook,
        submissions: &[Submission],
        store: &Store,
        console: &Console,
    ) -> Result<(), Failure> {
        let keep = |name: &str, bytes: &[u8]| {
            write_beside_edits(&self.folder.join(name), bytes, store, console)
        };
        let mut as_json = Vec::new();
        json::write(&mut as_json, &gradebook.with_sorted_cases())?;
        as_json.push(b'\n');
        let folders = self.folders_in(FEEDBACK, submissions);
        // One file that is open in another program costs no other.
        let outcomes = [
            keep("marks.csv", marks::render(gradebook)?.as_bytes()),
            keep("class.html", html::class(gradebook)?.as_bytes()),
            keep("grades.json", &as_json),
            super::feedback::write_all(&folders, gradebook, console),
            keep(
                "feedback.zip",
                &zipped(&self.folder.join(FEEDBACK), &folders)?,
            ),
        ];
        outcomes.into_iter().collect::<Result<(), Failure>>()?;

        let kept = store.rows_loaded();
        console.tell(&format!(
            "\ngraded {}, and kept {} from before; the results are in {}\n",
            count(submissions.len() - kept, "student"),
            count(kept, "mark"),
            files::display_name(self.folder)
        ));
        Ok(())
    }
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

/// Writes `marks.csv`, or if somebody has edited that, `marks.new.csv`, then `marks.new2.csv` and so on.
fn write_beside_edits(
    path: &Path,
    bytes: &[u8],
    store: &Store,
    console: &Console,
) -> Result<(), Failure> {
    let is_ours = |path: &Path| {
        let is_a_file = path.is_file() && !path.is_symlink();
        is_a_file && fs::read(path).is_ok_and(|old| old == bytes || store.was_written_by_us(&old))
    };
    let exists = |path: &Path| path.symlink_metadata().is_ok();
    let mut number = 0;
    while exists(&version(path, number)) && !is_ours(&version(path, number)) {
        number += 1;
    }
    let place = version(path, number);
    store.note_written(bytes);
    // A spreadsheet on Windows locks the file that it shows.
    if fs::read(&place).ok().as_deref() != Some(bytes) {
        replace::with_bytes(&place, bytes)
            .map_err(|error| Failure::on_file("write", &place, &error))?;
    }
    if number > 0 {
        let edited = files::display_name(path);
        let new = files::display_name(&place);
        console.note(&format!(
            "{edited} was kept, as somebody may have edited it; the current one is {new}"
        ));
    }
    // An older one of ours would pass for the current.
    while exists(&version(path, number + 1)) {
        number += 1;
        if is_ours(&version(path, number)) {
            fs::remove_file(version(path, number))?;
        }
    }
    Ok(())
}

fn version(path: &Path, number: usize) -> PathBuf {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    match number {
        0 => path.to_owned(),
        1 => path.with_extension(format!("new.{extension}")),
        _ => path.with_extension(format!("new{number}.{extension}")),
    }
}

/// The students' folders as they now stand. The same files give the same bytes.
fn zipped(root: &Path, folders: &[PathBuf]) -> io::Result<Vec<u8>> {
    let mut paths: Vec<PathBuf> = folders
        .iter()
        .flat_map(|folder| files_under(folder))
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
