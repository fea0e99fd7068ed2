//! Looks for an input on which a program fails, and makes it as small as it can.

mod moves;
mod shrink;

use crate::engines::Progress;
use crate::error::Error;
use crate::event::write_drafts;
use crate::generate::{Plan, Ties, suite};
use crate::program::{Case, Conditions, Program, Trial};

pub use shrink::shrink;

pub struct Failure {
    pub case: Case,
    pub trial: Trial,
}

pub struct Search<'a> {
    pub program: &'a Program,
    pub conditions: Conditions<'a>,
    pub progress: &'a Progress,
}

impl Search<'_> {
    pub fn try_case(&self, case: Case) -> Result<Option<Failure>, Error> {
        let trial = self.program.try_on(&case, self.conditions)?;
        self.progress.advance(1);
        Ok((!trial.is_correct()).then_some(Failure { case, trial }))
    }

    /// The suite, then `tries` generated years. Also returns the size of the suite.
    pub fn try_all(&self, seed: u64, tries: usize) -> Result<(Option<Failure>, usize), Error> {
        let engines = self.conditions.engines;
        let suite = suite::cases(engines)?;
        let suite_size = suite.len();
        self.progress.begin("inputs", suite_size.saturating_add(tries));
        let generated = (0..tries).map(|round| {
            let year = plan(seed, round).year(engines)?;
            Ok((format!("generated year {}", round + 1), write_drafts(&year, "\n")))
        });
        let suite =
            suite.into_iter().map(|(name, text)| Ok::<_, Error>((format!("suite case {name}"), text)));
        for input in suite.chain(generated) {
            let (name, text) = input?;
            if let Some(case) = Case::of_text(&name, text, engines)?
                && let Some(failure) = self.try_case(case)?
            {
                return Ok((Some(failure), suite_size));
            }
        }
        Ok((None, suite_size))
    }
}

/// Years take turns in size, in ties, and in how much they leave for the committee.
fn plan(seed: u64, round: usize) -> Plan {
    let seed = seed.wrapping_mul(1_000_003).wrapping_add(round as u64);
    let plan = Plan::proportional(seed, [6, 12, 24, 60, 60][round % 5], None);
    Plan {
        ties: if round.is_multiple_of(2) { Ties::Natural } else { Ties::Frequent },
        selections: [plan.selections, plan.selections / 4, plan.selections * 2][round % 3],
        ..plan
    }
}
