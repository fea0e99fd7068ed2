//! Goes through the topics in order, and blames a part only for what no earlier mistake explains.

mod excuses;
mod theories;
mod unknown;
mod verdicts;

use super::fault::{Fault, Sign, Trace};
use super::probe::Probe;
use super::symptom::wrong_line_in;
use super::table::TOPICS;
use super::topics::{Reach, Topic};
use super::{Part, wording};
use crate::diagnosis::causes::Suspect;
use crate::diagnosis::causes::comparison::View;
use crate::diagnosis::causes::rules::{RIGHT, Rules};
use crate::diagnosis::causes::work::Work;
use crate::diff::Strictness;
use crate::diff::aspect::{Aspect, OfChoice};
use excuses::Excuse;
use theories::Theory;
use verdicts::Obstacle;
pub use verdicts::{Assessment, Failures};

/// All that is known of a program's runs.
pub struct Facts<'a> {
    /// A large input that is not among them, and is not untried, has passed.
    pub probes: &'a [Probe<'a>],
    /// The groups with an input for which there was no time.
    pub untried: &'a [&'a str],
    /// Whether the probe with this index goes as it does because of memory that was never set.
    pub reads_unset_memory: &'a dyn Fn(usize) -> bool,
    /// The words for a memory error that may be behind what the probe with this index does.
    pub memory_error: &'a dyn Fn(usize) -> Option<String>,
    pub strictness: Strictness,
}

/// Finds the faults, and what could not be seen. `Assessment::verdicts` then decides each part.
pub fn assess(facts: &Facts) -> Assessment {
    let mut assessor = Assessor {
        facts,
        probes: facts.probes,
        theories: vec![Theory::RIGHT],
        excuses: Vec::new(),
        faults: Vec::new(),
        unknown: Vec::new(),
        work: Work::for_each_replay(),
    };
    assessor.try_wording();
    for topic in TOPICS {
        assessor.try_topic(topic);
    }
    let mut faults = assessor.faults_with_causes();
    for fault in &mut faults {
        if !fault.is_fully_explained(&facts.probes[fault.probe].sample)
            && let Some(error) = (facts.memory_error)(fault.probe)
        {
            fault.put_down_to(error);
        }
    }
    Assessment {
        faults,
        unknown: assessor.unknown,
    }
}

/// A difference on one of a topic's probes.
struct Miss {
    probe: usize,
    aspect: Aspect,
    /// `None` for a line that is missing.
    line: Option<u32>,
    /// Another part's mistake that may be behind it.
    excuse: Option<Excuse>,
}

struct Assessor<'a> {
    facts: &'a Facts<'a>,
    probes: &'a [Probe<'a>],
    /// All that fit so far. There is always one.
    theories: Vec<Theory>,
    excuses: Vec<Excuse>,
    /// Each with the cause that its own topic suggests.
    faults: Vec<Fault>,
    /// The parts that could not be judged in full, and why.
    unknown: Vec<(Part, Obstacle)>,
    work: Work,
}

impl Assessor<'_> {
    fn try_wording(&mut self) {
        match wording::fault(self.probes, self.facts.strictness) {
            Some(fault) if (self.facts.reads_unset_memory)(fault.probe) => {
                self.unknown.push((Part::Wording, Obstacle::UnsetMemory));
            }
            Some(fault) => {
                if fault.echoes_rows() {
                    self.excuse_echoed_rows();
                    self.unknown
                        .push((Part::Report, Obstacle::Part(Part::Wording)));
                }
                self.faults.push(fault);
            }
            None if wording::was_seen(self.probes) => {}
            None => self.unknown.push((Part::Wording, Obstacle::NotSeen)),
        }
    }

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

    /// For a topic that no theory gives. It is this part's fault, unless something else excuses it.
    fn blame(&mut self, topic: &Topic, probes: &[usize], view: View) {
        let before = self.theories[0].rules;
        let misses = self.misses(topic, probes, &before, &view);
        let Some(first) = misses.first() else {
            return;
        };
        let explicable = misses
            .iter()
            .find(|miss| miss.excuse.is_none_or(|excuse| excuse.is_explained));
        if explicable.is_some_and(|miss| (self.facts.reads_unset_memory)(miss.probe)) {
            self.unknown.push((topic.part, Obstacle::UnsetMemory));
            for miss in &misses {
                self.add_excuses(topic, topic.part, miss.aspect, false);
            }
            return;
        }

        let mut blamed = misses.iter().find(|miss| miss.excuse.is_none());
        let mut suspect = None;
        if explicable.is_some() {
            suspect = self.name_a_cause(topic, probes, &view);
        }
        let is_explained = suspect.is_some();
        if is_explained {
            blamed = blamed.or(explicable);
        }
        if let Some(miss) = blamed {
            let fault = self.fault(topic, miss, view, before, suspect);
            self.faults.push(fault);
        } else if topic.reach == Reach::Broad {
            return;
        } else if let Some(excuse) = first.excuse {
            self.unknown.push((topic.part, Obstacle::Part(excuse.part)));
        }
        for miss in &misses {
            let part = match (blamed, miss.excuse) {
                (None, Some(excuse)) => excuse.part,
                _ => topic.part,
            };
            self.add_excuses(topic, part, miss.aspect, is_explained);
        }
    }

    /// `before` are the rules under which the miss shows.
    fn fault(
        &self,
        topic: &Topic,
        miss: &Miss,
        view: View,
        before: Rules,
        suspect: Option<Suspect>,
    ) -> Fault {
        let seen = match (miss.aspect, miss.line) {
            (Aspect::Selection(_), None) => Aspect::Selection(OfChoice::Printed),
            (Aspect::Committee(_), None) => Aspect::Committee(OfChoice::Printed),
            (aspect, _) => aspect,
        };
        let mut symptom = wrong_line_in(topic.part, seen);
        let mut bad_end = None;
        if miss.aspect.is_about_a_crash()
            && let Some(end) = self.probes[miss.probe].bad_end
        {
            symptom = format!("{} {}", end.words(), topic.place_of_a_bad_end());
            bad_end = Some(end);
        }
        let trace = Trace {
            aspect: miss.aspect,
            view,
            before,
            after: suspect.as_ref().map(|_| self.theories[0].rules),
            theory: None,
            avoided: self.features_to_avoid(topic, miss.probe),
            needed: topic.spoils,
        };
        Fault {
            part: topic.part,
            symptom,
            place: topic.place_of_a_bad_end(),
            memory_error: None,
            bad_end,
            probe: miss.probe,
            suspects: suspect.into_iter().collect(),
            sign: Sign::Difference(Box::new(trace)),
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
                let excuse = self.excuse_for(topic, &self.probes[probe], aspect);
                misses.push(Miss {
                    probe,
                    aspect,
                    line: difference.line,
                    excuse,
                });
            }
        }
        misses
    }
}
