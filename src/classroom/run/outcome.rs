//! One run of a program, judged, and the words for what went wrong in it.

use std::sync::Arc;
use std::time::Duration;

use super::Case;
use super::memory_error::MemoryError;
use crate::classroom::remarks::Doubt;
use crate::classroom::system::Ending;
use crate::diagnosis::causes::{Cause, Evidence, Sample};
use crate::diagnosis::parts::Probe;
use crate::diagnosis::parts::symptom::BadEnd;
use crate::diagnosis::report::explain_all;
use crate::diff::report::{self, Files};
use crate::diff::side_by_side::{self, Row};
use crate::diff::{Judgement, Strictness, patch};
use crate::interpreter::Engines;
use crate::text::{
    Code, Message, Named, OUTPUT, RED, Source, count, paint, printable, visible, wrap,
};

pub const NEVER_SET: &str = "reads memory that it never set";
const STDERR_LINES_SHOWN: usize = 3;
const LONGEST_STDERR_LINE: usize = 200;
const RIGHT_BY_LUCK: &str = "The output happened to be right for this one input. For another input, or on another machine, it may not be.";
const WRONG_WITH_JUNK: &str =
    "right in a normal build, but wrong when new memory is filled with random-looking bytes";

#[derive(Clone)]
pub struct Run {
    pub case: Arc<Case>,
    pub ending: Ending,
    pub elapsed: Duration,
    pub own_time: Duration,
    /// Whether it timed out, but was right when it had twice the limit.
    pub is_nearly_in_time: bool,
    pub(super) files_left: Vec<String>,
    /// If the program was stopped, this is only the start of what it printed.
    pub(super) printed: Arc<Source>,
    /// `None` if the program was stopped for its time or its output.
    pub judgement: Option<Judgement>,
    pub sanitizer_result: Option<SanitizerResult>,
    pub(super) stderr: String,
}

/// What the build with sanitizers showed.
#[derive(Clone)]
pub enum SanitizerResult {
    Error(MemoryError),
    /// No report, but the plain build is right and this one is not. The run is this one's.
    WrongWithJunk,
}

/// Equal for two runs that went wrong in the same way, whatever their inputs.
#[derive(PartialEq, Eq, Clone)]
pub enum FailureKind {
    /// The text tells one memory error from another.
    MemoryError(String),
    /// The limit on time can be shortened, and that on output follows the input's size.
    Timeout,
    TooMuchOutput,
    /// The code is the first finding's, if there is one.
    WrongOutput(Option<Code>),
    /// With what its last line on stderr says, as far as that does not depend on the input.
    Other {
        ending: Ending,
        words: String,
    },
}

impl Run {
    pub fn is_correct(&self) -> bool {
        self.ending == Ending::Exited(0)
            && self.sanitizer_result.is_none()
            && self.has_right_output()
    }

    pub fn has_right_output(&self) -> bool {
        self.judgement.as_ref().is_some_and(Judgement::is_right)
    }

    /// `None` if the program was stopped.
    pub fn output(&self) -> Option<&str> {
        self.judgement.as_ref().map(|_| self.printed.text())
    }

    /// The memory error in words, with its lines of source.
    pub fn memory_error(&self) -> Option<&str> {
        match &self.sanitizer_result {
            Some(SanitizerResult::Error(error)) => Some(&error.message.text),
            _ => None,
        }
    }

    pub fn findings(&self) -> &[Message] {
        match &self.judgement {
            Some(judgement) => &judgement.findings,
            None => &[],
        }
    }

    /// The same run, with only the findings on the first line that has any, from this one on.
    pub fn with_findings_from(&self, first: u32) -> Self {
        let line_of = |finding: &Message| finding.line_in(OUTPUT);
        let lines = self.findings().iter().filter_map(line_of);
        let nearest = lines.filter(|&line| line >= first).min();
        let mut run = self.clone();
        if nearest.is_some()
            && let Some(judgement) = &mut run.judgement
        {
            judgement
                .findings
                .retain(|finding| line_of(finding) == nearest);
        }
        run
    }

    pub fn bad_end(&self) -> Option<BadEnd> {
        Some(match self.ending {
            Ending::Exited(0) if self.sanitizer_result.is_none() => return None,
            Ending::Exited(0) => BadEnd::MemoryError,
            Ending::Exited(code) => BadEnd::ExitCode(code),
            Ending::Crashed(_) => BadEnd::Crash,
            Ending::NotStarted(_) => BadEnd::NoStart,
            Ending::TimedOut(_) => BadEnd::TimeOut,
            Ending::TooMuchOutput(_) => BadEnd::EndlessOutput,
            Ending::TooMuchMemory(_) => BadEnd::MemoryCap,
            Ending::FilledTheDisk => BadEnd::FullDisk,
        })
    }

    pub fn as_probe<'a>(&'a self, group: &'a str) -> Probe<'a> {
        Probe {
            group,
            sample: self.sample(),
            bad_end: self.bad_end(),
            has_right_output: self.has_right_output(),
            findings: self.findings(),
        }
    }

    /// What it answered, for the parts and the causes.
    pub fn sample(&self) -> Sample<'_> {
        let text = self.case.source.text();
        let after_last_event = &text[text.trim_end().len()..];
        Sample::new(Evidence {
            events: &self.case.events,
            output: &self.printed,
            is_cut: self.bad_end().is_some(),
            ends_plainly: matches!(after_last_event, "\n" | "\r\n"),
        })
    }

    /// Whether it printed a number, and two of the phrases that every transcript has.
    pub fn resembles_a_transcript(&self) -> bool {
        let output = self.output().unwrap_or_default().to_lowercase();
        let phrases = ["finanzia ", "residuo", "enti", "progetti", "comitato"];
        let found = phrases.into_iter().filter(|phrase| output.contains(phrase));
        found.count() >= 2 && output.contains(char::is_numeric)
    }

    /// What a program prints after a crash or a memory error may well vary, and is not compared.
    pub fn repeats(&self, first: &Self) -> bool {
        let is_output_compared = matches!(first.ending, Ending::Exited(_))
            && !matches!(first.sanitizer_result, Some(SanitizerResult::Error(_)));
        self.failure_kind() == first.failure_kind()
            && (!is_output_compared || self.output() == first.output())
    }

    pub fn failure_kind(&self) -> FailureKind {
        if let Some(SanitizerResult::Error(error)) = &self.sanitizer_result {
            return FailureKind::MemoryError(error.identity());
        }
        let mut lines = self.stderr.lines();
        let last_line = lines
            .rfind(|line| !line.trim().is_empty())
            .unwrap_or_default();
        let ending = self.ending;
        let words = match ending {
            Ending::Exited(0) => {
                let first = self.findings().first();
                return FailureKind::WrongOutput(first.map(|finding| finding.code));
            }
            // An assertion says where it is, and nothing of the input.
            _ if last_line.contains("ssertion") => last_line.to_owned(),
            Ending::TooMuchOutput(_) => return FailureKind::TooMuchOutput,
            Ending::TimedOut(_) => return FailureKind::Timeout,
            Ending::Exited(_) => first_plain_words(last_line),
            _ => String::new(),
        };
        FailureKind::Other { ending, words }
    }

    /// What went wrong on one line, and after a crash the last lines of stderr. Empty for a correct run.
    pub fn summary(&self) -> String {
        match &self.sanitizer_result {
            Some(SanitizerResult::Error(error)) => error.message.text.clone(),
            Some(SanitizerResult::WrongWithJunk) => {
                format!("{WRONG_WITH_JUNK}: {}", self.outcome())
            }
            None => self.outcome(),
        }
    }

    /// What the plain build did.
    fn outcome(&self) -> String {
        if self.judgement.is_none() {
            return self.ending.to_string();
        }
        if self.ending == Ending::Exited(0) {
            let first = self.findings().first();
            return first.map(Message::summary).unwrap_or_default();
        }
        let mut text = format!("{}, {}", self.ending, self.output_before_bad_ending());
        let mut lines: Vec<&str> = self.stderr.lines().map(str::trim).collect();
        lines.retain(|line| !line.is_empty());
        for line in &lines[lines.len().saturating_sub(STDERR_LINES_SHOWN)..] {
            text += &format!("\nstderr: {}", printable(line, LONGEST_STDERR_LINE));
        }
        text
    }

    fn output_before_bad_ending(&self) -> String {
        if self.has_right_output() {
            let mut text = "though the output was right".to_owned();
            if let Ending::Exited(_) = self.ending {
                text += ": `main` has to end with `return 0;`";
            }
            return text;
        }
        let mut findings = self.findings().iter();
        if findings.any(|finding| finding.code != Code::CutShort) {
            return "and the output was wrong".to_owned();
        }
        match self.printed.text().matches('\n').count() {
            0 => "with no whole line of output".to_owned(),
            lines => format!("after {} of right output", count(lines, "line")),
        }
    }

    /// The rows of the output's first difference from the nearest right one.
    pub fn patch(&self, engines: Engines) -> Vec<Row> {
        match &self.judgement {
            Some(judgement) => patch::rows(&self.case.events, &self.printed, judgement, engines),
            None => Vec::new(),
        }
    }

    pub fn beside_the_right_output(&self, engines: Engines) -> Vec<Row> {
        let ties = self.judgement.as_ref().map(|one| one.choices.only_ties());
        let ties = &ties.unwrap_or_default();
        let events = &self.case.events;
        side_by_side::rows(
            events,
            &self.printed,
            ties,
            Strictness::Lenient,
            side_by_side::ALL_LINES,
            engines,
        )
    }

    /// What went wrong, in full.
    pub fn explanation(&self, causes: &[Cause], patch: &[Row], width: usize) -> String {
        let prose = |text: &str| wrap(text, 0, width);
        let mut text = match &self.sanitizer_result {
            Some(SanitizerResult::Error(error)) => {
                let plain = match self.outcome().lines().next() {
                    Some(line) => format!("Without sanitizers:\n{line}"),
                    None => RIGHT_BY_LUCK.to_owned(),
                };
                return error.render(width) + &prose(&plain);
            }
            Some(SanitizerResult::WrongWithJunk) => prose(&format!(
                "The program is {WRONG_WITH_JUNK}. Neither `malloc` nor a declaration sets \
                 memory to 0, so give each \
                 variable and each cell a value before it is read. This is what that build did:\n"
            )),
            None => String::new(),
        };
        if self.ending != Ending::Exited(0) {
            text += &paint(RED, prose(&self.outcome()));
        }
        // After a crash, an empty output says nothing more.
        let is_telling = self.ending == Ending::Exited(0) || self.output() != Some("");
        if let Some(judgement) = &self.judgement
            && is_telling
            && !self.has_right_output()
        {
            let case = &self.case;
            let files = Files {
                input: Named {
                    name: &visible(&case.name),
                    source: &case.source,
                },
                output: Named {
                    name: "output",
                    source: &self.printed,
                },
            };
            let is_explained = explain_all(causes);
            text += &report::details(judgement, files, patch, is_explained, width);
        }
        text
    }
}

/// The first three words that have only letters, run together.
fn first_plain_words(line: &str) -> String {
    let is_plain = |word: &&str| word.chars().all(char::is_alphabetic);
    line.split_whitespace().filter(is_plain).take(3).collect()
}

/// A case that is right within twice the limit may pass on another day, or on another machine.
pub fn doubt_about_time(runs: &[Run], twice: Duration) -> Option<Doubt> {
    let near = runs.iter().filter(|run| run.is_nearly_in_time);
    let cases: Vec<String> = near.map(|run| run.case.name.clone()).collect();
    if cases.is_empty() {
        return None;
    }
    Some(Doubt::NearlyInTime {
        cases,
        twice_the_limit: twice.as_secs_f64(),
    })
}

/// Why these runs prove little, if one failed on a case that a plain C program cannot read.
pub fn doubt_about_cases(runs: &[Run]) -> Option<Doubt> {
    let mut unfair = Vec::new();
    for run in runs.iter().filter(|run| !run.is_correct()) {
        if let Some(obstacle) = run.case.obstacle {
            unfair.push(format!("{} (which has {obstacle})", run.case.name));
        }
    }
    if unfair.is_empty() {
        return None;
    }
    Some(Doubt::UnfairCases { cases: unfair })
}
