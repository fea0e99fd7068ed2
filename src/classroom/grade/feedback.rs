//! Where each student's page goes.

use std::path::{Component, Path, PathBuf};

use super::seal::{self, Found};
use crate::classroom::submission::paths::{files_under, is_clutter, name_of};
use crate::classroom::submission::{Origin, Submission};

/// `folder/NAME/feedback.html` for each. A name that is a whole path neither leads out nor meets another.
pub fn paths(folder: &Path, submissions: &[Submission]) -> Vec<PathBuf> {
    let mut used = foldhash::HashSet::default();
    let mut paths = Vec::new();
    for submission in submissions {
        let mut name = PathBuf::new();
        for part in Path::new(&submission.name).components() {
            if let Component::Normal(part) = part {
                name.push(part);
            }
        }
        if name.as_os_str().is_empty() {
            name.push("_");
        }
        // Windows and macOS take `Rossi` and `rossi` for one folder.
        while !used.insert(name.to_string_lossy().to_lowercase()) {
            name.as_mut_os_string().push("_");
        }
        paths.push(folder.join(name).join("feedback.html"));
    }
    paths
}

/// Whether the submission is in truth the folder of an earlier `--feedback`.
pub fn is_only_feedback(submission: &Submission) -> bool {
    let mut files = Vec::new();
    match &submission.origin {
        Origin::Given(folder) if folder.is_dir() => files = files_under(folder),
        Origin::Entries(entries) if entries.len() == 1 && entries[0].place.is_dir() => {
            files = files_under(&entries[0].place);
        }
        _ => {}
    }
    files.retain(|file| !is_clutter(&name_of(file)));
    let is_nested = |file: &PathBuf| {
        file.parent()
            .is_some_and(|folder| name_of(folder) != submission.name)
    };
    !files.is_empty() && files.iter().all(|file| is_a_page(file) && is_nested(file))
}

pub fn is_a_page(path: &Path) -> bool {
    matches!(
        seal::look_at(path),
        Found::UntouchedPage | Found::EditedPage
    )
}
