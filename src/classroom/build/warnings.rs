//! What the compiler has to say about a program that builds. None of it changes a mark.

use std::io;

use serde::{Deserialize, Serialize};

use super::job::{Built, Job};
use super::messages::{self, CompilerMessage, LONGEST_LINE, Level, RENAMED};
use crate::classroom::submission::paths;
use crate::text::{count, printable};

/// The warnings that often name a real mistake, the likeliest first.
const SERIOUS: &str = "return-type uninitialized sometimes-uninitialized maybe-uninitialized parentheses \
    return-local-addr return-stack-address use-after-free array-bounds stringop-overflow format-overflow format \
    int-conversion incompatible-pointer-types implicit-function-declaration sizeof-pointer-memaccess sizeof-pointer-div \
    sizeof-array-argument empty-body misleading-indentation dangling-else unused-value address string-compare \
    tautological-compare sequence-point unsequenced implicit-fallthrough";
const MOST_SHOWN: usize = 5;

/// A compiler's warning. Its texts are safe to print.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Warning {
    /// `main.c:7: …`
    pub message: String,
    pub source_line: String,
    #[serde(skip)]
    flag: String,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Warnings {
    /// The serious ones first.
    pub shown: Vec<Warning>,
    pub others: usize,
    pub has_void_main: bool,
}

impl Warnings {
    /// `output` is that of one of the program's builds.
    pub fn of(built: &Built, output: &str) -> Self {
        let mut all: Vec<Warning> = Vec::new();
        let warnings = messages::read(output).filter(|message| message.level == Level::Warning);
        for warning in warnings
            .take(500)
            .filter_map(|message| warning(built, &message))
        {
            if !all.contains(&warning) {
                all.push(warning);
            }
        }
        all.sort_by_key(|warning| {
            SERIOUS
                .split(' ')
                .position(|flag| flag == warning.flag)
                .unwrap_or(usize::MAX)
        });
        let has_void_main = all
            .iter()
            .any(|warning| warning.message.contains("return type of 'main' is not"));
        let others = all.drain(all.len().min(MOST_SHOWN)..).count();
        Self {
            shown: all,
            others,
            has_void_main,
        }
    }

    /// A function that ends with no `return` may work, but only without optimisation.
    pub fn missing_return(&self) -> Option<&Warning> {
        self.shown
            .iter()
            .find(|warning| warning.flag == "return-type" && warning.message.contains("non-void"))
    }
}

fn warning(built: &Built, message: &CompilerMessage) -> Option<Warning> {
    let place = message.place?;
    let line = place.line;
    let workspace = &built.job.workspace;
    let file = workspace.file_named("", place.file)?;
    let source = workspace.read(file)?;
    let source_line = source.lines().find(|found| found.number == line)?;
    let text = message.text.replace(RENAMED, "");
    Some(Warning {
        message: printable(&format!("{file}:{line}: {text}"), LONGEST_LINE),
        source_line: printable(source_line.text.trim(), 200),
        flag: message.flag().unwrap_or_default().to_owned(),
    })
}

/// A note on what the course's `-std=c89 -pedantic` objects to.
pub fn not_c89(built: &Built) -> io::Result<Option<String>> {
    let job = &built.job;
    if job.is_the_teachers() || built.sources.iter().any(|file| paths::is_cpp(file)) {
        return Ok(None);
    }
    let mut strict = Job {
        flags: "-fsyntax-only -std=c89 -pedantic".to_owned(),
        ..job.clone()
    };
    strict
        .remedies
        .retain(|remedy| !remedy.flags().starts_with("-std"));
    let output = strict.attempt()?.output;
    // What the usual dialect warns of too is no matter of C89.
    let usual: Vec<CompilerMessage> = messages::read(&built.compiler_output).collect();
    let is_usual = |message: &CompilerMessage| {
        let mut same_place = usual.iter().filter(|usual| usual.place == message.place);
        same_place.any(|usual| usual.text == message.text)
    };
    let objections = messages::read(&output).filter(|message| !is_usual(message));
    let mut objections = objections.filter_map(|message| warning(built, &message));
    let Some(first) = objections.next() else {
        return Ok(None);
    };
    let note = format!("it is not C89: `-std=c89 -pedantic` says {}", first.message);
    Ok(Some(match objections.count() {
        0 => note,
        rest => format!("{note} (and {})", count(rest, "more message")),
    }))
}
