//! The files that the arguments of `check` stand for, each once.

use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::inputs::{Contents, no_input_in, not_like_inputs};
use super::{Failure, files};
use crate::text::count;

pub struct Target {
    pub path: PathBuf,
    /// False if it was only found in a folder.
    pub is_named: bool,
}

#[derive(Default)]
pub struct Targets {
    pub list: Vec<Target>,
    pub failures: Vec<Failure>,
    pub has_a_folder: bool,
    outputs: usize,
    others: Vec<PathBuf>,
}

impl Targets {
    pub fn of(arguments: &[PathBuf]) -> Self {
        let is_a_folder = |path: &Path| !files::is_stdin(path) && path.is_dir();
        let mut named = HashSet::default();
        for path in arguments {
            named.insert(identity(path));
        }
        let mut seen = HashSet::default();
        let mut passed_over = HashSet::default();
        let mut targets = Self::default();
        for argument in arguments {
            let mut contents = Contents::default();
            if is_a_folder(argument) {
                targets.has_a_folder = true;
                contents = Contents::of(argument);
            } else {
                contents.inputs.push(argument.clone());
            }
            if contents.inputs.is_empty() && contents.failures.is_empty() {
                targets
                    .failures
                    .push(no_input_in(argument, &contents.others));
                continue;
            }
            targets.failures.extend(contents.failures);
            for path in contents.inputs {
                let file = identity(&path);
                let is_named = named.contains(&file);
                if seen.insert(file) {
                    targets.list.push(Target { path, is_named });
                }
            }
            let mut is_passed_over = |path: &PathBuf| {
                let file = identity(path);
                !named.contains(&file) && passed_over.insert(file)
            };
            contents.outputs.retain(&mut is_passed_over);
            contents.others.retain(&mut is_passed_over);
            targets.outputs += contents.outputs.len();
            targets.others.extend(contents.others);
        }
        targets
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.list.iter().map(|target| target.path.clone()).collect()
    }

    pub fn summary(&self, files_checked: usize) -> String {
        let checked = count(files_checked, "file");
        let passed_over = self.outputs + self.others.len();
        let mut text = format!("checked {checked}, and passed over {passed_over}\n");
        if !self.others.is_empty() {
            text += &format!("{}\n", not_like_inputs(&self.others));
        }
        text
    }
}

/// The same for every path that leads to a file.
fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
