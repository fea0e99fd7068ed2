//! Goes through the topics in order, and blames a part only for what no earlier mistake explains.

mod doubts;
mod theories;

use super::fault::{Departure, Fault, Sign};
use super::table::TOPICS;
use super::topics::{Probe, Reach, Topic};
use super::wording::{self, Wording};
use super::{JudgedPart, Part, PartVerdict};
use crate::diagnosis::causes::aspect::Aspect;
use crate::diagnosis::causes::catalogue;
use crate::diagnosis::causes::comparison::View;
use crate::diagnosis::causes::rules::{RIGHT, Rules};
use crate::diagnosis::causes::work::Work;
use crate::diff::Strictness;
use doubts::{About, Doubt};
use theories::Theory;

/// Each part's verdict, in the order of `Part::ALL`. A probe of no topic's group is evidence for a
/// whole cause only. A large input that is not among the probes is taken to have passed.
pub fn assess(probes: &[Probe], strictness: Strictness) -> Vec<JudgedPart> {
    let mut assessor = Assessor {
        probes,
        theories: vec![Theory::RIGHT],
        doubts: Vec::new(),
        faults: Vec::new(),
        hidden: Vec::new(),
        work: Work::for_each_replay(),
    };
    let wording = wording::judge(probes, strictness);
    for topic in TOPICS {
        assessor.try_topic(topic);
    }
    assessor.withdraw_weak_causes();
    assessor.prefer_whole_causes();

    let first_wrong = match wording {
        Wording::Wrong(_) => Some(Part::Wording),
        _ => assessor.faults.first().map(|fault| fault.part),
    };
    let mut parts = Vec::new();
    for part in Part::ALL {
        let mut judged = assessor.judge(part, first_wrong);
        match &wording {
            Wording::Wrong(fault) if part == Part::Wording => {
                judged.verdict = PartVerdict::Wrong;
                judged.faults.push(fault.clone());
            }
            Wording::Unseen if part == Part::Wording => {
                judged = JudgedPart::unknown(part, &advice(first_wrong));
            }
            _ => {}
        }
        parts.push(judged);
    }
    parts
}

fn advice(first: Option<Part>) -> String {
    match first {
        Some(part) => format!("mend `{part}` first"),
        None => "the output does not tell".to_owned(),
    }
}

/// A part that could not be judged, and the part that hides it if that is known.
struct Hidden {
    part: Part,
    by: Option<Part>,
}

/// A difference on one of a topic's probes.
struct Miss {
    probe: usize,
    aspect: Aspect,
    /// Another part's mistake that may be behind it.
    excuse: Option<Doubt>,
}

struct Assessor<'a> {
    probes: &'a [Probe<'a>],
    /// All that fit so far. There is always one.
    theories: Vec<Theory>,
    doubts: Vec<Doubt>,
    faults: Vec<Fault>,
    hidden: Vec<Hidden>,
    work: Work,
}

impl Assessor<'_> {
    /// Keeps the theories that give the topic's inputs, if any do.
    fn try_topic(&mut self, topic: &Topic) {
        let view = self.view(topic);
        let probes = self.probes_of(topic);
        let mut fitting = self.theories.clone();
        fitting.retain(|theory| self.allow(&probes, &theory.rules, &view));
        if !fitting.is_empty() {
            self.theories = fitting;
            self.check_that_it_was_seen(topic, &probes, &view);
        } else {
            self.blame(topic, &probes, view);
        }
    }

    /// For a topic that no theory gives. It is this part's fault, unless another part's excuses it.
    fn blame(&mut self, topic: &Topic, probes: &[usize], view: View) {
        let before = self.theories[0].rules;
        let misses = self.misses(topic, probes, &before, &view);
        let is_explicable = |miss: &&Miss| miss.excuse.is_none_or(|doubt| doubt.is_explained);
        let mut blamed = misses.iter().find(|miss| miss.excuse.is_none());
        let mut suspect = None;
        if let Some(explicable) = misses.iter().find(is_explicable) {
            suspect = self.name_a_cause(topic, probes, &view);
            if suspect.is_some() {
                blamed = blamed.or(Some(explicable));
            }
        }
        match blamed {
            Some(miss) => {
                let departure = Departure {
                    aspect: miss.aspect,
                    view,
                    before,
                    after: suspect.as_ref().map(|_| self.theories[0].rules),
                    avoided: self.features_to_avoid(topic, miss.probe),
                };
                let fault = Fault {
                    part: topic.part,
                    subject: topic.subject,
                    probe: miss.probe,
                    suspects: suspect.iter().cloned().collect(),
                    sign: Sign::Difference(Box::new(departure)),
                };
                self.faults.push(fault);
            }
            None if topic.reach != Reach::Broad => {
                if let Some(miss) = misses.first() {
                    let by = miss.excuse.map(|doubt| doubt.part);
                    self.hidden.push(Hidden {
                        part: topic.part,
                        by,
                    });
                }
            }
            None => {}
        }
        for miss in &misses {
            let part = match (blamed, miss.excuse) {
                (None, Some(doubt)) => doubt.part,
                _ => topic.part,
            };
            if blamed.is_some() || topic.reach.is_narrow() {
                self.raise_doubts(topic, part, miss.aspect, suspect.is_some());
            }
        }
    }

    fn probes_of(&self, topic: &Topic) -> Vec<usize> {
        let mut indexes = Vec::new();
        for (index, probe) in self.probes.iter().enumerate() {
            if topic.groups.contains(&probe.group) {
                indexes.push(index);
            }
        }
        indexes
    }

    /// Whether none of these probes speaks against the rules.
    fn allow(&mut self, probes: &[usize], rules: &Rules, view: &View) -> bool {
        let refutes = |&probe: &usize| {
            self.probes[probe]
                .sample
                .refutes(rules, view, &mut self.work)
        };
        !probes.iter().any(refutes)
    }

    fn misses(&mut self, topic: &Topic, probes: &[usize], rules: &Rules, view: &View) -> Vec<Miss> {
        let mut misses = Vec::new();
        for &probe in probes {
            let sample = &self.probes[probe].sample;
            // Where the right rules give the output, it is the theory that is wrong.
            if !sample.refutes(&RIGHT, view, &mut self.work) {
                continue;
            }
            for difference in sample.replay(rules, view, &mut self.work).differences {
                let aspect = difference.aspect;
                let excuse = self.excuse(topic, &self.probes[probe], aspect);
                misses.push(Miss {
                    probe,
                    aspect,
                    excuse,
                });
            }
        }
        misses
    }

    /// A topic that passes proves nothing if its usual mistakes would have passed too.
    fn check_that_it_was_seen(&mut self, topic: &Topic, probes: &[usize], view: &View) {
        let rules = self.theories[0].rules;
        let was_seen = match topic.reach {
            Reach::Essential => {
                let usual = catalogue::of_causes(topic.causes);
                let mut mistaken = usual.iter().flat_map(|usual| rules.and(usual.rules));
                mistaken.any(|mistaken| !self.allow(probes, &mistaken, view))
            }
            Reach::Large => probes.iter().all(|&probe| {
                let sample = &self.probes[probe].sample;
                sample.halt(&rules, view, None, &mut self.work).is_none()
            }),
            Reach::Narrow | Reach::Broad => true,
        };
        if !was_seen {
            let mut aspects = topic.aspects.iter();
            let doubt = aspects.find_map(|&aspect| self.doubt(topic, About::Lines(aspect)));
            let by = doubt.map(|doubt| doubt.part);
            self.hidden.push(Hidden {
                part: topic.part,
                by,
            });
        }
    }

    fn judge(&self, part: Part, first_wrong: Option<Part>) -> JudgedPart {
        let mut judged = JudgedPart::right(part);
        for fault in &self.faults {
            if fault.part == part {
                judged.verdict = PartVerdict::Wrong;
                judged.faults.push(fault.clone());
            }
        }
        if judged.faults.is_empty()
            && let Some(hidden) = self.hidden.iter().find(|hidden| hidden.part == part)
        {
            return JudgedPart::unknown(part, &advice(hidden.by.or(first_wrong)));
        }
        judged
    }
}
