//! Takes a submission through the steps that make it a program, and notes what they needed.

use std::cell::OnceCell;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::build::choose::{self, Behaviour, Request};
use super::build::job::{Built, FIRST_FLAGS};
use super::build::sanitizer::{self, FORTIFY};
use super::build::workspace::Workspace;
use super::build::{companions, copies, recipe};
use super::run::{Case, Program, RunOptions};
use super::submission::ready::{self, Launch};
use super::submission::unpack::{Unpacked, holds_c, unpack};
use super::submission::{NoProgram, Origin, Submission, paths};
use super::system::{Ending, scratch};
use crate::support::in_parallel;
use crate::text::{and_list, count, visible};

const MOST_NOTES: usize = 20;
const ASSIGNMENTS_EXAMPLE: &str = include_str!("../../examples/assignment.txt");

pub struct Builder<'a> {
    /// A shell command to use in place of the compiler.
    pub recipe: Option<&'a str>,
    pub stack_bytes: u64,
    pub options: RunOptions<'a>,
}

impl Builder<'_> {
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
        submission: &Submission,
        notes: &mut Vec<String>,
    ) -> Result<Program, NoProgram> {
        let (mut origin, mut main, entries) = (&submission.origin, None, OnceCell::new());
        if let Origin::Given(path) = origin {
            let name = paths::name_of(path);
            let is_archive = path.is_file() && paths::is_archive(paths::without_txt(&name));
            if is_lone_source(path) {
                let files = companions::as_entries(companions::of(path)?);
                let first = files
                    .first()
                    .map(|(_, path)| paths::without_txt(path).to_owned());
                main = first.filter(|main| paths::is_unit(main));
                origin = entries.get_or_init(|| Origin::Entries(files));
            } else if !(path.is_dir() || is_archive || holds_c(path)) {
                let mut folder = None;
                let copy_to = || {
                    Ok(folder
                        .insert(scratch::folder_for_programs()?)
                        .path()
                        .join(format!("{name}.exe")))
                };
                let launch = ready::launch(path, copy_to, notes)?;
                return Ok(Program::ready(launch, folder));
            }
        }
        let (mut unpacked, workspace) = self.copy(origin)?;
        notes.append(&mut unpacked.notes);
        let has_c = unpacked.files.iter().any(|path| paths::is_unit(path));
        let program = if has_c || self.recipe.is_some() {
            let lost = unpacked.losses.iter().map(|(path, _)| path.as_str());
            let lost = lost
                .filter(|path| paths::is_unit(path) || paths::is_archive(path))
                .collect();
            let build = || {
                self.build(
                    &Arc::new(workspace),
                    origin,
                    &submission.name,
                    main.as_deref(),
                    lost,
                )
            };
            // The first time, the sanitizers are tried out while the build runs.
            let probe = || {
                self.options
                    .sanitizes
                    .then(sanitizer::working_flags)
                    .flatten()
            };
            let (built, sanitizer_flags) = in_parallel(|| rayon::join(build, probe));
            built.map(|built| Program::from_sources(built, sanitizer_flags, notes))
        } else {
            only_program(workspace, notes)
        };

        // What was lost comes first where it may be why there is no program.
        let may_be_why = |path: &str| !has_c || paths::is_source(path) || paths::is_archive(path);
        match (
            program,
            unpacked.losses.iter().find(|(path, _)| may_be_why(path)),
        ) {
            (Err(NoProgram::BuildFailed(reason)), Some((_, loss))) => {
                let message = if unpacked.files.is_empty() {
                    loss.clone()
                } else {
                    format!("{loss}\n{reason}")
                };
                Err(NoProgram::BuildFailed(message))
            }
            (program, _) => {
                notes.extend(
                    unpacked
                        .losses
                        .iter()
                        .map(|(_, loss)| format!("left out: {loss}")),
                );
                program
            }
        }
    }

    fn copy(&self, origin: &Origin) -> Result<(Unpacked, Workspace), NoProgram> {
        let scratch = scratch::folder_for_programs()?;
        let unpacked = unpack(origin, scratch.path().join("sources"))?;
        let (root, files, patches) = (
            unpacked.root.clone(),
            unpacked.files.clone(),
            Default::default(),
        );
        Ok((
            unpacked,
            Workspace {
                root,
                files,
                stack_bytes: self.stack_bytes,
                scratch,
                patches,
            },
        ))
    }

    fn build(
        &self,
        workspace: &Arc<Workspace>,
        origin: &Origin,
        student: &str,
        main: Option<&str>,
        lost: Vec<&str>,
    ) -> Result<Built, NoProgram> {
        let flags = &format!(
            "{FIRST_FLAGS} {}",
            if self.options.sanitizes { FORTIFY } else { "" }
        );
        let try_example =
            &|executable: &Path| self.try_example(executable).map_err(io::Error::other);
        let request = Request {
            workspace,
            flags,
            student,
            main,
            lost,
            try_example,
        };
        let Some(command) = self.recipe else {
            return choose::build(&request);
        };
        recipe::build(
            command,
            workspace,
            &Request {
                workspace: &Arc::new(self.copy(origin)?.1),
                ..request
            },
        )
    }

    fn try_example(&self, executable: &Path) -> Result<Behaviour, crate::Error> {
        let case = Case::of_text("example", ASSIGNMENTS_EXAMPLE, self.options.engines)?;
        let options = self.options.within(Duration::from_secs(3));
        let run = Program::ready(Launch::of(executable.to_owned()), None).try_on(&case, options)?;
        Ok(match run.ending {
            _ if run.resembles_a_transcript() => Behaviour::PrintsATranscript,
            Ending::Exited(_) => Behaviour::PrintsSomethingElse,
            _ => Behaviour::Unknown,
        })
    }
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
fn only_program(workspace: Workspace, notes: &mut Vec<String>) -> Result<Program, NoProgram> {
    let Workspace {
        root,
        files,
        scratch,
        ..
    } = workspace;
    let is_program = |path: &&String| {
        !paths::has_extension(path, "o so dll") && ready::is_program(&root.join(path))
    };
    let all: Vec<&String> = files.iter().filter(is_program).collect();
    let is_behind = |path: &str| all.iter().any(|other| copies::is_behind(path, other, ""));
    let programs: Vec<&String> = all
        .iter()
        .copied()
        .filter(|path| !is_behind(path))
        .collect();
    Err(NoProgram::BuildFailed(match programs[..] {
        [path] => {
            notes.push(format!("there is no .c file; ran {}", visible(path)));
            let launch = ready::launch(
                &root.join(path),
                || Ok(scratch.path().join("script")),
                notes,
            )?;
            return Ok(Program::ready(launch, Some(scratch)));
        }
        _ if files.is_empty() => "there is no .c file to build: the submission is empty".to_owned(),
        _ if all.is_empty() => format!("there is no .c file to build, only {}", and_list(&files)),
        _ => format!(
            "{} are each a program, and nothing shows which is meant",
            and_list(all)
        ),
    }))
}
