//! The texts that `stress` prints around an input and its explanation.

use std::collections::BTreeSet;

use crate::classroom::build::warnings::Warnings;
use crate::classroom::grade::grid::part_style;
use crate::classroom::run::Case;
use crate::classroom::stress::Shrinking;
use crate::diagnosis::parts::{JudgedPart, Part};
use crate::generate::spelling::{Quirk, Spelling};
use crate::text::{BOLD, and_list, count, paint};

const NOT_REPRODUCED: &str = "not shrunk: it does not fail in this way when the same events are \
    saved with single spaces and LF:";
const NOT_REPEATABLE: &str = "The program answers differently on the same input, so the input is \
    not shrunk. The usual reasons are a variable or memory that is read before it is set, an index \
    past the end of an array, memory used after `free`, and `rand` or the clock. The input:";

/// `words` say what the program does on the input that was shown, which was one of the part `shown`.
pub fn what_to_mend(words: &str, shown: Option<Part>, parts: &[JudgedPart]) -> String {
    let mut text = format!("Mend this first: the program {words}.");
    let mut others = Vec::new();
    for judged in parts {
        if !judged.faults.is_empty() && Some(judged.part) != shown {
            others.push(format!("`{}`", judged.part));
        }
    }
    if !others.is_empty() {
        text += &format!(
            " Then run `stress` again, to see what is left in {}.",
            and_list(others)
        );
    }
    text
}

pub fn note_on_quirks(unread: &BTreeSet<Quirk>) -> Option<String> {
    if unread.is_empty() {
        return None;
    }
    let mut traits = Vec::new();
    for &quirk in unread {
        traits.push(
            Spelling {
                quirk,
                ..Spelling::PLAIN
            }
            .description(),
        );
    }
    Some(format!(
        "it can go wrong on an input that has {}. That is no failure, as the course's own files are never written in that way",
        traits.join(", or ")
    ))
}

/// A line for each part, and an empty one after them.
pub fn parts_text(parts: &[JudgedPart]) -> String {
    let mut text = String::new();
    for judged in parts {
        let verdict = paint(part_style(judged.verdict), judged.verdict.name());
        text += &format!("{:<14}{verdict}", judged.part);
        let remark = judged.remark();
        if !remark.is_empty() {
            text += &format!(": {remark}");
        }
        text += "\n";
    }
    if !parts.is_empty() {
        text += "\n";
    }
    text
}

pub fn heading(shrinking: Shrinking, case: &Case) -> String {
    let size = count(case.event_count(), "event");
    match shrinking {
        Shrinking::Done(_) if case.bytes.is_empty() => {
            "shrunk to 0 events: the input is an empty file".to_owned()
        }
        Shrinking::Done(spelling) => format!("shrunk to {size}{}:", only_when(spelling)),
        Shrinking::Stopped(spelling) => format!(
            "shrinking was stopped at {size}, and a smaller input may fail too{}:",
            only_when(spelling)
        ),
        Shrinking::NotReproduced => NOT_REPRODUCED.to_owned(),
        Shrinking::NotRepeatable => NOT_REPEATABLE.to_owned(),
    }
}

fn only_when(spelling: Spelling) -> String {
    if spelling == Spelling::PLAIN {
        return String::new();
    }
    let traits = spelling.description();
    format!("; it fails in this way only when the file has {traits}")
}

pub fn warnings_text(warnings: &Warnings) -> String {
    let mut text = String::new();
    let title = paint(BOLD, "compiler warning:");
    for warning in &warnings.shown {
        text += &format!("{title} {}\n    {}\n", warning.message, warning.source_line);
    }
    if warnings.others > 0 {
        text += &format!(
            "… and {}; `cc -Wall -Wextra` shows them\n",
            count(warnings.others, "more warning")
        );
    }
    text
}
