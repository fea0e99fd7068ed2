//! One verdict on a transcript, for every command that needs one.
//!
//! The judge replays the year along the transcript, on the interpreter that `run` uses. A line is
//! accepted in only two ways: its words are those of the right line, or it announces another
//! optimal selection in exactly the right words. Everything else here only *explains* a transcript
//! that is already known to be wrong.

mod choice;
mod committee;
mod cursor;
pub mod nearest;
mod place;
mod remarks;
mod report;
mod rows;

use std::cell::OnceCell;
use std::fmt;

use foldhash::HashMap;
use serde::Serialize;

use crate::check::{Events, ProjectKey};
use crate::error::Refusal;
use crate::interpreter::{Engines, Status, Step, Year};
use crate::source::{SavedAs, Source};
use crate::text::count;
use cursor::Cursor;
pub use remarks::Remark;
use remarks::Remarks;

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

pub struct Judgement {
    pub mistakes: Vec<Remark>,
    /// Ties, layout, and what was not judged.
    pub notes: Vec<Remark>,
    pub strictness: Strictness,
    /// The optimal sets that the transcript preferred to `run`'s, by the line of their event.
    ties: HashMap<u32, Vec<ProjectKey>>,
}

impl Judgement {
    /// For an output that could not be read at all.
    pub fn unreadable(reason: String) -> Self {
        let mistakes = vec![Remark::new("unreadable", reason)];
        Self { mistakes, notes: Vec::new(), strictness: Strictness::Lenient, ties: HashMap::default() }
    }

    pub fn verdict(&self) -> Verdict {
        match (self.mistakes.is_empty(), self.notes.is_empty()) {
            (true, true) => Verdict::Identical,
            (true, false) => Verdict::Equivalent,
            (false, _) => Verdict::Wrong,
        }
    }
}

pub fn judge(
    events: &Events,
    transcript: &Source,
    strictness: Strictness,
    engines: Engines,
) -> Result<Judgement, Refusal> {
    if let Some(foreign) = transcript.foreign {
        let reason = format!("the output cannot be read: it seems to be {}", foreign.description());
        return Ok(Judgement::unreadable(reason));
    }
    let replay = |follows_poor_choices| {
        let mut replay = Replay {
            year: Year::new(events, engines),
            cursor: Cursor::new(transcript, events),
            remarks: Remarks::default(),
            strictness,
            follows_poor_choices,
            ties: HashMap::default(),
            projects_by_id: OnceCell::new(),
        };
        match replay.follow() {
            // A limit leaves the verdict open, unless a mistake has settled it already.
            Err(refusal) if !replay.remarks.has_mistake() => return Err(refusal),
            Err(refusal) => {
                replay.remarks.note(Remark::new("not-judged", format!("the rest was not judged: {refusal}")))
            }
            Ok(()) => {}
        }
        Ok(replay)
    };
    // A poor choice may be what the program chose, or only what it printed. The reading that leaves
    // fewer differences is the likelier.
    let mut likeliest = replay(true)?;
    if likeliest.remarks.has_code("not-optimal") && likeliest.remarks.differences() > 1 {
        let misprinted = replay(false)?;
        if misprinted.remarks.differences() < likeliest.remarks.differences() {
            likeliest = misprinted;
        }
    }
    likeliest.remark_on_layout(transcript);
    let (mistakes, notes) = likeliest.remarks.finish();
    Ok(Judgement { mistakes, notes, strictness, ties: likeliest.ties })
}

struct Replay<'a> {
    year: Year<'a>,
    cursor: Cursor<'a>,
    remarks: Remarks,
    strictness: Strictness,
    /// Whether the year goes on from a set that is possible but not right.
    follows_poor_choices: bool,
    ties: HashMap<u32, Vec<ProjectKey>>,
    projects_by_id: OnceCell<HashMap<i64, ProjectKey>>,
}

impl Replay<'_> {
    fn follow(&mut self) -> Result<(), Refusal> {
        while let Some(step) = self.year.advance() {
            match step {
                Step::Choice(payer) => self.judge_choice(&self.year.decide(payer)?),
                Step::Report => self.judge_report(),
            }
            if self.remarks.is_closed() {
                return Ok(());
            }
        }
        if let Some(line) = self.cursor.peek() {
            let message =
                format!("the output goes on past the final report, with {}", crate::text::quote(line.text));
            self.remarks
                .mistake(Remark::new("extra-output", message).on(line.location(), "nothing should follow"));
        }
        Ok(())
    }

    fn remark_on_layout(&mut self, transcript: &Source) {
        let layout = self.cursor.layout;
        let kinds = [
            (layout.spacing, "spacing", "extra or unusual spaces on", "line"),
            (layout.blank_lines, "blank-lines", "the output has", "blank line"),
        ];
        for (tally, code, text, noun) in kinds {
            let Some((first, lines)) = tally else { continue };
            let remark = Remark::new(code, format!("{text} {}", count(lines, noun))).on(first, "first here");
            if self.strictness == Strictness::Lenient {
                self.remarks.note(remark);
            } else {
                self.remarks.mistake(
                    remark.help("Use single spaces, none at the end of a line, and no blank lines."),
                );
            }
        }
        if let Some(at) = layout.unended_line {
            self.remarks.note(Remark::new("no-final-newline", "the last line has no line end").on(at, ""));
        }
        for (saved_as, span) in &transcript.saved_as {
            let how = match saved_as {
                SavedAs::ByteOrderMark => "starts with a byte-order mark",
                SavedAs::Utf16 => "is saved as UTF-16",
                SavedAs::Windows1252 => "is not UTF-8, and was read as Windows-1252",
                SavedAs::CtrlZ => "ends with Ctrl-Z",
            };
            self.remarks
                .note(Remark::new("encoding", format!("the output {how}")).on(transcript.locate(*span), ""));
        }
    }

    fn project(&self, id: i64) -> Option<ProjectKey> {
        let events = self.year.events;
        let by_id = || events.project_keys().map(|key| (events[key].id, key)).collect();
        self.projects_by_id.get_or_init(by_id).get(&id).copied()
    }

    /// "project 8 was withdrawn on line 9".
    fn whereabouts(&self, id: i64) -> String {
        let Some(key) = self.project(id) else { return format!("there is no project {id}") };
        let events = self.year.events;
        match self.year.status(key) {
            Status::NotYetProposed => {
                format!("project {id} is not proposed until line {}", events[key].at.line)
            }
            Status::Available => format!("project {id} is available"),
            Status::Funded(payer) => format!("project {id} is funded by {}", payer.describe(events)),
            Status::Withdrawn { line } => format!("project {id} was withdrawn on line {line}"),
        }
    }
}
