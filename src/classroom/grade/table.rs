//! The gradebook for a terminal: the grid, and under it what a teacher should read.

use super::{Gradebook, PartMark, Row, grid};
use crate::classroom::remarks::Doubt;
use crate::classroom::submission::platforms::short_name;
use crate::diagnosis::parts::PartVerdict;
use crate::text::{BOLD, paint, visible, wrap};

const HARDEST_SHOWN: usize = 5;

pub fn render(gradebook: &Gradebook, width: usize) -> String {
    let rows = gradebook.rows_for_people();
    let names = names(&rows);
    let about_each = |lines_of: &dyn Fn(&Row) -> String| {
        let mut text = String::new();
        for (row, name) in rows.iter().zip(&names) {
            let lines = lines_of(row);
            if !lines.is_empty() {
                text += &wrap(name, 2, width);
                text += &lines;
            }
        }
        text
    };
    let mut text = grid::render(gradebook, &rows, &names, width);
    text += &section(
        "Not graded, as no program could be built: look at these yourself",
        &about_each(&|row| why_not_graded(row, width)),
    );
    text += &section("To confirm", &about_each(&|row| doubts(row, width)));
    // With a folder of results, the pages show each failure.
    let shows_failures = gradebook.has_own_cases && gradebook.method.is_none();
    text += &section(
        "Why cases were lost",
        &about_each(&|row| why_cases_were_lost(row, shows_failures, width)),
    );
    text += &section(
        "Notes",
        &about_each(&|row| wrapped(&row.telling_notes(), width)),
    );
    text += &section("Commonest causes", &commonest_causes(gradebook, width));
    text + &section("Cases failed most often", &hardest_cases(gradebook, width))
}

/// The names lack Moodle's words, unless two would then read alike.
fn names(rows: &[&Row]) -> Vec<String> {
    let mut names = Vec::new();
    for row in rows {
        let short = short_name(&row.name);
        let alike = rows.iter().filter(|other| short_name(&other.name) == short);
        names.push(visible(if alike.count() > 1 { &row.name } else { short }));
    }
    names
}

fn why_not_graded(row: &Row, width: usize) -> String {
    match &row.why_not_graded {
        Some(error) => wrapped(&error.lines(), width),
        None => String::new(),
    }
}

fn doubts(row: &Row, width: usize) -> String {
    let amendment = row.doubts.iter().find_map(Doubt::amendment);
    let (Some(files), Some(folder)) = (amendment, &row.amendment_folder) else {
        return wrapped(&row.sentences_to_confirm(), width);
    };
    let mut lines: Vec<String> = row.doubts.iter().map(Doubt::words).collect();
    lines.push(format!(
        "Clear `status` or write a mark in the sheet, or put {files} in:"
    ));
    // A path is never broken, so that it can be pasted.
    format!(
        "{}    {}\n",
        wrapped(&lines, width),
        visible(&folder.to_string_lossy())
    )
}

/// With no wrong part to tell of it, the first failure too.
fn why_cases_were_lost(row: &Row, shows_failure: bool, width: usize) -> String {
    let (Some(mark), true) = (row.first_failure(), row.is_graded()) else {
        return String::new();
    };
    let mut lines = vec![row.reason.clone()];
    let is_wrong = |judged: &PartMark| judged.verdict == PartVerdict::Wrong;
    if shows_failure || !row.parts.iter().any(is_wrong) {
        lines.push(format!(
            "{} on {}:",
            mark.verdict.name(),
            visible(&mark.case)
        ));
        lines.extend(mark.message.lines().map(str::to_owned));
    }
    wrapped(&lines, width)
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
    let mut cases = gradebook.hardest_cases();
    // What only one student fails has been said above.
    cases.retain(|case| case.students > 1);
    for case in cases.into_iter().take(HARDEST_SHOWN) {
        let name = visible(gradebook.cases[case.index]);
        let number = case.index + 1;
        let line = format!("{} of {graded} failed case {number}, {name}", case.students);
        text += &wrap(&line, 2, width);
    }
    text
}

fn wrapped(lines: &[String], width: usize) -> String {
    lines.iter().map(|line| wrap(line, 4, width)).collect()
}

fn section(title: &str, body: &str) -> String {
    if body.is_empty() {
        return String::new();
    }
    format!("\n{}\n{body}", paint(BOLD, title))
}
