//! `--output FILE`. A shell's `>` would do, but Windows PowerShell's writes UTF-16.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::guard::{self, FileKind};
use super::{Console, Failure, bail, files, replace};
use crate::support::Error;
use crate::text::without_colour;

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

    /// Fails now on a path that would fail after all the work, or that is one of the `inputs`,
    /// or that holds another kind of file than the `written` one.
    pub fn ensure_usable(
        &self,
        written: FileKind,
        inputs: impl FnOnce() -> io::Result<Vec<PathBuf>>,
    ) -> Result<(), Failure> {
        let Some(path) = self.path() else {
            return Ok(());
        };
        guard::ensure_apart([path], inputs)?;
        guard::ensure_same_kind(path, written)?;
        try_writing(path).map_err(|error| Failure::on_file("write", path, &error))
    }

    pub fn write_bytes(&self, console: &Console, bytes: &[u8]) -> Result<(), Failure> {
        self.write(console, |output| Ok(output.write_all(bytes)?))
    }

    /// Writes a result that comes in pieces. After a failure, a file is as it was.
    pub fn with_sink<T>(
        &self,
        console: &Console,
        work: impl FnOnce(&mut Sink) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let Some(path) = self.path() else {
            return work(&mut Sink::Stdout(console));
        };
        let mut outcome = None;
        let written = self.write(console, |file| {
            let outcome = outcome.insert(work(&mut Sink::File(file, path)));
            match outcome {
                Ok(_) => Ok(()),
                Err(_) => Err(io::Error::from(io::ErrorKind::Interrupted).into()),
            }
        });
        match (outcome, written) {
            (Some(Err(failure)), _) | (_, Err(failure)) => Err(failure),
            (Some(Ok(value)), Ok(())) => Ok(value),
            (None, Ok(())) => bail!("nothing was written"),
        }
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

/// Where a command's result goes.
pub enum Sink<'a> {
    Stdout(&'a Console),
    File(&'a mut dyn Write, &'a Path),
}

impl Sink<'_> {
    pub fn width(&self) -> usize {
        match self {
            Self::Stdout(_) => Console::width(&io::stdout()),
            Self::File(..) => Console::PLAIN_WIDTH,
        }
    }

    /// A file gets no colour.
    pub fn print_coloured(&mut self, text: &str) -> Result<(), Failure> {
        match self {
            Self::Stdout(console) => console.print_coloured(text),
            Self::File(..) => self.stream(|file| file.write_all(without_colour(text).as_bytes())),
        }
    }

    pub fn stream(
        &mut self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        match self {
            Self::Stdout(console) => console.stream(write),
            Self::File(file, path) => {
                write(file).map_err(|error| Failure::on_file("write", path, &error))
            }
        }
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
