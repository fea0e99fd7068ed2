//! From the chosen sources to an executable: the plain build first, then the remedies that it calls for.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::process::{Ending, Finished};
use super::remedy::{self, DIALECTS, Remedy};
use super::sources::{Selection, Sources, keep_least};
use super::unpack::Unpacked;
use super::{Setback, compiler, paths, platform};
use crate::text::{and_list, visible};

/// The name that settles which executable is meant, if a build makes several.
const PREFERRED_NAME: &str = "program";
/// A compiler stops at the first missing header, so remedies can take several rounds.
const MOST_ROUNDS: usize = 12;

pub struct Build<'a> {
    unpacked: &'a Unpacked,
    sources: &'a Sources,
    program: &'a Selection,
    method: Method<'a>,
    scratch: &'a Path,
    /// Where in the submission a build command runs.
    folder: String,
    remedies: BTreeSet<Remedy>,
    extra_flags: &'a [String],
    attempts: usize,
}

pub enum Method<'a> {
    Compiler { stack_bytes: u64 },
    Recipe { command: &'a str, home: &'a Result<String, String> },
}

struct Attempt {
    folder: PathBuf,
    finished: Finished,
    /// Or why there is none.
    executable: Result<PathBuf, String>,
}

impl<'a> Build<'a> {
    pub fn new(
        unpacked: &'a Unpacked,
        sources: &'a Sources,
        program: &'a Selection,
        method: Method<'a>,
        scratch: &'a Path,
    ) -> Self {
        Self {
            unpacked,
            sources,
            program,
            method,
            scratch,
            folder: String::new(),
            remedies: BTreeSet::new(),
            extra_flags: &[],
            attempts: 0,
        }
    }

    /// Adds to `notes` whatever it needed beyond the plain build.
    pub fn run(&mut self, notes: &mut Vec<String>) -> Result<PathBuf, Setback> {
        if let Some(executable) = self.follow_recipe_as_it_came(notes)? {
            return Ok(executable);
        }
        self.mend(notes)?;
        let plain = self.with_remedies()?;
        let mut executable = plain.executable;
        if let (Err(_), Method::Compiler { stack_bytes }, Ending::Exited(_)) =
            (&executable, &self.method, plain.finished.ending)
        {
            compiler::ensure_it_works(&platform::linker_flags(*stack_bytes))?;
            for dialect in DIALECTS {
                self.remedies = BTreeSet::from([Remedy::Dialect(dialect)]);
                if let Ok(built) = self.with_remedies()?.executable {
                    executable = Ok(built);
                    break;
                }
            }
        }
        let executable = executable.map_err(Setback::unbuildable)?;
        notes.extend(self.remedies.iter().map(|remedy| remedy.note(self.sources)));
        Ok(executable)
    }

    /// The same build once more, with these flags too. `None` if it then fails.
    pub fn again_with(mut self, flags: &'a [String]) -> io::Result<Option<PathBuf>> {
        self.extra_flags = flags;
        Ok(self.with_remedies()?.executable.ok())
    }

    /// A build command may know better than we do, so it first meets the submission unchanged: at the
    /// top, and then in each folder down to its home.
    fn follow_recipe_as_it_came(&mut self, notes: &mut Vec<String>) -> Result<Option<PathBuf>, Setback> {
        let Method::Recipe { home, .. } = self.method else { return Ok(None) };
        let mut built = self.attempt()?.executable.ok();
        if built.is_none() {
            for part in home.as_ref().map_err(Setback::unbuildable)?.split_terminator('/') {
                self.folder = paths::join(&self.folder, part);
                built = self.attempt()?.executable.ok();
                if built.is_some() {
                    break;
                }
            }
        }
        if !self.folder.is_empty() {
            notes.push(format!("the build command was run in {}", visible(&self.folder)));
        }
        Ok(built)
    }

    fn mend(&self, notes: &mut Vec<String>) -> io::Result<()> {
        for file in self.program.involved.iter().map(|&index| &self.sources.files[index]) {
            fs::write(self.unpacked.root.join(&file.path), remedy::mended(self.sources, file, notes))?;
        }
        let is_run = |path: &&String| paths::is_build_file(path) || paths::has_extension(path, "sh");
        for path in self
            .unpacked
            .files
            .iter()
            .filter(is_run)
            .filter(|_| matches!(self.method, Method::Recipe { .. }) && cfg!(unix))
        {
            let mut text = fs::read(self.unpacked.root.join(path))?;
            if text.contains(&b'\r') {
                text.retain(|&byte| byte != b'\r');
                fs::write(self.unpacked.root.join(path), text)?;
                notes.push(format!("{} has Windows's line ends; built with LF", visible(path)));
            }
        }
        Ok(())
    }

    /// Builds again for as long as the compiler's messages call for something new.
    fn with_remedies(&mut self) -> io::Result<Attempt> {
        let mut attempt = self.attempt()?;
        for _ in 0..MOST_ROUNDS {
            let mut wanted =
                Remedy::called_for(&compiler::said(&attempt.finished), self.sources, self.program);
            wanted.retain(|it| {
                matches!(self.method, Method::Compiler { .. }) || !matches!(it, Remedy::Link(_))
            });
            if wanted.is_subset(&self.remedies) || !matches!(attempt.finished.ending, Ending::Exited(_)) {
                break;
            }
            let before = self.remedies.clone();
            self.remedies.extend(wanted);
            let next = self.attempt()?;
            if attempt.executable.is_ok() && next.executable.is_err() {
                self.remedies = before;
                break;
            }
            attempt = next;
        }
        Ok(attempt)
    }

    fn attempt(&mut self) -> io::Result<Attempt> {
        self.attempts += 1;
        let [output, tools] =
            ["build", "tools"].map(|it| self.scratch.join(format!("{it}-{}", self.attempts)));
        let mut flags = remedy::provide(&self.remedies, self.sources, self.program, &tools)?;
        flags.extend_from_slice(self.extra_flags);
        fs::create_dir(&output)?;
        let (folder, finished) = match &self.method {
            Method::Compiler { stack_bytes } => {
                let target = output.join(PREFERRED_NAME).with_extension(std::env::consts::EXE_EXTENSION);
                let opening = ["-O2", "-o", &target.to_string_lossy()].map(str::to_owned);
                let arguments =
                    [&opening[..], &flags, &self.files_to_compile(), &platform::linker_flags(*stack_bytes)]
                        .concat();
                (self.unpacked.root.clone(), compiler::compile(&arguments, &self.unpacked.root)?)
            }
            Method::Recipe { command, .. } => {
                self.copy_to(&output)?;
                let folder = output.join(&self.folder);
                let finished = compiler::follow_recipe(command, &flags, &folder, &tools)?;
                (folder, finished)
            }
        };
        let mut attempt = Attempt { folder, finished, executable: Err(String::new()) };
        attempt.executable = match attempt.finished.ending {
            Ending::Exited(0) => the_executable(&output, &attempt.folder)?,
            _ => Err(compiler::cause(&attempt.finished, &attempt.folder)),
        };
        Ok(attempt)
    }

    fn files_to_compile(&self) -> Vec<String> {
        let linked =
            self.remedies.iter().filter_map(|it| if let Remedy::Link(file) = it { Some(file) } else { None });
        let units = self.program.units.iter().chain(linked).map(|&unit| self.sources.path(unit));
        let mut arguments = Vec::new();
        for path in units.clone() {
            // gcc would take `MAIN.C` for C++, and `-o.c` for an option.
            let language = if paths::has_extension(path, "c") { "c" } else { "c++" };
            arguments.extend(["-x".to_owned(), language.to_owned(), format!("./{path}")]);
        }
        arguments.extend(
            units.filter(|path| !paths::has_extension(path, "c")).take(1).map(|_| "-lstdc++".to_owned()),
        );
        arguments
    }

    fn copy_to(&self, folder: &Path) -> io::Result<()> {
        for path in &self.unpacked.files {
            fs::create_dir_all(folder.join(paths::folder(path)))?;
            fs::copy(self.unpacked.root.join(path), folder.join(path))?;
            // Sources are the newer, or `make` would trust a stale object that came with them.
            let age = Duration::from_secs(if paths::is_source(path) { 0 } else { 60 });
            File::options()
                .write(cfg!(windows))
                .read(true)
                .open(folder.join(path))?
                .set_modified(copied_at() - age)?;
        }
        Ok(())
    }
}

/// Where a build command belongs: with the likeliest Makefile, or else with the program's `main`.
pub fn home(unpacked: &Unpacked, main: Option<&str>) -> Result<String, String> {
    let mut homes: Vec<&str> =
        unpacked.files.iter().filter(|it| paths::is_build_file(it)).map(|it| paths::folder(it)).collect();
    homes.dedup();
    if let Some(main) = main {
        homes.retain(|home| paths::is_within(main, home));
    }
    keep_least(&mut homes, |home| {
        (paths::outdatedness(home), paths::auxiliariness(home), home.split_terminator('/').count())
    });
    match homes[..] {
        [] => Ok(main.map_or("", paths::folder).to_owned()),
        [home] => Ok(home.to_owned()),
        _ => Err(format!(
            "{} each have a build file, and nothing shows which is meant",
            and_list(homes.into_iter().map(visible))
        )),
    }
}

/// Copies are dated long ago, so that what a build makes can be told from them.
fn copied_at() -> SystemTime {
    SystemTime::UNIX_EPOCH + Duration::from_secs(1_000_000_000)
}

fn the_executable(output: &Path, home: &Path) -> io::Result<Result<PathBuf, String>> {
    let (mut built, mut folders) = (Vec::new(), vec![output.to_owned()]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten() {
            let entry = entry?;
            let is_fresh = || {
                fs::metadata(entry.path()).and_then(|it| it.modified()).is_ok_and(|time| time > copied_at())
            };
            if paths::is_clutter(&entry.file_name().to_string_lossy()) {
                continue;
            } else if entry.file_type()?.is_dir() {
                folders.push(entry.path());
            } else if platform::is_executable(&entry.path()) && is_fresh() {
                built.push(entry.path());
            }
        }
    }
    let preferred = home.join(PREFERRED_NAME).with_extension(std::env::consts::EXE_EXTENSION);
    Ok(match &built[..] {
        [executable] => Ok(executable.clone()),
        _ if built.contains(&preferred) => Ok(preferred),
        _ => Err(format!(
            "the build made {} executables; it must make one, or name one `{PREFERRED_NAME}`",
            built.len()
        )),
    })
}
