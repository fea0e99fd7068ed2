//! Rids a year of ties by running it, and changing only who selects. A change to anything else
//! would reach back, and could tie an earlier selection.

use crate::checker::Checked;
use crate::interpreter::{Engines, Payer, Step, Year};
use crate::support::Error;
use crate::year::{Draft, write_drafts};

/// How many other funders are offered a tied selection.
const MOST_STAND_INS: usize = 8;

/// `None` if there are selections and every one of them ties.
pub fn without_ties(drafts: Vec<Draft>, engines: Engines) -> Result<Option<Vec<Draft>>, Error> {
    let checked = Checked::of_text(write_drafts(&drafts))?;
    let Some(events) = checked.events() else {
        return Ok(None);
    };
    let mut year = Year::new(events, engines);
    let mut drafts: Vec<Option<Draft>> = drafts.into_iter().map(Some).collect();
    while let Some(step) = year.advance() {
        let (Step::Choice(payer), Some(at)) = (step, year.at()) else {
            continue;
        };
        let stand_ins: Vec<Payer> = year
            .registered()
            .take(MOST_STAND_INS)
            .map(Payer::Funder)
            .collect();
        let slot = &mut drafts[at.line as usize - 1];
        *slot = None;
        for payer in std::iter::once(payer).chain(stand_ins) {
            let decision = year.decide(payer)?;
            if year.another_optimum(&decision)?.is_none() {
                year.fund(payer, &decision.chosen);
                *slot = payer.id(events).map(Draft::Select);
                break;
            }
        }
    }

    // Straight after its only optimum a funder can afford nothing, so selecting again cannot tie.
    let dropped = drafts.iter().filter(|draft| draft.is_none()).count();
    let mut drafts: Vec<Draft> = drafts.into_iter().flatten().collect();
    match drafts
        .iter()
        .rposition(|draft| matches!(draft, Draft::Select(_)))
    {
        Some(last) => drop(drafts.splice(last..last, vec![drafts[last].clone(); dropped])),
        None if dropped > 0 => return Ok(None),
        None => {}
    }
    Ok(Some(drafts))
}
