//! Names a topic's cause, and keeps it only if the other inputs bear it out.

use super::{Assessor, Test};
use crate::diagnosis::causes::catalogue::{self, Misreading};
use crate::diagnosis::causes::comparison::View;
use crate::diagnosis::causes::rules::{RIGHT, Rules};
use crate::diagnosis::causes::search::{TooLarge, details, simplest, whole_causes};
use crate::diagnosis::causes::{Cause, SMALL_YEAR, Suspect};
use crate::diagnosis::parts::Part;
use crate::diagnosis::parts::fault::{Fault, Sign};
use crate::diagnosis::parts::probe::{CASES, LARGE_INPUTS};
use crate::diagnosis::parts::symptom::part_of;
use crate::diagnosis::parts::topics::Topic;
use crate::text::{CauseCode, count};

const CONFIRMATIONS: usize = 3;

impl Assessor<'_> {
    /// The topic's one cause that, added to the rules, gives all its probes. The rules take it in.
    pub(super) fn name_a_cause(&mut self, topic: &Topic, test: &Test) -> Option<Suspect> {
        let mut fitting = Vec::new();
        for misreading in catalogue::of_causes(topic.causes) {
            if let Some(rules) = self.rules.and(misreading.rules)
                && self.allow(&test.probes, &rules, &test.view)
            {
                fitting.push(misreading);
            }
        }
        let fitting = simplest(fitting);
        let first = *fitting.first()?;
        if fitting.iter().any(|other| other.code != first.code) {
            return None;
        }
        let variants = fitting.iter();
        let best = *variants.min_by_key(|variant| self.probes_against(variant, &test.view))?;
        self.rules = self.rules.and(best.rules)?;
        self.misreadings.push(best);
        Some(suspect(&fitting, topic, test.probes.len()))
    }

    /// The topic's own inputs may not tell the variants of a cause apart, so the other small inputs are asked.
    fn probes_against(&mut self, variant: &Misreading, view: &View) -> usize {
        let rules = self.rules.and(variant.rules).unwrap_or(self.rules);
        let mut against = 0;
        for probe in self.probes {
            let is_ours = probe.group != CASES && probe.group != LARGE_INPUTS;
            if is_ours && probe.sample.refutes(&rules, view, &mut self.work) {
                against += 1;
            }
        }
        against
    }

    /// Leaves each fault the causes that all the inputs bear out. One cause that gives every line of every output
    /// says more than one for each topic.
    pub(super) fn confirm_causes(&mut self) {
        let whole = self.whole_causes();
        let mut faults = std::mem::take(&mut self.faults);
        if !whole.is_empty() {
            // The topic that suggests a cause is the one to show it on.
            faults.sort_by_key(|fault| fault.suspects.is_empty());
        }
        // A program that funds nothing, even where all fits, would fit the causes of many later topics.
        let mut unexplained = Vec::new();
        for fault in &mut faults {
            let stands = self.cause_stands(fault);
            let Sign::Line(line) = &mut fault.sign else {
                continue;
            };
            let sort = (fault.part, line.aspect);
            // The large inputs were no evidence for a whole cause.
            if let Some(first) = whole.first()
                && fault.part != Part::Size
            {
                line.before = RIGHT;
                line.after = Some(first.rules);
                fault.suspects.clone_from(&whole);
            } else if stands && !unexplained.contains(&sort) {
                line.after = Some(self.rules);
            } else {
                fault.suspects.clear();
                unexplained.push(sort);
            }
        }
        self.faults = faults;
    }

    /// The cause must give the whole line that shows the fault, and no input may speak against it. Where the rules
    /// leave some of the same lines unexplained, it must also explain some inputs that it was not found on.
    fn cause_stands(&mut self, fault: &Fault) -> bool {
        let (Some(suspect), Sign::Line(line)) = (fault.suspects.first(), &fault.sign) else {
            return false;
        };
        if !self.rules_give_the_line_of(fault) {
            return false;
        }
        let with = self.rules;
        let without = self.rules_without(suspect.cause.code);
        let mut tests = self.tests.clone();
        tests.retain(|(topic, _)| topic.part == fault.part);
        let mut confirmations = 0;
        let mut leaves_some = false;
        for (topic, Test { probes, mut view }) in tests {
            let was_found_here = topic.causes.contains(&suspect.cause.code);
            view.aspects.retain(|&aspect| aspect == line.aspect);
            for probe in probes {
                let fits_with = self.allow(&[probe], &with, &view);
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

    /// Only a choice's line is all one part's. A row shows the work of several, and is not asked about.
    fn rules_give_the_line_of(&mut self, fault: &Fault) -> bool {
        let sample = &self.probes[fault.probe].sample;
        let line = fault.line_in(sample);
        if line.is_none() || fault.part == Part::Report {
            return true;
        }
        let replay = sample.replay(&self.rules, &View::whole(), &mut self.work);
        let mut differences = replay.differences.iter();
        !differences.any(|one| one.line == line && part_of(one.aspect) == fault.part)
    }

    fn rules_without(&self, dropped: CauseCode) -> Rules {
        let mut rules = RIGHT;
        for misreading in &self.misreadings {
            if misreading.code != dropped {
                rules = rules.and(misreading.rules).unwrap_or(rules);
            }
        }
        rules
    }

    fn whole_causes(&mut self) -> Vec<Suspect> {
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
