//! The gradebook for a terminal.

use foldhash::HashMap;
use textwrap::core::display_width;

use super::{CaseVerdict, Gradebook, Mark, Row};
use crate::classroom::submission::platforms::short_name;
use crate::diff::causes::Cause;
use crate::text::{BOLD, GREEN, RED, YELLOW, paint, shorten, visible, wrap};

/// Names get this much even if the marks then need another line.
const NARROWEST_NAMES: usize = 14;
const SCORE_WIDTH: usize = 7;
const CASES_PER_GROUP: usize = 10;
const HARDEST_SHOWN: usize = 5;

pub fn render(gradebook: &Gradebook, width: usize) -> String {
    let groups = gradebook.cases.len().div_ceil(CASES_PER_GROUP);
    let beside_names = |groups: usize| {
        SCORE_WIDTH + 2 + groups + gradebook.cases.len().min(groups * CASES_PER_GROUP)
    };
    let rows = gradebook.rows_for_people();
    let names = names(
        &rows,
        width
            .saturating_sub(beside_names(groups))
            .max(NARROWEST_NAMES),
    );
    let name_width = names
        .iter()
        .map(|name| display_width(name))
        .fold("submission".len(), usize::max);
    let groups = (2..=groups)
        .rev()
        .find(|&groups| name_width + beside_names(groups) <= width)
        .unwrap_or(1);
    let lead = |name: &str, score: &str| {
        format!(
            "{name}{} {score:>SCORE_WIDTH$}  ",
            " ".repeat(name_width - display_width(name))
        )
    };

    // A last group of one case is too narrow for its number.
    let firsts = (0..groups)
        .map(|group| group * CASES_PER_GROUP + 1)
        .filter(|&first| first == 1 || first < gradebook.cases.len());
    let ruler: String = firsts
        .map(|first| format!("{first:<0$}", CASES_PER_GROUP + 1))
        .collect();
    let mut text = paint(BOLD, lead("submission", "passed") + ruler.trim_end()) + "\n";
    for (row, name) in rows.iter().zip(&names) {
        if row.why_not_graded().is_some() {
            text += &format!(
                "{}{}\n",
                lead(name, "-"),
                paint(YELLOW.bold(), "not graded")
            );
            continue;
        }
        let mut start = lead(name, &format!("{}/{}", row.passed, row.total));
        for marks in row.cases.chunks(groups * CASES_PER_GROUP) {
            let groups: Vec<String> = marks
                .chunks(CASES_PER_GROUP)
                .map(|group| group.iter().map(symbol).collect())
                .collect();
            text += &(std::mem::replace(&mut start, lead("", "")) + &groups.join(" ") + "\n");
        }
        if !row.confirm.is_empty() {
            text += &format!(
                "{}{}\n",
                lead("", ""),
                paint(YELLOW.bold(), row.standing().words())
            );
        }
    }
    let legend =
        CaseVerdict::OF_RUNS.map(|verdict| format!("{} {}", verdict.symbol(), verdict.name()));
    text += &format!("\n{}\n", legend.join("  "));

    let (rows, graded) = (|| rows.iter().zip(&names), gradebook.graded().count());
    // The lines that a compiler indents are its quotation of the source.
    let reasons = rows().filter_map(|(row, name)| {
        Some(entry(
            name,
            row.why_not_graded()?
                .lines()
                .filter(|line| !line.starts_with(' ')),
            width,
        ))
    });
    text += &section(
        "Not graded, as no program could be built: look at these yourself",
        reasons,
    );
    let doubts = rows().filter(|(row, _)| !row.confirm.is_empty());
    text += &section(
        "To confirm, as the mark rests on a choice of ours",
        doubts.map(|(row, name)| entry(name, row.confirm.iter().map(String::as_str), width)),
    );
    let failures = rows().flat_map(|(row, name)| first_failure(row, name, width));
    text += &section("First failure of each submission", failures);
    let notes = rows().filter(|(row, _)| !row.notes.is_empty());
    text += &section(
        "Notes",
        notes.map(|(row, name)| entry(name, row.notes.iter().map(String::as_str), width)),
    );
    let hardest = gradebook
        .hardest_cases()
        .into_iter()
        .take(HARDEST_SHOWN)
        .map(|(case, failures)| {
            let name = visible(gradebook.cases[case]);
            wrap(
                &format!("{failures} of {graded} failed case {}, {name}", case + 1),
                2,
                width,
            )
        });
    let causes = gradebook
        .commonest_causes()
        .into_iter()
        .take(HARDEST_SHOWN)
        .map(|(cause, students)| {
            wrap(
                &format!("{students} of {graded}, {}: {}", cause, cause.mistake()),
                2,
                width,
            )
        });
    text += &section("Commonest causes", causes);
    text + &section("Cases failed most often", hardest)
}

/// Each as short as `room` asks, unless it would then read as another does.
fn names(rows: &[&Row], room: usize) -> Vec<String> {
    let whole: Vec<&str> = rows.iter().map(|row| row.name).collect();
    let mut rooms = vec![room; whole.len()];
    loop {
        let shown = |(whole, &room): (&&str, &usize)| {
            let is_ample = room > 4 * whole.len() + 4 * NARROWEST_NAMES;
            if is_ample {
                visible(whole)
            } else {
                both_ends(short_name(whole), room)
            }
        };
        let names: Vec<String> = whole.iter().zip(&rooms).map(shown).collect();
        let mut uses: HashMap<&str, usize> = HashMap::default();
        names
            .iter()
            .for_each(|name| *uses.entry(name).or_default() += 1);
        let alike: Vec<usize> = (0..names.len())
            .filter(|&index| uses[&*names[index]] > 1 && names[index] != visible(whole[index]))
            .collect();
        if alike.is_empty() {
            return names;
        }
        alike.into_iter().for_each(|index| rooms[index] += 2);
    }
}

/// A long name keeps both its ends, as that is where names differ.
fn both_ends(name: &str, room: usize) -> String {
    if display_width(&visible(name)) <= room {
        return visible(name);
    }
    let tail = shorten(name, name.len()..name.len(), room / 3).0;
    format!(
        "{}{tail}",
        shorten(name, 0..0, room + 1 - room / 3)
            .0
            .trim_end_matches('…')
    )
}

fn symbol(mark: &Mark) -> String {
    paint(
        if mark.verdict == CaseVerdict::Correct {
            GREEN
        } else {
            RED
        },
        mark.verdict.symbol(),
    )
}

fn first_failure(row: &Row, name: &str, width: usize) -> Option<String> {
    let has_failed = |mark: &&Mark| {
        !matches!(
            mark.verdict,
            CaseVerdict::Correct | CaseVerdict::BuildFailed
        )
    };
    let mark = row.cases.iter().find(has_failed)?;
    let cause = |cause: &Cause| {
        format!(
            "{}cause: {}",
            if cause.whole { "" } else { "partial " },
            cause.code
        )
    };
    let causes: Vec<String> = row.causes.iter().map(cause).collect();
    let title = format!("{name}: {} on {}", mark.verdict.name(), visible(mark.case));
    Some(entry(
        &title,
        mark.message
            .lines()
            .chain(causes.iter().map(String::as_str)),
        width,
    ))
}

fn entry<'a>(title: &str, lines: impl Iterator<Item = &'a str>, width: usize) -> String {
    lines.fold(wrap(title, 2, width), |text, line| {
        text + &wrap(line, 4, width)
    })
}

fn section(title: &str, body: impl Iterator<Item = String>) -> String {
    let body: String = body.collect();
    if body.is_empty() {
        body
    } else {
        format!("\n{}\n{body}", paint(BOLD, title))
    }
}
