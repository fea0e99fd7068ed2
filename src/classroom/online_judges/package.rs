//! A problem package for Kattis's tools, DOMjudge and BAPCtools, with this program as its validators.

use std::path::{Path, PathBuf};

/// The suite's case that students see.
const SAMPLE: &str = "withdrawal-refund";
/// Tells this problem from every other.
const UUID: &str = "4d3d9f71-3090-4c1b-a663-483073c2e34b";
const LEGACY_SETTINGS: &str = "name: Finanziamenti\nvalidation: custom\n";
const CURRENT_SETTINGS: &str = "\
problem_format_version: 2025-09
type: pass-fail
name:
  en: Finanziamenti
limits:
  time_limit: 3.0
";
const STATEMENT: &str = include_str!("statement.tex");
/// DOMjudge's import drops the run bit. The file may not be ours to change, so it is replaced.
const BUILD: &str = r#"#!/bin/sh
set -e
cd "$(dirname "$0")"
cp finanziamenti runnable
chmod +x runnable
mv -f runnable finanziamenti
[ -x run ] || chmod +x run
"#;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum PackageFormat {
    /// For problemtools, and any DOMjudge
    Legacy,
    /// For BAPCtools
    #[value(name = "2025-09")]
    Current,
}

pub struct NewFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    pub is_executable: bool,
}

impl NewFile {
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            path: path.into(),
            bytes: bytes.into(),
            is_executable: false,
        }
    }
}

/// `suite` holds the files `NAME.in` and `NAME.ans`.
pub fn entries(format: PackageFormat, suite: Vec<NewFile>, binary: &[u8]) -> Vec<NewFile> {
    let mut entries = match format {
        PackageFormat::Legacy => legacy_entries(binary),
        PackageFormat::Current => current_entries(binary),
    };
    // DOMjudge shows no LaTeX.
    entries.push(NewFile::new("problem.txt", as_plain_text(STATEMENT)));
    entries.extend(validator(
        "input_validators/finanziamenti",
        "kattis-input",
        binary,
    ));
    for mut case in suite {
        let is_sample = case.path.file_stem().is_some_and(|name| name == SAMPLE);
        let group = if is_sample {
            "data/sample"
        } else {
            "data/secret"
        };
        case.path = Path::new(group).join(&case.path);
        if format == PackageFormat::Current {
            // `bt validate` fails on any byte beyond ASCII, and one case has `Città`.
            let text = String::from_utf8_lossy(&case.bytes);
            case.bytes = text.replace('à', "a").into_bytes();
        }
        entries.push(case);
    }
    entries
}

fn legacy_entries(binary: &[u8]) -> Vec<NewFile> {
    let mut entries = vec![
        NewFile::new("problem.yaml", format!("{LEGACY_SETTINGS}uuid: {UUID}\n")),
        NewFile::new("problem_statement/problem.en.tex", STATEMENT),
        // That format has no key for a time limit.
        NewFile::new("domjudge-problem.ini", "timelimit='3'\n"),
    ];
    entries.extend(validator(
        "output_validators/finanziamenti",
        "kattis",
        binary,
    ));
    entries
}

fn current_entries(binary: &[u8]) -> Vec<NewFile> {
    // Or BAPCtools would require the checker to forgive capitals, and lost line ends.
    let arguments = "output_validator_args: [case_sensitive, space_change_sensitive]\n";
    let mut entries = vec![
        NewFile::new("problem.yaml", format!("{CURRENT_SETTINGS}uuid: {UUID}\n")),
        NewFile::new("statement/problem.en.tex", STATEMENT),
        NewFile::new("data/test_group.yaml", arguments),
    ];
    entries.extend(validator("output_validator", "kattis", binary));
    entries
}

/// This program, and the two scripts through which a judge builds and runs it.
fn validator(folder: &str, protocol: &str, binary: &[u8]) -> Vec<NewFile> {
    let run =
        format!("#!/bin/sh\nexec \"$(dirname \"$0\")/finanziamenti\" checker {protocol} \"$@\"\n");
    let mut files = vec![
        NewFile::new(format!("{folder}/build"), BUILD),
        NewFile::new(format!("{folder}/run"), run),
        NewFile::new(format!("{folder}/finanziamenti"), binary),
    ];
    for file in &mut files {
        file.is_executable = true;
    }
    files
}

/// The statement's commands each take one argument, which is all that is kept of them.
fn as_plain_text(latex: &str) -> String {
    let mut text = String::new();
    for part in latex.split('\\') {
        match part.split_once('{') {
            Some((_command, rest)) => text += rest,
            None => text += part,
        }
    }
    text.replace('}', "")
}
