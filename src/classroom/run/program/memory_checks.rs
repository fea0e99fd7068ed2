//! Runs a program's builds with sanitizers, and reads what they say of its memory.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::{Program, Variant};
use crate::classroom::build::sanitizer::FORTIFY_FAILED;
use crate::classroom::run::NEVER_SET;
use crate::classroom::run::memory_error::{self, MemoryError};
use crate::classroom::run::runner::Setting;
use crate::classroom::run::sanitizer_report::ListedFile;
use crate::classroom::run::{Case, Run, RunOptions, SanitizerResult};
use crate::classroom::system::Ending;
use crate::support::Error;
use crate::text::{Code, visible};

/// After this many checking runs that never end, the checks are dropped.
const MOST_GIVEN_UP: u32 = 3;

impl Program {
    /// The plain run, with any memory error that the other builds find on its case.
    pub(super) fn check_memory(&self, plain: Run, options: RunOptions) -> Result<Run, Error> {
        if self.sanitizer_flags.is_none() || self.has_dropped_sanitizers() {
            return Ok(plain);
        }
        let mut run = self.with_sanitizers(plain, options)?;
        if run.sanitizer_result.is_none() {
            run.sanitizer_result = self.overflow_of_a_field(&run, options)?;
        }
        Ok(run)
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

    /// The result is empty if there is no such build. `more` are options for the sanitizer.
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
