//! From a submission to an executable. Sources are built in a copy, so their folder is untouched.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime};

use super::process::{Bounds, Ending, supervise};
use super::{Program, is_executable, scratch_folder};
use crate::text::visible;

const BOUNDS: Bounds =
    Bounds { time: Duration::from_secs(120), memory_bytes: 4 << 30, output_bytes: 16 << 20 };
const MOST_MESSAGE_LINES: usize = 30;
/// The name that settles which executable is meant, if a build makes several.
const PREFERRED_NAME: &str = "program";

/// Why a submission gives no program.
pub enum Unusable {
    NotExecutable,
    /// With what the compiler said, safe to print.
    BuildFailed(String),
}

impl Program {
    /// `path` is an executable, a folder of C sources or one C file. `recipe` is a shell command to
    /// use in place of `cc`.
    pub fn prepare(path: &Path, recipe: Option<&str>) -> io::Result<Result<Self, Unusable>> {
        if !path.is_dir() && !is_c_source(path) {
            let program = Self { executable: std::path::absolute(path)?, _build_folder: None };
            return Ok(if is_executable(path) { Ok(program) } else { Err(Unusable::NotExecutable) });
        }
        let scratch = scratch_folder()?;
        let folder = scratch.path().join("build");
        let files = copy_sources(path, &folder)?;
        let failed = |reason: String| Ok(Err(Unusable::BuildFailed(reason)));

        let mut command = Command::new(if recipe.is_some() { "sh" } else { "cc" });
        match (recipe, c_sources(&files)) {
            (Some(recipe), _) => command.args(["-c", recipe]),
            (None, sources) if sources.is_empty() => {
                return failed("there is no .c file to build".to_owned());
            }
            (None, sources) => command.args(["-O2", "-o", PREFERRED_NAME]).args(sources).arg("-lm"),
        };
        command.current_dir(&folder).env("TMPDIR", scratch.path());
        let finished = supervise(command, BOUNDS)?;
        match finished.ending {
            Ending::Exited(0) => {}
            Ending::NotStarted(_) => {
                return Err(io::Error::other(format!("the compiler {}", finished.ending)));
            }
            ending => {
                let said = String::from_utf8_lossy(if finished.stderr.is_empty() {
                    &finished.stdout
                } else {
                    &finished.stderr
                });
                let lines =
                    said.lines().take(MOST_MESSAGE_LINES).map(|line| visible(&line.replace('\t', " ")));
                return failed(lines.chain([format!("the build {ending}")]).collect::<Vec<_>>().join("\n"));
            }
        }

        let is_fresh = |file: &PathBuf| {
            fs::metadata(file).and_then(|it| it.modified()).is_ok_and(|time| time > copied_at())
        };
        let mut built: Vec<PathBuf> = list_files(&folder)?.iter().map(|file| folder.join(file)).collect();
        built.retain(|file| is_executable(file) && is_fresh(file));
        let preferred = built.iter().find(|file| **file == folder.join(PREFERRED_NAME));
        match (preferred, &built[..]) {
            (Some(executable), _) | (None, [executable]) => {
                Ok(Ok(Self { executable: executable.clone(), _build_folder: Some(scratch) }))
            }
            (None, _) => failed(format!(
                "the build made {} executables; it must make one, or name one `{PREFERRED_NAME}`",
                built.len()
            )),
        }
    }
}

/// Copies are dated long ago, so that what the build makes can be told from them.
fn copied_at() -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000)
}

/// Returns the copies' paths, relative to `to`.
fn copy_sources(from: &Path, to: &Path) -> io::Result<Vec<PathBuf>> {
    let (root, files) = match (from.parent(), from.file_name()) {
        (Some(parent), Some(name)) if !from.is_dir() => (parent, vec![PathBuf::from(name)]),
        _ => (from, list_files(from)?),
    };
    fs::create_dir(to)?;
    for file in &files {
        let copy = to.join(file);
        fs::create_dir_all(copy.parent().unwrap_or(to))?;
        fs::copy(root.join(file), &copy)?;
        // Sources are the newer, or `make` would trust a stale executable that came with them.
        let age = Duration::from_secs(if is_c_source(file) { 0 } else { 60 });
        fs::File::open(&copy)?.set_modified(copied_at() - age)?;
    }
    Ok(files)
}

/// The files under `root`, relative to it and sorted. Hidden ones are left out, such as `.git` and
/// the `._main.c` of a Mac's archive, and so are links to folders, which could loop.
fn list_files(root: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let mut folders = vec![PathBuf::new()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(root.join(&folder))? {
            let entry = entry?;
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            if entry.file_type()?.is_dir() {
                folders.push(folder.join(entry.file_name()));
            } else if entry.path().is_file() {
                files.push(folder.join(entry.file_name()));
            }
        }
    }
    files.sort();
    Ok(files)
}

/// Those at the top if there are any, as subfolders then tend to hold old versions; else all.
/// `./` keeps a name such as `-o.c` from being an option.
fn c_sources(files: &[PathBuf]) -> Vec<PathBuf> {
    let sources = files.iter().filter(|file| is_c_source(file));
    let is_at_top = |file: &&PathBuf| file.components().count() == 1;
    let has_top = sources.clone().any(|file| is_at_top(&file));
    sources.filter(|file| !has_top || is_at_top(file)).map(|file| Path::new(".").join(file)).collect()
}

fn is_c_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "c")
}
