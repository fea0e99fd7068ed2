//! When a part is not wrong, and still cannot be called right.

use super::Assessor;
use super::doubts::About;
use crate::checker::Event;
use crate::diagnosis::causes::catalogue;
use crate::diagnosis::causes::comparison::View;
use crate::diagnosis::parts::probe::{CASES, Probe};
use crate::diagnosis::parts::symptom::part_of;
use crate::diagnosis::parts::topics::{Reach, Topic};
use crate::diagnosis::parts::{JudgedPart, Part, PartVerdict};
use crate::text::visible;

/// What keeps a part from being judged.
#[derive(Clone)]
pub(super) enum Obstacle {
    /// That part's mistake may be behind what this one gets wrong.
    Part(Part),
    /// Its lines were not printed, or could not be read.
    NotSeen,
    NoTime,
    UnsetMemory,
    /// A failure that no fault accounts for, with what to mend first.
    Failure(String),
}

impl Assessor<'_> {
    /// A topic that passes proves nothing if it was not tried, or if its usual mistakes would have passed too.
    pub(super) fn check_that_it_was_seen(&mut self, topic: &Topic, probes: &[usize], view: &View) {
        let mut groups = topic.groups.iter();
        if topic.reach != Reach::Broad && groups.any(|group| self.facts.untried.contains(group)) {
            self.unknown.push((topic.part, Obstacle::NoTime));
            return;
        }
        let rules = self.theories[0].rules;
        let was_seen = match topic.reach {
            Reach::Essential => {
                let usual = catalogue::of_causes(topic.causes);
                let mut mistaken = usual.iter().flat_map(|usual| rules.and(usual.rules));
                mistaken.any(|mistaken| !self.allow(probes, &mistaken, view))
            }
            Reach::Large => probes.iter().all(|&probe| {
                let sample = &self.probes[probe].sample;
                sample.halt(&rules, view, &mut self.work).is_none()
            }),
            Reach::Narrow | Reach::Broad => true,
        };
        if !was_seen {
            let mut aspects = topic.aspects.iter();
            let doubt = aspects.find_map(|&aspect| self.doubt(topic, About::Lines(aspect)));
            let obstacle = doubt.map_or(Obstacle::NotSeen, |doubt| Obstacle::Part(doubt.part));
            self.unknown.push((topic.part, obstacle));
        }
    }

    /// A case that fails for none of the faults leaves in doubt the parts that it may fail for.
    pub(super) fn account_for_the_cases(&mut self) {
        // Memory that was never set can account for any failure.
        let mut obstacles = self.unknown.iter();
        let reads_unset_memory =
            obstacles.any(|(_, obstacle)| matches!(obstacle, Obstacle::UnsetMemory));
        for probe in self.probes {
            if probe.group != CASES || !probe.has_failed() || reads_unset_memory {
                continue;
            }
            for part in self.parts_in_doubt(probe) {
                let advice = format!("mend its failure on the case {} first", visible(probe.name));
                self.unknown.push((part, Obstacle::Failure(advice)));
            }
        }
        if let Some(advice) = &self.facts.other_failure
            && self.faults.is_empty()
        {
            self.unknown
                .push((Part::Size, Obstacle::Failure(advice.clone())));
        }
    }

    fn parts_in_doubt(&self, probe: &Probe) -> Vec<Part> {
        let departures = probe.departures();
        let mut faults = self.faults.iter();
        if faults.any(|fault| fault.may_end(probe) || fault.may_spoil(probe, &departures)) {
            return Vec::new();
        }
        let mut parts = Vec::new();
        if let Some(&aspect) = departures.wrong_lines.first() {
            parts.push(part_of(aspect));
        } else if probe.bad_end.is_some() && !departures.ends_early {
            // All its lines are right, and nothing tells whether a large input's would be.
            return vec![Part::Size];
        } else if probe.bad_end.is_some() {
            parts.extend([Part::Report, Part::Selection, Part::Committee]);
        } else {
            parts.extend([Part::Wording, Part::Report]);
        }
        for line in probe.sample.events.list() {
            match line.event {
                Event::Withdrawal(_) => parts.push(Part::Withdrawal),
                Event::Cancellation(_) => parts.push(Part::Cancellation),
                _ => {}
            }
        }
        parts
    }

    pub(super) fn judge(&self, part: Part) -> JudgedPart {
        let mut judged = JudgedPart::right(part);
        for fault in self.faults.iter().filter(|fault| fault.part == part) {
            judged.verdict = PartVerdict::Wrong;
            judged.faults.push(fault.clone());
        }
        match self.obstacle_of(part) {
            Some(obstacle) if judged.faults.is_empty() => {
                JudgedPart::unknown(part, &self.advice(obstacle))
            }
            _ => judged,
        }
    }

    fn obstacle_of(&self, part: Part) -> Option<&Obstacle> {
        let (_, obstacle) = self.unknown.iter().find(|(hidden, _)| *hidden == part)?;
        Some(obstacle)
    }

    fn advice(&self, obstacle: &Obstacle) -> String {
        let is_wrong = |part: Part| self.faults.iter().any(|fault| fault.part == part);
        let first_wrong = Part::ALL.into_iter().find(|&part| is_wrong(part));
        match (obstacle, first_wrong) {
            (&Obstacle::Part(part), _) if is_wrong(part) => format!("mend `{part}` first"),
            // Only unset memory leaves a doubt about a part that is not wrong.
            (Obstacle::Part(_) | Obstacle::UnsetMemory, _) => {
                "it reads memory that it never set; mend that first".to_owned()
            }
            (Obstacle::NotSeen, Some(part)) => format!("mend `{part}` first"),
            (Obstacle::NotSeen, None) => "the output does not tell".to_owned(),
            (Obstacle::NoTime, _) => "there was no time to try all its inputs".to_owned(),
            (Obstacle::Failure(advice), _) => advice.clone(),
        }
    }
}
