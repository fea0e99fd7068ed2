//! The year at one moment, as data for a picture. It follows the right rules, and goes on from the
//! same sets of the student's as the findings do. Ids are text, as JavaScript's numbers cannot hold them all.

mod choice;
mod list;
mod picks;
mod state;

use serde::Serialize;

use crate::checker::{Event, Events, ProjectKey};
use crate::interpreter::{Decision, Engines, Payer, Step, Year, trace};
use crate::support::Refusal;
use crate::year::Subject;
use choice::{Choice, choice};
use state::{Focus, State};

pub use choice::Judged;

/// A moment is a line of the input, or one of these two.
pub const COMMITTEE: u32 = u32::MAX - 1;
pub const END: u32 = u32::MAX;

#[derive(Default, Serialize)]
pub struct Picture {
    /// The line of the event that is shown.
    line: Option<u32>,
    /// The moments around this one.
    previous: Option<u32>,
    next: Option<u32>,
    title: String,
    story: Option<String>,
    choice: Option<Choice>,
    state: State,
}

pub struct Painter<'a> {
    pub events: &'a Events,
    pub judged: Option<&'a Judged>,
    /// The id of the project from which to follow the committee, if the student has asked for one.
    pub start: Option<i64>,
    pub subject: Option<Subject>,
}

impl Painter<'_> {
    /// `decisions` are kept from one picture to the next.
    pub fn picture(
        &self,
        moment: u32,
        decisions: &mut Vec<Decision>,
        engines: Engines,
    ) -> Result<Picture, Refusal> {
        let list = self.events.list();
        let done = list.partition_point(|event| event.at.line <= moment);
        let is_past_the_events = list.last().is_none_or(|last| last.at.line < moment);
        let mut picture = self.frame(moment, done, is_past_the_events);
        let next_event = list.get(done).map(|next| next.at.line);
        let mut acting = None;
        if !is_past_the_events
            && let Some(latest) = list[..done].last()
            && let Event::Registration(funder) | Event::Selection(funder) = latest.event
        {
            acting = Some(funder);
        }

        let focus = Focus {
            acting,
            subject: self.subject,
        };

        let mut year = Year::new(self.events, engines);
        let mut decisions_made = 0;
        let mut is_drawn = false;
        loop {
            let step = year.advance_watching(|year, at, event| {
                if Some(at.line) == picture.line {
                    picture.story = trace::removal(year, at.line, event);
                } else if Some(at.line) == next_event {
                    picture.state = State::of(year, focus);
                    is_drawn = true;
                }
            });
            let payer = match step {
                Some(Step::Choice(payer)) if !is_drawn => payer,
                Some(Step::Report) if !is_drawn => continue,
                _ => return Ok(picture),
            };
            let is_committee = payer == Payer::Committee;
            if is_committee && !is_past_the_events {
                picture.state = State::of(&year, focus);
                return Ok(picture);
            }
            if decisions_made == decisions.len() {
                decisions.push(year.decide(payer)?);
            }
            let decision = &decisions[decisions_made];
            decisions_made += 1;
            let set = self.followed(&year, decision);
            if year.line() == picture.line && moment != END {
                picture.choice = Some(choice(self, &year, decision, set));
            }
            if !is_committee || moment == END {
                year.fund(payer, set);
            }
            if is_committee {
                picture.state = State::of(&year, focus);
                if moment == END {
                    picture
                        .state
                        .add_committee(&year, decision.budget, set, focus);
                }
                return Ok(picture);
            }
        }
    }

    /// The title, and the ways back and forth. `done` events have happened.
    fn frame(&self, moment: u32, done: usize, is_past_the_events: bool) -> Picture {
        let line_of = |index: usize| self.events.list().get(index).map(|event| event.at.line);
        let latest = done.checked_sub(1).and_then(line_of);
        let mut picture = Picture::default();
        if moment == END {
            picture.title = "At the end of the year".to_owned();
            picture.previous = Some(COMMITTEE);
        } else if is_past_the_events {
            picture.title = "After the last event".to_owned();
            picture.previous = latest;
            picture.next = Some(END);
        } else {
            picture.title = match latest {
                Some(line) => format!("After line {line}"),
                None => "Before the first event".to_owned(),
            };
            picture.line = latest;
            picture.previous = done.checked_sub(2).and_then(line_of);
            picture.next = Some(line_of(done).unwrap_or(COMMITTEE));
        }
        picture
    }

    /// The set that the year goes on from.
    fn followed<'s>(&'s self, year: &Year, decision: &'s Decision) -> &'s [ProjectKey] {
        match self.judged {
            Some(judged) => judged.judgement.choices.followed(year, decision),
            None => &decision.chosen,
        }
    }
}
