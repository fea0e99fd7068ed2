//! The files that a build works on.

use crate::support::lock;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::PathBuf;
use std::sync::Mutex;

use super::patch;
use crate::classroom::submission::paths;
use crate::text::Source;

/// The copy of a submission, and the folder for what is built from it.
pub struct Workspace {
    pub root: PathBuf,
    pub files: BTreeSet<String>,
    pub stack_bytes: u64,
    pub scratch: tempfile::TempDir,
    /// The notes on each source that was patched.
    pub patches: Mutex<BTreeMap<String, Vec<String>>>,
}

impl Workspace {
    pub fn units(&self) -> impl Iterator<Item = &String> + Clone {
        self.files.iter().filter(|path| paths::is_unit(path))
    }

    pub fn sources(&self) -> impl Iterator<Item = &String> {
        self.files.iter().filter(|path| paths::is_source(path))
    }

    pub fn read(&self, file: &str) -> Option<Source> {
        Source::new(std::fs::read(self.root.join(file)).ok()?).ok()
    }

    /// The folder of the headers, if they all lie in one that has no C file, as in `include/`.
    pub fn header_folder(&self) -> Option<&str> {
        let mut folders = self
            .files
            .iter()
            .filter(|path| paths::has_extension(path, "h"))
            .map(|path| paths::folder(path));
        let first = folders.next()?;
        (folders.all(|folder| folder == first)
            && self.units().all(|unit| paths::folder(unit) != first))
        .then_some(first)
    }

    /// The file that a compiler, run in `folder`, calls so.
    pub fn file_named(&self, folder: &str, named: &str) -> Option<&String> {
        let literal = paths::normal(&paths::join(folder, &named.replace('\\', "/")));
        let endings = self
            .files
            .iter()
            .map(|file| (paths::shared_ending(file, named), file));
        let is_whole = |(parts, file): &(usize, &String)| {
            *parts > 0 && (*parts == file.split('/').count() || !named.contains('/'))
        };
        let literal = literal.and_then(|literal| self.files.get(&literal));
        literal.or_else(|| Some(endings.filter(is_whole).max()?.1))
    }

    pub fn recode(&self) -> io::Result<()> {
        for file in self.sources() {
            self.note_patch(file, patch::recode(&self.root, file)?);
        }
        Ok(())
    }

    pub fn note_patch(&self, file: &str, notes: impl IntoIterator<Item = String>) {
        lock(&self.patches)
            .entry(file.to_owned())
            .or_default()
            .extend(notes);
    }
}
