//! One run of an executable on a case, in a folder of its own.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::{Case, Run};
use crate::classroom::build::sanitizer;
use crate::classroom::submission::{paths, ready::Launch};
use crate::classroom::system::{Bounds, Ending, Finished, Stdout, scratch, supervise};
use crate::diff::{Judgement, Strictness, judge};
use crate::interpreter::Engines;
use crate::support::{Error, lock};
use crate::text::{LARGEST_FILE, Source};

/// Short and relative, since many programs copy their argument into a small buffer. It is no name
/// that a student would write into a program, which would then pass by chance.
pub const INPUT_NAME: &str = "anno-q.txt";
/// What a program may print beyond four times the right transcript.
const SPARE_OUTPUT: usize = 8 << 20;
/// A sanitized run that outlasts the plain one by this much is given up, and proves nothing.
const MOST_SLOWDOWN: u32 = 40;
const SANITIZER_START: Duration = Duration::from_secs(2);

#[derive(Clone, Copy)]
pub struct RunOptions<'a> {
    pub timeout: Duration,
    pub memory_bytes: u64,
    pub strictness: Strictness,
    /// Whether to look for memory errors, if the program was built for that.
    pub sanitizes: bool,
    pub engines: Engines<'a>,
}

impl RunOptions<'_> {
    pub fn without_sanitizers(self) -> Self {
        Self {
            sanitizes: false,
            ..self
        }
    }

    pub fn within(self, time: Duration) -> Self {
        Self {
            timeout: self.timeout.min(time),
            ..self
        }
    }

    /// `plain` is the time that the plain build took.
    pub(super) fn for_sanitizers(self, plain: Duration) -> Self {
        Self {
            timeout: SANITIZER_START + plain * MOST_SLOWDOWN,
            memory_bytes: 4 * self.memory_bytes.max(256 << 20),
            ..self
        }
    }
}

/// What a run finds around it.
#[derive(Clone, Copy)]
pub enum Setting<'a> {
    Usual,
    Typed(&'a [u8]),
    /// Standard input stays open, and nothing comes.
    NobodyTypes,
    /// The case is also saved under this relative path.
    AlsoNamed(&'a str),
    /// The argument names a file that is not there.
    NoFile,
    SanitizerOptions(&'a str),
}

#[derive(Default)]
pub struct Runner {
    /// For a program whose `main` is `void`.
    pub ignores_exit_code: bool,
    /// Working folders that earlier runs left empty. Making one takes half as long as a small run.
    spare_folders: Mutex<Vec<tempfile::TempDir>>,
}

impl Runner {
    pub fn run(
        &self,
        launch: &Launch,
        case: &Arc<Case>,
        options: RunOptions,
        setting: Setting,
    ) -> Result<Run, Error> {
        judged(self.execute(launch, case, options, setting)?, case, options)
    }

    pub fn run_on_a_terminal(
        &self,
        launch: &Launch,
        case: &Arc<Case>,
        options: RunOptions,
        setting: Setting,
    ) -> Result<Run, Error> {
        let finished = self.execute_with(Stdout::Terminal, launch, case, options, setting)?;
        judged(finished, case, options)
    }

    /// Runs it, and does not judge its output.
    pub fn execute(
        &self,
        launch: &Launch,
        case: &Case,
        options: RunOptions,
        setting: Setting,
    ) -> io::Result<Finished> {
        self.execute_with(Stdout::Pipe, launch, case, options, setting)
    }

    fn execute_with(
        &self,
        stdout: Stdout,
        launch: &Launch,
        case: &Case,
        options: RunOptions,
        setting: Setting,
    ) -> io::Result<Finished> {
        let spare = lock(&self.spare_folders).pop();
        let scratch = spare.map_or_else(scratch::folder, Ok)?;
        // The working folder is nested, so that what lands in `..` is removed too.
        let folder = scratch.path().join("work");
        fs::create_dir_all(&folder)?;
        let stdin = set_up(&folder, case, setting)?;

        let mut command = Command::new(&launch.executable);
        command
            .args(&launch.arguments)
            .arg(INPUT_NAME)
            .current_dir(&folder);
        command.envs(scratch::VARIABLES.map(|name| (name, scratch.path())));
        command.envs(match setting {
            Setting::SanitizerOptions(more) => sanitizer::environment(more),
            _ => sanitizer::environment(""),
        });
        let bounds = Bounds {
            time: options.timeout,
            memory_bytes: options.memory_bytes,
            output_bytes: LARGEST_FILE.min(4 * case.transcript.len() + SPARE_OUTPUT),
        };
        let mut finished = supervise(command, stdin, stdout, bounds)?;
        if matches!(finished.ending, Ending::Exited(_)) && self.ignores_exit_code {
            finished.ending = Ending::Exited(0);
        }

        let entries = |folder: &Path| fs::read_dir(folder).map(Iterator::count).ok();
        let is_clean = entries(&folder) == Some(1) && entries(scratch.path()) == Some(1);
        if is_clean && fs::remove_file(folder.join(INPUT_NAME)).is_ok() {
            lock(&self.spare_folders).push(scratch);
        } else if scratch::is_full(scratch.path()) {
            finished.ending = Ending::FilledTheDisk;
        }
        Ok(finished)
    }
}

fn judged(finished: Finished, case: &Arc<Case>, options: RunOptions) -> Result<Run, Error> {
    let mut run = Run {
        case: Arc::clone(case),
        ending: finished.ending,
        elapsed: finished.elapsed,
        judged: None,
        finding: None,
        stderr: finished.stderr,
    };
    if run.ending.is_its_own() || matches!(run.ending, Ending::TooMuchMemory(_)) {
        let is_identical = finished.stdout == case.transcript.as_bytes();
        let output = Source::new(finished.stdout)?;
        let judgement = if is_identical {
            Judgement::identical()
        } else {
            judge(&case.events, &output, options.strictness, options.engines)?
        };
        run.judged = Some((output, judgement));
    }
    Ok(run)
}

/// Fills the working folder, and returns standard input.
fn set_up(folder: &Path, case: &Case, setting: Setting) -> io::Result<Stdio> {
    if !matches!(setting, Setting::NoFile) {
        fs::write(folder.join(INPUT_NAME), &case.bytes)?;
    }
    Ok(match setting {
        Setting::Typed(text) => {
            let path = folder.with_file_name("typed");
            fs::write(&path, text)?;
            File::open(path)?.into()
        }
        Setting::NobodyTypes => Stdio::piped(),
        Setting::AlsoNamed(name) => {
            // If the system refuses the name, the program cannot open it either.
            fs::create_dir_all(folder.join(paths::folder(name)))
                .and_then(|()| fs::write(folder.join(name), &case.bytes))
                .ok();
            Stdio::null()
        }
        _ => Stdio::null(),
    })
}
