//! Decides each part. It is right only if its topics pass, and no failed case is left unexplained.

use super::{Assessor, Test};
use crate::diagnosis::causes::comparison::View;
use crate::diagnosis::parts::probe::CASES;
use crate::diagnosis::parts::{JudgedPart, Part, PartVerdict};

/// What keeps a part from being judged.
#[derive(Clone, Copy)]
pub(super) enum Obstacle {
    /// That part's mistake may be behind what this one gets wrong.
    Part(Part),
    /// Its lines were not printed, or could not be read.
    NotSeen,
    NoTime,
    /// The program fails a case, and the wrong parts do not tell why.
    UnexplainedCase,
}

impl Assessor<'_> {
    pub(super) fn verdicts(&mut self) -> Vec<JudgedPart> {
        if (0..self.probes.len()).any(|probe| self.is_an_unexplained_case(probe)) {
            self.unknown
                .extend(Part::ALL.map(|part| (part, Obstacle::UnexplainedCase)));
        }
        // The case may be a large one, or have the right lines and end badly. Neither casts doubt on a rule.
        if self.faults.is_empty() && self.facts.advice.is_some() {
            self.unknown
                .insert(0, (Part::Size, Obstacle::UnexplainedCase));
        }
        Part::ALL.map(|part| self.verdict(part)).to_vec()
    }

    /// A case is explained if the rules give all of it that no mistake of unknown cause may spoil.
    fn is_an_unexplained_case(&mut self, index: usize) -> bool {
        let probe = &self.probes[index];
        if probe.group != CASES || probe.has_right_output {
            return false;
        }
        let mut test = Test {
            probes: vec![index],
            view: View::whole(),
        };
        for failed in self.failed.iter().filter(|failed| !failed.has_a_cause) {
            failed.narrow(&mut test, &[], self.probes);
        }
        self.faults.is_empty() || !self.misses(&test).is_empty()
    }

    fn verdict(&self, part: Part) -> JudgedPart {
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
        if self.reads_unset_memory {
            return JudgedPart::unknown(part, "it reads memory that it never set; mend that first");
        }
        match self.unknown.iter().find(|(hidden, _)| *hidden == part) {
            Some(&(_, obstacle)) => JudgedPart::unknown(part, &self.advice(obstacle)),
            None => JudgedPart::right(part),
        }
    }

    fn advice(&self, obstacle: Obstacle) -> String {
        let first_wrong = self.faults.first().map(|fault| fault.part);
        match (obstacle, first_wrong, &self.facts.advice) {
            (Obstacle::NoTime, ..) => "there was no time to try all its inputs".to_owned(),
            (Obstacle::Part(part), ..) | (_, Some(part), _) => format!("mend `{part}` first"),
            (_, None, Some(advice)) => advice.clone(),
            (_, None, None) => "the output does not tell".to_owned(),
        }
    }
}
