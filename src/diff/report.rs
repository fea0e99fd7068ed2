//! A judgement and its causes, as text for people.

use super::causes::Cause;
use super::nearest::Window;
use super::{Judgement, Verdict, difference};
use crate::text::{
    BOLD, Code, GREEN, INPUT, Named, OUTPUT, RED, YELLOW, count, paint, render, wrap,
};

const MOST_MISTAKES_SHOWN: usize = 10;
const MOST_NOTES_SHOWN: usize = 10;

pub fn causes(causes: &[Cause], width: usize) -> String {
    let mut text = String::new();
    if causes.len() > 1 {
        text += &format!(
            "{} fit what your program printed:\n\n",
            count(causes.len(), "cause")
        );
    }
    for cause in causes {
        text += &format!(
            "{}\n",
            paint(YELLOW.bold(), format!("cause[{}]", cause.code))
        );
        text += &wrap(&cause.message, 2, width);
        text += &(wrap(&format!("rule: {}", cause.code.reason()), 2, width) + "\n");
    }
    text
}

/// The mistakes, the first difference from the nearest right transcript, the notes and the verdict.
/// Where one cause gives the whole output, the first mistake stands for them all.
pub fn judgement(
    judgement: &Judgement,
    files: [Named; 2],
    nearest: Option<&Window>,
    causes: &[Cause],
    width: usize,
) -> String {
    let mut text = String::new();
    let shown = if causes.iter().any(|cause| cause.whole) {
        1
    } else {
        MOST_MISTAKES_SHOWN
    };
    for mut mistake in judgement.mistakes.iter().take(shown).cloned() {
        for event in mistake
            .labels
            .iter_mut()
            .filter(|label| label.file == INPUT)
        {
            event.at.span = files[INPUT].source.line_around(event.at.span);
        }
        text += &render(&mistake, &files, width);
    }
    text += &not_shown(judgement.mistakes.len(), shown, "more finding");
    if let Some(nearest) = nearest {
        text += &difference::first(nearest, files[OUTPUT].name, width);
    }
    for note in judgement
        .notes
        .iter()
        .filter(|note| note.id != Code::Consequences)
        .take(MOST_NOTES_SHOWN)
    {
        text += &format!("{} {}\n", paint(BOLD, "note:"), note.summary());
    }
    text += &not_shown(judgement.notes.len(), MOST_NOTES_SHOWN, "more note");
    let style = if judgement.verdict.is_right() {
        GREEN
    } else {
        RED
    };
    text + &format!(
        "{}: {}\n",
        paint(style.bold(), judgement.verdict),
        gloss(judgement)
    )
}

/// What follows the verdict on its line.
pub fn gloss(judgement: &Judgement) -> String {
    match judgement.verdict {
        Verdict::Identical => "the output is right".to_owned(),
        Verdict::Equivalent => {
            "the output is right, with another optimal set or layout than ours".to_owned()
        }
        Verdict::Wrong => count(judgement.mistakes.len(), "finding"),
    }
}

fn not_shown(total: usize, shown: usize, noun: &str) -> String {
    match total.saturating_sub(shown) {
        0 => String::new(),
        hidden => format!("… and {}\n", count(hidden, noun)),
    }
}
