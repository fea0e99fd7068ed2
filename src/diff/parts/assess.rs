//! Goes through the topics in order, and blames a part only for what no earlier mistake explains.

use super::fault::{Departure, Fault, Sign};
use super::table::TOPICS;
use super::topics::{Feature, LARGE_INPUTS, Probe, Reach, Topic};
use super::wording::{self, Wording};
use super::{JudgedPart, Part, PartVerdict};
use crate::diff::Strictness;
use crate::diff::causes::answers::claims;
use crate::diff::causes::aspect::{Aspect, OfChoice};
use crate::diff::causes::catalogue::{self, Misreading};
use crate::diff::causes::comparison::{Reports, View};
use crate::diff::causes::rules::{RIGHT, Rules};
use crate::diff::causes::search::{TooLarge, simplest, whole_causes};
use crate::diff::causes::work::Work;
use crate::diff::causes::{Cause, SMALL_YEAR, Suspect};
use crate::text::{Code, count};

const MOST_THEORIES: usize = 16;
const CONFIRMATIONS: usize = 3;

/// Each part's verdict, in the order of `Part::ALL`. A probe of no topic's group is evidence for a
/// whole cause only. A large input that is not among the probes is taken to have passed.
pub fn assess(probes: &[Probe], strictness: Strictness) -> Vec<JudgedPart> {
    let mut assessor = Assessor {
        probes,
        theories: vec![Theory::RIGHT],
        doubts: Vec::new(),
        faults: Vec::new(),
        hidden: Vec::new(),
        work: Work::default(),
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

/// One account of all the causes that have been named, with a variant of each.
#[derive(Clone)]
struct Theory {
    rules: Rules,
    misreadings: Vec<Misreading>,
}

impl Theory {
    const RIGHT: Self = Self {
        rules: RIGHT,
        misreadings: Vec::new(),
    };

    fn without(&self, dropped: Code) -> Rules {
        let mut rules = RIGHT;
        for misreading in &self.misreadings {
            if misreading.code != dropped {
                rules = rules.and(misreading.rules).unwrap_or(rules);
            }
        }
        rules
    }
}

/// Something that a part gets wrong, and that another part cannot rely on.
#[derive(Clone, Copy)]
struct Doubt {
    part: Part,
    about: About,
    /// Whether the theories give it, so that the model can go on as the program does.
    is_explained: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum About {
    Lines(Aspect),
    Inputs(Feature),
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
    fn try_topic(&mut self, topic: &Topic) {
        let view = self.view(topic);
        let probes = self.probes_of(topic);
        let mut fitting = self.theories.clone();
        fitting.retain(|theory| self.allow(&probes, &theory.rules, &view));
        if !fitting.is_empty() {
            self.theories = fitting;
            self.check_that_it_was_seen(topic, &probes, &view);
            return;
        }

        let before = self.theories[0].rules;
        let misses = self.misses(topic, &probes, &before, &view);
        let is_explicable = |miss: &&Miss| miss.excuse.is_none_or(|doubt| doubt.is_explained);
        let mut blamed = misses.iter().find(|miss| miss.excuse.is_none());
        let mut misreading = None;
        if let Some(explicable) = misses.iter().find(is_explicable) {
            misreading = self.name_a_cause(topic, &probes, &view);
            if misreading.is_some() {
                blamed = blamed.or(Some(explicable));
            }
        }
        match blamed {
            Some(miss) => {
                let departure = Departure {
                    aspect: miss.aspect,
                    view,
                    before,
                    after: misreading.map(|_| self.theories[0].rules),
                    avoided: self.features_to_avoid(topic, miss.probe),
                };
                let suspect = misreading.map(|named| suspect(named, topic, probes.len()));
                let fault = Fault {
                    part: topic.part,
                    subject: topic.subject,
                    probe: miss.probe,
                    suspects: suspect.into_iter().collect(),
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
                self.raise_doubts(topic, part, miss.aspect, misreading.is_some());
            }
        }
    }

    /// What the topic judges, less what another part gets wrong in a way that the model cannot follow.
    fn view(&self, topic: &Topic) -> View {
        let mut aspects = topic.aspects.to_vec();
        aspects.retain(|&aspect| match self.doubt(topic, About::Lines(aspect)) {
            Some(doubt) => doubt.is_explained && topic.reach != Reach::Broad,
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

    fn probes_of(&self, topic: &Topic) -> Vec<usize> {
        let mut indexes = Vec::new();
        for (index, probe) in self.probes.iter().enumerate() {
            if topic.groups.contains(&probe.group) {
                indexes.push(index);
            }
        }
        indexes
    }

    /// Another part's doubt about this, and one with no explanation if there is any.
    fn doubt(&self, topic: &Topic, about: About) -> Option<Doubt> {
        let doubts = self.doubts.iter().copied();
        let of_others = doubts.filter(|doubt| doubt.about == about && doubt.part != topic.part);
        of_others.min_by_key(|doubt| doubt.is_explained)
    }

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

    fn excuse(&self, topic: &Topic, probe: &Probe, aspect: Aspect) -> Option<Doubt> {
        let mut excuses = Vec::new();
        excuses.extend(self.doubt(topic, About::Lines(aspect)));
        for &needed in topic.needs {
            if let Some(doubt) = self.doubt(topic, About::Lines(needed))
                && (!doubt.is_explained || topic.reach == Reach::Broad)
            {
                excuses.push(doubt);
            }
        }
        for feature in Feature::ALL {
            if let Some(doubt) = self.doubt(topic, About::Inputs(feature))
                && feature.is_in(probe.sample.events)
            {
                // No cause that we know makes a program crash, but for reading past the last line.
                let may_crash = !doubt.is_explained || feature == Feature::OpenEnd;
                if may_crash || !aspect.is_about_a_crash() {
                    excuses.push(doubt);
                }
            }
        }
        if topic.reach == Reach::Large && probe.has_timed_out {
            // A wrong choice can leave the committee a thousand projects where there should be none.
            let mut faults = self.faults.iter();
            if let Some(fault) = faults.find(|fault| fault.may_change_a_choice()) {
                excuses.push(Doubt {
                    part: fault.part,
                    about: About::Lines(aspect),
                    is_explained: false,
                });
            }
        }
        excuses.into_iter().min_by_key(|doubt| doubt.is_explained)
    }

    /// The topic's one cause that, added to a theory, gives all its probes. The theories take it in.
    fn name_a_cause(&mut self, topic: &Topic, probes: &[usize], view: &View) -> Option<Misreading> {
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
        Some(first)
    }

    fn features_to_avoid(&self, topic: &Topic, probe: usize) -> Vec<Feature> {
        let events = self.probes[probe].sample.events;
        let mut features = Feature::ALL.to_vec();
        features.retain(|&feature| {
            !feature.is_in(events) && self.doubt(topic, About::Inputs(feature)).is_some()
        });
        features
    }

    fn raise_doubts(&mut self, topic: &Topic, part: Part, aspect: Aspect, is_explained: bool) {
        let doubt = |about| Doubt {
            part,
            about,
            is_explained,
        };
        if let Some(feature) = topic.spoils
            && (feature != Feature::Reading || !self.reads_its_input())
        {
            self.doubts.push(doubt(About::Inputs(feature)));
        }
        if topic.spoils_its_lines() {
            self.doubts.push(doubt(About::Lines(aspect)));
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
            probes.all(|probe| {
                probe
                    .sample
                    .halt(&RIGHT, &view, None, &mut self.work)
                    .is_none()
            })
        };
        is_shown_by(&["all-fit", "two-funders"], Aspect::Selection)
            || is_shown_by(&["pool-of-several"], Aspect::Committee)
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

    /// A few inputs can fit a cause by chance, so each is tried on all the inputs of its part.
    fn withdraw_weak_causes(&mut self) {
        let mut faults = std::mem::take(&mut self.faults);
        for fault in &mut faults {
            let theories = self.theories.clone();
            if !theories
                .iter()
                .any(|theory| self.cause_stands(fault, theory))
            {
                fault.suspects.clear();
            }
        }
        self.faults = faults;
    }

    /// No input may speak against it. Where the theory leaves some of the same lines unexplained,
    /// it must also explain `CONFIRMATIONS` inputs that it was not found on.
    fn cause_stands(&mut self, fault: &Fault, theory: &Theory) -> bool {
        let (Some(suspect), Sign::Difference(departure)) = (fault.suspects.first(), &fault.sign)
        else {
            return false;
        };
        let without = theory.without(suspect.cause.code);
        let mut confirmations = 0;
        let mut leaves_some = false;
        for topic in TOPICS.iter().filter(|topic| topic.part == fault.part) {
            let mut view = self.view(topic);
            view.aspects.retain(|&aspect| aspect == departure.aspect);
            for probe in self.probes_of(topic) {
                let fits_with = self.allow(&[probe], &theory.rules, &view);
                let fits_without = self.allow(&[probe], &without, &view);
                if fits_without && !fits_with {
                    return false;
                }
                leaves_some |= !fits_with;
                if fits_with && !fits_without && topic.subject != fault.subject {
                    confirmations += 1;
                }
            }
        }
        !leaves_some || confirmations >= CONFIRMATIONS
    }

    /// One cause that gives every line of every output says more than one for each topic.
    fn prefer_whole_causes(&mut self) {
        let mut samples = Vec::new();
        for probe in self.probes {
            if probe.sample.events.list().len() <= SMALL_YEAR {
                samples.push(&probe.sample);
            }
        }
        let whole = whole_causes(&samples).unwrap_or_else(|TooLarge| Vec::new());
        let Some(first) = whole.first() else {
            return;
        };
        // The topic that names a cause is the one to show it on.
        self.faults.sort_by_key(|fault| fault.suspects.is_empty());
        for fault in &mut self.faults {
            // Neither of these was evidence for it.
            let is_its_own = !fault.is_a_crash() && fault.part != Part::Size;
            if is_its_own && let Sign::Difference(departure) = &mut fault.sign {
                departure.before = RIGHT;
                departure.after = Some(first.rules);
                fault.suspects.clone_from(&whole);
            }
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

/// Whether a small input got as far as its last report, and the program then did not end well.
fn ends_badly_though_small(probe: &Probe) -> bool {
    let answers = &probe.sample.answers;
    answers.is_cut
        && probe.group != LARGE_INPUTS
        && claims(&answers.list).any(|claim| claim.funder.is_none())
}

fn suspect(misreading: Misreading, topic: &Topic, inputs: usize) -> Suspect {
    let message = format!(
        "On the {} that test {}, your program behaves as if it {}.",
        count(inputs, "input"),
        topic.subject,
        misreading.code.mistake()
    );
    let cause = Cause {
        code: misreading.code,
        message,
        whole: false,
    };
    Suspect {
        cause,
        rules: misreading.rules,
    }
}
