//! Runs validated events. `Year` holds the state, and stops at each event that prints; `play`
//! drives it to the end, and the judge drives it along a transcript.

mod available;
mod committees;
mod decision;
pub mod departure;
pub mod removal;
pub mod trace;
pub mod working;
mod year;

use std::io::{self, Write};
use std::ops::ControlFlow;

pub use committees::KnownCommittees;
pub use decision::{Committee, Decision, Reasons};
pub use year::{Payer, Status, Step, Year};

use crate::checker::Events;
use crate::support::{Error, Limits, Progress, Refusal};
use crate::year::Record;

/// With this many projects available, a decision may keep the reader waiting.
const MANY_PROJECTS: usize = 1000;

#[derive(Clone, Copy)]
pub struct Engines<'a> {
    pub limits: &'a Limits,
    pub progress: &'a Progress,
    /// Only a command that plays one year many times has these.
    pub known_committees: Option<&'a KnownCommittees>,
}

impl<'a> Engines<'a> {
    pub fn new(limits: &'a Limits, progress: &'a Progress) -> Self {
        Self {
            limits,
            progress,
            known_committees: None,
        }
    }
}

pub enum Output<'a> {
    Line(Record<'a>),
    /// The next line may take a while, so pass on those so far.
    Pause,
}

/// Plays the whole year, or until `emit` has had enough. `review` sees each decision before it
/// takes effect, and may change it.
pub fn play(
    events: &Events,
    engines: Engines,
    mut review: impl FnMut(&Year, &mut Decision) -> Result<(), Refusal>,
    mut emit: impl FnMut(Output) -> ControlFlow<()>,
) -> Result<(), Refusal> {
    let mut year = Year::new(events, engines);
    while let Some(step) = year.advance() {
        let flow = match step {
            Step::Choice(payer) => {
                let may_take_long = year.available().len() >= MANY_PROJECTS;
                if may_take_long && emit(Output::Pause).is_break() {
                    break;
                }
                let mut decision = year.decide(payer)?;
                review(&year, &mut decision)?;
                year.fund(payer, &decision.chosen);
                let record = decision.record(events, &decision.chosen);
                emit(Output::Line(record))
            }
            Step::Report => year
                .report()
                .try_for_each(|record| emit(Output::Line(record))),
        };
        if flow.is_break() {
            break;
        }
    }
    Ok(())
}

/// The `review` that changes nothing.
pub fn keep_decision(_: &Year, _: &mut Decision) -> Result<(), Refusal> {
    Ok(())
}

/// The whole transcript, unless it has more than `most` bytes.
pub fn transcript(events: &Events, most: usize, engines: Engines) -> Result<String, Error> {
    let mut text = String::new();
    play(events, engines, keep_decision, |next| {
        if let Output::Line(record) = next {
            text += &record.text();
            text += "\n";
        }
        if text.len() > most {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    })?;
    if text.len() > most {
        let reason = format!("its output is larger than the limit of {} MiB", most >> 20);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, reason).into());
    }
    Ok(text)
}

/// Writes each line of the transcript as soon as it is known.
pub fn write_transcript(
    events: &Events,
    engines: Engines,
    review: impl FnMut(&Year, &mut Decision) -> Result<(), Refusal>,
    mut output: impl Write,
) -> Result<(), Error> {
    let mut line = String::new();
    let mut written = Ok(());
    let played = play(events, engines, review, |next| {
        written = match next {
            Output::Line(record) => {
                record.write(&mut line);
                line.push('\n');
                output.write_all(line.as_bytes())
            }
            Output::Pause => output.flush(),
        };
        if written.is_err() {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    });
    written?;
    // The lines before a refusal are right, and are passed on too.
    output.flush()?;
    Ok(played?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_transcript_is_whole_or_refused() {
        let checked = crate::check(include_bytes!("../../examples/tie.txt").as_slice()).unwrap();
        let whole = include_str!("../../examples/tie.expected");
        let progress = Progress::default();
        let engines = Engines::new(&Limits::DEFAULT, &progress);
        for most in 0..whole.len() + 2 {
            let text = transcript(checked.events().unwrap(), most, engines).ok();
            assert_eq!(
                text.as_deref(),
                (most >= whole.len()).then_some(whole),
                "{most} bytes"
            );
        }
    }
}
