//! Looks for an input on which a program fails, and explains the failure.

mod apart;
mod diagnosis;
mod examination;
mod moves;
mod patience;
mod reason;
mod shrink;

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;

use super::run::case::BuiltInCases;
use super::run::{Case, Program, Run, RunOptions};
use crate::generate::spelling::Quirk;
use crate::generate::varied;
use crate::support::{Error, Progress, in_parallel, lock};

pub use diagnosis::Diagnosis;
pub use examination::{Examination, Failure};
pub use shrink::Shrinking;

#[derive(Clone, Copy)]
pub struct Tester<'a> {
    pub program: &'a Program,
    pub options: RunOptions<'a>,
    pub built_in: &'a BuiltInCases,
    pub progress: &'a Progress,
}

impl Tester<'_> {
    /// The run, if it fails.
    pub fn try_case(&self, case: &Arc<Case>) -> Result<Option<Run>, Error> {
        let run = self.program.try_on(case, self.options)?;
        self.progress.advance(1);
        if run.is_correct() {
            return Ok(None);
        }
        Ok(Some(run))
    }

    /// The first failure in the suite, in the small years that `grade` tries, or in `tries` random years.
    /// A failure that only a quirk of spelling brings about is none, and its quirk is added to `unread`.
    pub fn try_all(
        &self,
        seed: u64,
        tries: usize,
        unread: &Mutex<BTreeSet<Quirk>>,
    ) -> Result<Option<Run>, Error> {
        let suite = &self.built_in.suite;
        let small = &self.built_in.edge_years;
        let built_in = suite.len() + small.len();
        let total = tries.saturating_add(built_in);
        self.progress.begin("inputs", total);
        let try_one = |index: usize| {
            if index < suite.len() {
                self.try_case(&suite[index])
            } else if index < built_in {
                self.try_as_graded(&small[index - suite.len()])
            } else {
                self.try_generated(seed, index - built_in, unread)
            }
        };
        // They are handed out in order, so after a failure no earlier one is left to wait for.
        let has_failed = AtomicBool::new(false);
        let indexes = (0..total).take_while(|_| !has_failed.load(Relaxed));
        let failures = indexes.par_bridge().filter_map(|index| {
            let failure = try_one(index).transpose()?;
            has_failed.store(true, Relaxed);
            Some((index, failure))
        });
        let first = in_parallel(|| failures.min_by_key(|&(index, _)| index));
        first.map(|(_, failure)| failure).transpose()
    }

    /// Runs it as `grade` does. The sanitizers only help to explain a failure.
    fn try_as_graded(&self, case: &Arc<Case>) -> Result<Option<Run>, Error> {
        let options = self.options.without_sanitizers();
        let as_graded = Self { options, ..*self };
        let Some(plain) = as_graded.try_case(case)? else {
            return Ok(None);
        };
        let checked = self.try_case(case)?;
        Ok(checked.or(Some(plain)))
    }

    fn try_generated(
        &self,
        seed: u64,
        round: usize,
        unread: &Mutex<BTreeSet<Quirk>>,
    ) -> Result<Option<Run>, Error> {
        let year = varied::year(seed.wrapping_mul(1_000_003).wrapping_add(round as u64));
        let name = format!("generated input {}", round + 1);
        let engines = self.options.engines;
        let failure = self.try_case(&Case::of_text(&name, &year.text_without_quirk(), engines)?)?;

        let quirk = year.spelling.quirk;
        if failure.is_none() && quirk != Quirk::None && !lock(unread).contains(&quirk) {
            let with_quirk = Case::of_text(&name, &year.text(), engines)?;
            let options = self.options.without_sanitizers();
            if !self.program.try_on(&with_quirk, options)?.is_correct() {
                lock(unread).insert(quirk);
            }
        }
        Ok(failure)
    }
}
