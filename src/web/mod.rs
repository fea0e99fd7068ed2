//! The core's front in a browser. `page/worker.ts` calls these functions, and `page/answers.ts` has the
//! types of their JSON. An `Err` is a message for the student.

mod contents;
mod obstacle;
mod picture;
mod place;
mod session;
mod shown;

use serde::Serialize;
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::checker::Checked;
use crate::checker::lint::fix::{LEFT_ALONE, REWRITTEN, is_meant_as_an_input, plain_form};
use crate::generate::Plan;
use crate::interpreter::Engines;
use crate::support::{Error, Limits, Progress};
use crate::text::{Foreign, Source, advice, count};
use crate::year::write_drafts;
use contents::{FileKind, is_plainly, likely_kind};

/// A browser's tab has less memory than a process, and one thread.
const LARGEST_FILE: usize = 10 << 20;
/// Enough to tell what a file is that is too large.
const START_OF_A_FILE: usize = 1 << 16;
const ADVICE: &str = "The command line can do more.";

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_name = reportProgress)]
    fn report_progress(stage: &str, done: f64, total: f64);
}

fn with_engines<T>(work: impl FnOnce(Engines) -> T) -> T {
    let progress = &Progress::with_listener(|progress| {
        let stage = progress.stage();
        report_progress(stage.name, progress.done() as f64, stage.total as f64);
    });
    work(Engines::new(&Limits::DEFAULT, progress))
}

fn to_json(value: impl Serialize) -> String {
    serde_json::to_string(&value).unwrap_or_default()
}

fn given_up(error: impl Into<Error>) -> String {
    format!("The page stopped at a limit: {}. {ADVICE}", error.into())
}

/// `given_as` is the editor that the bytes are in, or are meant for.
fn read(mut bytes: Vec<u8>, given_as: FileKind) -> Result<Source, String> {
    if bytes.len() > LARGEST_FILE {
        bytes.truncate(START_OF_A_FILE);
        let start = Source::new(bytes).map_err(given_up)?;
        let advice = match likely_kind(&start).unwrap_or(given_as) {
            FileKind::Events => ADVICE,
            FileKind::Output => {
                "An output this long most likely comes from an endless loop in your program."
            }
        };
        return Err(format!(
            "This is more than {} MiB, too much for the page. {advice}",
            LARGEST_FILE >> 20
        ));
    }
    Source::new(bytes).map_err(given_up)
}

/// An editor knows one line end, and must count lines as the reader does.
fn for_an_editor(source: &Source) -> String {
    let mut text = String::new();
    for line in source.lines() {
        text += line.text;
        if !line.ending.is_empty() {
            text += "\n";
        }
    }
    text
}

/// What the page needs to open.
#[wasm_bindgen]
pub fn about() -> String {
    to_json(json!({
        "largestFile": LARGEST_FILE,
        "committee": picture::COMMITTEE,
        "crash": format!("The page could not finish this work, as happens when memory runs out. {ADVICE}"),
        "events": include_str!("../../examples/assignment.txt"),
        "output": include_str!("../../examples/assignment.wrong"),
    }))
}

/// A file's text, and what it seems to be. It refuses what is no text, or is a program's source.
#[wasm_bindgen]
pub fn decode(bytes: Vec<u8>, is_for_the_input: bool) -> Result<String, String> {
    // What it is tells more than that it is too large.
    if let Some(foreign) = Foreign::by_signature(&bytes) {
        return Err(refusal_of(foreign));
    }
    let mut given_as = FileKind::Output;
    if is_for_the_input {
        given_as = FileKind::Events;
    }
    let source = read(bytes, given_as)?;
    if let Some(foreign) = source.foreign {
        return Err(refusal_of(foreign));
    }
    let holds = likely_kind(&source);
    if holds.is_none() && source.is_c_or_a_header() {
        return Err(refusal_of(Foreign::CSource));
    }
    Ok(to_json(json!({
        "file": NewText::of(&source, ""),
        "holds": holds,
        "isPlain": holds.is_some_and(|kind| is_plainly(kind, &source)),
    })))
}

fn refusal_of(foreign: Foreign) -> String {
    let next_step = match foreign {
        Foreign::Program | Foreign::CSource => advice::TEST_A_PROGRAM,
        Foreign::Excel => advice::SAVE_AS_CSV,
        _ => {
            "Give a plain text file: an input with lines such as `proposta …`, or what your program printed."
        }
    };
    format!("This seems to be {}. {next_step}", foreign.description())
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct NewText<'a> {
    text: String,
    has_crlf: bool,
    notice: &'a str,
}

impl<'a> NewText<'a> {
    fn of(source: &Source, notice: &'a str) -> Self {
        let first_line = source.lines().next();
        Self {
            text: for_an_editor(source),
            has_crlf: first_line.is_some_and(|line| line.ending == "\r\n"),
            notice,
        }
    }
}

/// `check --fix`.
#[wasm_bindgen]
pub fn fix(bytes: Vec<u8>) -> Result<String, String> {
    let source = read(bytes.clone(), FileKind::Events)?;
    let Some(plain) = plain_form(&source) else {
        if is_meant_as_an_input(&source) {
            let problem = "Fix changed nothing, as too many lines have errors. \
                Correct the errors first, and then press Fix again.";
            return Err(problem.to_owned());
        }
        return Err(format!("The text was {LEFT_ALONE}."));
    };
    if plain.text().as_bytes() == bytes {
        return Err(
            "There is nothing to fix automatically. Any mistakes that are listed need your own edit."
                .to_owned(),
        );
    }
    let mut notice = format!("The input was {REWRITTEN}.");
    let checked = Checked::quietly(plain);
    if checked.problems.errors > 0 {
        let errors = count(checked.problems.errors, "error");
        notice += &format!(" It still has {errors}, which only you can correct.");
    }
    Ok(to_json(json!({
        "file": NewText::of(&checked.source, &notice),
        "withItsLineEnds": checked.source.text(),
    })))
}

#[wasm_bindgen(js_name = randomInput)]
pub fn random_input(seed: u32) -> Result<String, String> {
    let plan = Plan::proportional(seed.into(), Plan::COURSES_PROJECTS, None);
    let year = with_engines(|engines| plan.year(engines)).map_err(given_up)?;
    let notice = format!("This is random input {seed}. Save it, and run your program on it.");
    let source = read(write_drafts(&year).into_bytes(), FileKind::Events)?;
    Ok(to_json(NewText::of(&source, &notice)))
}
