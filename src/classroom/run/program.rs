//! Runs a program on a case: the plain build, and then the one with sanitizers.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::Duration;

use tempfile::TempDir;

use super::memory_error::{self, MemoryError};
use super::process::{Bounds, Ending, Finished, supervise};
use super::ready::Launch;
use super::trial::{Hazard, Trial};
use super::{Case, paths, sanitizer, scratch};
use crate::error::Error;
use crate::interpreter::Engines;
use crate::judge::{Strictness, judge};
use crate::memory_codes::STACK_OVERFLOW;
use crate::source::Source;

/// Short and relative, since many programs copy their argument into a small buffer. It is no name
/// that a student would write into a program, which would then pass by chance.
pub const INPUT_NAME: &str = "anno-q.txt";
/// A sanitized run that outlasts the plain one by this much is given up, and proves nothing.
const MOST_SLOWDOWN: u32 = 40;
const SANITIZER_START: Duration = Duration::from_secs(2);
/// After this many such runs the sanitized build is dropped.
const MOST_GIVEN_UP: u32 = 3;

pub struct Program {
    pub(super) launch: Launch,
    /// Not if its `main` is `void`.
    pub(super) has_exit_code: bool,
    pub(super) sanitized: Option<Sanitized>,
    /// Holds the executables, if they were built or copied.
    pub(super) _folder: Option<TempDir>,
}

pub struct Sanitized {
    pub launch: Launch,
    pub listing: Vec<(String, Arc<Source>)>,
    pub given_up: AtomicU32,
}

#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub timeout: Duration,
    pub memory_bytes: u64,
    pub strictness: Strictness,
    /// Whether to run the sanitized build too, if there is one.
    pub sanitizes: bool,
    pub engines: Engines<'a>,
}

/// What a run finds around it. Only the search for a slip departs from the usual.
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
    LeakCheck,
}

impl Program {
    pub(super) fn new(launch: Launch) -> Self {
        Self { launch, has_exit_code: true, sanitized: None, _folder: None }
    }

    /// Time and memory are judged on the plain build alone.
    pub fn try_on(&self, case: &Case, conditions: Conditions) -> Result<Trial, Error> {
        let mut plain = self.run(&self.launch, case, conditions, Setting::Usual)?;
        let sanitized =
            self.sanitized.as_ref().filter(|_| conditions.sanitizes && !self.has_dropped_sanitizers());
        let Some(sanitized) = sanitized.filter(|_| plain.ending.is_its_own()) else { return Ok(plain) };
        let run =
            || self.run(&sanitized.launch, case, conditions.for_sanitizers(plain.elapsed), Setting::Usual);
        let checked = run()?;
        if let Some(error) = MemoryError::read(&checked.stderr, &sanitized.listing) {
            // Sanitizers make frames larger, so only a plain build that crashed was short of stack.
            let is_programs = error.code != STACK_OVERFLOW || matches!(plain.ending, Ending::Crashed(_));
            plain.hazard = is_programs.then_some(Hazard::Found(error));
        } else if !checked.ending.is_its_own() {
            sanitized.given_up.fetch_add(1, Relaxed);
        } else if plain.is_correct()
            && !checked.is_correct()
            && !checked.stderr.contains("Sanitizer")
            && !run()?.is_correct()
        {
            return Ok(Trial { hazard: Some(Hazard::OnlyWhenFilled), elapsed: plain.elapsed, ..checked });
        }
        Ok(plain)
    }

    pub fn has_dropped_sanitizers(&self) -> bool {
        self.sanitized.as_ref().is_some_and(|it| it.given_up.load(Relaxed) >= MOST_GIVEN_UP)
    }

    pub fn leak(&self, case: &Case, conditions: Conditions) -> Result<Option<String>, Error> {
        let Some(sanitized) = &self.sanitized else { return Ok(None) };
        let trial =
            self.run(&sanitized.launch, case, conditions.for_sanitizers(Duration::ZERO), Setting::LeakCheck)?;
        Ok(memory_error::leak(&trial.stderr, &sanitized.listing))
    }

    pub(super) fn run(
        &self,
        launch: &Launch,
        case: &Case,
        conditions: Conditions,
        setting: Setting,
    ) -> Result<Trial, Error> {
        // The working folder is nested, so that what lands in `..` is swept away too.
        let scratch = scratch::folder()?;
        let folder = scratch.path().join("work");
        let stdin = furnish(&folder, case, setting)?;
        let mut command = Command::new(&launch.executable);
        command.args(&launch.arguments).arg(INPUT_NAME).current_dir(&folder);
        command.envs(scratch::VARIABLES.map(|name| (name, scratch.path())));
        command.envs(sanitizer::environment(matches!(setting, Setting::LeakCheck)));
        let bounds = Bounds {
            time: conditions.timeout,
            memory_bytes: conditions.memory_bytes,
            output_bytes: case.most_output,
        };
        let Finished { mut ending, elapsed, stdout, stderr } = supervise(command, stdin, bounds)?;
        if matches!(ending, Ending::Exited(_)) && !self.has_exit_code {
            ending = Ending::Exited(0);
        }

        let mut judged = None;
        if ending.is_its_own() || matches!(ending, Ending::TooMuchMemory(_)) {
            let output = Source::new(stdout)?;
            let judgement = judge(&case.events, &output, conditions.strictness, conditions.engines)?;
            judged = Some((output, judgement));
        }
        Ok(Trial { ending, elapsed, judged, hazard: None, stderr })
    }
}

impl Conditions<'_> {
    fn for_sanitizers(self, plain: Duration) -> Self {
        Self {
            timeout: SANITIZER_START + plain * MOST_SLOWDOWN,
            memory_bytes: 4 * self.memory_bytes.max(256 << 20),
            ..self
        }
    }
}

/// Makes the working folder, and returns standard input.
fn furnish(folder: &Path, case: &Case, setting: Setting) -> std::io::Result<Stdio> {
    fs::create_dir(folder)?;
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
        Setting::Usual | Setting::NoFile | Setting::LeakCheck => Stdio::null(),
    })
}
