//! One run of the command that `--build` gives, or of the student's own `make`.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::compiler::{self, Attempt, COMPILERS, CPP_COMPILERS};
use super::make::NAMES_OF_MAKE;
use super::workspace::Workspace;
use crate::classroom::remarks::BuildError;
use crate::classroom::submission::{paths, unpack};
use crate::classroom::system::named::{files_named_by, variables_in};
use crate::classroom::system::{self, confinement::find_on_path};
use crate::support::disk::folder::files_under;

/// The name that settles which executable is meant, if a command makes several.
pub const PROGRAM_NAME: &str = "program";

#[derive(Clone)]
pub struct Recipe {
    pub command: String,
    /// The folder of the submission that it runs in.
    pub folder: String,
    /// The student's `make` may make a program though one of its targets fails.
    pub is_the_students: bool,
    /// Which executable is meant, if it makes several.
    pub program: String,
}

impl Recipe {
    /// The command starts at the top of the submission.
    pub fn new(command: &str) -> Self {
        Self {
            command: command.to_owned(),
            folder: String::new(),
            is_the_students: false,
            program: PROGRAM_NAME.to_owned(),
        }
    }

    /// Runs the command on a new copy in `scratch`. Its compilers get `first` before its own flags, and `last` after.
    pub fn attempt(
        &self,
        workspace: &Workspace,
        first: &[String],
        last: &[String],
        scratch: &Path,
    ) -> io::Result<Attempt> {
        let copy = scratch.join("copy");
        workspace.unpacked.copy_to(&copy)?;
        let mut command = system::shell(&self.command);
        command.envs(variables_in(&self.command));
        if cfg!(unix) {
            self.wrap_compilers(&mut command, first, last, &scratch.join("tools"))?;
        }
        let home = copy.join(&self.folder);
        let mut attempt = compiler::run(command, &home, scratch)?;
        if system::may_lack_a_command(attempt.ending) {
            self.ensure_installed(workspace, &home)?;
        }
        let mut executables = files_under(&copy);
        executables.retain(|file| !file.is_symlink() && system::is_executable(file));
        executables.retain(|file| {
            unpack::is_newer_than_copy(file) && !paths::has_extension(&paths::name_of(file), "so")
        });
        if attempt.made.is_ok() || (self.is_the_students && !executables.is_empty()) {
            attempt.made = self.choose_among(executables, &home);
        }
        Ok(attempt)
    }

    fn choose_among(
        &self,
        mut executables: Vec<PathBuf>,
        home: &Path,
    ) -> Result<PathBuf, BuildError> {
        if executables.len() == 1 {
            return Ok(executables.remove(0));
        }
        // Those in its own folder come first.
        executables.sort_by_key(|file| file.parent() != Some(home));
        match executables
            .iter()
            .find(|file| name_of_program(file) == self.program)
        {
            Some(file) => Ok(file.clone()),
            None => Err(BuildError::Executables(executables)),
        }
    }

    /// A missing tool is the machine's fault.
    fn ensure_installed(&self, workspace: &Workspace, home: &Path) -> io::Result<()> {
        let tool = self.command.split_whitespace().next().unwrap_or_default();
        let is_in_a_name =
            |character: char| character.is_alphanumeric() || "+-".contains(character);
        if !tool.starts_with(char::is_alphabetic) || !tool.chars().all(is_in_a_name) {
            return Ok(());
        }
        // On Windows it may be a script of the student's, in another folder.
        let mut files = workspace.files().iter();
        let is_handed_in =
            files.any(|file| paths::stem(file) == tool && paths::has_extension(file, "bat cmd"));
        if !is_handed_in && !system::has_command(tool, home)? {
            return Err(io::Error::other(format!(
                "the build command needs `{tool}`, which is not installed"
            )));
        }
        Ok(())
    }

    /// Our flags reach the command's compilers through scripts of the same names.
    fn wrap_compilers(
        &self,
        command: &mut Command,
        first: &[String],
        last: &[String],
        tools: &Path,
    ) -> io::Result<()> {
        let first = quoted(first)?;
        let last = quoted(last)?;
        fs::create_dir(tools)?;
        for name in COMPILERS.into_iter().chain(CPP_COMPILERS) {
            let compiler = quoted(&self.compiler_for(name))?;
            let script = format!(
                "#!/bin/sh\nPATH=$FINANZIAMENTI_PATH\nexec {compiler} {first} \"$@\" {last}\n"
            );
            fs::write(tools.join(name), script)?;
            system::make_executable(&tools.join(name))?;
        }
        let path = std::env::var_os("PATH").unwrap_or_default();
        let mut folders = vec![tools.to_owned()];
        folders.extend(std::env::split_paths(&path));
        command.env(
            "PATH",
            std::env::join_paths(folders).map_err(io::Error::other)?,
        );
        command.env("FINANZIAMENTI_PATH", &path);
        Ok(())
    }

    /// A student's `cc`, or a C compiler that this machine lacks, means the one that the plain build takes.
    fn compiler_for(&self, name: &str) -> Vec<String> {
        let is_replaced =
            name == "cc" || (COMPILERS.contains(&name) && find_on_path(name).is_none());
        let mut candidates = compiler::candidates().into_iter();
        if self.is_the_students
            && is_replaced
            && let Some(words) = candidates.find(|words| find_on_path(&words[0]).is_some())
        {
            return words;
        }
        vec![name.to_owned()]
    }
}

fn quoted(words: &[String]) -> io::Result<String> {
    shlex::try_join(words.iter().map(String::as_str)).map_err(io::Error::other)
}

/// The real paths of all that a build may run, with this `--build` command or with none.
pub fn tools(command: Option<&str>) -> Vec<PathBuf> {
    let mut tools = files_named_by(command.unwrap_or_default());
    let mut names: Vec<String> = compiler::candidates().concat();
    names.extend(
        CPP_COMPILERS
            .into_iter()
            .chain(NAMES_OF_MAKE)
            .map(str::to_owned),
    );
    for name in names {
        tools.extend(find_on_path(&name).and_then(|file| file.canonicalize().ok()));
    }
    tools
}

/// The name lacks Windows's `.exe`.
pub fn name_of_program(executable: &Path) -> String {
    let name = paths::name_of(executable);
    let plain = name.strip_suffix(std::env::consts::EXE_SUFFIX);
    plain.unwrap_or(&name).to_owned()
}
