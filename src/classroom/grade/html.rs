//! The class's page and each student's, which need no network and no script.

use std::io;

use minijinja::value::{Serde, Value};
use minijinja::{Environment, context};

use super::feedback::{FAILED_YEAR_FILE, file_of_example};
use super::{COMMENT, CaseVerdict, Gradebook, MARK, Mark, PartMark, Row, YEARS_CASE};
use crate::classroom::remarks::BuildError;
use crate::classroom::submission::platforms::short_name;
use crate::diagnosis::causes::Cause;
use crate::diagnosis::parts::Part;
use crate::support::disk::seal;
use crate::text::visible;

/// minijinja escapes every value in a template whose name ends in `.html`.
const CLASS: Template = Template {
    name: "page.html",
    text: include_str!("page.html"),
};
const FEEDBACK: Template = Template {
    name: "feedback.html",
    text: include_str!("feedback.html"),
};
const STYLE: &str = include_str!("style.css");

struct Template {
    name: &'static str,
    text: &'static str,
}

pub fn class(gradebook: &Gradebook) -> io::Result<String> {
    let cases: Vec<String> = gradebook.cases.iter().map(|case| visible(case)).collect();
    let rows: Vec<Value> = gradebook
        .rows_for_people()
        .into_iter()
        .map(class_row)
        .collect();
    let legend = CaseVerdict::OF_RUNS.map(|verdict| (verdict.name(), symbol(verdict)));
    let page = context! {
        method => Serde(&gradebook.method),
        cases => Serde(cases),
        rows,
        parts => Serde(Part::ALL),
        graded => gradebook.graded().count(),
        legend => Serde(legend),
        hardest => Serde(gradebook.hardest_cases()),
        commonest => Serde(gradebook.commonest_causes()),
    };
    fill(CLASS, page)
}

fn class_row(row: &Row) -> Value {
    let mut marks = Vec::new();
    for (case, mark) in row.cases.iter().enumerate() {
        let mut groups = row.details.failures.iter();
        let group = groups.position(|group| group.cases.contains(&case));
        marks.push(context! {
            case => visible(&mark.case),
            verdict => mark.verdict.name(),
            symbol => symbol(mark.verdict),
            section => group.unwrap_or(0) + 1,
        });
    }
    context! {
        marks,
        failures => Serde(&row.details.failures),
        confirm => Serde(row.sentences_to_confirm()),
        causes => causes(&row.causes),
        ..about(row)
    }
}

fn symbol(verdict: CaseVerdict) -> char {
    match verdict {
        CaseVerdict::Correct => '✓',
        _ => verdict.symbol(),
    }
}

/// It is given one row, so it can hold nothing of any other student. Of cases that `are_secret`, it has
/// only the names and the verdicts.
pub fn feedback(row: &Row, are_secret: bool) -> io::Result<String> {
    let mut examples = Vec::new();
    for (index, example) in row.details.examples.iter().enumerate() {
        let file = file_of_example(example, index);
        examples
            .push(context! { causes => causes(&example.causes), shown => Serde(example), file });
    }
    let mut doubts = Vec::new();
    for doubt in row.doubts.iter().filter(|doubt| !doubt.is_the_teachers()) {
        doubts.push(doubt.words());
    }
    let page = context! {
        examples,
        failed => failed_cases(row, are_secret),
        are_secret,
        is_to_confirm => !row.doubts.is_empty(),
        doubts => Serde(doubts),
        warnings => Serde(&row.details.warnings),
        not_c89 => row.details.not_c89.as_deref(),
        ..about(row)
    };
    fill(FEEDBACK, page)
}

/// Of the cases that failed alike, the smallest stands for all.
fn failed_cases(row: &Row, are_secret: bool) -> Vec<Value> {
    let mut failed = Vec::new();
    for group in &row.details.failures {
        let marks: Vec<&Mark> = group.cases.iter().map(|&case| &row.cases[case]).collect();
        let names: Vec<String> = marks.iter().map(|mark| visible(&mark.case)).collect();
        let mut how = None;
        let mut file = None;
        if !are_secret {
            how = marks[0].message.lines().next();
            if marks.iter().any(|mark| mark.case == YEARS_CASE) {
                file = Some(FAILED_YEAR_FILE);
            }
        }
        failed.push(context! { names => Serde(names), verdict => group.verdict.name(), how, file });
    }
    failed
}

fn about(row: &Row) -> Value {
    let part = |judged: &PartMark| {
        context! {
            name => judged.part.name(),
            meaning => judged.part.meaning(),
            verdict => judged.verdict.name(),
            remark => judged.remark.as_str(),
        }
    };
    context! {
        name => visible(short_name(&row.name)),
        whole_name => visible(&row.name),
        passed => row.passed,
        total => row.total,
        parts => row.parts.iter().map(part).collect::<Vec<_>>(),
        notes => Serde(row.telling_notes()),
        reason => row.reason.as_str(),
        amended => row.is_amended(),
        mark => row.cells.get(MARK),
        comment => row.cells.get(COMMENT),
        unbuilt => row.why_not_graded.as_ref().map(BuildError::to_string),
        unbuilt_in_short => row.why_not_graded.as_ref().map(BuildError::headline),
    }
}

fn causes(causes: &[Cause]) -> Vec<Value> {
    let cause =
        |cause: &Cause| context! { message => cause.message.as_str(), rule => cause.code.rule() };
    causes.iter().map(cause).collect()
}

fn fill(template: Template, values: Value) -> io::Result<String> {
    let mut environment = Environment::new();
    environment.add_filter("prose", prose);
    let values = context! { style => Value::from_safe_string(STYLE.to_owned()), ..values };
    match environment.render_named_str(template.name, template.text, values) {
        Ok(page) => Ok(seal::sealed(&(page + "\n"))),
        Err(error) => Err(io::Error::other(error)),
    }
}

/// Our own words mark code with backticks, so every second part between them is code.
fn prose(text: &str) -> Value {
    let mut html = String::new();
    for (index, part) in text.split('`').enumerate() {
        let part = minijinja::HtmlEscape(part);
        if index % 2 == 1 {
            html += &format!("<code>{part}</code>");
        } else {
            html += &part.to_string();
        }
    }
    Value::from_safe_string(html)
}
