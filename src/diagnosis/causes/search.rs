//! Replays a program's outputs under every misreading, and keeps those that give them whole.

use rayon::prelude::*;
use serde::Serialize;

use super::catalogue::{self, Misreading};
use super::comparison::{Halt, Shortcut, View};
use super::rules::{LastEvent, RIGHT, Rules};
use super::sample::Sample;
use super::work::Work;
use crate::support::in_parallel;
use crate::text::{CauseCode, and_list, count, quote};

/// A year of more events is evidence only where there is no other.
pub const SMALL_YEAR: usize = 600;
/// In a year of more events than this, a shortcut to the first wrong line pays.
const LONG_YEAR: usize = 150;
/// Even then the first steps are worked out, as they rule out most misreadings of a selection.
const STEPS_NOT_SKIPPED: usize = 12;

/// This is also the JSON format.
#[derive(Clone, Serialize)]
pub struct Cause {
    pub code: CauseCode,
    /// Safe to print.
    pub message: String,
    /// Whether it alone gives every line of every output.
    pub whole: bool,
}

/// A cause, with the rules that a replay showed it under.
#[derive(Clone)]
pub struct Suspect {
    pub cause: Cause,
    pub(in crate::diagnosis) rules: Rules,
}

/// The search would take too long.
pub struct TooLarge;

impl Suspect {
    /// The cause, and what should have happened on this input. `name` is the input's, if the reader
    /// has several before them.
    pub fn cause_on(&self, sample: &Sample, name: Option<&str>) -> Cause {
        let mut cause = self.cause.clone();
        let replay = sample.replay(&self.rules, &View::whole(), &mut Work::default());
        if let Some(hint) = replay.hint {
            cause.message += &match name {
                Some(name) => format!(" {hint} (input {}).", quote(name)),
                None => format!(" {hint}."),
            };
        }
        cause
    }
}

/// The causes that alone give every line of all these outputs. What a crash left is no evidence.
/// Nor is an output that takes too much work, unless it is the first that is wrong.
pub fn whole_causes(samples: &[&Sample]) -> Result<Vec<Suspect>, TooLarge> {
    let mut samples = samples.to_vec();
    samples.retain(|sample| !sample.answers.is_cut);
    if samples
        .iter()
        .any(|sample| sample.answers.first_slip.is_some())
    {
        return Ok(Vec::new());
    }
    let view = &View::whole();
    let work = &mut Work::default();
    let is_wrong = |sample: &&&Sample| sample.halt(&RIGHT, view, None, work).is_some();
    let Some(first) = samples.iter().find(is_wrong) else {
        return Ok(Vec::new());
    };
    let mut fitting = fitting_on(first, view, &catalogue::all())?;
    fitting.retain(|misreading| {
        let mut others = samples.iter();
        others.all(|sample| allows(sample, &misreading.rules, view, work))
    });

    let mut inputs = "this input".to_owned();
    if samples.len() > 1 {
        inputs = format!("all {} checked", count(samples.len(), "input"));
    }
    let fitting = simplest(fitting);
    let mut suspects = Vec::new();
    for variants in fitting.chunk_by(|a, b| a.code == b.code) {
        let Misreading { code, rules } = variants[0];
        let behaviour = code.behaviour();
        let mut message =
            format!("On {inputs}, your output is exactly what a program prints if it {behaviour}.");
        let details = and_list(rules.details());
        if variants.len() == 1 && !details.is_empty() {
            message += &format!(" It fits {details}.");
        }
        let cause = Cause {
            code,
            message,
            whole: true,
        };
        suspects.push(Suspect { cause, rules });
    }
    Ok(suspects)
}

fn allows(sample: &Sample, rules: &Rules, view: &View, work: &mut Work) -> bool {
    // What `feof` does at any other end of a file depends on how the program reads.
    if rules.last_event != LastEvent::Once && !sample.ends_plainly {
        return true;
    }
    let halt = sample.halt(rules, view, None, work);
    matches!(halt, None | Some(Halt::OutOfWork))
}

/// Those that give all that the view has of this output. None do, if the right rules give it.
pub fn fitting_on(
    sample: &Sample,
    view: &View,
    misreadings: &[Misreading],
) -> Result<Vec<Misreading>, TooLarge> {
    let right = sample.replay(&RIGHT, view, &mut Work::default());
    let Some(first_wrong_step) = right.first_wrong_step else {
        return match right.halt {
            Some(Halt::OutOfWork) => Err(TooLarge),
            _ => Ok(Vec::new()),
        };
    };
    let shortcut = Shortcut {
        steps: STEPS_NOT_SKIPPED + 1..first_wrong_step,
        picks: right.picks,
    };
    let event_count = sample.events.list().len();
    let halt = |work: &mut Work, misreading: &Misreading| {
        // Few misreadings give the first wrong line, so that is tried first.
        if event_count > LONG_YEAR {
            let early = sample.halt(&misreading.rules, view, Some(&shortcut), work);
            if matches!(early, Some(Halt::Differs | Halt::Lost)) {
                return Ok(early);
            }
        }
        match sample.halt(&misreading.rules, view, None, work) {
            Some(Halt::OutOfWork) => Err(TooLarge),
            halt => Ok(halt),
        }
    };
    let halts: Vec<Option<Halt>> = if event_count > SMALL_YEAR {
        let each = misreadings.par_iter().map_init(Work::default, halt);
        in_parallel(|| each.collect::<Result<_, _>>())?
    } else {
        let work = &mut Work::default();
        let each = misreadings.iter().map(|misreading| halt(work, misreading));
        each.collect::<Result<_, _>>()?
    };
    let mut fitting = Vec::new();
    for (&misreading, halt) in misreadings.iter().zip(halts) {
        if halt.is_none() {
            fitting.push(misreading);
        }
    }
    Ok(fitting)
}

/// Where fewer mistakes explain as much, nothing speaks for the others.
pub fn simplest(misreadings: Vec<Misreading>) -> Vec<Misreading> {
    let mut simplest = misreadings.clone();
    simplest.retain(|one| {
        let mut others = misreadings.iter();
        !others.any(|other| one.rules.goes_beyond(other.rules))
    });
    simplest
}
