//! A problem package for Kattis's tools, DOMjudge and BAPCtools, with this program as its validators.

use std::path::PathBuf;

/// The suite's case that students see.
const SAMPLE: &str = "withdrawal-refund";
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
        Self { path: path.into(), bytes: bytes.into(), is_executable: false }
    }
}

/// `suite` holds the files `NAME.in` and `NAME.ans`. `uuid` tells this problem from every other.
pub fn entries(format: PackageFormat, suite: Vec<NewFile>, binary: &[u8], uuid: u128) -> Vec<NewFile> {
    // The bits of version 4.
    let uuid = format!("{:032x}", uuid & !(0xf << 76 | 0x3 << 62) | 0x4 << 76 | 0x2 << 62);
    let uuid = [&uuid[..8], &uuid[8..12], &uuid[12..16], &uuid[16..20], &uuid[20..]].join("-");
    let (settings, statements, checker) = match format {
        PackageFormat::Legacy => (
            format!("name: Finanziamenti\nuuid: {uuid}\nvalidation: custom\n"),
            "problem_statement",
            "output_validators/finanziamenti",
        ),
        PackageFormat::Current => (
            format!(
                "problem_format_version: 2025-09\ntype: pass-fail\nname:\n  en: Finanziamenti\nuuid: {uuid}\nlimits:\n  time_limit: 3.0\n"
            ),
            "statement",
            "output_validator",
        ),
    };
    let mut entries = vec![
        NewFile::new("problem.yaml", settings),
        NewFile::new(format!("{statements}/problem.en.tex"), STATEMENT),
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
    for (folder, protocol) in [(checker, "kattis"), ("input_validators/finanziamenti", "kattis-input")] {
        let run = format!("#!/bin/sh\nexec \"$(dirname \"$0\")/finanziamenti\" checker {protocol} \"$@\"\n");
        let files = [("build", BUILD.as_bytes()), ("run", run.as_bytes()), ("finanziamenti", binary)];
        entries.extend(files.map(|(name, bytes)| NewFile {
            is_executable: true,
            ..NewFile::new(format!("{folder}/{name}"), bytes)
        }));
    }
    entries.extend(suite.into_iter().map(|case| {
        let group = if case.path.file_stem().is_some_and(|name| name == SAMPLE) {
            "data/sample"
        } else {
            "data/secret"
        };
        // `bt validate` fails on any byte beyond ASCII, and one case has `Città`.
        let bytes = match format {
            PackageFormat::Legacy => case.bytes,
            PackageFormat::Current => String::from_utf8_lossy(&case.bytes).replace('à', "a").into_bytes(),
        };
        NewFile::new(PathBuf::from(group).join(&case.path), bytes)
    }));
    entries
}

/// Whether it is a Linux program that needs no loader, and so no library of the judge's machine.
pub fn is_static(binary: &[u8]) -> bool {
    const LOADER: usize = 3;
    let number = |at: usize, bytes: usize| {
        Some(
            binary
                .get(at..at.checked_add(bytes)?)?
                .iter()
                .rev()
                .fold(0, |number, &byte| number << 8 | usize::from(byte)),
        )
    };
    // The header of a 64-bit little-endian ELF file says where its segments are listed.
    let (Some(first), Some(size), Some(count)) = (number(32, 4), number(54, 2), number(56, 2)) else {
        return false;
    };
    binary.starts_with(b"\x7fELF\x02\x01")
        && (0..count).all(|index| number(first + index * size, 4).is_some_and(|kind| kind != LOADER))
}
