//! Where each student's page goes, and the inputs that go beside it.

use std::path::{Component, Path, PathBuf};

use super::Row;
use super::review::Example;
use crate::classroom::submission::paths::name_of;
use crate::classroom::submission::{Origin, Submission};
use crate::diagnosis::parts::Part;
use crate::support::disk::folder::files_under;
use crate::support::disk::seal::{self, Found};

pub const PAGE_FILE: &str = "feedback.html";
pub const FAILED_YEAR_FILE: &str = "input-generated-years.txt";

/// A file beside a page, which the student can run.
pub struct Input<'a> {
    pub file: String,
    pub text: &'a str,
}

pub fn inputs(row: &Row) -> Vec<Input<'_>> {
    let mut inputs = Vec::new();
    for (index, example) in row.details.examples.iter().enumerate() {
        let file = file_of_example(example, index);
        let text = &example.whole_input;
        inputs.push(Input { file, text });
    }
    if let Some(text) = &row.details.failed_year {
        let file = FAILED_YEAR_FILE.to_owned();
        inputs.push(Input { file, text });
    }
    inputs
}

pub(super) fn file_of_example(example: &Example, index: usize) -> String {
    match example.part {
        Some(part) => format!("input-{part}.txt"),
        None => format!("input-{}.txt", index + 1),
    }
}

/// Whether we could have given a file this name.
pub fn is_named_as_an_input(path: &Path) -> bool {
    let name = name_of(path);
    let Some(middle) = name
        .strip_prefix("input-")
        .and_then(|rest| rest.strip_suffix(".txt"))
    else {
        return false;
    };
    name == FAILED_YEAR_FILE
        || middle.parse::<u8>().is_ok()
        || Part::ALL.map(Part::name).contains(&middle)
}

/// The name of each one's folder. A name that is a whole path neither leads out nor meets another.
pub fn folders(submissions: &[&str]) -> Vec<PathBuf> {
    let mut used = foldhash::HashSet::default();
    let mut paths = Vec::new();
    for submission in submissions {
        let mut name = PathBuf::new();
        for part in Path::new(submission).components() {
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
        paths.push(name);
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
    files.retain(|file| !is_named_as_an_input(file));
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
