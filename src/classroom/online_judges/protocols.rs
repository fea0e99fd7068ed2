//! A judgement in the words and codes of each online judge.

use crate::diff::Judgement;
use crate::text::{Code, Message, OUTPUT, clip};

pub const TESTLIB_FAILURE: u8 = 3;
/// DOMjudge shows no more.
const LONGEST_MESSAGE: usize = 2000;

/// The finding is put on one line. Empty for a right output.
pub fn first_finding(judgement: &Judgement) -> String {
    let first = judgement.findings.first();
    first.map(Message::summary).unwrap_or_default()
}

pub fn kattis_judge_message(judgement: &Judgement) -> String {
    let mut text = format!("{}\n", judgement.verdict());
    for message in judgement.findings.iter().chain(&judgement.notes) {
        text += &message.summary();
        text += "\n";
    }
    clip(&text, LONGEST_MESSAGE).to_owned()
}

/// Students read this one, so it gives nothing of a secret input away.
pub fn kattis_team_message(judgement: &Judgement) -> String {
    let Some(first) = judgement.findings.first() else {
        return String::new();
    };
    let code = first.code.name();
    match first.line_in(OUTPUT) {
        Some(line) => format!("{code} on line {line} of your output\n"),
        None => format!("{code}\n"),
    }
}

pub fn cms_message(judgement: &Judgement) -> String {
    if judgement.is_right() {
        return "Output is correct\n".to_owned();
    }
    // CMS fails the whole evaluation on any of these characters.
    let is_refused = |character| matches!(character, '\0'..='\x1f' | '\x7f'..='\u{bf}');
    first_finding(judgement).replace(is_refused, "?") + "\n"
}

pub struct TestlibReport {
    pub exit_code: u8,
    /// The outcome's name in plain text, and in XML.
    opening: &'static str,
    attribute: &'static str,
    message: String,
}

impl TestlibReport {
    pub fn of(judgement: &Judgement) -> Self {
        if judgement.is_right() {
            return Self {
                exit_code: 0,
                opening: "ok",
                attribute: "accepted",
                message: judgement.verdict().to_string(),
            };
        }
        let mut findings = judgement.findings.iter();
        if findings.any(|finding| finding.code == Code::Unreadable) {
            return Self {
                exit_code: 2,
                opening: "wrong output format",
                attribute: "presentation-error",
                message: first_finding(judgement),
            };
        }
        Self {
            exit_code: 1,
            opening: "wrong answer",
            attribute: "wrong-answer",
            message: first_finding(judgement),
        }
    }

    /// The answer when the output could not be judged.
    pub fn failure(message: String) -> Self {
        Self {
            exit_code: TESTLIB_FAILURE,
            opening: "FAIL",
            attribute: "fail",
            message,
        }
    }

    pub fn plain(&self) -> String {
        format!("{} {}\n", self.opening, self.message)
    }

    /// All in ASCII, which is right in whatever encoding the reader assumes.
    pub fn xml(&self) -> String {
        let mut xml = r#"<?xml version="1.0" encoding="windows-1251"?>"#.to_owned();
        xml += &format!(r#"<result outcome = "{}">"#, self.attribute);
        for character in self.message.chars() {
            match character {
                '\u{fffe}' | '\u{ffff}' => xml.push('?'),
                '&' | '<' | '>' | '"' | '\u{80}'.. => {
                    xml += &format!("&#{};", u32::from(character))
                }
                _ => xml.push(character),
            }
        }
        xml + "</result>\n"
    }
}
