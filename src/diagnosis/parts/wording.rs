//! Judges the part `wording`, which needs no model: only how each line was read.

use super::Part;
use super::fault::{Fault, Sign, first_slip};
use super::probe::Probe;
use super::table::TOPICS;
use crate::diff::Strictness;
use crate::diff::reading::LineKind;
use crate::text::Code;
use crate::year::Keyword;

pub fn fault(probes: &[Probe], strictness: Strictness) -> Option<Fault> {
    let is_slipped =
        |probe: &Probe| is_plain(probe) && has_a_slip_of_its_own(probe, probes, strictness);
    let index = probes.iter().position(is_slipped)?;
    Some(Fault {
        part: Part::Wording,
        symptom: symptom(&probes[index]),
        memory_error: None,
        bad_end: None,
        probe: index,
        suspects: Vec::new(),
        sign: Sign::Slip(strictness),
    })
}

pub fn echoes_rows(probes: &[Probe]) -> bool {
    let mut readings = probes.iter().map(|probe| &probe.sample.outline.reading);
    readings.any(|reading| reading.rows_outside_reports().next().is_some())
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
        for printed in probe.sample.outline.reading.answers() {
            has_selection |= printed.kind() == LineKind::Selection;
            has_committee |= printed.kind() == LineKind::Committee;
            has_report |= printed.is_a_heading();
        }
    }
    has_selection && has_committee && has_report
}

/// On the other inputs, an odd line may only be how the program fails.
fn is_plain(probe: &Probe) -> bool {
    let mut topics = TOPICS
        .iter()
        .filter(|topic| topic.reach.is_narrow() && topic.oddity.is_none());
    topics.any(|topic| topic.groups.contains(&probe.group))
}

/// After a removal, a row may show memory that was freed. A slip there has to come every time.
fn has_a_slip_of_its_own(probe: &Probe, probes: &[Probe], strictness: Strictness) -> bool {
    let has_a_slip = |probe: &Probe| first_slip(&probe.sample, strictness).is_some();
    if !probe.has(Keyword::Withdrawal) && !probe.has(Keyword::Cancellation) {
        return has_a_slip(probe);
    }
    let group: Vec<&Probe> = probes
        .iter()
        .filter(|other| other.group == probe.group)
        .collect();
    group.len() > 2 && group.into_iter().all(has_a_slip)
}
