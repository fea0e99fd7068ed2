//! What a folder holds: always in order of name, and without litter.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::litter::is_litter;

/// The files, folders and links that are directly in it.
pub fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    entries_but(folder, is_litter)
}

/// The same, with another test of which names to leave out.
pub fn entries_but(folder: &Path, is_left_out: fn(&str) -> bool) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if !is_left_out(&entry.file_name().to_string_lossy()) {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

/// A folder with all its subfolders.
#[derive(Default)]
pub struct Tree {
    /// Every entry that is not a folder. A link is not followed, as it may lead in a circle.
    pub files: Vec<PathBuf>,
    pub unreadable: Vec<Unreadable>,
}

pub struct Unreadable {
    pub folder: PathBuf,
    pub error: io::Error,
}

impl Tree {
    pub fn of(folder: &Path) -> Self {
        let mut tree = Self::default();
        tree.add(folder);
        tree
    }

    fn add(&mut self, folder: &Path) {
        let paths = match entries(folder) {
            Ok(paths) => paths,
            Err(error) => {
                let folder = folder.to_owned();
                self.unreadable.push(Unreadable { folder, error });
                return;
            }
        };
        for path in paths {
            if path.is_dir() && !path.is_symlink() {
                self.add(&path);
            } else {
                self.files.push(path);
            }
        }
    }
}

/// For when a subfolder that cannot be read does not matter.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    Tree::of(folder).files
}
