//! Measures whether full marks mean right: `cargo bench --bench mutants -- solution.c`.
//!
//! It changes one token of a right C solution, or drops one statement, in every way that it knows, and
//! grades each mutant. For each that keeps full marks it prints the change, and what a long `stress`
//! makes of it. A person has to read those that pass that too.

use std::ops::Range;
use std::path::Path;
use std::process::{Command, Output};

use serde_json::Value;

/// Each token, with what may take its place. Longer tokens come first.
const SWAPS: [(&str, &[&str]); 18] = [
    ("<=", &["<"]),
    (">=", &[">"]),
    ("==", &["!="]),
    ("!=", &["=="]),
    ("&&", &["||"]),
    ("||", &["&&"]),
    ("++", &["--"]),
    ("--", &["++"]),
    ("+=", &["-=", "="]),
    ("-=", &["+=", "="]),
    ("->", &[]),
    ("<", &["<=", ">"]),
    (">", &[">=", "<"]),
    ("+", &["-"]),
    ("-", &["+"]),
    ("!", &[""]),
    ("break", &["continue"]),
    ("continue", &["break"]),
];

fn main() {
    let path = std::env::args()
        .find(|argument| argument.ends_with(".c"))
        .expect("give a right C solution");
    let source = std::fs::read_to_string(path).expect("the solution");
    let changes = changes(&source);
    let folder = tempfile::tempdir().expect("a temporary folder");
    let (class, cases) = (folder.path().join("class"), folder.path().join("cases"));
    [&class, &cases]
        .into_iter()
        .try_for_each(std::fs::create_dir)
        .expect("folders");
    for (number, (span, new)) in changes.iter().enumerate() {
        let mutant = [&source[..span.start], new, &source[span.end..]].concat();
        std::fs::write(class.join(format!("{number}.c")), mutant).expect("a mutant");
    }

    // One small case first, so that a mutant that never ends costs one time limit and not fifty.
    std::fs::write(
        cases.join("example"),
        include_str!("../examples/assignment.txt"),
    )
    .expect("a case");
    let [built, plausible] = keep_full_marks(
        &class,
        &["--timeout", "0.3", "--cases", &cases.to_string_lossy()],
    )
    .map(|rows| rows.len());
    let [_, survivors] = keep_full_marks(&class, &["--timeout", "2"]);
    println!(
        "{built} mutants build, {plausible} pass the assignment's example, {} keep full marks",
        survivors.len()
    );
    for name in survivors {
        let (span, new) = &changes[name
            .trim_end_matches(".c")
            .parse::<usize>()
            .expect("a number")];
        let stress = |flags: &[&str]| {
            finanziamenti(
                &[
                    &[
                        "stress",
                        &class.join(&name).to_string_lossy(),
                        "--shrink-seconds",
                        "0",
                    ],
                    flags,
                ]
                .concat(),
            )
            .status
            .success()
        };
        let verdict = if !stress(&["--no-sanitize", "--tries", "1000"]) {
            "WRONG OUTPUT"
        } else if !stress(&["--tries", "50"]) {
            "memory error"
        } else {
            "passes stress"
        };
        let line = source[..span.start].matches('\n').count();
        let text = source.lines().nth(line).unwrap_or_default().trim();
        println!(
            "{verdict}: line {}, `{}` becomes `{new}` in: {text}",
            line + 1,
            &source[span.clone()]
        );
    }
}

fn finanziamenti(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_finanziamenti"))
        .args(arguments)
        .output()
        .expect("finanziamenti")
}

/// Removes the other mutants. Returns those that build, and those that are kept.
fn keep_full_marks(class: &Path, flags: &[&str]) -> [Vec<String>; 2] {
    let output = finanziamenti(
        &[
            &[
                "grade",
                "--format",
                "json",
                "--class",
                &class.to_string_lossy(),
            ],
            flags,
        ]
        .concat(),
    );
    let grades: Value = serde_json::from_slice(&output.stdout).expect("the grades");
    let (mut built, mut kept) = (Vec::new(), Vec::new());
    for row in grades["submissions"].as_array().expect("rows") {
        let name = row["name"].as_str().expect("a name").to_owned();
        built.extend((row["cases"][0]["verdict"] != "build-failed").then(|| name.clone()));
        if row["passed"] == row["total"] {
            kept.push(name);
        } else {
            std::fs::remove_file(class.join(name)).expect("a mutant");
        }
    }
    [built, kept]
}

/// Each place outside comments, strings and `#include`s, with a text to put there.
fn changes(source: &str) -> Vec<(Range<usize>, String)> {
    let (mut changes, mut at, mut statement_start, mut brackets) = (Vec::new(), 0, 0, 0);
    while let Some(first) = source[at..].chars().next() {
        let rest = &source[at..];
        let through = |end: &str| {
            rest[1..]
                .find(end)
                .map_or(rest.len(), |length| 1 + length + end.len())
        };
        let word = rest
            .find(|character: char| !character.is_ascii_alphanumeric() && character != '_')
            .unwrap_or(rest.len());
        let swap = SWAPS
            .iter()
            .find(|(token, _)| rest.starts_with(token) && (word == 0 || word == token.len()));
        let (length, replacements): (usize, Vec<String>) =
            match (first, swap, rest[..word].parse::<i64>()) {
                _ if rest.starts_with("/*") => (through("*/"), Vec::new()),
                _ if rest.starts_with("//") || rest.starts_with("#include") => {
                    (through("\n"), Vec::new())
                }
                ('"' | '\'', ..) => (through(&first.to_string()), Vec::new()),
                (_, Some((token, others)), _) => (
                    token.len(),
                    others.iter().map(|&other| other.to_owned()).collect(),
                ),
                (_, _, Ok(number)) => (
                    word,
                    vec![(number + 1).to_string(), format!("({})", number - 1)],
                ),
                _ => (word.max(first.len_utf8()), Vec::new()),
            };
        changes.extend(replacements.into_iter().map(|new| (at..at + length, new)));
        brackets += i32::from(first == '(') - i32::from(first == ')');
        if first == ';' && brackets == 0 {
            changes.push((
                at - source[statement_start..at].trim_start().len()..at,
                String::new(),
            ));
        }
        at += length;
        if brackets == 0 && matches!(first, ';' | '{' | '}' | '\n') {
            statement_start = at;
        }
    }
    changes
}
