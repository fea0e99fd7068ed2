//! Replays a program's outputs under every misreading, and keeps those that agree with them all.

use std::iter::once;

use rayon::prelude::*;
use serde::Serialize;

use super::catalogue;
use super::rules::Rules;
use super::sample::{Evidence, Match, Sample};
use super::work::Work;
use crate::support::in_parallel;
use crate::text::{Code, and_list, count, quote};

/// A year of more events is looked at only if no smaller one went wrong.
pub const SMALL_YEAR: usize = 600;
const MOST_EVENTS: usize = 4000;
const MOST_OUTPUT: usize = 4 << 20;
/// How many variants, each of which explains a part, are tried with a second misreading.
const MOST_PAIRED: usize = 8;
const SAMPLES_FOR_PAIRS: usize = 3;

/// This is also the JSON format.
#[derive(Clone, Serialize)]
pub struct Cause {
    pub code: Code,
    /// Safe to print.
    pub message: String,
    /// Whether it alone gives every line of every output.
    pub whole: bool,
}

#[derive(Default)]
pub struct Causes {
    pub found: Vec<Cause>,
    is_too_large: bool,
}

impl Causes {
    const TOO_LARGE: Self = Self {
        found: Vec::new(),
        is_too_large: true,
    };

    pub fn why_none_was_sought(&self) -> Option<&'static str> {
        self.is_too_large.then_some("no cause was sought, as the input or the output is too large for that; a smaller input may show one")
    }
}

#[derive(Clone)]
struct Suspect {
    misreadings: Vec<Code>,
    rules: Rules,
    /// On the first wrong output.
    matched: Match,
    hint: Option<String>,
}

/// The causes that give all the outputs. Failing that, two that do so together; failing that, those
/// that give each wrong output through its first wrong line. Messages speak of the first wrong output.
pub fn search<'a>(evidence: impl IntoIterator<Item = Evidence<'a>>) -> Causes {
    let (small, mut large): (Vec<Evidence>, Vec<Evidence>) = evidence
        .into_iter()
        .partition(|year| year.events.list().len() <= SMALL_YEAR);
    let (wrong_count, any_large_is_wrong) = (
        small.iter().filter(|year| !year.is_right).count(),
        large.iter().any(|year| !year.is_right),
    );
    let sample = |year: Evidence<'a>| {
        (year.events.list().len() <= MOST_EVENTS && year.output.text().len() <= MOST_OUTPUT)
            .then(|| Sample::new(year))?
    };
    let mut samples: Vec<Sample> = small.into_iter().filter_map(sample).collect();
    let mut is_any_skipped = samples
        .iter()
        .filter(|sample| !sample.evidence.is_right)
        .count()
        < wrong_count;
    if samples.iter().all(|sample| sample.first_wrong.is_none()) && any_large_is_wrong {
        large.sort_by_key(|year| year.events.list().len());
        let smallest = large
            .into_iter()
            .find(|year| !year.is_right)
            .and_then(sample);
        is_any_skipped |= smallest.is_none();
        samples.extend(smallest);
    }
    samples.sort_by_key(|sample| sample.first_wrong.is_none());
    match samples.first() {
        Some(first) if first.first_wrong.is_some() => {
            explain(&samples).map_or(Causes::TOO_LARGE, |found| Causes {
                found,
                is_too_large: false,
            })
        }
        _ => Causes {
            found: Vec::new(),
            is_too_large: is_any_skipped,
        },
    }
}

/// `None` if the first sample takes too much work. Any other that does is no evidence, for or against.
fn explain(samples: &[Sample]) -> Option<Vec<Cause>> {
    let variants_of = |&code| {
        catalogue::variants(code)
            .into_iter()
            .map(move |rules| (code, rules))
    };
    let variants: Vec<_> = Code::ALL.iter().flat_map(variants_of).collect();
    let (first, others) = samples.split_first()?;
    let mut suspects = suspects_on(first, &variants)?;
    let work = &mut Work::default();

    let mut matched = |rules: &Rules, sample: &Sample| {
        sample
            .replay(rules, work)
            .map_or(Match::Whole, |(matched, _)| matched)
    };

    let mut whole = suspects.clone();
    whole.retain(|suspect| {
        suspect.matched == Match::Whole
            && others
                .iter()
                .all(|sample| matched(&suspect.rules, sample) == Match::Whole)
    });
    // One output leaves too much to chance for a pair. A small one is the likeliest to show one mistake alone.
    let mut wrong: Vec<&Sample> = samples
        .iter()
        .filter(|sample| sample.first_wrong.is_some())
        .collect();
    wrong.sort_by_key(|sample| sample.evidence.events.list().len());
    let smallest = wrong
        .iter()
        .take(if whole.is_empty() && !others.is_empty() {
            SAMPLES_FOR_PAIRS
        } else {
            0
        });
    let mut halves: Vec<Suspect> = Vec::new();
    for half in smallest
        .filter_map(|sample| suspects_on(sample, &variants))
        .flatten()
    {
        if halves.iter().all(|known| known.rules != half.rules) {
            halves.push(half);
        }
    }
    halves.sort_by_cached_key(|half| {
        wrong
            .iter()
            .filter(|sample| matched(&half.rules, sample) < Match::Whole)
            .count()
    });
    for suspect in halves.iter().take(MOST_PAIRED) {
        let is_unexplained = |sample: &&Sample| matched(&suspect.rules, sample) < Match::Whole;
        let Some(unexplained) = wrong.iter().copied().find(is_unexplained) else {
            continue;
        };
        for &(second, rules) in variants
            .iter()
            .filter(|(second, _)| *second != suspect.misreadings[0])
        {
            let Some(rules) = rules.and(suspect.rules) else {
                continue;
            };
            if once(unexplained)
                .chain(samples)
                .all(|sample| matched(&rules, sample) == Match::Whole)
            {
                let misreadings = vec![suspect.misreadings[0], second];
                whole.push(Suspect {
                    misreadings,
                    rules,
                    matched: Match::Whole,
                    hint: None,
                });
            }
        }
    }
    if !whole.is_empty() {
        return Some(causes(&whole, Match::Whole, samples));
    }
    // First wrong lines are few, and two misreadings can share them all. Whole outputs tell them apart.
    suspects.retain(|suspect| {
        let mut given_whole = usize::from(suspect.matched == Match::Whole);
        let fits_all = others.iter().all(|sample| {
            let matched = matched(&suspect.rules, sample);
            given_whole += usize::from(matched == Match::Whole && sample.first_wrong.is_some());
            matched > Match::None
        });
        fits_all && (others.is_empty() || 2 * given_whole > wrong.len())
    });
    Some(causes(&suspects, Match::ThroughFirstWrongLine, samples))
}

/// The variants that give at least its first wrong line.
fn suspects_on(sample: &Sample, variants: &[(Code, Rules)]) -> Option<Vec<Suspect>> {
    let suspect = |work: &mut Work, &(misreading, rules): &(Code, Rules)| {
        let (matched, hint) = sample.replay(&rules, work)?;
        Some(Suspect {
            misreadings: vec![misreading],
            rules,
            matched,
            hint,
        })
    };
    let work = &mut Work::default();
    let suspects: Vec<Suspect> = match sample.evidence.events.list().len() {
        ..=SMALL_YEAR => variants
            .iter()
            .map(|variant| suspect(work, variant))
            .collect::<Option<_>>()?,
        _ => in_parallel(|| {
            variants
                .par_iter()
                .map_init(Work::default, suspect)
                .collect::<Option<_>>()
        })?,
    };
    Some(
        suspects
            .into_iter()
            .filter(|suspect| suspect.matched > Match::None)
            .collect(),
    )
}

fn causes(suspects: &[Suspect], matched: Match, samples: &[Sample]) -> Vec<Cause> {
    // Where fewer mistakes explain as much, nothing speaks for the others.
    let includes = |suspect: &Suspect, other: &Suspect| {
        suspect.rules != other.rules && suspect.rules.and(other.rules) == Some(suspect.rules)
    };
    let suspects: Vec<&Suspect> = suspects
        .iter()
        .filter(|suspect| !suspects.iter().any(|other| includes(suspect, other)))
        .collect();
    let mut causes: Vec<Cause> = Vec::new();
    for suspect in &suspects {
        for &misreading in &suspect.misreadings {
            let variants = suspects
                .iter()
                .filter(|other| other.misreadings.contains(&misreading))
                .count();
            if causes.iter().all(|cause| cause.code != misreading) {
                let message = message(suspect, misreading, samples, matched, variants == 1);
                let whole = matched == Match::Whole && suspect.misreadings.len() == 1;
                causes.push(Cause {
                    code: misreading,
                    message,
                    whole,
                });
            }
        }
    }
    causes.sort_by_key(|cause| cause.code as usize);
    causes
}

fn message(
    suspect: &Suspect,
    misreading: Code,
    samples: &[Sample],
    matched: Match,
    is_alone: bool,
) -> String {
    let all = format!("all {} checked", count(samples.len(), "input"));
    let inputs = if samples.len() == 1 {
        "this input"
    } else {
        &all
    };
    let part = if matched == Match::Whole {
        "is exactly"
    } else {
        "as far as its first wrong line is"
    };
    let mut message = format!(
        "On {inputs}, your output {part} what a program prints if it {}",
        misreading.mistake()
    );
    if let Some(other) = suspect
        .misreadings
        .iter()
        .find(|other| **other != misreading)
    {
        return format!("{message}, and also {}.", other.mistake());
    }
    let details = and_list(suspect.rules.details());
    if is_alone && matched == Match::Whole && !details.is_empty() {
        message += &format!(". It fits {details}");
    }
    if let Some(hint) = &suspect.hint {
        let place = samples[0]
            .evidence
            .name
            .map(|name| format!(" (input {})", quote(name)));
        message += &format!(". {hint}{}", place.unwrap_or_default());
    }
    message + "."
}
