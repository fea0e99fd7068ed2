//! Decides whether a transcript is right. Nothing else in the crate has a say in that.
//!
//! It replays the year on the interpreter that `run` uses, and demands each line in turn. The one
//! freedom is a selection's: its line may name another set, if that is as good as the best. The year
//! then goes on from that set.

use foldhash::HashMap;

use super::Strictness;
use super::cursor::{Cursor, Layout};
use crate::checker::{Events, ProjectKey};
use crate::interpreter::{Decision, Engines, Step, Year};
use crate::parser::transcript::{listed_ids, single_spaced};
use crate::support::Refusal;
use crate::text::{Line, Location, Source};

/// How a right transcript departs from `run`'s.
pub struct Accepted<'a> {
    pub ties: Vec<Tie<'a>>,
    pub layout: Layout,
}

/// An optimal set that the transcript preferred to `run`'s.
pub struct Tie<'a> {
    pub event: Option<Location>,
    pub line: Line<'a>,
    pub decision: Decision,
    pub set: Vec<ProjectKey>,
}

/// `None` if the transcript is wrong. A limit that is reached before any mistake leaves it open.
pub fn decide<'a>(
    events: &Events,
    transcript: &'a Source,
    strictness: Strictness,
    engines: Engines,
) -> Result<Option<Accepted<'a>>, Refusal> {
    if transcript.foreign.is_some() {
        return Ok(None);
    }
    let mut year = Year::new(events, engines);
    let mut cursor = Cursor::new(transcript, events);
    let (mut ties, mut keys_by_id, mut expected) = (Vec::new(), None, String::new());
    while let Some(step) = year.advance() {
        let Step::Choice(payer) = step else {
            for record in year.report() {
                record.write(&mut expected);
                if !cursor.take_if(&expected) {
                    return Ok(None);
                }
            }
            continue;
        };
        let decision = year.decide(payer)?;
        let announcing = |set: &[ProjectKey]| decision.record(events, set).text();
        if cursor.take_if(&announcing(&decision.chosen)) {
            year.fund(payer, &decision.chosen);
            continue;
        }
        let Some(line) = cursor.peek().filter(|_| strictness != Strictness::Exact) else {
            return Ok(None);
        };
        match named_set(
            line,
            keys_by_id.get_or_insert_with(|| events.projects_by_id()),
        ) {
            Some(set) if year.allows(&decision, &set) && cursor.take_if(&announcing(&set)) => {
                year.fund(payer, &set);
                ties.push(Tie {
                    event: year.at(),
                    line,
                    decision,
                    set,
                });
            }
            _ => return Ok(None),
        }
    }
    let layout = cursor.layout;
    let is_tidy = layout.spacing.is_none() && layout.blank_lines.is_none();
    let is_right = cursor.peek().is_none() && (is_tidy || strictness == Strictness::Lenient);
    Ok(is_right.then_some(Accepted { ties, layout }))
}

/// The projects that a line lists, if they all exist and their ids ascend, so that none comes twice.
fn named_set(line: Line, keys_by_id: &HashMap<i64, ProjectKey>) -> Option<Vec<ProjectKey>> {
    let text = single_spaced(line.text);
    let ids: Vec<i64> = listed_ids(&text).take(keys_by_id.len() + 1).collect();
    let keys = ids.iter().map(|id| keys_by_id.get(id).copied());
    keys.collect::<Option<_>>()
        .filter(|_| ids.is_sorted_by(|a, b| a < b))
}
