//! Names a character that makes a line wrong, and cannot be seen.

use crate::parser::transcript::LIGATURE;
use crate::text::{Code, Message, OUTPUT, Source};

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
        help: "A backspace erases nothing: it only moves a terminal's cursor. Do not print what \
            comes before it.",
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
        help: "Text that is copied from the assignment's PDF has it. Delete the word in your \
            program, and type it again.",
    },
];

/// If the finding's line has such a character, the finding says so first.
pub fn name_hidden_character(finding: &mut Message, transcript: &Source) {
    let Some(at) = finding.place_in(OUTPUT) else {
        return;
    };
    if matches!(finding.code, Code::NotOptimal | Code::WrongCommittee) {
        return;
    }
    let line = transcript.slice(transcript.line_around(at.span));
    for hidden in HIDDEN {
        // A name may rightly have the ligature.
        let may_be_right = hidden.character == LIGATURE && finding.code != Code::WrongWording;
        if line.contains(hidden.character) && !may_be_right {
            finding.text = format!("the line has {}; {}", hidden.description, finding.text);
            finding.help = hidden.help.to_owned();
            return;
        }
    }
}
