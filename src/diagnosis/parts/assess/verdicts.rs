//! Decides each part, once, from the faults and from the failures that they do not account for.

use crate::checker::Event;
use crate::diagnosis::parts::probe::Probe;
use crate::diagnosis::parts::symptom::part_of;
use crate::diagnosis::parts::{Fault, JudgedPart, Part, PartVerdict};
use crate::text::visible;

const UNSET_MEMORY: &str = "it reads memory that it never set; mend that first";

/// What keeps a part from being judged.
#[derive(Clone)]
pub(super) enum Obstacle {
    /// That part's mistake may be behind what this one gets wrong.
    Part(Part),
    /// Its lines were not printed, or could not be read.
    NotSeen,
    NoTime,
    UnsetMemory,
}

pub struct Assessment {
    pub faults: Vec<Fault>,
    /// The parts that could not be judged in full, and why.
    pub(super) unknown: Vec<(Part, Obstacle)>,
}

/// What the program fails, beside the inputs of the parts.
pub struct Failures<'a> {
    /// The small cases.
    pub cases: Vec<Probe<'a>>,
    /// The smallest failure after shrinking, under the name of its case. There is one only if there is no fault.
    pub example: Option<Probe<'a>>,
    /// What to mend first, if it fails for something that none of these shows.
    pub other: Option<String>,
}

impl Assessment {
    /// In the order of `Part::ALL`.
    pub fn verdicts(&self, failures: &Failures) -> Vec<JudgedPart> {
        Part::ALL.map(|part| self.verdict(part, failures)).to_vec()
    }

    fn verdict(&self, part: Part, failures: &Failures) -> JudgedPart {
        let mut faults = self.faults.clone();
        faults.retain(|fault| fault.part == part);
        if !faults.is_empty() {
            return JudgedPart {
                part,
                verdict: PartVerdict::Wrong,
                faults,
                advice: String::new(),
            };
        }
        if let Some((_, obstacle)) = self.unknown.iter().find(|(hidden, _)| *hidden == part) {
            return JudgedPart::unknown(part, &self.advice(obstacle));
        }
        let mut obstacles = self.unknown.iter();
        let reads_unset_memory =
            obstacles.any(|(_, obstacle)| matches!(obstacle, Obstacle::UnsetMemory));
        let has_example = failures.example.is_some();
        if let Some(example) = &failures.example
            && parts_behind(example, true).contains(&part)
        {
            if reads_unset_memory {
                return JudgedPart::unknown(part, UNSET_MEMORY);
            }
            return unknown_for(part, example);
        }
        // Memory that was never set can account for any other failure.
        for case in &failures.cases {
            if !reads_unset_memory
                && !self.accounts_for(case)
                && parts_behind(case, !has_example).contains(&part)
            {
                return unknown_for(part, case);
            }
        }
        match &failures.other {
            Some(advice) if part == Part::Size && self.faults.is_empty() => {
                JudgedPart::unknown(part, advice)
            }
            _ => JudgedPart::right(part),
        }
    }

    fn accounts_for(&self, case: &Probe) -> bool {
        let departures = case.departures();
        let mut faults = self.faults.iter();
        faults.any(|fault| fault.may_end(case) || fault.may_spoil(case, &departures))
    }

    fn advice(&self, obstacle: &Obstacle) -> String {
        let is_wrong = |part: Part| self.faults.iter().any(|fault| fault.part == part);
        let first_wrong = Part::ALL.into_iter().find(|&part| is_wrong(part));
        match (obstacle, first_wrong) {
            (&Obstacle::Part(part), _) if is_wrong(part) => format!("mend `{part}` first"),
            // Only unset memory lets a part that is not wrong excuse another.
            (Obstacle::Part(_) | Obstacle::UnsetMemory, _) => UNSET_MEMORY.to_owned(),
            (Obstacle::NotSeen, Some(part)) => format!("mend `{part}` first"),
            (Obstacle::NotSeen, None) => "the output does not tell".to_owned(),
            (Obstacle::NoTime, _) => "there was no time to try all its inputs".to_owned(),
        }
    }
}

fn unknown_for(part: Part, case: &Probe) -> JudgedPart {
    let advice = format!("mend its failure on the case {} first", visible(case.name));
    JudgedPart::unknown(part, &advice)
}

/// The parts that a run may fail for. Where a shrunk input tells which removals matter, those of others do not count.
fn parts_behind(probe: &Probe, counts_removals: bool) -> Vec<Part> {
    let departures = probe.departures();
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
            Event::Withdrawal(_) if counts_removals => parts.push(Part::Withdrawal),
            Event::Cancellation(_) if counts_removals => parts.push(Part::Cancellation),
            _ => {}
        }
    }
    parts
}
