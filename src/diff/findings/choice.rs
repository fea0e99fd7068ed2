//! Reviews the line of a selection, or of the committee.

use super::claim::{self, as_the_rules_see};
use super::list::Signature;
use super::mismatch::{report_mismatch, unreadable};
use super::review::Review;
use super::strays::report_remarks;
use crate::checker::ProjectKey;
use crate::diff::aspect::{Aspect, OfChoice};
use crate::diff::reading::{Claim, Content, Printed};
use crate::diff::verdict::{Strictness, Tie};
use crate::diff::walk::{Landmark, Mismatch};
use crate::diff::{compare, notes};
use crate::interpreter::Decision;
use crate::text::Spot;
use crate::year::{Section, Subject};

/// Reviews the next choice, and funds the set that the year goes on from.
pub fn review_choice(review: &mut Review, decision: &Decision) {
    let Some(set) = review_line(review, decision) else {
        return;
    };
    review.year.fund(decision.payer, &set);
    let events = review.year.events;
    if events.ids(&set) != events.ids(&decision.chosen) {
        review.choices.follow(&review.year, set);
    }
    review.end_step(1);
}

/// Returns the line's set, if the year can go on from it.
fn review_line(review: &mut Review, decision: &Decision) -> Option<Vec<ProjectKey>> {
    let events = review.year.events;
    let right = Content::of(decision.record(events, &decision.chosen), Section::Funders);
    let mut after = review.walk;
    let taken = after.take(Landmark::of(&right)?);
    report_remarks(review, taken.err());
    let printed = match taken {
        Ok(printed) => printed,
        Err(mismatch) => {
            report_mismatch(review, mismatch, &right, 0);
            return None;
        }
    };
    let mut claim = printed.claim()?;
    if let Content::Choice(own) = &right
        && printed.content.lacks_spaces_of(&right)
    {
        claim = own;
    }
    let (set, in_the_rules) = as_the_rules_see(&review.year, decision, claim);
    let differences = compare::of_choices(&in_the_rules, claim);
    let mut doubt = None;
    if printed.lacks_its_end() && (claim.residual.is_none() || !differences.is_empty()) {
        doubt = Some(Mismatch::Ended);
    } else if !differences.is_empty() {
        doubt = review.walk.doubt_about_step(review.step);
    }
    if let Some(mismatch) = doubt {
        report_mismatch(review, mismatch, &right, 0);
        return None;
    }
    review.walk = after;
    let is_possible = in_the_rules.is_on_offer && in_the_rules.is_affordable;
    if !is_possible && printed.may_have_joined_ids() {
        unreadable(review, printed, &right);
        return None;
    }
    review.note_slips(printed, &right, 0);
    review
        .choices
        .claimed
        .insert(review.year.line(), claim.ids.clone());
    let Some(&gravest) = differences.first() else {
        accept(review, decision, printed, &set);
        return Some(set);
    };

    for &difference in &differences {
        review.note_difference(Aspect::Selection(difference));
    }
    let finding = claim::finding(gravest, &review.year, decision, claim, &set);
    let mut finding = review.place_beside(finding, printed, &right, 0);
    if gravest == OfChoice::Order {
        review
            .findings
            .add_once(Signature::Code(finding.code), finding);
        return Some(set);
    }
    finding.silent_events = review
        .silent_events
        .behind(&subjects_of(review, decision, claim));
    // A poor set that does not match its own residual may have been misprinted, and not chosen.
    if !is_possible || (gravest == OfChoice::Set && differences.contains(&OfChoice::Residual)) {
        review.findings.stop_at(finding);
        return None;
    }
    review.findings.add(finding);
    Some(set)
}

/// A right line shows its funder's money, and that its projects were available. Its set may be a tie.
fn accept(review: &mut Review, decision: &Decision, printed: &Printed, set: &[ProjectKey]) {
    let events = review.year.events;
    if let Some(funder) = decision.payer.id(events) {
        review.silent_events.confirm(Subject::Funder(funder));
    }
    let ids = events.ids(set);
    for &id in &ids {
        review.silent_events.confirm(Subject::Project(id));
    }
    if ids == events.ids(&decision.chosen) {
        return;
    }
    let tie = Tie::new(&review.year, decision, printed.line, set.to_vec());
    let message = notes::on_tie(events, &tie).at(review.position(Spot::on(printed.line.number), 0));
    if review.strictness == Strictness::Exact {
        let help = "Only `run`'s own choice passes an exact comparison.";
        review.findings.add(message.help(help));
    } else {
        review.findings.note(message);
        review.choices.add_tie(&tie);
    }
}

/// Who chooses, and the projects that are in only one of the two sets.
fn subjects_of(review: &Review, decision: &Decision, claim: &Claim) -> Vec<Subject> {
    let events = review.year.events;
    let mut subjects = match decision.payer.id(events) {
        Some(funder) => vec![Subject::Funder(funder)],
        None => review.silent_events.funders(),
    };
    subjects.extend(super::silent::disputed(
        &events.ids(&decision.chosen),
        &claim.ids,
    ));
    subjects
}
