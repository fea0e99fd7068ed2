//! What `stress` and `grade` share: how programs are built and run, and how cases are read from files.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use crate::checker::Checked;
use crate::classroom::build::shell;
use crate::classroom::prepare::Builder;
use crate::classroom::run::{Case, Retry, RunOptions};
use crate::classroom::system;
use crate::classroom::system::confinement::{Confined, Confinement};
use crate::cli::common::inputs::{Contents, no_input_in, not_like_inputs};
use crate::cli::common::{Console, Failure, bail, files};
use crate::diff::Strictness;
use crate::support::disk::folder::entries;
use crate::text::{Source, visible};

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

    /// Those that a mark rests on, as they would be typed.
    pub fn options(&self) -> String {
        let seconds = self.timeout.as_secs_f64();
        let mut text = format!(
            "--timeout {seconds} --memory {} --stack {}",
            self.memory_mib(),
            self.stack
        );
        if self.strict {
            text += " --strict";
        }
        if let Some(command) = &self.build {
            text += &format!(" --build \"{}\"", visible(command));
        }
        text
    }

    fn memory_mib(&self) -> u32 {
        self.memory.unwrap_or(1024)
    }

    /// Sets the limits that programs inherit from this process, and makes Ctrl-C end them first.
    pub fn set_up_this_process(&self, console: &Console) -> Result<(), Failure> {
        if self.memory.is_some() && !cfg!(target_os = "linux") {
            console.note("--memory has no effect: only Linux tells what a program uses");
        }
        Ok(system::get_ready(self.stack_bytes())?)
    }

    /// `private` are the user's files and folders that no submission may read.
    pub fn confinement(
        &self,
        confined: Confined,
        private: &[PathBuf],
    ) -> Result<Confinement, Failure> {
        let tools = shell::tools(self.build.as_deref());
        Ok(Confinement::new(confined, &tools, private)?)
    }

    pub fn builder<'a>(&'a self, sanitizes: bool, console: &'a Console) -> Builder<'a> {
        let options = RunOptions {
            timeout: self.timeout,
            memory_bytes: u64::from(self.memory_mib()) << 20,
            strictness: Strictness::of(self.strict, false),
            sanitizes,
            retry: Retry::Patiently,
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
    if let Ok(seconds) = text.parse()
        && let Ok(duration) = Duration::try_from_secs_f64(seconds)
    {
        return Ok(duration);
    }
    Err("expected a number of seconds, such as 2 or 0.5")
}

fn time_limit(text: &str) -> Result<Duration, &'static str> {
    match seconds(text) {
        Ok(limit) if !limit.is_zero() => Ok(limit),
        _ => Err("expected a number of seconds above 0, such as 2 or 0.5"),
    }
}

/// Tells what is wrong with the file, and fails if that is an error.
pub fn read_case(
    name: &str,
    path: &Path,
    bytes: Vec<u8>,
    console: &Console,
) -> Result<Arc<Case>, Failure> {
    let source = Source::new(bytes.clone())?;
    let checked = Checked::new(source, files::PROBLEMS_SHOWN, &console.progress);
    files::tell_problems(&checked, path, false, console);
    let shown = files::display_name(path);
    match Case::new(name, bytes, checked, console.engines()) {
        Ok(Some(case)) => Ok(case),
        Ok(None) => bail!("{shown} is not a valid input, so nothing was run"),
        Err(error) => bail!("{shown}: {}", Failure::from(error).message),
    }
}

/// The inputs that are directly in the folder, in order of name.
pub fn read_cases(folder: &Path, console: &Console) -> Result<Vec<Arc<Case>>, Failure> {
    let listed = entries(folder).map_err(|error| Failure::on_file("read", folder, &error))?;
    let (subfolders, own_files): (Vec<_>, _) = listed.into_iter().partition(|path| path.is_dir());
    for subfolder in subfolders {
        if !Contents::of(&subfolder).inputs.is_empty() {
            let name = files::display_name(&subfolder);
            console.tell(&format!(
                "note: the inputs in {name} are no cases, as subfolders do not count\n"
            ));
        }
    }
    let Contents { inputs, others, .. } = Contents::of_files(own_files);
    if inputs.is_empty() {
        return Err(no_input_in(folder, &others));
    }
    if !others.is_empty() {
        let names = not_like_inputs(&others);
        console.tell(&format!("note: passed over, as {names}\n"));
    }
    let names = distinct_names(&inputs, Path::file_stem, Path::file_name);
    let mut cases = Vec::new();
    for (name, path) in names.iter().zip(&inputs) {
        cases.push(read_case(name, path, files::bytes(path)?, console)?);
    }
    Ok(cases)
}

type NamePart = fn(&Path) -> Option<&std::ffi::OsStr>;

/// The short names of the paths if those tell them all apart, and otherwise the long ones.
pub fn distinct_names(paths: &[PathBuf], short: NamePart, long: NamePart) -> Vec<String> {
    let short_names = names(paths, short);
    let distinct: foldhash::HashSet<&String> = short_names.iter().collect();
    if distinct.len() < paths.len() {
        return names(paths, long);
    }
    short_names
}

fn names(paths: &[PathBuf], part: NamePart) -> Vec<String> {
    let mut names = Vec::new();
    for path in paths {
        let name = part(path).unwrap_or(path.as_os_str());
        names.push(name.to_string_lossy().into_owned());
    }
    names
}

/// A link that leads nowhere is there, and is its owner's fault.
pub fn ensure_exists(path: &Path) -> Result<(), Failure> {
    match path.symlink_metadata() {
        Ok(_) => Ok(()),
        Err(error) => Err(Failure::on_file("run", path, &error)),
    }
}
