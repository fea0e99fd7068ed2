//! Takes a submission through the steps that make it a program, and notes what they needed.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use tempfile::TempDir;

use super::build::choose::{self, Behaviour, Request};
use super::build::job::{Built, FIRST_FLAGS};
use super::build::sanitizer::{self, FORTIFY};
use super::build::workspace::Workspace;
use super::build::{companions, copies, recipe};
use super::run::{Case, Program, RunOptions};
use super::submission::ready::{self, Launch};
use super::submission::unpack::{Unpacked, holds_c, unpack};
use super::submission::{NoProgram, Origin, Submission, paths};
use super::system::scratch;
use crate::support::in_parallel;
use crate::text::{and_list, count, visible};

const MOST_NOTES: usize = 20;
const ASSIGNMENTS_EXAMPLE: &str = include_str!("../../examples/assignment.txt");

pub struct Builder<'a> {
    /// A shell command to use in place of the compiler.
    pub recipe: Option<&'a str>,
    pub stack_bytes: u64,
    pub options: RunOptions<'a>,
    /// Once sources have been built: the sanitizers' flags, or why there are none.
    pub sanitizers: OnceLock<Result<String, String>>,
}

impl Builder<'_> {
    /// A note on the machine, if sanitizers were wanted and do not work on it.
    pub fn why_not_sanitized(&self) -> Option<String> {
        let reason = self.sanitizers.get()?.as_ref().err()?;
        Some(format!("going on without sanitizers, so memory errors may pass unseen: {reason}"))
    }

    /// Also gives notes, safe to print, on what was needed beyond the plain build.
    pub fn prepare(&self, submission: &Submission) -> (Result<Program, NoProgram>, Vec<String>) {
        let mut notes = Vec::new();
        let program = self.program(submission, &mut notes);
        let mut seen = foldhash::HashSet::default();
        notes.retain(|note| seen.insert(note.clone()));
        if notes.len() > MOST_NOTES {
            let rest = notes.drain(MOST_NOTES..).count();
            notes.push(format!("and {}", count(rest, "more note")));
        }
        (program, notes)
    }

    fn program(
        &self,
        Submission { name, origin }: &Submission,
        notes: &mut Vec<String>,
    ) -> Result<Program, NoProgram> {
        let (mut lone_file, mut main) = (None, None);
        if let Origin::Given(path) = origin {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if is_lone_source(path) {
                let entries = companions::as_entries(companions::of(path)?);
                main = entries
                    .first()
                    .map(|(_, path)| paths::without_txt(path).to_owned())
                    .filter(|main| paths::is_unit(main));
                lone_file = Some(Origin::Entries(entries));
            } else if !(path.is_dir()
                || (path.is_file() && paths::is_archive(paths::without_txt(&name)))
                || holds_c(path))
            {
                let mut folder = None;
                let copy_to =
                    || Ok(folder.insert(scratch::folder_for_programs()?).path().join(format!("{name}.exe")));
                let launch = ready::launch(path, copy_to, notes)?;
                return Ok(Program::ready(launch, folder));
            }
        }
        let copy = || -> Result<_, NoProgram> {
            let scratch = scratch::folder_for_programs()?;
            Ok((unpack(lone_file.as_ref().unwrap_or(origin), scratch.path().join("sources"))?, scratch))
        };
        let (mut unpacked, scratch) = copy()?;
        notes.append(&mut unpacked.notes);
        let has_c = unpacked.files.iter().any(|path| paths::is_unit(path));
        let program = if has_c || self.recipe.is_some() {
            let workspace = self.workspace(&unpacked, scratch);
            let survey = self
                .recipe
                .map(|_| copy())
                .transpose()?
                .map(|(unpacked, scratch)| self.workspace(&unpacked, scratch));
            let lost = unpacked
                .losses
                .iter()
                .map(|(path, _)| path.as_str())
                .filter(|path| paths::is_unit(path) || paths::is_archive(path));
            let build = || self.build(&workspace, survey.as_ref(), name, main.as_deref(), lost.collect());
            self.with_sanitizer_flags(build).and_then(|(built, flags)| finish(built, flags, notes))
        } else {
            only_program(&unpacked, scratch, notes)
        };

        // What was lost comes first where it may be why there is no program.
        let loss = unpacked
            .losses
            .iter()
            .find(|(path, _)| !has_c || paths::is_source(path) || paths::is_archive(path));
        match (program, loss) {
            (Err(NoProgram::BuildFailed(_)), Some((_, loss))) if unpacked.files.is_empty() => {
                Err(NoProgram::BuildFailed(loss.clone()))
            }
            (Err(NoProgram::BuildFailed(reason)), Some((_, loss))) => {
                Err(NoProgram::BuildFailed(format!("{loss}\n{reason}")))
            }
            (program, _) => {
                notes.extend(unpacked.losses.iter().map(|(_, loss)| format!("left out: {loss}")));
                program
            }
        }
    }

    fn workspace(&self, Unpacked { root, files, .. }: &Unpacked, scratch: TempDir) -> Arc<Workspace> {
        Arc::new(Workspace {
            root: root.clone(),
            files: files.clone(),
            stack_bytes: self.stack_bytes,
            scratch,
            patches: Default::default(),
        })
    }

    /// `survey` is a second copy, for a build command.
    fn build(
        &self,
        workspace: &Arc<Workspace>,
        survey: Option<&Arc<Workspace>>,
        student: &str,
        main: Option<&str>,
        lost: Vec<&str>,
    ) -> Result<Built, NoProgram> {
        let flags = &format!("{FIRST_FLAGS} {}", if self.options.sanitizes { FORTIFY } else { "" });
        let try_example = &|executable: &Path| self.try_example(executable).map_err(crate::Error::into_io);
        let request =
            Request { workspace: survey.unwrap_or(workspace), flags, student, main, lost, try_example };
        match self.recipe {
            Some(command) => recipe::build(command, workspace, &request),
            None => choose::build(&request),
        }
    }

    fn try_example(&self, executable: &Path) -> Result<Behaviour, crate::Error> {
        let Some(case) = Case::of_text("example", ASSIGNMENTS_EXAMPLE, self.options.engines)? else {
            return Ok(Behaviour::Unknown);
        };
        let options =
            RunOptions { timeout: self.options.timeout.min(Duration::from_secs(3)), ..self.options };
        let run = Program::ready(Launch::of(executable.to_owned()), None).try_on(&case, options)?;
        Ok(match run.ending {
            _ if run.resembles_a_transcript() => Behaviour::PrintsATranscript,
            super::system::process::Ending::Exited(_) => Behaviour::PrintsSomethingElse,
            _ => Behaviour::Unknown,
        })
    }

    /// The first time, the sanitizers are tried out while the build runs.
    fn with_sanitizer_flags(
        &self,
        build: impl FnOnce() -> Result<Built, NoProgram> + Send,
    ) -> Result<(Built, Option<String>), NoProgram> {
        let is_unknown = self.options.sanitizes && self.sanitizers.get().is_none();
        let (built, flags) = in_parallel(|| rayon::join(build, || is_unknown.then(sanitizer::working_flags)));
        let built = built?;
        if let Some(flags) = flags {
            self.sanitizers.set(flags?).ok();
        }
        Ok((built, self.sanitizers.get().and_then(|flags| flags.clone().ok())))
    }
}

fn finish(
    mut built: Built,
    sanitizer_flags: Option<String>,
    notes: &mut Vec<String>,
) -> Result<Program, NoProgram> {
    notes.append(&mut built.notes);
    let program = Program::from_sources(built, sanitizer_flags);
    if program.warnings.has_void_main {
        notes.push("`main` is `void`, so its exit code is unpredictable and was not judged: write `int main` and `return 0;`".to_owned());
    }
    let missing_return = program.warnings.missing_return();
    notes.extend(missing_return.map(|warning| {
        format!("a `return` is missing, which may work only without optimisation: {}", warning.message)
    }));
    Ok(program)
}

fn is_lone_source(path: &Path) -> bool {
    path.is_file() && paths::is_source(paths::without_txt(&path.to_string_lossy()))
}

/// The files and folders on disk that preparing it reads.
pub fn inputs(Submission { origin, .. }: &Submission) -> io::Result<Vec<PathBuf>> {
    match origin {
        Origin::Given(path) if is_lone_source(path) => companions::of(path),
        Origin::Given(path) => Ok(vec![path.clone()]),
        Origin::Entries(entries) => Ok(entries.iter().map(|(path, _)| path.clone()).collect()),
        Origin::Zipped(..) => Ok(Vec::new()),
    }
}

/// For a submission with no C in it.
fn only_program(
    unpacked: &Unpacked,
    scratch: TempDir,
    notes: &mut Vec<String>,
) -> Result<Program, NoProgram> {
    let is_program = |path: &&String| {
        !paths::has_extension(path, "o so dll") && ready::is_program(&unpacked.root.join(path))
    };
    let all: Vec<&String> = unpacked.files.iter().filter(is_program).collect();
    let is_behind = |path: &str| {
        all.iter().any(|other| copies::is_older(path, other, "") || copies::is_test_beside(path, other, ""))
    };
    let programs: Vec<&String> = all.iter().copied().filter(|path| !is_behind(path)).collect();
    let names = |paths: &[&String]| and_list(paths.iter().map(|path| visible(path)));
    Err(NoProgram::BuildFailed(match programs[..] {
        [path] => {
            notes.push(format!("there is no .c file; ran {}", visible(path)));
            let launch =
                ready::launch(&unpacked.root.join(path), || Ok(scratch.path().join("script")), notes)?;
            return Ok(Program::ready(launch, Some(scratch)));
        }
        _ if unpacked.files.is_empty() => "there is no .c file to build: the submission is empty".to_owned(),
        _ if all.is_empty() => format!(
            "there is no .c file to build, only {}",
            names(&unpacked.files.iter().collect::<Vec<_>>())
        ),
        _ => format!("{} are each a program, and nothing shows which is meant", names(&all)),
    }))
}
