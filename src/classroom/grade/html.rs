//! The class's page and each student's, which need no network and no script.

use std::io;

use minijinja::value::{Serde, Value};
use minijinja::{Environment, context};

use super::{CaseVerdict, Gradebook, Mark, Row, seal};
use crate::classroom::submission::platforms::short_name;
use crate::diff::causes::Cause;
use crate::diff::parts::JudgedPart;
use crate::text::visible;

/// minijinja escapes every value in a template whose name ends in `.html`.
const CLASS: (&str, &str) = ("page.html", include_str!("page.html"));
const FEEDBACK: (&str, &str) = ("feedback.html", include_str!("feedback.html"));
const STYLE: &str = include_str!("style.css");

pub fn class(gradebook: &Gradebook) -> io::Result<String> {
    let symbol = |verdict: CaseVerdict| {
        if verdict == CaseVerdict::Correct {
            '✓'
        } else {
            verdict.symbol()
        }
    };
    let row = |row: &Row| {
        let mark = |(case, mark): (usize, &Mark)| {
            let section = row
                .mistakes
                .iter()
                .position(|mistake| mistake.cases.contains(&case))
                .unwrap_or(0)
                + 1;
            context! { case => visible(mark.case), verdict => mark.verdict.name(), symbol => symbol(mark.verdict), section }
        };
        let marks: Vec<Value> = row.cases.iter().enumerate().map(mark).collect();
        context! { marks, mistakes => Serde(&row.mistakes), causes => causes(&row.causes), ..about(row) }
    };
    let cases: Vec<String> = gradebook.cases.iter().map(|case| visible(case)).collect();
    let common = gradebook
        .commonest_causes()
        .into_iter()
        .map(|(code, students)| (code, code.mistake(), students));
    let page = context! {
        cases => Serde(cases),
        rows => gradebook.rows_for_people().into_iter().map(row).collect::<Vec<_>>(),
        graded => gradebook.graded().count(),
        legend => Serde(CaseVerdict::OF_RUNS.map(|verdict| (verdict.name(), symbol(verdict)))),
        hardest => Serde(gradebook.hardest_cases()),
        commonest => Serde(common.collect::<Vec<_>>()),
    };
    fill(CLASS, page)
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
        |cause: &Cause| context! { message => cause.message.as_str(), rule => cause.code.reason() };
    causes.iter().map(cause).collect()
}

fn fill((name, template): (&str, &str), values: Value) -> io::Result<String> {
    let mut environment = Environment::new();
    // Our own words mark code with backticks.
    environment.add_filter("prose", |text: &str| {
        let parts = text
            .split('`')
            .map(|part| minijinja::HtmlEscape(part).to_string())
            .enumerate();
        let parts = parts.map(|(index, part)| {
            if index % 2 == 1 {
                format!("<code>{part}</code>")
            } else {
                part
            }
        });
        Value::from_safe_string(parts.collect::<String>())
    });
    let values = context! { style => Value::from_safe_string(STYLE.to_owned()), ..values };
    environment
        .render_named_str(name, template, values)
        .map(|page| seal::sealed(&(page + "\n")))
        .map_err(io::Error::other)
}
