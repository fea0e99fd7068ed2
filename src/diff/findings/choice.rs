//! Reviews the line of a selection, or of the committee.

use super::claim::{gravest_finding, possible_set};
use super::divergence::disputed;
use super::place::take_block;
use super::review::{PoorChoice, Review};
use crate::checker::ProjectKey;
use crate::diff::choices::ClaimedLine;
use crate::diff::cursor::differing_words;
use crate::diff::notes;
use crate::diff::reading::{Block, Claim, Printed};
use crate::diff::verdict::{Strictness, Tie};
use crate::interpreter::{Decision, Payer, Step};
use crate::text::{Code, Message, quote, quote_from_difference};
use crate::year::COMMITTEE_ID;

/// Reviews the next block, and funds the set that the year goes on from.
pub fn review_choice(review: &mut Review, decision: &Decision) {
    if let Some(set) = review_line(review, decision) {
        review.year.fund(decision.payer, &set);
        let events = review.year.events;
        if events.ids(&set) != events.ids(&decision.chosen) {
            review.choices.follow(&review.year, set);
        }
    } else {
        review.year.fund(decision.payer, &decision.chosen);
    }
}

/// Returns the set to go on from, if not the decision's own.
fn review_line(review: &mut Review, decision: &Decision) -> Option<Vec<ProjectKey>> {
    let events = review.year.events;
    let expected = decision.record(events, &decision.chosen).text();
    let block = match review.ahead.first() {
        Some(Block::Choice { printed, .. }) if printed.text == expected => review.take(),
        _ => {
            let what = format!("the line {}", quote(&expected));
            take_block(review, Step::Choice(decision.payer), &what, &expected)
        }
    };
    let Some(Block::Choice { printed, claim }) = block else {
        // The program may have skipped the event, and not only its line.
        note_divergence(review, decision, &[], events.cost(&decision.chosen).into());
        return None;
    };
    review.note_slips(printed);
    let claimed = ClaimedLine {
        at: printed.line.location(),
        ids: claim.ids.clone(),
    };
    review.choices.lines.insert(review.year.line(), claimed);
    if printed.text == expected {
        return None;
    }
    if let Some(finding) = gravest_finding(&review.year, decision, claim) {
        let finding = point_at(finding, printed, &expected);
        report_claim(review, decision, claim, finding);
        return set_to_follow(review, decision, claim);
    }
    let set = possible_set(&review.year, decision, claim).ok()?;
    let tie = Tie::new(&review.year, decision, printed.line, set);
    report_tie(review, &tie);
    Some(tie.theirs)
}

fn report_tie(review: &mut Review, tie: &Tie) {
    let message = notes::on_tie(review.year.events, tie);
    if review.strictness == Strictness::Exact {
        let help = "Only `run`'s own choice passes an exact comparison.";
        review.findings.add(message.help(help));
    } else {
        review.findings.note(message);
        review.choices.add_tie(tie);
    }
}

/// Labels the words that differ, and quotes a right line if the finding has no help of its own.
fn point_at(mut finding: Message, printed: &Printed, expected: &str) -> Message {
    if finding.help.is_empty() {
        let right = quote_from_difference(expected, &printed.text);
        finding.help = format!("A right line is {right}.");
    }
    finding.on_output(differing_words(printed.line, expected), "differs here")
}

/// A wrong order is said once for all lines, and a consequence is only counted.
fn report_claim(review: &mut Review, decision: &Decision, claim: &Claim, finding: Message) {
    if finding.code == Code::WrongOrder {
        review.add_here_once(finding.code.name().to_owned(), finding);
    } else if is_consequence(review, decision, claim) {
        review.findings.count_consequence();
    } else {
        review.add_here(finding);
    }
}

/// Whether the program's state, as earlier findings showed it, would explain the claim.
fn is_consequence(review: &Review, decision: &Decision, claim: &Claim) -> bool {
    let events = review.year.events;
    let mut money_of_program = claim.residual;
    for &id in &claim.ids {
        if let Some(key) = events.project_with_id(id) {
            money_of_program += i128::from(events[key].budget.get());
        }
    }
    let surplus = money_of_program - i128::from(decision.budget);
    if surplus != 0 && surplus == review.divergence.surplus_of(decision.payer, &review.year) {
        return true;
    }
    let disputed = disputed(&events.ids(&decision.chosen), &claim.ids);
    disputed
        .iter()
        .any(|id| review.divergence.projects.contains(id))
}

/// The set of a wrong claim, if the program seems to have gone on from it.
fn set_to_follow(
    review: &mut Review,
    decision: &Decision,
    claim: &Claim,
) -> Option<Vec<ProjectKey>> {
    let events = review.year.events;
    let surplus_after =
        |set: &[ProjectKey]| claim.residual - i128::from(decision.budget - events.cost(set));

    if let Ok(set) = possible_set(&review.year, decision, claim) {
        // A set that does not match its own residual was probably misprinted, not chosen.
        let known_surplus = review.divergence.surplus_of(decision.payer, &review.year);
        let adds_up = surplus_after(&set) == known_surplus;
        let was_chosen = adds_up && review.poor_choice == PoorChoice::WasChosen;
        if was_chosen || review.year.allows(decision, &set) {
            if !adds_up || decision.payer == Payer::Committee {
                note_divergence(review, decision, &claim.ids, surplus_after(&set));
            }
            return Some(set);
        }
    }
    note_divergence(
        review,
        decision,
        &claim.ids,
        surplus_after(&decision.chosen),
    );
    None
}

fn note_divergence(review: &mut Review, decision: &Decision, claimed: &[i64], surplus: i128) {
    let events = review.year.events;
    let disputed = disputed(&events.ids(&decision.chosen), claimed);
    review.divergence.projects.extend(disputed);
    let id = decision.payer.id(events).unwrap_or(COMMITTEE_ID);
    review.divergence.surpluses.insert(id, surplus);
}
