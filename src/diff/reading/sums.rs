//! What the sums tell: the projects of a choice and its residual add up to the money that there was.
//!
//! That shows a choice in words that we do not know, and where spaces are missing between numbers. To know
//! the money, it follows the program's own choices for as long as they are possible.

use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::choice::{Claim, Values};
use super::slip::{Rewriter, Slip};
use super::tokens::{self, Token};
use super::{Kind, Printed, context};
use crate::checker::{Events, ProjectKey};
use crate::interpreter::{Engines, Payer, Status, Step, Year};
use crate::support::{Limits, Progress};
use crate::year::{Record, Section};

/// For one line, in search of the ids that its digits make.
const MOST_STEPS: usize = 100_000;
const LONGEST_ID: usize = 19;

pub fn read_by_sums<'a>(
    lines: &mut [Printed<'a>],
    output: &'a str,
    events: &Events,
    selections: usize,
) {
    // No engine runs, as no choice is made here.
    let engines = Engines {
        limits: &Limits::DEFAULT,
        progress: &Progress::default(),
    };
    let mut follower = Follower {
        year: Year::new(events, engines),
        output,
        lacks_selections: context::count(lines, Kind::Selection) < selections,
        lacks_committee: context::count(lines, Kind::Committee) == 0,
        next: 0,
        next_choice: 0,
    };
    let mut funder_rows = HashSet::default();
    while let Some(step) = follower.year.advance() {
        match step {
            Step::Report => {
                let after_heading = follower.year.report().skip(1);
                let rows = after_heading.take_while(|row| matches!(row, Record::Funder { .. }));
                funder_rows.extend(rows.map(|row| row.text()));
            }
            Step::Choice(payer) => match follower.take_choice(lines, payer) {
                Some(set) => follower.year.fund(payer, &set),
                None => break,
            },
        }
    }
    restore_spaces(lines, &funder_rows);
}

struct Follower<'a, 'y> {
    year: Year<'y>,
    output: &'a str,
    lacks_selections: bool,
    lacks_committee: bool,
    /// The first line after the last choice that was followed, and the first from there that was read as a choice.
    next: usize,
    next_choice: usize,
}

impl<'a> Follower<'a, '_> {
    /// The set that the program chose, if its line is there and the set is possible.
    fn take_choice(&mut self, lines: &mut [Printed<'a>], payer: Payer) -> Option<Vec<ProjectKey>> {
        self.next_choice = self.next_choice.max(self.next);
        while self.next_choice < lines.len() && !lines[self.next_choice].kind.is_choice() {
            self.next_choice += 1;
        }
        let is_lacking = match payer {
            Payer::Funder(_) => self.lacks_selections,
            Payer::Committee => self.lacks_committee,
        };
        let mut index = self.next_choice;
        if is_lacking {
            let mut strays =
                (self.next..self.next_choice).filter(|&at| lines[at].kind == Kind::Stray);
            let adding_up = strays.find(|&at| self.values_that_add_up(&lines[at], payer).is_some());
            index = adding_up.unwrap_or(index);
        }
        self.next = index + 1;

        let printed = lines.get_mut(index)?;
        let may_be_joined = printed.kind == Kind::Stray || Claim::of(printed).ids.len() == 1;
        if may_be_joined
            && let Some(values) = self.values_that_add_up(printed, payer)
            && (printed.kind == Kind::Stray || values.ids.len() > 1)
        {
            let line = Rewriter::new(self.output, printed.line.start, printed.line.number);
            *printed = values.rewrite(line, range_of(printed).end);
        }
        let claim = Claim::of(printed);
        if claim.funder != payer.id(self.year.events) {
            return None;
        }
        let set = self.available(&claim.ids)?;
        if self.year.events.cost(&set) > self.year.budget(payer) {
            return None;
        }
        Some(set)
    }

    /// `None` unless the projects are all available, and each comes once.
    fn available(&self, ids: &[i64]) -> Option<Vec<ProjectKey>> {
        let mut set = Vec::new();
        for &id in ids {
            set.push(self.available_with_id(id)?);
        }
        set.sort_unstable();
        set.dedup();
        if set.len() != ids.len() {
            return None;
        }
        Some(set)
    }

    fn available_with_id(&self, id: i64) -> Option<ProjectKey> {
        let key = self.year.events.project_with_id(id)?;
        if self.year.status(key) != Status::Available {
            return None;
        }
        Some(key)
    }

    fn values_that_add_up(&self, printed: &Printed, payer: Payer) -> Option<Values<'a>> {
        let events = self.year.events;
        let numbers = tokens::numbers(self.output, range_of(printed));
        let mut ids: Vec<Token> = numbers.take(self.year.available().len() + 3).collect();
        let residual = ids.pop()?;
        let mut funder = None;
        if let Some(id) = payer.id(events) {
            if ids.first()?.id()? != id {
                return None;
            }
            funder = Some(ids.remove(0));
        }
        let spent = i128::from(self.year.budget(payer)) - residual.value()?;
        let spent = u64::try_from(spent).ok()?;
        let as_printed: Option<Vec<i64>> = ids.iter().map(Token::id).collect();
        let set = as_printed.and_then(|ids| self.available(&ids));
        if set.is_none_or(|set| events.cost(&set) != spent) {
            let [digits] = &ids[..] else {
                return None;
            };
            ids = self.split(digits, spent)?;
        }
        Some(Values {
            funder,
            ids,
            residual,
        })
    }

    /// Ascending ids of available projects that have these digits, and cost this much together.
    fn split(&self, digits: &Token<'a>, cost: u64) -> Option<Vec<Token<'a>>> {
        let mut ids: Vec<Token> = Vec::new();
        let mut costs = Vec::new();
        let mut left = cost;
        // The id to try next. It grows by a digit until it fits, and after a dead end the one before it does.
        let mut next = 0..1;
        for _ in 0..MOST_STEPS {
            if next.start == digits.text.len() && left == 0 {
                return Some(ids);
            }
            if next.end > digits.text.len() || next.len() > LONGEST_ID {
                let last = ids.pop()?;
                left += costs.pop()?;
                next = last.start - digits.start..last.end() - digits.start + 1;
                continue;
            }
            let id = digits.part(next.clone());
            let ascends = ids.last().is_none_or(|last| last.id() < id.id());
            let key = id.id().and_then(|id| self.available_with_id(id));
            let cost = key.map(|key| self.year.events[key].budget.get());
            match cost {
                Some(cost) if cost <= left && ascends && id.plain() == id.text => {
                    left -= cost;
                    costs.push(cost);
                    ids.push(id);
                    next = next.end..next.end + 1;
                }
                _ => next.end += 1,
            }
        }
        None
    }
}

fn range_of(printed: &Printed) -> Range<usize> {
    printed.line.location().span.range()
}

/// Mends each funder's row that is one of the right ones with fewer spaces.
fn restore_spaces(lines: &mut [Printed], right_rows: &HashSet<String>) {
    let mut by_characters = HashMap::default();
    for printed in lines {
        if printed.kind != Kind::Row(Section::Funders) || right_rows.contains(&*printed.text) {
            continue;
        }
        if by_characters.is_empty() {
            by_characters.extend(right_rows.iter().map(|row| (row.replace(' ', ""), row)));
        }
        let Some(&right) = by_characters.get(&printed.text.replace(' ', "")) else {
            continue;
        };
        if right.len() <= printed.text.len() {
            continue;
        }
        let has_its_residual = right.rsplit(' ').next() == printed.text.rsplit(' ').next();
        let mut place = "before the residual";
        if has_its_residual {
            place = "before a project's id";
        }
        // The space that seemed to be missing after the name is one of these.
        printed
            .slips
            .retain(|slip| !slip.printed.is_empty() || slip.right != " ");
        printed.slips.push(Slip {
            at: printed.line.location(),
            printed: String::new(),
            right: " ".to_owned(),
            place: place.to_owned(),
            is_lead: false,
        });
        printed.text = right.clone().into();
    }
}
