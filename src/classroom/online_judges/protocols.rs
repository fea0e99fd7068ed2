//! A judgement in the words and codes of each online judge.

use crate::diff::Judgement;
use crate::text::{Code, Diagnostic, OUTPUT, clip};

pub const TESTLIB_FAILURE: u8 = 3;
/// DOMjudge shows no more.
const LONGEST_MESSAGE: usize = 2000;

pub fn kattis_judge_message(judgement: &Judgement) -> String {
    let mut message = format!("{}\n", judgement.verdict);
    message.extend(
        judgement
            .mistakes
            .iter()
            .chain(&judgement.notes)
            .map(|finding| finding.summary() + "\n"),
    );
    clip(&message, LONGEST_MESSAGE).to_owned()
}

/// Students read this one, so it gives nothing of a secret input away.
pub fn kattis_team_message(first: &Diagnostic) -> String {
    let place = first
        .place_in(OUTPUT)
        .map(|at| format!(" on line {} of your output", at.line));
    format!("{}{}\n", first.code, place.unwrap_or_default())
}

/// The exit code and the report.
pub fn testlib(judged: Result<Judgement, String>, as_xml: bool) -> (u8, String) {
    let (code, opening, outcome, message) = match judged
        .as_ref()
        .map(|judged| (judged.verdict, judged.mistakes.first()))
    {
        Ok((verdict, None)) => (0, "ok", "accepted", verdict.to_string()),
        Ok((_, Some(first))) if first.id == Code::Unreadable => (
            2,
            "wrong output format",
            "presentation-error",
            first.summary(),
        ),
        Ok((_, Some(first))) => (1, "wrong answer", "wrong-answer", first.summary()),
        Err(failure) => (TESTLIB_FAILURE, "FAIL", "fail", failure.clone()),
    };
    (
        code,
        if as_xml {
            xml_report(outcome, &message)
        } else {
            format!("{opening} {message}\n")
        },
    )
}

/// All in ASCII, which is right in whatever encoding the reader assumes.
fn xml_report(outcome: &str, message: &str) -> String {
    let escape = |character: char| match character {
        '\u{fffe}' | '\u{ffff}' => "?".to_owned(),
        '&' | '<' | '>' | '"' | '\u{80}'.. => format!("&#{};", u32::from(character)),
        _ => character.to_string(),
    };
    let message: String = message.chars().map(escape).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"windows-1251\"?><result outcome = \"{outcome}\">{message}</result>\n"
    )
}

/// The score and the message.
pub fn cms(judgement: &Judgement) -> (&'static str, String) {
    let Some(first) = judgement.mistakes.first() else {
        return ("1.0\n", "Output is correct\n".to_owned());
    };
    // CMS fails the whole evaluation on any of these characters.
    let is_refused = |character| matches!(character, '\0'..='\x1f' | '\x7f'..='\u{bf}');
    ("0.0\n", first.summary().replace(is_refused, "?") + "\n")
}
