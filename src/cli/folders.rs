//! The inputs in a folder and its subfolders, for `check`.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Failure, bail, files};
use crate::checker::lint::fix::is_meant_as_an_input;
use crate::text::{Foreign, Source};

/// Enough of a file to tell what it is.
const OPENING_BYTES: u64 = 64 << 10;

#[derive(Default)]
pub struct Found {
    /// In order of name.
    pub inputs: Vec<PathBuf>,
    /// A hidden folder counts as one.
    pub passed_over: usize,
    /// One for each subfolder that cannot be read.
    pub failures: Vec<Failure>,
}

impl Found {
    pub fn add_folder(&mut self, folder: &Path) -> Result<(), Failure> {
        let known = self.inputs.len();
        self.search(folder)?;
        if self.inputs.len() == known {
            bail!("there is no input in {}", files::display_name(folder));
        }
        Ok(())
    }

    fn search(&mut self, folder: &Path) -> Result<(), Failure> {
        let entries = fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let mut entries = entries.map_err(|error| Failure::on_file("read", folder, &error))?;
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            let path = entry.path();
            // A link to a folder is not followed, as it may lead in a circle.
            let is_a_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
            if entry.file_name().to_string_lossy().starts_with('.') {
                self.passed_over += 1;
            } else if is_a_folder {
                let failure = self.search(&path).err();
                self.failures.extend(failure);
            } else if path.is_file() && may_be_an_input(&path) {
                self.inputs.push(path);
            } else {
                self.passed_over += 1;
            }
        }
        Ok(())
    }
}

/// A file that cannot be read may be one, and `check` then says why it cannot.
fn may_be_an_input(path: &Path) -> bool {
    if path.extension().is_some_and(|extension| extension == "in") {
        return true;
    }
    let opening = File::open(path).and_then(|file| Source::read(file.take(OPENING_BYTES)));
    let Ok(source) = opening else {
        return true;
    };
    let is_unreadable_text = matches!(source.foreign, Some(Foreign::Utf32 | Foreign::BrokenUtf16));
    is_unreadable_text || is_meant_as_an_input(&source)
}
