//! Goes through the topics in order, under one set of rules that grows by each cause that is named.
//!
//! A topic that fails makes its part wrong, unless it needs something that an earlier part gets wrong for no known
//! cause. Its part is then unknown.

mod causes;
mod verdicts;

use super::fault::{Fault, Sign, WrongLine};
use super::probe::Probe;
use super::symptom::BadEnd;
use super::table::TOPICS;
use super::topics::{BASIC_NEEDS, Reach, Topic};
use super::{JudgedPart, Part, wording};
use crate::diagnosis::causes::catalogue::{self, Misreading};
use crate::diagnosis::causes::comparison::{Difference, View};
use crate::diagnosis::causes::rules::{RIGHT, Rules};
use crate::diagnosis::causes::work::Work;
use crate::diff::Strictness;
use crate::diff::aspect::Aspect;
use crate::year::Keyword;
use verdicts::Obstacle;

/// All that is known of a program's runs.
pub struct Facts<'a> {
    /// A large input that is not among them, and is not untried, has passed.
    pub probes: &'a [Probe<'a>],
    /// The groups with an input for which there was no time.
    pub untried: &'a [&'a str],
    /// What to mend first if the program fails a case, and no part turns out to be wrong.
    pub advice: Option<String>,
    /// Whether the probe with this index goes as it does because of memory that was never set.
    pub reads_unset_memory: &'a dyn Fn(usize) -> bool,
    /// The words for a memory error that may be behind what the probe with this index does.
    pub memory_error: &'a dyn Fn(usize) -> Option<String>,
    pub strictness: Strictness,
}

/// Returns the parts in the order of `Part::ALL`.
pub fn assess(facts: &Facts) -> Vec<JudgedPart> {
    let mut assessor = Assessor {
        facts,
        probes: facts.probes,
        rules: RIGHT,
        misreadings: Vec::new(),
        tests: Vec::new(),
        failed: Vec::new(),
        faults: Vec::new(),
        unknown: Vec::new(),
        reads_unset_memory: false,
        work: Work::for_each_replay(),
    };
    assessor.try_wording();
    for topic in TOPICS {
        // Such a program's wrong lines prove nothing about a rule.
        if !assessor.reads_unset_memory {
            assessor.try_topic(topic);
        }
    }
    assessor.confirm_causes();
    for fault in &mut assessor.faults {
        if fault.suspects.is_empty() && fault.part != Part::Wording {
            fault.memory_error = (facts.memory_error)(fault.probe);
        }
    }
    assessor.verdicts()
}

struct Assessor<'a> {
    facts: &'a Facts<'a>,
    probes: &'a [Probe<'a>],
    /// The right rules, as the `misreadings` that have been named change them.
    rules: Rules,
    misreadings: Vec<Misreading>,
    /// What each topic so far was judged on.
    tests: Vec<(&'static Topic, Test)>,
    failed: Vec<FailedTopic>,
    faults: Vec<Fault>,
    /// The parts that could not be judged in full, and why.
    unknown: Vec<(Part, Obstacle)>,
    reads_unset_memory: bool,
    work: Work,
}

/// Some runs, and the sorts of line that are judged in them.
#[derive(Clone)]
struct Test {
    /// The indexes of the probes.
    probes: Vec<usize>,
    view: View,
}

struct FailedTopic {
    /// The topic's own part, or the earlier one that kept it from being judged.
    to_mend: Part,
    wrong_lines: Vec<Aspect>,
    /// The removal that the topic tests. Any line after one may then be wrong, and no other.
    event: Option<Keyword>,
    has_a_cause: bool,
}

/// A difference in one run.
struct Miss {
    probe: usize,
    difference: Difference,
}

impl FailedTopic {
    /// Takes out of a test all that this failure may spoil. Returns whether there was any.
    fn narrow(&self, test: &mut Test, needs: &[Aspect], probes: &[Probe]) -> bool {
        let size = test.probes.len() + test.view.aspects.len();
        let is_wrong = |aspect: &Aspect| self.wrong_lines.contains(aspect);
        if let Some(event) = self.event {
            test.probes.retain(|&index| !probes[index].has(event));
        } else if needs.iter().any(is_wrong) {
            test.probes.clear();
        } else {
            test.view.aspects.retain(|aspect| !is_wrong(aspect));
        }
        test.probes.len() + test.view.aspects.len() < size
    }
}

impl Assessor<'_> {
    fn try_wording(&mut self) {
        let Some(fault) = wording::fault(self.probes, self.facts.strictness) else {
            if !wording::was_seen(self.probes) {
                self.unknown.push((Part::Wording, Obstacle::NotSeen));
            }
            return;
        };
        if (self.facts.reads_unset_memory)(fault.probe) {
            self.reads_unset_memory = true;
            return;
        }
        self.faults.push(fault);
        // Rows that a program echoes cannot be told from a report's last ones.
        if wording::echoes_rows(self.probes) {
            self.failed.push(FailedTopic {
                to_mend: Part::Wording,
                wrong_lines: vec![Aspect::Funders, Aspect::Placement],
                event: None,
                has_a_cause: false,
            });
        }
    }

    fn try_topic(&mut self, topic: &'static Topic) {
        let mut test = Test {
            probes: (0..self.probes.len()).collect(),
            view: topic.view(),
        };
        test.probes
            .retain(|&index| topic.groups.contains(&self.probes[index].group));
        let misses = self.misses(&test);
        if misses.is_empty() {
            self.check_that_it_was_seen(topic, &test);
            self.tests.push((topic, test));
            return;
        }

        let in_the_way = self.leave_out_what_others_spoil(topic, &mut test);
        let mut failed = FailedTopic {
            to_mend: topic.part,
            wrong_lines: misses.iter().map(|miss| miss.difference.aspect).collect(),
            event: topic.event(),
            has_a_cause: false,
        };
        match self.misses(&test).first() {
            Some(miss) if (self.facts.reads_unset_memory)(miss.probe) => {
                self.reads_unset_memory = true;
            }
            Some(miss) => {
                let fault = self.fault(topic, &test, miss);
                failed.has_a_cause = !fault.suspects.is_empty();
                self.faults.push(fault);
            }
            None => {
                failed.to_mend = in_the_way.unwrap_or(topic.part);
                self.unknown
                    .push((topic.part, Obstacle::Part(failed.to_mend)));
            }
        }
        self.failed.push(failed);
        self.tests.push((topic, test));
    }

    /// Returns the first part that is in the way.
    fn leave_out_what_others_spoil(&self, topic: &Topic, test: &mut Test) -> Option<Part> {
        let needs = [topic.needs, &BASIC_NEEDS].concat();
        let mut in_the_way = None;
        for failed in &self.failed {
            // A cause was fitted to a few small inputs, and may not hold in every detail on others.
            let is_in_the_rules = failed.has_a_cause && topic.reach.is_narrow();
            if failed.to_mend == topic.part || is_in_the_rules {
                continue;
            }
            if failed.narrow(test, &needs, self.probes) {
                in_the_way = in_the_way.or(Some(failed.to_mend));
            }
            // An earlier mistake may be why a large input never ends. A wrong choice can leave the committee a
            // thousand projects where there should be none.
            if topic.reach == Reach::Large {
                let never_ends = [Some(BadEnd::TimeOut), Some(BadEnd::EndlessOutput)];
                test.probes
                    .retain(|&index| !never_ends.contains(&self.probes[index].bad_end));
                in_the_way = in_the_way.or(Some(failed.to_mend));
            }
        }
        in_the_way
    }

    /// If a cause gives the test's lines, the rules take it in.
    fn fault(&mut self, topic: &Topic, test: &Test, miss: &Miss) -> Fault {
        let wrong_line = WrongLine {
            aspect: miss.difference.aspect,
            view: test.view.clone(),
            before: self.rules,
            after: None,
        };
        let mut bad_end = None;
        if wrong_line.aspect == Aspect::Survives {
            bad_end = self.probes[miss.probe].bad_end;
        }
        Fault {
            part: topic.part,
            symptom: topic.symptom(miss.difference, bad_end),
            memory_error: None,
            bad_end,
            probe: miss.probe,
            suspects: self.name_a_cause(topic, test).into_iter().collect(),
            sign: Sign::Line(Box::new(wrong_line)),
        }
    }

    /// A topic that passes proves nothing if it was not tried, or if its usual mistakes would have passed too.
    fn check_that_it_was_seen(&mut self, topic: &Topic, test: &Test) {
        let mut groups = topic.groups.iter();
        if topic.reach != Reach::Broad && groups.any(|group| self.facts.untried.contains(group)) {
            self.unknown.push((topic.part, Obstacle::NoTime));
            return;
        }
        let rules = self.rules;
        let was_seen = match topic.reach {
            Reach::Essential => {
                let usual = catalogue::of_causes(topic.causes);
                let mut mistaken = usual.iter().flat_map(|usual| rules.and(usual.rules));
                mistaken.any(|mistaken| !self.allow(&test.probes, &mistaken, &test.view))
            }
            Reach::Large => test.probes.iter().all(|&index| {
                let probe = &self.probes[index];
                let halt = probe.sample.halt(&rules, &test.view, &mut self.work);
                probe.bad_end.is_none() && halt.is_none()
            }),
            Reach::Narrow | Reach::Broad => true,
        };
        if !was_seen {
            self.unknown.push((topic.part, Obstacle::NotSeen));
        }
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

    fn misses(&mut self, test: &Test) -> Vec<Miss> {
        let mut misses = Vec::new();
        for &probe in &test.probes {
            // Where the right rules give the output, it is our cause that is wrong.
            if self.allow(&[probe], &RIGHT, &test.view) {
                continue;
            }
            let sample = &self.probes[probe].sample;
            let replay = sample.replay(&self.rules, &test.view, &mut self.work);
            for difference in replay.differences {
                misses.push(Miss { probe, difference });
            }
        }
        misses
    }
}
