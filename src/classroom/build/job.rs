//! One build, which is tried again for as long as the compiler's messages call for a new remedy.

use crate::support::lock;
use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::compiler::{self, Attempt};
use super::messages::{self, RENAMED};
use super::remedy::{self, PAUSING, Remedy};
use super::workspace::Workspace;
use super::{patch, shell, symbols};
use crate::classroom::submission::paths;
use crate::classroom::system::{self, Ending, scratch};

/// A compiler stops at a file's first missing header, so remedies can take many rounds.
const MOST_ROUNDS: usize = 40;
/// Other dialects aside, the flags of the first build. `-O1` is as quick to compile as no optimisation.
pub const FIRST_FLAGS: &str = "-O1 -Wall -Wextra -Wno-unused-result";

#[derive(Clone)]
pub enum Target {
    /// From these C files.
    Program(Vec<String>),
    /// From these objects. The flag tells whether one is C++.
    Link(Vec<PathBuf>, bool),
    Object(String),
    /// A shell command, and the folder of the submission that it runs in.
    Recipe(String, String),
}

#[derive(Clone)]
pub struct Job {
    pub workspace: Arc<Workspace>,
    pub target: Target,
    pub flags: String,
    pub remedies: BTreeSet<Remedy>,
}

/// A program, with what is needed to build it again.
pub struct Built {
    pub job: Job,
    pub executable: PathBuf,
    /// The C files that were compiled or included, and the headers.
    pub sources: BTreeSet<String>,
    pub compiler_output: String,
    pub notes: Vec<String>,
}

impl Job {
    pub fn new(workspace: &Arc<Workspace>, target: Target, flags: &str) -> Self {
        Self {
            workspace: Arc::clone(workspace),
            target,
            flags: flags.to_owned(),
            remedies: BTreeSet::new(),
        }
    }

    /// With remedies, and then in other dialects. If all fail, the error is that of the usual dialect.
    pub fn run(&mut self) -> io::Result<Attempt> {
        let before = self.remedies.clone();
        let first = self.with_remedies()?;
        if first.made.is_ok() || matches!(self.target, Target::Recipe(..)) {
            return Ok(first);
        }
        for dialect in remedy::dialects_for(&first.output, self.is_cpp()) {
            let mut other = Self {
                remedies: before.clone(),
                ..self.clone()
            };
            other.remedies.insert(Remedy::Dialect(dialect));
            let attempt = other.with_remedies()?;
            if attempt.made.is_ok() {
                *self = other;
                return Ok(attempt);
            }
        }
        Ok(first)
    }

    /// Remedies that only make matters worse are taken back.
    pub fn with_remedies(&mut self) -> io::Result<Attempt> {
        let mut attempt = self.attempt()?;
        let mut last_success = None;
        for _ in 0..MOST_ROUNDS {
            let before = self.remedies.clone();
            if !self.add_remedies(&attempt)? {
                break;
            }
            let next = self.attempt()?;
            // A wrong prototype of a library function is no definition of the student's own.
            if messages::undefined_names(&next.output).any(|name| name.starts_with(RENAMED)) {
                self.remedies = before;
                break;
            }
            let previous = std::mem::replace(&mut attempt, next);
            if previous.made.is_ok() {
                last_success = Some((previous, before));
            }
        }
        if let Some(success) = last_success.filter(|_| attempt.made.is_err()) {
            (attempt, self.remedies) = success;
        }
        Ok(attempt)
    }

    /// Returns whether there is anything new to try.
    fn add_remedies(
        &mut self,
        Attempt {
            ending,
            output,
            made,
        }: &Attempt,
    ) -> io::Result<bool> {
        let folder = if let Target::Recipe(_, folder) = &self.target {
            Some(folder)
        } else {
            None
        };
        // A build command that makes warnings errors is strict on purpose.
        let is_strict = folder.is_some() && output.contains("[-Werror");
        if is_strict || !matches!(ending, Ending::Exited(_)) {
            return Ok(false);
        }
        let (workspace, mut is_new) = (&self.workspace, false);
        let pauses = made.iter().flat_map(|made| self.pauses_in(made));
        let wanted: Vec<Remedy> = remedy::remedies_for(output)
            .into_iter()
            .chain(pauses)
            .collect();
        for remedy in wanted {
            let Remedy::Include(named, line) = remedy else {
                is_new |= self.remedies.insert(remedy);
                continue;
            };
            if let Some(file) = workspace.file_named(folder.map_or("", |folder| folder), &named) {
                let note = patch::include(&workspace.root, &workspace.files, file, line)?;
                is_new |= note.is_some();
                workspace.note_patch(file, note);
            }
        }
        Ok(is_new)
    }

    /// `getch` and `system("pause")` build on Windows, and then wait for a key or print a prompt.
    pub fn pauses_in(&self, executable: &Path) -> Vec<Remedy> {
        let is_program = !matches!(self.target, Target::Object(_));
        let imports = if is_program {
            symbols::imports(executable)
        } else {
            Vec::new()
        };
        imports
            .into_iter()
            .filter(|name| PAUSING.contains(&&**name))
            .map(Remedy::StandIn)
            .collect()
    }

    pub fn attempt(&self) -> io::Result<Attempt> {
        let Workspace {
            root, stack_bytes, ..
        } = &*self.workspace;
        let folder = scratch::subfolder(self.workspace.scratch.path())?;
        let mut arguments = self.arguments(&folder)?;
        let made = folder
            .join(shell::PROGRAM_NAME)
            .with_extension(std::env::consts::EXE_EXTENSION);
        match &self.target {
            Target::Recipe(command, home) => {
                return shell::attempt(&self.workspace, command, home, &arguments, &folder);
            }
            Target::Program(units) => {
                arguments.extend(units.iter().flat_map(|unit| as_argument(unit)))
            }
            Target::Link(objects, _) => arguments.extend(
                objects
                    .iter()
                    .map(|object| object.to_string_lossy().into_owned()),
            ),
            Target::Object(unit) => arguments.extend(
                ["-c", "-MMD"]
                    .map(str::to_owned)
                    .into_iter()
                    .chain(as_argument(unit)),
            ),
        }
        let made = if let Target::Object(_) = self.target {
            made.with_extension("o")
        } else {
            arguments.extend(self.is_cpp().then(|| "-lstdc++".to_owned()));
            arguments.extend(system::linker_flags(*stack_bytes));
            made
        };
        arguments.extend(["-o".to_owned(), made.to_string_lossy().into_owned()]);
        let attempt = compiler::compile(&arguments, root)?;
        Ok(Attempt {
            made: attempt.made.and(Ok(made)),
            ..attempt
        })
    }

    /// The flags and the remedies. A header that they need is written into `folder`.
    fn arguments(&self, folder: &Path) -> io::Result<Vec<String>> {
        // The sanitizer cannot guard a common variable, so its build keeps one of the definitions.
        let keeps_one = self.flags.contains("-fno-common")
            && !self.remedies.contains(&Remedy::InitialisedCommon);
        let remedies = self.remedies.iter().map(|remedy| match remedy {
            Remedy::CommonVariables if keeps_one && cfg!(target_os = "linux") => {
                "-Wl,--allow-multiple-definition"
            }
            _ => remedy.flags(),
        });
        let flags = std::iter::once(&*self.flags)
            .chain(remedies)
            .flat_map(str::split_whitespace);
        let mut arguments: Vec<String> = flags.map(str::to_owned).collect();
        if !matches!(self.target, Target::Recipe(..)) {
            arguments.extend(
                self.workspace
                    .header_folder()
                    .map(|folder| format!("-idirafter./{folder}")),
            );
        }
        if let Some(prelude) = remedy::prelude(&self.remedies) {
            fs::write(folder.join("prelude.h"), prelude)?;
            arguments.extend([
                "-include".to_owned(),
                folder.join("prelude.h").to_string_lossy().into_owned(),
            ]);
        }
        Ok(arguments)
    }

    pub fn is_cpp(&self) -> bool {
        match &self.target {
            Target::Program(units) => units.iter().any(|unit| paths::is_cpp(unit)),
            Target::Object(unit) => paths::is_cpp(unit),
            Target::Link(_, is_cpp) => *is_cpp,
            Target::Recipe(..) => false,
        }
    }

    /// The same build with other flags. `None` if it then fails.
    pub fn again_with(&self, flags: &str) -> io::Result<Option<PathBuf>> {
        Ok(Self {
            flags: flags.to_owned(),
            ..self.clone()
        }
        .run()?
        .made
        .ok())
    }

    /// The same, for a build that stands in for a terminal where the system gives none.
    pub fn unbuffered(mut self) -> Self {
        self.remedies
            .insert(Remedy::StandIn("unbuffered_stdout".to_owned()));
        self
    }

    pub fn into_built(
        self,
        executable: PathBuf,
        compiler_output: String,
        sources: BTreeSet<String>,
    ) -> Built {
        let patches = sources
            .iter()
            .flat_map(|file| lock(&self.workspace.patches).get(file).cloned())
            .flatten();
        let notes = patches
            .chain(self.remedies.iter().filter_map(Remedy::note))
            .collect();
        Built {
            job: self,
            executable,
            sources,
            compiler_output,
            notes,
        }
    }

    /// Whether the sanitizers cannot watch its global variables.
    pub fn hides_globals(&self) -> bool {
        let is_common = self.remedies.contains(&Remedy::CommonVariables);
        self.remedies.contains(&Remedy::InitialisedCommon)
            || (is_common && !cfg!(target_os = "linux"))
    }
}

/// gcc would take `MAIN.C` for C++, and `-o.c` for an option.
fn as_argument(unit: &str) -> [String; 3] {
    [
        "-x".to_owned(),
        if paths::is_cpp(unit) { "c++" } else { "c" }.to_owned(),
        format!("./{unit}"),
    ]
}
