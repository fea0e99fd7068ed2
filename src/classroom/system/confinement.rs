//! What a confined process may read, and whether this machine can hold it to that. `linux.rs` enforces it.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;
use std::time::Duration;

use super::{Bounds, Grants, Stdin, Stdout, is_native, process, scratch};

/// The sanitizers need `/proc`.
const SYSTEM_FOLDERS: [&str; 13] = [
    "/usr",
    "/bin",
    "/sbin",
    "/lib",
    "/lib32",
    "/lib64",
    "/libx32",
    "/nix/store",
    "/gnu/store",
    "/etc/ld.so.cache",
    "/etc/alternatives",
    "/etc/clang",
    "/proc",
];
/// A compiler or an interpreter has one of these in its name, and needs the folders beside its `bin`.
const TOOL_NAMES: [&str; 11] = [
    "cc", "++", "clang", "make", "python", "pypy", "node", "ruby", "perl", "lua", "php",
];
const TRIAL: &str = r#"read line <"$1" || echo unread; echo more >>"$1" || echo unwritten"#;
const TRIAL_BOUNDS: Bounds = Bounds {
    time: Duration::from_secs(10),
    memory_bytes: 1 << 30,
    output_bytes: 1 << 20,
};

/// What this process confines. It is the same for all that it starts.
#[derive(Clone, Copy, PartialEq, Hash)]
pub enum Confined {
    Everything,
    /// Builds and what they make. A ready executable or a script runs as the user.
    Sources,
    Nothing,
}

pub struct Confinement {
    pub confined: Confined,
    /// Where this is false, a confined process only gets fewer variables.
    pub is_enforced: bool,
    readable: Vec<PathBuf>,
    private: Vec<PathBuf>,
}

static IN_FORCE: OnceLock<Confinement> = OnceLock::new();

/// A file or a folder that no submission may read, and a readable folder that holds it.
pub struct Exposed<'a> {
    pub private: &'a Path,
    pub readable: &'a Path,
}

impl Confinement {
    /// `tools` are the files that builds run or name. The home and the temporary folder are private too.
    pub fn new(confined: Confined, tools: &[PathBuf], private: &[PathBuf]) -> io::Result<Self> {
        let mut readable = SYSTEM_FOLDERS.map(PathBuf::from).to_vec();
        readable.retain(|folder| folder.exists());
        for tool in tools {
            let needed = with_its_prefix(tool);
            if !readable
                .iter()
                .any(|folder| tool.starts_with(folder) || needed == *folder)
            {
                readable.push(needed);
            }
        }
        let mut private = private.to_vec();
        private.extend(std::env::home_dir());
        private.push(std::env::temp_dir());
        let is_wanted = cfg!(target_os = "linux") && confined != Confined::Nothing;
        Ok(Self {
            confined,
            is_enforced: is_wanted && holds(&readable)?,
            readable,
            private: private.iter().map(|path| real_path(path)).collect(),
        })
    }

    pub fn exposed(&self) -> Option<Exposed<'_>> {
        for readable in &self.readable {
            if let Some(private) = self.private_within(readable) {
                return Some(Exposed { private, readable });
            }
        }
        None
    }

    fn private_within(&self, folder: &Path) -> Option<&PathBuf> {
        let folder = real_path(folder);
        self.private
            .iter()
            .find(|private| private.starts_with(&folder))
    }

    pub fn put_in_force(self) {
        IN_FORCE.get_or_init(|| self);
    }
}

pub fn confined() -> Confined {
    IN_FORCE.get().map_or(Confined::Sources, |one| one.confined)
}

/// The grants that every confined process has. `None` where nothing is enforced.
pub(super) fn common_grants() -> Option<Grants> {
    let confinement = IN_FORCE.get().filter(|one| one.is_enforced)?;
    Some(Grants {
        readable: confinement.readable.clone(),
        writable: Vec::new(),
    })
}

/// The folder that an interpreter needs. A student gives the name, so only the user's `PATH` is believed.
pub fn prefix_of_interpreter(name: &str) -> Option<PathBuf> {
    let interpreter = find_on_path(name)?.canonicalize().ok()?;
    let prefix = with_its_prefix(&interpreter);
    if prefix == interpreter || IN_FORCE.get()?.private_within(&prefix).is_some() {
        return None;
    }
    Some(prefix)
}

pub fn find_on_path(name: &str) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH")?;
    let mut files = std::env::split_paths(&folders).map(|folder| folder.join(name));
    files.find(|file| super::is_executable(file))
}

/// `/opt/gcc` for `/opt/gcc/bin/gcc`. Any other file stands for itself.
fn with_its_prefix(file: &Path) -> PathBuf {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    let mut start = [0; 4];
    let is_compiled = fs::File::open(file)
        .is_ok_and(|mut file| file.read_exact(&mut start).is_ok() && is_native(&start));
    if is_compiled
        && TOOL_NAMES.iter().any(|tool| name.contains(tool))
        && let Some(folder) = file.parent().filter(|folder| folder.ends_with("bin"))
        && let Some(prefix) = folder.parent()
    {
        return prefix.to_owned();
    }
    file.to_owned()
}

/// With no link in it, even if its last parts are not there yet.
fn real_path(path: &Path) -> PathBuf {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for folder in whole.ancestors() {
        if let Ok(real) = folder.canonicalize()
            && let Ok(rest) = whole.strip_prefix(folder)
        {
            return real.join(rest).components().collect();
        }
    }
    whole
}

/// A kernel may have Landlock switched off and say nothing, so a confined shell tries to read and write a file of ours.
fn holds(readable: &[PathBuf]) -> io::Result<bool> {
    let folder = scratch::folder()?;
    let file = folder.path().join("private");
    fs::write(&file, "private\n")?;
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", TRIAL, "sh"]).arg(&file);
    let grants = Grants {
        readable: readable.to_vec(),
        writable: Vec::new(),
    };
    let finished = process::supervise(
        shell,
        Some(grants),
        Stdin::Empty,
        Stdout::Pipe,
        TRIAL_BOUNDS,
    );
    Ok(finished.is_ok_and(|finished| finished.stdout == b"unread\nunwritten\n"))
}
