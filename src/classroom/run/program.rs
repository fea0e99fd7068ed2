//! A student's program in its several builds. The plain one gives the mark, as it is the one that students make.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::memory_error::{self, MemoryError};
use super::outcome::SanitizerResult;
use super::runner::{Retry, RunOptions, Runner, Setting};
use super::sanitizer_report::ListedFile;
use super::{Case, Run};
use crate::classroom::build::compiler::Attempt;
use crate::classroom::build::job::{Built, Job, Target, WARNING_FLAGS};
use crate::classroom::build::sanitizer::{self, FORTIFY, FORTIFY_FAILED};
use crate::classroom::build::warnings::{self, Warnings};
use crate::classroom::submission::ready::Launch;
use crate::classroom::system::Ending;
use crate::support::{Error, in_parallel, lock};
use crate::text::{Code, visible};

/// After this many checking runs that never end, the checks are dropped.
const MOST_GIVEN_UP: u32 = 3;
const VOID_MAIN: &str = "`main` is `void`, so its exit code is unpredictable and was not judged: \
    write `int main` and `return 0;`";
/// Only a loop can outlast the time limit on so few events.
const TINY_YEAR: usize = 12;
const NEVER_SET: &str = "reads memory that it never set";
const MISSING_RETURN: &str = "a `return` is missing, which may work only without optimisation";

#[derive(Default)]
pub struct Program {
    pub(super) launch: Launch,
    pub(super) runner: Runner,
    /// `None` for an executable or a script that came ready.
    built: Option<Built>,
    lacks_a_return: bool,
    /// Holds a ready program, if it was unpacked or copied.
    _folder: Option<tempfile::TempDir>,
    sanitizer_flags: Option<&'static str>,
    /// By `Variant`. Each is made when it is first needed.
    variants: [Mutex<Option<Arc<Attempt>>>; 4],
    checks_given_up: AtomicU32,
    has_looped: AtomicBool,
}

/// The builds after the plain one.
#[derive(Clone, Copy)]
enum Variant {
    /// For a case that times out. Beside the sanitizers it has the checks of `FORTIFY`, which need optimisation.
    Optimised,
    Sanitized,
    /// To find the line on which one of those checks failed.
    FortifiedAndSanitized,
    /// To keep the output of a crash on Windows, which has no terminal to give.
    Unbuffered,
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
        let warnings = Warnings::of(&built, &built.compiler_output);
        notes.append(&mut built.notes);
        if warnings.has_void_main {
            notes.push(VOID_MAIN.to_owned());
        }
        if let Some(warning) = warnings.missing_return() {
            notes.push(format!("{MISSING_RETURN}: {}", warning.message));
        }
        let mut runner = Runner::default();
        runner.ignores_exit_code = warnings.has_void_main;
        Self {
            launch: Launch::of_built(built.executable.clone()),
            runner,
            lacks_a_return: warnings.missing_return().is_some(),
            built: Some(built),
            sanitizer_flags,
            ..Self::default()
        }
    }

    /// Time and memory are judged without sanitizers.
    pub fn try_on(&self, case: &Arc<Case>, options: RunOptions) -> Result<Run, Error> {
        let mut run = self.run_plain(case, options)?;
        if run.ending.is_timeout() && options.retry != Retry::Never {
            run = self.retry(run, options)?;
        }
        let can_check = self.sanitizer_flags.is_some() && !self.has_dropped_sanitizers();
        if options.sanitizes && can_check && run.ending.is_its_own() {
            run = self.with_sanitizers(run, options)?;
            if run.sanitizer_result.is_none() {
                run.sanitizer_result = self.overflow_of_a_field(&run, options)?;
            }
        }
        Ok(run)
    }

    /// The run that counts, after one that timed out.
    fn retry(&self, mut first: Run, options: RunOptions) -> Result<Run, Error> {
        let is_patient = options.retry == Retry::Patiently && !self.has_looped();
        let mut optimised = None;
        if self.has_our_flags() {
            optimised = self.launch_of(Variant::Optimised)?;
        }
        if optimised.is_none() && !is_patient {
            return Ok(first);
        }
        let launch = optimised.as_ref().unwrap_or(&self.launch);
        let allowed = if is_patient {
            options.with_twice_the_time()
        } else {
            options
        };
        let again = self
            .runner
            .run(launch, &first.case, allowed, Setting::Usual)?;
        if again.is_correct() && optimised.is_some() && again.own_time <= options.timeout {
            return Ok(again);
        }
        first.is_nearly_in_time = again.is_correct();
        if is_patient && again.ending.is_timeout() && first.case.event_count() <= TINY_YEAR {
            self.has_looped.store(true, Relaxed);
        }
        Ok(first)
    }

    /// Whether it did not finish a tiny input within twice the time limit.
    pub fn has_looped(&self) -> bool {
        self.has_looped.load(Relaxed)
    }

    /// Whether we compiled it. Any other may be a script, which takes a while to start.
    pub fn was_built(&self) -> bool {
        self.built.is_some()
    }

    /// If this run goes as it does because of memory that was never set, the words for that. The build with
    /// sanitizers fills new memory, so it tells by a report, or by doing something else than the plain one.
    pub fn unset_memory(&self, plain: &Run, options: RunOptions) -> Result<Option<String>, Error> {
        if !plain.ending.is_its_own() {
            return Ok(None);
        }
        let Some(launch) = self.launch_of(Variant::Sanitized)? else {
            return Ok(None);
        };
        let options = options.for_sanitizers(plain.elapsed);
        let run_with = |setting| self.runner.run(&launch, &plain.case, options, setting);
        let error_of = |run: &Run| MemoryError::read(&run.stderr, || self.listing(), false);
        let is_as_plain = |run: &Run| match run.ending {
            Ending::Exited(_) => run.ending == plain.ending && run.output() == plain.output(),
            _ => !matches!(plain.ending, Ending::Exited(_)),
        };

        // A program that is lucky with zeros goes wrong in the same way with them, and for another reason.
        let zeroed = run_with(Setting::SanitizerOptions("malloc_fill_byte=0"))?;
        let mut error = error_of(&zeroed);
        if error.is_none() {
            // The sanitizer's own code takes the place of a value that is not returned.
            let is_comparable = self.has_our_flags() && !self.lacks_a_return;
            if is_as_plain(&zeroed) || !zeroed.ending.is_its_own() || !is_comparable {
                return Ok(None);
            }
            error = error_of(&run_with(Setting::Usual)?);
        }
        Ok(match error {
            Some(error) if error.message.code == Code::NeverSet => {
                Some(format!("{NEVER_SET} ({})", error.place))
            }
            Some(_) => None,
            None => Some(format!(
                "{NEVER_SET} (it prints something else when new memory is filled)"
            )),
        })
    }

    /// A crash loses what C held back for a pipe, so the run is repeated as the student would see it.
    pub fn run_plain(&self, case: &Arc<Case>, options: RunOptions) -> Result<Run, Error> {
        let run = self
            .runner
            .run(&self.launch, case, options, Setting::Usual)?;
        if matches!(run.ending, Ending::Crashed(_))
            && let Some(again) = self.run_unbuffered(case, options)?
            && again.ending == run.ending
        {
            return Ok(again);
        }
        Ok(run)
    }

    /// A run in which each line comes out at once. `None` if there is no way to get that.
    pub fn run_unbuffered(
        &self,
        case: &Arc<Case>,
        options: RunOptions,
    ) -> Result<Option<Run>, Error> {
        if cfg!(unix) {
            let run = self.runner.run_on_a_terminal(&self.launch, case, options)?;
            return Ok(Some(run));
        }
        if self.has_our_flags()
            && let Some(unbuffered) = self.launch_of(Variant::Unbuffered)?
        {
            let run = self
                .runner
                .run(&unbuffered, case, options, Setting::Usual)?;
            return Ok(Some(run));
        }
        Ok(None)
    }

    fn with_sanitizers(&self, mut plain: Run, options: RunOptions) -> Result<Run, Error> {
        let Some(launch) = self.launch_of(Variant::Sanitized)? else {
            return Ok(plain);
        };
        let options = options.for_sanitizers(plain.elapsed);
        let run_sanitized = || {
            self.runner
                .run(&launch, &plain.case, options, Setting::Usual)
        };
        let mut checked = run_sanitized()?;
        if let Some(error) =
            MemoryError::read(&checked.stderr, || self.listing(), plain.is_correct())
        {
            // Sanitizers make frames larger, so only a plain build that crashed was short of stack.
            if error.message.code != Code::StackOverflow
                || matches!(plain.ending, Ending::Crashed(_))
            {
                plain.sanitizer_result = Some(SanitizerResult::Error(error));
            }
            return Ok(plain);
        }
        if !checked.ending.is_its_own() {
            self.checks_given_up.fetch_add(1, Relaxed);
            return Ok(plain);
        }
        let differs =
            plain.is_correct() && !checked.is_correct() && !checked.stderr.contains("Sanitizer");
        // The sanitizer's own code takes the place of a value that is not returned.
        if differs && !self.lacks_a_return && !run_sanitized()?.is_correct() {
            checked.sanitizer_result = Some(SanitizerResult::WrongWithJunk);
            checked.elapsed = plain.elapsed;
            return Ok(checked);
        }
        Ok(plain)
    }

    /// The sanitizers see no overflow that stays inside a struct, but `FORTIFY` does.
    fn overflow_of_a_field(
        &self,
        plain: &Run,
        options: RunOptions,
    ) -> Result<Option<SanitizerResult>, Error> {
        // Optimised, a function that lacks its `return` may crash or never end.
        if self.lacks_a_return {
            return Ok(None);
        }
        let options = options.for_sanitizers(plain.elapsed);
        let said = self.stderr_of(Variant::Optimised, &plain.case, options, "")?;
        if !said.contains(FORTIFY_FAILED) {
            return Ok(None);
        }
        let trace = self.stderr_of(
            Variant::FortifiedAndSanitized,
            &plain.case,
            options,
            "handle_abort=1",
        )?;
        let error = MemoryError::of_fortify(&trace, &self.listing());
        Ok(Some(SanitizerResult::Error(error)))
    }

    /// Empty if there is no such build. `more` are options for the sanitizer.
    fn stderr_of(
        &self,
        variant: Variant,
        case: &Arc<Case>,
        options: RunOptions,
        more: &str,
    ) -> Result<String, Error> {
        let Some(launch) = self.launch_of(variant)? else {
            return Ok(String::new());
        };
        let finished =
            self.runner
                .execute(&launch, case, options, Setting::SanitizerOptions(more))?;
        if finished.ending.is_timeout() {
            self.checks_given_up.fetch_add(1, Relaxed);
        }
        Ok(finished.stderr)
    }

    /// Whether we chose its flags, and so may choose others for a mark.
    fn has_our_flags(&self) -> bool {
        let target = self.built.as_ref().map(|built| &built.job.target);
        matches!(target, Some(Target::Program(_)))
    }

    /// `None` if that build cannot be made.
    fn launch_of(&self, variant: Variant) -> io::Result<Option<Launch>> {
        let attempt = self.variant(variant)?;
        let executable = attempt.and_then(|attempt| attempt.made.clone().ok());
        Ok(executable.map(Launch::of_built))
    }

    fn variant(&self, variant: Variant) -> io::Result<Option<Arc<Attempt>>> {
        let Some(built) = &self.built else {
            return Ok(None);
        };
        let mut known = lock(&self.variants[variant as usize]);
        if known.is_none() {
            *known = self.build(&built.job, variant)?.map(Arc::new);
        }
        Ok(known.clone())
    }

    fn build(&self, job: &Job, variant: Variant) -> io::Result<Option<Attempt>> {
        let attempt = match (variant, self.sanitizer_flags) {
            (Variant::Optimised, None) => job.again_with(&format!("-O2 {WARNING_FLAGS}"))?,
            (Variant::Optimised, Some(_)) if !self.has_our_flags() => {
                job.again_with(&format!("-O2 {FORTIFY}"))?
            }
            (Variant::Optimised, Some(_)) => {
                job.again_with(&format!("-O2 {WARNING_FLAGS} {FORTIFY}"))?
            }
            (Variant::Unbuffered, _) => job.unbuffered().again_with("-O0")?,
            (Variant::Sanitized, Some(flags)) => return build_sanitized(job, flags),
            (Variant::FortifiedAndSanitized, Some(flags)) => {
                job.again_with(&format!("{flags} -O1 {FORTIFY}"))?
            }
            (Variant::Sanitized | Variant::FortifiedAndSanitized, None) => return Ok(None),
        };
        Ok(Some(attempt))
    }

    /// For a program that was marked without them, and whose failure is now to be explained.
    pub fn allow_sanitizers(&mut self) {
        if self.built.is_some() && self.sanitizer_flags.is_none() {
            self.sanitizer_flags = sanitizer::working_flags();
        }
    }

    /// Makes the builds that look for memory errors now. Returns a note if they will miss some.
    pub fn build_with_sanitizers(&self) -> io::Result<Option<String>> {
        let Some(built) = &self.built else {
            return Ok(None);
        };
        if self.sanitizer_flags.is_none() {
            return Ok(None);
        }
        let sanitized = || self.launch_of(Variant::Sanitized);
        let optimised = || self.launch_of(Variant::Optimised);
        let (sanitized, optimised) = in_parallel(|| rayon::join(sanitized, optimised));
        optimised?;
        let note = if sanitized?.is_none() {
            "it could not be built with sanitizers, so memory errors may pass unseen"
        } else if built.job.hides_globals() {
            "with -fcommon, the sanitizers may miss an overflow of a global array"
        } else {
            return Ok(None);
        };
        Ok(Some(note.to_owned()))
    }

    /// gcc finds a variable that may be unset only when it optimises, so that build is asked.
    pub fn warnings(&self) -> io::Result<Warnings> {
        let Some(built) = &self.built else {
            return Ok(Warnings::default());
        };
        if self.has_our_flags()
            && let Some(optimised) = self.variant(Variant::Optimised)?
            && optimised.made.is_ok()
        {
            return Ok(Warnings::of(built, &optimised.output));
        }
        Ok(Warnings::of(built, &built.compiler_output))
    }

    pub fn not_c89(&self) -> io::Result<Option<String>> {
        self.built.as_ref().map_or(Ok(None), warnings::not_c89)
    }

    pub fn has_dropped_sanitizers(&self) -> bool {
        self.checks_given_up.load(Relaxed) >= MOST_GIVEN_UP
    }

    fn listing(&self) -> Vec<ListedFile> {
        let mut listing = Vec::new();
        let Some(built) = &self.built else {
            return listing;
        };
        for path in &built.sources {
            if let Some(source) = built.job.workspace.read(path) {
                listing.push(ListedFile {
                    path: visible(path),
                    source: Arc::new(source),
                });
            }
        }
        listing
    }

    /// A leak check ends the program before its output is flushed, so it gets a run of its own.
    pub fn leak(&self, case: &Arc<Case>, options: RunOptions) -> Result<Option<String>, Error> {
        let options = options.for_sanitizers(Duration::ZERO);
        let stderr = self.stderr_of(Variant::Sanitized, case, options, "detect_leaks=1")?;
        Ok(memory_error::leak(&stderr, &self.listing()))
    }
}

fn build_sanitized(job: &Job, flags: &str) -> io::Result<Option<Attempt>> {
    let mut attempt = job.again_with(&format!("{flags} {}", sanitizer::LINKED_IN))?;
    if attempt.made.is_err() {
        attempt = job.again_with(flags)?;
    }
    match &attempt.made {
        Ok(executable) if sanitizer::is_in(executable) => Ok(Some(attempt)),
        _ => Ok(None),
    }
}
