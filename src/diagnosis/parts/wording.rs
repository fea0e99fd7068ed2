//! Judges the part `wording`, which needs no model: only how each line was read.

use super::Part;
use super::fault::{Fault, Sign, first_slip};
use super::probe::Probe;
use super::symptom::place_of_a_bad_end;
use super::table::TOPICS;
use super::topics::Feature;
use crate::diff::Strictness;
use crate::diff::reading::{Block, Kind};
use crate::text::Code;

pub fn fault(probes: &[Probe], strictness: Strictness) -> Option<Fault> {
    let is_slipped =
        |probe: &Probe| is_plain(probe) && has_a_slip_of_its_own(probe, probes, strictness);
    let index = probes.iter().position(is_slipped)?;
    let mut remarks = probes
        .iter()
        .flat_map(|probe| probe.sample.outline.remarks());
    let echoes_rows = remarks.any(|block| matches!(block, Block::Report(_)));
    Some(Fault {
        part: Part::Wording,
        symptom: symptom(&probes[index]),
        place: place_of_a_bad_end(Part::Wording),
        memory_error: None,
        bad_end: None,
        probe: index,
        suspects: Vec::new(),
        sign: Sign::Slip {
            strictness,
            echoes_rows,
        },
    })
}

/// It says which words, if a finding does.
fn symptom(probe: &Probe) -> String {
    for finding in probe.findings {
        let deed = match finding.code {
            Code::WrongWording | Code::MisreadAccents | Code::Spacing | Code::BlankLines => {
                "misprints a line"
            }
            Code::StrayText | Code::UnreadableLine | Code::ExtraOutput => "prints other text",
            _ => continue,
        };
        return format!("{deed} ({})", finding.text);
    }
    "prints a line in other words than the assignment's".to_owned()
}

/// Whether each kind of line was printed at least once.
pub fn was_seen(probes: &[Probe]) -> bool {
    let mut has_selection = false;
    let mut has_committee = false;
    let mut has_report = false;
    for probe in probes.iter().filter(|probe| is_plain(probe)) {
        for block in probe.sample.outline.answers() {
            has_selection |= block.lines()[0].kind() == Kind::Selection;
            has_committee |= block.lines()[0].kind() == Kind::Committee;
            has_report |= matches!(block, Block::Report(_));
        }
    }
    has_selection && has_committee && has_report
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
