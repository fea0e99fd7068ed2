//! Reviews the line of a selection, or of the committee.

use super::claim::{gravest_finding, possible_set};
use super::divergence::disputed;
use super::list::Signature;
use super::place::{take_block, unreadable};
use super::review::{PoorChoice, Review};
use crate::checker::ProjectKey;
use crate::diff::choices::ClaimedLine;
use crate::diff::cursor::differing_words;
use crate::diff::notes;
use crate::diff::reading::{Block, Claim, Content, Printed};
use crate::diff::verdict::{Strictness, Tie};
use crate::interpreter::{Decision, Payer};
use crate::text::{Code, Message, quote_from_difference};
use crate::year::{COMMITTEE_ID, Section, Subject};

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
    let right = Content::of(decision.record(events, &decision.chosen), Section::Funders);
    let block = take_block(review, &right);
    let (Some(Block::Choice(printed)), Some(claim)) = (block, block.and_then(Block::claim)) else {
        note_unseen_choice(review, decision);
        return None;
    };
    let mut claimed = ClaimedLine {
        at: printed.line.location(),
        ids: claim.ids.clone(),
    };
    let is_right = matches!(&right, Content::Choice(right) if claim.agrees_with(right));
    if is_right || printed.content.lacks_spaces_of(&right) {
        claimed.ids = events.ids(&decision.chosen);
        confirm(review, decision, &claimed.ids);
        review.choices.lines.insert(review.year.line(), claimed);
        review.note_slips(printed, &right);
        return None;
    }
    let possible = possible_set(&review.year, decision, claim);
    if possible.is_err() && printed.may_have_joined_ids() {
        unreadable(review, printed, &right);
        note_unseen_choice(review, decision);
        return None;
    }
    review.note_slips(printed, &right);
    review.choices.lines.insert(review.year.line(), claimed);
    if let Some(finding) = gravest_finding(&review.year, decision, claim) {
        let finding = point_at(finding, printed, &right.text());
        report_claim(review, decision, claim, finding);
        return set_to_follow(review, decision, claim);
    }
    confirm(review, decision, &claim.ids);
    let tie = Tie::new(&review.year, decision, printed.line, possible.ok()?);
    report_tie(review, &tie);
    Some(tie.theirs)
}

/// A right line shows its funder's money, and that its projects were available.
fn confirm(review: &mut Review, decision: &Decision, ids: &[i64]) {
    if let Some(funder) = decision.payer.id(review.year.events) {
        review.silent_events.confirm(Subject::Funder(funder));
    }
    for &id in ids {
        review.silent_events.confirm(Subject::Project(id));
    }
}

/// The program may have skipped the event, and not only its line.
fn note_unseen_choice(review: &mut Review, decision: &Decision) {
    let known_surplus = review.divergence.surplus_of(decision.payer, &review.year);
    let mut surplus = review.year.events.cost(&decision.chosen).into();
    if known_surplus != 0 {
        surplus = known_surplus;
    }
    note_divergence(review, decision, &[], surplus);
    let id = decision
        .payer
        .id(review.year.events)
        .unwrap_or(COMMITTEE_ID);
    review.divergence.unseen_payers.insert(id);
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
        let right = quote_from_difference(expected, &printed.content.text());
        finding.help = format!("A right line is {right}.");
    }
    finding.on_output(differing_words(printed.line, expected), "differs here")
}

/// A wrong order is said once for all lines, and a consequence is only counted.
fn report_claim(review: &mut Review, decision: &Decision, claim: &Claim, mut finding: Message) {
    if finding.code == Code::WrongOrder {
        review.add_here_once(Signature::Code(finding.code), finding);
    } else if is_consequence(review, decision, claim) {
        review.findings.count_consequence();
    } else {
        finding.silent_events = review
            .silent_events
            .behind(&subjects_of(review, decision, claim));
        review.add_here(finding);
    }
}

/// Who chooses, and the projects that are in only one of the two sets.
fn subjects_of(review: &Review, decision: &Decision, claim: &Claim) -> Vec<Subject> {
    let events = review.year.events;
    let mut subjects = match decision.payer.id(events) {
        Some(funder) => vec![Subject::Funder(funder)],
        None => review.silent_events.funders(),
    };
    let projects = disputed(&events.ids(&decision.chosen), &claim.ids);
    subjects.extend(projects.into_iter().map(Subject::Project));
    subjects
}

/// Whether the program's state, as earlier findings showed it, would explain the claim.
fn is_consequence(review: &Review, decision: &Decision, claim: &Claim) -> bool {
    let events = review.year.events;
    let known_surplus = review.divergence.surplus_of(decision.payer, &review.year);
    let mut spent = 0;
    for &id in &claim.ids {
        if let Some(key) = events.project_with_id(id) {
            spent += i128::from(events[key].budget.get());
        }
    }
    let left = i128::from(decision.budget) + known_surplus - spent;
    if known_surplus != 0 && claim.residual.is_none_or(|residual| residual == left) {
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
    let known_surplus = review.divergence.surplus_of(decision.payer, &review.year);
    let surplus_after = |set: &[ProjectKey]| match claim.residual {
        Some(residual) => residual - i128::from(decision.budget - events.cost(set)),
        None => known_surplus,
    };

    if let Ok(set) = possible_set(&review.year, decision, claim) {
        // A set that does not match its own residual was probably misprinted, not chosen.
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
