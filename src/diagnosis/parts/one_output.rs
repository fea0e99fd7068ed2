//! The causes of one wrong output, where the program cannot be asked for another.

use super::Part;
use super::table::TOPICS;
use crate::diagnosis::causes::comparison::{Halt, Reports, View};
use crate::diagnosis::causes::rules::RIGHT;
use crate::diagnosis::causes::search::{TooLarge, details, fitting_on, simplest, whole_causes};
use crate::diagnosis::causes::work::Work;
use crate::diagnosis::causes::{
    Cause, Evidence, SMALL_YEAR, Sample, Suspect, catalogue, each_once,
};
use crate::diff::LARGEST_EXPLAINED;
use crate::diff::aspect::{Aspect, OfChoice};
use crate::diff::walk::REPORT;

/// If more causes fit, the output tells too little.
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
    if evidence.events.list().len() > SMALL_YEAR || evidence.output.text().len() > LARGEST_EXPLAINED
    {
        return Err(TooLarge);
    }
    let mut sample = Sample::new(evidence);
    let reports = sample.outline.count(REPORT);
    if sample.outline.lacks_its_end() && reports.printed < reports.due {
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
    if fitting.is_empty() {
        let ends_early = sample.replay(&RIGHT, &View::whole(), work).halt == Some(Halt::Lost);
        for part in Part::ALL {
            let mut views = vec![view_of(part)];
            // The lines that would show the part's mistake may be past that end. Then any line may tell of it.
            if ends_early {
                views.push(View::whole());
            }
            for view in views {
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
    for printed in sample.outline.reading.answers() {
        if let Some(claim) = printed.claim()
            && lines_of_sets.contains(&printed.line.number)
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

/// The lines that the part decides.
fn view_of(part: Part) -> View {
    let mut view = View {
        aspects: Vec::new(),
        reports: Reports::All,
        after: None,
    };
    for topic in TOPICS.iter().filter(|topic| topic.part == part) {
        view.aspects.extend(topic.aspects);
    }
    view.aspects.retain(|&aspect| aspect != Aspect::Survives);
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
    let misreadings = catalogue::of_causes(codes);
    let fitting = simplest(fitting_on(sample, view, &misreadings, work)?);
    for variants in fitting.chunk_by(|a, b| a.code == b.code) {
        let code = variants[0].code;
        let mut opening = "On this input";
        if sample.halt(&variants[0].rules, view, work).is_some() {
            opening = "As far as this output can be followed";
        }
        let message = format!(
            "{opening}, {} your program behaves as if it {}.{} Something else is wrong too.",
            scope_of(part),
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

fn scope_of(part: Part) -> &'static str {
    match part {
        Part::Selection => "in its selections",
        Part::Withdrawal => "after a withdrawal",
        Part::Cancellation => "after a cancellation",
        Part::Committee => "at the end of the year",
        Part::Wording | Part::Report | Part::Size => "in its reports",
    }
}
