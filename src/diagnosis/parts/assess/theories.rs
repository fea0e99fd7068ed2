//! Names a topic's cause, and keeps it only if the other inputs bear it out.

use super::Assessor;
use crate::diagnosis::causes::catalogue::{self, Misreading};
use crate::diagnosis::causes::comparison::View;
use crate::diagnosis::causes::rules::{RIGHT, Rules};
use crate::diagnosis::causes::search::{TooLarge, details, simplest, whole_causes};
use crate::diagnosis::causes::{Cause, SMALL_YEAR, Suspect};
use crate::diagnosis::parts::Part;
use crate::diagnosis::parts::fault::{Fault, Sign};
use crate::diagnosis::parts::table::TOPICS;
use crate::diagnosis::parts::topics::Topic;
use crate::text::{CauseCode, count};

const MOST_THEORIES: usize = 16;
const CONFIRMATIONS: usize = 3;

/// One account of all the causes that have been named, with a variant of each.
#[derive(Clone)]
pub(super) struct Theory {
    pub(super) rules: Rules,
    misreadings: Vec<Misreading>,
}

impl Theory {
    pub(super) const RIGHT: Self = Self {
        rules: RIGHT,
        misreadings: Vec::new(),
    };

    fn without(&self, dropped: CauseCode) -> Rules {
        let mut rules = RIGHT;
        for misreading in &self.misreadings {
            if misreading.code != dropped {
                rules = rules.and(misreading.rules).unwrap_or(rules);
            }
        }
        rules
    }
}

impl Assessor<'_> {
    /// The topic's one cause that, added to a theory, gives all its probes. The theories take it in.
    pub(super) fn name_a_cause(
        &mut self,
        topic: &Topic,
        probes: &[usize],
        view: &View,
    ) -> Option<Suspect> {
        let mut fitting = Vec::new();
        let mut theories = Vec::new();
        for misreading in catalogue::of_causes(topic.causes) {
            for index in 0..self.theories.len() {
                let Some(rules) = self.theories[index].rules.and(misreading.rules) else {
                    continue;
                };
                if self.allow(probes, &rules, view) {
                    let mut misreadings = self.theories[index].misreadings.clone();
                    misreadings.push(misreading);
                    theories.push(Theory { rules, misreadings });
                    fitting.push(misreading);
                }
            }
        }
        let fitting = simplest(fitting);
        let first = *fitting.first()?;
        if fitting.iter().any(|other| other.code != first.code) {
            return None;
        }
        theories.retain(|theory| {
            let added = theory.misreadings.last().map(|added| added.rules);
            fitting.iter().any(|simple| Some(simple.rules) == added)
        });
        theories.truncate(MOST_THEORIES);
        self.theories = theories;
        Some(suspect(&fitting, topic, probes.len()))
    }

    /// Each fault with the causes that all the inputs bear out. One cause that gives every line of every output
    /// says more than one for each topic.
    pub(super) fn faults_with_causes(&mut self) -> Vec<Fault> {
        let whole = self.whole_causes();
        let theories = self.theories.clone();
        let mut faults = self.faults.clone();
        if !whole.is_empty() {
            // The topic that suggests a cause is the one to show it on.
            faults.sort_by_key(|fault| fault.suspects.is_empty());
        }
        // A program that funds nothing, even where all fits, would fit the causes of many later topics.
        let mut unexplained = Vec::new();
        for fault in &mut faults {
            let standing = theories
                .iter()
                .find(|theory| self.cause_stands(fault, theory));
            let Sign::Difference(trace) = &mut fault.sign else {
                continue;
            };
            let lines = (fault.part, trace.aspect);
            // The large inputs were no evidence for a whole cause.
            if let Some(first) = whole.first()
                && fault.part != Part::Size
            {
                trace.before = RIGHT;
                trace.after = Some(first.rules);
                trace.theory = Some(first.rules);
                fault.suspects.clone_from(&whole);
            } else if let Some(theory) = standing
                && !unexplained.contains(&lines)
            {
                trace.theory = Some(theory.rules);
            } else {
                fault.suspects.clear();
                unexplained.push(lines);
            }
        }
        faults
    }

    /// It must give the whole line that shows the fault, and no input may speak against it.
    /// Where the theory leaves some of the same lines unexplained,
    /// it must also explain `CONFIRMATIONS` inputs that it was not found on.
    fn cause_stands(&mut self, fault: &Fault, theory: &Theory) -> bool {
        let Some(suspect) = fault.suspects.first() else {
            return false;
        };
        let Sign::Difference(trace) = &fault.sign else {
            return false;
        };
        if !fault.is_given_by(&theory.rules, &self.probes[fault.probe].sample) {
            return false;
        }
        let without = theory.without(suspect.cause.code);
        let mut confirmations = 0;
        let mut leaves_some = false;
        for topic in TOPICS.iter().filter(|topic| topic.part == fault.part) {
            let was_found_here = topic.causes.contains(&suspect.cause.code);
            let mut view = self.view(topic);
            view.aspects.retain(|&aspect| aspect == trace.aspect);
            for probe in self.probes_of(topic) {
                let fits_with = self.allow(&[probe], &theory.rules, &view);
                let fits_without = self.allow(&[probe], &without, &view);
                if fits_without && !fits_with {
                    return false;
                }
                leaves_some |= !fits_with;
                if fits_with && !fits_without && !was_found_here {
                    confirmations += 1;
                }
            }
        }
        !leaves_some || confirmations >= CONFIRMATIONS
    }

    fn whole_causes(&mut self) -> Vec<Suspect> {
        if self.faults.iter().any(|fault| fault.bad_end.is_some()) {
            return Vec::new();
        }
        let mut samples = Vec::new();
        for probe in self.probes {
            if probe.sample.events.list().len() <= SMALL_YEAR {
                samples.push(&probe.sample);
            }
        }
        whole_causes(&samples, &mut self.work).unwrap_or_else(|TooLarge| Vec::new())
    }
}

/// `variants` are all of one cause.
fn suspect(variants: &[Misreading], topic: &Topic, inputs: usize) -> Suspect {
    let misreading = variants[0];
    let message = format!(
        "On the {} that test {}, your program behaves as if it {}.{}",
        count(inputs, "input"),
        topic.subject,
        misreading.code.behaviour(),
        details(variants)
    );
    let cause = Cause {
        code: misreading.code,
        message,
        whole: false,
        line: None,
        subject: None,
    };
    Suspect {
        cause,
        rules: misreading.rules,
    }
}
