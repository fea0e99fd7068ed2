//! When a part is not wrong, and still cannot be called right.

use super::Assessor;
use super::excuses::About;
use super::verdicts::Obstacle;
use crate::diagnosis::causes::catalogue;
use crate::diagnosis::causes::comparison::View;
use crate::diagnosis::parts::topics::{Reach, Topic};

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
            let excuse = aspects.find_map(|&aspect| self.excuse(topic, About::Lines(aspect)));
            let obstacle = excuse.map_or(Obstacle::NotSeen, |excuse| Obstacle::Part(excuse.part));
            self.unknown.push((topic.part, obstacle));
        }
    }
}
