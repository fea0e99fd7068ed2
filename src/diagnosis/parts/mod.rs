//! Judges each part of the assignment on its own, going on from the program's own answers.
//!
//! A part has several `topics`, and each topic has small inputs on which one rule alone decides.
//! `assess` takes them in order, so that a mistake that it has seen is not counted again.
//! All this comes after the verdict, and has no say in it.

mod assess;
mod fault;
mod one_output;
mod probe;
pub mod symptom;
mod table;
mod topics;
mod wording;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use assess::{Facts, assess};
pub use fault::Fault;
pub use one_output::causes_of;
pub use probe::{CASES, LARGE_INPUTS, Probe};

use super::causes::{Suspect, each_once};
use crate::text::{CauseCode, and_list};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    Wording,
    Report,
    Selection,
    Withdrawal,
    Cancellation,
    Committee,
    Size,
}

impl Part {
    pub const ALL: [Self; 7] = [
        Self::Wording,
        Self::Report,
        Self::Selection,
        Self::Withdrawal,
        Self::Cancellation,
        Self::Committee,
        Self::Size,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Wording => "wording",
            Self::Report => "report",
            Self::Selection => "selection",
            Self::Withdrawal => "withdrawal",
            Self::Cancellation => "cancellation",
            Self::Committee => "committee",
            Self::Size => "size",
        }
    }

    /// The misreadings of its rules.
    pub fn causes(self) -> Vec<CauseCode> {
        let mut codes = Vec::new();
        for topic in table::TOPICS.iter().filter(|topic| topic.part == self) {
            for &code in topic.causes {
                if !codes.contains(&code) {
                    codes.push(code);
                }
            }
        }
        codes
    }

    /// When it is right.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Wording => "The lines have the assignment's words, and nothing else is printed",
            Self::Report => "Projects and funders are read, and `stampa` lists them",
            Self::Selection => "Each set is optimal, and its line is right",
            Self::Withdrawal => "`ritiro` removes the project, and refunds it",
            Self::Cancellation => "`cancellazione` removes the funder, and releases its projects",
            Self::Committee => {
                "The pool, the set, its line and its rows in the last report are right"
            }
            Self::Size => "What works on small inputs still works on large ones, in time",
        }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PartVerdict {
    Right,
    Wrong,
    Unknown,
}

impl PartVerdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Wrong => "wrong",
            Self::Unknown => "unknown",
        }
    }
}

#[derive(Clone)]
pub struct JudgedPart {
    pub part: Part,
    pub verdict: PartVerdict,
    /// A wrong part has a fault for each topic that failed.
    pub faults: Vec<Fault>,
    /// An unknown part says what to mend first. It is safe to print.
    pub advice: String,
}

impl JudgedPart {
    pub fn right(part: Part) -> Self {
        Self {
            part,
            verdict: PartVerdict::Right,
            faults: Vec::new(),
            advice: String::new(),
        }
    }

    pub fn unknown(part: Part, advice: &str) -> Self {
        Self {
            verdict: PartVerdict::Unknown,
            advice: advice.to_owned(),
            ..Self::right(part)
        }
    }

    /// Each cause is listed once.
    pub fn suspects(&self) -> Vec<&Suspect> {
        each_once(self.faults.iter().flat_map(|fault| &fault.suspects))
    }

    /// The fault to begin with: a memory error can spoil anything, and a cause is the easiest to mend.
    pub fn first_fault(&self) -> Option<&Fault> {
        let explained = self.faults.iter().find(|fault| !fault.suspects.is_empty());
        let located = self
            .faults
            .iter()
            .find(|fault| fault.memory_error.is_some());
        located.or(explained).or(self.faults.first())
    }

    /// A few words to follow the verdict: the causes, what was seen, or what to mend first.
    pub fn remark(&self) -> String {
        // The causes of one fault are guesses at one mistake.
        let mut mistakes: Vec<String> = Vec::new();
        for fault in &self.faults {
            let names: Vec<&str> = fault
                .suspects
                .iter()
                .map(|one| one.cause.code.name())
                .collect();
            let guesses = names.join(" or ");
            if !guesses.is_empty() && !mistakes.contains(&guesses) {
                mistakes.push(guesses);
            }
        }
        if !mistakes.is_empty() {
            return and_list(mistakes);
        }
        match self.first_fault() {
            Some(fault) => format!("it {}", fault.words()),
            None => self.advice.clone(),
        }
    }
}
