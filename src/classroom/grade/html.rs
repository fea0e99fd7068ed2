//! The class's page and each student's, which need no network and no script.

use std::io;

use minijinja::value::{Serde, Value};
use minijinja::{Environment, context};

use super::{CaseVerdict, Gradebook, Row, seal};
use crate::classroom::submission::platforms::short_name;
use crate::diagnosis::causes::Cause;
use crate::diagnosis::parts::JudgedPart;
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
        let mut groups = row.failures.iter();
        let group = groups.position(|group| group.cases.contains(&case));
        marks.push(context! {
            case => visible(mark.case),
            verdict => mark.verdict.name(),
            symbol => symbol(mark.verdict),
            section => group.unwrap_or(0) + 1,
        });
    }
    context! {
        marks,
        failures => Serde(&row.failures),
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

/// It is given one row, so it can hold nothing of any other student.
pub fn feedback(row: &Row) -> io::Result<String> {
    let mut examples = Vec::new();
    for example in &row.examples {
        let mut found = example.causes.clone();
        // The part's other causes, which this input may not show.
        let judged = row
            .parts
            .iter()
            .find(|judged| Some(judged.part) == example.part);
        for suspect in judged.map(JudgedPart::suspects).unwrap_or_default() {
            if found.iter().all(|cause| cause.code != suspect.cause.code) {
                found.push(suspect.cause.clone());
            }
        }
        examples.push(context! { causes => causes(&found), shown => Serde(example) });
    }
    let page = context! {
        examples,
        warnings => Serde(&row.warnings),
        not_c89 => row.not_c89.as_deref(),
        ..about(row)
    };
    fill(FEEDBACK, page)
}

fn about(row: &Row) -> Value {
    let part = |judged: &JudgedPart| {
        context! {
            name => judged.part.name(),
            meaning => judged.part.meaning(),
            verdict => judged.verdict.name(),
            remark => judged.remark(),
        }
    };
    context! {
        name => visible(short_name(row.name)),
        whole_name => visible(row.name),
        passed => row.passed,
        total => row.total,
        parts => row.parts.iter().map(part).collect::<Vec<_>>(),
        notes => Serde(&row.notes),
        confirm => Serde(&row.confirm),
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
