//! The one way in which a build and a student's program are started.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::confinement::{self, Confined};
use super::process::supervise;
use super::{Access, Bounds, Finished, Stdin, Stdout, scratch};

/// The variables that say where the temporary folder is, on Unix and on Windows.
const TEMPORARY_FOLDERS: [&str; 3] = ["TMPDIR", "TMP", "TEMP"];
const HOME_FOLDERS: [&str; 2] = ["HOME", "USERPROFILE"];
/// What compilers and the system need. A name that ends in `*` stands for all that start so.
const NEEDED_VARIABLES: &str = "PATH LANG LC_* TZ TERM USER LOGNAME LD_LIBRARY_PATH DYLD_* \
    CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH LIBRARY_PATH COMPILER_PATH GCC_EXEC_PREFIX \
    ASAN_SYMBOLIZER_PATH SDKROOT DEVELOPER_DIR MACOSX_DEPLOYMENT_TARGET CONDA_BUILD_SYSROOT NIX_* \
    OS SYSTEMROOT SYSTEMDRIVE WINDIR COMSPEC PATHEXT USERNAME PROCESSOR_* NUMBER_OF_PROCESSORS";

pub struct Start<'a> {
    pub access: Access,
    /// The process's working folder.
    pub folder: &'a Path,
    /// The only folder in which it may write. It is also its home, and for its temporary files.
    pub scratch: &'a Path,
    /// What it may read beside that folder, the system and the tools.
    pub readable: &'a [PathBuf],
    pub stdin: Stdin,
    pub stdout: Stdout,
    pub bounds: Bounds,
}

impl Start<'_> {
    /// Runs the command to its end. The variables that were set on it stay.
    pub fn run(self, mut command: Command) -> io::Result<Finished> {
        let is_confined =
            self.access == Access::Confined && confinement::confined() != Confined::Nothing;
        self.set_variables(&mut command, is_confined);
        command.current_dir(self.folder);
        let mut grants = None;
        if is_confined {
            grants = confinement::common_grants();
        }
        if let Some(grants) = &mut grants {
            grants.readable.extend_from_slice(self.readable);
            grants.writable.push(self.scratch.to_owned());
        }
        supervise(command, grants, self.stdin, self.stdout, self.bounds)
    }

    /// Afterwards the command inherits nothing, and names every variable that it has.
    fn set_variables(&self, command: &mut Command, is_confined: bool) {
        let mut own = Vec::new();
        for (name, value) in command.get_envs() {
            own.push((name.to_owned(), value.unwrap_or_default().to_owned()));
        }
        command.env_clear();
        for (name, value) in std::env::vars_os() {
            if !is_confined || is_needed(&name.to_string_lossy()) {
                command.env(name, value);
            }
        }
        if is_confined {
            command.envs(HOME_FOLDERS.map(|name| (name, self.scratch)));
        }
        command.envs(own);
        command.envs(TEMPORARY_FOLDERS.map(|name| (name, self.scratch)));
        // `make` takes `$(PWD)` from the variable, which a change of folder leaves as it was.
        command.env("PWD", self.folder);
    }
}

/// Those that reach a student's build, and may change what it gives.
pub fn variables_for_builds() -> BTreeMap<OsString, OsString> {
    let mut variables: BTreeMap<_, _> = std::env::vars_os().collect();
    variables.retain(|name, _| name != "TERM" && is_needed(&name.to_string_lossy()));
    variables
}

fn is_needed(name: &str) -> bool {
    let mut name = name.to_owned();
    if cfg!(windows) {
        name.make_ascii_uppercase();
    }
    let mut needed = NEEDED_VARIABLES.split(' ');
    needed.any(|needed| match needed.strip_suffix('*') {
        Some(start) => name.starts_with(start),
        None => name == needed,
    })
}

/// A passing error of the system must not cost a class its marks, so `work` gets three tries.
/// `task` says what it does, as in "run the compiler".
pub fn with_retries<T>(task: &str, mut work: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    const TRIES: u32 = 3;
    let mut tries = 1;
    loop {
        match work() {
            Err(error) if error.raw_os_error().is_some() && !scratch::means_full(&error) => {
                if tries == TRIES {
                    let text = format!("cannot {task}, in {TRIES} tries: {error}");
                    return Err(io::Error::new(error.kind(), text));
                }
            }
            outcome => return outcome,
        }
        tries += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_system_error_is_tried_again_and_then_named() {
        let failing = |times: u32| {
            let mut calls = 0;
            with_retries("run p on the case a", || {
                calls += 1;
                if calls <= times {
                    return Err(io::Error::from_raw_os_error(5));
                }
                Ok(calls)
            })
        };
        assert_eq!(failing(2).unwrap(), 3);
        let told = failing(3).unwrap_err().to_string();
        assert!(told.starts_with("cannot run p on the case a, in 3 tries: "));
    }
}
