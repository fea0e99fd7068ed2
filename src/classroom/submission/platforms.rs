//! How Moodle and Canvas put a student's name and id into the name of a file.

use crate::support::disk::litter::{is_litter, is_named_after_another_file};

/// Moodle names an entry `Rossi Maria_123456_assignsubmission_file`, then `_` and perhaps a file's name.
const MOODLE_MARK: &str = "_assignsubmission_";

/// An entry of a download, taken apart.
pub struct Owned {
    pub student: String,
    /// The file's path in that student's submission.
    pub path: String,
}

pub fn has_moodle_name(name: &str) -> bool {
    name.contains(MOODLE_MARK)
}

/// Whether an entry of a class is nobody's. A student may be called `. Singh`, or hand in only `main.c~`.
pub fn is_nobodys(name: &str) -> bool {
    let has_an_owner = has_moodle_name(name) || canvas_file(name).is_some();
    is_litter(name) && (!has_an_owner || is_named_after_another_file(name))
}

/// What a table can call the submission: Moodle's words say nothing.
pub fn short_name(name: &str) -> &str {
    name.split_once(MOODLE_MARK)
        .map_or(name, |(student, _)| student)
}

/// Moodle gives what a student typed into its form an entry of its own.
pub fn is_online_text(name: &str) -> bool {
    let parts = name.split_once(MOODLE_MARK);
    parts.is_some_and(|(_, kind)| !kind.starts_with("file"))
}

pub fn moodle_file(name: &str) -> Option<Owned> {
    let (student, rest) = name.split_once(MOODLE_MARK)?;
    Some(match rest.split_once('_') {
        Some((kind, file)) if !file.is_empty() => Owned {
            student: format!("{student}{MOODLE_MARK}{kind}"),
            path: file.to_owned(),
        },
        _ => Owned {
            student: name.to_owned(),
            path: name.to_owned(),
        },
    })
}

/// `rossimaria_LATE_101_9001_main.c`, or `anon_a1B2c_9001_main.c`. The student's id comes before the upload's.
pub fn canvas_file(name: &str) -> Option<Owned> {
    let name = without_late(name);
    // A name such as `de_luca` keeps its `_`, and ends before the first number.
    for (at, _) in name.match_indices('_') {
        let rest = &name[at + 1..];
        let owned = canvas_file_of(&name[..at], rest);
        // But a number is part of a group's name, such as `gruppo_3`, if Canvas's own mark follows it.
        let after_number = rest.trim_start_matches(char::is_numeric);
        if after_number.starts_with("_LATE_") || after_number.starts_with("_late_") {
            let student = &name[..name.len() - after_number.len()];
            if let Some(owned) = canvas_file_of(student, &after_number[1..]) {
                return Some(owned);
            }
        }
        if owned.is_some() || rest.starts_with(char::is_numeric) {
            return owned;
        }
    }
    None
}

/// `rest` is what follows the student's name.
fn canvas_file_of(student: &str, rest: &str) -> Option<Owned> {
    let (id, rest) = without_late(rest).split_once('_')?;
    let (upload, file) = rest.split_once('_')?;
    let upload_number = as_id(upload)?;
    let is_canvas = if student == "anon" {
        !id.is_empty() && id.bytes().all(|byte| byte.is_ascii_alphanumeric())
    } else {
        !student.contains(char::is_uppercase) && !is_a_date(as_id(id)?, upload_number)
    };
    if !is_canvas {
        return None;
    }
    Some(Owned {
        student: format!("{student}_{id}"),
        path: file.to_owned(),
    })
}

fn without_late(name: &str) -> &str {
    let rest = name.strip_prefix("LATE_").or(name.strip_prefix("late_"));
    rest.unwrap_or(name)
}

/// No id starts with 0, as a day or a month may.
fn as_id(text: &str) -> Option<u64> {
    if text.starts_with(['0', '+']) {
        return None;
    }
    text.parse().ok()
}

fn is_a_year(number: u64) -> bool {
    (1990..=2099).contains(&number)
}

/// Whether two numbers read as `2024_12`, `24_12`, `12_2024`, `2024_2025`, or as a whole date and a time.
fn is_a_date(first: u64, second: u64) -> bool {
    let is_day_of = |month, day| (1..=12).contains(&month) && (1..=31).contains(&day);
    match first {
        ..=31 => second <= 31 || is_a_year(second),
        _ if is_a_year(first) => second <= 1231 || is_a_year(second),
        100_000..=999_999 => {
            let has_a_day = is_day_of(first / 100 % 100, first % 100)
                || is_day_of(first / 100 % 100, first / 10_000);
            (has_a_day || is_a_year(first / 100)) && second <= 2359
        }
        10_000_000..=99_999_999 => {
            let has_year_first =
                is_a_year(first / 10_000) && is_day_of(first / 100 % 100, first % 100);
            let has_year_last =
                is_a_year(first % 10_000) && is_day_of(first / 10_000 % 100, first / 1_000_000);
            (has_year_first || has_year_last) && second <= 235_959
        }
        _ => false,
    }
}
