//! How long the inputs of the parts are waited for, so that a slow or looping program costs little.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use crate::classroom::run::{Case, Program, Run, RunOptions};
use crate::classroom::system::Ending;
use crate::support::{Error, lock};

/// All the inputs together get this, and some time limits more.
const LEAST_BUDGET: Duration = Duration::from_secs(8);
const LIMITS_IN_THE_BUDGET: u32 = 4;
/// What a tiny input gets once the program is known to loop, beyond a few times what another took. The
/// first is for a compiled program on Linux, which alone tells its own time well.
const SHORTEST_TIME: Duration = Duration::from_millis(15);
const SHORT_TIME: Duration = Duration::from_millis(100);
/// For the empty input, which tells how long such a program takes to start.
const STARTING_TIME: Duration = Duration::from_millis(300);

pub struct Patience<'a> {
    program: &'a Program,
    options: RunOptions<'a>,
    budget: Mutex<Duration>,
    /// The longest of the runs that ended by themselves.
    usual_time: Mutex<Duration>,
    /// How the first run was stopped that had twice the time limit.
    first_stop: OnceLock<Ending>,
}

impl<'a> Patience<'a> {
    pub fn new(program: &'a Program, options: RunOptions<'a>) -> Result<Self, Error> {
        let limits = options.timeout.saturating_mul(LIMITS_IN_THE_BUDGET);
        let patience = Self {
            program,
            options,
            budget: Mutex::new(limits.saturating_add(LEAST_BUDGET)),
            usual_time: Mutex::new(Duration::ZERO),
            first_stop: OnceLock::new(),
        };
        if program.has_looped() {
            patience
                .first_stop
                .get_or_init(|| Ending::TimedOut(options.timeout));
            let empty = Case::of_text("input", "", options.engines)?;
            patience.charge(program.run_plain(&empty, options.within(STARTING_TIME))?);
        }
        Ok(patience)
    }

    pub fn is_spent(&self) -> bool {
        lock(&self.budget).is_zero()
    }

    /// Whether a tiny input had to be stopped.
    pub fn has_looped(&self) -> bool {
        self.first_stop.get().is_some()
    }

    /// `None` once the budget is spent.
    pub fn run(&self, case: &Arc<Case>) -> Result<Option<Run>, Error> {
        if self.is_spent() {
            return Ok(None);
        }
        if !self.has_looped() {
            let run = self
                .program
                .run_plain(case, self.options.with_twice_the_time())?;
            if run.ending.is_its_own() {
                return Ok(Some(self.charge(run)));
            }
            self.first_stop.get_or_init(|| run.ending);
        }
        // If it gets stuck, what it printed until then tells where that was.
        let is_precise = cfg!(target_os = "linux") && !self.program.is_ready();
        let least = if is_precise {
            SHORTEST_TIME
        } else {
            SHORT_TIME
        };
        let short = self.options.within(least + 4 * *lock(&self.usual_time));
        let mut run = match self.program.run_unbuffered(case, short)? {
            Some(stuck) if !stuck.ending.is_its_own() => stuck,
            _ => self.program.run_plain(case, short)?,
        };
        // Given the time, it would be stopped for the same reason as the first.
        if run.ending.is_timeout()
            && let Some(&ending) = self.first_stop.get()
        {
            run.ending = ending;
        }
        Ok(Some(self.charge(run)))
    }

    fn charge(&self, run: Run) -> Run {
        if run.ending.is_its_own() {
            let mut usual_time = lock(&self.usual_time);
            *usual_time = run.own_time.max(*usual_time);
        }
        let mut budget = lock(&self.budget);
        *budget = budget.saturating_sub(run.own_time);
        run
    }
}
