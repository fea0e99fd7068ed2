//! One build, which is tried again for as long as the compiler's messages call for a new remedy.

mod call;

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::compiler::Attempt;
use super::messages::{self, RENAMED};
use super::patch::{self, Patch};
use super::remedy::{self, PAUSING, Remedy, TMPFILE};
use super::shell::Recipe;
use super::symbols;
use super::workspace::Workspace;
use crate::classroom::remarks::{BuildError, Note, Remarks};
use crate::classroom::submission::paths;
use crate::classroom::system::Ending;

/// A compiler stops at a file's first missing header, so remedies can take many rounds.
const MOST_ROUNDS: usize = 40;
pub const WARNING_FLAGS: &str = "-Wall -Wextra -Wno-unused-result -Wno-unused-parameter";

#[derive(Clone)]
pub enum Target {
    /// The program is built from these C files.
    Program(Vec<String>),
    Link {
        objects: Vec<PathBuf>,
        has_cpp: bool,
    },
    Object(String),
    Recipe(Recipe),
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
    /// Other C files that may define some of the same names.
    pub rivals: BTreeSet<String>,
    /// The files of other programs that only test this one.
    pub unit_tests: BTreeSet<String>,
    pub compiler_output: String,
    pub remarks: Remarks,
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

    /// Tries the build with remedies, and then in other dialects. If all fail, the error is that of the usual dialect.
    pub fn run(&mut self) -> io::Result<Attempt> {
        let before = self.remedies.clone();
        let mut first = self.with_remedies()?;
        if first.made.is_ok() || self.is_strict_on_purpose(&first) {
            return Ok(first);
        }
        for dialect in remedy::dialects_for(&first.output, self.is_cpp()) {
            let mut other = self.clone();
            other.remedies = before.clone();
            other.remedies.insert(Remedy::Dialect(dialect));
            let attempt = other.with_remedies()?;
            if attempt.made.is_ok() {
                *self = other;
                return Ok(attempt);
            }
        }
        first.made = first.made.map_err(|error| self.with_missing_header(error));
        Ok(first)
    }

    /// An error may come only from an `#include` that we dropped, so that header is named first.
    fn with_missing_header(&self, error: BuildError) -> BuildError {
        let units = self.units();
        let is_in_play =
            |file: &&String| units.is_empty() || units.contains(file) || !paths::is_unit(file);
        let patches = self
            .workspace
            .patches_of(self.workspace.sources().filter(is_in_play));
        match patches.iter().find_map(Patch::missing_header) {
            Some(missing) => error.after(format!("{missing}; without it:")),
            None => error,
        }
    }

    /// Remedies that only make matters worse are taken back.
    fn with_remedies(&mut self) -> io::Result<Attempt> {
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
            if attempt.made.is_ok() {
                last_success = Some((attempt, before));
            }
            attempt = next;
        }
        if attempt.made.is_err()
            && let Some((success, remedies)) = last_success
        {
            attempt = success;
            self.remedies = remedies;
        }
        if attempt.made.is_ok() {
            self.remedies
                .retain(|remedy| !remedy.is_needless(&attempt.output));
            return self.without_traps(attempt);
        }
        Ok(attempt)
    }

    /// New C++ compilers trap where a function ends with no `return`. Each has its own flag against that.
    fn without_traps(&mut self, success: Attempt) -> io::Result<Attempt> {
        let has_flag = remedy::AGAINST_TRAPS
            .iter()
            .any(|remedy| self.remedies.contains(remedy));
        if has_flag || !messages::lacks_a_return_in_cpp(&success.output) {
            return Ok(success);
        }
        for remedy in remedy::AGAINST_TRAPS {
            let mut other = self.clone();
            other.remedies.insert(remedy);
            let attempt = other.attempt()?;
            if attempt.made.is_ok() {
                *self = other;
                return Ok(attempt);
            }
        }
        Ok(success)
    }

    /// A teacher's build command that makes warnings errors means it.
    fn is_strict_on_purpose(&self, attempt: &Attempt) -> bool {
        self.is_the_teachers() && attempt.output.contains("[-Werror")
    }

    /// Returns whether there is anything new to try.
    fn add_remedies(&mut self, attempt: &Attempt) -> io::Result<bool> {
        if self.is_strict_on_purpose(attempt) || !matches!(attempt.ending, Ending::Exited(_)) {
            return Ok(false);
        }
        let mut wanted = remedy::remedies_for(&attempt.output);
        if let Ok(made) = &attempt.made {
            wanted.extend(self.stand_ins_for(made));
        }
        let mut is_new = false;
        for remedy in wanted {
            is_new |= match remedy {
                Remedy::Include(named, line) => self.patch_include(&named, line)?,
                other => self.remedies.insert(other),
            };
        }
        Ok(is_new)
    }

    /// Returns whether the file was changed.
    fn patch_include(&self, named: &str, line: u32) -> io::Result<bool> {
        let workspace = &self.workspace;
        let folder = match &self.target {
            Target::Recipe(recipe) => &recipe.folder,
            _ => "",
        };
        let Some(file) = workspace.file_named(folder, named) else {
            return Ok(false);
        };
        let Some(patch) = patch::include(workspace.root(), workspace.files(), file, line)? else {
            return Ok(false);
        };
        workspace.note_patch(file, patch);
        Ok(true)
    }

    /// For the functions that build, and then do not work here.
    pub fn stand_ins_for(&self, executable: &Path) -> Vec<Remedy> {
        if matches!(self.target, Target::Object(_)) {
            return Vec::new();
        }
        let mut names = symbols::imports(executable);
        names.retain(|name| {
            PAUSING.contains(&name.as_str()) || (name == TMPFILE && cfg!(target_os = "linux"))
        });
        names.into_iter().map(Remedy::StandIn).collect()
    }

    /// The C files that it compiles. Those of a build command are not known.
    pub fn units(&self) -> &[String] {
        match &self.target {
            Target::Program(units) => units,
            Target::Object(unit) => std::slice::from_ref(unit),
            Target::Link { .. } | Target::Recipe(_) => &[],
        }
    }

    /// Whether it is the command that `--build` gives.
    pub fn is_the_teachers(&self) -> bool {
        matches!(&self.target, Target::Recipe(recipe) if !recipe.is_the_students)
    }

    pub fn is_cpp(&self) -> bool {
        let links_cpp = matches!(self.target, Target::Link { has_cpp: true, .. });
        links_cpp || self.units().iter().any(|unit| paths::is_cpp(unit))
    }

    /// Repeats the build with other flags.
    pub fn again_with(&self, flags: &str) -> io::Result<Attempt> {
        let mut other = self.clone();
        other.flags = flags.to_owned();
        other.run()
    }

    /// The same, for a build that stands in for a terminal where the system gives none.
    pub fn unbuffered(&self) -> Self {
        let mut other = self.clone();
        other
            .remedies
            .insert(Remedy::StandIn("unbuffered_stdout".to_owned()));
        other
    }

    pub fn into_built(
        self,
        executable: PathBuf,
        compiler_output: String,
        sources: BTreeSet<String>,
    ) -> Built {
        let patches = self.workspace.patches_of(&sources);
        let mut notes: Vec<String> = patches.iter().map(Patch::note).collect();
        notes.extend(self.remedies.iter().filter_map(Remedy::note));
        let remarks = Remarks {
            notes: notes.into_iter().map(Note::Other).collect(),
            ..Remarks::default()
        };
        Built {
            job: self,
            executable,
            sources,
            rivals: BTreeSet::new(),
            unit_tests: BTreeSet::new(),
            compiler_output,
            remarks,
        }
    }

    /// Whether the sanitizers cannot watch its global variables.
    pub fn hides_globals(&self) -> bool {
        let is_common = self.remedies.contains(&Remedy::CommonVariables);
        self.remedies.contains(&Remedy::InitialisedCommon)
            || (is_common && !cfg!(target_os = "linux"))
    }
}
