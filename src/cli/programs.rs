//! What `stress` and `grade` share: how programs are run, and how their inputs are read.

use std::path::Path;
use std::time::Duration;

use super::{Console, Failure, files};
use crate::check::Checked;
use crate::classroom::{Builder, Case, Conditions};
use crate::interpreter::Engines;
use crate::judge::Strictness;

#[derive(clap::Args)]
pub struct Running {
    /// The time limit for one run
    #[arg(long, value_name = "SECONDS", default_value = "3", value_parser = time_limit)]
    timeout: Duration,

    /// The memory cap for one run, on Linux [default: 1024]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    memory: Option<u32>,

    /// The stack that every program gets, whatever this shell's limit is
    #[arg(long, value_name = "MIB", default_value_t = 8, value_parser = clap::value_parser!(u16).range(1..=2047))]
    stack: u16,

    /// Make spacing and blank lines count, as in `diff`
    #[arg(long)]
    strict: bool,

    /// A shell command that builds one executable from the sources, in place of cc
    #[arg(long, value_name = "COMMAND")]
    build: Option<String>,
}

impl Running {
    pub fn builder(&self, sanitizes: bool, console: &Console) -> Result<Builder<'_>, Failure> {
        if self.memory.is_some() && !cfg!(target_os = "linux") {
            console.note("--memory has no effect: only Linux tells what a program uses");
        }
        Ok(Builder::new(self.build.as_deref(), u64::from(self.stack) << 20, sanitizes)?)
    }

    pub fn conditions<'a>(&self, engines: Engines<'a>) -> Conditions<'a> {
        let strictness = Strictness::of(self.strict, false);
        Conditions {
            timeout: self.timeout,
            memory_bytes: u64::from(self.memory.unwrap_or(1024)) << 20,
            strictness,
            sanitizes: true,
            engines,
        }
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 2 or 0.5")
}

fn time_limit(text: &str) -> Result<Duration, &'static str> {
    seconds(text)
        .ok()
        .filter(|it| !it.is_zero())
        .ok_or("expected a number of seconds above 0, such as 2 or 0.5")
}

/// Tells what is wrong with the file, and fails if that is an error.
pub fn case(
    name: &str,
    path: &Path,
    bytes: Vec<u8>,
    checked: Checked,
    console: &Console,
) -> Result<Case, Failure> {
    files::tell_findings(&checked, path, false, console);
    let shown = files::display_name(path);
    let case = Case::new(name, bytes, checked, console.engines());
    let case = case.map_err(|error| Failure::new(format!("{shown}: {}", Failure::from(error).message)))?;
    case.ok_or_else(|| Failure::new(format!("{shown} is not a valid event file, so nothing was run")))
}

/// A link that leads nowhere is there, and is its owner's fault.
pub fn ensure_exists(path: &Path) -> Result<(), Failure> {
    path.symlink_metadata().map(drop).map_err(|error| Failure::on_file("run", path, &error))
}
