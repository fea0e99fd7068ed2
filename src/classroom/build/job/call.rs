//! One call of the compiler or of the build command, and its arguments.

use std::fs;
use std::io;
use std::path::Path;

use super::{Job, Target};
use crate::classroom::build::compiler::{self, Attempt};
use crate::classroom::build::remedy::{self, Remedy};
use crate::classroom::build::shell;
use crate::classroom::submission::paths;
use crate::classroom::system::{self, scratch, with_retries};

impl Job {
    /// Tries the build once, with the remedies so far.
    pub fn attempt(&self) -> io::Result<Attempt> {
        let folder = scratch::subfolder(self.workspace.scratch.path())?;
        let remedies = self.flags_of_remedies(&folder)?;
        let flags = words_of(&self.flags);
        let mut arguments = [&flags[..], &remedies].concat();
        let mut made = folder.join(shell::PROGRAM_NAME);
        made.set_extension(std::env::consts::EXE_EXTENSION);
        match &self.target {
            // The remedies go before the command's own flags, so that a dialect which it chooses still holds.
            Target::Recipe(recipe) => {
                return with_retries("run the build command", || {
                    let scratch = scratch::subfolder(&folder)?;
                    recipe.attempt(&self.workspace, &remedies, &flags, &scratch)
                });
            }
            Target::Program(units) => arguments.extend(arguments_for(units)),
            Target::Link { objects, .. } => {
                arguments.extend(objects.iter().map(|object| text_of(object)))
            }
            Target::Object(_) => {
                arguments.extend(["-c".to_owned(), "-MD".to_owned()]);
                arguments.extend(arguments_for(self.units()));
                made.set_extension("o");
            }
        }
        if let Some(headers) = &self.workspace.header_folder {
            arguments.push(format!("-idirafter./{headers}"));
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

    /// A header that the remedies need is written into `folder`.
    fn flags_of_remedies(&self, folder: &Path) -> io::Result<Vec<String>> {
        // The sanitizer cannot guard a common variable, so its build keeps one of the definitions.
        let keeps_one = cfg!(target_os = "linux")
            && self.flags.contains("-fno-common")
            && !self.remedies.contains(&Remedy::InitialisedCommon);
        let mut arguments = Vec::new();
        for remedy in &self.remedies {
            match remedy {
                Remedy::CommonVariables if keeps_one => {
                    arguments.push("-Wl,--allow-multiple-definition".to_owned())
                }
                _ => arguments.extend(words_of(remedy.flags())),
            }
        }
        if let Some(prelude) = remedy::prelude(&self.remedies) {
            let path = folder.join("prelude.h");
            fs::write(&path, prelude)?;
            arguments.extend(["-include".to_owned(), text_of(&path)]);
        }
        Ok(arguments)
    }
}

/// gcc would take `MAIN.C` for C++, and `-o.c` for an option.
fn arguments_for(units: &[String]) -> Vec<String> {
    let mut arguments = Vec::new();
    for unit in units {
        let language = if paths::is_cpp(unit) { "c++" } else { "c" };
        arguments.extend(["-x".to_owned(), language.to_owned(), format!("./{unit}")]);
    }
    arguments
}

fn words_of(flags: &str) -> Vec<String> {
    flags.split_whitespace().map(str::to_owned).collect()
}

fn text_of(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}
