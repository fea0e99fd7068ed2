//! A verdict, together with all that explains it.

use super::choices::Choices;
use super::verdict::{self, Ruling, Strictness, Verdict};
use super::{findings, notes};
use crate::checker::Events;
use crate::interpreter::Engines;
use crate::support::Refusal;
use crate::text::{Code, Message, Source};

#[derive(Clone)]
pub struct Judgement {
    ruling: Ruling,
    /// What is wrong. A wrong transcript has at least one, and a right one has none.
    pub findings: Vec<Message>,
    /// Ties, layout, and what was not judged.
    pub notes: Vec<Message>,
    pub strictness: Strictness,
    pub choices: Choices,
}

/// Asks for the verdict, and adds the findings on a wrong transcript or the notes on a right one.
pub fn judge(
    events: &Events,
    transcript: &Source,
    strictness: Strictness,
    engines: Engines,
) -> Result<Judgement, Refusal> {
    let decided = verdict::decide(events, transcript, strictness, engines)?;
    let mut judgement = Judgement::new(decided.ruling, strictness);
    if !judgement.is_right() {
        let explanation = findings::explain(events, transcript, &decided, strictness, engines);
        judgement.findings = explanation.findings;
        judgement.notes = explanation.notes;
        judgement.choices = explanation.choices;
        return Ok(judgement);
    }
    for tie in &decided.ties {
        judgement.choices.add_tie(tie);
        if judgement.notes.len() < notes::MOST_NOTES {
            judgement.notes.push(notes::on_tie(events, tie));
        }
    }
    judgement.notes.extend(notes::on_spacing(decided.layout));
    judgement
        .notes
        .extend(notes::on_saving(decided.layout, transcript));
    Ok(judgement)
}

impl Judgement {
    fn new(ruling: Ruling, strictness: Strictness) -> Self {
        Self {
            ruling,
            findings: Vec::new(),
            notes: Vec::new(),
            strictness,
            choices: Choices::default(),
        }
    }

    /// `None` unless the program printed the very bytes that `run` does.
    pub fn if_identical(printed: &[u8], transcript_of_run: &str) -> Option<Self> {
        let ruling = Ruling::on_same_bytes(printed, transcript_of_run)?;
        Some(Self::new(ruling, Strictness::Lenient))
    }

    /// For an output that could not be read at all.
    pub fn unreadable(reason: String) -> Self {
        let mut judgement = Self::new(Ruling::ON_UNREADABLE, Strictness::Lenient);
        judgement
            .findings
            .push(Message::new(Code::Unreadable, reason));
        judgement
    }

    pub fn verdict(&self) -> Verdict {
        self.ruling.verdict()
    }

    pub fn is_right(&self) -> bool {
        self.verdict().is_right()
    }
}
