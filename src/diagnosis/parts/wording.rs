//! Judges the part `wording`, which needs no model: only how each line was read.

use super::Part;
use super::fault::{Fault, Sign, first_slip};
use super::table::TOPICS;
use super::topics::{Feature, Probe};
use crate::diagnosis::causes::answers::{Answer, claims};
use crate::diff::Strictness;

pub enum Wording {
    Right,
    Wrong(Fault),
    /// Some kind of line was never printed.
    Unseen,
}

pub fn judge(probes: &[Probe], strictness: Strictness) -> Wording {
    let mut has_selection = false;
    let mut has_committee = false;
    let mut has_report = false;
    for (index, probe) in probes.iter().enumerate() {
        if !is_plain(probe) {
            continue;
        }
        if has_a_slip_of_its_own(probe, probes, strictness) {
            return Wording::Wrong(Fault {
                part: Part::Wording,
                subject: "the words that it prints",
                probe: index,
                suspects: Vec::new(),
                sign: Sign::Slip(strictness),
            });
        }
        let list = &probe.sample.answers.list;
        has_selection |= claims(list).any(|claim| claim.funder.is_some());
        has_committee |= claims(list).any(|claim| claim.funder.is_none());
        has_report |= list
            .iter()
            .any(|answer| matches!(answer, Answer::Report(_)));
    }
    if has_selection && has_committee && has_report {
        Wording::Right
    } else {
        Wording::Unseen
    }
}

/// On the other inputs, an odd line may only be how the program fails.
fn is_plain(probe: &Probe) -> bool {
    let mut topics = TOPICS
        .iter()
        .filter(|topic| topic.reach.is_narrow() && !topic.is_about_odd_inputs());
    topics.any(|topic| topic.groups.contains(&probe.group))
}

/// After a removal, a row may show memory that was freed. A slip there has to come every time.
fn has_a_slip_of_its_own(probe: &Probe, probes: &[Probe], strictness: Strictness) -> bool {
    let has_a_slip = |probe: &Probe| first_slip(&probe.sample, strictness).is_some();
    let events = probe.sample.events;
    if !Feature::Withdrawal.is_in(events) && !Feature::Cancellation.is_in(events) {
        return has_a_slip(probe);
    }
    let group: Vec<&Probe> = probes
        .iter()
        .filter(|other| other.group == probe.group)
        .collect();
    group.len() > 2 && group.into_iter().all(has_a_slip)
}
