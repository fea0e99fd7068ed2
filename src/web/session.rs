//! The work on one pair of texts, in steps, so that the page can show each answer as soon as it is known.

use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use super::contents::{FileKind, likely_kind};
use super::picture::{Judged, Painter, moment_of};
use super::place::{self, Clues};
use super::{LARGEST_FILE, given_up, obstacle, read, shown, to_json, with_engines};
use crate::checker::lint::describe;
use crate::checker::{Checked, Events};
use crate::diagnosis::report::explain_all;
use crate::diagnosis::seek_causes;
use crate::diff::nearest::EarlierSets;
use crate::diff::side_by_side::{self, Role, Row};
use crate::diff::{Strictness, judge, report};
use crate::interpreter::{Decision, transcript};
use crate::text::{Message, advice};

const MOST_MESSAGES: usize = 500;
const LONGEST_TRANSCRIPT: usize = 4 * LARGEST_FILE;

#[wasm_bindgen]
pub struct Session {
    checked: Checked,
    judged: Option<Judged>,
    /// Those that a picture has needed so far, in order.
    decisions: Vec<Decision>,
    /// Those of the right output's lines, once a place has needed them.
    roles: Vec<Role>,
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
            roles: Vec::new(),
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
            "hasOtherSets": judged.judgement.choices.has_other_sets(),
            "findings": self.with_moments(&judged.judgement.findings, &judged),
            "notes": self.with_moments(&judged.judgement.notes, &judged),
        });
        self.judged = Some(judged);
        self.decisions.clear();
        self.rows.clear();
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

    /// Where a place is in each output, and the rows around it. `clues` is the JSON of `Clues`.
    pub fn locate(&mut self, clues: &str) -> Result<String, String> {
        let events = valid(&self.checked)?;
        let clues: Clues = serde_json::from_str(clues).map_err(|error| error.to_string())?;
        if self.roles.is_empty() {
            self.roles = with_engines(|engines| side_by_side::roles(events, engines));
        }
        if self.rows.is_empty()
            && let Some(Judged { output, judgement }) = &self.judged
        {
            // The output stands beside the lines that the findings ask for.
            let choices = &judgement.choices;
            self.rows = with_engines(|engines| {
                side_by_side::rows(events, output, choices, EarlierSets::AsPrinted, engines)
            });
        }
        let spots = place::find(&clues, events, &self.rows, &self.roles);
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
