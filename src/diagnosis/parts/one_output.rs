//! The causes of one wrong output, where the program cannot be asked for another.

use super::Part;
use super::table::TOPICS;
use super::topics::Reach;
use crate::diagnosis::causes::aspect::Aspect;
use crate::diagnosis::causes::comparison::{Reports, View};
use crate::diagnosis::causes::search::{TooLarge, fitting_on, simplest, whole_causes};
use crate::diagnosis::causes::{Cause, Evidence, SMALL_YEAR, Sample, Suspect, catalogue};

const MOST_EVENTS: usize = 4000;
const MOST_OUTPUT: usize = 4 << 20;
/// If more fit, the output tells too little.
const MOST_CAUSES: usize = 3;

pub fn causes_of(evidence: Evidence) -> Result<Vec<Cause>, TooLarge> {
    let event_count = evidence.events.list().len();
    if event_count > MOST_EVENTS || evidence.output.text().len() > MOST_OUTPUT {
        return Err(TooLarge);
    }
    let sample = &Sample::new(evidence);
    let mut suspects = whole_causes(&[sample])?;
    if suspects.is_empty() && event_count <= SMALL_YEAR {
        for part in Part::ALL {
            add_causes_of_part(part, sample, &mut suspects)?;
        }
    }
    if suspects.len() > MOST_CAUSES {
        return Ok(Vec::new());
    }
    Ok(suspects
        .iter()
        .map(|suspect| suspect.cause_on(sample, None))
        .collect())
}

/// Those that give every line that the part decides.
fn add_causes_of_part(
    part: Part,
    sample: &Sample,
    suspects: &mut Vec<Suspect>,
) -> Result<(), TooLarge> {
    // With a line too many or too few, it is not sure which line is whose.
    let mut view = View {
        aspects: vec![Aspect::NoExtraChoice, Aspect::ReportPrinted],
        reports: Reports::All,
        after: None,
    };
    let mut codes = Vec::new();
    for topic in TOPICS {
        if topic.part == part && topic.reach != Reach::Large {
            view.aspects.extend(topic.aspects);
            codes.extend(topic.causes);
        }
    }
    if codes.is_empty() {
        return Ok(());
    }
    for misreading in simplest(fitting_on(sample, &view, &catalogue::of_causes(&codes))?) {
        let code = misreading.code;
        if suspects.iter().any(|known| known.cause.code == code) {
            continue;
        }
        let message = format!(
            "On this input, in all that the part `{part}` decides, your program behaves as if it {}. \
             Something else is wrong too.",
            code.behaviour()
        );
        let cause = Cause {
            code,
            message,
            whole: false,
        };
        let rules = misreading.rules;
        suspects.push(Suspect { cause, rules });
    }
    Ok(())
}
