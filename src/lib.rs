//! The reference interpreter, linter and judge for the *Finanziamenti* algorithms assignment.
//!
//! [`check()`] reads an event file. If it has no error, its [`Events`] can be [`run`], and a
//! program's output can be [judged](judge()) against them.
//!
//! ```
//! let checked = finanziamenti::check("registrazione 1 Banca 90 3 20 60 330\n".as_bytes())?;
//! let events = checked.events().ok_or("the file has errors")?;
//!
//! let mut transcript = Vec::new();
//! finanziamenti::run(events, &mut transcript)?;
//! assert!(transcript.starts_with(b"Comitato finanzia budget residuo 90\n"));
//! assert!(finanziamenti::judge(events, transcript.as_slice())?.is_right());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]
// The page uses only a part of the core.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

mod checker;
#[cfg(not(target_family = "wasm"))]
mod classroom;
#[cfg(not(target_family = "wasm"))]
mod cli;
mod diagnosis;
mod diff;
mod engines;
mod generate;
mod interpreter;
mod parser;
mod support;
mod text;
#[cfg(target_family = "wasm")]
mod web;
mod year;

use std::io::{BufWriter, Read, Write};

pub use checker::{Checked, Diagnostic, Events, Severity};
#[cfg(not(target_family = "wasm"))]
pub use cli::main;
pub use diff::Verdict;
pub use support::{Error, Refusal};

use checker::MOST_PROBLEMS;
use diff::Strictness;
use interpreter::{Engines, keep_decision, write_transcript};
use support::{Limits, Progress};
use text::Source;

/// Reads and checks an event file, in any encoding that the `check` command accepts.
///
/// # Errors
/// Only if the file cannot be read or is larger than 256 MiB. Its errors and warnings are in the result.
pub fn check(file: impl Read) -> Result<Checked, Error> {
    let source = Source::read(file)?;
    Ok(Checked::new(source, MOST_PROBLEMS, &Progress::default()))
}

/// Runs the year, and writes its transcript.
///
/// # Errors
/// If a write fails, or an engine reaches its default limit.
pub fn run(events: &Events, transcript: impl Write) -> Result<(), Error> {
    let progress = Progress::default();
    let engines = Engines::new(&Limits::DEFAULT, &progress);
    write_transcript(events, engines, keep_decision, BufWriter::new(transcript))
}

/// Judges a program's output as the `diff` command does: any optimal selection is right, and
/// layout is forgiven.
///
/// # Errors
/// If the output cannot be read, or an engine reaches its default limit.
pub fn judge(events: &Events, output: impl Read) -> Result<Verdict, Error> {
    let progress = Progress::default();
    let engines = Engines::new(&Limits::DEFAULT, &progress);
    let output = Source::read(output)?;
    let judgement = diff::judge(events, &output, Strictness::Lenient, engines)?;
    Ok(judgement.verdict())
}
