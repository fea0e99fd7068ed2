//! The work on one pair of texts, in steps, so that the page can show each answer as soon as it is known.

use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use super::picture::{Judged, Painter, moment_of};
use super::{LARGEST_FILE, given_up, obstacle, read, shown, to_json, with_engines};
use crate::checker::lint::describe;
use crate::checker::lint::fix::has_mostly_events;
use crate::checker::{Checked, Events};
use crate::diagnosis::seek_causes;
use crate::diff::nearest::EarlierSets;
use crate::diff::side_by_side;
use crate::diff::{Strictness, judge, report};
use crate::interpreter::{Decision, transcript};
use crate::text::Message;

const MOST_MESSAGES: usize = 500;
const LONGEST_TRANSCRIPT: usize = 4 * LARGEST_FILE;

#[wasm_bindgen]
pub struct Session {
    checked: Checked,
    judged: Option<Judged>,
    /// Those that a picture has needed so far, in order.
    decisions: Vec<Decision>,
}

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(events: Vec<u8>) -> Result<Self, String> {
        let source = read(events)?;
        let checked = with_engines(|engines| Checked::new(source, MOST_MESSAGES, engines.progress));
        Ok(Self {
            checked,
            judged: None,
            decisions: Vec::new(),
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

    /// Fails if the input cannot be run or the output is none, and says why.
    #[wasm_bindgen(js_name = ensureValid)]
    pub fn ensure_valid(&self, output: Vec<u8>) -> Result<(), String> {
        let output = read(output)?;
        if self.checked.is_swapped_with(&output) {
            return Err(
                "The two texts seem to be swapped: the input goes in the first editor.".to_owned(),
            );
        }
        valid(&self.checked)?;
        if has_mostly_events(&output) {
            let problem = "What is given as your output is an input. \
                Run your program on it, and give what the program prints.";
            return Err(problem.to_owned());
        }
        Ok(())
    }

    pub fn run(&self) -> Result<String, String> {
        let events = valid(&self.checked)?;
        with_engines(|engines| transcript(events, LONGEST_TRANSCRIPT, engines)).map_err(given_up)
    }

    pub fn diff(&mut self, output: Vec<u8>) -> Result<String, String> {
        let events = valid(&self.checked)?;
        let output = read(output)?;
        let judgement =
            with_engines(|engines| judge(events, &output, Strictness::Lenient, engines));
        let judgement = judgement.map_err(given_up)?;
        let judged = Judged { output, judgement };
        let answer = json!({
            "verdict": judged.judgement.verdict(),
            "gloss": report::gloss(&judged.judgement),
            "hasOtherSets": judged.judgement.choices.has_other_sets(),
            "findings": self.with_moments(&judged.judgement.findings, &judged),
            "notes": self.with_moments(&judged.judgement.notes, &judged),
        });
        self.judged = Some(judged);
        self.decisions.clear();
        Ok(to_json(answer))
    }

    fn with_moments(&self, messages: &[Message], judged: &Judged) -> Vec<shown::Message> {
        let files = [&self.checked.source, &judged.output];
        let mut all = Vec::new();
        for message in messages.iter().take(MOST_MESSAGES) {
            let mut shown = shown::Message::new(message, &files);
            shown.moment = moment_of(message, &judged.judgement);
            all.push(shown);
        }
        all
    }

    /// The output stands beside the lines that the findings ask for.
    pub fn compare(&self) -> Result<String, String> {
        let events = valid(&self.checked)?;
        let mut rows = Vec::new();
        if let Some(Judged { output, judgement }) = &self.judged {
            let choices = &judgement.choices;
            rows = with_engines(|engines| {
                side_by_side::rows(events, output, choices, EarlierSets::AsPrinted, engines)
            });
        }
        Ok(to_json(shown::comparison(&rows)))
    }

    pub fn causes(&mut self) -> Result<String, String> {
        let events = valid(&self.checked)?;
        let mut causes = Vec::new();
        let mut notes = Vec::new();
        if let Some(Judged { output, judgement }) = &mut self.judged {
            with_engines(|engines| engines.progress.begin("looking for a cause", 0));
            let notes_shown = judgement.notes.len();
            for cause in seek_causes(judgement, events, output) {
                causes.push(shown::cause(&cause));
            }
            for note in &judgement.notes[notes_shown..] {
                notes.push(shown::Message::new(note, &[]));
            }
        }
        Ok(to_json(json!({ "causes": causes, "notes": notes })))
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
