//! The folder in which a teacher puts late work, or the version of a submission that should count.

use std::io;
use std::path::{Path, PathBuf};

use super::record::{Amendment, Record};
use crate::classroom::grade::feedback;
use crate::classroom::grade::fingerprint::Listing;
use crate::classroom::submission::student::Student;
use crate::classroom::submission::{self, Origin, Submission};
use crate::support::disk::folder::{self, files_under};
use crate::text::{and_list, visible};

/// Where the files of a row come from.
pub struct Provenance {
    /// The checksum of the student's own. `None` for a student whom the teacher has added.
    pub handed_in: Option<String>,
    pub amendment: Option<Amendment>,
}

pub struct Amended {
    /// Each submission has one provenance.
    pub provenances: Vec<Provenance>,
    /// These folders were passed over.
    pub empty_folders: Vec<PathBuf>,
}

/// Puts each entry of `folder` in the place of the submission that it is named after, or adds it.
pub fn apply(
    folder: &Path,
    submissions: &mut Vec<Submission>,
    record: &Record,
) -> io::Result<Amended> {
    let mut amended = Amended {
        provenances: Vec::new(),
        empty_folders: Vec::new(),
    };
    for submission in submissions.iter() {
        let handed_in = Some(Listing::of(submission).checksum());
        amended.provenances.push(Provenance {
            handed_in,
            amendment: None,
        });
    }
    let folders = feedback::folders(&submission::names(submissions));
    for place in entries(folder, folder, &folders)? {
        if place.is_dir() && files_under(&place).is_empty() {
            amended.empty_folders.push(place);
            continue;
        }
        let shown = visible(&place.to_string_lossy());
        let path = place.strip_prefix(folder).unwrap_or(&place).to_owned();
        let student = owner(&path, place.is_file(), submissions, record);
        let index = match &student.find_among(&Student::of_each(submissions))[..] {
            [] => submissions.len(),
            [index] => *index,
            several => {
                let names = and_list(several.iter().map(|&index| &submissions[index].name));
                return Err(io::Error::other(format!(
                    "{shown} may be for {names}; give it one of these names"
                )));
            }
        };
        if index == submissions.len() {
            submissions.push(Submission {
                name: path.to_string_lossy().into_owned(),
                student,
                origin: Origin::Entries(Vec::new()),
            });
            amended.provenances.push(Provenance {
                handed_in: None,
                amendment: None,
            });
        }
        if amended.provenances[index].amendment.is_some() {
            return Err(io::Error::other(format!(
                "{shown} is the second entry for one student; keep only the one that should count"
            )));
        }
        submissions[index].origin = Origin::Given(place);
        let checksum = Listing::of(&submissions[index]).checksum();
        amended.provenances[index].amendment = Some(Amendment { path, checksum });
    }
    Ok(amended)
}

/// Lists the folder in order of name. It goes into a subfolder only if students' names are paths that lead through it.
fn entries(root: &Path, folder: &Path, names: &[PathBuf]) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for path in folder::entries(folder)? {
        let relative = path.strip_prefix(root).unwrap_or(&path);
        let leads_on = |name: &PathBuf| name.starts_with(relative) && name != relative;
        if path.is_dir() && names.iter().any(leads_on) {
            paths.extend(entries(root, &path, names)?);
        } else {
            paths.push(path);
        }
    }
    Ok(paths)
}

/// An entry stays with the student whom it first matched. A new one has the name of a feedback folder, or the
/// name in the table or the sheet, and a file may add its extension.
fn owner(entry: &Path, is_a_file: bool, submissions: &[Submission], record: &Record) -> Student {
    for known in &record.entries {
        if known
            .amendment
            .as_ref()
            .is_some_and(|amendment| amendment.path == entry)
        {
            return known.student.clone();
        }
    }
    let mut students = Student::of_each(submissions);
    let stem = if is_a_file {
        &entry.with_extension("")
    } else {
        entry
    };
    let folders = feedback::folders(&submission::names(submissions));
    if let Some(index) = folders
        .iter()
        .position(|folder| folder == entry || folder == stem)
    {
        return students.swap_remove(index);
    }
    let by_its_stem = Student::of(&stem.to_string_lossy());
    if by_its_stem.find_among(&students).is_empty() {
        return Student::of(&entry.to_string_lossy());
    }
    by_its_stem
}
