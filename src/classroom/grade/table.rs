//! The gradebook for a terminal: the grid, and under it what a teacher should read.

use super::{Gradebook, PartMark, Row, grid};
use crate::classroom::submission::platforms::short_name;
use crate::diagnosis::parts::PartVerdict;
use crate::text::{BOLD, paint, visible, wrap};

const HARDEST_SHOWN: usize = 5;

pub fn render(gradebook: &Gradebook, width: usize) -> String {
    let rows = gradebook.rows_for_people();
    let names = names(&rows);
    let about_each = |lines_of: &dyn Fn(&Row) -> Vec<String>| {
        let mut text = String::new();
        for (row, name) in rows.iter().zip(&names) {
            let lines = lines_of(row);
            if !lines.is_empty() {
                text += &entry(name, &lines, width);
            }
        }
        text
    };
    let mut text = grid::render(gradebook, &rows, &names, width);
    text += &section(
        "Not graded, as no program could be built: look at these yourself",
        &about_each(&why_not_graded),
    );
    text += &section(
        "To confirm, as the mark rests on a choice of ours",
        &about_each(&|row| row.confirm.clone()),
    );
    text += &section("Why cases were lost", &about_each(&reason));
    if gradebook.has_own_cases {
        let mut failures = String::new();
        for (row, name) in rows.iter().zip(&names) {
            failures += &first_failure(row, name, width).unwrap_or_default();
        }
        text += &section("First failure of each submission", &failures);
    } else {
        text += &section(
            "The parts that are not right",
            &about_each(&parts_not_right),
        );
    }
    text += &section("Notes", &about_each(&|row| row.notes.clone()));
    text += &section("Commonest causes", &commonest_causes(gradebook, width));
    text + &section("Cases failed most often", &hardest_cases(gradebook, width))
}

/// Without Moodle's words, unless two would then read alike.
fn names(rows: &[&Row]) -> Vec<String> {
    let mut names = Vec::new();
    for row in rows {
        let short = short_name(&row.name);
        let alike = rows.iter().filter(|other| short_name(&other.name) == short);
        names.push(visible(if alike.count() > 1 { &row.name } else { short }));
    }
    names
}

fn why_not_graded(row: &Row) -> Vec<String> {
    let lines = row.why_not_graded().unwrap_or_default().lines();
    // The lines that a compiler indents are its quotation of the source.
    lines
        .filter(|line| !line.starts_with(' '))
        .map(str::to_owned)
        .collect()
}

fn reason(row: &Row) -> Vec<String> {
    row.reason.lines().map(str::to_owned).collect()
}

/// With no wrong part to tell of it, the first failure too.
fn parts_not_right(row: &Row) -> Vec<String> {
    let mut lines = Vec::new();
    if row.why_not_graded().is_some() {
        return lines;
    }
    for judged in &row.parts {
        if judged.verdict != PartVerdict::Right {
            let verdict = judged.verdict.name();
            lines.push(format!("{} is {verdict}: {}", judged.part, judged.remark));
        }
    }
    let is_wrong = |judged: &PartMark| judged.verdict == PartVerdict::Wrong;
    if !row.parts.iter().any(is_wrong)
        && let Some(mark) = row.first_failure()
    {
        let case = visible(&mark.case);
        lines.push(format!("{} on {case}:", mark.verdict.name()));
        lines.extend(mark.message.lines().map(str::to_owned));
    }
    lines
}

fn first_failure(row: &Row, name: &str, width: usize) -> Option<String> {
    if row.why_not_graded().is_some() {
        return None;
    }
    let mark = row.first_failure()?;
    let mut lines: Vec<String> = mark.message.lines().map(str::to_owned).collect();
    for cause in &row.causes {
        lines.push(format!("cause: {}", cause.code.name()));
    }
    let title = format!("{name}: {} on {}", mark.verdict.name(), visible(&mark.case));
    Some(entry(&title, &lines, width))
}

fn commonest_causes(gradebook: &Gradebook, width: usize) -> String {
    let graded = gradebook.graded().count();
    let mut text = String::new();
    for cause in gradebook.commonest_causes().into_iter().take(HARDEST_SHOWN) {
        let name = cause.code.name();
        let line = format!(
            "{} of {graded}, {name}: {}",
            cause.students, cause.behaviour
        );
        text += &wrap(&line, 2, width);
    }
    text
}

fn hardest_cases(gradebook: &Gradebook, width: usize) -> String {
    let graded = gradebook.graded().count();
    let mut text = String::new();
    for case in gradebook.hardest_cases().into_iter().take(HARDEST_SHOWN) {
        let name = visible(gradebook.cases[case.index]);
        let number = case.index + 1;
        let line = format!("{} of {graded} failed case {number}, {name}", case.students);
        text += &wrap(&line, 2, width);
    }
    text
}

fn entry(title: &str, lines: &[String], width: usize) -> String {
    let mut text = wrap(title, 2, width);
    for line in lines {
        text += &wrap(line, 4, width);
    }
    text
}

fn section(title: &str, body: &str) -> String {
    if body.is_empty() {
        return String::new();
    }
    format!("\n{}\n{body}", paint(BOLD, title))
}
