//! Reviews the line of a selection, or of the committee.

use super::claim::{gravest_finding, possible_set};
use super::divergence::disputed;
use super::list;
use super::place::{Presence, cut_short, find_place, prompt, report_broken, take_broken};
use super::review::{PoorChoice, Review};
use crate::checker::ProjectKey;
use crate::diff::cursor::{Taken, differing_words};
use crate::diff::notes;
use crate::diff::verdict::{Strictness, Tie, take_tie};
use crate::interpreter::{Decision, Payer, Step};
use crate::parser::transcript::{Claim, Sort};
use crate::text::{Code, Message, quote, quote_from_difference};
use crate::year::COMMITTEE_ID;

/// Reviews the next line, and funds the set that the year goes on from.
pub fn review_choice(review: &mut Review, decision: &Decision) {
    let expected = decision.record(review.year.events, &decision.chosen).text();
    if review.cursor.take_if(&expected) {
        review.pair_choice();
    } else if let Some(set) = review_other_line(review, decision, &expected) {
        review.year.fund(decision.payer, &set);
        review.choices.followed.insert(review.year.line(), set);
        return;
    }
    review.year.fund(decision.payer, &decision.chosen);
}

/// Returns the set to go on from, if not the decision's own.
fn review_other_line(
    review: &mut Review,
    decision: &Decision,
    expected: &str,
) -> Option<Vec<ProjectKey>> {
    if let Some(tie) = take_tie(&mut review.cursor, &review.year, decision) {
        review.pair_choice();
        report_tie(review, &tie);
        return Some(tie.theirs);
    }
    let taken = take_line_of_choice(review, decision, expected)?;
    review.pair_choice();
    let reading = review.read(&taken.words);
    if reading.prompt > 0 {
        prompt(review, taken.line, &taken.words[..reading.prompt]);
    }
    let Sort::Choice(claim) = reading.sort else {
        return None;
    };
    if let Some(finding) = gravest_finding(&review.year, decision, &claim, &taken.words) {
        report_claim(
            review,
            decision,
            &claim,
            point_at(finding, &taken, expected),
            &taken.words,
        );
        return set_to_follow(review, decision, &claim);
    }

    // Only what came before the line was wrong.
    let events = review.year.events;
    let set = possible_set(&review.year, decision, &claim).ok()?;
    if events.ids(&set) == events.ids(&decision.chosen) {
        return None;
    }
    let tie = Tie::new(&review.year, decision, taken.line, set);
    report_tie(review, &tie);
    Some(tie.theirs)
}

/// Takes the line that stands for this choice. If it is broken, cut or missing, reports that instead.
fn take_line_of_choice<'a>(
    review: &mut Review<'a>,
    decision: &Decision,
    expected: &str,
) -> Option<Taken<'a>> {
    if let Some(broken) = take_broken(&mut review.cursor, expected) {
        report_broken(review, broken);
        return None;
    }
    if let Some(line) = review.cursor.peek()
        && line.ending.is_empty()
        && expected.starts_with(line.text)
    {
        review.cursor.take();
        let whole = quote_from_difference(expected, line.text);
        cut_short(review, &format!("the rest of the line {whole}"));
        return None;
    }
    let what = format!("the line {}", quote(expected));
    if find_place(review, Step::Choice(decision.payer), &what) == Presence::Missing {
        // The program may have skipped the event, and not only its line.
        let unspent = review.year.events.cost(&decision.chosen);
        note_divergence(review, decision, &[], unspent.into());
        return None;
    }
    review.cursor.take()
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
fn point_at(mut finding: Message, taken: &Taken, expected: &str) -> Message {
    if finding.help.is_empty() {
        let right = quote_from_difference(expected, &taken.words);
        finding.help = format!("A right line is {right}.");
    }
    finding.on_output(differing_words(taken.line, expected), "differs here")
}

/// A slip of wording or of order is said once for all lines, and a consequence is only counted.
fn report_claim(
    review: &mut Review,
    decision: &Decision,
    claim: &Claim,
    finding: Message,
    printed: &str,
) {
    if matches!(finding.code, Code::WrongWording | Code::WrongOrder) {
        let signature = list::signature(finding.code.name(), printed);
        review.add_here_once(signature, finding);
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
        let adds_up = claim.is_well_worded && surplus_after(&set) == known_surplus;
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
