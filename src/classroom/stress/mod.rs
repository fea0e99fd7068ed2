//! Looks for an input on which a program fails, and explains the failure.

mod diagnosis;
mod examination;
mod moves;
mod shrink;

use std::sync::Arc;

use rayon::prelude::*;

use super::run::case::BuiltInCases;
use super::run::{Case, Program, Run, RunOptions};
use crate::generate::varied;
use crate::support::{Error, Progress, in_parallel};

pub use diagnosis::{Diagnosis, Failure};
pub use examination::Examination;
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
        Ok(Some(run).filter(|run| !run.is_correct()))
    }

    /// The first failure in the suite, in the small years that `grade` tries, or in `tries` random years.
    pub fn try_all(&self, seed: u64, tries: usize) -> Result<Option<Run>, Error> {
        let BuiltInCases {
            suite, edge_years, ..
        } = self.built_in;
        let built_in = suite.len() + edge_years.len();
        self.progress
            .begin("inputs", tries.saturating_add(built_in));
        let as_graded = Self {
            options: self.options.without_sanitizers(),
            ..*self
        };
        let try_one = |index: usize| match (suite.get(index), index.checked_sub(built_in)) {
            (Some(case), _) => self.try_case(case),
            // They are run as `grade` runs them. The sanitizers only help to explain a failure.
            (_, None) => as_graded
                .try_case(&edge_years[index - suite.len()])?
                .map_or(Ok(None), |run| Ok(self.try_case(&run.case)?.or(Some(run)))),
            (_, Some(round)) => {
                let year = varied::year(seed.wrapping_mul(1_000_003).wrapping_add(round as u64));
                let name = format!("generated input {}", round + 1);
                self.try_case(&Case::of_text(&name, &year, self.options.engines)?)
            }
        };
        let inputs = (0..tries.saturating_add(built_in))
            .into_par_iter()
            .with_max_len(1);
        in_parallel(|| inputs.find_map_first(|index| try_one(index).transpose())).transpose()
    }
}
