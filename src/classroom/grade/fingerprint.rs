//! A number that changes when anything that a mark rests on does.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, BufRead, BufReader};
use std::path::Path;

use crate::classroom::prepare;
use crate::classroom::submission::paths::{is_left_behind, name_of};
use crate::classroom::submission::{Origin, Submission};
use crate::support::lock;

/// Deeper folders are not unpacked either.
const DEEPEST: usize = 64;

#[derive(Clone, Default)]
pub struct Fingerprint(DefaultHasher);

impl Fingerprint {
    pub fn add(&mut self, value: impl Hash) {
        value.hash(&mut self.0);
    }

    /// As a file's name.
    pub fn finish(&self) -> String {
        format!("{:016x}", self.0.finish())
    }

    /// By the names and the contents of its files, and not by their place or their dates.
    pub fn add_submission(&mut self, submission: &Submission) {
        self.add(&submission.name);
        if let Origin::Zipped(zip, entries) = &submission.origin {
            let mut zip = lock(zip);
            for entry in entries {
                self.add(&entry.path);
                let file = zip.by_index_raw(entry.place).ok();
                self.add(file.map(|file| (file.crc32(), file.size(), file.unix_mode())));
            }
        }
        for path in prepare::inputs(submission).unwrap_or_default() {
            // What the user names may be a link, and is then followed.
            self.add_tree(&path.canonicalize().unwrap_or(path), 0);
        }
    }

    fn add_tree(&mut self, path: &Path, depth: usize) {
        self.add(path.file_name());
        self.add(fs::read_link(path).ok());
        if path.is_file() {
            let outcome = self.add_file(path);
            self.add(outcome.is_ok());
        } else if !path.is_symlink() && depth < DEEPEST {
            let entries = fs::read_dir(path).into_iter().flatten().flatten();
            let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
            paths.retain(|path| !is_left_behind(&name_of(path)));
            paths.sort();
            self.add(paths.len());
            for path in paths {
                self.add_tree(&path, depth + 1);
            }
        }
    }

    pub fn add_file(&mut self, path: &Path) -> io::Result<()> {
        let file = File::open(path)?;
        self.add(file.metadata()?.len());
        let mut reader = BufReader::new(file);
        loop {
            let bytes = reader.fill_buf()?;
            if bytes.is_empty() {
                return Ok(());
            }
            self.0.write(bytes);
            let length = bytes.len();
            reader.consume(length);
        }
    }
}
