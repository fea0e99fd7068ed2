//! The one way in which commands read a file, and say what is wrong with its events.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use super::blocking::Blocking;
pub use super::names::{as_argument, display_name, is_stdin, name};
use super::{ALL_WELL, Console, Failure, NOT_DONE, WRONG};
use crate::checker::{Checked, lint::describe};
use crate::text::{Named, Source, count, read_bytes, render};

pub const PROBLEMS_SHOWN: usize = 50;

pub fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let read = if is_stdin(path) {
        read_bytes(Blocking(io::stdin().lock()))
    } else if path.is_dir() {
        Err(io::ErrorKind::IsADirectory.into())
    } else {
        File::open(path).and_then(read_bytes)
    };
    read.map_err(|error| Failure::on_file("read", path, &error))
}

pub fn create_folder(path: &Path) -> Result<(), Failure> {
    fs::create_dir_all(path).map_err(|error| Failure::on_file("create", path, &error))
}

pub fn source(path: &Path) -> Result<Source, Failure> {
    Ok(Source::new(bytes(path)?)?)
}

pub fn events(path: &Path, console: &Console) -> Result<Checked, Failure> {
    let source = source(path)?;
    Ok(Checked::new(source, PROBLEMS_SHOWN, &console.progress))
}

/// Each problem with its snippet, errors first, and then the count of them all. There may be
/// millions, so each is put into words only when it is asked for.
pub fn problems_for_people(
    checked: &Checked,
    path: &Path,
    width: usize,
) -> impl Iterator<Item = String> {
    let name = display_name(path);
    let last_line = summary(checked, &name);
    let kept = &checked.problems.kept;
    let errors = kept.iter().filter(|problem| problem.is_error());
    let warnings = kept.iter().filter(|problem| !problem.is_error());
    let snippets = errors.chain(warnings).map(move |problem| {
        let source = &checked.source;
        let mut message = describe(problem, source);
        if message.labels.is_empty() {
            // With no snippet, nothing else names the file.
            message.text = format!("{name}: {}", message.text);
        }
        let file = Named {
            name: &name,
            source,
        };
        render(&message, &[file], width)
    });
    snippets.chain(last_line)
}

/// `None` if the file has no problem.
fn summary(checked: &Checked, name: &str) -> Option<String> {
    let problems = &checked.problems;
    if problems.errors + problems.warnings == 0 {
        return None;
    }
    let mut summary = format!("{name}: {}", problems.summary());
    let omitted = problems.omitted();
    if omitted > 0 {
        summary += &format!(" ({omitted} not shown; `check --max-findings 0` shows all)");
    }
    Some(summary + "\n")
}

/// For commands that go on to use the events: errors in full, or warnings in one line.
pub fn tell_problems(checked: &Checked, path: &Path, strict: bool, console: &Console) {
    let problems = &checked.problems;
    if problems.errors > 0 || strict {
        for text in problems_for_people(checked, path, Console::width(&io::stderr())) {
            console.tell(&text);
        }
    } else if problems.warnings > 0 {
        let name = display_name(path);
        let warnings = count(problems.warnings, "warning");
        console.warn(&format!(
            "{name} has {warnings}; `finanziamenti check` explains"
        ));
    }
}

/// The exit code for a checked file.
pub fn status(checked: &Checked, strict: bool) -> u8 {
    let problems = &checked.problems;
    if problems.hit_limit {
        NOT_DONE
    } else if problems.errors > 0 || (strict && problems.warnings > 0) {
        WRONG
    } else {
        ALL_WELL
    }
}
