//! The core's front in a browser. `page/worker.ts` calls these functions, and `page/answers.ts` has the
//! types of their JSON. An `Err` is a message for the student.

mod obstacle;
mod picture;
mod session;
mod shown;

use serde::Serialize;
use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use crate::checker::Checked;
use crate::checker::lint::fix::{LEFT_ALONE, REWRITTEN, has_mostly_events, plain_form};
use crate::generate::Plan;
use crate::interpreter::Engines;
use crate::parser::transcript::looks_like_one;
use crate::support::{Error, Limits, Progress};
use crate::text::{Foreign, Source, advice, count};
use crate::year::write_drafts;

/// A browser's tab has less memory than a process, and one thread.
const LARGEST_FILE: usize = 10 << 20;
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
    work(Engines {
        limits: &Limits::DEFAULT,
        progress,
    })
}

fn to_json(value: impl Serialize) -> String {
    serde_json::to_string(&value).unwrap_or_default()
}

fn given_up(error: impl Into<Error>) -> String {
    format!("The page stopped at a limit: {}. {ADVICE}", error.into())
}

fn read(bytes: Vec<u8>) -> Result<Source, String> {
    if bytes.len() > LARGEST_FILE {
        return Err(format!(
            "This is more than {} MiB, too much for the page. {ADVICE}",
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
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    // What it is tells more than that it is too large.
    if let Some(foreign) = Foreign::by_signature(&bytes) {
        return Err(refusal_of(foreign));
    }
    let source = read(bytes)?;
    if let Some(foreign) = source.foreign {
        return Err(refusal_of(foreign));
    }
    let holds = if has_mostly_events(&source) {
        Some("events")
    } else if looks_like_one(&source) {
        Some("output")
    } else if source.is_c_or_a_header() {
        return Err(refusal_of(Foreign::CSource));
    } else {
        None
    };
    Ok(new_text(&source, holds, ""))
}

fn refusal_of(foreign: Foreign) -> String {
    let next_step = match foreign {
        Foreign::Program | Foreign::CSource => advice::TEST_A_PROGRAM,
        _ => {
            "Give a plain text file: an input with lines such as `proposta …`, or what your program printed."
        }
    };
    format!("This seems to be {}. {next_step}", foreign.description())
}

fn new_text(source: &Source, holds: Option<&str>, notice: &str) -> String {
    let has_crlf = source
        .lines()
        .next()
        .is_some_and(|line| line.ending == "\r\n");
    to_json(
        json!({ "text": for_an_editor(source), "hasCrlf": has_crlf, "holds": holds, "notice": notice }),
    )
}

/// `check --fix`.
#[wasm_bindgen]
pub fn fix(bytes: Vec<u8>) -> Result<String, String> {
    let plain = plain_form(&read(bytes.clone())?).ok_or(format!("The text was {LEFT_ALONE}."))?;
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
    Ok(new_text(&checked.source, Some("events"), &notice))
}

#[wasm_bindgen(js_name = randomInput)]
pub fn random_input(seed: u32) -> Result<String, String> {
    let plan = Plan::proportional(seed.into(), Plan::COURSES_PROJECTS, None);
    let year = with_engines(|engines| plan.year(engines)).map_err(given_up)?;
    let notice = format!("This is random input {seed}. Save it, and run your program on it.");
    let source = read(write_drafts(&year).into_bytes())?;
    Ok(new_text(&source, Some("events"), &notice))
}
