//! Rids a year of ties by running it, and changing only who selects. A change to anything else
//! would reach back, and could tie an earlier selection.

use crate::checker::{Checked, FunderKey};
use crate::interpreter::{Engines, Payer, Step, Year};
use crate::support::Error;
use crate::text::Source;
use crate::year::{Draft, write_drafts};

/// How many other funders are offered a tied selection.
const MOST_STAND_INS: usize = 8;

/// `None` if there are selections and every one of them ties.
pub fn without_ties(drafts: Vec<Draft>, engines: Engines) -> Result<Option<Vec<Draft>>, Error> {
    let checked = Checked::quietly(Source::new(write_drafts(&drafts).into_bytes())?);
    let Some(events) = checked.events() else {
        return Ok(None);
    };
    let mut year = Year::new(events, engines);
    let mut lines: Vec<Option<Draft>> = drafts.into_iter().map(Some).collect();
    let mut dropped = 0;
    while let Some(step) = year.advance() {
        if let Step::Choice(Payer::Funder(funder)) = step
            && let Some(line) = year.line()
        {
            let selector = select_without_a_tie(&mut year, funder)?;
            if selector.is_none() {
                dropped += 1;
            }
            lines[line as usize - 1] = selector.map(|funder| Draft::Select(events[funder].id));
        }
    }
    let mut drafts: Vec<Draft> = lines.into_iter().flatten().collect();
    if dropped == 0 {
        return Ok(Some(drafts));
    }

    // Straight after its only optimum a funder can afford nothing, so selecting again cannot tie.
    let is_selection = |draft: &Draft| matches!(draft, Draft::Select(_));
    let Some(last) = drafts.iter().rposition(is_selection) else {
        return Ok(None);
    };
    let repeats = vec![drafts[last].clone(); dropped];
    drafts.splice(last..last, repeats);
    Ok(Some(drafts))
}

/// Lets this funder select if it has one optimum, or else the first other that has. Returns who did.
fn select_without_a_tie(year: &mut Year, first: FunderKey) -> Result<Option<FunderKey>, Error> {
    let mut funders = vec![first];
    funders.extend(year.registered().take(MOST_STAND_INS));
    for funder in funders {
        let decision = year.decide(Payer::Funder(funder))?;
        if year.another_optimum(&decision)?.is_none() {
            year.fund(decision.payer, &decision.chosen);
            return Ok(Some(funder));
        }
    }
    Ok(None)
}
