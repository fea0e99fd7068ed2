//! Takes a submission through the steps that make it a program, and notes what they needed.

use std::io;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::build::{self, Build, Method};
use super::class::Origin;
use super::ready::{self, Launch};
use super::run::{Program, Sanitized};
use super::sources::{Selection, SourceFile, Sources, keep_least};
use super::unpack::{Unpacked, is_archive, unpack};
use super::{Setback, Unusable, paths, sanitizer, scratch};
use crate::source::Source;
use crate::text::{and_list, count, visible};

const MOST_NOTES: usize = 20;

pub struct Builder<'a> {
    /// A shell command to use in place of the compiler.
    recipe: Option<&'a str>,
    stack_bytes: u64,
    /// If sanitizers are wanted: once sources have been built, their flags or why there are none.
    sanitizers: Option<OnceLock<Result<Vec<String>, String>>>,
}

pub struct Prepared {
    pub program: Result<Program, Unusable>,
    /// What was needed beyond the plain build. Safe to print.
    pub notes: Vec<String>,
}

impl<'a> Builder<'a> {
    /// Also gets this process ready to run programs.
    pub fn new(recipe: Option<&'a str>, stack_bytes: u64, sanitizes: bool) -> io::Result<Self> {
        super::platform::get_ready(stack_bytes)?;
        Ok(Self { recipe, stack_bytes, sanitizers: sanitizes.then(OnceLock::new) })
    }

    /// A note on the machine, if sanitizers were wanted and do not work on it.
    pub fn why_not_sanitized(&self) -> Option<String> {
        let reason = self.sanitizers.as_ref()?.get()?.as_ref().err()?;
        Some(format!("going on without sanitizers, so memory errors may pass unseen: {reason}"))
    }

    fn sanitizer_flags(&self) -> io::Result<Option<&[String]>> {
        let Some(known) = &self.sanitizers else { return Ok(None) };
        if known.get().is_none() {
            known.set(sanitizer::working_flags()?).ok();
        }
        Ok(known.get().and_then(|flags| flags.as_deref().ok()))
    }

    /// An error is the machine's fault, and never the submission's.
    pub fn prepare(&self, origin: &Origin) -> io::Result<Prepared> {
        let mut notes = Vec::new();
        let program = match self.program(origin, &mut notes) {
            Ok(program) => Ok(program),
            Err(Setback::Submission(unusable)) => Err(unusable),
            Err(Setback::Machine(error)) => return Err(error),
        };
        let mut seen = foldhash::HashSet::default();
        notes.retain(|note| seen.insert(note.clone()));
        if notes.len() > MOST_NOTES {
            let rest = notes.drain(MOST_NOTES..).count();
            notes.push(format!("and {}", count(rest, "more note")));
        }
        Ok(Prepared { program, notes })
    }

    fn program(&self, origin: &Origin, notes: &mut Vec<String>) -> Result<Program, Setback> {
        if let Origin::Given(path) = origin
            && let name = path.file_name().unwrap_or_default().to_string_lossy()
            && !(path.is_dir() || (path.is_file() && (paths::is_source(&name) || is_archive(&name))))
        {
            let mut folder = None;
            let copy_to =
                || Ok(folder.insert(scratch::folder_for_programs()?).path().join(format!("{name}.exe")));
            let launch = ready::launch(path, copy_to, notes)?;
            return Ok(Program { _folder: folder, ..Program::new(launch) });
        }
        let scratch = scratch::folder_for_programs()?;
        let mut unpacked = unpack(origin, scratch.path().join("sources"))?;
        notes.append(&mut unpacked.notes);
        let sources = Sources::read(&unpacked)?;
        let made = match sources.units().next() {
            None if self.recipe.is_none() => only_program(&unpacked, scratch.path(), notes).map(Program::new),
            _ => self.build(&unpacked, &sources, scratch.path(), notes),
        };
        // What was lost comes first where it may be why there is no program.
        let matters = |path: &str| {
            unpacked.files.is_empty()
                || paths::is_source(path)
                || is_archive(path)
                || sources.files.is_empty()
        };
        match (made, unpacked.losses.iter().find(|(path, _)| matters(path))) {
            (Err(Setback::Submission(_)), Some((_, loss))) if unpacked.files.is_empty() => {
                Err(Setback::unbuildable(loss))
            }
            (Err(Setback::Submission(unusable)), Some((_, loss))) => {
                Err(Setback::unbuildable(format!("{loss}\n{}", unusable.reason())))
            }
            (made, _) => {
                notes.extend(unpacked.losses.iter().map(|(_, loss)| format!("left out: {loss}")));
                Ok(Program { _folder: Some(scratch), ..made? })
            }
        }
    }

    fn build(
        &self,
        unpacked: &Unpacked,
        sources: &Sources,
        scratch: &Path,
        notes: &mut Vec<String>,
    ) -> Result<Program, Setback> {
        let chosen = sources.choose().and_then(|program| ensure_current(unpacked, sources, program));
        let main = chosen.as_ref().ok().and_then(|it| it.units.first()).map(|&it| sources.path(it));
        let home = &build::home(unpacked, main);
        let (program, method) = match self.recipe {
            None => {
                (chosen.map_err(Setback::unbuildable)?, Method::Compiler { stack_bytes: self.stack_bytes })
            }
            Some(command) => (
                chosen.unwrap_or_else(|_| sources.selection(sources.units().collect())),
                Method::Recipe { command, home },
            ),
        };
        if self.recipe.is_none() {
            notes.extend(note_on_choice(sources, &program));
        }
        let mut build = Build::new(unpacked, sources, &program, method, scratch);
        let mut made = Program::new(Launch::of(build.run(notes)?));
        if let Some(flags) = self.sanitizer_flags()? {
            let file = |it: &SourceFile| Ok((it.path.clone(), Arc::new(Source::new(it.text.clone())?)));
            let is_built = |index: &usize| self.recipe.is_some() || program.involved.contains(index);
            let listing = (0..sources.files.len())
                .filter(is_built)
                .map(|it| file(&sources.files[it]))
                .collect::<io::Result<_>>()?;
            let executable = build.again_with(flags)?.filter(|it| sanitizer::is_in(it));
            made.sanitized =
                executable.map(|it| Sanitized { launch: Launch::of(it), listing, given_up: 0.into() });
            if made.sanitized.is_none() {
                notes.push(
                    "it could not be built with sanitizers, so memory errors may pass unseen".to_owned(),
                );
            }
        }
        let mut mains =
            program.involved.iter().map(|&it| &sources.files[it].outline).filter(|it| it.has_main).peekable();
        if mains.peek().is_some() && mains.all(|it| it.has_void_main) {
            notes.push("`main` is `void`, so its exit code is chance and was not judged: write `int main` and `return 0;`".to_owned());
            made.has_exit_code = false;
        }
        Ok(made)
    }
}

/// An old version must not stand in for a newer one that is unreadable, or has no `main`.
fn ensure_current(unpacked: &Unpacked, sources: &Sources, program: Selection) -> Result<Selection, String> {
    let Some(main) = program.units.first().map(|&it| sources.path(it)) else { return Ok(program) };
    let unused = sources.units().filter(|it| !program.involved.contains(it)).map(|it| sources.path(it));
    let lost = unpacked
        .losses
        .iter()
        .map(|(path, _)| path.as_str())
        .filter(|it| paths::is_unit(it) || is_archive(it));
    match unused.chain(lost).find(|path| paths::outdatedness(path) < paths::outdatedness(main)) {
        Some(newer) => Err(format!(
            "no `main` was found in {}, and {} is named as an old version",
            visible(newer),
            visible(main)
        )),
        None => Ok(program),
    }
}

fn note_on_choice(sources: &Sources, program: &Selection) -> Option<String> {
    let names = |files: &mut dyn Iterator<Item = usize>| and_list(files.map(|it| visible(sources.path(it))));
    let plain = sources.plain_units();
    let is_plain = |unit: &usize| plain.contains(unit) && sources.path(*unit).ends_with(".c");
    if program.units.len() == plain.len() && program.units.iter().all(is_plain) {
        return None;
    }
    let built = format!("built from {}", names(&mut program.units.iter().copied()));
    let left_out = names(&mut sources.units().filter(|it| !program.involved.contains(it)));
    let included =
        names(&mut sources.units().filter(|it| program.involved.contains(it) && !program.units.contains(it)));
    let parts = [(left_out, ", without "), (included, "; taken through #include: ")];
    Some(parts.iter().filter(|it| !it.0.is_empty()).fold(built, |note, (files, words)| note + words + files))
}

/// For a submission with no C in it.
fn only_program(unpacked: &Unpacked, scratch: &Path, notes: &mut Vec<String>) -> Result<Launch, Setback> {
    let is_program = |path: &&String| {
        !paths::has_extension(path, "o so dll") && ready::is_program(&unpacked.root.join(path))
    };
    let mut programs: Vec<&String> = unpacked.files.iter().filter(is_program).collect();
    keep_least(&mut programs, |path| (paths::outdatedness(path), paths::auxiliariness(path)));
    let names = |paths: &mut dyn Iterator<Item = &String>| and_list(paths.map(|it| visible(it)));
    match programs[..] {
        [path] => {
            notes.push(format!("there is no .c file; ran {}", visible(path)));
            ready::launch(&unpacked.root.join(path), || Ok(scratch.join("script")), notes)
        }
        [] if unpacked.files.is_empty() => {
            Err(Setback::unbuildable("there is no .c file to build: the submission is empty"))
        }
        [] => Err(Setback::unbuildable(format!(
            "there is no .c file to build, only {}",
            names(&mut unpacked.files.iter())
        ))),
        _ => Err(Setback::unbuildable(format!(
            "{} are each a program, and nothing shows which is meant",
            names(&mut programs.into_iter())
        ))),
    }
}
