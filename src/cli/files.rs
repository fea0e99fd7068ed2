//! The one way in which commands read a file, and say what is wrong with its events.

use std::fs::File;
use std::io;
use std::path::Path;

pub use super::names::{as_argument, display_name, is_stdin, name};
use super::{Console, Failure};
use crate::checker::{Checked, lint::describe};
use crate::text::{Named, Source, count, read_bytes, render};

pub const FINDINGS_SHOWN: usize = 50;

pub fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let read = match is_stdin(path) {
        true => read_bytes(io::stdin().lock()),
        false if path.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
        false => File::open(path).and_then(read_bytes),
    };
    read.map_err(|error| Failure::on_file("read", path, &error))
}

pub fn source(path: &Path) -> Result<Source, Failure> {
    Ok(Source::new(bytes(path)?)?)
}

pub fn events(path: &Path, console: &Console) -> Result<Checked, Failure> {
    Ok(Checked::new(
        source(path)?,
        FINDINGS_SHOWN,
        &console.progress,
    ))
}

/// Each finding with its snippet, errors first, and then the count of them all.
pub fn findings_for_people(
    checked: &Checked,
    path: &Path,
    width: usize,
) -> impl Iterator<Item = String> {
    let findings = &checked.findings;
    let name = display_name(path);
    let mut summary = format!("{name}: {}", findings.summary());
    if findings.omitted() > 0 {
        let omitted = findings.omitted();
        summary += &format!(" ({omitted} not shown; `check --max-findings 0` shows all)");
    }
    let errors = findings.kept.iter().filter(|finding| finding.is_error());
    let warnings = findings.kept.iter().filter(|finding| !finding.is_error());
    let snippets = errors.chain(warnings).map(move |finding| {
        let mut diagnostic = describe(finding, &checked.source);
        if diagnostic.labels.is_empty() {
            diagnostic.message.insert_str(0, &format!("{name}: "));
        }
        render(
            &diagnostic,
            &[Named {
                name: &name,
                source: &checked.source,
            }],
            width,
        )
    });
    snippets.chain((findings.errors + findings.warnings > 0).then_some(summary + "\n"))
}

/// For commands that go on to use the events: errors in full, or warnings in one line.
pub fn tell_findings(checked: &Checked, path: &Path, strict: bool, console: &Console) {
    let findings = &checked.findings;
    if findings.errors > 0 || strict {
        findings_for_people(checked, path, Console::width(&io::stderr()))
            .for_each(|text| console.tell(&text));
    } else if findings.warnings > 0 {
        let (name, warnings) = (display_name(path), count(findings.warnings, "warning"));
        console.warn(&format!(
            "{name} has {warnings}; `finanziamenti check` explains"
        ));
    }
}

/// The exit code for a checked file.
pub fn status(checked: &Checked, strict: bool) -> u8 {
    match &checked.findings {
        findings if findings.hit_limit => super::NOT_DONE,
        findings if findings.errors > 0 || (strict && findings.warnings > 0) => super::WRONG,
        _ => super::ALL_WELL,
    }
}
