//! One run of the command that `--build` gives.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::compiler::{self, Attempt, COMPILERS};
use super::workspace::Workspace;
use crate::classroom::submission::paths;
use crate::classroom::system::{self, Ending};

/// The name that settles which executable is meant, if a command makes several.
pub const PROGRAM_NAME: &str = "program";
/// Copies are dated this long after 1970, so that what a command makes can be told from them.
const DATE_OF_COPIES: Duration = Duration::from_secs(1_000_000_000);
/// What a shell exits with if it cannot find a command.
const NOT_FOUND: Ending = Ending::Exited(127);

/// Runs the command on a new copy in `folder`. `flags` reach its compilers through scripts of the same names.
pub fn attempt(
    workspace: &Workspace,
    recipe: &str,
    home: &str,
    flags: &[String],
    folder: &Path,
) -> io::Result<Attempt> {
    let (copy, tools) = (folder.join("copy"), folder.join("tools"));
    copy_files(workspace, &copy)?;
    let mut command = system::shell(recipe);
    if !flags.is_empty() && cfg!(unix) {
        fs::create_dir(&tools)?;
        let flags: Vec<String> = flags
            .iter()
            .map(|flag| format!("'{}'", flag.replace('\'', r"'\''")))
            .collect();
        for name in COMPILERS.into_iter().chain(["c++", "g++", "clang++"]) {
            let script = format!(
                "#!/bin/sh\nPATH=$FINANZIAMENTI_PATH\nexec {name} \"$@\" {}\n",
                flags.join(" ")
            );
            fs::write(tools.join(name), script)?;
            system::make_executable(&tools.join(name))?;
        }
        let path = std::env::var_os("PATH").unwrap_or_default();
        let folders = std::iter::once(tools).chain(std::env::split_paths(&path));
        command.env(
            "PATH",
            std::env::join_paths(folders).map_err(io::Error::other)?,
        );
        command.env("FINANZIAMENTI_PATH", &path);
    }
    let home = copy.join(home);
    let attempt = compiler::run(command, &home)?;
    let first_word = recipe
        .split_whitespace()
        .next()
        .filter(|word| word.chars().all(char::is_alphanumeric));
    if let Some(tool) = first_word.filter(|_| attempt.ending == NOT_FOUND)
        && compiler::run(system::shell(&format!("command -v {tool}")), &home)?
            .made
            .is_err()
    {
        return Err(io::Error::other(format!(
            "the build command needs `{tool}`, which is not installed"
        )));
    }
    Ok(Attempt {
        made: attempt.made.and_then(|_| the_executable(&copy, &home)),
        ..attempt
    })
}

fn copy_files(workspace: &Workspace, folder: &Path) -> io::Result<()> {
    fs::create_dir(folder)?;
    for path in &workspace.files {
        fs::create_dir_all(folder.join(paths::folder(path)))?;
        fs::copy(workspace.root.join(path), folder.join(path))?;
        // Sources are the newer, or `make` would trust a stale object that came with them.
        let age = Duration::from_secs(if paths::is_source(path) { 0 } else { 60 });
        let file = File::options()
            .write(cfg!(windows))
            .read(true)
            .open(folder.join(path))?;
        file.set_modified(SystemTime::UNIX_EPOCH + DATE_OF_COPIES - age)?;
    }
    Ok(())
}

fn the_executable(copy: &Path, home: &Path) -> Result<PathBuf, String> {
    let modified = |file: &Path| fs::metadata(file).and_then(|file| file.modified()).ok();
    let mut built = paths::files_under(copy);
    built.retain(|file| {
        system::is_executable(file)
            && modified(file) > Some(SystemTime::UNIX_EPOCH + DATE_OF_COPIES)
    });
    let preferred = home
        .join(PROGRAM_NAME)
        .with_extension(std::env::consts::EXE_EXTENSION);
    match (&built[..], built.len()) {
        ([executable], _) => Ok(executable.clone()),
        _ if built.contains(&preferred) => Ok(preferred),
        (_, made) => Err(format!(
            "the build made {made} executables; it must make one, or name one `{PROGRAM_NAME}`"
        )),
    }
}
