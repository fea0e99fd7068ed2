//! One call of the compiler or of the build command, and its arguments.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::Path;

use super::{Job, Target};
use crate::classroom::build::compiler::{self, Attempt};
use crate::classroom::build::remedy::{self, Remedy};
use crate::classroom::build::shell;
use crate::classroom::system::{self, scratch, with_retries};

impl Job {
    /// With the remedies so far.
    pub fn attempt(&self) -> io::Result<Attempt> {
        let folder = scratch::subfolder(self.workspace.scratch.path())?;
        let mut arguments = self.arguments(&folder)?;
        let mut made = folder.join(shell::PROGRAM_NAME);
        made.set_extension(std::env::consts::EXE_EXTENSION);
        match &self.target {
            Target::Recipe(recipe) => {
                let defaults = self.default_dialect();
                return with_retries("run the build command", || {
                    let scratch = scratch::subfolder(&folder)?;
                    recipe.attempt(&self.workspace, &defaults, &arguments, &scratch)
                });
            }
            Target::Program(units) if self.have_different_options(units) => {
                return self.attempt_one_by_one(units);
            }
            Target::Program(units) => arguments.extend(self.arguments_for(units)),
            Target::Link { objects, .. } => {
                arguments.extend(objects.iter().map(|object| text_of(object)))
            }
            Target::Object(_) => {
                arguments.extend(["-c".to_owned(), "-MD".to_owned()]);
                arguments.extend(self.arguments_for(self.units()));
                made.set_extension("o");
            }
        }
        if !matches!(self.target, Target::Object(_)) {
            if self.is_cpp() {
                arguments.push("-lstdc++".to_owned());
            }
            arguments.extend(system::linker_flags(self.workspace.stack_bytes));
        }
        arguments.extend(["-o".to_owned(), text_of(&made)]);
        let mut attempt = compiler::compile(&arguments, self.workspace.root())?;
        attempt.made = attempt.made.and(Ok(made));
        Ok(attempt)
    }

    fn have_different_options(&self, units: &[String]) -> bool {
        let projects = &self.workspace.projects;
        let mut neighbours = units.windows(2);
        neighbours.any(|pair| projects.options_of(&pair[0]) != projects.options_of(&pair[1]))
    }

    /// For a Makefile that gives each file macros of its own.
    fn attempt_one_by_one(&self, units: &[String]) -> io::Result<Attempt> {
        let mut step = self.clone();
        let mut objects = Vec::new();
        let mut output = String::new();
        for unit in units {
            step.target = Target::Object(unit.clone());
            let attempt = step.attempt()?;
            let Ok(object) = &attempt.made else {
                return Ok(attempt);
            };
            objects.push(object.clone());
            output += &attempt.output;
        }
        step.target = Target::Link {
            objects,
            has_cpp: self.is_cpp(),
        };
        let mut attempt = step.attempt()?;
        attempt.output.insert_str(0, &output);
        Ok(attempt)
    }

    /// The flags and the remedies. A header that they need is written into `folder`.
    fn arguments(&self, folder: &Path) -> io::Result<Vec<String>> {
        // The sanitizer cannot guard a common variable, so its build keeps one of the definitions.
        let keeps_one = cfg!(target_os = "linux")
            && self.flags.contains("-fno-common")
            && !self.remedies.contains(&Remedy::InitialisedCommon);
        let is_recipe = matches!(self.target, Target::Recipe(_));
        let projects = &self.workspace.projects;
        let mut arguments = Vec::new();
        // They come first, so that a flag of ours can take one back.
        if let Some(first) = self.units().first() {
            arguments = projects.options_of(first).macros;
        }
        arguments.extend(words_of(&self.flags));
        for remedy in &self.remedies {
            match remedy {
                Remedy::CommonVariables if keeps_one => {
                    arguments.push("-Wl,--allow-multiple-definition".to_owned())
                }
                Remedy::DefaultDialect(_) if is_recipe => {}
                _ => arguments.extend(words_of(remedy.flags())),
            }
        }
        // `-idirafter` would outweigh a Makefile's `-I`, and put the folder behind the system's.
        if !is_recipe
            && let Some(headers) = &self.workspace.header_folder
            && !projects.search_in(headers)
        {
            arguments.push(format!("-idirafter./{headers}"));
        }
        if let Some(prelude) = remedy::prelude(&self.remedies) {
            let path = folder.join("prelude.h");
            fs::write(&path, prelude)?;
            arguments.extend(["-include".to_owned(), text_of(&path)]);
        }
        Ok(arguments)
    }

    /// It goes before a build command's own flags, so that a dialect which the teacher chose still holds.
    fn default_dialect(&self) -> Vec<String> {
        let dialects = self
            .remedies
            .iter()
            .filter(|remedy| matches!(remedy, Remedy::DefaultDialect(_)));
        dialects
            .flat_map(|remedy| words_of(remedy.flags()))
            .collect()
    }

    /// For files that have the same options. gcc would take `MAIN.C` for C++, and `-o.c` for an option.
    fn arguments_for(&self, units: &[String]) -> Vec<String> {
        let projects = &self.workspace.projects;
        let mut arguments = Vec::new();
        if let Some(first) = units.first() {
            arguments = projects.options_of(first).headers;
        }
        for unit in units {
            let language = if projects.is_cpp(unit) { "c++" } else { "c" };
            arguments.extend(["-x".to_owned(), language.to_owned(), format!("./{unit}")]);
        }
        arguments
    }

    /// The C files, and those of the student's files that the compiler says they include.
    pub(super) fn sources(&self) -> io::Result<BTreeSet<String>> {
        let mut sources: BTreeSet<String> = self.units().iter().cloned().collect();
        if sources.len() == self.workspace.originals.len() {
            return Ok(sources);
        }
        let folder = scratch::subfolder(self.workspace.scratch.path())?;
        let mut step = self.clone();
        for unit in self.units() {
            step.target = Target::Object(unit.clone());
            let mut arguments = step.arguments(&folder)?;
            arguments.extend(words_of("-M -w"));
            arguments.extend(step.arguments_for(step.units()));
            let rule = compiler::compile(&arguments, self.workspace.root())?.output;
            sources.extend(self.workspace.files_in_rule(&rule));
        }
        Ok(sources)
    }
}

fn words_of(flags: &str) -> Vec<String> {
    flags.split_whitespace().map(str::to_owned).collect()
}

fn text_of(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}
