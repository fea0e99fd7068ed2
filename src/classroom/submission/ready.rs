//! Programs that need no compiler: executables and scripts, as archives and Windows leave them.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{NoProgram, paths};
use crate::classroom::system;
use crate::text::{quote, read_bytes};

/// A program, and the arguments that come before the input's name.
#[derive(Clone, Default)]
pub struct Launch {
    pub executable: PathBuf,
    pub arguments: Vec<OsString>,
}

impl Launch {
    pub fn of(executable: PathBuf) -> Self {
        Self {
            executable,
            arguments: Vec::new(),
        }
    }
}

pub fn is_program(path: &Path) -> bool {
    start_of(path).is_ok_and(|start| system::is_native(&start) || first_line(&start).is_some())
}

/// `copy_to` gives a path for a corrected copy, if one is needed.
pub fn launch(
    path: &Path,
    copy_to: impl FnOnce() -> io::Result<PathBuf>,
    notes: &mut Vec<String>,
) -> Result<Launch, NoProgram> {
    let unusable = |reason: String| Err(NoProgram::NotAProgram(reason));
    let path = std::path::absolute(path)?;
    let can_run = system::is_executable(&path);
    let start = match start_of(&path) {
        Ok(start) => start,
        Err(_) if can_run => return Ok(Launch::of(path)),
        Err(_) if path.is_symlink() && !path.exists() => {
            return unusable("it is a link that leads nowhere".to_owned());
        }
        Err(error) => return unusable(format!("it cannot be read ({error})")),
    };
    let Some(line) = first_line(&start) else {
        if system::is_native(&start) && !can_run {
            let copy = copy_to()?;
            fs::copy(&path, &copy)?;
            system::make_executable(&copy)?;
            notes.push("it had lost its permission to run; a copy was run".to_owned());
            return Ok(Launch::of(copy));
        }
        return match start[..] {
            [b'M', b'Z', ..] if cfg!(unix) => unusable(
                "it is a Windows program, which cannot run here: ask for its sources".to_owned(),
            ),
            _ if can_run => Ok(Launch::of(path)),
            _ => unusable("it is neither a program, C sources nor an archive".to_owned()),
        };
    };

    let (named, argument) = line
        .trim()
        .split_once([' ', '\t'])
        .unwrap_or((line.trim(), ""));
    let on_path = || {
        let folders = std::env::var_os("PATH")?;
        std::env::split_paths(&folders)
            .map(|folder| folder.join(paths::name(named)))
            .find(|file| system::is_executable(file))
    };
    let is_there = system::is_executable(Path::new(named));
    let Some(interpreter) = is_there.then(|| PathBuf::from(named)).or_else(on_path) else {
        return unusable(format!(
            "it is a script for {}, which is not installed here",
            quote(named)
        ));
    };
    let is_from_windows = line.ends_with('\r') || !start.starts_with(b"#!");
    if can_run && is_there && !is_from_windows {
        return Ok(Launch::of(path));
    }
    let faults = [
        (!can_run, "had lost its permission to run".to_owned()),
        (
            is_from_windows,
            "was saved on Windows, with CR or a byte-order mark in its first line".to_owned(),
        ),
        (
            !is_there,
            format!("names {}, which is elsewhere here", quote(named)),
        ),
    ];
    let faults = faults
        .into_iter()
        .filter_map(|(applies, fault)| applies.then_some(fault));
    notes
        .extend(faults.map(|fault| format!("the script {fault}; it was given to its interpreter")));

    let text = File::open(&path).and_then(read_bytes)?;
    let body = &text[memchr::memchr(b'\n', &text).unwrap_or(text.len())..];
    let mut script = path;
    if body.contains(&b'\r') || !text.starts_with(b"#!") {
        script = copy_to()?;
        fs::write(
            &script,
            body.iter()
                .copied()
                .filter(|&byte| byte != b'\r')
                .collect::<Vec<u8>>(),
        )?;
    }
    let argument = Some(argument.trim())
        .filter(|argument| !argument.is_empty())
        .map(OsString::from);
    Ok(Launch {
        executable: interpreter,
        arguments: argument.into_iter().chain([script.into()]).collect(),
    })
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
    str::from_utf8(line)
        .ok()?
        .trim_start_matches('\u{feff}')
        .strip_prefix("#!")
}
