//! Makes a failing input smaller, keeping it valid and failing in the same way.

use foldhash::HashSet;

use super::{Failure, Search, moves};
use crate::error::Error;
use crate::event::{Draft, write_drafts};
use crate::lint::fix::line_end;
use crate::program::{Case, Ending, Trial};
use crate::syntax::{Meaning, meaning};

/// Polishing is worth only so many runs. Removing single events has no such limit.
const POLISHING_RUNS: usize = 6000;
/// What a run costs if it waits out the time limit.
const RUNS_PER_TIMEOUT: usize = 1000;

/// `None` if the failure does not come again once the input is in plain form: it then depends on
/// how the file was saved, or on chance.
pub fn shrink(search: &Search, original: &Failure) -> Result<Option<Failure>, Error> {
    let source = &original.case.source;
    let events = source.lines().filter_map(|line| match meaning(line) {
        Meaning::Event(draft) => Some(draft),
        _ => None,
    });
    let mut shrinker = Shrinker {
        search,
        way: way_of(&original.trial),
        line_end: line_end(source),
        drafts: Vec::new(),
        smallest: None,
        tried: HashSet::default(),
        polishing_runs: POLISHING_RUNS,
    };
    search.progress.begin("shrinking", 0);
    if shrinker.attempt(events.collect())? {
        shrinker.remove_events()?;
        while shrinker.polish(moves::fewer_events)? || shrinker.polish(moves::simpler_numbers)? {
            shrinker.remove_events()?;
        }
    }
    Ok(shrinker.smallest)
}

/// How a run ended and, if that was normally, the sort of its first mistake.
type Way = (Ending, Option<&'static str>);

fn way_of(trial: &Trial) -> Way {
    match (trial.ending, &trial.judged) {
        (Ending::Exited(0), Some((_, judgement))) => {
            (trial.ending, judgement.mistakes.first().map(|it| it.code))
        }
        // The limit on output follows the input's size.
        (Ending::TooMuchOutput(_), _) => (Ending::TooMuchOutput(0), None),
        (ending, _) => (ending, None),
    }
}

struct Shrinker<'a> {
    search: &'a Search<'a>,
    way: Way,
    line_end: &'static str,
    drafts: Vec<Draft>,
    smallest: Option<Failure>,
    /// Hashes of the inputs that have been tried.
    tried: HashSet<u64>,
    polishing_runs: usize,
}

impl Shrinker<'_> {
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

    /// Keeps the first of the moves that still fails. Returns whether there was one.
    fn polish(&mut self, moves: fn(&[Draft]) -> moves::Moves) -> Result<bool, Error> {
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
        let text = write_drafts(&drafts, self.line_end);
        let hash = std::hash::BuildHasher::hash_one(self.tried.hasher(), &text);
        if !self.tried.insert(hash) {
            return Ok(false);
        }
        let Some(case) = Case::of_text("input", text, self.search.conditions.engines)? else {
            return Ok(false);
        };
        let failure = self.search.try_case(case)?;
        let timed_out = failure.as_ref().is_some_and(|it| matches!(it.trial.ending, Ending::TimedOut(_)));
        self.polishing_runs =
            self.polishing_runs.saturating_sub(if timed_out { RUNS_PER_TIMEOUT } else { 1 });
        let Some(failure) = failure.filter(|it| way_of(&it.trial) == self.way) else { return Ok(false) };
        (self.drafts, self.smallest) = (drafts, Some(failure));
        Ok(true)
    }
}
