//! Replays a program's outputs under every misreading, and keeps those that give them whole.

use serde::{Deserialize, Serialize};

use super::catalogue::{self, Misreading};
use super::comparison::{Halt, View};
use super::rules::{LastEvent, RIGHT, Rules};
use super::sample::Sample;
use super::work::Work;
use crate::text::{CauseCode, and_list, count, quote};
use crate::year::Subject;

/// No cause is sought in a year of more events.
pub const SMALL_YEAR: usize = 600;

/// This is also the JSON format.
#[derive(Clone, Serialize, Deserialize)]
pub struct Cause {
    pub code: CauseCode,
    /// The message is safe to print.
    pub message: String,
    /// Whether it alone gives every line of every output.
    pub whole: bool,
    /// The input's line that the message speaks of, if any.
    #[serde(skip)]
    pub line: Option<u32>,
    /// The funder or the project that it names there.
    #[serde(skip)]
    pub subject: Option<Subject>,
}

/// A cause, with the rules that a replay showed it under.
#[derive(Clone)]
pub struct Suspect {
    pub cause: Cause,
    pub(in crate::diagnosis) rules: Rules,
}

/// The first of each cause.
pub fn each_once<'a>(suspects: impl IntoIterator<Item = &'a Suspect>) -> Vec<&'a Suspect> {
    let mut distinct: Vec<&Suspect> = Vec::new();
    for suspect in suspects {
        if distinct
            .iter()
            .all(|known| known.cause.code != suspect.cause.code)
        {
            distinct.push(suspect);
        }
    }
    distinct
}

/// The search would take too long.
pub struct TooLarge;

impl Suspect {
    /// The cause, and what should have happened on this input. `name` is the input's, if the reader
    /// has several before them.
    pub fn cause_on(&self, sample: &Sample, name: Option<&str>) -> Cause {
        let mut cause = self.cause.clone();
        let replay = sample.replay(&self.rules, &View::whole(), &mut Work::for_each_replay());
        if let Some(hint) = replay.hint {
            cause.line = hint.line;
            cause.subject = hint.subject;
            cause.message += &match name {
                Some(name) => format!(" {} (input {}).", hint.sentence, quote(name)),
                None => format!(" {}.", hint.sentence),
            };
        }
        cause
    }
}

/// The causes that alone give every line of all these outputs. None gives a slip or a crash.
/// An output that takes too much work is no evidence, unless it is the first that is wrong.
pub fn whole_causes(samples: &[&Sample], work: &mut Work) -> Result<Vec<Suspect>, TooLarge> {
    if samples
        .iter()
        .any(|sample| sample.first_slip.is_some() || sample.is_cut)
    {
        return Ok(Vec::new());
    }
    let view = &View::whole();
    let is_wrong = |sample: &&&Sample| sample.halt(&RIGHT, view, work).is_some();
    let Some(first) = samples.iter().find(is_wrong) else {
        return Ok(Vec::new());
    };
    let mut fitting = fitting_on(first, view, &catalogue::all(), work)?;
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
        message += &details(variants);
        let cause = Cause {
            code,
            message,
            whole: true,
            line: None,
            subject: None,
        };
        suspects.push(Suspect { cause, rules });
    }
    Ok(suspects)
}

/// Sentences on what these variants of one cause have in common, if the cause's own words leave that out.
pub fn details(variants: &[Misreading]) -> String {
    let mut details = variants[0].rules.details();
    for variant in variants {
        let of_variant = variant.rules.details();
        details.retain(|detail| of_variant.contains(detail));
    }
    let mut text = String::new();
    if !details.is_empty() {
        text = format!(" It fits {}.", and_list(details));
    }
    let Misreading { code, rules } = variants[0];
    let own = rules.sorts_of_line();
    let of_all: Vec<_> = catalogue::variants(code)
        .iter()
        .map(Rules::sorts_of_line)
        .collect();
    if of_all.iter().all(|sorts| !sorts.is_empty())
        && of_all.iter().any(|sorts| sorts.len() > own.len())
    {
        text += &format!(" Such a program does so only in {}.", and_list(own));
    }
    text
}

fn allows(sample: &Sample, rules: &Rules, view: &View, work: &mut Work) -> bool {
    // What `feof` does at any other end of a file depends on how the program reads.
    if rules.last_event != LastEvent::Once && !sample.ends_plainly {
        return true;
    }
    let halt = sample.halt(rules, view, work);
    matches!(halt, None | Some(Halt::OutOfWork))
}

/// Those that give all that the view has of this output, as far as it can be followed. None do, if the right
/// rules give it.
pub fn fitting_on(
    sample: &Sample,
    view: &View,
    misreadings: &[Misreading],
    work: &mut Work,
) -> Result<Vec<Misreading>, TooLarge> {
    let right = sample.replay(&RIGHT, view, work);
    let Some(first_wrong_step) = right.first_wrong_step else {
        return match right.halt {
            Some(Halt::OutOfWork) => Err(TooLarge),
            _ => Ok(Vec::new()),
        };
    };
    let mut fitting = Vec::new();
    for &misreading in misreadings {
        let replay = sample.replay_to_a_difference(&misreading.rules, view, work);
        // The output may not be followed past some step. Then all that comes before has to do.
        let is_as_far = right.halt == Some(Halt::Lost)
            && replay.last_step == right.last_step
            && replay.last_step > first_wrong_step;
        match replay.halt {
            None => fitting.push(misreading),
            Some(Halt::Differs | Halt::Lost) if is_as_far => fitting.push(misreading),
            Some(Halt::OutOfWork) => return Err(TooLarge),
            Some(Halt::Differs | Halt::Lost) => {}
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
