//! The causes of one wrong output, where the program cannot be asked for another.

use super::Part;
use super::table::TOPICS;
use crate::diagnosis::causes::answers::Says;
use crate::diagnosis::causes::aspect::{Aspect, OfChoice};
use crate::diagnosis::causes::comparison::{Halt, Reports, View};
use crate::diagnosis::causes::rules::RIGHT;
use crate::diagnosis::causes::search::{TooLarge, details, fitting_on, simplest, whole_causes};
use crate::diagnosis::causes::work::Work;
use crate::diagnosis::causes::{
    Cause, Evidence, SMALL_YEAR, Sample, Suspect, catalogue, each_once,
};

const MOST_EVENTS: usize = 4000;
const MOST_OUTPUT: usize = 4 << 20;
/// If more fit, the output tells too little.
const MOST_CAUSES: usize = 3;
/// Many ways of choosing give the same few projects. So the wrong sets that a cause explains must
/// have this many projects in all, and more for a formula, which is tried with hundreds of figures.
const LEAST_PROJECTS: usize = 3;
const LEAST_PROJECTS_FOR_A_FORMULA: usize = 10;

pub struct Found {
    pub causes: Vec<Cause>,
    /// Whether some misreading fits, but may do so by chance.
    pub is_unsure: bool,
}

pub fn causes_of(evidence: Evidence) -> Result<Found, TooLarge> {
    let event_count = evidence.events.list().len();
    if event_count > MOST_EVENTS || evidence.output.text().len() > MOST_OUTPUT {
        return Err(TooLarge);
    }
    let mut sample = Sample::new(evidence);
    if sample.answers.stops_early {
        // What it lacks at the end is then no evidence of a misreading.
        sample = Sample::new(Evidence {
            is_cut: true,
            ..evidence
        });
    }
    let sample = &sample;
    let work = &mut Work::in_all();
    let mut fitting = whole_causes(&[sample], work)?;
    let mut sure = fitting.clone();
    keep_the_sure(&mut sure, sample, &View::whole(), work);
    if fitting.is_empty() && event_count <= SMALL_YEAR {
        for part in Part::ALL {
            for view in views_to_try(part, sample) {
                let mut of_part = causes_in_view(part, sample, &view, work)?;
                if !of_part.is_empty() {
                    fitting.extend(of_part.clone());
                    keep_the_sure(&mut of_part, sample, &view, work);
                    sure.extend(of_part);
                    break;
                }
            }
        }
    }
    let fitting = each_once(&fitting);
    let mut causes = Vec::new();
    if fitting.len() <= MOST_CAUSES {
        causes.extend(
            each_once(&sure)
                .iter()
                .map(|suspect| suspect.cause_on(sample, None)),
        );
    }
    let is_unsure = causes.len() < fitting.len();
    Ok(Found { causes, is_unsure })
}

/// Drops those that may fit by chance. Only a set can: a wrong residual or row is evidence enough.
fn keep_the_sure(suspects: &mut Vec<Suspect>, sample: &Sample, view: &View, work: &mut Work) {
    if suspects.is_empty() {
        return;
    }
    let mut lines_of_sets = Vec::new();
    let mut has_other_evidence = false;
    for difference in sample.replay(&RIGHT, view, work).differences {
        match difference.aspect {
            Aspect::Selection(OfChoice::Set) | Aspect::Committee(OfChoice::Set) => {
                lines_of_sets.extend(difference.line);
            }
            _ => has_other_evidence = true,
        }
    }
    let mut projects = 0;
    for answer in &sample.answers.list {
        if let Says::Choice(claim) = &answer.says
            && lines_of_sets.contains(&answer.line)
        {
            projects += claim.ids.len();
        }
    }
    suspects.retain(|suspect| {
        if suspect.rules.has_right_formulas() {
            has_other_evidence || projects >= LEAST_PROJECTS
        } else {
            projects >= LEAST_PROJECTS_FOR_A_FORMULA
        }
    });
}

/// The lines that would show the part's mistake may be among those that are lost. Then any line may tell of it.
fn views_to_try(part: Part, sample: &Sample) -> Vec<View> {
    let mut views = vec![view_of(part)];
    if sample.answers.has_lost_or_extra_lines() {
        for mut view in [view_of(part), View::whole()] {
            view.aspects.retain(|aspect| !aspect.is_about_a_crash());
            view.overlooks_lost_lines = true;
            views.push(view);
        }
    }
    views
}

/// The lines that the part decides.
fn view_of(part: Part) -> View {
    let mut view = View {
        aspects: Vec::new(),
        reports: Reports::All,
        after: None,
        overlooks_lost_lines: false,
    };
    for topic in TOPICS.iter().filter(|topic| topic.part == part) {
        view.aspects.extend(topic.aspects);
    }
    view.aspects.retain(|aspect| !aspect.is_about_a_crash());
    view
}

/// The part's causes that give every line in its view.
fn causes_in_view(
    part: Part,
    sample: &Sample,
    view: &View,
    work: &mut Work,
) -> Result<Vec<Suspect>, TooLarge> {
    let mut suspects = Vec::new();
    let codes = &part.causes();
    if codes.is_empty() {
        return Ok(suspects);
    }
    let mut misreadings = catalogue::of_causes(codes);
    if view.overlooks_lost_lines {
        // Such a one would fit only because a report is then overlooked.
        misreadings.retain(|misreading| misreading.rules.final_report == RIGHT.final_report);
    }
    let fitting = simplest(fitting_on(sample, view, &misreadings, work)?);
    for variants in fitting.chunk_by(|a, b| a.code == b.code) {
        let code = variants[0].code;
        let mut scope = "On this input";
        if sample.halt(&variants[0].rules, view, work) == Some(Halt::Lost) {
            scope = "As far as this output can be followed";
        } else if view.overlooks_lost_lines {
            scope = "Apart from the lines that are missing or extra";
        }
        let message = format!(
            "{scope}, in all that the part `{part}` decides, your program behaves as if it {}.{} \
             Something else is wrong too.",
            code.behaviour(),
            details(variants)
        );
        let cause = Cause {
            code,
            message,
            whole: false,
            line: None,
            subject: None,
        };
        let rules = variants[0].rules;
        suspects.push(Suspect { cause, rules });
    }
    Ok(suspects)
}
