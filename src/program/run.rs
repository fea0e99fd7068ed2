//! One run of a program on a case, judged.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

use super::process::{Bounds, Ending, Finished, supervise};
use super::ready::Launch;
use super::{Case, scratch};
use crate::error::Error;
use crate::interpreter::Engines;
use crate::judge::{Judgement, Strictness, judge};
use crate::render::{self, Named};
use crate::source::Source;
use crate::text::visible;

/// Short and relative, since many programs copy their argument into a small buffer.
const INPUT_NAME: &str = "input.txt";
const STDERR_LINES_SHOWN: usize = 3;
const LONGEST_STDERR_LINE: usize = 200;

pub struct Program {
    launch: Launch,
    /// Not if its `main` is `void`.
    pub(super) has_exit_code: bool,
    /// Holds the executable, if it was built or copied.
    _folder: Option<TempDir>,
}

#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub timeout: Duration,
    pub memory_bytes: u64,
    pub strictness: Strictness,
    pub engines: Engines<'a>,
}

pub struct Trial {
    pub ending: Ending,
    pub elapsed: Duration,
    /// `None` if the program was stopped for its time or its output.
    pub judged: Option<(Source, Judgement)>,
    stderr: String,
}

impl Program {
    pub(super) fn new(launch: Launch, folder: Option<TempDir>) -> Self {
        Self { launch, has_exit_code: true, _folder: folder }
    }

    pub(super) fn living_in(self, folder: TempDir) -> Self {
        Self { _folder: Some(folder), ..self }
    }

    pub fn try_on(&self, case: &Case, conditions: Conditions) -> Result<Trial, Error> {
        // The working folder is nested, so that what lands in `..` is swept away too.
        let scratch = scratch::folder()?;
        let folder = scratch.path().join("work");
        fs::create_dir(&folder)?;
        fs::write(folder.join(INPUT_NAME), &case.bytes)?;
        let mut command = Command::new(&self.launch.executable);
        command.args(&self.launch.arguments).arg(INPUT_NAME).current_dir(&folder);
        command.envs(scratch::VARIABLES.map(|name| (name, scratch.path())));
        let bounds = Bounds {
            time: conditions.timeout,
            memory_bytes: conditions.memory_bytes,
            output_bytes: case.most_output,
        };
        let Finished { mut ending, elapsed, stdout, stderr } = supervise(command, Stdio::null(), bounds)?;
        if matches!(ending, Ending::Exited(_)) && !self.has_exit_code {
            ending = Ending::Exited(0);
        }

        let mut judged = None;
        if !matches!(ending, Ending::TimedOut(_) | Ending::TooMuchOutput(_) | Ending::NotStarted(_)) {
            let output = Source::new(stdout)?;
            let judgement = judge(&case.events, &output, conditions.strictness, conditions.engines)?;
            judged = Some((output, judgement));
        }
        Ok(Trial { ending, elapsed, judged, stderr })
    }
}

impl Trial {
    pub fn is_correct(&self) -> bool {
        self.ending == Ending::Exited(0) && self.has_right_output()
    }

    fn has_right_output(&self) -> bool {
        self.judged.as_ref().is_some_and(|(_, judgement)| judgement.verdict().is_right())
    }

    /// What went wrong on one line, and after a crash the last lines of stderr. Empty for a correct run.
    pub fn summary(&self) -> String {
        let Some((_, judgement)) = &self.judged else { return self.ending.to_string() };
        let headline = match (self.ending, judgement.mistakes.first()) {
            (Ending::Exited(0), first) => return first.map(|mistake| mistake.summary()).unwrap_or_default(),
            (ending, None) => format!("{ending}, though the output was right"),
            (ending, Some(_)) => format!("{ending}, and the output was wrong or incomplete"),
        };
        self.last_words().iter().fold(headline, |summary, line| format!("{summary}\nstderr: {line}"))
    }

    /// The last lines of stderr, safe to print.
    fn last_words(&self) -> Vec<String> {
        let lines = self.stderr.lines().rev().map(str::trim).filter(|line| !line.is_empty());
        let shown =
            |line: &str| visible(&line[..line.floor_char_boundary(LONGEST_STDERR_LINE)].replace('\t', " "));
        let mut lines: Vec<String> = lines.take(STDERR_LINES_SHOWN).map(shown).collect();
        lines.reverse();
        lines
    }

    /// What went wrong, in full.
    pub fn explanation(&self, case: &Case, engines: Engines, width: usize) -> String {
        let mut text = String::new();
        if self.ending != Ending::Exited(0) {
            text += &format!("{}\n", render::paint(render::RED, self.summary()));
        }
        if let Some((output, judgement)) = &self.judged
            && !self.has_right_output()
        {
            let input = Named { name: &visible(&case.name), source: &case.source };
            let case = render::Case {
                events: &case.events,
                input,
                output: Named { name: "output", source: output },
            };
            text += &render::judgement(judgement, &case, engines, width);
        }
        text
    }
}
