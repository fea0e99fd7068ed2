//! The folder that keeps a copy of each file that a person has changed, before we write over it.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::cli::common::replace;

pub struct Earlier<'a> {
    /// The folder of `--results` or of `--feedback`.
    pub folder: &'a Path,
}

impl Earlier<'_> {
    /// `marks.csv` is kept as `earlier/marks-1.csv`, then as `earlier/marks-2.csv` and so on. Returns that path.
    pub fn keep_a_copy(&self, file: &Path) -> io::Result<PathBuf> {
        self.keep(file, &fs::read(file)?)
    }

    /// Keeps the bytes that the file once held.
    pub fn keep(&self, file: &Path, bytes: &[u8]) -> io::Result<PathBuf> {
        let inside = file.strip_prefix(self.folder).map_err(io::Error::other)?;
        let plain = self.folder.join("earlier").join(inside);
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let extension = file.extension().unwrap_or_default().to_string_lossy();
        let mut number = 1;
        loop {
            let copy = plain.with_file_name(format!("{stem}-{number}.{extension}"));
            if copy.symlink_metadata().is_err() {
                fs::create_dir_all(plain.parent().unwrap_or(self.folder))?;
                replace::with_bytes(&copy, bytes)?;
                return Ok(copy);
            }
            if fs::read(&copy).is_ok_and(|known| known == bytes) {
                return Ok(copy);
            }
            number += 1;
        }
    }

    pub fn take(&self, file: &Path) -> io::Result<PathBuf> {
        let copy = self.keep_a_copy(file)?;
        fs::remove_file(file)?;
        Ok(copy)
    }
}
