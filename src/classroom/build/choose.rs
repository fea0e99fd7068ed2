//! Which of a submission's files are the program. It is never told from which would pass more cases.

use std::collections::BTreeSet;
use std::io;
use std::path::Path;
use std::sync::Arc;

use super::job::{Built, Job, Target};
use super::link::Linker;
use super::projects::Projects;
use super::unit::Unit;
use super::workspace::Workspace;
use super::{compiler, copies};
use crate::classroom::submission::{NoProgram, paths};
use crate::classroom::system;
use crate::text::{and_list, visible};

/// Each is compiled, and no student's project comes near this.
const MOST_UNITS: usize = 500;

/// What a program does with the assignment's example.
#[derive(Clone, Copy, PartialEq)]
pub enum Behaviour {
    PrintsATranscript,
    PrintsSomethingElse,
    /// It does not build, crashes or never ends.
    Unknown,
}

pub struct Request<'a> {
    pub workspace: &'a Arc<Workspace>,
    pub flags: &'a str,
    pub student: &'a str,
    /// The file with `main`, if the user named it.
    pub main: Option<&'a str>,
    /// Sources and archives that could not be unpacked.
    pub lost: Vec<&'a str>,
    pub try_example: &'a dyn Fn(&Path) -> io::Result<Behaviour>,
}

/// A file that may have `main`, and the program around it.
struct Candidate<'a> {
    main: &'a Unit,
    built: Result<Built, String>,
}

pub fn build(request: &Request) -> Result<Built, NoProgram> {
    let workspace = request.workspace;
    if workspace.units().count() > MOST_UNITS {
        return Err(NoProgram::BuildFailed(format!(
            "the submission has more than {MOST_UNITS} .c files"
        )));
    }
    workspace.recode()?;
    let chooser = Chooser {
        request,
        projects: Projects::read(workspace),
    };
    let built = match chooser.plain_build(false)? {
        Some(built) => built,
        None => match chooser.search()? {
            // In another dialect, a file may define other names.
            Err(reason) if reason.starts_with("undefined") => {
                chooser.plain_build(true)?.unwrap_or(Err(reason))
            }
            built => built,
        },
    };
    built
        .and_then(|built| chooser.ensure_current(built))
        .or_else(|reason| {
            let has_cpp = workspace.units().any(|unit| paths::is_cpp(unit));
            compiler::ensure_it_works(has_cpp, &system::linker_flags(workspace.stack_bytes))?;
            Err(NoProgram::BuildFailed(reason))
        })
}

struct Chooser<'a> {
    request: &'a Request<'a>,
    projects: Projects,
}

impl Chooser<'_> {
    /// `cc *.c`, where all the C files but the old copies are in one folder. `None` if the files have to be
    /// looked at one by one.
    fn plain_build(&self, in_any_dialect: bool) -> io::Result<Option<Result<Built, String>>> {
        let Request {
            workspace,
            flags,
            main,
            student,
            ..
        } = *self.request;
        let is_a_copy = |unit: &str| {
            let is_copy_of = |other: &String| {
                copies::is_older(unit, other, student) || copies::is_archived_copy(unit, other)
            };
            !self.projects.list(unit)
                && workspace
                    .units()
                    .any(|other| paths::distance(unit, other) > 0 && is_copy_of(other))
        };
        let is_wanted =
            |unit: &&String| main.map_or_else(|| !is_a_copy(unit), |main| main == *unit);
        let units: Vec<String> = workspace.units().filter(is_wanted).cloned().collect();
        let is_apart = |unit: &String| {
            paths::distance(unit, &units[0]) > 0
                || self.projects.list(unit) != self.projects.list(&units[0])
        };
        if units.is_empty() || units.iter().any(is_apart) {
            return Ok(None);
        }
        let (is_only_way, has_rivals) = (
            workspace.units().count() == 1,
            main.is_none() && units.len() < workspace.units().count(),
        );
        let is_built = |file: &&String| units.contains(file) || !paths::is_unit(file);
        let sources = workspace.sources().filter(is_built).cloned().collect();
        let mut job = Job::new(workspace, Target::Program(units), flags);
        let attempt = if is_only_way || in_any_dialect {
            job.run()?
        } else {
            job.with_remedies()?
        };
        let executable = match attempt.made {
            Ok(executable) => executable,
            Err(error) => return Ok(is_only_way.then_some(Err(error))),
        };
        let is_it =
            !has_rivals || (self.request.try_example)(&executable)? == Behaviour::PrintsATranscript;
        Ok(is_it.then(|| Ok(job.into_built(executable, attempt.output, sources))))
    }

    fn search(&self) -> io::Result<Result<Built, String>> {
        let Request {
            workspace,
            flags,
            main,
            student,
            ..
        } = *self.request;
        let linker = Linker {
            workspace,
            flags,
            student,
            projects: &self.projects,
        };
        let units = workspace
            .units()
            .map(|path| Unit::compile(workspace, path, flags));
        let units = units.collect::<io::Result<Vec<Unit>>>()?;
        let is_main =
            |unit: &&Unit| main.map_or_else(|| unit.may_define("main"), |main| main == unit.path);
        let mut candidates = Vec::new();
        for main in units.iter().filter(is_main) {
            candidates.push(Candidate {
                main,
                built: linker.program_of(main, &units)?,
            });
        }
        if candidates.len() > 1 {
            self.keep_likely(&mut candidates, &units)?;
            self.keep_meant(&mut candidates);
        }
        let texts = |candidate: &Candidate| {
            let sources = candidate
                .built
                .iter()
                .flat_map(|built| &built.sources)
                .chain([&candidate.main.path]);
            sources
                .map(|path| std::fs::read(workspace.root.join(path)).ok())
                .collect::<BTreeSet<_>>()
        };
        if candidates
            .iter()
            .any(|candidate| texts(candidate) != texts(&candidates[0]))
        {
            let names = and_list(candidates.iter().map(|candidate| &candidate.main.path));
            return Ok(Err(format!(
                "{names} each have a `main`, and nothing shows which program is meant"
            )));
        }
        let no_main = format!("no `main` was found in {}", and_list(workspace.units()));
        let no_program = Err(units.iter().find_map(Unit::error).unwrap_or(no_main));
        Ok(candidates
            .into_iter()
            .next()
            .map_or(no_program, |candidate| candidate.built))
    }

    /// Drops the programs that are not the solution. One that cannot be tried may still be it.
    fn keep_likely(&self, candidates: &mut Vec<Candidate>, units: &[Unit]) -> io::Result<()> {
        let behaviour = |candidate: &Candidate| match &candidate.built {
            Ok(built) => (self.request.try_example)(&built.executable),
            Err(_) => Ok(Behaviour::Unknown),
        };
        let behaviours = candidates
            .iter()
            .map(behaviour)
            .collect::<io::Result<Vec<_>>>()?;
        let printing = (0..candidates.len())
            .filter(|&index| behaviours[index] == Behaviour::PrintsATranscript);
        let names: Vec<&str> = printing
            .map(|index| paths::name(&candidates[index].main.path))
            .collect();
        let rank = |(Candidate { main, built }, behaviour): (&Candidate, &Behaviour)| {
            let may_be_it = main.mentions("residuo")
                || names.contains(&paths::name(&main.path))
                || self.projects.list(&main.path);
            let has_the_words = |built: &Built| {
                units
                    .iter()
                    .any(|unit| built.sources.contains(&unit.path) && unit.mentions("residuo"))
            };
            match behaviour {
                Behaviour::PrintsATranscript => 0,
                Behaviour::Unknown if may_be_it => 0,
                // It may read the wrong file, or standard input.
                _ if built.as_ref().map_or(true, has_the_words) => 1,
                _ => 2,
            }
        };
        let ranks: Vec<u8> = candidates.iter().zip(&behaviours).map(rank).collect();
        let (best, mut ranks) = (ranks.iter().copied().min(), ranks.into_iter());
        candidates.retain(|_| ranks.next() == best);
        Ok(())
    }

    /// Each rule says whether the first of two programs gives way to the second.
    fn keep_meant(&self, candidates: &mut Vec<Candidate>) {
        let student = self.request.student;
        type Rule<'a> = &'a dyn Fn(&Unit, &Unit) -> bool;
        let rules: [Rule; 7] = [
            &|unit, other| self.projects.prefer(&other.path, &unit.path),
            &|unit, other| copies::is_older(&unit.path, &other.path, student),
            &|unit, other| copies::is_archived_copy(&unit.path, &other.path),
            &|unit, other| {
                paths::is_within(
                    paths::project_folder(&unit.path),
                    paths::project_folder(&other.path),
                )
            },
            &|unit, other| copies::is_test_beside(&unit.path, &other.path, student),
            &|unit, other| other.includes.contains(&unit.path),
            &|unit, other| {
                paths::is_cpp(&unit.path)
                    && !paths::is_cpp(&other.path)
                    && paths::distance(&unit.path, &other.path) == 0
            },
        ];
        for gives_way in rules {
            let mains: Vec<&Unit> = candidates.iter().map(|candidate| candidate.main).collect();
            let is_kept = |main: &Unit| !mains.iter().any(|other| gives_way(main, other));
            if mains.iter().any(|main| is_kept(main)) {
                candidates.retain(|candidate| is_kept(candidate.main));
            }
        }
    }

    /// An old version must not stand in for a newer one that is unreadable, or that is no solution.
    fn ensure_current(&self, mut built: Built) -> Result<Built, String> {
        let (Target::Program(units), None) = (&built.job.target, self.request.main) else {
            return Ok(built);
        };
        let unused = self
            .request
            .workspace
            .units()
            .filter(|unit| !built.sources.contains(*unit))
            .map(String::as_str);
        let is_newer = |other: &&str| {
            units.iter().all(|unit| {
                copies::is_older(unit, other, self.request.student)
                    && !self.projects.prefer(unit, other)
            })
        };
        if let Some(newer) = unused
            .chain(self.request.lost.iter().copied())
            .find(is_newer)
        {
            let (newer, old) = (visible(newer), visible(&units[0]));
            return Err(format!(
                "no solution was found in {newer}, and {old} is named as an old version"
            ));
        }
        built
            .notes
            .splice(..0, self.note_on_choice(units, &built.sources));
        Ok(built)
    }

    fn note_on_choice(&self, compiled: &[String], sources: &BTreeSet<String>) -> Option<String> {
        let others = self
            .request
            .workspace
            .units()
            .filter(|unit| !compiled.contains(unit));
        let (included, left_out): (Vec<&String>, Vec<&String>) =
            others.partition(|unit| sources.contains(*unit));
        let parts = [
            (", without ", left_out),
            ("; taken through #include: ", included),
        ];
        let parts = parts.into_iter().filter(|(_, files)| !files.is_empty());
        let details: String = parts
            .map(|(words, files)| words.to_owned() + &and_list(files))
            .collect();
        (!details.is_empty()).then(|| format!("built from {}{details}", and_list(compiled)))
    }
}
