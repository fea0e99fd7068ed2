//! `--build COMMAND`: a shell command in place of the compiler.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::sync::Arc;

use super::choose::{self, Request};
use super::compiler::Attempt;
use super::job::{Built, Job, Target};
use super::shell::Recipe;
use super::workspace::Workspace;
use super::{copies, left_out, macros, messages};
use crate::classroom::submission::{NoProgram, mail, paths};
use crate::text::{and_list, visible};

/// A command may know better than we do, so it first meets the submission unchanged: at the top, and then
/// in each folder down to its home. `survey` is our own build of another copy. It finds `main`, and the warnings.
pub fn build(
    command: &str,
    workspace: &Arc<Workspace>,
    survey: &Request,
) -> Result<Built, NoProgram> {
    let survey = choose::build(survey).ok();
    let main = survey.as_ref().and_then(|built| built.job.units().first());
    let job_in = |folder: &str| {
        let recipe = Recipe {
            command: command.to_owned(),
            folder: folder.to_owned(),
        };
        Job::new(workspace, Target::Recipe(recipe), "")
    };

    let mut folder = String::new();
    let mut attempt = job_in(&folder).attempt()?;
    if attempt.made.is_err() {
        let home = home(workspace, main).map_err(NoProgram::BuildFailed)?;
        for part in home.split_terminator('/') {
            folder = paths::join(&folder, part);
            attempt = job_in(&folder).attempt()?;
            if attempt.made.is_ok() {
                break;
            }
        }
    }
    let mut notes = Vec::new();
    if !folder.is_empty() {
        notes.push(format!("the build command was run in {}", visible(&folder)));
    }
    let mut job = job_in(&folder);
    if needs_remedies(&job, &attempt) {
        workspace.recode()?;
        notes.extend(use_unix_line_ends(workspace)?);
        attempt = job.run()?;
    }

    let executable = attempt.made.map_err(NoProgram::BuildFailed)?;
    let doubt = doubt(workspace, survey.as_ref(), &folder);
    let mut doubts_if_low = Vec::new();
    if let Some(survey) = &survey {
        let mut versions = survey.job.units().to_vec();
        versions.truncate(1);
        versions.extend(left_out::in_doubt_if_low(survey));
        doubts_if_low.extend(sentence(versions, &folder));
        doubts_if_low.extend(macros::doubts(survey, &flags_of(command, survey)));
    }
    let warnings = survey
        .map(|built| built.compiler_output)
        .unwrap_or_default();
    let mut built = job.into_built(executable, warnings, workspace.sources().cloned().collect());
    built.notes.splice(..0, notes);
    built.doubts.extend(doubt);
    built.doubts_if_low = doubts_if_low;
    Ok(built)
}

/// The texts that give the command's compiler its macros: the command, and the files that it runs.
fn flags_of(command: &str, survey: &Built) -> Vec<String> {
    let workspace = &survey.job.workspace;
    let mut texts = vec![command.to_owned()];
    for word in command.split_whitespace() {
        for file in workspace.files() {
            let is_its_makefile = word.ends_with("make") && paths::is_build_file(file);
            let is_named = paths::name(file) == paths::name(word) && !paths::is_source(file);
            if is_its_makefile || is_named {
                texts.extend(workspace.read(file).map(|source| source.text().to_owned()));
            }
        }
    }
    texts
}

fn needs_remedies(job: &Job, attempt: &Attempt) -> bool {
    let Ok(executable) = &attempt.made else {
        return true;
    };
    !job.pauses_in(executable).is_empty() || messages::lacks_a_return_in_cpp(&attempt.output)
}

/// We do not see which files the command takes, so it is enough that the submission has two versions.
fn doubt(workspace: &Workspace, survey: Option<&Built>, folder: &str) -> Option<String> {
    let mut versions = Vec::new();
    if let Some(built) = survey {
        versions.extend(built.job.units().first().cloned());
        versions.extend(left_out::in_doubt(built));
    } else {
        let mut texts = BTreeSet::new();
        for unit in workspace.units() {
            let text = workspace.original(unit);
            if mail::has_main(text) && texts.insert(text) {
                versions.push(unit.clone());
            }
        }
    }
    sentence(versions, folder)
}

/// `None` unless there are two versions or more.
fn sentence(versions: Vec<String>, folder: &str) -> Option<String> {
    if versions.len() < 2 {
        return None;
    }
    let place = if folder.is_empty() {
        "the top folder".to_owned()
    } else {
        visible(folder)
    };
    Some(format!(
        "built by the command in {place}, but {} are not all of one program, so some were left out; {}",
        and_list(versions),
        left_out::HOW_TO_GRADE_THE_OTHER
    ))
}

/// Where the command belongs: with the likeliest Makefile, or else with the program's `main`.
fn home(workspace: &Workspace, main: Option<&String>) -> Result<String, String> {
    let build_files = workspace
        .files()
        .iter()
        .filter(|file| paths::is_build_file(file));
    let folders: BTreeSet<&str> = build_files.map(|file| paths::folder(file)).collect();
    let mut ranked = Vec::new();
    for folder in folders {
        if main.is_none_or(|main| paths::is_within(main, folder)) {
            let depth = folder.split_terminator('/').count();
            ranked.push(((copies::is_marked_old(folder), depth), folder));
        }
    }
    let homes = copies::lowest(ranked);
    match homes[..] {
        [] => {
            let unit = main.or(workspace.units().next());
            Ok(unit.map_or("", |unit| paths::folder(unit)).to_owned())
        }
        [home] => Ok(home.to_owned()),
        _ => Err(format!(
            "{} each have a build file, and nothing shows which is meant",
            and_list(homes)
        )),
    }
}

fn use_unix_line_ends(workspace: &Workspace) -> io::Result<Vec<String>> {
    let mut notes = Vec::new();
    if !cfg!(unix) {
        return Ok(notes);
    }
    for path in workspace
        .files()
        .iter()
        .filter(|path| paths::is_script(path))
    {
        let mut text = fs::read(workspace.root().join(path))?;
        if text.contains(&b'\r') {
            text.retain(|&byte| byte != b'\r');
            fs::write(workspace.root().join(path), text)?;
            notes.push(format!(
                "{} has Windows's line ends; built with LF",
                visible(path)
            ));
        }
    }
    Ok(notes)
}
