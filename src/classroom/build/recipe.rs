//! A shell command in place of the compiler: that of `--build`, or the student's own `make`.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use super::choose::{Behaviour, Request};
use super::job::{Built, Job, Target};
use super::shell::{self, Recipe};
use super::workspace::Workspace;
use super::{copies, left_out, macros, make};
use crate::classroom::remarks::{BuildError, Doubt, Note};
use crate::classroom::submission::{NoProgram, mail, paths};
use crate::text::{and_list, count, visible};

/// Tries the command at the top of the submission, and then in each folder down to its home. `survey` is our own
/// build of another copy. It finds `main`, and the warnings.
pub fn build(
    command: &str,
    workspace: &Arc<Workspace>,
    survey: Option<&Built>,
) -> Result<Built, NoProgram> {
    make::fit_to_this_machine(workspace)?;
    let mut recipe = Recipe::new(command);
    let mut job = job_of(&recipe, workspace);
    let mut attempt = job.run()?;
    if attempt.made.is_err() {
        let build_files = workspace
            .files()
            .iter()
            .filter(|file| paths::is_build_file(file));
        let home = home(workspace, build_files.collect(), main_of(survey))?;
        for part in home.split_terminator('/') {
            recipe.folder = paths::join(&recipe.folder, part);
            job = job_of(&recipe, workspace);
            attempt = job.run()?;
            if attempt.made.is_ok() {
                break;
            }
        }
    }
    let executable = attempt.made.map_err(NoProgram::BuildFailed)?;
    let mut built = finish(job, &recipe, executable, attempt.output, survey);
    if !recipe.folder.is_empty() {
        let words = format!("the build command was run in {}", visible(&recipe.folder));
        built.remarks.notes.insert(0, Note::Other(words));
    }
    Ok(built)
}

/// Builds a submission that has a Makefile. Just one of the programs that it makes must print something like
/// a transcript.
pub fn build_by_make(request: &Request, survey: Option<&Built>) -> Result<Built, NoProgram> {
    let workspace = request.workspace;
    let Some(make) = make::installed()? else {
        return Err(NoProgram::because("`make` is not installed"));
    };
    let makefiles = make::makefiles(workspace.files());
    let mut main = main_of(survey);
    // The only Makefile may lie beside the sources' folder.
    if makefiles.len() == 1 {
        main = None;
    }
    let folder = home(workspace, makefiles.clone(), main)?;
    let Some(makefile) = makefiles.iter().find(|file| paths::folder(file) == folder) else {
        return Err(NoProgram::because(
            "no Makefile lies in the program's folder or above it",
        ));
    };
    let mut recipe = Recipe::new(&format!("{make} -k -f {}", paths::name(makefile)));
    recipe.folder = folder;
    recipe.is_the_students = true;

    make::fit_to_this_machine(workspace)?;
    let mut job = job_of(&recipe, workspace);
    let attempt = job.run()?;
    let executables = match attempt.made {
        Ok(executable) => vec![executable],
        Err(BuildError::Executables(executables)) => executables,
        Err(error) => return Err(NoProgram::BuildFailed(error)),
    };
    let mut solutions = Vec::new();
    for executable in executables {
        if (request.try_example)(&executable)? == Behaviour::PrintsATranscript {
            solutions.push(executable);
        }
    }
    let [solution] = &solutions[..] else {
        let programs = count(solutions.len(), "program");
        return Err(NoProgram::because(format!(
            "it makes {programs} with something like an output"
        )));
    };
    recipe.program = shell::name_of_program(solution);
    job.target = Target::Recipe(recipe.clone());
    let mut built = finish(job, &recipe, solution.clone(), attempt.output, survey);
    built.remarks.notes.insert(0, Note::BuiltByMake);
    Ok(built)
}

fn job_of(recipe: &Recipe, workspace: &Arc<Workspace>) -> Job {
    Job::new(workspace, Target::Recipe(recipe.clone()), "")
}

fn main_of(survey: Option<&Built>) -> Option<&String> {
    survey?.job.units().first()
}

/// Says what is in doubt.
fn finish(
    job: Job,
    recipe: &Recipe,
    executable: PathBuf,
    printed: String,
    survey: Option<&Built>,
) -> Built {
    let workspace = Arc::clone(&job.workspace);
    let mut versions = versions(&workspace, survey);
    let mut output = printed.clone();
    // Our own build has all the warnings switched on, but may be of another version.
    if let Some(survey) = survey
        && versions.len() < 2
    {
        output.clone_from(&survey.compiler_output);
    }
    let mut built = job.into_built(executable, output, workspace.sources().cloned().collect());
    let remarks = &mut built.remarks;
    let makefiles = make::makefiles(workspace.files());
    let is_settled = |version: &String| {
        let nearest = makefiles
            .iter()
            .rfind(|file| paths::is_within(version, paths::folder(file)));
        recipe.is_the_students && nearest.is_some_and(|file| paths::folder(file) == recipe.folder)
    };
    if !versions.iter().all(is_settled) {
        remarks
            .doubts
            .extend(doubt(versions.clone(), &recipe.folder));
        versions.truncate(1);
    }
    if let Some(survey) = survey {
        versions.extend(left_out::in_doubt_if_low(survey));
        // A build file may have the macro only in another target, and `make` prints the commands that it runs.
        let commands = format!("{} {printed}", recipe.command);
        remarks
            .doubts_if_low
            .extend(macros::doubts(survey, &commands));
    }
    remarks
        .doubts_if_low
        .extend(doubt(versions, &recipe.folder));
    built
}

/// We do not see which files the command takes, so it is enough that the submission has two versions.
fn versions(workspace: &Workspace, survey: Option<&Built>) -> Vec<String> {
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
    versions
}

/// `None` unless there are two versions or more.
fn doubt(versions: Vec<String>, folder: &str) -> Option<Doubt> {
    if versions.len() < 2 {
        return None;
    }
    let folder = folder.to_owned();
    Some(Doubt::SeveralVersions { folder, versions })
}

/// Where the command belongs: with the likeliest Makefile, or else with the program's `main`.
fn home(
    workspace: &Workspace,
    build_files: Vec<&String>,
    main: Option<&String>,
) -> Result<String, NoProgram> {
    let folders: BTreeSet<&str> = build_files.iter().map(|file| paths::folder(file)).collect();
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
        _ => Err(NoProgram::because(format!(
            "{} each have a build file, and nothing shows which is meant",
            and_list(homes)
        ))),
    }
}
