//! Programs that need no compiler: executables and scripts, as archives and Windows leave them.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{NoProgram, paths};
use crate::classroom::remarks::{Doubt, Note, Remarks};
use crate::classroom::system::confinement::{self, Confined, find_on_path};
use crate::classroom::system::{self, Access, scratch};
use crate::text::{quote, read_bytes};

/// A program, and the arguments that come before the input's name.
#[derive(Clone, Default)]
pub struct Launch {
    pub executable: PathBuf,
    pub arguments: Vec<OsString>,
    pub access: Access,
    /// The files and folders that it is made of, and those that its interpreter needs.
    pub readable: Vec<PathBuf>,
}

impl Launch {
    /// Launches what was built here, in a scratch folder. A build command may have made a script.
    pub fn of_built(executable: PathBuf) -> Self {
        let mut readable = vec![scratch::holding(&executable).to_owned()];
        readable.extend(prefix_for_script(&executable));
        Self {
            executable,
            readable,
            ..Self::default()
        }
    }

    /// Launches a program that came ready.
    fn of(executable: PathBuf) -> Self {
        let readable = vec![executable.clone()];
        Self {
            executable,
            readable,
            ..Self::default()
        }
    }
}

/// The interpreter is the word after `#!`, or after `env`.
fn prefix_for_script(path: &Path) -> Option<PathBuf> {
    let start = start_of(path).ok()?;
    let mut names = first_line(&start)?.split_whitespace().map(paths::name);
    confinement::prefix_of_interpreter(names.find(|&name| name != "env")?)
}

pub fn is_program(path: &Path) -> bool {
    start_of(path).is_ok_and(|start| system::is_native(&start) || first_line(&start).is_some())
}

/// `copy_to` gives a path for a corrected copy, if one is needed.
pub fn launch(
    path: &Path,
    copy_to: impl FnOnce() -> io::Result<PathBuf>,
    remarks: &mut Remarks,
) -> Result<Launch, NoProgram> {
    let mut launch = way_to_start(path, copy_to, &mut remarks.notes)?;
    if confinement::confined() == Confined::Everything {
        launch.readable.extend(prefix_for_script(path));
        remarks.doubts_if_low.push(Doubt::MayNeedOtherFiles);
    } else {
        launch.access = Access::AsTheUser;
    }
    Ok(launch)
}

fn way_to_start(
    path: &Path,
    copy_to: impl FnOnce() -> io::Result<PathBuf>,
    notes: &mut Vec<Note>,
) -> Result<Launch, NoProgram> {
    let path = std::path::absolute(path)?;
    let can_run = system::is_executable(&path);
    let start = match start_of(&path) {
        Ok(start) => start,
        Err(_) if can_run => return Ok(Launch::of(path)),
        Err(_) if path.is_symlink() && !path.exists() => {
            return unusable("it is a link that leads nowhere");
        }
        Err(error) => return unusable(&format!("it cannot be read ({error})")),
    };
    if let Some(line) = first_line(&start) {
        let is_from_windows = line.ends_with('\r') || !start.starts_with(b"#!");
        return launch_script(path, line.trim(), is_from_windows, copy_to, notes);
    }
    if system::is_native(&start) && !can_run {
        let copy = copy_to()?;
        fs::copy(&path, &copy)?;
        system::make_executable(&copy)?;
        let words = "it had lost its permission to run; a copy was run";
        notes.push(Note::Other(words.to_owned()));
        return Ok(Launch::of(copy));
    }
    if cfg!(unix) && start.starts_with(b"MZ") {
        return unusable("it is a Windows program, which cannot run here: ask for its sources");
    }
    if !can_run {
        return unusable("it is neither a program, C sources nor an archive");
    }
    Ok(Launch::of(path))
}

fn unusable(reason: &str) -> Result<Launch, NoProgram> {
    Err(NoProgram::NotAProgram(reason.to_owned()))
}

/// A script that the system would not start is given to its interpreter. `line` is what follows its `#!`.
fn launch_script(
    path: PathBuf,
    line: &str,
    is_from_windows: bool,
    copy_to: impl FnOnce() -> io::Result<PathBuf>,
    notes: &mut Vec<Note>,
) -> Result<Launch, NoProgram> {
    let (named, argument) = line.split_once([' ', '\t']).unwrap_or((line, ""));
    let mut obstacles = Vec::new();
    if !system::is_executable(&path) {
        obstacles.push("had lost its permission to run".to_owned());
    }
    if is_from_windows {
        let how = "was saved on Windows, with CR or a byte-order mark in its first line";
        obstacles.push(how.to_owned());
    }
    let mut interpreter = PathBuf::from(named);
    if !system::is_executable(&interpreter) {
        let shown = quote(named);
        let Some(elsewhere) = find_on_path(paths::name(named)) else {
            return unusable(&format!(
                "it is a script for {shown}, which is not installed here"
            ));
        };
        interpreter = elsewhere;
        obstacles.push(format!("names {shown}, which is elsewhere here"));
    }
    if obstacles.is_empty() {
        return Ok(Launch::of(path));
    }
    for obstacle in obstacles {
        let words = format!("the script {obstacle}; it was given to its interpreter");
        notes.push(Note::Other(words));
    }

    let script = without_marks_of_windows(path, copy_to)?;
    let mut launch = Launch::of(script.clone());
    launch.executable = interpreter;
    if !argument.trim().is_empty() {
        launch.arguments.push(argument.trim().into());
    }
    launch.arguments.push(script.into());
    Ok(launch)
}

/// The script itself, or if its interpreter would stumble, a copy with no CR and an empty first line.
fn without_marks_of_windows(
    script: PathBuf,
    copy_to: impl FnOnce() -> io::Result<PathBuf>,
) -> io::Result<PathBuf> {
    let text = read_bytes(File::open(&script)?)?;
    let first_line_end = memchr::memchr(b'\n', &text).unwrap_or(text.len());
    let mut body = text[first_line_end..].to_vec();
    if text.starts_with(b"#!") && !body.contains(&b'\r') {
        return Ok(script);
    }
    body.retain(|&byte| byte != b'\r');
    let copy = copy_to()?;
    fs::write(&copy, body)?;
    Ok(copy)
}

fn start_of(path: &Path) -> io::Result<Vec<u8>> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    let mut start = Vec::new();
    File::open(path)?.take(256).read_to_end(&mut start)?;
    Ok(start)
}

/// What follows a script's `#!`.
fn first_line(start: &[u8]) -> Option<&str> {
    let line = start.split(|&byte| byte == b'\n').next()?;
    let line = str::from_utf8(line).ok()?;
    line.trim_start_matches('\u{feff}').strip_prefix("#!")
}
