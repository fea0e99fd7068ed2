//! The gradebook for a script. Fields may be added here, but not changed.

use serde::Serialize;

use super::gradebook::{COMMENT, MARK};
use super::{Gradebook, Mark, Method, PartMark, Row};
use crate::classroom::remarks::Note;
use crate::diagnosis::causes::Cause;

#[derive(Serialize)]
pub struct Document<'a> {
    submissions: Vec<Submission<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    method: Option<&'a Method>,
}

#[derive(Serialize)]
struct Submission<'a> {
    name: &'a str,
    passed: usize,
    total: usize,
    cases: &'a [Mark],
    notes: Vec<String>,
    causes: &'a [Cause],
    confirm: Vec<String>,
    parts: &'a [PartMark],
    reason: &'a str,
    amended: bool,
    #[serde(skip_serializing_if = "str::is_empty")]
    mark: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    comment: &'a str,
}

pub fn document<'a>(gradebook: &'a Gradebook) -> Document<'a> {
    Document {
        submissions: gradebook.submissions.iter().map(submission).collect(),
        method: gradebook.method.as_ref(),
    }
}

fn submission(row: &Row) -> Submission<'_> {
    Submission {
        name: &row.name,
        passed: row.passed,
        total: row.total,
        cases: &row.cases,
        notes: row.notes.iter().map(Note::to_string).collect(),
        causes: &row.causes,
        confirm: row.sentences_to_confirm(),
        parts: &row.parts,
        reason: &row.reason,
        amended: row.is_amended(),
        mark: row.cells.get(MARK),
        comment: row.cells.get(COMMENT),
    }
}
