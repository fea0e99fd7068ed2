//! One run of a program, judged, and the words for what went wrong in it.

use std::time::Duration;

use super::Case;
use super::memory_error::MemoryError;
use super::process::Ending;
use crate::cause::Evidence;
use crate::interpreter::Engines;
use crate::judge::{Judgement, Remark};
use crate::render::{self, Named, RED, paint};
use crate::source::Source;
use crate::text::visible;

const STDERR_LINES_SHOWN: usize = 3;
const LONGEST_STDERR_LINE: usize = 200;
const ONLY_WHEN_FILLED: &str =
    "right in the plain build, but not in one whose fresh memory is filled with junk";

pub struct Trial {
    pub ending: Ending,
    pub elapsed: Duration,
    /// `None` if the program was stopped for its time or its output.
    pub judged: Option<(Source, Judgement)>,
    pub hazard: Option<Hazard>,
    pub(super) stderr: String,
}

/// What the build with sanitizers showed.
pub enum Hazard {
    Found(MemoryError),
    /// No report, but the plain build is right and this one is not. The trial is this one's.
    OnlyWhenFilled,
}

/// Equal for two runs that went wrong in the same way, whatever their inputs.
#[derive(PartialEq, Eq, Clone)]
pub struct Symptom(Option<Ending>, String);

impl Trial {
    pub fn is_correct(&self) -> bool {
        self.ending == Ending::Exited(0) && self.hazard.is_none() && self.has_right_output()
    }

    pub fn has_right_output(&self) -> bool {
        self.judged.as_ref().is_some_and(|(_, judgement)| judgement.verdict().is_right())
    }

    pub fn output(&self) -> Option<&str> {
        self.judged.as_ref().map(|(output, _)| output.text())
    }

    pub fn mistakes(&self) -> &[Remark] {
        self.judged.as_ref().map_or(&[], |(_, judgement)| &judgement.mistakes)
    }

    /// For the search for a cause. What a crash or a memory error left is none.
    pub fn evidence<'a>(&'a self, case: &'a Case, name: Option<&'a str>) -> Option<Evidence<'a>> {
        let (output, _) =
            self.judged.as_ref().filter(|_| self.ending == Ending::Exited(0) && self.hazard.is_none())?;
        Some(Evidence { name, events: &case.events, output })
    }

    pub fn symptom(&self) -> Symptom {
        let last_line = self.stderr.lines().rfind(|line| !line.trim().is_empty()).unwrap_or_default();
        match (&self.hazard, self.ending) {
            (Some(Hazard::Found(error)), _) => Symptom(None, error.identity()),
            (_, Ending::Exited(0)) => {
                Symptom(Some(self.ending), self.mistakes().first().map_or("", |it| it.code).to_owned())
            }
            // An assertion says where it is, and nothing of the input.
            (_, ending) if last_line.contains("ssertion") => Symptom(Some(ending), last_line.to_owned()),
            (_, Ending::Exited(_)) => {
                let opening =
                    last_line.split_whitespace().filter(|word| word.chars().all(char::is_alphabetic)).take(3);
                Symptom(Some(self.ending), opening.collect())
            }
            // The limit on output follows the input's size, and that on time can be shortened.
            (_, Ending::TooMuchOutput(_)) => Symptom(Some(Ending::TooMuchOutput(0)), String::new()),
            (_, Ending::TimedOut(_)) => Symptom(Some(Ending::TimedOut(Duration::ZERO)), String::new()),
            (_, ending) => Symptom(Some(ending), String::new()),
        }
    }

    /// What went wrong on one line, and after a crash the last lines of stderr. Empty for a correct run.
    pub fn summary(&self) -> String {
        match &self.hazard {
            Some(Hazard::Found(error)) => error.message.clone(),
            Some(Hazard::OnlyWhenFilled) => format!("{ONLY_WHEN_FILLED}: {}", self.outcome()),
            None => self.outcome(),
        }
    }

    fn outcome(&self) -> String {
        let headline = match (self.ending, self.mistakes().first()) {
            (ending, _) if self.judged.is_none() => return ending.to_string(),
            (Ending::Exited(0), first) => return first.map(Remark::summary).unwrap_or_default(),
            (ending @ Ending::Exited(_), None) => {
                format!("{ending}, though the output was right: `main` has to end with `return 0;`")
            }
            (ending, None) => format!("{ending}, though the output was right"),
            (ending, Some(_)) => format!("{ending}, and the output was wrong or incomplete"),
        };
        let lines = self.stderr.lines().rev().map(str::trim).filter(|line| !line.is_empty());
        let last: Vec<&str> = lines.take(STDERR_LINES_SHOWN).collect();
        last.iter().rev().fold(headline, |summary, line| {
            format!(
                "{summary}\nstderr: {}",
                visible(&line[..line.floor_char_boundary(LONGEST_STDERR_LINE)].replace('\t', " "))
            )
        })
    }

    /// What went wrong, in full.
    pub fn explanation(&self, case: &Case, has_whole_cause: bool, engines: Engines, width: usize) -> String {
        let prose = |text: &str| render::wrap(text, 0, width);
        let mut text = match &self.hazard {
            Some(Hazard::Found(error)) => {
                let outcome = self.outcome();
                let luck = "The output happened to be right here. On another machine it may not be.";
                let plain =
                    outcome.lines().next().map_or(luck.to_owned(), |it| format!("The plain build: {it}"));
                return error.render(width) + &prose(&plain);
            }
            Some(Hazard::OnlyWhenFilled) => prose(&format!(
                "The program is {ONLY_WHEN_FILLED}. Neither `malloc` nor a declaration sets memory to 0, so give each \
                 variable and each cell a value before it is read. This is what that build did:\n"
            )),
            None => String::new(),
        };
        if self.ending != Ending::Exited(0) {
            text += &paint(RED, prose(&self.outcome()));
        }
        // After a crash, that the output is cut short says nothing more.
        let is_only_cut =
            self.ending != Ending::Exited(0) && self.mistakes().iter().all(|it| it.code == "cut-short");
        if let Some((output, judgement)) =
            self.judged.as_ref().filter(|_| !self.has_right_output() && !is_only_cut)
        {
            let input = Named { name: &visible(&case.name), source: &case.source };
            let case = render::Subject {
                events: &case.events,
                input,
                output: Named { name: "output", source: output },
            };
            text += &render::judgement(judgement, &case, has_whole_cause, engines, width);
        }
        text
    }
}
