//! The macros on which a build may differ from the student's own. This searches text, and so only
//! ever puts a mark in doubt.

use std::collections::BTreeSet;

use super::job::Built;
use crate::classroom::remarks::Doubt;
use crate::classroom::submission::paths;
use crate::text::Source;

/// The macros that the sources test with `#if` and its like. `assert` tests `NDEBUG`.
fn tested(built: &Built) -> BTreeSet<&str> {
    let mut names = BTreeSet::new();
    for line in lines_of_sources(built) {
        if let Some(condition) = directive(line, "if").or(directive(line, "elif")) {
            // Names with two underscores are the compiler's own.
            let is_a_macro = |word: &&str| {
                !word.starts_with(char::is_numeric) && !word.starts_with("__") && *word != "defined"
            };
            // The first word is the directive's own.
            names.extend(identifiers(condition).skip(1).filter(is_a_macro));
        } else if identifiers(line).any(|word| word == "assert") {
            names.insert("NDEBUG");
        }
    }
    names
}

/// Whether the text has the macro, by its name alone or as in `-DNAME`.
fn mentions(text: &str, name: &str) -> bool {
    identifiers(text).any(|word| word == name || word.strip_prefix(['D', 'U']) == Some(name))
}

/// One for each macro that the sources test, that the build's `commands` leave alone, and that another file names.
pub fn doubts(built: &Built, commands: &str) -> Vec<Doubt> {
    let mut unset = tested(built);
    unset.retain(|name| !mentions(commands, name));
    if unset.is_empty() {
        return Vec::new();
    }
    let mut own = BTreeSet::new();
    for line in lines_of_sources(built) {
        own.extend(directive(line, "define").and_then(|text| identifiers(text).nth(1)));
    }

    let workspace = &built.job.workspace;
    let mut doubts = Vec::new();
    for file in workspace.files() {
        // An executable may hold the names of all its macros.
        let is_text = |source: &Source| !source.text().contains('\0');
        let Some(source) = workspace.read(file).filter(is_text) else {
            continue;
        };
        let is_c = workspace.originals.contains_key(file);
        for name in unset.clone() {
            // C names its macros anyway, and a report may quote a `#define`. There, only a flag counts.
            let needs_a_flag = is_c || own.contains(name);
            let is_named = if needs_a_flag {
                has_flag_for(source.text(), name, paths::is_build_file(file))
            } else {
                mentions(source.text(), name)
            };
            if is_named {
                unset.remove(name);
                doubts.push(Doubt::UnsetMacro {
                    name: name.to_owned(),
                    file: file.clone(),
                });
            }
        }
    }
    doubts
}

/// `-DNAME` or `-D NAME`. CMake has also `NAME=4`.
fn has_flag_for(text: &str, name: &str, is_build_file: bool) -> bool {
    let mut openings = text.match_indices("-D").chain(text.match_indices("/D"));
    openings.any(|(at, flag)| identifiers(&text[at + flag.len()..]).next() == Some(name))
        || (is_build_file && text.contains(&format!("{name}=")))
}

fn lines_of_sources(built: &Built) -> impl Iterator<Item = &str> {
    let workspace = &built.job.workspace;
    built
        .sources
        .iter()
        .flat_map(|file| workspace.original(file).lines())
}

/// The line without its `#` and its comment, if it is a directive whose word starts so.
fn directive<'a>(line: &'a str, start: &str) -> Option<&'a str> {
    let text = line.trim_start().strip_prefix('#')?.trim_start();
    let comments = ["/*", "//"].map(|opening| text.find(opening).unwrap_or(text.len()));
    let text = &text[..comments[0].min(comments[1])];
    if text.starts_with(start) {
        Some(text)
    } else {
        None
    }
}

pub fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|character: char| !character.is_alphanumeric() && character != '_');
    words.filter(|word| !word.is_empty())
}
