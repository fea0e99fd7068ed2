//! `--build COMMAND`: a shell command in place of the compiler.

use std::fs;
use std::io;
use std::sync::Arc;

use super::choose::{self, Request};
use super::copies;
use super::job::{Built, Job, Target};
use super::workspace::Workspace;
use crate::classroom::submission::{NoProgram, paths};
use crate::text::{and_list, visible};

/// A command may know better than we do, so it first meets the submission unchanged: at the top, and then
/// in each folder down to its home. `survey` is our own build of another copy. It finds `main`, and the warnings.
pub fn build(
    command: &str,
    workspace: &Arc<Workspace>,
    survey: &Request,
) -> Result<Built, NoProgram> {
    let survey = choose::build(survey).ok();
    let main = if let Some(Target::Program(units)) = survey.as_ref().map(|built| &built.job.target)
    {
        units.first()
    } else {
        None
    };
    let job_in = |folder: &str| {
        Job::new(
            workspace,
            Target::Recipe(command.to_owned(), folder.to_owned()),
            "",
        )
    };
    let (mut folder, mut notes) = (String::new(), Vec::new());
    let mut attempt = job_in("").attempt()?;
    if attempt.made.is_err() {
        for part in home(workspace, main.map(String::as_str))
            .map_err(NoProgram::BuildFailed)?
            .split_terminator('/')
        {
            if attempt.made.is_err() {
                folder = paths::join(&folder, part);
                attempt = job_in(&folder).attempt()?;
            }
        }
    }
    notes.extend(
        (!folder.is_empty()).then(|| format!("the build command was run in {}", visible(&folder))),
    );
    let mut job = job_in(&folder);
    if !attempt
        .made
        .as_ref()
        .is_ok_and(|executable| job.pauses_in(executable).is_empty())
    {
        workspace.recode()?;
        notes.extend(use_unix_line_ends(workspace)?);
        attempt = job.with_remedies()?;
    }
    let sources = workspace.sources().cloned().collect();
    let warnings = survey
        .map(|built| built.compiler_output)
        .unwrap_or_default();
    let mut built = job.into_built(
        attempt.made.map_err(NoProgram::BuildFailed)?,
        warnings,
        sources,
    );
    built.notes.splice(..0, notes);
    Ok(built)
}

/// Where the command belongs: with the likeliest Makefile, or else with the program's `main`.
fn home(workspace: &Workspace, main: Option<&str>) -> Result<String, String> {
    let build_files = workspace
        .files
        .iter()
        .filter(|file| paths::is_build_file(file));
    let mut homes: Vec<&str> = build_files.map(|file| paths::folder(file)).collect();
    homes.dedup();
    homes.retain(|home| main.is_none_or(|main| paths::is_within(main, home)));
    let rank = |home: &&str| {
        (
            copies::is_marked_old(home),
            home.split_terminator('/').count(),
        )
    };
    let best = homes.iter().map(rank).min();
    homes.retain(|home| Some(rank(home)) == best);
    match homes[..] {
        [] => Ok(main
            .or(workspace.units().next().map(String::as_str))
            .map_or("", paths::folder)
            .to_owned()),
        [home] => Ok(home.to_owned()),
        _ => Err(format!(
            "{} each have a build file, and nothing shows which is meant",
            and_list(homes)
        )),
    }
}

fn use_unix_line_ends(workspace: &Workspace) -> io::Result<Vec<String>> {
    let mut notes = Vec::new();
    let is_script = |path: &&String| paths::is_build_file(path) || paths::has_extension(path, "sh");
    for path in workspace
        .files
        .iter()
        .filter(|_| cfg!(unix))
        .filter(is_script)
    {
        let mut text = fs::read(workspace.root.join(path))?;
        if text.contains(&b'\r') {
            text.retain(|&byte| byte != b'\r');
            fs::write(workspace.root.join(path), text)?;
            notes.push(format!(
                "{} has Windows's line ends; built with LF",
                visible(path)
            ));
        }
    }
    Ok(notes)
}
