//! The work on one pair of texts, in steps, so that the page can show each answer as soon as it is known.

use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use super::picture::{Painter, moment_of};
use super::shown::{self, Finding};
use super::{LARGEST_FILE, given_up, read, to_json, with_engines};
use crate::checker::lint::fix::has_mostly_events;
use crate::checker::{Checked, Events};
use crate::diff::{Judgement, Strictness, judge, nearest, report};
use crate::interpreter::{Decision, transcript};
use crate::parser::finding::Form;
use crate::text::{Code, Severity, Source, advice, and_list};

const MOST_FINDINGS: usize = 500;
const LONGEST_TRANSCRIPT: usize = 4 * LARGEST_FILE;
/// The lines before the first difference, and in all. The course's transcripts fit whole.
const LINES_COMPARED: (usize, usize) = (300, 600);

#[wasm_bindgen]
pub struct Session {
    checked: Checked,
    judged: Option<(Source, Judgement)>,
    /// Those that a picture has needed so far, in order.
    decisions: Vec<Decision>,
}

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(events: Vec<u8>) -> Result<Self, String> {
        let source = read(events)?;
        let checked = with_engines(|engines| Checked::new(source, MOST_FINDINGS, engines.progress));
        Ok(Self {
            checked,
            judged: None,
            decisions: Vec::new(),
        })
    }

    pub fn check(&self) -> String {
        let findings = &self.checked.findings;
        let summary = match findings.omitted() {
            _ if findings.kept.is_empty() => "no findings".to_owned(),
            0 => findings.summary(),
            omitted => format!("{} ({} not shown)", findings.summary(), omitted),
        };
        let mut diagnostics: Vec<_> = self.checked.diagnostics().collect();
        diagnostics.sort_by_key(|finding| finding.severity != Severity::Error);
        let shown = diagnostics
            .into_iter()
            .map(|finding| Finding::new(finding, &[&self.checked.source]));
        let shown: Vec<Finding> = shown.collect();
        to_json(json!({ "summary": summary, "findings": shown, "obstacle": self.obstacle() }))
    }

    /// Why a C program would stumble on the input, if it would.
    fn obstacle(&self) -> Option<String> {
        let forms = &self.checked.forms;
        let obstacles: Vec<&str> = forms.iter().filter_map(|form| form.obstacle()).collect();
        if obstacles.is_empty() {
            return None;
        }
        let mut text = format!(
            "A plain C program cannot read this input, as it has {}.",
            and_list(&obstacles)
        );
        let has_a_comment = forms.contains(&Form::Comment);
        if obstacles.len() > usize::from(has_a_comment) {
            text += &format!(" {}", advice::FIX);
        }
        if has_a_comment {
            text += " Delete the comments yourself.";
        }
        Some(text)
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
        let (events, output) = (valid(&self.checked)?, read(output)?);
        let judgement =
            with_engines(|engines| judge(events, &output, Strictness::Lenient, engines));
        let (output, judgement) = self.judged.insert((output, judgement.map_err(given_up)?));
        self.decisions.clear();
        let files = [&self.checked.source, &*output];
        let [findings, notes] = [&judgement.mistakes, &judgement.notes].map(|findings| {
            let shown = findings.iter().take(MOST_FINDINGS).map(|finding| {
                Finding::new(finding.clone(), &files).at(moment_of(finding, judgement))
            });
            shown.collect::<Vec<_>>()
        });
        let (verdict, gloss) = (judgement.verdict, report::gloss(judgement));
        Ok(to_json(
            json!({ "verdict": verdict, "gloss": gloss, "findings": findings, "notes": notes }),
        ))
    }

    /// The output stands beside the right one that is nearest to it.
    pub fn compare(&self) -> Result<String, String> {
        let events = valid(&self.checked)?;
        let window = self.judged.as_ref().map(|(output, judgement)| {
            with_engines(|engines| {
                nearest::window_of_size(events, output, Some(judgement), LINES_COMPARED, engines)
            })
        });
        Ok(to_json(shown::comparison(
            &window.unwrap_or_default(),
            LINES_COMPARED.1,
        )))
    }

    pub fn causes(&mut self) -> Result<String, String> {
        let (events, mut causes, mut notes) = (valid(&self.checked)?, Vec::new(), Vec::new());
        if let Some((output, judgement)) = &mut self.judged {
            with_engines(|engines| engines.progress.begin("looking for a cause", 0));
            causes = judgement
                .seek_causes(events, output)
                .iter()
                .map(shown::cause)
                .collect();
            let unsought = judgement
                .notes
                .iter()
                .filter(|note| note.id == Code::NoCauseSought);
            notes = unsought
                .map(|note| Finding::new(note.clone(), &[]))
                .collect();
        }
        Ok(to_json(json!({ "causes": causes, "notes": notes })))
    }

    /// The year after the event on this line, or the last one before it. `start` is the id of the
    /// project to follow the committee from, in place of the winner.
    pub fn picture(&mut self, line: u32, start: Option<String>) -> Result<String, String> {
        let painter = Painter {
            events: valid(&self.checked)?,
            judged: self.judged.as_ref(),
            start: start.and_then(|id| id.parse().ok()),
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
