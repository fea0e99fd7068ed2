//! A problem package for Kattis's tools, DOMjudge and BAPCtools, with this program as its validators.

use std::path::PathBuf;

/// The suite's case that students see.
const SAMPLE: &str = "withdrawal-refund";
/// Tells this problem from every other.
const UUID: &str = "4d3d9f71-3090-4c1b-a663-483073c2e34b";
const LEGACY_SETTINGS: &str = "name: Finanziamenti\nvalidation: custom\n";
const CURRENT_SETTINGS: &str = "problem_format_version: 2025-09\ntype: pass-fail\nname:\n  en: Finanziamenti\nlimits:\n  time_limit: 3.0\n";
const STATEMENT: &str = include_str!("statement.tex");
/// DOMjudge's import drops the run bit. The file may not be ours to change, so it is replaced.
const BUILD: &str = "#!/bin/sh\nset -e\ncd \"$(dirname \"$0\")\"\ncp finanziamenti runnable\nchmod +x runnable\nmv -f runnable finanziamenti\n[ -x run ] || chmod +x run\n";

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
    let (settings, statements, checker) = match format {
        PackageFormat::Legacy => (
            LEGACY_SETTINGS,
            "problem_statement",
            "output_validators/finanziamenti",
        ),
        PackageFormat::Current => (CURRENT_SETTINGS, "statement", "output_validator"),
    };
    let mut entries = vec![
        NewFile::new("problem.yaml", format!("{settings}uuid: {UUID}\n")),
        NewFile::new(format!("{statements}/problem.en.tex"), STATEMENT),
        // DOMjudge shows no LaTeX.
        NewFile::new("problem.txt", as_plain_text(STATEMENT)),
    ];
    entries.push(match format {
        // That format has no key for a time limit.
        PackageFormat::Legacy => NewFile::new("domjudge-problem.ini", "timelimit='3'\n"),
        // Or BAPCtools would require the checker to forgive capitals, and lost line ends.
        PackageFormat::Current => NewFile::new(
            "data/test_group.yaml",
            "output_validator_args: [case_sensitive, space_change_sensitive]\n",
        ),
    });
    for (folder, protocol) in [
        (checker, "kattis"),
        ("input_validators/finanziamenti", "kattis-input"),
    ] {
        let run = format!(
            "#!/bin/sh\nexec \"$(dirname \"$0\")/finanziamenti\" checker {protocol} \"$@\"\n"
        );
        let files = [
            ("build", BUILD.as_bytes()),
            ("run", run.as_bytes()),
            ("finanziamenti", binary),
        ];
        entries.extend(files.map(|(name, bytes)| NewFile {
            is_executable: true,
            ..NewFile::new(format!("{folder}/{name}"), bytes)
        }));
    }
    entries.extend(suite.into_iter().map(|case| {
        let is_sample = case.path.file_stem().is_some_and(|name| name == SAMPLE);
        let group = if is_sample {
            "data/sample"
        } else {
            "data/secret"
        };
        // `bt validate` fails on any byte beyond ASCII, and one case has `Città`.
        let bytes = match format {
            PackageFormat::Legacy => case.bytes,
            PackageFormat::Current => String::from_utf8_lossy(&case.bytes)
                .replace('à', "a")
                .into_bytes(),
        };
        NewFile::new(PathBuf::from(group).join(&case.path), bytes)
    }));
    entries
}

/// The statement's commands each take one argument, which is all that is kept of them.
fn as_plain_text(latex: &str) -> String {
    let parts = latex
        .split('\\')
        .map(|part| part.split_once('{').map_or(part, |(_, rest)| rest));
    parts.collect::<String>().replace('}', "")
}
