//! Reviews the line of a selection, or of the committee.

use foldhash::HashSet;

use super::committee::wrong_committee;
use super::list;
use super::place::{Presence, cut_short, find_place, prompt, report_broken, take_broken};
use super::replay::Replay;
use crate::checker::ProjectKey;
use crate::diff::{Strictness, cursor::difference, notes};
use crate::interpreter::{Decision, Payer, Reasons, Status, Step};
use crate::parser::transcript::{Claim, Sort, single_spaced};
use crate::text::{
    Code, Diagnostic, Line, advice, contrast, finding, name_projects, quote, quote_from_difference,
};
use crate::year::COMMITTEE_ID;

/// Reviews the next line, and funds the set that the year goes on from.
pub fn review_choice(replay: &mut Replay, decision: &Decision) {
    let expected = decision.record(replay.year.events, &decision.chosen).text();
    let mut other_set = None;
    if replay.cursor.take_if(&expected) {
        replay.pair_choice();
    } else {
        other_set = review_other_line(replay, decision, &expected);
    }
    if let Some(set) = &other_set {
        let event = replay.year.at().map(|at| at.line);
        replay.choices.followed.insert(event, set.clone());
    }
    replay.year.fund(
        decision.payer,
        other_set.as_ref().unwrap_or(&decision.chosen),
    );
}

/// Returns the set to go on from, if not the decision's own.
fn review_other_line(
    replay: &mut Replay,
    decision: &Decision,
    expected: &str,
) -> Option<Vec<ProjectKey>> {
    if let Some((line, set)) = take_tie(replay, decision) {
        replay.pair_choice();
        report_tie(replay, decision, line, &set);
        return Some(set);
    }
    if let Some(broken) = take_broken(&mut replay.cursor, expected) {
        report_broken(replay, broken);
        return None;
    }
    let what = format!("the line {}", quote(expected));
    let ends_within = |line: Line| line.ending.is_empty() && expected.starts_with(line.text);
    if replay.cursor.peek().is_some_and(ends_within) {
        let printed = replay.cursor.take()?.0.text;
        cut_short(
            replay,
            &format!(
                "the rest of the line {}",
                quote_from_difference(expected, printed)
            ),
        );
        return None;
    }
    if let Presence::Missing = find_place(replay, Step::Choice(decision.payer), &what) {
        // The program may have skipped the event, and not only its line.
        let cost = replay.year.events.cost(&decision.chosen);
        note_money_error(replay, decision, &[], cost.into());
        return None;
    }
    let (line, text) = replay.cursor.take()?;
    replay.pair_choice();
    let reading = replay.cursor.read(&text);
    if reading.prompt > 0 {
        prompt(replay, line, &text[..reading.prompt]);
    }
    match reading.sort {
        Sort::Choice(claim) => review_claim(replay, decision, &claim, line, expected),
        _ => None,
    }
}

/// Takes the next line if it announces, word for word, a set that the rules allow.
fn take_tie<'a>(
    replay: &mut Replay<'a>,
    decision: &Decision,
) -> Option<(Line<'a>, Vec<ProjectKey>)> {
    let line = replay.cursor.peek()?;
    let Sort::Choice(claim) = replay.cursor.read(&single_spaced(line.text)).sort else {
        return None;
    };
    let set = possible_set(replay, decision, &claim).ok()?;
    let is_right = replay.year.allows(decision, &set)
        && replay
            .cursor
            .take_if(&decision.record(replay.year.events, &set).text());
    is_right.then_some((line, set))
}

fn report_tie(replay: &mut Replay, decision: &Decision, line: Line, set: &[ProjectKey]) {
    let finding = notes::on_tie(replay.year.events, replay.year.at(), line, decision, set);
    if replay.strictness == Strictness::Exact {
        return replay
            .findings
            .mistake(finding.help("Only `run`'s own choice passes an exact comparison."));
    }
    replay.findings.note(finding);
    replay
        .choices
        .ties
        .extend(replay.year.at().map(|at| (at.line, set.to_vec())));
}

fn review_claim(
    replay: &mut Replay,
    decision: &Decision,
    claim: &Claim,
    line: Line,
    expected: &str,
) -> Option<Vec<ProjectKey>> {
    let events = replay.year.events;
    let set = possible_set(replay, decision, claim);
    let Some(fault) = fault(
        replay,
        decision,
        claim,
        &set,
        [expected, &single_spaced(line.text)],
    ) else {
        // Only what came before the line was wrong.
        let set = set
            .ok()
            .filter(|set| events.ids(set) != events.ids(&decision.chosen))?;
        report_tie(replay, decision, line, &set);
        return Some(set);
    };
    let residual_after = |set: &[ProjectKey]| i128::from(decision.budget - events.cost(set));
    let money_error = money_error(replay, decision.payer);
    let adds_up = |set: &Vec<ProjectKey>| {
        claim.is_well_worded && claim.residual == residual_after(set) + money_error
    };
    let is_consequence = is_consequence(replay, decision, claim);
    if is_consequence && claim.is_well_worded && fault.id != Code::WrongOrder {
        replay.findings.consequence();
    } else {
        let mut finding = fault
            .on_output(difference(line, expected), "differs here")
            .during(replay.year.at());
        if finding.help.is_empty() {
            finding.help = format!(
                "A right line is {}.",
                quote_from_difference(expected, &single_spaced(line.text))
            );
        }
        match finding.id {
            Code::WrongWording | Code::WrongOrder => {
                let signature = list::signature(finding.code, line.text);
                replay.findings.recurring(signature, finding, 1)
            }
            _ => replay.findings.mistake(finding),
        }
    }

    // A set that does not match its own residual was probably misprinted, not chosen.
    let followed = set.ok().filter(|set| {
        (replay.follows_poor_choices && adds_up(set)) || replay.year.allows(decision, set)
    });
    if followed.as_ref().is_none_or(|set| !adds_up(set)) || decision.payer == Payer::Committee {
        let ours = followed.as_ref().unwrap_or(&decision.chosen);
        note_money_error(
            replay,
            decision,
            &claim.ids,
            claim.residual - residual_after(ours),
        );
    }
    followed
}

/// The claimed set, if it is available and affordable.
fn possible_set(
    replay: &Replay,
    decision: &Decision,
    claim: &Claim,
) -> Result<Vec<ProjectKey>, Diagnostic> {
    let mut set = Vec::with_capacity(claim.ids.len());
    let mut seen = HashSet::default();
    for &id in &claim.ids {
        if !seen.insert(id) {
            return Err(finding!(RepeatedProject, "project {id} is listed twice"));
        }
        let key = replay
            .project(id)
            .filter(|&key| replay.year.status(key) == Status::Available);
        let unavailable = || {
            finding!(
                UnavailableProject,
                "{}, so it cannot be chosen",
                replay.describe_status(id)
            )
        };
        set.push(key.ok_or_else(unavailable)?);
    }
    let cost = replay.year.events.cost(&set);
    if cost > decision.budget {
        let (payer, cost, budget) = (
            decision.payer.describe(replay.year.events),
            cost,
            decision.budget,
        );
        return Err(finding!(
            OverBudget,
            "over budget: the set costs {cost}, but {payer} has {budget}"
        ));
    }
    Ok(set)
}

/// The gravest thing wrong with the claim.
fn fault(
    replay: &Replay,
    decision: &Decision,
    claim: &Claim,
    set: &Result<Vec<ProjectKey>, Diagnostic>,
    [expected, printed]: [&str; 2],
) -> Option<Diagnostic> {
    let events = replay.year.events;
    let payer = decision.payer.describe(events);
    if !claim.is_well_worded {
        let expected = quote_from_difference(expected, printed);
        let help =
            "Words, capitals and punctuation all count, and numbers have no sign or leading zero.";
        return Some(
            finding!(
                WrongWording,
                "the line is wrongly worded: expected {expected}"
            )
            .help(help),
        );
    }
    if claim.funder != decision.payer.id(events) {
        return Some(finding!(
            WrongFunder,
            "the line names the wrong funder: it is {payer} that chooses here"
        ));
    }
    let set = match set {
        Ok(set) => set,
        Err(impossible) => return Some(impossible.clone()),
    };
    let (budget, cost) = (decision.budget, events.cost(set));
    if !replay.year.allows(decision, set) {
        return Some(match decision.reasons {
            Reasons::Dispersion(ref reasons) => wrong_committee(events, decision, reasons, set),
            Reasons::Knapsack { funder, preference } => {
                let (found, best) = (events.preference(funder, set), preference);
                let ids = name_projects(&events.ids(&decision.chosen), &claim.ids);
                let trace = advice::SEE_PREFERENCES;
                finding!(
                    NotOptimal,
                    "preference {found}, but {best} is possible with {ids}"
                )
                .help(format!("Here {payer} has {} to spend. {trace}", budget))
            }
        });
    }
    if !claim.ids.is_sorted() {
        let [ids, _] = contrast(&events.ids(set), &claim.ids);
        let order = "ids go from the lowest to the highest";
        return Some(finding!(
            WrongOrder,
            "right set in the wrong order: {order}, as in {ids}"
        ).help("The assignment's example prints `6 4` once. That is a misprint, and goes against its own rule."));
    }
    let (printed, left) = (claim.residual, budget - cost);
    (printed != i128::from(left)).then(|| {
        finding!(
            WrongResidual,
            "wrong residual: {printed}, but {payer} has {budget} and spends {cost}, which leaves {left}"
        )
    })
}

/// Whether the program's state, as earlier mistakes showed it, would explain the claim.
fn is_consequence(replay: &Replay, decision: &Decision, claim: &Claim) -> bool {
    let events = replay.year.events;
    let costs = claim
        .ids
        .iter()
        .filter_map(|&id| replay.project(id))
        .map(|key| i128::from(events[key].budget.get()));
    let surplus = costs.sum::<i128>() + claim.residual - i128::from(decision.budget);
    (surplus != 0 && surplus == money_error(replay, decision.payer))
        || disputed(&events.ids(&decision.chosen), &claim.ids)
            .iter()
            .any(|id| replay.findings.doubtful_projects.contains(id))
}

/// How much more money than the judge the program seems to give the payer.
fn money_error(replay: &Replay, payer: Payer) -> i128 {
    match payer.id(replay.year.events) {
        Some(id) => replay
            .findings
            .money_errors
            .get(&id)
            .copied()
            .unwrap_or_default(),
        None => replay
            .year
            .registered()
            .map(|funder| money_error(replay, Payer::Funder(funder)))
            .sum(),
    }
}

fn note_money_error(replay: &mut Replay, decision: &Decision, claimed: &[i64], money_error: i128) {
    let events = replay.year.events;
    replay
        .findings
        .doubtful_projects
        .extend(disputed(&events.ids(&decision.chosen), claimed));
    replay.findings.money_errors.insert(
        decision.payer.id(events).unwrap_or(COMMITTEE_ID),
        money_error,
    );
}

/// The ids that are in one list only.
pub(super) fn disputed(ours: &[i64], theirs: &[i64]) -> Vec<i64> {
    let [ours, theirs] = [ours, theirs].map(|ids| ids.iter().copied().collect::<HashSet<i64>>());
    ours.symmetric_difference(&theirs).copied().collect()
}
