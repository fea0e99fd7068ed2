//! The one check that no command writes over what it reads.

use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::{Failure, bail, files};
use crate::disk::folder::files_under;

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
