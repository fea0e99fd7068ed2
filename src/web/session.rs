//! The work on one pair of texts, in steps, so that the page can show each answer as soon as it is known.

use serde_json::json;
use wasm_bindgen::prelude::wasm_bindgen;

use super::picture::Painter;
use super::shown::{self, Finding};
use super::{LARGEST_FILE, given_up, read, to_json, with_engines};
use crate::checker::{Checked, Events};
use crate::diff::{Judgement, Strictness, judge, nearest, report};
use crate::interpreter::{Decision, transcript};
use crate::text::{Code, Severity, Source, Thousands};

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
            omitted => format!(
                "{} ({} not shown)",
                findings.summary(),
                Thousands(omitted as u64)
            ),
        };
        let mut diagnostics: Vec<_> = self.checked.diagnostics().collect();
        diagnostics.sort_by_key(|finding| finding.severity != Severity::Error);
        let shown = diagnostics
            .into_iter()
            .map(|finding| Finding::new(finding, &[&self.checked.source]));
        to_json(json!({ "summary": summary, "findings": shown.collect::<Vec<_>>() }))
    }

    /// Fails if the events cannot be run, and says why.
    #[wasm_bindgen(js_name = ensureValid)]
    pub fn ensure_valid(&self, output: Vec<u8>) -> Result<(), String> {
        if read(output).is_ok_and(|output| self.checked.is_swapped_with(&output)) {
            return Err(
                "The two texts seem to be swapped: the events go in the first editor.".to_owned(),
            );
        }
        valid(&self.checked).map(drop)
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
        let files = [&self.checked.source, &*output];
        let [findings, notes] = [&judgement.mistakes, &judgement.notes].map(|findings| {
            let shown = findings
                .iter()
                .take(MOST_FINDINGS)
                .map(|finding| Finding::new(finding.clone(), &files));
            shown.collect::<Vec<_>>()
        });
        let (verdict, gloss) = (judgement.verdict, report::gloss(judgement));
        Ok(to_json(
            json!({ "verdict": verdict, "gloss": gloss, "findings": findings, "notes": notes }),
        ))
    }

    /// A wrong output stands beside the right one that is nearest to it, and any other beside `run`'s.
    pub fn compare(&self) -> Result<String, String> {
        let events = valid(&self.checked)?;
        let window = self.judged.as_ref().map(|(output, judgement)| {
            let nearest_to = Some(judgement).filter(|judgement| !judgement.verdict.is_right());
            with_engines(|engines| {
                nearest::window_of_size(events, output, nearest_to, LINES_COMPARED, engines)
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

    /// The year after the event on this line, or the last one before it.
    pub fn picture(&mut self, line: u32) -> Result<String, String> {
        let painter = Painter {
            events: valid(&self.checked)?,
            judged: self.judged.as_ref(),
        };
        with_engines(|engines| painter.picture(line, &mut self.decisions, engines))
            .map(to_json)
            .map_err(given_up)
    }
}

fn valid(checked: &Checked) -> Result<&Events, String> {
    checked
        .events()
        .ok_or("The events have errors, so nothing was run. Correct them first.".to_owned())
}
