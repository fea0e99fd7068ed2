//! Why a program lost the cases that it lost, in one sentence.

use super::Examination;
use crate::classroom::run::Run;
use crate::diagnosis::parts::symptom::BadEnd;
use crate::text::{count, visible};

/// The parts tell of any further mistakes.
const MOST_MISTAKES: usize = 5;

impl Examination {
    /// "crashes after `ritiro`; prints a wrong set for the committee; crashes on 12 cases". `runs` are those that
    /// the program is marked on. It is empty if they are all correct.
    pub fn reason(&self, runs: &[Run]) -> String {
        if runs.iter().all(Run::is_correct) {
            return String::new();
        }
        let mut clauses = self.mistakes();
        if clauses.len() > MOST_MISTAKES {
            let others = count(clauses.len() - MOST_MISTAKES, "more mistake");
            clauses.truncate(MOST_MISTAKES);
            clauses.push(format!("makes {others}"));
        }
        if self.habit.is_none() {
            clauses.extend(bad_ends(runs));
        }
        clauses.join("; ")
    }

    /// Tells each mistake once, and memory errors first.
    fn mistakes(&self) -> Vec<String> {
        let mut mistakes: Vec<(Option<&str>, String)> = Vec::new();
        mistakes.extend(self.habit.as_ref().map(|habit| (None, habit.words())));
        for judged in &self.parts {
            let explained = judged
                .faults
                .iter()
                .filter(|fault| !fault.suspects.is_empty());
            for fault in judged.first_fault().into_iter().chain(explained) {
                mistakes.push((fault.memory_error.as_deref(), fault.words()));
            }
        }
        if let Some(other) = &self.other_failure {
            let run = &other.run;
            if run.sanitizer_result.is_some() {
                mistakes.push((run.memory_error(), other.words.clone()));
            } else if run.bad_end().is_none() {
                mistakes.push((None, format!("{} {}", other.words, on_cases(&[run]))));
            }
        }
        mistakes.sort_by_key(|(error, _)| error.is_none());

        let mut told = Vec::new();
        let mut clauses = Vec::new();
        for (error, words) in mistakes {
            if !clauses.contains(&words) && (error.is_none() || !told.contains(&error)) {
                told.push(error);
                clauses.push(words);
            }
        }
        clauses
    }
}

/// A count for each way in which a run ended badly.
fn bad_ends(runs: &[Run]) -> Vec<String> {
    let mut told: Vec<BadEnd> = Vec::new();
    let mut clauses = Vec::new();
    for end in runs.iter().filter_map(Run::bad_end) {
        if told.contains(&end) {
            continue;
        }
        told.push(end);
        let alike: Vec<&Run> = runs
            .iter()
            .filter(|run| run.bad_end() == Some(end))
            .collect();
        let mut clause = format!("{} {}", end.words(), on_cases(&alike));
        if alike.iter().all(|run| run.has_right_output()) {
            clause += ", though its output is right";
        }
        clauses.push(clause);
    }
    clauses
}

fn on_cases(runs: &[&Run]) -> String {
    match runs {
        [only] => format!("on the case {}", visible(&only.case.name)),
        _ => format!("on {}", count(runs.len(), "case")),
    }
}
