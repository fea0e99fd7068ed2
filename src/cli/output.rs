//! `--output FILE`. A shell's `>` would do, but Windows PowerShell's writes UTF-16.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Console, Failure, bail, files, guard, replace};
use crate::classroom::grade::seal::{self, Found};
use crate::support::Error;

#[derive(clap::Args, Default)]
pub struct Destination {
    /// Write the result into FILE, and not on the screen
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl Destination {
    /// `None` for stdout.
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref().filter(|path| !files::is_stdin(path))
    }

    /// Fails now on a path that would fail after all the work, or that is one of the `inputs`.
    pub fn ensure_usable(
        &self,
        inputs: impl FnOnce() -> io::Result<Vec<PathBuf>>,
    ) -> Result<(), Failure> {
        let Some(path) = self.path() else {
            return Ok(());
        };
        guard::ensure_apart([path], inputs)?;
        if seal::look_at(path) == Found::EditedPage {
            let name = files::display_name(path);
            bail!(
                "{name} is a page that somebody has edited, so nothing was done; delete it, or \
                 write to another place"
            );
        }
        try_writing(path).map_err(|error| Failure::on_file("write", path, &error))
    }

    pub fn write_bytes(&self, console: &Console, bytes: &[u8]) -> Result<(), Failure> {
        self.write(console, |output| Ok(output.write_all(bytes)?))
    }

    /// After a failure, stdout has what was written so far, and a file is as it was.
    pub fn write(
        &self,
        console: &Console,
        write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
    ) -> Result<(), Failure> {
        if let Some(path) = self.path() {
            return match replace::with(path, write) {
                Err(Error::Io(error)) => Err(Failure::on_file("write", path, &error)),
                outcome => Ok(outcome?),
            };
        }
        let mut outcome = Ok(());
        console.stream(|stdout| {
            match write(stdout) {
                Err(Error::Io(error)) => return Err(error),
                other => outcome = other,
            }
            Ok(())
        })?;
        Ok(outcome?)
    }
}

/// Leaves the path as it found it.
fn try_writing(path: &Path) -> io::Result<()> {
    if path.symlink_metadata().is_err() {
        File::create_new(path)?;
        return fs::remove_file(path);
    }
    // A pipe is not tried: opening and closing it would end its reader.
    if path.is_file() || path.is_dir() {
        File::options().append(true).open(path)?;
    }
    Ok(())
}
