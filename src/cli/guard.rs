//! The one check that no command writes over what it reads.

use std::io;
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::{Failure, bail, files};
use crate::classroom::submission::paths::files_under;

/// Fails if one of `outputs` is one of the files that `inputs` gives, or a file in one of its folders,
/// by whatever path or link. `inputs` is called only if there is something to lose.
pub fn ensure_apart<'a>(
    outputs: impl IntoIterator<Item = &'a Path>,
    inputs: impl FnOnce() -> io::Result<Vec<PathBuf>>,
) -> Result<(), Failure> {
    // Only a file of the same size can be the same, and most need then not be opened.
    let size = |path: &Path| {
        path.metadata()
            .ok()
            .filter(|file| file.is_file())
            .map(|file| file.len())
    };
    let existing: Vec<(&Path, u64)> = outputs
        .into_iter()
        .filter_map(|path| Some((path, size(path)?)))
        .collect();
    if existing.is_empty() {
        return Ok(());
    }
    for input in inputs()?.into_iter().flat_map(|path| {
        if path.is_dir() {
            files_under(&path)
        } else {
            vec![path]
        }
    }) {
        let (is_stdin, input_size) = (files::is_stdin(&input), size(&input));
        let open = || {
            if is_stdin {
                Handle::stdin()
            } else {
                Handle::from_path(&input)
            }
        };
        let is_input = |output: &Path| matches!((open(), Handle::from_path(output)), (Ok(input), Ok(output)) if input == output);
        let is_lost = |&&(output, size): &&(&Path, u64)| {
            (is_stdin || input_size == Some(size)) && is_input(output)
        };
        if let Some(name) = existing
            .iter()
            .find(is_lost)
            .map(|(output, _)| files::display_name(output))
        {
            bail!(
                "{name} is an input too, and would be lost, so nothing was done; write to another place"
            );
        }
    }
    Ok(())
}
