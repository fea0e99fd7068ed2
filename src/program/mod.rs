//! Runs a student's program on a case, for `stress` and `grade`. It guards against accidents, and
//! is no sandbox: the program has all the rights of the user.

mod build;
mod case;
mod process;
mod usage;

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use tempfile::TempDir;

use crate::error::Error;
use crate::interpreter::Engines;
use crate::judge::{Judgement, Strictness, judge};
use crate::render::{self, Named};
use crate::source::Source;
use crate::text::{quote, visible};
pub use build::Unusable;
pub use case::Case;
use process::{Bounds, Finished};
pub use process::{Ending, interruption, watch_for_interruption};

/// Short and relative, since many programs copy their argument into a small buffer.
const INPUT_NAME: &str = "input.txt";

pub struct Program {
    executable: PathBuf,
    /// Holds the executable, if it was built.
    _build_folder: Option<TempDir>,
}

#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub timeout: Duration,
    pub memory_bytes: u64,
    pub strictness: Strictness,
    pub engines: Engines<'a>,
}

/// One run of a program, judged.
pub struct Trial {
    pub ending: Ending,
    pub elapsed: Duration,
    /// `None` if the program was stopped for its time or its output.
    pub judged: Option<(Source, Judgement)>,
    stderr: String,
}

impl Program {
    pub fn try_on(&self, case: &Case, conditions: Conditions) -> Result<Trial, Error> {
        // The working folder is nested, so that what lands in `..` is swept away too.
        let scratch = scratch_folder()?;
        let folder = scratch.path().join("work");
        fs::create_dir(&folder)?;
        fs::write(folder.join(INPUT_NAME), &case.bytes)?;
        let mut command = Command::new(&self.executable);
        command.arg(INPUT_NAME).current_dir(&folder).env("TMPDIR", scratch.path());
        let bounds = Bounds {
            time: conditions.timeout,
            memory_bytes: conditions.memory_bytes,
            output_bytes: case.most_output,
        };
        let Finished { ending, elapsed, stdout, stderr } = process::supervise(command, bounds)?;

        let mut judged = None;
        if !matches!(ending, Ending::TimedOut(_) | Ending::TooMuchOutput(_) | Ending::NotStarted(_)) {
            let output = Source::new(stdout)?;
            let judgement = judge(&case.events, &output, conditions.strictness, conditions.engines)?;
            judged = Some((output, judgement));
        }
        Ok(Trial { ending, elapsed, judged, stderr: String::from_utf8_lossy(&stderr).into_owned() })
    }
}

impl Trial {
    pub fn is_correct(&self) -> bool {
        self.ending == Ending::Exited(0) && self.has_right_output()
    }

    fn has_right_output(&self) -> bool {
        self.judged.as_ref().is_some_and(|(_, judgement)| judgement.verdict().is_right())
    }

    /// What went wrong, on one line. Empty for a correct run.
    pub fn summary(&self) -> String {
        let Some((_, judgement)) = &self.judged else { return self.ending.to_string() };
        match (self.ending, judgement.mistakes.first()) {
            (Ending::Exited(0), first) => first.map(|mistake| mistake.summary()).unwrap_or_default(),
            (ending, None) => format!("{ending}, though the output was right"),
            (ending, Some(_)) => format!("{ending}, and the output was wrong or incomplete"),
        }
    }

    /// What went wrong, in full.
    pub fn explanation(&self, case: &Case, engines: Engines, width: usize) -> String {
        let mut text = String::new();
        if self.ending != Ending::Exited(0) {
            text += &format!("{}\n", render::paint(render::RED, self.summary()));
            for line in self.stderr.lines().filter(|line| !line.trim().is_empty()).take(5) {
                text += &format!("  stderr: {}\n", quote(line));
            }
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

fn scratch_folder() -> io::Result<TempDir> {
    tempfile::Builder::new().prefix("finanziamenti-").tempdir_in(std::path::absolute(std::env::temp_dir())?)
}

fn is_executable(path: &Path) -> bool {
    path.is_file() && rustix::fs::access(path, rustix::fs::Access::EXEC_OK).is_ok()
}
