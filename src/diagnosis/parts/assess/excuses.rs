//! What one part gets wrong, and so what a later topic cannot be blamed for.

use super::Assessor;
use super::verdicts::Obstacle;
use crate::diagnosis::causes::comparison::{Reports, View};
use crate::diagnosis::causes::rules::RIGHT;
use crate::diagnosis::parts::Part;
use crate::diagnosis::parts::fault::OF_ECHOED_ROWS;
use crate::diagnosis::parts::probe::{LARGE_INPUTS, Probe};
use crate::diagnosis::parts::symptom::BadEnd;
use crate::diagnosis::parts::topics::{Feature, Reach, Topic};
use crate::diff::aspect::{Aspect, OfChoice};

/// Something that a part gets wrong, and that another part cannot rely on.
#[derive(Clone, Copy)]
pub(super) struct Excuse {
    pub(super) part: Part,
    about: About,
    /// Whether the theories give it, so that the model can go on as the program does.
    pub(super) is_explained: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum About {
    Lines(Aspect),
    Inputs(Feature),
}

impl Assessor<'_> {
    /// What the topic judges, less what another part gets wrong in a way that the model cannot follow.
    pub(super) fn view(&self, topic: &Topic) -> View {
        let mut aspects = topic.aspects.to_vec();
        aspects.retain(|&aspect| match self.excuse(topic, About::Lines(aspect)) {
            Some(excuse) => excuse.is_explained && topic.reach != Reach::Broad,
            None => true,
        });
        if self.probes.iter().any(ends_badly_though_small) {
            aspects.retain(|&aspect| aspect != Aspect::EndsWell);
        }
        View {
            aspects,
            reports: topic.reports,
            after: topic.event(),
        }
    }

    /// The excuse that another part gives for this, and one with no explanation if there is any.
    pub(super) fn excuse(&self, topic: &Topic, about: About) -> Option<Excuse> {
        let excuses = self.excuses.iter().copied();
        let of_others = excuses.filter(|excuse| excuse.about == about && excuse.part != topic.part);
        of_others.min_by_key(|excuse| excuse.is_explained)
    }

    /// Another part's mistake that may be behind this difference. One with no explanation comes first.
    pub(super) fn excuse_for(
        &self,
        topic: &Topic,
        probe: &Probe,
        aspect: Aspect,
    ) -> Option<Excuse> {
        let mut excuses = Vec::new();
        excuses.extend(self.excuse(topic, About::Lines(aspect)));
        for &needed in topic.needs {
            if let Some(excuse) = self.excuse(topic, About::Lines(needed))
                && (!excuse.is_explained || topic.reach == Reach::Broad)
            {
                excuses.push(excuse);
            }
        }
        for feature in Feature::ALL {
            if let Some(excuse) = self.excuse(topic, About::Inputs(feature))
                && feature.is_in(probe.sample.events)
            {
                // No cause that we know makes a program crash, but for reading past the last line.
                let may_crash = !excuse.is_explained || feature == Feature::OpenEnd;
                if may_crash || !aspect.is_about_a_crash() {
                    excuses.push(excuse);
                }
            }
        }
        if topic.reach == Reach::Large
            && probe.bad_end == Some(BadEnd::TimeOut)
            && let Some(part) = self.part_that_may_change_a_choice()
        {
            excuses.push(Excuse {
                part,
                about: About::Lines(aspect),
                is_explained: false,
            });
        }
        excuses.into_iter().min_by_key(|excuse| excuse.is_explained)
    }

    /// A wrong choice can leave the committee a thousand projects where there should be none.
    /// So can a pool that was never set.
    fn part_that_may_change_a_choice(&self) -> Option<Part> {
        for fault in &self.faults {
            if fault.may_change_a_choice() {
                return Some(fault.part);
            }
        }
        for (part, obstacle) in &self.unknown {
            if matches!(obstacle, Obstacle::UnsetMemory) {
                return Some(*part);
            }
        }
        None
    }

    pub(super) fn features_to_avoid(&self, topic: &Topic, probe: usize) -> Vec<Feature> {
        let events = self.probes[probe].sample.events;
        let mut features = Feature::ALL.to_vec();
        features.retain(|&feature| {
            !feature.is_in(events) && self.excuse(topic, About::Inputs(feature)).is_some()
        });
        features
    }

    pub(super) fn add_excuses(
        &mut self,
        topic: &Topic,
        part: Part,
        aspect: Aspect,
        is_explained: bool,
    ) {
        let excuse = |about| Excuse {
            part,
            about,
            is_explained,
        };
        if let Some(feature) = topic.spoils
            && (feature != Feature::Reading || !self.reads_its_input())
        {
            self.excuses.push(excuse(About::Inputs(feature)));
        }
        if topic.spoils_its_lines() {
            self.excuses.push(excuse(About::Lines(aspect)));
        }
    }

    pub(super) fn excuse_echoed_rows(&mut self) {
        for aspect in OF_ECHOED_ROWS {
            self.excuses.push(Excuse {
                part: Part::Wording,
                about: About::Lines(aspect),
                is_explained: false,
            });
        }
    }

    /// Whether its choices show that it has read every project and funder, whatever it then lists.
    fn reads_its_input(&mut self) -> bool {
        let mut is_shown_by = |groups: &[&str], aspect: fn(OfChoice) -> Aspect| {
            let view = View {
                aspects: vec![aspect(OfChoice::Set), aspect(OfChoice::Residual)],
                reports: Reports::Asked,
                after: None,
            };
            let mut probes = self
                .probes
                .iter()
                .filter(|probe| groups.contains(&probe.group));
            probes.all(|probe| probe.sample.halt(&RIGHT, &view, &mut self.work).is_none())
        };
        is_shown_by(&["all-fit", "two-funders"], Aspect::Selection)
            || is_shown_by(&["pool-of-several"], Aspect::Committee)
    }
}

/// Whether a small input got as far as its last report, and the program then did not end well.
fn ends_badly_though_small(probe: &Probe) -> bool {
    probe.sample.is_cut && probe.group != LARGE_INPUTS && probe.sample.has_the_committees_line()
}
