//! `check --fix`: puts the plain form of a file in its place.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use super::output::Sink;
use super::targets::Target;
use super::{Console, Failure, files, inputs, replace};
use crate::checker::Checked;
use crate::checker::lint::fix::{LEFT_ALONE, REWRITTEN, plain_form, removed_warning};
use crate::checker::lint::patch::patch;
use crate::text::{Code, Source, and_list};

pub struct Fixer<'a> {
    is_dry_run: bool,
    /// The warnings that are there on purpose.
    ignored: &'a [Code],
    console: &'a Console,
    /// Files that would have been fixed, had they been named.
    unsure: Vec<PathBuf>,
}

pub struct Texts {
    pub before: Source,
    /// What the file now holds, or in a dry run would. `None` if it is left as it is.
    pub after: Option<Source>,
}

impl<'a> Fixer<'a> {
    pub fn new(is_dry_run: bool, ignored: &'a [Code], console: &'a Console) -> Self {
        Self {
            is_dry_run,
            ignored,
            console,
            unsure: Vec::new(),
        }
    }

    pub fn fix(&mut self, target: &Target, sink: &mut Sink) -> Result<Texts, Failure> {
        let path = &target.path;
        let name = files::display_name(path);
        let bytes = files::bytes(path)?;
        let before = Source::new(bytes.clone())?;
        let after = self.new_text(target, &before, &bytes);
        if self.is_dry_run {
            if let Some(after) = &after {
                let patch = patch(&before, after, &name);
                sink.stream(|stdout| stdout.write_all(patch.as_bytes()))?;
            }
        } else if files::is_stdin(path) {
            // As a filter it must pass on even what it does not correct.
            let text = match &after {
                Some(after) => after.text().as_bytes(),
                None => &bytes,
            };
            sink.stream(|stdout| stdout.write_all(text))?;
        } else if let Some(after) = &after {
            rewrite(path, after.text())
                .map_err(|error| Failure::on_file("rewrite", path, &error))?;
            self.console.tell(&format!("{name}: {REWRITTEN}\n"));
        }
        Ok(Texts { before, after })
    }

    /// `None` if the file is plain already, or is to be left alone.
    fn new_text(&mut self, target: &Target, source: &Source, bytes: &[u8]) -> Option<Source> {
        let name = files::display_name(&target.path);
        let Some(plain) = plain_form(source) else {
            self.console.tell(&format!("{name}: {LEFT_ALONE}\n"));
            return None;
        };
        if plain.text().as_bytes() == bytes {
            return None;
        }
        if !target.is_named && !is_surely_an_input(&target.path, source) {
            self.unsure.push(target.path.clone());
            return None;
        }
        if let Some(code) = removed_warning(source, &plain, self.ignored) {
            let code = code.name();
            self.console.tell(&format!(
                "{name}: left alone, as fixing it would remove `{code}`, which --ignore keeps\n"
            ));
            return None;
        }
        Some(plain)
    }

    /// Empty unless a file was left alone because nobody named it.
    pub fn summary(&self) -> String {
        let Some(first) = self.unsure.first() else {
            return String::new();
        };
        let names = and_list(self.unsure.iter().map(|path| files::name(path)));
        let example = files::as_argument(first);
        format!(
            "not fixed, as only what is surely an input is rewritten: {names}\n\
             name a file to have it fixed: finanziamenti check --fix {example}\n"
        )
    }
}

/// A table of points or a script can have lines that start with a keyword too.
fn is_surely_an_input(path: &Path, source: &Source) -> bool {
    match inputs::extension(path).as_str() {
        "in" => true,
        "txt" | "csv" | "" => Checked::quietly(source.clone()).events().is_some(),
        _ => false,
    }
}

/// Not even root may rewrite what its owner has protected.
fn rewrite(path: &Path, text: &str) -> io::Result<()> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    replace::with_bytes(path, text.as_bytes())
}
