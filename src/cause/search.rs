//! Replays a program's outputs under every misreading, and keeps those that agree with them all.

use std::borrow::Cow;

use serde::Serialize;

use super::catalogue::{self, Misreading};
use super::model::play;
use super::state::{Halt, State};
use super::twist::Twist;
use super::work::Work;
use crate::check::{Checked, Events};
use crate::source::Source;
use crate::text::{and_list, count, quote};
use crate::transcript::single_spaced;

/// Larger years and outputs are no evidence, for or against.
const MOST_EVENTS: usize = 600;
const MOST_OUTPUT: usize = 256 << 10;
/// How many variants, each of which explains a part, are tried in pairs.
const MOST_PAIRED: usize = 16;

/// What a program printed for a year.
pub struct Evidence<'a> {
    /// The input's, if a message has to say which of several it means.
    pub name: Option<&'a str>,
    pub events: &'a Events,
    pub output: &'a Source,
}

/// This is also the JSON format.
#[derive(Clone, Serialize)]
pub struct Cause {
    pub code: &'static str,
    /// Safe to print.
    pub message: String,
    /// Whether it alone gives every line of every output.
    pub whole: bool,
    #[serde(skip)]
    pub misreading: &'static Misreading,
}

pub fn is_searched(events: &Events) -> bool {
    events.list().len() <= MOST_EVENTS
}

/// The causes that give all the outputs. Failing that, two that do so together; failing that, those
/// that give each wrong output through its first wrong line. Messages speak of the first wrong output.
pub fn search<'a>(evidence: impl IntoIterator<Item = Evidence<'a>>) -> Vec<Cause> {
    let is_small = |it: &Evidence| is_searched(it.events) && it.output.text().len() <= MOST_OUTPUT;
    let mut outputs: Vec<Sample> = evidence.into_iter().filter(is_small).filter_map(Sample::new).collect();
    // Wrong outputs rule out the most.
    outputs.sort_by_key(|it| it.first_wrong.is_none());
    if outputs.first().is_none_or(|it| it.first_wrong.is_none()) {
        return Vec::new();
    }
    let variants = catalogue::all()
        .flat_map(|it| (it.variants)().into_iter().map(move |twists| Suspect::new(vec![it], twists)));
    let mut suspects: Vec<Suspect> = variants.collect();
    let is_single = outputs.len() == 1;
    outputs.retain(|output| output.sift(&mut suspects));
    suspects.retain(|it| it.best >= Fit::ThroughTheMistake);

    if suspects.iter().any(|it| it.worst == Fit::Whole) {
        suspects.retain(|it| it.worst == Fit::Whole);
        return causes(&suspects, Fit::Whole, outputs.len());
    }
    let mut pairs = if is_single { Vec::new() } else { pairs(&suspects) };
    for output in &outputs {
        output.sift(&mut pairs);
        pairs.retain(|it| it.worst == Fit::Whole);
    }
    if !pairs.is_empty() {
        return causes(&pairs, Fit::Whole, outputs.len());
    }
    // First wrong lines are few, and two misreadings can share them all. Whole outputs tell them apart.
    let wrong_outputs = outputs.iter().filter(|it| it.first_wrong.is_some()).count();
    suspects.retain(|it| {
        it.worst >= Fit::ThroughTheMistake && (is_single || 2 * it.wrong_outputs_given > wrong_outputs)
    });
    causes(&suspects, Fit::ThroughTheMistake, outputs.len())
}

/// On a misreading's example: the first line that is not as it should be, and what it should be.
pub fn first_difference(misreading: &Misreading) -> Option<[Option<String>; 2]> {
    let checked = Checked::of_text(misreading.example.to_owned()).ok()?;
    let [misread, right] = [(misreading.variants)().first()?, &Vec::new()]
        .map(|twists| transcript(checked.events()?, twists, &[]));
    let (misread, right) = (misread?, right?);
    let same = misread.iter().zip(&right).take_while(|(a, b)| a == b).count();
    (misread != right).then(|| [misread, right].map(|lines| lines.into_iter().nth(same)))
}

/// All that the model prints, following the ties of `printed` where it can.
pub(super) fn transcript(events: &Events, twists: &[Twist], printed: &[Cow<str>]) -> Option<Vec<String>> {
    let mut state = State::new(events, twists, printed, false);
    play(&mut state, events, &mut Work::default()).ok().map(|()| state.lines)
}

/// How much of an output a misreading gives.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// It goes wrong where the output is right.
    Contradicted,
    /// Only the right lines before the first wrong one.
    UpToTheMistake,
    ThroughTheMistake,
    Whole,
}

struct Suspect {
    misreadings: Vec<&'static Misreading>,
    twists: Vec<Twist>,
    /// Among the wrong outputs so far.
    worst: Fit,
    best: Fit,
    wrong_outputs_given: usize,
    witness: Option<String>,
}

impl Suspect {
    fn new(misreadings: Vec<&'static Misreading>, twists: Vec<Twist>) -> Self {
        Self {
            misreadings,
            twists,
            worst: Fit::Whole,
            best: Fit::Contradicted,
            wrong_outputs_given: 0,
            witness: None,
        }
    }
}

struct Sample<'a> {
    evidence: Evidence<'a>,
    printed: Vec<Cow<'a, str>>,
    right: Vec<String>,
    first_wrong: Option<usize>,
}

impl<'a> Sample<'a> {
    fn new(evidence: Evidence<'a>) -> Option<Self> {
        let printed: Vec<_> = evidence
            .output
            .lines()
            .map(|line| single_spaced(line.text))
            .filter(|it| !it.is_empty())
            .collect();
        let right = transcript(evidence.events, &[], &printed)?;
        let same = printed.iter().zip(&right).take_while(|(a, b)| a == b).count();
        let first_wrong = (same < printed.len().max(right.len())).then_some(same);
        Some(Self { evidence, printed, right, first_wrong })
    }

    /// Drops the suspects that it contradicts. If it takes too much work, it changes nothing and returns false.
    fn sift(&self, suspects: &mut Vec<Suspect>) -> bool {
        let mut work = Work::default();
        let Some(fits) =
            suspects.iter().map(|it| self.fit(&it.twists, &mut work)).collect::<Option<Vec<_>>>()
        else {
            return false;
        };
        for (suspect, (fit, witness)) in suspects.iter_mut().zip(fits) {
            suspect.worst = suspect.worst.min(fit);
            suspect.wrong_outputs_given += usize::from(self.first_wrong.is_some() && fit == Fit::Whole);
            if self.first_wrong.is_some() && fit > suspect.best {
                let is_first = suspect.best < Fit::ThroughTheMistake;
                let place =
                    self.evidence.name.map(|name| format!(" (input {})", quote(name))).unwrap_or_default();
                let witness = witness.map(|it| format!("{}{place}.", it.trim_end_matches('.')));
                (suspect.best, suspect.witness) =
                    (fit, if is_first { witness } else { suspect.witness.take() });
            }
        }
        suspects.retain(|it| it.worst > Fit::Contradicted);
        true
    }

    fn fit(&self, twists: &[Twist], work: &mut Work) -> Option<(Fit, Option<String>)> {
        let mut state = State::new(self.evidence.events, twists, &self.printed, true);
        let played = play(&mut state, self.evidence.events, work);
        let agreed = state.lines.len();
        let fit = match self.first_wrong {
            _ if played == Err(Halt::OutOfWork) => return None,
            _ if played.is_ok() && agreed == self.printed.len() => Fit::Whole,
            Some(first) if agreed == first => Fit::UpToTheMistake,
            Some(first) if agreed > first && !self.is_right_again(agreed) => Fit::ThroughTheMistake,
            _ => Fit::Contradicted,
        };
        Some((fit, state.witness))
    }

    /// Whether the output, at the line where a misreading leaves it, has what the right rules give.
    /// One chance match does not outweigh that.
    fn is_right_again(&self, line: usize) -> bool {
        let rest = &self.printed[line..];
        let is_right_ending =
            self.right.len().checked_sub(rest.len()).is_some_and(|start| *rest == self.right[start..]);
        rest.first()
            .is_some_and(|first| is_right_ending || self.right.get(line).is_some_and(|right| right == first))
    }
}

fn pairs(suspects: &[Suspect]) -> Vec<Suspect> {
    let suspects = &suspects[..suspects.len().min(MOST_PAIRED)];
    let pairs =
        suspects.iter().enumerate().flat_map(|(index, a)| suspects[index + 1..].iter().map(move |b| (a, b)));
    let apart = pairs.filter(|(a, b)| a.misreadings[0].code != b.misreadings[0].code);
    apart
        .map(|(a, b)| {
            Suspect::new([&a.misreadings[..], &b.misreadings].concat(), [&a.twists[..], &b.twists].concat())
        })
        .collect()
}

fn causes(suspects: &[Suspect], fit: Fit, outputs: usize) -> Vec<Cause> {
    // Where fewer twists explain as much, nothing speaks for the others.
    let has_needless_twist = |it: &Suspect| {
        suspects.iter().any(|other| {
            other.twists.len() < it.twists.len() && other.twists.iter().all(|twist| it.twists.contains(twist))
        })
    };
    let suspects: Vec<&Suspect> = suspects.iter().filter(|it| !has_needless_twist(it)).collect();
    let mut causes: Vec<Cause> = Vec::new();
    for suspect in &suspects {
        for &misreading in &suspect.misreadings {
            let variants = suspects
                .iter()
                .filter(|it| it.misreadings.iter().any(|it| it.code == misreading.code))
                .count();
            if causes.iter().all(|it| it.code != misreading.code) {
                let whole = fit == Fit::Whole && suspect.misreadings.len() == 1;
                let message = message(suspect, misreading, fit, outputs, variants == 1);
                causes.push(Cause { code: misreading.code, message, whole, misreading });
            }
        }
    }
    causes
}

fn message(
    suspect: &Suspect,
    misreading: &Misreading,
    fit: Fit,
    outputs: usize,
    is_only_variant: bool,
) -> String {
    let subject = match (outputs, fit) {
        (1, Fit::Whole) => "Your output is exactly".to_owned(),
        (1, _) => "Through its first wrong line, though no further, your output is".to_owned(),
        (_, Fit::Whole) => format!("On all {} checked, your output is exactly", count(outputs, "input")),
        _ => {
            format!("On all {} checked, your output through its first wrong line is", count(outputs, "input"))
        }
    };
    let mut message = format!("{subject} what a program prints if it {}", misreading.words);
    if let Some(other) = suspect.misreadings.iter().find(|it| it.code != misreading.code) {
        return format!("{message}, and also {}.", other.words);
    }
    message += ".";
    let details = and_list(suspect.twists.iter().filter_map(|it| it.detail()));
    if is_only_variant && fit == Fit::Whole && !details.is_empty() {
        message += &format!(" It fits {details}.");
    }
    suspect.witness.iter().fold(message, |message, witness| format!("{message} {witness}"))
}
