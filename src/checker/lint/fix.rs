//! Rewrites the events of a file in plain form. Comments stay, as a person wrote them.

use super::code_of;
use crate::checker::{Checked, foreign};
use crate::parser::events::{Meaning, keywords, meaning};
use crate::parser::problem::InputWarning;
use crate::text::{Code, Line, Source, Span, is_any_space};

pub const REWRITTEN: &str = "rewritten in plain form";
pub const LEFT_ALONE: &str = "left alone, as it is not recognisably an input";
const LINES_SAMPLED: usize = 1000;

/// Line for line, so that numbers in messages stay right. A line with an error is left as it is,
/// since any change would be a guess. `None` if the file is not an event file.
pub fn plain_form(source: &Source) -> Option<Source> {
    if foreign(source).is_some() || !has_mostly_events(source) {
        return None;
    }
    let line_end = line_end(source);
    let mut plain = String::with_capacity(source.text().len());
    for line in source.lines() {
        match meaning(line) {
            Meaning::Event(draft) => plain += &draft.to_string(),
            Meaning::Comment => plain += line.text.trim_start_matches(is_any_space),
            Meaning::Faulty => plain += line.text,
            Meaning::Nothing => {}
        }
        match line.ending {
            "\n" | "\r\n" => plain += line.ending,
            _ => plain += line_end,
        }
    }
    // Text that is all but binary may read differently once it is UTF-8 with its spaces gone.
    let reread = Source::new(plain.clone().into_bytes()).ok()?;
    if reread.text() != plain || reread.foreign.is_some() {
        return None;
    }
    Some(reread)
}

/// One of the `warnings` that the text has before it is fixed, and not after.
pub fn removed_warning(before: &Source, after: &Source, warnings: &[Code]) -> Option<Code> {
    if warnings.is_empty() {
        return None;
    }
    let forms_left = Checked::quietly(after.clone()).forms;
    let anywhere = before.locate(Span::default());
    for form in Checked::quietly(before.clone()).forms {
        let code = code_of(InputWarning::Form { form, lines: 1 }, anywhere);
        if warnings.contains(&code) && !forms_left.contains(&form) {
            return Some(code);
        }
    }
    None
}

/// Whether it has events, and no more lines that are nothing like one. A C source or a report may quote
/// an event or two, and `#include` reads as a comment.
pub fn has_mostly_events(source: &Source) -> bool {
    let mut events = 0;
    let mut others = 0;
    for line in source.lines().take(LINES_SAMPLED) {
        match meaning(line) {
            Meaning::Event(_) => events += 1,
            Meaning::Faulty if !is_like_an_event(line.text) => others += 1,
            _ => {}
        }
    }
    events > 0 && events >= others
}

/// Whether at least half of its lines open with a keyword, or nearly. They may all have errors.
pub fn is_meant_as_an_input(source: &Source) -> bool {
    let mut events = 0;
    let mut others = 0;
    for line in source.lines().take(LINES_SAMPLED) {
        let mut words = line
            .text
            .split(|character: char| !character.is_alphabetic());
        match words.find(|word| !word.is_empty()) {
            _ if line.text.trim_start().starts_with('#') => {}
            Some(word) if keywords::is_misspelt(word) => events += 1,
            Some(_) => others += 1,
            None => {}
        }
    }
    foreign(source).is_none() && events > 0 && events >= others
}

/// Whether a faulty line opens with something like a keyword, has a number, and is not C.
fn is_like_an_event(text: &str) -> bool {
    let has_a_digit = text.contains(|character: char| character.is_ascii_digit());
    if !has_a_digit || text.contains(['(', '=', '{']) {
        return false;
    }
    let mut words = text.split(|character: char| !character.is_alphabetic());
    let first_word = words.find(|word| !word.is_empty()).unwrap_or_default();
    keywords::guess(first_word, None).is_some()
}

/// The first line that is not an event in plain form, ended by LF.
pub fn first_uncanonical_line(source: &Source) -> Option<u32> {
    let line = source.lines().find(|&line| !is_canonical(line))?;
    Some(line.number)
}

fn is_canonical(line: Line) -> bool {
    let Meaning::Event(draft) = meaning(line) else {
        return false;
    };
    line.text == draft.to_string() && line.ending == "\n"
}

/// CRLF if the file's first line ends so, and otherwise LF.
fn line_end(source: &Source) -> &'static str {
    match source.lines().next() {
        Some(line) if line.ending.ends_with("\r\n") => "\r\n",
        _ => "\n",
    }
}
