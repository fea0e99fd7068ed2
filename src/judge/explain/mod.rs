//! Says what is wrong with a transcript that the kernel has refused. It goes on past each mistake,
//! and has to guess how. A bad guess makes a message worse, and can do no more: no verdict comes from here.

mod choice;
mod committee;
mod pairing;
mod place;
mod remarks;
mod replay;
mod report;
mod rows;

use std::cell::OnceCell;

use super::cursor::Cursor;
use super::remark::Remark;
use super::{Strictness, TiedSets, notes};
use crate::check::Events;
use crate::error::Refusal;
use crate::interpreter::{Engines, Step, Year};
use crate::source::Source;
use crate::text::quote;
use remarks::Remarks;
use replay::Replay;

/// At least one mistake, the notes, and the ties that the transcript chose.
pub fn explain(
    events: &Events,
    transcript: &Source,
    strictness: Strictness,
    engines: Engines,
) -> (Vec<Remark>, Vec<Remark>, TiedSets) {
    if let Some(foreign) = transcript.foreign {
        let reason = format!("the output cannot be read: it seems to be {}", foreign.description());
        return (vec![Remark::new("unreadable", reason)], Vec::new(), TiedSets::default());
    }
    let replay = |follows_poor_choices| {
        let mut replay = Replay {
            year: Year::new(events, engines),
            cursor: Cursor::new(transcript, events),
            remarks: Remarks::default(),
            strictness,
            follows_poor_choices,
            ties: TiedSets::default(),
            projects_by_id: OnceCell::new(),
        };
        if let Err(refusal) = follow(&mut replay) {
            replay.remarks.note(Remark::new("not-judged", format!("the rest was not judged: {refusal}")));
        }
        replay
    };
    // A poor choice may be what the program chose, or only what it printed. The reading that leaves
    // fewer differences is the likelier.
    let mut likeliest = replay(true);
    if likeliest.remarks.has_code("not-optimal") && likeliest.remarks.differences() > 1 {
        let misprinted = replay(false);
        if misprinted.remarks.differences() < likeliest.remarks.differences() {
            likeliest = misprinted;
        }
    }
    let Replay { cursor, mut remarks, ties, .. } = likeliest;
    for remark in notes::on_spacing(cursor.layout) {
        match strictness {
            Strictness::Lenient => remarks.note(remark),
            _ => remarks
                .mistake(remark.help("Use single spaces, none at the end of a line, and no blank lines.")),
        }
    }
    notes::on_saving(cursor.layout, transcript).for_each(|remark| remarks.note(remark));
    let (mistakes, notes) = remarks.finish();
    (mistakes, notes, ties)
}

fn follow(replay: &mut Replay) -> Result<(), Refusal> {
    while let Some(step) = replay.year.advance() {
        match step {
            Step::Choice(payer) => choice::review_choice(replay, &replay.year.decide(payer)?),
            Step::Report => report::review_report(replay),
        }
        if replay.remarks.is_closed() {
            return Ok(());
        }
    }
    if let Some(line) = replay.cursor.peek() {
        let message = format!("the output goes on past the final report, with {}", quote(line.text));
        replay
            .remarks
            .mistake(Remark::new("extra-output", message).on(line.location(), "nothing should follow"));
    }
    Ok(())
}
