//! `--output FILE`. A shell's `>` would do, but Windows PowerShell's writes UTF-16.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::{Console, Failure, files, guard};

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
        let tried = match path.symlink_metadata() {
            // Opening a pipe and closing it would end its reader.
            Ok(_) if !path.is_file() && !path.is_dir() => Ok(()),
            Ok(_) => File::options().append(true).open(path).map(drop),
            Err(_) => File::create_new(path)
                .map(drop)
                .and_then(|()| fs::remove_file(path)),
        };
        tried.map_err(|error| Failure::on_file("write", path, &error))
    }

    pub fn write(
        &self,
        console: &Console,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let Some(path) = self.path() else {
            return console.stream(write);
        };
        let written = File::create(path)
            .map(BufWriter::new)
            .and_then(|mut file| write(&mut file).and_then(|()| file.flush()));
        written.map_err(|error| Failure::on_file("write", path, &error))
    }
}
