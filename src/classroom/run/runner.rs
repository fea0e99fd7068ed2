//! One run of an executable on a case, in a folder of its own.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;
use std::process::Command;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::habit::Habit;
use super::{Case, Run};
use crate::classroom::build::sanitizer;
use crate::classroom::submission::{paths, ready::Launch};
use crate::classroom::system::{
    Bounds, Ending, Finished, Start, Stdin, Stdout, scratch, with_retries,
};
use crate::diff::{Judgement, Strictness, judge};
use crate::interpreter::Engines;
use crate::support::{Error, lock};
use crate::text::{Code, LARGEST_FILE, Source, read_bytes, visible};

/// Short and relative, since many programs copy their argument into a small buffer. It is no name
/// that a student would write into a program, which would then pass by chance.
const INPUT_NAME: &str = "anno-q.txt";
/// What a program may print beyond four times the right transcript.
const SPARE_OUTPUT: usize = 8 << 20;
/// These keys are enough for a program that waits for Enter.
const KEYS: &str = "\n\n\n";
/// How much is kept of the output of a program that was stopped.
const MOST_UNFINISHED: usize = 64 << 10;
const MOST_FILES_LEFT: usize = 8;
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
    pub retry: Retry,
    /// The program's, if it is to get its input in the way that it expects.
    pub habit: Option<&'a Habit>,
    pub engines: Engines<'a>,
}

/// What follows a run that times out.
#[derive(Clone, Copy, PartialEq)]
pub enum Retry {
    Never,
    /// An optimised build is tried, and counts if it is right.
    Optimised,
    /// The same, but it is waited for twice as long, to tell a slow program from one that loops.
    Patiently,
}

impl RunOptions<'_> {
    pub fn with_sanitizers(self) -> Self {
        Self {
            sanitizes: true,
            ..self
        }
    }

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

    /// To tell a slow program from one that never ends.
    pub fn with_twice_the_time(self) -> Self {
        Self {
            timeout: self.timeout.saturating_mul(2),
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
    /// Standard input stays open, and nothing comes.
    NobodyTypes,
    /// The argument names a file that is not there.
    NoFile,
    SanitizerOptions(&'a str),
}

#[derive(Default)]
pub struct Runner {
    /// A program whose `main` is `void` has no exit code to judge.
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
    ) -> Result<Run, Error> {
        let finished =
            self.execute_with(Stdout::Terminal, launch, case, options, Setting::Usual)?;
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
        let task = format!("run a program on the case {}", visible(&case.name));
        with_retries(&task, || {
            self.execute_once(stdout, launch, case, options, setting)
        })
    }

    fn execute_once(
        &self,
        stdout: Stdout,
        launch: &Launch,
        case: &Case,
        options: RunOptions,
        setting: Setting,
    ) -> io::Result<Finished> {
        let spare = lock(&self.spare_folders).pop();
        let scratch = match spare {
            Some(folder) => folder,
            None => scratch::folder()?,
        };
        // The working folder is nested, so that what lands in `..` is removed too.
        let folder = scratch.path().join("work");
        fs::create_dir_all(&folder)?;
        let stdin = set_up(&folder, case, setting, options.habit)?;

        let mut command = Command::new(&launch.executable);
        command.args(&launch.arguments).arg(INPUT_NAME);
        command.envs(match setting {
            Setting::SanitizerOptions(more) => sanitizer::environment(more),
            _ => sanitizer::environment(""),
        });
        let bounds = Bounds {
            time: options.timeout,
            memory_bytes: options.memory_bytes,
            output_bytes: LARGEST_FILE.min(4 * case.transcript.len() + SPARE_OUTPUT),
        };
        let start = Start {
            access: launch.access,
            folder: &folder,
            scratch: scratch.path(),
            readable: &launch.readable,
            stdin,
            stdout,
            bounds,
        };
        let mut finished = start.run(command)?;
        if matches!(finished.ending, Ending::Exited(_)) && self.ignores_exit_code {
            finished.ending = Ending::Exited(0);
        }

        let entries = |folder: &Path| fs::read_dir(folder).map(Iterator::count).ok();
        let is_clean = entries(&folder) == Some(1) && entries(scratch.path()) == Some(1);
        if is_clean && fs::remove_file(folder.join(INPUT_NAME)).is_ok() {
            lock(&self.spare_folders).push(scratch);
        } else if scratch::was_filled_by(&folder) {
            finished.ending = Ending::FilledTheDisk;
        } else {
            finished.files_left = files_left(&folder);
        }
        if let Some(Habit::PrintsToAFile(name)) = options.habit
            && finished.files_left.contains(name)
        {
            let file =
                File::open(folder.join(name)).map(|file| file.take(bounds.output_bytes as u64));
            finished.stdout = file.and_then(read_bytes).unwrap_or_default();
        }
        Ok(finished)
    }
}

/// Only regular files, so that no link leads out of the folder.
fn files_left(folder: &Path) -> Vec<String> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .take(MOST_FILES_LEFT)
    {
        if entry.file_type().is_ok_and(|kind| kind.is_file()) && entry.file_name() != INPUT_NAME {
            names.push(entry.file_name().to_string_lossy().into_owned());
        }
    }
    names.sort();
    names
}

fn judged(finished: Finished, case: &Arc<Case>, options: RunOptions) -> Result<Run, Error> {
    let ending = finished.ending;
    let is_judged = ending.is_its_own() || matches!(ending, Ending::TooMuchMemory(_));
    let mut stdout = finished.stdout;
    if !is_judged {
        stdout.truncate(MOST_UNFINISHED);
        stdout.shrink_to_fit();
    }
    let identical = Judgement::if_identical(&stdout, &case.transcript);
    let printed = Source::new(stdout)?;
    let judgement = if !is_judged {
        None
    } else if identical.is_some() {
        identical
    } else {
        let mut judgement = judge(&case.events, &printed, options.strictness, options.engines)?;
        // We have seen how the program ended, so there is no need to look for a crash.
        for finding in &mut judgement.findings {
            if finding.code == Code::CutShort {
                finding.help.clear();
            }
        }
        Some(judgement)
    };
    Ok(Run {
        case: Arc::clone(case),
        ending,
        elapsed: finished.elapsed,
        own_time: finished.own_time,
        files_left: finished.files_left,
        printed: Arc::new(printed),
        judgement,
        is_nearly_in_time: false,
        sanitizer_result: None,
        stderr: finished.stderr,
    })
}

/// Fills the working folder, and returns standard input.
fn set_up(
    folder: &Path,
    case: &Case,
    setting: Setting,
    habit: Option<&Habit>,
) -> io::Result<Stdin> {
    if !matches!(setting, Setting::NoFile) {
        fs::write(folder.join(INPUT_NAME), &case.bytes)?;
    }
    if let Setting::NobodyTypes = setting {
        return Ok(Stdin::Silent);
    }
    let typed = match habit {
        None | Some(Habit::HasFixedName(_) | Habit::PrintsToAFile(_)) => return Ok(Stdin::Empty),
        Some(Habit::WaitsForAKey) => KEYS.into(),
        Some(Habit::AsksForTheName) => format!("{INPUT_NAME}{KEYS}").into(),
        Some(Habit::ReadsStandardInput) => case.bytes.clone(),
        Some(Habit::OpensFixedName(name)) => {
            // If the system refuses the name, the program cannot open it either.
            fs::create_dir_all(folder.join(paths::folder(name))).ok();
            fs::write(folder.join(name), &case.bytes).ok();
            KEYS.into()
        }
    };
    let path = folder.with_file_name("typed");
    fs::write(&path, typed)?;
    Ok(Stdin::File(File::open(path)?))
}
