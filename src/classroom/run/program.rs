//! A student's program in its several builds, and which of them decides a run.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::memory_error::{self, Listing, MemoryError};
use super::outcome::SanitizerFinding;
use super::runner::{RunOptions, Runner, Setting};
use super::{Case, Run};
use crate::classroom::build::job::{Built, Target};
use crate::classroom::build::sanitizer::{self, FORTIFY, FORTIFY_FAILED};
use crate::classroom::build::warnings::{self, Warnings};
use crate::classroom::submission::ready::Launch;
use crate::classroom::system::Ending;
use crate::support::{Error, lock};
use crate::text::{Code, visible};

/// A sanitized run that outlasts the plain one by this much is given up, and proves nothing.
const MOST_SLOWDOWN: u32 = 40;
const SANITIZER_START: Duration = Duration::from_secs(2);
/// After this many such runs the sanitized build is dropped.
const MOST_GIVEN_UP: u32 = 3;
const VOID_MAIN: &str = "`main` is `void`, so its exit code is unpredictable and was not judged: write `int main` and `return 0;`";
const MISSING_RETURN: &str = "a `return` is missing, which may work only without optimisation";

#[derive(Default)]
pub struct Program {
    pub(super) launch: Launch,
    pub(super) runner: Runner,
    /// `None` for an executable or a script that came ready.
    built: Option<Built>,
    pub warnings: Warnings,
    /// Holds a ready program, if it was unpacked or copied.
    _folder: Option<tempfile::TempDir>,
    sanitizer_flags: Option<&'static str>,
    /// Each is made when it is first needed. The inner `None` is one that does not build.
    variants: [Mutex<Option<Option<Launch>>>; 5],
    needs_full_speed: AtomicBool,
    sanitized_runs_given_up: AtomicU32,
}

/// The builds after the first.
#[derive(Clone, Copy, PartialEq)]
enum Variant {
    /// As students build. It decides wherever the first build is wrong.
    Unoptimised,
    /// For a program that is slow.
    Optimised,
    Sanitized,
    /// For a build command, whose first build has no checks of ours.
    Fortified,
    /// To find the line on which a fortified build stopped.
    FortifiedAndSanitized,
}

impl Program {
    pub fn ready(launch: Launch, folder: Option<tempfile::TempDir>) -> Self {
        Self {
            launch,
            _folder: folder,
            ..Self::default()
        }
    }

    pub fn from_sources(
        mut built: Built,
        sanitizer_flags: Option<&'static str>,
        notes: &mut Vec<String>,
    ) -> Self {
        let (launch, warnings) = (Launch::of(built.executable.clone()), Warnings::of(&built));
        notes.append(&mut built.notes);
        notes.extend(warnings.has_void_main.then(|| VOID_MAIN.to_owned()));
        notes.extend(
            warnings
                .missing_return()
                .map(|warning| format!("{MISSING_RETURN}: {}", warning.message)),
        );
        let mut runner = Runner::default();
        runner.ignores_exit_code = warnings.has_void_main;
        Self {
            launch,
            runner,
            warnings,
            built: Some(built),
            sanitizer_flags,
            ..Self::default()
        }
    }

    /// Time and memory are judged without sanitizers.
    pub fn try_on(&self, case: &Arc<Case>, options: RunOptions) -> Result<Run, Error> {
        let (mut run, has_overflowed) = self.run_for_a_mark(case, options)?;
        if options.sanitizes && self.sanitizer_flags.is_some() && run.ending.is_its_own() {
            run = self.with_sanitizers(run, options)?;
            let stderr = |variant, more| {
                self.stderr_of(variant, case, options.for_sanitizers(run.elapsed), more)
            };
            let overflows =
                || stderr(Variant::Fortified, "").map(|said| said.contains(FORTIFY_FAILED));
            if run.finding.is_none() && (has_overflowed || (!self.can_be_rebuilt() && overflows()?))
            {
                let trace = stderr(Variant::FortifiedAndSanitized, "handle_abort=1")?;
                run.finding = Some(SanitizerFinding::Error(MemoryError::of_fortify(
                    &trace,
                    &self.listing(),
                )));
            }
        }
        Ok(run)
    }

    /// Whether the first build was right, or else what a build like the student's does. Also tells whether
    /// a check of `FORTIFY` failed.
    fn run_for_a_mark(&self, case: &Arc<Case>, options: RunOptions) -> Result<(Run, bool), Error> {
        if !self.can_be_rebuilt() {
            return Ok((
                self.runner
                    .run_keeping_output(&self.launch, case, options)?,
                false,
            ));
        }
        let run_variant = |variant| {
            let launch = self
                .variant(variant)?
                .unwrap_or_else(|| self.launch.clone());
            self.runner.run_keeping_output(&launch, case, options)
        };
        // Optimised, a function that lacks its `return` may crash or never end.
        if self.warnings.missing_return().is_some() {
            let plain = run_variant(Variant::Unoptimised)?;
            let quicker = plain
                .ending
                .is_timeout()
                .then(|| run_variant(Variant::Optimised))
                .transpose()?;
            return Ok((quicker.filter(Run::is_correct).unwrap_or(plain), false));
        }
        let briefly = RunOptions {
            timeout: options.timeout / 3,
            ..options
        };
        let first = (!self.needs_full_speed.load(Relaxed)).then(|| {
            self.runner
                .run(&self.launch, case, briefly, Setting::HugePages)
        });
        let optimised = match first.transpose()?.filter(|run| run.ending.is_its_own()) {
            Some(run) => run,
            None => {
                self.needs_full_speed.store(true, Relaxed);
                run_variant(Variant::Optimised)?
            }
        };
        if optimised.is_correct() || optimised.ending.is_timeout() {
            return Ok((optimised, false));
        }
        let (has_overflowed, plain) = (
            optimised.stderr.contains(FORTIFY_FAILED),
            run_variant(Variant::Unoptimised)?,
        );
        Ok((
            if plain.ending.is_timeout() && !has_overflowed {
                optimised
            } else {
                plain
            },
            has_overflowed,
        ))
    }

    fn with_sanitizers(&self, mut plain: Run, options: RunOptions) -> Result<Run, Error> {
        let Some(launch) = self
            .variant(Variant::Sanitized)?
            .filter(|_| !self.has_dropped_sanitizers())
        else {
            return Ok(plain);
        };
        let run = || {
            self.runner.run(
                &launch,
                &plain.case,
                options.for_sanitizers(plain.elapsed),
                Setting::Usual,
            )
        };
        let checked = run()?;
        if let Some(error) =
            MemoryError::read(&checked.stderr, || self.listing(), plain.is_correct())
        {
            // Sanitizers make frames larger, so only a plain build that crashed was short of stack.
            let is_programs = error.diagnostic.id != Code::StackOverflow
                || matches!(plain.ending, Ending::Crashed(_));
            plain.finding = is_programs.then_some(SanitizerFinding::Error(error));
        } else if !checked.ending.is_its_own() {
            self.sanitized_runs_given_up.fetch_add(1, Relaxed);
        } else if plain.is_correct()
            && !checked.is_correct()
            && !checked.stderr.contains("Sanitizer")
            // The sanitizer's own code takes the place of a value that is not returned.
            && self.warnings.missing_return().is_none()
            && !run()?.is_correct()
        {
            let finding = Some(SanitizerFinding::WrongWithJunk);
            return Ok(Run {
                finding,
                elapsed: plain.elapsed,
                ..checked
            });
        }
        Ok(plain)
    }

    /// Empty if there is no such build. `more` are options for the sanitizer.
    fn stderr_of(
        &self,
        variant: Variant,
        case: &Arc<Case>,
        options: RunOptions,
        more: &str,
    ) -> Result<String, Error> {
        let Some(launch) = self.variant(variant)? else {
            return Ok(String::new());
        };
        Ok(self
            .runner
            .run(&launch, case, options, Setting::SanitizerOptions(more))?
            .stderr)
    }

    /// Whether we chose its flags, and so may choose others.
    fn can_be_rebuilt(&self) -> bool {
        self.built
            .as_ref()
            .is_some_and(|built| !matches!(built.job.target, Target::Recipe(..)))
    }

    fn variant(&self, variant: Variant) -> io::Result<Option<Launch>> {
        let Some(Built { job, .. }) = &self.built else {
            return Ok(None);
        };
        let mut known = lock(&self.variants[variant as usize]);
        if known.is_none() {
            let sanitizers = self.sanitizer_flags.unwrap_or_default();
            let fortify = if self.sanitizer_flags.is_some() {
                FORTIFY
            } else {
                ""
            };
            let executable = match variant {
                Variant::Unoptimised if cfg!(windows) => {
                    job.clone().unbuffered().again_with("-O0")?
                }
                Variant::Unoptimised => job.again_with("-O0")?,
                Variant::Optimised => job.again_with(&format!("-O2 {fortify}"))?,
                Variant::Sanitized if self.sanitizer_flags.is_none() => None,
                Variant::Sanitized => {
                    let quick =
                        job.again_with(&format!("{sanitizers} {}", sanitizer::LINKED_IN))?;
                    let built = if quick.is_some() {
                        quick
                    } else {
                        job.again_with(sanitizers)?
                    };
                    built.filter(|executable| sanitizer::is_in(executable))
                }
                Variant::Fortified => job.again_with(&format!("-O1 {FORTIFY}"))?,
                Variant::FortifiedAndSanitized => {
                    job.again_with(&format!("{sanitizers} -O1 {FORTIFY}"))?
                }
            };
            *known = Some(executable.map(Launch::of));
        }
        Ok(known.clone().flatten())
    }

    /// Makes the sanitized build now. Returns a note if it will miss errors.
    pub fn build_with_sanitizers(&self) -> io::Result<Option<String>> {
        let (Some(built), Some(_)) = (&self.built, self.sanitizer_flags) else {
            return Ok(None);
        };
        let note = match self.variant(Variant::Sanitized)? {
            None => "it could not be built with sanitizers, so memory errors may pass unseen",
            _ if built.job.hides_globals() => {
                "with -fcommon, the sanitizers may miss an overflow of a global array"
            }
            _ => return Ok(None),
        };
        Ok(Some(note.to_owned()))
    }

    pub fn not_c89(&self) -> io::Result<Option<String>> {
        self.built.as_ref().map_or(Ok(None), warnings::not_c89)
    }

    pub fn has_dropped_sanitizers(&self) -> bool {
        self.sanitized_runs_given_up.load(Relaxed) >= MOST_GIVEN_UP
    }

    fn listing(&self) -> Listing {
        let Some(Built { job, sources, .. }) = &self.built else {
            return Vec::new();
        };
        sources
            .iter()
            .filter_map(|path| Some((visible(path), Arc::new(job.workspace.read(path)?))))
            .collect()
    }

    /// A leak check ends the program before its output is flushed, so it gets a run of its own.
    pub fn leak(&self, case: &Arc<Case>, options: RunOptions) -> Result<Option<String>, Error> {
        let stderr = self.stderr_of(
            Variant::Sanitized,
            case,
            options.for_sanitizers(Duration::ZERO),
            "detect_leaks=1",
        )?;
        Ok(memory_error::leak(&stderr, &self.listing()))
    }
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

    fn for_sanitizers(self, plain: Duration) -> Self {
        let memory_bytes = 4 * self.memory_bytes.max(256 << 20);
        Self {
            timeout: SANITIZER_START + plain * MOST_SLOWDOWN,
            memory_bytes,
            ..self
        }
    }
}
