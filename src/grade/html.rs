//! The gradebook as one page that needs no network and no script.

use std::io;

use minijinja::value::{Serde, Value};
use minijinja::{Environment, context};

use super::{Gradebook, Mark, Row, Verdict};
use crate::text::visible;

/// minijinja escapes every value in a template whose name ends in `.html`.
const TEMPLATE: (&str, &str) = ("page.html", include_str!("page.html"));

pub fn render(gradebook: &Gradebook) -> io::Result<String> {
    let symbol = |verdict: Verdict| if verdict == Verdict::Correct { '✓' } else { verdict.symbol() };
    let mark = |mark: &Mark| {
        let detail = if mark.explanation.is_empty() { &mark.message } else { &mark.explanation };
        context! { case => visible(mark.case), verdict => mark.verdict.name(), symbol => symbol(mark.verdict), detail => detail.as_str() }
    };
    let row = |row: &Row| {
        let marks: Vec<Value> = row.cases.iter().map(mark).collect();
        context! { name => visible(row.name), passed => row.passed, total => row.total, marks, notes => Serde(&row.notes) }
    };
    let cases: Vec<String> = gradebook.cases.iter().map(|case| visible(&case.name)).collect();
    let page = context! {
        cases => Serde(cases),
        rows => gradebook.submissions.iter().map(row).collect::<Vec<_>>(),
        legend => Serde(Verdict::ALL.map(|verdict| (verdict.name(), symbol(verdict)))),
        hardest => Serde(gradebook.hardest_cases()),
    };
    Environment::new()
        .render_named_str(TEMPLATE.0, TEMPLATE.1, page)
        .map(|page| page + "\n")
        .map_err(io::Error::other)
}
