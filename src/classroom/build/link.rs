//! Builds a `main` with the files that define what it needs.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use super::job::{Built, Job, Target};
use super::unit::Unit;
use super::workspace::Workspace;
use super::{copies, messages};
use crate::classroom::remarks::BuildError;
use crate::classroom::submission::paths;
use crate::text::{and_list, visible};

pub struct Linker<'a> {
    pub workspace: &'a Arc<Workspace>,
    pub flags: &'a str,
    pub student: &'a str,
}

/// A name that the program needs, and the files that may define it.
struct Wanted<'a> {
    name: &'a str,
    definers: Vec<&'a Unit>,
}

impl Linker<'_> {
    /// A project's list is believed if it links.
    pub fn program_of(&self, main: &Unit, units: &[Unit]) -> io::Result<Result<Built, BuildError>> {
        // Only a folder can rule a file out: `copia.c` may well be the one that copies a list.
        let folder = |unit: &Unit| format!("{}/", paths::folder(&unit.path));
        let is_helper = |unit: &&Unit| {
            let is_in_old_folder = copies::is_older(&folder(unit), &folder(main), self.student);
            unit.path != main.path && !unit.defines.contains("main") && !is_in_old_folder
        };
        let helpers: Vec<&Unit> = units.iter().filter(is_helper).collect();
        let mut listed = helpers.clone();
        listed.retain(|unit| !self.workspace.projects.prefer(&main.path, &unit.path));

        let first = self.link_needed(main, &listed)?;
        if first.is_ok() || listed.len() == helpers.len() {
            return Ok(first);
        }
        Ok(self.link_needed(main, &helpers)?.or(first))
    }

    fn link_needed(&self, main: &Unit, helpers: &[&Unit]) -> io::Result<Result<Built, BuildError>> {
        match self.needed_by(main, helpers) {
            Ok(units) => self.link(&units, helpers),
            Err(reason) => Ok(Err(reason)),
        }
    }

    /// `helpers` are the files that the units were chosen from.
    pub fn link(
        &self,
        units: &[&Unit],
        helpers: &[&Unit],
    ) -> io::Result<Result<Built, BuildError>> {
        let paths: Vec<String> = units.iter().map(|unit| unit.path.clone()).collect();
        let mut sources: BTreeSet<String> = paths.iter().cloned().collect();
        for unit in units {
            sources.extend(unit.includes.iter().cloned());
        }
        let mut job = Job::new(self.workspace, Target::Program(paths), self.flags);

        let mut built = if let Some(executable) = self.link_objects(&job, units)? {
            let output = units.iter().map(|unit| &*unit.attempt.output).collect();
            job.into_built(executable, output, sources)
        } else {
            let attempt = job.run()?;
            match attempt.made {
                Ok(executable) => job.into_built(executable, attempt.output, sources),
                Err(error) => {
                    return Ok(Err(deeper_error(&attempt.output, helpers).unwrap_or(error)));
                }
            }
        };
        for helper in helpers {
            let shares_a_name = |unit: &&Unit| !unit.defines.is_disjoint(&helper.defines);
            if helper.error().is_some() || units.iter().any(shares_a_name) {
                built.rivals.insert(helper.path.clone());
            }
        }
        Ok(Ok(built))
    }

    /// The objects that were made already serve, unless the whole program needs a remedy.
    fn link_objects(&self, program: &Job, units: &[&Unit]) -> io::Result<Option<PathBuf>> {
        if units.iter().any(|unit| unit.needed_remedies) {
            return Ok(None);
        }
        let target = Target::Link {
            objects: units
                .iter()
                .flat_map(|unit| unit.attempt.made.clone())
                .collect(),
            has_cpp: program.is_cpp(),
        };
        let linked = Job::new(self.workspace, target, "").attempt()?;
        let executable = linked.made.ok();
        Ok(executable.filter(|executable| program.stand_ins_for(executable).is_empty()))
    }

    /// `main`, and then the nearest file that defines each name that is still missing.
    fn needed_by<'a>(
        &self,
        main: &'a Unit,
        helpers: &[&'a Unit],
    ) -> Result<Vec<&'a Unit>, BuildError> {
        let mut units = vec![main];
        loop {
            if let Some(error) = units.iter().find_map(|unit| unit.error()) {
                return Err(error);
            }
            let included: BTreeSet<&String> =
                units.iter().flat_map(|unit| &unit.includes).collect();
            let Some(wanted) = next_wanted(&units, helpers, &included) else {
                units.retain(|unit| unit.path == main.path || !included.contains(&unit.path));
                return Ok(units);
            };
            units.push(self.best_definer(&wanted, main, &included)?);
        }
    }

    fn best_definer<'a>(
        &self,
        wanted: &Wanted<'a>,
        main: &Unit,
        included: &BTreeSet<&String>,
    ) -> Result<&'a Unit, BuildError> {
        let mut ranked = Vec::new();
        for &unit in &wanted.definers {
            let mut others = wanted.definers.iter();
            let is_behind =
                others.any(|other| copies::is_behind(&unit.path, &other.path, self.student));
            let stem = paths::stem(&unit.path);
            let lacks_header = included.iter().all(|header| paths::stem(header) != stem);
            let distance = paths::distance(&unit.path, &main.path);
            let rank = (is_behind, lacks_header, distance, unit.error().is_some());
            ranked.push((rank, unit));
        }
        let best = copies::lowest(ranked);
        let texts: BTreeSet<&str> = best
            .iter()
            .map(|unit| self.workspace.original(&unit.path))
            .collect();
        if texts.len() > 1 {
            let files = and_list(best.iter().map(|unit| &unit.path));
            let name = visible(wanted.name);
            return Err(BuildError::Other(format!(
                "{files} each define `{name}`, and nothing shows which is meant"
            )));
        }
        Ok(best[0])
    }
}

/// A name that only one file has goes first, as that file may settle the others.
fn next_wanted<'a>(
    units: &[&'a Unit],
    helpers: &[&'a Unit],
    included: &BTreeSet<&String>,
) -> Option<Wanted<'a>> {
    let is_in = |files: &[&Unit], name: &str| files.iter().any(|unit| unit.defines.contains(name));
    let mut all = Vec::new();
    for name in units.iter().flat_map(|unit| &unit.needs) {
        // A name that no file is known to define is the C library's.
        if is_in(units, name) || !is_in(helpers, name) {
            continue;
        }
        let mut definers = helpers.to_vec();
        definers.retain(|unit| unit.may_define(name) && !included.contains(&unit.path));
        if !definers.is_empty() {
            all.push(Wanted { name, definers });
        }
    }
    all.into_iter().min_by_key(|wanted| wanted.definers.len())
}

/// What the linker misses may be in a file that does not compile, and that is the error to show.
fn deeper_error(linker_output: &str, helpers: &[&Unit]) -> Option<BuildError> {
    let may_have_it =
        |unit: &&&Unit| messages::undefined_names(linker_output).any(|name| unit.may_define(name));
    helpers
        .iter()
        .filter(may_have_it)
        .find_map(|unit| unit.error())
}
