//! Makes a failing input smaller, keeping it valid and failing in the same way.

use std::hash::BuildHasher;
use std::time::{Duration, Instant};

use foldhash::HashSet;

use super::{Tester, apart, moves};
use crate::classroom::run::{Case, Run, RunOptions};
use crate::classroom::system::interruption;
use crate::generate::spelling::Spelling;
use crate::parser::events::{Meaning, meaning};
use crate::support::Error;
use crate::year::Draft;

/// Simplifying is worth only so many runs. Removing single events has no such limit.
const SIMPLIFYING_RUNS: usize = 6000;
/// Nobody reads the numbers of a longer input.
const MOST_EVENTS_SIMPLIFIED: usize = 60;
/// What a run costs if it waits out its time limit.
const RUNS_PER_TIMEOUT: usize = 200;
/// An endless loop outlasts any limit, so it is shrunk under one this many times shorter.
const SHORTER_LIMIT: u32 = 40;

#[derive(Clone, Copy, PartialEq)]
pub enum Shrinking {
    /// The spelling is the plainest in which the input still fails.
    Done(Spelling),
    /// The time ran out, or Ctrl-C was pressed.
    Stopped(Spelling),
    /// It does not fail so once the same events are saved in any spelling of ours.
    NotReproduced,
    /// The program answers differently on the same input.
    NotRepeatable,
}

/// Why shrinking ends early.
#[derive(Debug, thiserror::Error)]
enum Stop {
    #[error("the time is up")]
    OutOfTime,
    #[error(transparent)]
    Failed(#[from] Error),
}

/// Returns the run on the smallest input that was found. `is_alike` tells whether a run fails in the same way.
pub fn shrink(
    tester: Tester,
    failure: &Run,
    is_alike: &dyn Fn(&Run) -> bool,
    time: Duration,
) -> Result<(Run, Shrinking), Error> {
    let mut drafts = Vec::new();
    for line in failure.case.source.lines() {
        if let Meaning::Event(draft) = meaning(line) {
            drafts.push(draft);
        }
    }
    let options = RunOptions {
        sanitizes: failure.sanitizer_result.is_some(),
        ..tester.options
    };
    let mut shrinker = Shrinker {
        tester: Tester { options, ..tester },
        is_alike,
        spelling: Spelling::PLAIN,
        drafts,
        smallest: None,
        tried: HashSet::default(),
        runs_left: SIMPLIFYING_RUNS,
        started: Instant::now(),
        time,
    };
    tester.progress.begin("shrinking", 0);
    let outcome = shrinker.shrink(failure);
    let shrinking = match (outcome, &shrinker.smallest) {
        (Err(Stop::Failed(error)), _) if interruption().is_none() => return Err(error),
        (Err(_), None) => Shrinking::Stopped(Spelling::PLAIN),
        (Err(_), Some(_)) => Shrinking::Stopped(shrinker.spelling),
        (Ok(()), None) => Shrinking::NotReproduced,
        (Ok(()), Some(_)) => Shrinking::Done(shrinker.spelling),
    };
    let smallest = shrinker.smallest.unwrap_or_else(|| failure.clone());
    Ok((smallest, shrinking))
}

#[derive(Clone)]
struct Shrinker<'a> {
    tester: Tester<'a>,
    is_alike: &'a dyn Fn(&Run) -> bool,
    spelling: Spelling,
    drafts: Vec<Draft>,
    smallest: Option<Run>,
    /// Hashes of the inputs that have been tried.
    tried: HashSet<u64>,
    runs_left: usize,
    started: Instant,
    time: Duration,
}

impl Shrinker<'_> {
    fn shrink(&mut self, failure: &Run) -> Result<(), Stop> {
        let is_slow = failure.ending.is_timeout();
        let is_plain = self.spelling.write(&self.drafts).as_bytes() == failure.case.bytes;
        // A run that times out is not waited for again, only to learn that it is plain.
        let is_known_to_fail = is_slow && is_plain;
        if !is_known_to_fail && !self.find_spelling()? {
            return Ok(());
        }
        if is_slow && self.under_a_short_limit()? {
            return Ok(());
        }
        self.reduce()
    }

    fn reduce(&mut self) -> Result<(), Stop> {
        self.remove_events()?;
        self.simplify()
    }

    fn find_spelling(&mut self) -> Result<bool, Stop> {
        for spelling in Spelling::all() {
            self.spelling = spelling;
            if self.attempt(self.drafts.clone())? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Works for at most half of the time that is left, and keeps the result only if it outlasts the real
    /// limit too. Returns whether it does.
    fn under_a_short_limit(&mut self) -> Result<bool, Stop> {
        let time = self.time.saturating_sub(self.started.elapsed()) / 2;
        let mut quick = Self {
            tried: HashSet::default(),
            started: Instant::now(),
            time,
            ..self.clone()
        };
        quick.tester.options.timeout /= SHORTER_LIMIT;
        let is_done = match quick.reduce() {
            Ok(()) => true,
            Err(Stop::OutOfTime) => false,
            Err(failed) => return Err(failed),
        };
        let holds = (quick.drafts == self.drafts && self.smallest.is_some())
            || self.attempt(quick.drafts)?;
        Ok(holds && is_done)
    }

    /// Removes ever shorter runs of events, until no single one can go.
    fn remove_events(&mut self) -> Result<(), Stop> {
        let mut length = self.drafts.len().div_ceil(2);
        while length > 0 {
            let before = self.drafts.len();
            let mut end = before;
            while end > 0 {
                let start = end.saturating_sub(length);
                let shorter = moves::without(&self.drafts, |index| (start..end).contains(&index));
                self.attempt(shorter)?;
                end = start.min(self.drafts.len());
            }
            if length > 1 || self.drafts.len() == before {
                length /= 2;
            }
        }
        Ok(())
    }

    fn simplify(&mut self) -> Result<(), Stop> {
        if self.drafts.len() > MOST_EVENTS_SIMPLIFIED {
            return Ok(());
        }
        while self.take_a_move(moves::fewer_events)? || self.take_a_move(moves::simpler_numbers)? {
            self.remove_events()?;
        }
        for column in apart::COLUMNS {
            for candidate in apart::set_apart(&self.drafts, column) {
                if self.attempt(candidate)? {
                    break;
                }
            }
        }
        self.remove_events()
    }

    /// Keeps the first of the moves that still fails. Returns whether there was one.
    fn take_a_move(&mut self, moves: fn(&[Draft]) -> Vec<Vec<Draft>>) -> Result<bool, Stop> {
        for candidate in moves(&self.drafts) {
            if self.runs_left == 0 {
                break;
            }
            if self.attempt(candidate)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn attempt(&mut self, drafts: Vec<Draft>) -> Result<bool, Stop> {
        if self.started.elapsed() >= self.time {
            return Err(Stop::OutOfTime);
        }
        let text = self.spelling.write(&drafts);
        if !self.tried.insert(self.tried.hasher().hash_one(&text)) {
            return Ok(false);
        }
        let Some(case) = Case::if_valid("input", text, self.tester.options.engines)? else {
            return Ok(false);
        };
        let Some(failure) = self.tester.try_case(&case)? else {
            self.runs_left = self.runs_left.saturating_sub(1);
            return Ok(false);
        };
        let is_timeout = failure.ending.is_timeout();
        let cost = if is_timeout { RUNS_PER_TIMEOUT } else { 1 };
        self.runs_left = self.runs_left.saturating_sub(cost);
        if !(self.is_alike)(&failure) {
            return Ok(false);
        }
        self.drafts = drafts;
        self.smallest = Some(failure);
        Ok(true)
    }
}
