//! The class's page and each student's, which need no network and no script.

use std::io;

use minijinja::value::{Serde, Value};
use minijinja::{Environment, context};

use super::feedback::{FAILED_YEAR_FILE, file_of_example, inputs};
use super::gradebook::doubt_in;
use super::{CaseVerdict, Gradebook, PartMark, Row, YEARS_CASE};
use crate::classroom::submission::platforms::short_name;
use crate::diagnosis::causes::Cause;
use crate::diagnosis::parts::Part;
use crate::disk::seal;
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
        confirm => Serde(&row.confirm),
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

/// It is given one row, so it can hold nothing of any other student. Of cases that `are_secret`, it quotes no line.
pub fn feedback(row: &Row, are_secret: bool) -> io::Result<String> {
    let mut examples = Vec::new();
    for (index, example) in row.details.examples.iter().enumerate() {
        let file = example
            .whole_input
            .as_ref()
            .map(|_| file_of_example(example, index));
        examples
            .push(context! { causes => causes(&example.causes), shown => Serde(example), file });
    }
    let mut failed = Vec::new();
    for mark in row
        .cases
        .iter()
        .filter(|mark| mark.verdict != CaseVerdict::Correct)
    {
        let mut how = mark.message.lines().next().unwrap_or_default();
        let mut file = None;
        if are_secret {
            how = "";
        } else if mark.case == YEARS_CASE {
            file = Some(FAILED_YEAR_FILE);
        }
        failed.push(
            context! { case => visible(&mark.case), verdict => mark.verdict.name(), how, file },
        );
    }
    let doubts: Vec<&str> = row
        .confirm
        .iter()
        .filter_map(|sentence| doubt_in(sentence))
        .collect();
    let checksums: Vec<String> = inputs(row)
        .iter()
        .map(|input| seal::checksum(input.text.as_bytes()))
        .collect();
    let page = context! {
        examples,
        failed,
        are_secret,
        is_to_confirm => !row.confirm.is_empty(),
        doubts => Serde(doubts),
        checksums => Serde(checksums),
        warnings => Serde(&row.details.warnings),
        not_c89 => row.details.not_c89.as_deref(),
        ..about(row)
    };
    fill(FEEDBACK, page)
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
        amended => row.amended,
        unbuilt => row.why_not_graded(),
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
