//! Measures whether full marks mean right: `cargo bench --bench mutants -- solution.c`.
//!
//! It changes one token of a right C solution, or drops one statement, in every way that it knows, and
//! grades each mutant. For each that loses a case it prints the change and `grade`'s reason. For each
//! that keeps full marks it prints what a long `stress` makes of it. A person has to read both lists.

use std::collections::HashMap;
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
    let folder = tempfile::tempdir().expect("a temporary folder");
    let class = folder.path().join("class");
    let cases = folder.path().join("cases");
    std::fs::create_dir(&class).expect("a folder");
    std::fs::create_dir(&cases).expect("a folder");
    let mut descriptions = HashMap::new();
    for (number, (span, new)) in changes(&source).iter().enumerate() {
        let name = format!("{number}.c");
        let mutant = [&source[..span.start], new, &source[span.end..]].concat();
        std::fs::write(class.join(&name), mutant).expect("a mutant");
        descriptions.insert(name, describe(&source, span, new));
    }

    // One small case first, so that a mutant that never ends costs one time limit and not fifty.
    let example = include_str!("../examples/assignment.txt");
    std::fs::write(cases.join("example"), example).expect("a case");
    let only_the_example = ["--timeout", "0.3", "--cases", &cases.to_string_lossy()];
    let first = keep_full_marks(&class, &only_the_example, &descriptions);
    let second = keep_full_marks(&class, &["--timeout", "2"], &descriptions);
    println!(
        "{} mutants build, {} pass the assignment's example, {} keep full marks",
        first.built,
        first.kept.len(),
        second.kept.len()
    );
    for name in second.kept {
        let mutant = class.join(&name);
        let verdict = if !passes_stress(&mutant, &["--no-sanitize", "--tries", "1000"]) {
            "WRONG OUTPUT"
        } else if !passes_stress(&mutant, &["--tries", "50"]) {
            "memory error"
        } else {
            "passes stress"
        };
        println!("{verdict}: {}", descriptions[&name]);
    }
}

fn describe(source: &str, span: &Range<usize>, new: &str) -> String {
    let line = source[..span.start].matches('\n').count();
    let text = source.lines().nth(line).unwrap_or_default().trim();
    let old = &source[span.clone()];
    format!("line {}, `{old}` becomes `{new}` in: {text}", line + 1)
}

fn finanziamenti(arguments: &[&str], flags: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_finanziamenti"))
        .args(arguments)
        .args(flags)
        .output()
        .expect("finanziamenti")
}

fn passes_stress(mutant: &Path, flags: &[&str]) -> bool {
    let arguments = ["stress", &mutant.to_string_lossy(), "--shrink-seconds", "0"];
    finanziamenti(&arguments, flags).status.success()
}

#[derive(Default)]
struct Graded {
    built: usize,
    /// The names of those with full marks.
    kept: Vec<String>,
}

/// Removes the other mutants, and prints why each lost a case.
fn keep_full_marks(class: &Path, flags: &[&str], descriptions: &HashMap<String, String>) -> Graded {
    let arguments = [
        "grade",
        "--format",
        "json",
        "--class",
        &class.to_string_lossy(),
    ];
    let output = finanziamenti(&arguments, flags);
    let grades: Value = serde_json::from_slice(&output.stdout).expect("the grades");
    let mut graded = Graded::default();
    for row in grades["submissions"].as_array().expect("rows") {
        let name = row["name"].as_str().expect("a name").to_owned();
        let is_built = row["cases"][0]["verdict"] != "build-failed";
        if is_built {
            graded.built += 1;
        }
        if row["passed"] == row["total"] {
            graded.kept.push(name);
            continue;
        }
        if is_built {
            println!(
                "{}\n    loses a case: {}",
                descriptions[&name], row["reason"]
            );
        }
        std::fs::remove_file(class.join(name)).expect("a mutant");
    }
    graded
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
