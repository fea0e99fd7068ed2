//! One C file, compiled alone.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::sync::Arc;

use super::compiler::Attempt;
use super::job::{Job, Target};
use super::macros::identifiers;
use super::symbols;
use super::workspace::Workspace;
use crate::classroom::remarks::BuildError;

pub struct Unit {
    pub path: String,
    words: BTreeSet<String>,
    pub attempt: Attempt,
    pub needed_remedies: bool,
    /// These three are empty if it does not compile.
    pub defines: BTreeSet<String>,
    pub needs: BTreeSet<String>,
    pub includes: BTreeSet<String>,
}

impl Unit {
    pub fn compile(workspace: &Arc<Workspace>, path: &str, flags: &str) -> io::Result<Self> {
        let mut job = Job::new(workspace, Target::Object(path.to_owned()), flags);
        let attempt = job.run()?;
        let mut symbols = symbols::Symbols::default();
        let mut includes = BTreeSet::new();
        if let Ok(object) = &attempt.made {
            symbols = symbols::of_object(&fs::read(object)?);
            let rule = fs::read(object.with_extension("d")).unwrap_or_default();
            includes = workspace.files_in_rule(&String::from_utf8_lossy(&rule));
            includes.remove(path);
        }
        Ok(Self {
            path: path.to_owned(),
            words: identifiers(workspace.original(path))
                .map(str::to_owned)
                .collect(),
            attempt,
            needed_remedies: !job.remedies.is_empty(),
            defines: symbols.defined,
            needs: symbols.needed,
            includes,
        })
    }

    pub fn error(&self) -> Option<BuildError> {
        self.attempt.made.clone().err()
    }

    /// A file that does not compile may define any name that it has in it.
    pub fn may_define(&self, name: &str) -> bool {
        self.defines.contains(name) || (self.attempt.made.is_err() && self.mentions(name))
    }

    pub fn mentions(&self, word: &str) -> bool {
        self.words.contains(word)
    }
}
