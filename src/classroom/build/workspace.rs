//! The files that a build works on.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io;
use std::path::Path;
use std::sync::Mutex;

use super::patch::{self, Patch};
use super::projects::Projects;
use super::symbols;
use crate::classroom::submission::paths;
use crate::classroom::submission::unpack::{Unpacked, holds_c};
use crate::support::lock;
use crate::text::Source;

/// The copy of a submission, and the folder for what is built from it.
pub struct Workspace {
    pub unpacked: Unpacked,
    pub projects: Projects,
    pub stack_bytes: u64,
    pub scratch: tempfile::TempDir,
    /// Each file that holds C, as it was handed in, but for its encoding and its line ends.
    pub originals: BTreeMap<String, String>,
    /// The folder of the headers, if they all lie in one that has no C file, as in `include/`.
    pub header_folder: Option<String>,
    /// What was changed in each source.
    patches: Mutex<BTreeMap<String, Vec<Patch>>>,
}

impl Workspace {
    pub fn new(
        unpacked: Unpacked,
        stack_bytes: u64,
        scratch: tempfile::TempDir,
    ) -> io::Result<Self> {
        let mut originals = BTreeMap::new();
        for file in &unpacked.files {
            let path = unpacked.root.join(file);
            let is_text = paths::has_extension(file, "txt") || !paths::name(file).contains('.');
            if paths::is_source(paths::without_txt(file)) || (is_text && holds_c(&path)) {
                let source = Source::new(fs::read(path)?)?;
                let lines: Vec<&str> = source.lines().map(|line| line.text.trim_end()).collect();
                originals.insert(file.clone(), lines.join("\n").trim().to_owned());
            }
        }
        Ok(Self {
            header_folder: header_folder(&unpacked.files),
            projects: Projects::read(&unpacked)?,
            unpacked,
            stack_bytes,
            scratch,
            originals,
            patches: Mutex::default(),
        })
    }

    pub fn root(&self) -> &Path {
        &self.unpacked.root
    }

    pub fn files(&self) -> &BTreeSet<String> {
        &self.unpacked.files
    }

    pub fn units(&self) -> impl Iterator<Item = &String> + Clone {
        self.files().iter().filter(|path| paths::is_unit(path))
    }

    pub fn sources(&self) -> impl Iterator<Item = &String> {
        self.files().iter().filter(|path| paths::is_source(path))
    }

    pub fn read(&self, file: &str) -> Option<Source> {
        let bytes = fs::read(self.root().join(file)).ok()?;
        Source::new(bytes).ok()
    }

    pub fn original(&self, file: &str) -> &str {
        self.originals.get(file).map_or("", String::as_str)
    }

    /// The file that a compiler, run in `folder`, calls so.
    pub fn file_named(&self, folder: &str, named: &str) -> Option<&String> {
        if let Some(file) = self.file_at(folder, named) {
            return Some(file);
        }
        // A build command may have run the compiler in another folder.
        let mut best = None;
        for file in self.files() {
            let shared = paths::shared_ending(file, named);
            let is_whole = shared == file.split('/').count() || !named.contains('/');
            if shared > 0 && is_whole {
                best = best.max(Some((shared, file)));
            }
        }
        best.map(|(_, file)| file)
    }

    fn file_at(&self, folder: &str, named: &str) -> Option<&String> {
        let path = paths::normal(&paths::join(folder, &named.replace('\\', "/")))?;
        self.files().get(&path)
    }

    /// The student's files in a rule that `cc -M` wrote.
    pub fn files_in_rule(&self, rule: &str) -> BTreeSet<String> {
        let mut files = BTreeSet::new();
        for named in symbols::dependencies(rule) {
            files.extend(self.file_at("", &named).cloned());
        }
        files
    }

    pub fn recode(&self) -> io::Result<()> {
        for file in self.sources() {
            for patch in patch::recode(self.root(), file)? {
                self.note_patch(file, patch);
            }
        }
        Ok(())
    }

    pub fn note_patch(&self, file: &str, patch: Patch) {
        let mut patches = lock(&self.patches);
        patches.entry(file.to_owned()).or_default().push(patch);
    }

    pub fn patches_of<'a>(&self, files: impl IntoIterator<Item = &'a String>) -> Vec<Patch> {
        let patches = lock(&self.patches);
        let of_files = files.into_iter().filter_map(|file| patches.get(file));
        of_files.flatten().cloned().collect()
    }
}

fn header_folder(files: &BTreeSet<String>) -> Option<String> {
    let headers = files.iter().filter(|file| paths::has_extension(file, "h"));
    let mut folders = headers.map(|file| paths::folder(file));
    let first = folders.next()?;
    let has_all_headers = folders.all(|folder| folder == first);
    let mut units = files.iter().filter(|file| paths::is_unit(file));
    let has_a_unit = units.any(|unit| paths::folder(unit) == first);
    if !has_all_headers || has_a_unit {
        return None;
    }
    Some(first.to_owned())
}
