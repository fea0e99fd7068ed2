//! Makes a failing input smaller, keeping it valid and failing in the same way.

use std::hash::BuildHasher;
use std::io;
use std::time::{Duration, Instant};

use foldhash::HashSet;

use super::{Counterexample, Tester, moves};
use crate::classroom::{Case, Conditions, Ending, Symptom, Trial};
use crate::error::Error;
use crate::event::Draft;
use crate::generate::spelling::{Quirk, Spelling};
use crate::syntax::{Meaning, meaning};

/// Polishing is worth only so many runs. Removing single events has no such limit.
const POLISHING_RUNS: usize = 6000;
/// What a run costs if it waits out its time limit.
const RUNS_PER_TIMEOUT: usize = 200;
/// An endless loop outlasts any limit, so it is shrunk under one this many times shorter.
const HASTE: u32 = 20;

pub struct Shrunk {
    /// `None` if nothing smaller was found in time, or if the failure comes in no spelling of ours.
    pub smallest: Option<Counterexample>,
    /// The plainest in which it fails.
    pub spelling: Spelling,
    /// Whether time or Ctrl-C stopped it.
    pub is_cut_short: bool,
}

pub fn shrink(tester: Tester, case: &Case, trial: &Trial, time: Duration) -> Result<Shrunk, Error> {
    let events = case.source.lines().filter_map(|line| match meaning(line) {
        Meaning::Event(draft) => Some(draft),
        _ => None,
    });
    let conditions = Conditions { sanitizes: trial.hazard.is_some(), ..tester.conditions };
    let mut shrinker = Shrinker {
        tester: Tester { conditions, ..tester },
        symptom: trial.symptom(),
        spelling: Spelling { has_crlf: false, quirk: Quirk::None },
        drafts: events.collect(),
        smallest: None,
        tried: HashSet::default(),
        polishing_runs: POLISHING_RUNS,
        started: Instant::now(),
        time,
    };
    tester.progress.begin("shrinking", 0);
    let is_cut_short = match shrinker.shrink(case, trial) {
        Err(error) if is_stop(&error) => true,
        result => result.map(|()| false)?,
    };
    Ok(Shrunk { smallest: shrinker.smallest, spelling: shrinker.spelling, is_cut_short })
}

/// Running out of time unwinds the search as Ctrl-C does.
fn is_stop(error: &Error) -> bool {
    matches!(error, Error::Io(error) if matches!(error.kind(), io::ErrorKind::Interrupted | io::ErrorKind::TimedOut))
}

struct Shrinker<'a> {
    tester: Tester<'a>,
    symptom: Symptom,
    spelling: Spelling,
    drafts: Vec<Draft>,
    smallest: Option<Counterexample>,
    /// Hashes of the inputs that have been tried.
    tried: HashSet<u64>,
    polishing_runs: usize,
    started: Instant,
    time: Duration,
}

impl Shrinker<'_> {
    fn shrink(&mut self, case: &Case, trial: &Trial) -> Result<(), Error> {
        let is_slow = matches!(trial.ending, Ending::TimedOut(_));
        let is_plain = self.spelling.write(&self.drafts).as_bytes() == case.bytes;
        if !((is_slow && is_plain) || self.find_spelling()?) {
            return Ok(());
        }
        if is_slow && self.in_haste(Self::remove_events)? {
            return self.in_haste(Self::polish).map(drop);
        }
        self.remove_events()?;
        self.polish()
    }

    fn find_spelling(&mut self) -> Result<bool, Error> {
        for spelling in Spelling::all() {
            self.spelling = spelling;
            if self.attempt(self.drafts.clone())? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Shrinks under a short time limit, for at most half of the time, and keeps the result only if
    /// it outlasts the real limit too. Returns whether it does.
    fn in_haste(&mut self, work: fn(&mut Self) -> Result<(), Error>) -> Result<bool, Error> {
        let conditions =
            Conditions { timeout: self.tester.conditions.timeout / HASTE, ..self.tester.conditions };
        let mut hasty = Self {
            tester: Tester { conditions, ..self.tester },
            symptom: self.symptom.clone(),
            drafts: self.drafts.clone(),
            smallest: None,
            tried: HashSet::default(),
            started: Instant::now(),
            time: self.time.saturating_sub(self.started.elapsed()) / 2,
            ..*self
        };
        let is_done = match work(&mut hasty) {
            Err(error) if is_stop(&error) => false,
            result => result.map(|()| true)?,
        };
        let holds = (hasty.drafts == self.drafts && self.smallest.is_some()) || self.attempt(hasty.drafts)?;
        Ok(holds && is_done)
    }

    /// Removes ever shorter runs of events, until no single one can go.
    fn remove_events(&mut self) -> Result<(), Error> {
        let mut length = self.drafts.len().div_ceil(2);
        while length > 0 {
            let before = self.drafts.len();
            let mut end = before;
            while end > 0 {
                let start = end.saturating_sub(length);
                self.attempt(moves::without(&self.drafts, |index| (start..end).contains(&index)))?;
                end = start.min(self.drafts.len());
            }
            if length > 1 || self.drafts.len() == before {
                length /= 2;
            }
        }
        Ok(())
    }

    fn polish(&mut self) -> Result<(), Error> {
        while self.take_a_move(moves::fewer_events)? || self.take_a_move(moves::simpler_numbers)? {
            self.remove_events()?;
        }
        Ok(())
    }

    /// Keeps the first of the moves that still fails. Returns whether there was one.
    fn take_a_move(&mut self, moves: fn(&[Draft]) -> moves::Moves) -> Result<bool, Error> {
        let current = self.drafts.clone();
        for candidate in moves(&current) {
            if self.polishing_runs == 0 {
                break;
            }
            if self.attempt(candidate)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn attempt(&mut self, drafts: Vec<Draft>) -> Result<bool, Error> {
        if self.started.elapsed() >= self.time {
            return Err(io::Error::from(io::ErrorKind::TimedOut).into());
        }
        let text = self.spelling.write(&drafts);
        if !self.tried.insert(self.tried.hasher().hash_one(&text)) {
            return Ok(false);
        }
        let Some(case) = Case::of_text("input", text, self.tester.conditions.engines)? else {
            return Ok(false);
        };
        let failure = self.tester.try_case(case)?;
        let timed_out = failure.as_ref().is_some_and(|it| matches!(it.trial.ending, Ending::TimedOut(_)));
        self.polishing_runs =
            self.polishing_runs.saturating_sub(if timed_out { RUNS_PER_TIMEOUT } else { 1 });
        let Some(failure) = failure.filter(|it| it.trial.symptom() == self.symptom) else { return Ok(false) };
        (self.drafts, self.smallest) = (drafts, Some(failure));
        Ok(true)
    }
}
