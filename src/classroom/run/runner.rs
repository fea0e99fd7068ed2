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

#[derive(Clone, Copy)]
pub struct RunOptions<'a> {
    pub timeout: Duration,
    pub memory_bytes: u64,
    pub strictness: Strictness,
    /// Whether to look for memory errors, if the program was built for that.
    pub sanitizes: bool,
    pub engines: Engines<'a>,
}

/// What a run finds around it.
#[derive(Clone, Copy)]
pub enum Setting<'a> {
    Usual,
    /// glibc then takes memory in huge pages, which fills a large table sooner and may waste memory.
    HugePages,
    OnATerminal,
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
    /// A crash loses what C held back for a pipe, so the run is repeated as the student would see it.
    pub fn run_keeping_output(
        &self,
        launch: &Launch,
        case: &Arc<Case>,
        options: RunOptions,
    ) -> Result<Run, Error> {
        let run = self.run(launch, case, options, Setting::Usual)?;
        if !matches!(run.ending, Ending::Crashed(_)) || cfg!(windows) {
            return Ok(run);
        }
        let again = self.run(launch, case, options, Setting::OnATerminal)?;
        Ok(if again.ending == run.ending {
            again
        } else {
            run
        })
    }

    pub fn run(
        &self,
        launch: &Launch,
        case: &Arc<Case>,
        options: RunOptions,
        setting: Setting,
    ) -> Result<Run, Error> {
        // The working folder is nested, so that what lands in `..` is removed too.
        let scratch = lock(&self.spare_folders)
            .pop()
            .map_or_else(scratch::folder, Ok)?;
        let folder = scratch.path().join("work");
        fs::create_dir_all(&folder)?;
        let stdin = set_up(&folder, case, setting)?;
        let mut command = Command::new(&launch.executable);
        command
            .args(&launch.arguments)
            .arg(INPUT_NAME)
            .current_dir(&folder);
        command.envs(scratch::VARIABLES.map(|name| (name, scratch.path())));
        let sanitizer_options = if let Setting::SanitizerOptions(more) = setting {
            more
        } else {
            ""
        };
        command.envs(sanitizer::environment(sanitizer_options));
        if let Setting::HugePages = setting {
            command.env("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1");
        }
        let stdout = if let Setting::OnATerminal = setting {
            Stdout::Terminal
        } else {
            Stdout::Pipe
        };
        let output_bytes = LARGEST_FILE.min(4 * case.transcript.len() + SPARE_OUTPUT);
        let bounds = Bounds {
            time: options.timeout,
            memory_bytes: options.memory_bytes,
            output_bytes,
        };
        let Finished {
            mut ending,
            elapsed,
            stdout,
            stderr,
        } = supervise(command, stdin, stdout, bounds)?;
        let entries = |folder: &Path| fs::read_dir(folder).map(Iterator::count).ok();
        if fs::remove_file(folder.join(INPUT_NAME)).is_ok()
            && (entries(&folder), entries(scratch.path())) == (Some(0), Some(1))
        {
            lock(&self.spare_folders).push(scratch);
        }
        if matches!(ending, Ending::Exited(_)) && self.ignores_exit_code {
            ending = Ending::Exited(0);
        }

        let mut judged = None;
        if ending.is_its_own() || matches!(ending, Ending::TooMuchMemory(_)) {
            let is_identical = stdout == case.transcript.as_bytes();
            let output = Source::new(stdout)?;
            let judgement = if is_identical {
                Judgement::identical()
            } else {
                judge(&case.events, &output, options.strictness, options.engines)?
            };
            judged = Some((output, judgement));
        }
        Ok(Run {
            case: Arc::clone(case),
            ending,
            elapsed,
            judged,
            finding: None,
            stderr,
        })
    }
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
