//! Tells whether files have changed, by their names and contents, and not by their place or their dates.
//! The record of a folder of results keeps these checksums, so every release must work them out alike.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use crate::classroom::prepare;
use crate::classroom::submission::paths::{self, is_of_no_use, name_of};
use crate::classroom::submission::{Origin, Submission};
use crate::support::disk::seal::checksum;
use crate::support::lock;

/// Deeper folders are not unpacked either.
const DEEPEST: usize = 64;

/// A submission's files in order of path. They are the same in a class's zip and in its unpacked folder.
#[derive(Hash)]
pub struct Listing(Vec<Listed>);

#[derive(Hash, PartialEq, Eq, PartialOrd, Ord)]
struct Listed {
    path: String,
    contents: String,
}

impl Listing {
    pub fn of(submission: &Submission) -> Self {
        let mut listing = Self(Vec::new());
        match &submission.origin {
            Origin::Zipped(zip, entries) => {
                let mut zip = lock(zip);
                for entry in entries {
                    if !entry.path.split('/').any(is_of_no_use)
                        && let Ok(file) = zip.by_index_raw(entry.place)
                        && !file.is_dir()
                    {
                        listing.add(&entry.path, format!("{:08x}", file.crc32()));
                    }
                }
            }
            Origin::Entries(entries) => {
                for entry in entries {
                    listing.add_tree(&entry.place, &entry.path, 0);
                }
            }
            Origin::Given(_) => {
                for given in prepare::inputs(submission).unwrap_or_default() {
                    let path = if given.is_dir() {
                        String::new()
                    } else {
                        name_of(&given)
                    };
                    // What the user names may be a link, and is then followed.
                    listing.add_tree(&given.canonicalize().unwrap_or(given), &path, 0);
                }
            }
        }
        listing.0.sort();
        listing
    }

    /// A lone file's name does not count, as it may be the student's. Nor do hidden files.
    pub fn checksum(&self) -> String {
        let files: Vec<&Listed> = self
            .0
            .iter()
            .filter(|file| !paths::is_hidden(&file.path))
            .collect();
        if let [only] = &files[..] {
            return only.contents.clone();
        }
        let mut text = String::new();
        for file in files {
            text += &format!("{} {}\n", file.contents, file.path);
        }
        checksum(text.as_bytes())
    }

    fn add(&mut self, path: &str, contents: String) {
        let path = path.to_owned();
        self.0.push(Listed { path, contents });
    }

    fn add_tree(&mut self, place: &Path, path: &str, depth: usize) {
        if place.is_symlink() || !place.is_dir() {
            self.add(path, of_file(place).unwrap_or_default());
        } else if depth < DEEPEST {
            for entry in fs::read_dir(place).into_iter().flatten().flatten() {
                let name = name_of(&entry.path());
                if !is_of_no_use(&name) {
                    self.add_tree(&entry.path(), &paths::join(path, &name), depth + 1);
                }
            }
        }
    }
}

/// `None` unless it is a regular file that can be read.
pub fn of_file(path: &Path) -> Option<String> {
    if !path.is_file() {
        return None;
    }
    let mut reader = flate2::CrcReader::new(File::open(path).ok()?);
    io::copy(&mut reader, &mut io::sink()).ok()?;
    Some(format!("{:08x}", reader.crc().sum()))
}
