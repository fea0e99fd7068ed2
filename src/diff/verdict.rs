//! Decides whether a transcript is right. Nothing else in the crate has a say in that.
//!
//! It replays the year on the interpreter that `run` uses, and demands each line in turn. A report
//! must be `run`'s, and so must a choice, unless it is a tie: a selection's line may name another
//! set, if that is as good as the best. The year then goes on from that set.

use std::fmt;

use serde::Serialize;

use super::cursor::{Cursor, Layout};
use crate::checker::{Events, ProjectKey};
use crate::interpreter::{Decision, Engines, Payer, Step, Year};
use crate::parser::transcript::{listed_ids, single_spaced};
use crate::support::Refusal;
use crate::text::{Line, Location, Source};

/// What the judge makes of a transcript.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// What `run` prints, line ends aside.
    Identical,
    /// Right, with another choice among optimal sets or another layout.
    Equivalent,
    /// The rules do not allow this transcript.
    Wrong,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Strictness {
    Lenient,
    /// Spacing and blank lines count.
    Strict,
    /// So does the choice among optimal sets.
    Exact,
}

/// A verdict that this file has given. Its field is private, so no other file can make or change one.
#[derive(Clone, Copy)]
pub struct Ruling {
    verdict: Verdict,
}

/// A ruling, and for a right transcript the ways in which it departs from `run`'s.
pub struct Decided<'a> {
    pub ruling: Ruling,
    pub ties: Vec<Tie<'a>>,
    pub layout: Layout,
    pub stop: Stop<'a>,
}

/// Where the judge stopped. A right transcript has none of these.
pub struct Stop<'a> {
    pub event: Option<Location>,
    /// `None` at the end of the transcript.
    pub line: Option<Line<'a>>,
    /// What `run` prints there. `None` after the final report.
    pub our_line: Option<String>,
}

/// An optimal set that the transcript preferred to `run`'s.
pub struct Tie<'a> {
    pub event: Option<Location>,
    pub line: Line<'a>,
    /// What `run` prints in its place.
    pub our_line: String,
    pub payer: Payer,
    pub ours: Vec<ProjectKey>,
    pub theirs: Vec<ProjectKey>,
}

/// A limit that is reached before any wrong line leaves the matter open.
pub fn decide<'a>(
    events: &Events,
    transcript: &'a Source,
    strictness: Strictness,
    engines: Engines,
) -> Result<Decided<'a>, Refusal> {
    let mut judge = Judge {
        year: Year::new(events, engines),
        cursor: Cursor::new(transcript),
        strictness,
        ties: Vec::new(),
        refused: None,
    };
    let is_text = transcript.foreign.is_none();
    let is_right = is_text && judge.accepts_each_step()? && judge.accepts_the_rest();

    let layout = judge.cursor.layout;
    let is_plain = layout.is_tidy() && layout.unended_line.is_none();
    let verdict = if !is_right {
        Verdict::Wrong
    } else if is_plain && judge.ties.is_empty() && transcript.departures.is_empty() {
        Verdict::Identical
    } else {
        Verdict::Equivalent
    };
    Ok(Decided {
        ruling: Ruling { verdict },
        stop: Stop {
            event: judge.year.at(),
            line: judge.cursor.peek(),
            our_line: judge.refused,
        },
        ties: judge.ties,
        layout,
    })
}

/// Goes through the year and the transcript together. What it accepts, it takes from the cursor.
struct Judge<'year, 'text> {
    year: Year<'year>,
    cursor: Cursor<'text>,
    strictness: Strictness,
    ties: Vec<Tie<'text>>,
    /// The line that was due where the transcript had another.
    refused: Option<String>,
}

impl Judge<'_, '_> {
    fn accepts_each_step(&mut self) -> Result<bool, Refusal> {
        while let Some(step) = self.year.advance() {
            let is_right = match step {
                Step::Report => self.accepts_report(),
                Step::Choice(payer) => {
                    let decision = self.year.decide(payer)?;
                    self.accepts_choice(&decision) || self.accepts_tie(&decision)
                }
            };
            if !is_right {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn accepts_report(&mut self) -> bool {
        let mut expected = String::new();
        for record in self.year.report() {
            record.write(&mut expected);
            if !self.cursor.take_if(&expected) {
                self.refused = Some(expected);
                return false;
            }
        }
        true
    }

    fn accepts_choice(&mut self, decision: &Decision) -> bool {
        let expected = decision.record(self.year.events, &decision.chosen).text();
        if !self.cursor.take_if(&expected) {
            self.refused = Some(expected);
            return false;
        }
        self.year.fund(decision.payer, &decision.chosen);
        true
    }

    fn accepts_tie(&mut self, decision: &Decision) -> bool {
        if self.strictness == Strictness::Exact {
            return false;
        }
        let Some(tie) = take_tie(&mut self.cursor, &self.year, decision) else {
            return false;
        };
        self.year.fund(decision.payer, &tie.theirs);
        self.ties.push(tie);
        self.refused = None;
        true
    }

    /// No line may follow the final report, and only a lenient judge forgives the layout.
    fn accepts_the_rest(&self) -> bool {
        if self.cursor.peek().is_some() {
            return false;
        }
        self.strictness == Strictness::Lenient || self.cursor.layout.is_tidy()
    }
}

/// Takes the next line if it announces, word for word, a set that the rules allow.
fn take_tie<'a>(cursor: &mut Cursor<'a>, year: &Year, decision: &Decision) -> Option<Tie<'a>> {
    let line = cursor.peek()?;
    let set = listed_set(line, year.events)?;
    if !year.allows(decision, &set) {
        return None;
    }
    let expected = decision.record(year.events, &set);
    if !cursor.take_if(&expected.text()) {
        return None;
    }
    Some(Tie::new(year, decision, line, set))
}

/// The projects that a line lists, if they all exist and their ids ascend, so that none comes twice.
fn listed_set(line: Line, events: &Events) -> Option<Vec<ProjectKey>> {
    let mut set = Vec::new();
    let mut previous = None;
    for id in listed_ids(&single_spaced(line.text)) {
        if previous.is_some_and(|previous| previous >= id) {
            return None;
        }
        set.push(events.project_with_id(id)?);
        previous = Some(id);
    }
    Some(set)
}

impl<'a> Tie<'a> {
    pub fn new(year: &Year, decision: &Decision, line: Line<'a>, theirs: Vec<ProjectKey>) -> Self {
        Self {
            event: year.at(),
            line,
            our_line: decision.record(year.events, &decision.chosen).text(),
            payer: decision.payer,
            ours: decision.chosen.clone(),
            theirs,
        }
    }
}

impl Ruling {
    /// An output that cannot be read at all is wrong.
    pub const ON_UNREADABLE: Self = Self {
        verdict: Verdict::Wrong,
    };

    /// The very bytes that `run` prints need no replay. `None` for any others.
    pub fn on_same_bytes(printed: &[u8], transcript_of_run: &str) -> Option<Self> {
        if printed != transcript_of_run.as_bytes() {
            return None;
        }
        let verdict = Verdict::Identical;
        Some(Self { verdict })
    }

    pub fn verdict(self) -> Verdict {
        self.verdict
    }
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

impl Strictness {
    pub fn of(strict: bool, exact: bool) -> Self {
        if exact {
            Self::Exact
        } else if strict {
            Self::Strict
        } else {
            Self::Lenient
        }
    }
}
