//! The work on one pair of texts, in steps, so that the page can show each answer as soon as it is known.

use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use super::contents::{FileKind, likely_kind};
use super::picture::{COMMITTEE, Judged, Painter};
use super::place::{self, Destination};
use super::{LARGEST_FILE, given_up, obstacle, read, shown, to_json, with_engines};
use crate::checker::lint::describe;
use crate::checker::{Checked, Events};
use crate::diagnosis::report::explain_all;
use crate::diagnosis::seek_causes;
use crate::diff::side_by_side::{self, Row};
use crate::diff::{Strictness, judge, report};
use crate::interpreter::{Decision, transcript};
use crate::text::{Code, INPUT, Message, Spot, advice};

const MOST_MESSAGES: usize = 500;
const LONGEST_TRANSCRIPT: usize = 4 * LARGEST_FILE;

#[wasm_bindgen]
pub struct Session {
    checked: Checked,
    judged: Option<Judged>,
    /// Those that a picture has needed so far, in order.
    decisions: Vec<Decision>,
    /// Both outputs, once a place has needed them.
    rows: Vec<Row>,
}

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(events: Vec<u8>) -> Result<Self, String> {
        let source = read(events, FileKind::Events)?;
        let checked = with_engines(|engines| Checked::new(source, MOST_MESSAGES, engines.progress));
        Ok(Self {
            checked,
            judged: None,
            decisions: Vec::new(),
            rows: Vec::new(),
        })
    }

    pub fn check(&self) -> String {
        let problems = &self.checked.problems;
        let mut summary = problems.summary();
        if problems.kept.is_empty() {
            summary = "no findings".to_owned();
        } else if problems.omitted() > 0 {
            summary += &format!(" ({} not shown)", problems.omitted());
        }
        let mut errors_first = problems.kept.clone();
        errors_first.sort_by_key(|problem| !problem.is_error());
        let source = &self.checked.source;
        let mut shown = Vec::new();
        for problem in &errors_first {
            shown.push(shown::Message::new(&describe(problem, source), &[source]));
        }
        to_json(
            json!({ "summary": summary, "findings": shown, "obstacle": obstacle::sentences(&self.checked) }),
        )
    }

    /// Fails if the input cannot be run, and says why.
    #[wasm_bindgen(js_name = ensureValid)]
    pub fn ensure_valid(&self, output: Vec<u8>) -> Result<(), String> {
        if let Ok(output) = read(output, FileKind::Output)
            && self.checked.is_swapped_with(&output)
        {
            return Err(
                "The two texts seem to be swapped: the input goes in the first editor.".to_owned(),
            );
        }
        valid(&self.checked)?;
        Ok(())
    }

    pub fn run(&self) -> Result<String, String> {
        let events = valid(&self.checked)?;
        with_engines(|engines| transcript(events, LONGEST_TRANSCRIPT, engines)).map_err(given_up)
    }

    pub fn diff(&mut self, output: Vec<u8>) -> Result<String, String> {
        let events = valid(&self.checked)?;
        let output = read(output, FileKind::Output)?;
        if likely_kind(&output) == Some(FileKind::Events) {
            return Err(format!(
                "What is given as your output is an input. {}",
                advice::ONE_INPUT
            ));
        }
        let judgement =
            with_engines(|engines| judge(events, &output, Strictness::Lenient, engines));
        let judgement = judgement.map_err(given_up)?;
        let judged = Judged { output, judgement };
        let answer = json!({
            "verdict": judged.judgement.verdict(),
            "gloss": report::gloss(&judged.judgement),
            "hasOtherSets": judged.judgement.choices.lines_of_other_sets().next().is_some(),
            "findings": self.with_moments(&judged.judgement.findings, events, &judged),
            "notes": self.with_moments(&judged.judgement.notes, events, &judged),
        });
        self.judged = Some(judged);
        self.decisions.clear();
        self.rows.clear();
        Ok(to_json(answer))
    }

    fn with_moments(
        &self,
        messages: &[Message],
        events: &Events,
        judged: &Judged,
    ) -> Vec<shown::Message> {
        let printings = place::printings(events);
        let files = [&self.checked.source, &judged.output];
        let mut all = Vec::new();
        for message in messages.iter().take(MOST_MESSAGES) {
            let mut shown = shown::Message::new(message, &files);
            shown.moment = message.line_in(INPUT);
            // Stray text has a place among the lines, but is about no event.
            if let Some(position) = message.position
                && message.code != Code::StrayText
            {
                shown.moment = printings.get(position.step).map(|step| step.moment);
            }
            all.push(shown);
        }
        all
    }

    /// Where the JSON of a `Destination` leads in each output, and the rows around that place.
    pub fn locate(&mut self, destination: &str) -> Result<String, String> {
        let events = valid(&self.checked)?;
        let destination: Destination =
            serde_json::from_str(destination).map_err(|error| error.to_string())?;
        if self.rows.is_empty()
            && let Some(Judged { output, judgement }) = &self.judged
        {
            // The output stands beside the lines that the findings ask for.
            let choices = &judgement.choices;
            self.rows = with_engines(|engines| {
                side_by_side::rows(
                    events,
                    output,
                    choices,
                    Strictness::Lenient,
                    side_by_side::ALL_LINES,
                    engines,
                )
            });
        }
        let mut spots = place::find(&destination, events, &self.rows);
        // After another set, `run` has a report's rows in another order, so only the report's start is known there.
        if let (Some(position), Some(judged)) = (destination.position, &self.judged)
            && let Some(step) = place::printings(events).get(position.step)
        {
            let mut others = judged.judgement.choices.lines_of_other_sets();
            let is_reordered = others.any(|line| line.unwrap_or(COMMITTEE) < step.moment);
            if is_reordered && position.right.line != step.first_line {
                spots.right = Some(Spot::on(step.first_line));
            }
        }
        let comparison = shown::comparison(&self.rows, spots.row);
        Ok(to_json(json!({ "spots": spots, "comparison": comparison })))
    }

    pub fn causes(&mut self) -> Result<String, String> {
        let events = valid(&self.checked)?;
        let mut causes = Vec::new();
        let mut notes = Vec::new();
        let mut is_explained = false;
        if let Some(Judged { output, judgement }) = &mut self.judged {
            with_engines(|engines| engines.progress.begin("looking for a cause", 0));
            let notes_shown = judgement.notes.len();
            let found = seek_causes(judgement, events, output);
            is_explained = explain_all(&found);
            causes.extend(found.iter().map(shown::cause));
            for note in &judgement.notes[notes_shown..] {
                notes.push(shown::Message::new(note, &[]));
            }
        }
        Ok(to_json(
            json!({ "causes": causes, "notes": notes, "isExplained": is_explained }),
        ))
    }

    /// The year after the event on this line, or the last one before it. `start` is the id of the
    /// project to follow the committee from, and `subject` is a finding's.
    pub fn picture(
        &mut self,
        line: u32,
        start: Option<String>,
        subject: Option<String>,
    ) -> Result<String, String> {
        let painter = Painter {
            events: valid(&self.checked)?,
            judged: self.judged.as_ref(),
            start: start.and_then(|id| id.parse().ok()),
            subject: subject.and_then(|text| shown::subject_from(&text)),
        };
        let picture = with_engines(|engines| painter.picture(line, &mut self.decisions, engines));
        picture.map(to_json).map_err(given_up)
    }
}

fn valid(checked: &Checked) -> Result<&Events, String> {
    checked
        .events()
        .ok_or("The input has errors, so nothing was run. Correct them first.".to_owned())
}
