//! Which files of a folder are inputs, for `check DIR` and `grade --cases DIR` alike.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Failure, files};
use crate::checker::lint::fix::is_meant_as_an_input;
use crate::parser::transcript;
use crate::support::disk::folder::Tree;
use crate::text::{Foreign, Source, and_list};

/// So much of a file is enough to tell what it is.
const OPENING_BYTES: u64 = 64 << 10;

/// The files of a folder and its subfolders, each list in order of name.
#[derive(Default)]
pub struct Contents {
    pub inputs: Vec<PathBuf>,
    pub outputs: Vec<PathBuf>,
    pub others: Vec<PathBuf>,
    /// Each folder that cannot be read adds one failure.
    pub failures: Vec<Failure>,
}

impl Contents {
    pub fn of(folder: &Path) -> Self {
        let tree = Tree::of(folder);
        let mut contents = Self::of_files(tree.files);
        for unreadable in tree.unreadable {
            let failure = Failure::on_file("read", &unreadable.folder, &unreadable.error);
            contents.failures.push(failure);
        }
        contents
    }

    pub fn of_files(paths: Vec<PathBuf>) -> Self {
        let mut contents = Self::default();
        for path in paths {
            match kind_of(&path) {
                ContentKind::Input => contents.inputs.push(path),
                ContentKind::Output => contents.outputs.push(path),
                ContentKind::Other => contents.others.push(path),
            }
        }
        contents
    }
}

enum ContentKind {
    Input,
    Output,
    Other,
}

fn kind_of(path: &Path) -> ContentKind {
    let extension = extension(path);
    let is_a_broken_link = !path.exists();
    if extension == "in" && (path.is_file() || is_a_broken_link) {
        return ContentKind::Input;
    }
    if !path.is_file() {
        return ContentKind::Other;
    }
    // A file that cannot be read may be an input, and the command then says why it cannot.
    let Ok(source) = opening_of(path) else {
        return ContentKind::Input;
    };
    let is_unreadable_text = matches!(source.foreign, Some(Foreign::Utf32 | Foreign::BrokenUtf16));
    if is_unreadable_text || is_meant_as_an_input(&source) {
        ContentKind::Input
    } else if extension == "out" || extension == "ans" || transcript::looks_like_one(&source) {
        ContentKind::Output
    } else {
        ContentKind::Other
    }
}

/// The path must be a regular file's, as reading a pipe would take what it holds.
pub fn opening_of(path: &Path) -> io::Result<Source> {
    Source::read(File::open(path)?.take(OPENING_BYTES))
}

/// Whether the text is an input, if a faulty one. A program may echo its input among its own lines.
pub fn is_an_input(source: &Source) -> bool {
    let is_a_patch = source.text().starts_with("--- ");
    is_meant_as_an_input(source) && !is_a_patch && !transcript::has_a_line_of_one(source)
}

/// The extension is in small letters. Empty if the name has none.
pub fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

/// Names the first few of the files, since a badly broken input may be among them.
pub fn not_like_inputs(others: &[PathBuf]) -> String {
    let names = and_list(others.iter().map(|path| files::name(path)));
    let verb = if others.len() == 1 {
        "does not look like an input"
    } else {
        "do not look like inputs"
    };
    format!("{names} {verb}")
}

pub fn no_input_in(folder: &Path, others: &[PathBuf]) -> Failure {
    let mut message = format!("there is no input in {}", files::display_name(folder));
    if !others.is_empty() {
        message += &format!(": {}", not_like_inputs(others));
    }
    Failure {
        path: Some(folder.to_owned()),
        ..Failure::new(message)
    }
}
