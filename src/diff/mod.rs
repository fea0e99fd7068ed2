//! One verdict on a transcript, for every command that needs one.
//!
//! `verdict` decides. Only then, and only for a wrong transcript, do `findings` and `causes` explain it.

pub mod causes;
mod cursor;
mod difference;
mod findings;
pub mod nearest;
mod notes;
pub mod parts;
pub mod report;
pub mod side_by_side;
mod verdict;

use std::fmt;

use foldhash::HashMap;
use serde::Serialize;

use crate::checker::{Events, ProjectKey};
use crate::interpreter::{Decision, Engines, Year};
use crate::support::Refusal;
use crate::text::{Code, Diagnostic, Location, Source};
use causes::search::TooLarge;
use causes::{Cause, Evidence};

/// What the judge makes of a transcript.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// What `run` prints, line ends aside.
    Identical,
    /// Right, with another choice among optimal sets or another layout.
    Equivalent,
    /// Not a transcript that the rules allow.
    Wrong,
}

impl Verdict {
    /// Whether a program that printed the transcript should pass.
    pub fn is_right(self) -> bool {
        self != Self::Wrong
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Identical => "identical",
            Self::Equivalent => "equivalent",
            Self::Wrong => "wrong",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strictness {
    Lenient,
    /// Spacing and blank lines count.
    Strict,
    /// So does the choice among optimal sets.
    Exact,
}

impl Strictness {
    pub fn of(strict: bool, exact: bool) -> Self {
        match (strict, exact) {
            (_, true) => Self::Exact,
            (true, false) => Self::Strict,
            (false, false) => Self::Lenient,
        }
    }
}

/// What a transcript says that the funders and the committee chose.
#[derive(Clone, Default)]
pub struct Choices {
    /// The optimal sets that it preferred to `run`'s, by the line of their event.
    ties: HashMap<u32, Vec<ProjectKey>>,
    /// Only for a wrong transcript: each other set that its findings go on from, optimal or not.
    pub followed: HashMap<Option<u32>, Vec<ProjectKey>>,
    /// Only for a wrong transcript: the line of an event, or none for the committee, with the line that it printed.
    pub lines: Vec<(Option<u32>, Location)>,
}

impl Choices {
    /// The set that the transcript preferred here, if that is as good as the decision's own.
    pub fn tie(&self, year: &Year, decision: &Decision) -> Option<&Vec<ProjectKey>> {
        self.ties
            .get(&year.at()?.line)
            .filter(|set| year.allows(decision, set))
    }
}

#[derive(Clone)]
pub struct Judgement {
    pub verdict: Verdict,
    pub mistakes: Vec<Diagnostic>,
    /// Ties, layout, and what was not judged.
    pub notes: Vec<Diagnostic>,
    pub strictness: Strictness,
    pub choices: Choices,
}

impl Judgement {
    /// For the very bytes that `run` prints.
    pub fn identical() -> Self {
        let (mistakes, notes, choices) = Default::default();
        Self {
            verdict: Verdict::Identical,
            mistakes,
            notes,
            strictness: Strictness::Lenient,
            choices,
        }
    }

    /// The misreadings that would give a wrong output. It notes if none could be sought.
    pub fn seek_causes(&mut self, events: &Events, output: &Source) -> Vec<Cause> {
        if self.verdict.is_right() {
            return Vec::new();
        }
        let evidence = Evidence {
            events,
            output,
            is_cut: false,
            ends_plainly: true,
        };
        match parts::causes_of(evidence) {
            Ok(causes) => causes,
            Err(TooLarge) => {
                let reason = "no cause was sought, as the input or the output is too large for that; \
                    a smaller input may show one";
                self.notes
                    .push(Diagnostic::new(Code::NoCauseSought, reason));
                Vec::new()
            }
        }
    }

    /// For an output that could not be read at all.
    pub fn unreadable(reason: String) -> Self {
        let mistakes = vec![Diagnostic::new(Code::Unreadable, reason)];
        Self {
            verdict: Verdict::Wrong,
            mistakes,
            ..Self::identical()
        }
    }
}

pub fn judge(
    events: &Events,
    transcript: &Source,
    strictness: Strictness,
    engines: Engines,
) -> Result<Judgement, Refusal> {
    let Some(accepted) = verdict::decide(events, transcript, strictness, engines)? else {
        let (mistakes, notes, choices) = findings::explain(events, transcript, strictness, engines);
        return Ok(Judgement {
            verdict: Verdict::Wrong,
            mistakes,
            notes,
            strictness,
            choices,
        });
    };
    let ties = accepted.ties.iter().take(notes::MOST_NOTES);
    let ties = ties.map(|tie| notes::on_tie(events, tie.event, tie.line, &tie.decision, &tie.set));
    let layout =
        notes::on_spacing(accepted.layout).chain(notes::on_saving(accepted.layout, transcript));
    let notes: Vec<Diagnostic> = ties.chain(layout).collect();
    let verdict = if notes.is_empty() {
        Verdict::Identical
    } else {
        Verdict::Equivalent
    };
    let ties = accepted
        .ties
        .into_iter()
        .filter_map(|tie| Some((tie.event?.line, tie.set)))
        .collect();
    let choices = Choices {
        ties,
        ..Choices::default()
    };
    Ok(Judgement {
        verdict,
        mistakes: Vec::new(),
        notes,
        strictness,
        choices,
    })
}
