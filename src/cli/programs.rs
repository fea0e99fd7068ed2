//! What `stress` and `grade` share: how programs are built and run, and how cases are read from files.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::{Console, Failure, bail, files};
use crate::checker::Checked;
use crate::classroom::prepare::Builder;
use crate::classroom::run::{Case, RunOptions};
use crate::classroom::submission::paths::name_of;
use crate::classroom::system;
use crate::diff::Strictness;
use crate::parser::transcript;
use crate::text::Source;

#[derive(clap::Args)]
pub struct Running {
    /// The time limit for one run
    #[arg(long, value_name = "SECONDS", default_value = "3", value_parser = time_limit)]
    timeout: Duration,

    /// The memory cap for one run, on Linux [default: 1024]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u32).range(1..))]
    memory: Option<u32>,

    /// The size of the stack for each run
    #[arg(long, value_name = "MIB", default_value_t = 8, value_parser = clap::value_parser!(u16).range(1..=2047))]
    stack: u16,

    /// Count extra spaces and blank lines as mistakes, as `diff --strict` does
    #[arg(long)]
    strict: bool,

    /// A shell command that builds one executable from the sources, in place of cc
    #[arg(long, value_name = "COMMAND")]
    build: Option<String>,
}

impl Running {
    fn stack_bytes(&self) -> u64 {
        u64::from(self.stack) << 20
    }

    /// Sets the limits that programs inherit from this process, and makes Ctrl-C end them first.
    pub fn set_up_this_process(&self, console: &Console) -> Result<(), Failure> {
        if self.memory.is_some() && !cfg!(target_os = "linux") {
            console.note("--memory has no effect: only Linux tells what a program uses");
        }
        Ok(system::get_ready(self.stack_bytes())?)
    }

    pub fn builder<'a>(&'a self, sanitizes: bool, console: &'a Console) -> Builder<'a> {
        let options = RunOptions {
            timeout: self.timeout,
            memory_bytes: u64::from(self.memory.unwrap_or(1024)) << 20,
            strictness: Strictness::of(self.strict, false),
            sanitizes,
            habit: None,
            engines: console.unwatched_engines(),
        };
        Builder {
            recipe: self.build.as_deref(),
            stack_bytes: self.stack_bytes(),
            options,
        }
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 2 or 0.5")
}

fn time_limit(text: &str) -> Result<Duration, &'static str> {
    let limit = seconds(text).ok().filter(|limit| !limit.is_zero());
    limit.ok_or("expected a number of seconds above 0, such as 2 or 0.5")
}

/// Tells what is wrong with the file, and fails if that is an error.
pub fn read_case(
    name: &str,
    path: &Path,
    bytes: Vec<u8>,
    console: &Console,
) -> Result<Arc<Case>, Failure> {
    let checked = Checked::new(
        Source::new(bytes.clone())?,
        files::FINDINGS_SHOWN,
        &console.progress,
    );
    files::tell_findings(&checked, path, false, console);
    let shown = files::display_name(path);
    let case = Case::new(name, bytes, checked, console.engines());
    let case =
        case.map_err(|error| Failure::new(format!("{shown}: {}", Failure::from(error).message)))?;
    case.ok_or_else(|| {
        Failure::new(format!(
            "{shown} is not a valid event file, so nothing was run"
        ))
    })
}

/// In order of name. Hidden files, subfolders and transcripts are passed over.
pub fn read_cases(folder: &Path, console: &Console) -> Result<Vec<Arc<Case>>, Failure> {
    let entries = std::fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut paths: Vec<PathBuf> =
        entries.map_err(|error| Failure::on_file("read", folder, &error))?;
    paths.retain(|path| !path.is_dir() && !name_of(path).starts_with('.'));
    paths.sort();
    let (mut kept, mut contents) = (Vec::new(), Vec::new());
    for path in paths {
        let bytes = files::bytes(&path)?;
        // A judge's answer file may be empty, and would then pass for a year with no events.
        let is_empty_answer = bytes.is_empty()
            && path
                .extension()
                .is_some_and(|extension| extension == "ans" || extension == "out");
        if !is_empty_answer && !transcript::looks_like_one(&Source::new(bytes.clone())?) {
            kept.push(path);
            contents.push(bytes);
        }
    }
    if kept.is_empty() {
        bail!(
            "there is no event file in {}, so no case to run",
            files::display_name(folder)
        );
    }
    let cases = distinct_names(&kept, Path::file_stem, Path::file_name)
        .into_iter()
        .zip(&kept)
        .zip(contents);
    cases
        .map(|((name, path), bytes)| read_case(&name, path, bytes, console))
        .collect()
}

type NamePart = fn(&Path) -> Option<&std::ffi::OsStr>;

/// The short names of the paths if those tell them all apart, and otherwise the long ones.
pub fn distinct_names(paths: &[PathBuf], short: NamePart, long: NamePart) -> Vec<String> {
    let names = |part: NamePart| -> Vec<String> {
        let name = |path: &PathBuf| {
            part(path)
                .unwrap_or(path.as_os_str())
                .to_string_lossy()
                .into_owned()
        };
        paths.iter().map(name).collect()
    };
    let short = names(short);
    if short.iter().collect::<foldhash::HashSet<_>>().len() == short.len() {
        short
    } else {
        names(long)
    }
}

/// A link that leads nowhere is there, and is its owner's fault.
pub fn ensure_exists(path: &Path) -> Result<(), Failure> {
    path.symlink_metadata()
        .map(drop)
        .map_err(|error| Failure::on_file("run", path, &error))
}
