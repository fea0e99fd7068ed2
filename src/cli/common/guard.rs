//! Sees that no command writes over what it reads, or over a file of another kind than it writes.

use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::{Failure, bail, files, inputs, replace};
use crate::parser::transcript;
use crate::support::disk::folder::files_under;
use crate::support::disk::seal::{self, Found};

/// What a command writes, or what a file holds.
#[derive(Clone, Copy, PartialEq)]
pub enum FileKind {
    Input,
    Transcript,
    CSource,
    EditedPage,
    /// A report of ours, or anything else.
    Other,
}

/// Fails if `path` holds somebody's work, of another kind than the `written` one.
pub fn ensure_same_kind(path: &Path, written: FileKind) -> Result<(), Failure> {
    let found = kind_of(path);
    if found == written {
        return Ok(());
    }
    let what = match found {
        FileKind::Input => "an input",
        FileKind::Transcript => "a program's output",
        FileKind::CSource => "the source of a C program",
        FileKind::EditedPage => "a page that somebody has edited",
        FileKind::Other => return Ok(()),
    };
    let name = files::display_name(path);
    bail!(
        "{name} is {what}, and --output would replace it, so nothing was done; write to another file"
    );
}

fn kind_of(path: &Path) -> FileKind {
    if replace::is_a_stream(path) {
        return FileKind::Other;
    }
    match seal::look_at(path) {
        Found::EditedPage => return FileKind::EditedPage,
        Found::Nothing | Found::UntouchedPage => return FileKind::Other,
        Found::SomethingElse => {}
    }
    let Ok(source) = inputs::opening_of(path) else {
        return FileKind::Other;
    };
    if source.is_c_or_a_header() {
        FileKind::CSource
    } else if transcript::has_a_line_of_one(&source) {
        FileKind::Transcript
    } else if inputs::is_an_input(&source) {
        FileKind::Input
    } else {
        FileKind::Other
    }
}

/// Fails if one of `outputs` is one of the files that `inputs` gives, or a file in one of its folders,
/// by whatever path or link. `inputs` is called only if there is something to lose.
pub fn ensure_apart<'a>(
    outputs: impl IntoIterator<Item = &'a Path>,
    inputs: impl FnOnce() -> io::Result<Vec<PathBuf>>,
) -> Result<(), Failure> {
    let mut existing = Vec::new();
    for path in outputs {
        if let Some(size) = size_of_file(path) {
            existing.push(Existing { path, size });
        }
    }
    if existing.is_empty() {
        return Ok(());
    }
    for input in inputs()? {
        if input.is_dir() {
            for file in files_under(&input) {
                ensure_is_not_among(&file, &existing)?;
            }
        } else {
            ensure_is_not_among(&input, &existing)?;
        }
    }
    Ok(())
}

/// A file that is about to be written over.
struct Existing<'a> {
    path: &'a Path,
    size: u64,
}

fn ensure_is_not_among(input: &Path, outputs: &[Existing]) -> Result<(), Failure> {
    let input_size = size_of_file(input);
    for output in outputs {
        // Only a file of the same size can be the same, and most need then not be opened.
        let may_be_same = files::is_stdin(input) || input_size == Some(output.size);
        if may_be_same && is_same_file(input, output.path).unwrap_or(false) {
            let name = files::display_name(output.path);
            bail!(
                "{name} is an input too, and would be lost, so nothing was done; write to another place"
            );
        }
    }
    Ok(())
}

fn size_of_file(path: &Path) -> Option<u64> {
    let metadata = path.metadata().ok()?;
    if !metadata.is_file() {
        return None;
    }
    Some(metadata.len())
}

fn is_same_file(input: &Path, output: &Path) -> io::Result<bool> {
    let input = if files::is_stdin(input) {
        Handle::stdin()?
    } else {
        Handle::from_path(input)?
    };
    Ok(input == Handle::from_path(output)?)
}
