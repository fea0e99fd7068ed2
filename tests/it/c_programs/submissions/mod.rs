//! Submissions as they really arrive.

use std::io::{Cursor, Write};

use serde_json::Value;
use zip::write::SimpleFileOptions;

use crate::c_programs::class::lists;
use crate::harness::{ASSIGNMENT, Desk, Ran, assert_has};

type Files = Vec<(String, Vec<u8>)>;

const HEADER: &str = "int scarto(int);\n";
const HELPER: &str = "int scarto(int x) { return x < 0 ? -x : x; }\n";

macro_rules! files {
    ($($name:expr => $contents:expr),* $(,)?) => {
        vec![$(($name.to_string(), AsRef::<[u8]>::as_ref(&$contents).to_vec())),*]
    };
}

// After `files!`, which they use.
mod build_files;
mod carelessness;
#[cfg(target_os = "linux")]
mod confinement;
mod doubts;
mod downloads;
mod layouts;
mod remedies;

pub fn zipped(files: Files) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in files {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(&contents).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn wrong() -> String {
    lists("").replace("funder->budget += (*place)->budget", "funder->budget += 0")
}

fn desk() -> Desk {
    Desk::new().with("cases/a.txt", ASSIGNMENT)
}

/// Each submission's name, with its verdict, message and notes on one line.
fn graded(ran: Ran) -> Vec<(String, String)> {
    let document: Value = serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{ran:?}"));
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    let row = |row: &Value| {
        let (mark, notes) = (
            &row["cases"][0],
            row["notes"].as_array().unwrap().iter().map(text),
        );
        let notes = notes.collect::<Vec<_>>().join(" | ");
        (
            text(&row["name"]),
            format!(
                "{}: {} [{notes}]",
                text(&mark["verdict"]),
                text(&mark["message"])
            ),
        )
    };
    document["submissions"]
        .as_array()
        .unwrap()
        .iter()
        .map(row)
        .collect()
}

fn grade_class(class: &[Files], flags: &[&str]) -> Vec<String> {
    let desk = desk();
    for (index, files) in class.iter().enumerate() {
        files
            .iter()
            .for_each(|(name, contents)| desk.write(&format!("class/{index:03}/{name}"), contents));
    }
    let rows = graded(Ran::of(
        desk.command("grade --cases cases --format json --class class")
            .args(flags),
    ));
    assert_eq!(
        (rows.len(), desk.path("tmp").read_dir().unwrap().count()),
        (class.len(), 0)
    );
    rows.into_iter().map(|row| row.1).collect()
}

/// The right solution passes in each layout, with that note. The wrong one fails there, even with
/// the right one beside it.
fn assert_layouts(layouts: fn(&str, &str) -> Vec<(&'static str, Files)>, flags: &[&str]) {
    for (meant, other, verdict) in [
        (lists(""), wrong(), "correct: "),
        (wrong(), lists(""), "wrong: "),
    ] {
        let (notes, class): (Vec<_>, Vec<_>) = layouts(&meant, &other).into_iter().unzip();
        for (row, note) in grade_class(&class, flags).iter().zip(notes) {
            assert!(
                row.starts_with(verdict) && row.contains(note),
                "expected {verdict}{note}, got {row}"
            );
        }
    }
}

/// The solution, made to need `scarto`.
fn needing(opening: &str, solution: &str) -> String {
    format!("{opening}\n{}", solution.replace("abs(", "scarto("))
}

#[test]
fn a_crash_shows_the_last_lines_of_stderr() {
    let desk = desk();
    desk.script(
        "noisy",
        "yes debug | head -100000 >&2; echo the cause >&2; exit 4",
    );
    assert_has(
        &graded(desk.run("grade --cases cases --format json noisy"))[0].1,
        "stderr: debug\nstderr: the cause",
    );
}
