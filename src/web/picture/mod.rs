//! The year after one event, as data for a picture. It follows the right rules, and the ties that the
//! student's output chose. Ids are text, as JavaScript's numbers cannot hold them all.

mod choice;
mod list;

use serde::Serialize;

use crate::checker::{Event, Events, FunderKey};
use crate::interpreter::{Decision, Engines, Payer, Step, Year, trace};
use crate::support::Refusal;
use choice::{Choice, Judged, choice};
use list::{List, MOST_SHOWN, Project};

#[derive(Default, Serialize)]
pub struct Picture {
    /// The lines of the event that is shown, and of those around it.
    line: Option<u32>,
    previous: Option<u32>,
    next: Option<u32>,
    title: String,
    story: Option<String>,
    funders: List<Funder>,
    available: List<Project>,
    choices: Vec<Choice>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Funder {
    id: String,
    name: String,
    budget: u64,
    left: u64,
    projects: List<Project>,
    is_acting: bool,
}

pub struct Painter<'a> {
    pub events: &'a Events,
    pub judged: Judged<'a>,
}

impl Painter<'_> {
    /// The last event's picture has the committee's picks too, and past it they are funded. `decisions` are
    /// kept from one picture to the next.
    pub fn picture(
        &self,
        line: u32,
        decisions: &mut Vec<Decision>,
        engines: Engines,
    ) -> Result<Picture, Refusal> {
        let list = self.events.list();
        let line_of = |index: usize| list.get(index).map(|(at, _)| at.line);
        let done = list.partition_point(|(at, _)| at.line <= line);
        let is_over = list.last().is_none_or(|(at, _)| at.line < line);
        let current = list[..done].last().filter(|_| !is_over);
        let mut picture = Picture {
            line: current.map(|(at, _)| at.line),
            previous: done
                .checked_sub(1 + usize::from(!is_over))
                .and_then(line_of),
            next: line_of(done),
            title: match current {
                Some((at, _)) => format!("After line {}", at.line),
                None if is_over => "At the end of the year".to_owned(),
                None => "Before the first event".to_owned(),
            },
            ..Picture::default()
        };
        let acting = current.and_then(|&(_, event)| match event {
            Event::Registration(funder) | Event::Selection(funder) => Some(funder),
            _ => None,
        });

        let (mut year, mut made, mut is_drawn) = (Year::new(self.events, engines), 0, false);
        loop {
            let step = year.advance_watching(|year, at, event| {
                if Some(at.line) == picture.line {
                    picture.story = trace::removal(year, at.line, event);
                } else if Some(at.line) == picture.next {
                    self.draw_state(year, acting, &mut picture);
                    is_drawn = true;
                }
            });
            let payer = match step {
                Some(Step::Choice(payer)) if !is_drawn => payer,
                Some(Step::Report) if !is_drawn => continue,
                _ => return Ok(picture),
            };
            if made == decisions.len() {
                decisions.push(year.decide(payer)?);
            }
            let decision = &decisions[made];
            made += 1;
            let tie = self
                .judged
                .and_then(|(_, judgement)| judgement.choices.tie(&year, decision));
            let set = tie.unwrap_or(&decision.chosen);
            if payer == Payer::Committee || year.at().map(|at| at.line) == picture.line {
                picture
                    .choices
                    .push(choice(self.judged, &year, decision, set));
            }
            if payer != Payer::Committee || is_over {
                year.fund(payer, set);
            }
            if payer == Payer::Committee {
                self.draw_state(&year, acting, &mut picture);
                return Ok(picture);
            }
        }
    }

    fn draw_state(&self, year: &Year, acting: Option<FunderKey>, picture: &mut Picture) {
        let mut funders: Vec<FunderKey> = year.registered().collect();
        if let Some(position) = funders
            .iter()
            .position(|&key| Some(key) == acting)
            .filter(|&at| at >= MOST_SHOWN)
        {
            funders.swap(position, MOST_SHOWN - 1);
        }
        picture.funders = List::of(funders, |key| Funder {
            id: self.events[key].id.to_string(),
            name: self.events.name(&self.events[key]).to_owned(),
            budget: self.events[key].budget.get(),
            left: year.budget(Payer::Funder(key)),
            projects: List::of(year.funded_by(key), |&project| {
                Project::new(self.events, project)
            }),
            is_acting: Some(key) == acting,
        });
        picture.available = List::of(year.available(), |project| {
            Project::new(self.events, project)
        });
    }
}
