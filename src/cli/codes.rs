//! Every code that users meet, as text: for `explain`, and as the reference pages.

use crate::checker::lint::rules::{RULES, Rule};
use crate::diff::{
    causes::{
        catalogue::{self, Misreading},
        first_difference,
    },
    codes::{FINDINGS, NOTES},
};
use crate::text::{BOLD, paint, wrap};
use crate::text::{count, memory_codes, visible};

#[derive(Clone, Copy)]
pub enum Topic {
    Check(&'static Rule),
    /// Its kind, its name and its meaning.
    Brief(&'static str, &'static str, &'static str),
    Cause(&'static Misreading),
}

impl Topic {
    pub fn all() -> impl Iterator<Item = Self> {
        let of_diff = |kind| move |(name, meaning)| Self::Brief(kind, name, meaning);
        let diff = FINDINGS.map(of_diff("finding")).into_iter().chain(NOTES.map(of_diff("note")));
        let memory = memory_codes::ALL.map(|it| Self::Brief("memory", it.name, it.meaning));
        RULES.iter().map(Self::Check).chain(diff).chain(memory).chain(catalogue::all().map(Self::Cause))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Check(rule) => rule.name,
            Self::Brief(_, name, _) => name,
            Self::Cause(misreading) => misreading.code,
        }
    }

    fn kind(self) -> String {
        match self {
            Self::Check(rule) => rule.severity.to_string(),
            Self::Brief(kind, ..) => kind.to_owned(),
            Self::Cause(_) => "cause".to_owned(),
        }
    }

    fn summary(self) -> String {
        match self {
            Self::Check(rule) => rule.summary.to_owned(),
            Self::Brief(.., meaning) => meaning.to_owned(),
            Self::Cause(misreading) => format!("The program {}.", misreading.words),
        }
    }

    fn body(self) -> String {
        match self {
            Self::Check(rule) => body(rule),
            Self::Brief(..) => wrap(&self.summary(), 0, 110),
            Self::Cause(misreading) => {
                let lines = first_difference(misreading).unwrap_or_default();
                let [misread, right] =
                    lines.map(|line| line.map_or("nothing more".to_owned(), |it| format!("`{it}`")));
                let (summary, year) = (self.summary(), example(misreading.example.as_bytes()));
                format!(
                    "{summary}\n{}\n\n{year}\nOn this it prints {misread} where {right} is right.\n",
                    misreading.rule
                )
            }
        }
    }

    pub fn explanation(self) -> String {
        format!("{} ({})\n\n{}", paint(BOLD, self.name()), self.kind(), self.body())
    }
}

pub fn index() -> String {
    let line = |code: Topic| {
        format!("{} {:<7}  {}\n", paint(BOLD, format!("{:<18}", code.name())), code.kind(), code.summary())
    };
    Topic::all().map(line).collect()
}

/// Three pages of the manual, one after another.
pub fn pages() -> String {
    let (mut rules, mut findings, mut causes) =
        (RULES_OPENING.to_owned(), FINDINGS_OPENING.to_owned(), CAUSES_OPENING.to_owned());
    for code in Topic::all() {
        match code {
            Topic::Check(_) => rules += &format!("\n## {} ({})\n\n{}", code.name(), code.kind(), code.body()),
            Topic::Brief(kind, name, meaning) => findings += &format!("| `{name}` | {kind} | {meaning} |\n"),
            Topic::Cause(_) => causes += &format!("\n## {}\n\n{}", code.name(), code.body()),
        }
    }
    [rules, findings, causes].join("\n")
}

const RULES_OPENING: &str = "# Rules of `check`\n\n\
    `finanziamenti explain CODE` prints one rule, and `finanziamenti explain --markdown` this page.\n\
    An error stops a file from running; a warning does so only under `--strict`. In the examples,\n\
    `\\xNN` is a byte and `\\u{NN}` a character that cannot be seen.\n";
const FINDINGS_OPENING: &str = "# Findings\n\n\
    A finding of `diff` says where an output is wrong, and a note what does not count. The kind `memory` is\n\
    for what [sanitizers](submissions.md#sanitizers) find in a program.\n\n\
    | Code | Kind | Meaning |\n|---|---|---|\n";
const CAUSES_OPENING: &str = "# Causes\n\n\
    The misreadings of the assignment that `diff`, `stress` and `grade` can name. Each has the rule that it\n\
    breaks, and a year on which it shows. [Judging](judging.md#causes) tells when one is named.\n";

fn body(rule: &Rule) -> String {
    format!(
        "{}\n{}\n\nBad:\n\n{}\nGood:\n\n{}",
        rule.summary,
        rule.reason,
        example(rule.bad),
        example(rule.good.as_bytes())
    )
}

fn example(file: &[u8]) -> String {
    let show = |line: &[u8]| match str::from_utf8(line) {
        Ok("") => "(an empty file)".to_owned(),
        Ok(text) if text.len() > 100 => {
            format!("{}… ({})", &text[..text.floor_char_boundary(20)], count(text.len(), "byte"))
        }
        Ok(text) => visible(text),
        Err(_) => line.escape_ascii().to_string(),
    };
    let lines = file.strip_suffix(b"\n").unwrap_or(file).split(|&byte| byte == b'\n');
    lines.map(|line| format!("    {}\n", show(line))).collect()
}
