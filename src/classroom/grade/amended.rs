//! The folder in which a teacher puts late work, or the version of a submission that should count.

use std::io;
use std::path::{Path, PathBuf};

use super::gradebook::doubt_in;
use super::{Row, feedback};
use crate::classroom::build::left_out::HOW_TO_GRADE_THE_OTHER;
use crate::classroom::submission::paths::name_of;
use crate::classroom::submission::platforms::short_name;
use crate::classroom::submission::{Origin, Submission};
use crate::disk::folder::{self, files_under};
use crate::text::visible;

const NOTE: &str = "amended: the mark is for files that the teacher put in after the download";

/// What became of the entries of the folder.
#[derive(Default)]
pub struct Amendments {
    /// The indexes of the submissions that were replaced or added.
    indexes: Vec<usize>,
    /// Sentences for the teacher, safe to print.
    pub remarks: Vec<String>,
}

impl Amendments {
    /// Puts each entry of `folder` in the place of the submission that it is named after, or adds it.
    pub fn apply(folder: &Path, submissions: &mut Vec<Submission>) -> io::Result<Self> {
        let names = feedback::folders(submissions);
        let mut amendments = Self::default();
        for path in entries(folder, folder, &names)? {
            let shown = visible(&path.to_string_lossy());
            if path.is_dir() && files_under(&path).is_empty() {
                amendments
                    .remarks
                    .push(format!("{shown} is empty, and was passed over"));
                continue;
            }
            let name = path.strip_prefix(folder).unwrap_or(&path);
            let index = owner(name, path.is_file(), &names).unwrap_or(submissions.len());
            if amendments.indexes.contains(&index) {
                return Err(io::Error::other(format!(
                    "{shown} is the second entry for one student; keep only the one that should count"
                )));
            }
            amendments.indexes.push(index);
            let origin = Origin::Given(path.clone());
            if let Some(submission) = submissions.get_mut(index) {
                submission.origin = origin;
            } else {
                amendments.remarks.push(format!(
                    "{shown} has no student's name, so it adds a student"
                ));
                let name = name_of(&path);
                submissions.push(Submission { name, origin });
            }
        }
        Ok(amendments)
    }

    /// Says in each row whether it was amended, and in each to confirm how to settle it. `folders` are
    /// where each row's amendment would go.
    pub fn tell(&self, rows: &mut [Row], folders: &[PathBuf]) {
        for &index in &self.indexes {
            rows[index].amended = true;
            rows[index].notes.insert(0, NOTE.to_owned());
        }
        for (row, folder) in rows.iter_mut().zip(folders) {
            let folder = visible(&folder.to_string_lossy());
            for sentence in &mut row.confirm {
                if let Some(advice) = how_to_settle(sentence, &folder) {
                    *sentence = advice;
                }
            }
        }
    }
}

/// `None` if no other files would settle it.
fn how_to_settle(sentence: &str, folder: &str) -> Option<String> {
    let doubt = doubt_in(sentence)?;
    let what = if sentence.ends_with(HOW_TO_GRADE_THE_OTHER) {
        "put only the files of the version that should count"
    } else if sentence.contains("--build") {
        "build it as the student does, put only that executable"
    } else {
        return None;
    };
    Some(format!(
        "{doubt}; to grade it for certain, {what} in the folder `{folder}`, and run the same command again"
    ))
}

/// In order of name. It goes into a subfolder only if students' names are paths that lead through it.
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

/// The student with this feedback folder. The name in the table will do too, if only one has it, and a
/// file may add its extension.
fn owner(entry: &Path, is_a_file: bool, names: &[PathBuf]) -> Option<usize> {
    let plain = |path: &Path| path.to_string_lossy().to_lowercase();
    let mut spellings = vec![plain(entry)];
    if is_a_file {
        spellings.push(plain(&entry.with_extension("")));
    }
    if let Some(index) = names
        .iter()
        .position(|name| spellings.contains(&plain(name)))
    {
        return Some(index);
    }
    let mut alike = Vec::new();
    for (index, name) in names.iter().enumerate() {
        if spellings
            .iter()
            .any(|spelling| spelling == short_name(&plain(name)))
        {
            alike.push(index);
        }
    }
    match alike[..] {
        [only] => Some(only),
        _ => None,
    }
}
