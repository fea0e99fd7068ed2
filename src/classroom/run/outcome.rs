//! One run of a program, judged, and the words for what went wrong in it.

use std::sync::Arc;
use std::time::Duration;

use super::Case;
use super::memory_error::MemoryError;
use crate::classroom::system::Ending;
use crate::diff::causes::{Cause, Evidence, Sample};
use crate::diff::nearest::{self, Window};
use crate::diff::{Judgement, report};
use crate::interpreter::Engines;
use crate::text::{
    Code, Diagnostic, Named, OUTPUT, RED, Source, and_list, count, paint, printable, visible, wrap,
};

const STDERR_LINES_SHOWN: usize = 3;
const LONGEST_STDERR_LINE: usize = 200;
const WRONG_WITH_JUNK: &str =
    "right in a normal build, but wrong when new memory is filled with random-looking bytes";

#[derive(Clone)]
pub struct Run {
    pub case: Arc<Case>,
    pub ending: Ending,
    pub elapsed: Duration,
    /// Of a program that was stopped, only the start.
    pub(super) printed: Arc<Source>,
    /// `None` if the program was stopped for its time or its output.
    pub judgement: Option<Judgement>,
    pub finding: Option<SanitizerFinding>,
    pub(super) stderr: String,
}

/// What the build with sanitizers showed.
#[derive(Clone)]
pub enum SanitizerFinding {
    Error(MemoryError),
    /// No report, but the plain build is right and this one is not. The run is this one's.
    WrongWithJunk,
}

/// Equal for two runs that went wrong in the same way, whatever their inputs.
#[derive(PartialEq, Eq, Clone)]
pub struct FailureKind(Option<Ending>, String);

impl Run {
    pub fn is_correct(&self) -> bool {
        self.ending == Ending::Exited(0) && self.finding.is_none() && self.has_right_output()
    }

    pub fn has_right_output(&self) -> bool {
        let judgement = self.judgement.as_ref();
        judgement.is_some_and(|judgement| judgement.verdict.is_right())
    }

    /// `None` if the program was stopped.
    pub fn output(&self) -> Option<&str> {
        self.judgement.is_some().then(|| self.printed.text())
    }

    pub fn mistakes(&self) -> &[Diagnostic] {
        match &self.judgement {
            Some(judgement) => &judgement.mistakes,
            None => &[],
        }
    }

    /// The same run, with only the findings on the first line that has any, from this one on.
    pub fn with_findings_from(&self, first: u32) -> Self {
        let line_of = |finding: &Diagnostic| finding.place_in(OUTPUT).map(|at| at.line);
        let lines = self.mistakes().iter().filter_map(line_of);
        let nearest = lines.filter(|&line| line >= first).min();
        let mut run = self.clone();
        if nearest.is_some()
            && let Some(judgement) = &mut run.judgement
        {
            judgement
                .mistakes
                .retain(|finding| line_of(finding) == nearest);
        }
        run
    }

    /// What it answered, for the parts and the causes.
    pub fn sample(&self) -> Sample<'_> {
        let text = self.case.source.text();
        let after_last_event = &text[text.trim_end().len()..];
        Sample::new(Evidence {
            events: &self.case.events,
            output: &self.printed,
            is_cut: self.ending != Ending::Exited(0) || self.finding.is_some(),
            ends_plainly: matches!(after_last_event, "\n" | "\r\n"),
        })
    }

    /// Whether it printed a number, and two of the phrases that every transcript has.
    pub fn resembles_a_transcript(&self) -> bool {
        let output = self.output().unwrap_or_default().to_lowercase();
        let phrases = ["finanzia ", "residuo", "enti", "progetti", "comitato"];
        phrases
            .iter()
            .filter(|phrase| output.contains(**phrase))
            .count()
            >= 2
            && output.contains(char::is_numeric)
    }

    /// What a program prints after a crash or a memory error may well vary, and is not compared.
    pub fn repeats(&self, first: &Self) -> bool {
        let is_output_compared = matches!(first.ending, Ending::Exited(_))
            && !matches!(first.finding, Some(SanitizerFinding::Error(_)));
        self.failure_kind() == first.failure_kind()
            && (!is_output_compared || self.output() == first.output())
    }

    pub fn failure_kind(&self) -> FailureKind {
        let last_line = self
            .stderr
            .lines()
            .rfind(|line| !line.trim().is_empty())
            .unwrap_or_default();
        let words = last_line
            .split_whitespace()
            .filter(|word| word.chars().all(char::is_alphabetic));
        let detail = match (&self.finding, self.ending) {
            (Some(SanitizerFinding::Error(error)), _) => {
                return FailureKind(None, error.identity());
            }
            (_, Ending::Exited(0)) => self
                .mistakes()
                .first()
                .map_or("", |mistake| mistake.code)
                .to_owned(),
            // An assertion says where it is, and nothing of the input.
            _ if last_line.contains("ssertion") => last_line.to_owned(),
            (_, Ending::Exited(_)) => words.take(3).collect(),
            // The limit on output follows the input's size, and that on time can be shortened.
            (_, Ending::TooMuchOutput(_)) => return FailureKind(None, "output".to_owned()),
            (_, Ending::TimedOut(_)) => return FailureKind(None, "time".to_owned()),
            _ => String::new(),
        };
        FailureKind(Some(self.ending), detail)
    }

    /// What went wrong on one line, and after a crash the last lines of stderr. Empty for a correct run.
    pub fn summary(&self) -> String {
        match &self.finding {
            Some(SanitizerFinding::Error(error)) => error.diagnostic.message.clone(),
            Some(SanitizerFinding::WrongWithJunk) => {
                format!("{WRONG_WITH_JUNK}: {}", self.outcome())
            }
            None => self.outcome(),
        }
    }

    fn outcome(&self) -> String {
        let headline = match (self.ending, self.mistakes().first()) {
            (ending, _) if self.judgement.is_none() => return ending.to_string(),
            (Ending::Exited(0), first) => {
                return first.map(Diagnostic::summary).unwrap_or_default();
            }
            (ending @ Ending::Exited(_), None) => {
                format!("{ending}, though the output was right: `main` has to end with `return 0;`")
            }
            (ending, None) => format!("{ending}, though the output was right"),
            (ending, Some(_)) => match self.output().unwrap_or_default().matches('\n').count() {
                _ if self
                    .mistakes()
                    .iter()
                    .any(|mistake| mistake.id != Code::CutShort) =>
                {
                    format!("{ending}, and the output was wrong")
                }
                0 => format!("{ending}, with no whole line of output"),
                lines => format!("{ending}, after {} of right output", count(lines, "line")),
            },
        };
        let lines = self
            .stderr
            .lines()
            .rev()
            .map(str::trim)
            .filter(|line| !line.is_empty());
        let last: Vec<&str> = lines.take(STDERR_LINES_SHOWN).collect();
        last.iter().rev().fold(headline, |text, line| {
            text + "\nstderr: " + &printable(line, LONGEST_STDERR_LINE)
        })
    }

    /// Its first difference from the nearest right output.
    pub fn nearest(&self, engines: Engines) -> Option<Window> {
        let judgement = self.judgement.as_ref()?;
        Some(nearest::window(
            &self.case.events,
            &self.printed,
            judgement,
            engines,
        ))
    }

    /// What went wrong, in full.
    pub fn explanation(&self, causes: &[Cause], nearest: Option<&Window>, width: usize) -> String {
        let prose = |text: &str| wrap(text, 0, width);
        let mut text = match &self.finding {
            Some(SanitizerFinding::Error(error)) => {
                let luck =
                    "The output happened to be right here. On another machine it may not be.";
                let plain = self
                    .outcome()
                    .lines()
                    .next()
                    .map(|line| format!("Without sanitizers:\n{line}"));
                let plain = plain.as_deref().unwrap_or(luck);
                return error.render(width) + &prose(plain);
            }
            Some(SanitizerFinding::WrongWithJunk) => prose(&format!(
                "The program is {WRONG_WITH_JUNK}. Neither `malloc` nor a declaration sets memory to 0, so give each \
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
            let files = [
                Named {
                    name: &visible(&case.name),
                    source: &case.source,
                },
                Named {
                    name: "output",
                    source: &self.printed,
                },
            ];
            text += &report::judgement(judgement, files, nearest, causes, width);
        }
        text
    }
}

/// Why these runs prove little, if one failed on a case that a plain C program cannot read.
pub fn doubt_about_cases(runs: &[Run]) -> Option<String> {
    let mut unfair = Vec::new();
    for run in runs.iter().filter(|run| !run.is_correct()) {
        if let Some(obstacle) = run.case.obstacle {
            unfair.push(format!("{} (which has {obstacle})", run.case.name));
        }
    }
    if unfair.is_empty() {
        return None;
    }
    Some(format!(
        "it fails on {}, but a plain C program cannot read such an input; correct the file as `finanziamenti check` tells, and try again",
        and_list(unfair)
    ))
}
