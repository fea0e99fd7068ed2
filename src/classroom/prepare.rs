//! Takes a submission through the steps that make it a program, and notes what they needed.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use super::build::choose::{self, Behaviour, Request};
use super::build::job::{Built, WARNING_FLAGS};
use super::build::workspace::Workspace;
use super::build::{companions, copies, make, recipe, sanitizer};
use super::remarks::{Doubt, Note, Remarks};
use super::run::{Case, Program, RunOptions};
use super::submission::ready::{self, Launch};
use super::submission::unpack::{Loss, holds_c, unpack};
use super::submission::{NoProgram, Origin, Submission, paths};
use super::system::{Ending, scratch};
use crate::support::in_parallel;
use crate::text::{and_list, visible};

const ASSIGNMENTS_EXAMPLE: &str = include_str!("../../examples/assignment.txt");

pub struct Builder<'a> {
    /// A shell command to use in place of the compiler.
    pub recipe: Option<&'a str>,
    pub stack_bytes: u64,
    pub options: RunOptions<'a>,
}

pub struct Prepared {
    pub program: Result<Program, NoProgram>,
    pub remarks: Remarks,
}

impl Builder<'_> {
    pub fn prepare(&self, submission: &Submission) -> Prepared {
        let mut remarks = Remarks::default();
        let program = self.program(submission, &mut remarks);
        if program.is_err() {
            remarks.doubts.clear();
        }
        remarks.keep_short();
        Prepared { program, remarks }
    }

    fn program(
        &self,
        submission: &Submission,
        remarks: &mut Remarks,
    ) -> Result<Program, NoProgram> {
        let student = &submission.name;
        let Origin::Given(path) = &submission.origin else {
            return self.program_in(&submission.origin, student, None, remarks);
        };
        if is_lone_source(path) {
            let files = companions::as_entries(companions::of(path)?);
            let named = files
                .first()
                .map(|first| paths::without_txt(&first.path).to_owned());
            let main = named.filter(|main| paths::is_unit(main));
            return self.program_in(&Origin::Entries(files), student, main.as_deref(), remarks);
        }
        let name = paths::name_of(path);
        let is_archive = path.is_file() && paths::is_archive(paths::without_txt(&name));
        if path.is_dir() || is_archive || holds_c(path) {
            return self.program_in(&submission.origin, student, None, remarks);
        }
        let mut folder = None;
        let copy_to = || {
            let scratch = folder.insert(scratch::folder_for_programs()?);
            Ok(scratch.path().join(format!("{name}.exe")))
        };
        let launch = ready::launch(path, copy_to, remarks)?;
        Ok(Program::ready(launch, folder))
    }

    /// `main` is the file with `main`, if the user named it.
    fn program_in(
        &self,
        origin: &Origin,
        student: &str,
        main: Option<&str>,
        remarks: &mut Remarks,
    ) -> Result<Program, NoProgram> {
        let workspace = self.copy(origin)?;
        remarks
            .notes
            .extend(workspace.unpacked.notes.iter().cloned());
        let losses = workspace.unpacked.losses.clone();
        let is_empty = workspace.files().is_empty();
        let has_c = workspace.units().next().is_some();
        let program = if has_c || self.recipe.is_some() {
            let workspace = Arc::new(workspace);
            let build = || self.build(&workspace, origin, student, main);
            // The first time, the sanitizers are tried out while the build runs.
            let (built, sanitizer_flags) =
                in_parallel(|| rayon::join(build, || self.sanitizer_flags()));
            built.map(|built| Program::from_sources(built, sanitizer_flags, remarks))
        } else {
            only_program(workspace, remarks)
        };

        // What was lost comes first where it may be why there is no program.
        let likely_cause = losses.iter().find(|loss| !has_c || loss.may_hold_sources());
        match (program, likely_cause) {
            (Err(NoProgram::BuildFailed(_)), Some(loss)) if is_empty => {
                Err(NoProgram::because(&loss.reason))
            }
            (Err(NoProgram::BuildFailed(reason)), Some(loss)) => {
                Err(NoProgram::BuildFailed(reason.after(loss.reason.clone())))
            }
            (program, _) => {
                tell_losses(&losses, remarks);
                program
            }
        }
    }

    fn sanitizer_flags(&self) -> Option<&'static str> {
        if !self.options.sanitizes {
            return None;
        }
        sanitizer::working_flags()
    }

    fn copy(&self, origin: &Origin) -> Result<Workspace, NoProgram> {
        let scratch = scratch::folder_for_programs()?;
        let unpacked = unpack(origin, scratch.path().join("sources"))?;
        Ok(Workspace::new(unpacked, self.stack_bytes, scratch)?)
    }

    fn build(
        &self,
        workspace: &Arc<Workspace>,
        origin: &Origin,
        student: &str,
        main: Option<&str>,
    ) -> Result<Built, NoProgram> {
        let try_example =
            |executable: &Path| self.try_example(executable).map_err(crate::Error::into_io);
        let request = Request {
            workspace,
            // No optimisation, as students build. Anything else changes what a careless program prints.
            flags: &format!("-O0 {WARNING_FLAGS}"),
            student,
            main,
            try_example: &try_example,
        };
        if self.recipe.is_none() && make::makefiles(workspace.files()).is_empty() {
            return choose::build(&request);
        }
        // Our own build works on another copy, as its remedies change the sources.
        let plain = choose::build(&Request {
            workspace: &Arc::new(self.copy(origin)?),
            ..request
        });
        if let Some(command) = self.recipe {
            return recipe::build(command, workspace, plain.ok().as_ref());
        }
        let error = match recipe::build_by_make(&request, plain.as_ref().ok()) {
            Err(NoProgram::BuildFailed(error)) => error,
            outcome => return outcome,
        };
        let mut built = plain?;
        built.remarks.notes.push(Note::BuiltWithoutMake);
        built
            .remarks
            .doubts_if_low
            .push(Doubt::MakeGivesNoProgram(error));
        Ok(built)
    }

    fn try_example(&self, executable: &Path) -> Result<Behaviour, crate::Error> {
        let case = Case::of_text("example", ASSIGNMENTS_EXAMPLE, self.options.engines)?;
        let options = self.options.within(Duration::from_secs(3));
        let program = Program::ready(Launch::of_built(executable.to_owned()), None);
        let run = program.run_plain(&case, options)?;
        Ok(match run.ending {
            _ if run.is_correct() || run.resembles_a_transcript() => Behaviour::PrintsATranscript,
            Ending::Exited(_) => Behaviour::PrintsSomethingElse,
            _ => Behaviour::Unknown,
        })
    }
}

fn tell_losses(losses: &[Loss], remarks: &mut Remarks) {
    for loss in losses {
        let reason = loss.reason.clone();
        remarks
            .notes
            .push(Note::Other(format!("left out: {reason}")));
        if loss.may_hold_sources() {
            remarks.doubts.push(Doubt::Lost { reason });
        }
    }
}

fn is_lone_source(path: &Path) -> bool {
    path.is_file() && paths::is_source(paths::without_txt(&path.to_string_lossy()))
}

/// The files and folders on disk that preparing it reads.
pub fn inputs(submission: &Submission) -> io::Result<Vec<PathBuf>> {
    match &submission.origin {
        Origin::Given(path) if is_lone_source(path) => companions::of(path),
        Origin::Given(path) => Ok(vec![path.clone()]),
        Origin::Entries(entries) => Ok(entries.iter().map(|entry| entry.place.clone()).collect()),
        Origin::Zipped(..) => Ok(Vec::new()),
    }
}

/// Finds the ready program of a submission that has no C in it.
fn only_program(workspace: Workspace, remarks: &mut Remarks) -> Result<Program, NoProgram> {
    let root = workspace.root();
    let is_program = |path: &&String| {
        !paths::has_extension(path, "o so dll") && ready::is_program(&root.join(path))
    };
    let all: Vec<&String> = workspace.files().iter().filter(is_program).collect();
    let is_behind = |path: &&String| all.iter().any(|other| copies::is_behind(path, other, ""));
    let mut left_out = all.clone();
    left_out.retain(is_behind);
    let mut likeliest = all.clone();
    likeliest.retain(|path| !is_behind(path));
    let [path] = likeliest[..] else {
        let reason = if workspace.files().is_empty() {
            "there is no .c file to build: the submission is empty".to_owned()
        } else if all.is_empty() {
            format!(
                "there is no .c file to build, only {}",
                and_list(workspace.files())
            )
        } else {
            format!(
                "{} are each a program, and nothing shows which is meant",
                and_list(all)
            )
        };
        return Err(NoProgram::because(reason));
    };
    remarks.notes.push(Note::Other(format!(
        "there is no .c file; ran {}",
        visible(path)
    )));
    if !left_out.is_empty() {
        remarks.doubts.push(Doubt::OtherPrograms {
            ran: path.clone(),
            left_out: left_out.into_iter().cloned().collect(),
        });
    }
    let copy_to = || Ok(workspace.scratch.path().join("script"));
    let mut launch = ready::launch(&root.join(path), copy_to, remarks)?;
    launch.readable.push(root.to_owned());
    Ok(Program::ready(launch, Some(workspace.scratch)))
}
