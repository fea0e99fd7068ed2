//! Says what is wrong with a transcript that `verdict` has refused. It goes on past each mistake,
//! and has to guess how. A bad guess makes a message worse, and can do no more: no verdict comes from here.

mod choice;
mod committee;
mod list;
mod pairing;
mod place;
mod replay;
mod report;
mod rows;

use std::cell::OnceCell;

use super::cursor::Cursor;
use super::{Choices, Strictness, notes};
use crate::checker::Events;
use crate::interpreter::{Engines, Step, Year};
use crate::parser::transcript::LIGATURE;
use crate::support::Refusal;
use crate::text::{Code, Diagnostic, OUTPUT, Source, advice, finding, quote};
use list::Findings;
use replay::Replay;

const TIDY_LAYOUT: &str = "Use single spaces, none at the end of a line, and no blank lines.";

/// At least one mistake, the notes, and what the transcript chose.
pub fn explain(
    events: &Events,
    transcript: &Source,
    strictness: Strictness,
    engines: Engines,
) -> (Vec<Diagnostic>, Vec<Diagnostic>, Choices) {
    if let Some(foreign) = transcript.foreign {
        let reason = format!(
            "the output cannot be read: it seems to be {}",
            foreign.description()
        );
        return (
            vec![Diagnostic::new(Code::Unreadable, reason)],
            Vec::new(),
            Choices::default(),
        );
    }
    if transcript.is_c() && !crate::parser::transcript::looks_like_one(transcript) {
        let finding = finding!(
            Unreadable,
            "this is the source of a C program, and not its output"
        );
        let help = advice::TEST_A_PROGRAM;
        return (vec![finding.help(help)], Vec::new(), Choices::default());
    }
    let replay = |follows_poor_choices| {
        let mut replay = Replay {
            year: Year::new(events, engines),
            cursor: Cursor::new(transcript, events),
            findings: Findings::default(),
            strictness,
            follows_poor_choices,
            choices: Choices::default(),
            projects_by_id: OnceCell::new(),
        };
        if let Err(refusal) = follow(&mut replay) {
            replay
                .findings
                .note(finding!(NotJudged, "the rest was not judged: {refusal}"));
        }
        replay
    };
    // A poor choice may be what the program chose, or only what it printed. The reading that leaves
    // fewer differences is the likelier.
    let mut likeliest = replay(true);
    let has_poor_choice = likeliest
        .findings
        .mistakes
        .iter()
        .any(|mistake| mistake.id == Code::NotOptimal);
    if has_poor_choice && likeliest.findings.differences() > 1 {
        let misprinted = replay(false);
        if misprinted.findings.differences() < likeliest.findings.differences() {
            likeliest = misprinted;
        }
    }
    let Replay {
        cursor,
        mut findings,
        choices,
        ..
    } = likeliest;
    for finding in notes::on_spacing(cursor.layout) {
        match strictness {
            Strictness::Lenient => findings.note(finding),
            _ => findings.mistake(finding.help(TIDY_LAYOUT)),
        }
    }
    notes::on_saving(cursor.layout, transcript).for_each(|finding| findings.note(finding));
    let (mut mistakes, notes) = findings.finish();
    mistakes
        .iter_mut()
        .for_each(|mistake| name_hidden_character(mistake, transcript));
    (mistakes, notes, choices)
}

/// A character that a line can have, and still look right.
struct Hidden {
    character: char,
    description: &'static str,
    help: &'static str,
}

const HIDDEN: [Hidden; 4] = [
    Hidden {
        character: '\x08',
        description: "a backspace (`\\b`), which a terminal does not show",
        help: "A backspace erases nothing: it only moves a terminal's cursor. Do not print what comes before it.",
    },
    Hidden {
        character: '\x1b',
        description: "an escape code, which a terminal does not show",
        help: "Colours and other escape codes are part of the output. Take them out.",
    },
    Hidden {
        character: '\0',
        description: "a zero byte (`\\0`), which a terminal does not show",
        help: "Do not print the `\\0` that ends a string.",
    },
    Hidden {
        character: LIGATURE,
        description: "the ligature `ﬁ`, which is one character, in place of the two letters `f` and `i`",
        help: "Text that is copied from the assignment's PDF has it. Delete the word in your program, and type it again.",
    },
];

fn name_hidden_character(mistake: &mut Diagnostic, transcript: &Source) {
    let Some(at) = mistake.place_in(OUTPUT) else {
        return;
    };
    let line = transcript.slice(transcript.line_around(at.span));
    // A name may rightly have the ligature.
    let is_at_fault = |hidden: &&Hidden| {
        line.contains(hidden.character)
            && (hidden.character != LIGATURE || mistake.id == Code::WrongWording)
    };
    if let Some(hidden) = HIDDEN.iter().find(is_at_fault) {
        mistake.message = format!("the line has {}; {}", hidden.description, mistake.message);
        mistake.help = hidden.help.to_owned();
    }
}

fn follow(replay: &mut Replay) -> Result<(), Refusal> {
    while let Some(step) = replay.year.advance() {
        match step {
            Step::Choice(payer) => choice::review_choice(replay, &replay.year.decide(payer)?),
            Step::Report => report::review_report(replay),
        }
        if replay.findings.is_closed() {
            return Ok(());
        }
    }
    if let Some(line) = replay.cursor.peek() {
        let finding = finding!(
            ExtraOutput,
            "the output goes on past the final report, with {}",
            quote(line.text)
        );
        replay
            .findings
            .mistake(finding.on_output(line.location(), "nothing should follow"));
    }
    Ok(())
}
