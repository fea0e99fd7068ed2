//! A judgement and its causes, as text for people.

use super::difference;

use crate::checker::{
    Events,
    lint::{Diagnostic, Severity},
};
use crate::diff::{Judgement, Verdict, causes::Cause, nearest};
use crate::interpreter::Engines;
use crate::text::excerpt::Excerpt;
use crate::text::render::Report;
use crate::text::{BOLD, GREEN, Named, RED, YELLOW, paint, wrap};
use crate::text::{Location, count};

const MOST_MISTAKES_SHOWN: usize = 10;
const MOST_CAUSES_SHOWN: usize = 4;
const MOST_NOTES_SHOWN: usize = 10;

pub fn diagnostic(diagnostic: &Diagnostic, file: Named, width: usize) -> String {
    let excerpts = diagnostic.labels.iter().map(|(at, label)| Excerpt::new(file, *at, label, width));
    let message = match diagnostic.labels.len() {
        0 => format!("{}: {}", file.name, diagnostic.message),
        _ => diagnostic.message.clone(),
    };
    let help = Some(diagnostic.help.clone());
    Report::new(diagnostic.severity, diagnostic.code, message, help, excerpts.collect()).render(width)
}

/// An error as `check` shows one, with a labelled line from each of its places.
pub fn error<'a>(
    code: &'static str,
    message: &str,
    help: Option<&str>,
    places: impl Iterator<Item = (Named<'a>, Location, &'a str)>,
    width: usize,
) -> String {
    let excerpts = places.map(|(file, at, label)| Excerpt::new(file, at, label, width)).collect();
    Report::new(Severity::Error, code, message.to_owned(), help.map(str::to_owned), excerpts).render(width)
}

/// All that a judgement is about.
pub struct Subject<'a> {
    pub events: &'a Events,
    pub input: Named<'a>,
    pub output: Named<'a>,
}

pub fn causes(causes: &[Cause], width: usize) -> String {
    let mut text = String::new();
    if causes.len() > 1 {
        text += &format!("{} fit what your program printed:\n\n", count(causes.len(), "cause"));
    }
    for cause in causes.iter().take(MOST_CAUSES_SHOWN) {
        text += &format!("{}\n", paint(YELLOW.bold(), format!("cause[{}]", cause.code)));
        text += &(wrap(&cause.message, 2, width)
            + &wrap(&format!("rule: {}", cause.misreading.rule), 2, width)
            + "\n");
    }
    if let Some(rest @ [_, ..]) = causes.get(MOST_CAUSES_SHOWN..) {
        let codes: Vec<&str> = rest.iter().map(|it| it.code).collect();
        text += &(wrap(
            &format!("… and {}; `finanziamenti stress` can tell them apart", codes.join(", ")),
            0,
            width,
        ) + "\n");
    }
    text
}

/// The mistakes, the first difference from the nearest right transcript, the notes and the verdict.
/// Where one cause gives the whole output, the first mistake stands for them all.
pub fn judgement(
    judgement: &Judgement,
    case: &Subject,
    has_whole_cause: bool,
    engines: Engines,
    width: usize,
) -> String {
    let mut text = String::new();
    let shown = if has_whole_cause { 1 } else { MOST_MISTAKES_SHOWN };
    for mistake in judgement.mistakes.iter().take(shown) {
        let event = mistake.event.map(|at| {
            (case.input, Location { span: case.input.source.line_around(at.span), ..at }, "at this event")
        });
        let place = mistake.place.as_ref().map(|(at, label)| (case.output, *at, label.as_str()));
        text += &error(
            mistake.code,
            &mistake.message,
            mistake.help.as_deref(),
            event.into_iter().chain(place),
            width,
        );
    }
    text += &not_shown(judgement.mistakes.len(), shown, "more finding");
    if judgement.verdict() == Verdict::Wrong
        && judgement.mistakes.iter().all(|mistake| mistake.code != "unreadable")
    {
        let window = nearest::window(case.events, case.output.source, judgement, engines);
        text += &difference::first(&window, case.output.name, width);
    }
    for note in judgement.notes.iter().filter(|it| it.code != "consequences").take(MOST_NOTES_SHOWN) {
        text += &format!("{} {}\n", paint(BOLD, "note:"), note.summary());
    }
    text += &not_shown(judgement.notes.len(), MOST_NOTES_SHOWN, "more note");
    let (style, gloss) = match judgement.verdict() {
        Verdict::Identical => (GREEN, "the output is right".to_owned()),
        Verdict::Equivalent => {
            (GREEN, "the output is right, though not letter for letter what `run` prints".to_owned())
        }
        Verdict::Wrong => (RED, count(judgement.mistakes.len(), "finding")),
    };
    text + &format!("{}: {gloss}\n", paint(style.bold(), judgement.verdict()))
}

fn not_shown(total: usize, shown: usize, noun: &str) -> String {
    match total.saturating_sub(shown) {
        0 => String::new(),
        hidden => format!("… and {}\n", count(hidden, noun)),
    }
}
