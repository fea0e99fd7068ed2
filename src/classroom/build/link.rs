//! Builds a `main` with the files that define what it needs.

use std::collections::BTreeSet;
use std::io;
use std::sync::Arc;

use super::job::{Built, Job, Target};
use super::projects::Projects;
use super::unit::Unit;
use super::workspace::Workspace;
use super::{copies, messages};
use crate::classroom::submission::paths;
use crate::text::{and_list, visible};

pub struct Linker<'a> {
    pub workspace: &'a Arc<Workspace>,
    pub flags: &'a str,
    pub student: &'a str,
    pub projects: &'a Projects,
}

impl Linker<'_> {
    /// A project's list is believed if it links.
    pub fn program_of(&self, main: &Unit, units: &[Unit]) -> io::Result<Result<Built, String>> {
        // Only a folder can rule a file out: `copia.c` may well be the one that copies a list.
        let folder = |unit: &Unit| format!("{}/", paths::folder(&unit.path));
        let is_helper = |unit: &&Unit| {
            unit.path != main.path
                && !unit.defines.contains("main")
                && !copies::is_older(&folder(unit), &folder(main), self.student)
        };
        let helpers: Vec<&Unit> = units.iter().filter(is_helper).collect();
        let listed: Vec<&Unit> = helpers
            .iter()
            .copied()
            .filter(|unit| !self.projects.prefer(&main.path, &unit.path))
            .collect();
        let first = self.link(main, &listed)?;
        if first.is_ok() || listed.len() == helpers.len() {
            return Ok(first);
        }
        Ok(self.link(main, &helpers)?.or(first))
    }

    fn link(&self, main: &Unit, helpers: &[&Unit]) -> io::Result<Result<Built, String>> {
        let units = match self.needed_by(main, helpers) {
            Ok(units) => units,
            Err(reason) => return Ok(Err(reason)),
        };
        let Self {
            workspace, flags, ..
        } = *self;
        let paths: Vec<String> = units.iter().map(|unit| unit.path.clone()).collect();
        let sources = units
            .iter()
            .flat_map(|unit| &unit.includes)
            .chain(&paths)
            .cloned()
            .collect();
        let mut job = Job::new(workspace, Target::Program(paths), flags);
        // The objects that were made already serve, unless the whole program needs a remedy.
        if units.iter().all(|unit| !unit.needed_remedies) {
            let objects = units
                .iter()
                .flat_map(|unit| unit.attempt.made.clone())
                .collect();
            let linked = Job::new(workspace, Target::Link(objects, job.is_cpp()), "")
                .attempt()?
                .made;
            if let Some(executable) = linked
                .ok()
                .filter(|executable| job.pauses_in(executable).is_empty())
            {
                let output = units.iter().map(|unit| &*unit.attempt.output).collect();
                return Ok(Ok(job.into_built(executable, output, sources)));
            }
        }
        let attempt = job.run()?;
        // What the linker misses may be in a file that does not compile, and that is the error to show.
        let may_have_it = |unit: &&&Unit| {
            messages::undefined_names(&attempt.output).any(|name| unit.may_define(name))
        };
        let deeper_error = helpers
            .iter()
            .filter(may_have_it)
            .find_map(|unit| unit.error());
        Ok(match attempt.made {
            Ok(executable) => Ok(job.into_built(executable, attempt.output, sources)),
            Err(error) => Err(deeper_error.unwrap_or(error)),
        })
    }

    /// `main`, and then the nearest file that defines each name that is still missing.
    fn needed_by<'a>(&self, main: &'a Unit, helpers: &[&'a Unit]) -> Result<Vec<&'a Unit>, String> {
        let mut units = vec![main];
        loop {
            if let Some(error) = units.iter().find_map(|unit| unit.error()) {
                return Err(error);
            }
            let included: BTreeSet<&String> =
                units.iter().flat_map(|unit| &unit.includes).collect();
            let needs = units.iter().flat_map(|unit| &unit.needs);
            let is_in =
                |files: &[&Unit], name: &str| files.iter().any(|unit| unit.defines.contains(name));
            // A name that no file is known to define is the C library's.
            let wanted = needs
                .filter(|name| !is_in(&units, name) && is_in(helpers, name))
                .map(|name| {
                    let may_be_it =
                        |unit: &&Unit| unit.may_define(name) && !included.contains(&unit.path);
                    (
                        name,
                        helpers
                            .iter()
                            .copied()
                            .filter(may_be_it)
                            .collect::<Vec<&Unit>>(),
                    )
                });
            // A name that only one file has goes first, as that file may settle the others.
            let wanted = wanted.filter(|(_, definers)| !definers.is_empty());
            let Some((name, mut definers)) = wanted.min_by_key(|(_, definers)| definers.len())
            else {
                units.retain(|unit| unit.path == main.path || !included.contains(&unit.path));
                return Ok(units);
            };
            let rank = |unit: &Unit| {
                let has_header = included
                    .iter()
                    .any(|header| paths::stem(header) == paths::stem(&unit.path));
                let is_behind = definers
                    .iter()
                    .any(|other| copies::is_behind(&unit.path, &other.path, self.student));
                let is_same_age =
                    copies::is_marked_old(&unit.path) == copies::is_marked_old(&main.path);
                let distance = paths::distance(&unit.path, &main.path);
                (
                    !is_same_age,
                    is_behind,
                    !has_header,
                    distance,
                    unit.error().is_some(),
                )
            };
            let ranks: Vec<_> = definers.iter().map(|unit| rank(unit)).collect();
            let (best, mut ranks) = (ranks.iter().copied().min(), ranks.into_iter());
            definers.retain(|_| ranks.next() == best);
            if definers.iter().any(|unit| unit.text != definers[0].text) {
                let (files, name) = (
                    and_list(definers.iter().map(|unit| &unit.path)),
                    visible(name),
                );
                return Err(format!(
                    "{files} each define `{name}`, and nothing shows which is meant"
                ));
            }
            units.push(definers[0]);
        }
    }
}
