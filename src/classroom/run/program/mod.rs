//! A student's program in its several builds. The plain one gives the mark, as it is the one that students make.

mod memory_checks;

use std::io;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use super::runner::{Retry, RunOptions, Runner, Setting};
use super::{Case, Run};
use crate::classroom::build::compiler::Attempt;
use crate::classroom::build::job::{Built, Job, Target, WARNING_FLAGS};
use crate::classroom::build::sanitizer::{self, FORTIFY};
use crate::classroom::build::warnings::{self, Warnings};
use crate::classroom::remarks::{Note, Remarks};
use crate::classroom::submission::ready::Launch;
use crate::classroom::system::Ending;
use crate::support::{Error, in_parallel, lock};

const VOID_MAIN: &str = "`main` is `void`, so its exit code is unpredictable and was not judged: \
    write `int main` and `return 0;`";
/// Only a loop can outlast the time limit on so few events.
const TINY_YEAR: usize = 12;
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
    /// The index is the `Variant`. Each is made when it is first needed.
    variants: [Mutex<Option<Arc<Attempt>>>; 4],
    checks_given_up: AtomicU32,
    has_looped: AtomicBool,
}

/// The builds after the plain one.
#[derive(Clone, Copy)]
enum Variant {
    /// This build is for a case that times out. Beside the sanitizers it has the checks of `FORTIFY`, which
    /// need optimisation.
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
        remarks: &mut Remarks,
    ) -> Self {
        let warnings = Warnings::of(&built, &built.compiler_output);
        remarks.append(&mut built.remarks);
        if warnings.has_void_main {
            remarks.notes.push(Note::Other(VOID_MAIN.to_owned()));
        }
        if let Some(warning) = warnings.missing_return() {
            let words = format!("{MISSING_RETURN}: {}", warning.message);
            remarks.notes.push(Note::Other(words));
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
        if run.ending.is_timeout() && options.retry != Retry::Never && !self.has_looped() {
            run = self.retry(run, options)?;
        }
        if options.sanitizes && run.ending.is_its_own() {
            run = self.check_memory(run, options)?;
        }
        Ok(run)
    }

    /// The run that counts, after one that timed out.
    fn retry(&self, mut first: Run, options: RunOptions) -> Result<Run, Error> {
        let is_patient = options.retry == Retry::Patiently;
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

    /// Whether it did not finish a tiny input within twice the time limit. It then gets no more second tries.
    pub fn has_looped(&self) -> bool {
        self.has_looped.load(Relaxed)
    }

    /// Whether it came as an executable or a script.
    pub fn is_ready(&self) -> bool {
        self.built.is_none()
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
    pub fn build_with_sanitizers(&self) -> io::Result<Option<Note>> {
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
        Ok(Some(Note::Other(note.to_owned())))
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
