//! Which of a submission's files are the program. It is never told from which would pass more cases.
//! Any choice made here may be wrong, so `left_out` then puts the mark in doubt.

use std::collections::BTreeSet;
use std::io;
use std::path::Path;
use std::sync::Arc;

use super::job::Built;
use super::link::Linker;
use super::unit::Unit;
use super::workspace::Workspace;
use super::{compiler, copies, left_out, macros};
use crate::classroom::remarks::{BuildError, Note};
use crate::classroom::submission::{NoProgram, paths};
use crate::classroom::system;
use crate::text::and_list;

/// Each is compiled, and no student's project comes near this.
const MOST_UNITS: usize = 500;

/// What a program does with the assignment's example.
#[derive(Clone, Copy, PartialEq)]
pub enum Behaviour {
    /// It may be a wrong one.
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
    pub try_example: &'a dyn Fn(&Path) -> io::Result<Behaviour>,
}

/// A file that may have `main`, and the program around it.
struct Candidate<'a> {
    main: &'a Unit,
    built: Result<Built, BuildError>,
}

/// How much a program looks like the solution, the likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likeness {
    MayBeIt,
    /// It may read the wrong file, or standard input.
    HasItsWords,
    SomethingElse,
}

pub fn build(request: &Request) -> Result<Built, NoProgram> {
    let workspace = request.workspace;
    if workspace.units().count() > MOST_UNITS {
        let reason = format!("the submission has more than {MOST_UNITS} .c files");
        return Err(NoProgram::because(reason));
    }
    workspace.recode()?;
    match request.find_program()? {
        Ok(mut built) => {
            request.tell_the_choice(&mut built);
            let doubts = macros::doubts(&built, "");
            built.remarks.doubts_if_low.extend(doubts);
            Ok(built)
        }
        Err(reason) => {
            let has_cpp = workspace.units().any(|unit| paths::is_cpp(unit));
            compiler::ensure_it_works(has_cpp, &system::linker_flags(workspace.stack_bytes))?;
            Err(NoProgram::BuildFailed(reason))
        }
    }
}

impl Request<'_> {
    /// Whether `cc *.c` may be meant: all the files lie in one folder, and no project leaves one out.
    fn may_take_all(&self) -> bool {
        let workspace = self.workspace;
        let are_apart = |unit: &String, other: &String| {
            paths::folder(unit) != paths::folder(other) || workspace.projects.prefer(unit, other)
        };
        let has_a_rival = |unit| workspace.units().any(|other| are_apart(unit, other));
        self.main.is_none() && !workspace.units().any(has_a_rival)
    }

    /// Compiles each file alone. Unless they are all one program, it links each `main` with what it needs, and
    /// takes the likeliest.
    fn find_program(&self) -> io::Result<Result<Built, BuildError>> {
        let mut units = Vec::new();
        for path in self.workspace.units() {
            units.push(Unit::compile(self.workspace, path, self.flags)?);
        }
        let linker = Linker {
            workspace: self.workspace,
            flags: self.flags,
            student: self.student,
        };
        if self.may_take_all()
            && units.iter().all(|unit| unit.error().is_none())
            && let Ok(built) = linker.link(&Vec::from_iter(&units), &[])?
        {
            return Ok(Ok(built));
        }
        let mut candidates = Vec::new();
        for unit in &units {
            let is_main = match self.main {
                Some(named) => named == unit.path,
                None => unit.may_define("main"),
            };
            if is_main {
                let built = linker.program_of(unit, &units)?;
                candidates.push(Candidate { main: unit, built });
            }
        }
        if candidates.len() > 1 {
            candidates = self.likeliest(candidates, &units)?;
            self.keep_meant(&mut candidates);
        }

        let versions: BTreeSet<_> = candidates.iter().map(|one| self.texts_of(one)).collect();
        if versions.len() > 1 {
            let names = and_list(candidates.iter().map(|candidate| &candidate.main.path));
            return Ok(Err(BuildError::Other(format!(
                "{names} each have a `main`, and nothing shows which program is meant"
            ))));
        }
        if let Some(candidate) = candidates.into_iter().next() {
            return Ok(candidate.built);
        }
        let no_main = format!(
            "no `main` was found in {}",
            and_list(self.workspace.units())
        );
        let error = units.iter().find_map(Unit::error);
        Ok(Err(error.unwrap_or(BuildError::Other(no_main))))
    }

    fn texts_of(&self, candidate: &Candidate) -> BTreeSet<&str> {
        let mut texts = BTreeSet::from([self.workspace.original(&candidate.main.path)]);
        if let Ok(built) = &candidate.built {
            for file in &built.sources {
                texts.insert(self.workspace.original(file));
            }
        }
        texts
    }

    /// Drops the programs that are not the solution. One that cannot be tried may still be it.
    fn likeliest<'a>(
        &self,
        mut candidates: Vec<Candidate<'a>>,
        units: &[Unit],
    ) -> io::Result<Vec<Candidate<'a>>> {
        let mut behaviours = Vec::new();
        let mut names_that_print = Vec::new();
        for candidate in &candidates {
            let behaviour = match &candidate.built {
                Ok(built) => (self.try_example)(&built.executable)?,
                Err(_) => Behaviour::Unknown,
            };
            if behaviour == Behaviour::PrintsATranscript {
                names_that_print.push(paths::name(&candidate.main.path));
            }
            behaviours.push(behaviour);
        }

        let unit_tests = self.find_unit_tests(&mut candidates, &behaviours);

        let mut ranked = Vec::new();
        for (candidate, behaviour) in candidates.into_iter().zip(behaviours) {
            let main = candidate.main;
            let may_be_it = main.mentions("residuo")
                || names_that_print.contains(&paths::name(&main.path))
                || self.workspace.projects.list(&main.path);
            let has_the_words = |built: &Built| {
                let mut own = units
                    .iter()
                    .filter(|unit| built.sources.contains(&unit.path));
                own.any(|unit| unit.mentions("residuo"))
            };
            let likeness = match (behaviour, &candidate.built) {
                (Behaviour::PrintsATranscript, _) => Likeness::MayBeIt,
                _ if unit_tests.contains(&main.path) => Likeness::SomethingElse,
                (Behaviour::Unknown, _) if may_be_it => Likeness::MayBeIt,
                (_, Ok(built)) if !has_the_words(built) => Likeness::SomethingElse,
                _ => Likeness::HasItsWords,
            };
            ranked.push((likeness, candidate));
        }
        Ok(copies::lowest(ranked))
    }

    /// Tells each program that prints a transcript which files only test it. Returns all those files.
    fn find_unit_tests(
        &self,
        candidates: &mut [Candidate],
        behaviours: &[Behaviour],
    ) -> BTreeSet<String> {
        let (solutions, others): (Vec<usize>, Vec<usize>) = (0..candidates.len())
            .partition(|&index| behaviours[index] == Behaviour::PrintsATranscript);
        let mut all = BTreeSet::new();
        for solution in solutions {
            for &other in &others {
                let files = self.files_of_a_test(&candidates[other], &candidates[solution]);
                all.extend(files.iter().cloned());
                if let Ok(built) = &mut candidates[solution].built {
                    built.unit_tests.extend(files);
                }
            }
        }
        all
    }

    /// The files that `test` has beyond those of `solution`. Empty if it may be another solution.
    fn files_of_a_test(&self, test: &Candidate, solution: &Candidate) -> BTreeSet<String> {
        let path = &test.main.path;
        // The real `main` may be as short as a test's, and have a mistake.
        let may_be_the_main = test.main.error().is_some()
            || paths::name(path) == paths::name(&solution.main.path)
            || paths::stem(path).eq_ignore_ascii_case("main")
            || copies::is_behind(&solution.main.path, path, self.student);
        let mut files = BTreeSet::from([path.clone()]);
        if let (Ok(test), Ok(solution)) = (&test.built, &solution.built) {
            files.extend(test.sources.difference(&solution.sources).cloned());
        }
        let has_words =
            |file: &String| left_out::may_be_of_a_solution(self.workspace.original(file));
        if may_be_the_main || files.iter().any(has_words) {
            files.clear();
        }
        files
    }

    /// Each rule says whether the first of two programs gives way to the second.
    fn keep_meant(&self, candidates: &mut Vec<Candidate>) {
        type Rule<'a> = &'a dyn Fn(&String, &String) -> bool;
        let rules: [Rule; 5] = [
            &|main, other| self.workspace.projects.prefer(other, main),
            &|main, other| copies::is_older(main, other, self.student),
            &|main, other| copies::is_archived_copy(main, other),
            &|main, other| {
                paths::is_within(paths::project_folder(main), paths::project_folder(other))
            },
            &|main, other| copies::is_test_beside(main, other, self.student),
        ];
        for gives_way in rules {
            let mains: Vec<&String> = candidates.iter().map(|one| &one.main.path).collect();
            let is_kept = |main: &String| !mains.iter().any(|other| gives_way(main, other));
            if mains.iter().any(|main| is_kept(main)) {
                candidates.retain(|candidate| is_kept(&candidate.main.path));
            }
        }
    }

    /// Notes which files were built, and puts the mark in doubt if that was our choice.
    fn tell_the_choice(&self, built: &mut Built) {
        let compiled = built.job.units().to_vec();
        let mut in_doubt = left_out::in_doubt(built);
        let mut in_doubt_if_low = left_out::in_doubt_if_low(built);
        if self.main.is_some() {
            // The files beside a named one may be anybody's. Only another version of one that we took matters.
            let is_a_version = |file: &String| {
                let name = paths::name(file);
                let is_namesake = built.sources.iter().any(|used| paths::name(used) == name);
                built.rivals.contains(file) || (is_namesake && !paths::is_unit(file))
            };
            in_doubt.retain(is_a_version);
            in_doubt_if_low.retain(is_a_version);
        }
        let remarks = &mut built.remarks;
        remarks.doubts.extend(left_out::doubt(&compiled, in_doubt));
        remarks
            .doubts_if_low
            .extend(left_out::doubt(&compiled, in_doubt_if_low));
        if self.main.is_none() {
            self.note_the_files(built);
        }
    }

    /// If some C files were not compiled, the first note says which were.
    fn note_the_files(&self, built: &mut Built) {
        let compiled = built.job.units().to_vec();
        let mut included = Vec::new();
        let mut unused = Vec::new();
        for unit in self.workspace.units() {
            if compiled.contains(unit) {
                continue;
            }
            if built.sources.contains(unit) {
                included.push(unit.clone());
            } else {
                unused.push(unit.clone());
            }
        }
        if !unused.is_empty() || !included.is_empty() {
            let note = Note::BuiltFrom {
                compiled,
                unused,
                included,
            };
            built.remarks.notes.insert(0, note);
        }
    }
}
