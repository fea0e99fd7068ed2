//! Lines to statements and findings. Nothing here looks at any other line.

mod cells;
mod fields;
pub mod keywords;
pub mod misspellings;
mod shape;

use crate::parser::finding::{Fault, Finding, Form, Forms, Problem, Warning};
use crate::text::{Line, Lines, Location, Span, clip, is_stray_control};
use crate::year::{Budget, Details, Draft, Profile, Role};
use cells::Cleaned;

pub use fields::is_punctuation;

/// In bytes. The longest event in plain form has under 300.
pub const LONGEST_LINE: usize = 4096;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/events.pest"]
struct Grammar;

/// What a line does to the ids. `at` is the id's location, or the keyword's if there is none.
#[derive(Clone, Copy, Debug)]
pub struct Statement {
    pub at: Location,
    pub action: Action,
}

#[derive(Clone, Copy, Debug)]
pub enum Action {
    /// There are no terms if a field has an error.
    Introduce(Role, i64, Option<Terms>),
    /// A line too broken to tell may have introduced this id, or one that cannot be read.
    PerhapsIntroduce(Role, Option<i64>),
    Remove(Role, i64),
    Select(i64),
    Report,
}

#[derive(Clone, Copy, Debug)]
pub struct Terms {
    /// A span of the batch's `names`.
    pub name: Span,
    pub budget: Budget,
    pub profile: Profile,
}

/// What some consecutive lines say.
#[derive(Default)]
pub struct Batch {
    pub statements: Vec<Statement>,
    pub findings: Vec<Finding>,
    pub forms: Forms,
    /// The first `&nbsp;` or its like, and how many lines have one. They make one finding.
    pub html_spaces: Option<(Location, u32)>,
    pub names: String,
    pub lines: u32,
    guesses: keywords::Guesses,
}

impl Batch {
    pub fn parse(lines: Lines) -> Self {
        let mut batch = Self::default();
        for line in lines {
            batch.lines += 1;
            if matches!(line.ending, "\r" | "\r\r\n") {
                batch.forms.note(
                    Form::LoneCr,
                    line.locate(line.text.len()..line.text.len()),
                    1,
                );
            }
            if !line.text.is_empty() {
                batch.read_line(line);
            }
        }
        // Freed by the thread that made it: the allocator is slow to take memory back from another.
        Self {
            guesses: keywords::Guesses::default(),
            ..batch
        }
    }

    fn read_line(&mut self, line: Line) {
        let statements_before = self.statements.len();
        let findings_before = self.findings.len();
        let names_before = self.names.len();
        self.read_as_written(line);
        // A valid name may hold `&nbsp;`, so it is looked for only in a line that has the wrong form.
        let has_wrong_form = self.findings[findings_before..]
            .iter()
            .any(Finding::is_error_of_form);
        if !has_wrong_form || line.text.len() > LONGEST_LINE {
            return;
        }
        let Some((first, spaced)) = misspellings::without_html_spaces(line.text) else {
            return;
        };
        self.statements.truncate(statements_before);
        self.findings.truncate(findings_before);
        self.names.truncate(names_before);
        let (_, lines) = self.html_spaces.get_or_insert((line.locate(first), 0));
        *lines += 1;
        let cleaned = Cleaned::new(Line {
            text: &spaced,
            ..line
        });
        self.recover_ids(&cleaned.parse(Rule::any_line).cells);
    }

    fn read_as_written(&mut self, line: Line) {
        let is_long = line.text.len() > LONGEST_LINE;
        let cleaned = Cleaned::new(Line {
            text: clip(line.text, LONGEST_LINE),
            ..line
        });
        // Mistakes come in runs, and a line that fails the strict rule is parsed twice.
        let is_clean_so_far = self.findings.is_empty() && self.forms.0.is_empty();
        let parsed = cleaned.parse(if is_clean_so_far {
            Rule::line
        } else {
            Rule::any_line
        });
        if let Some(at) = cleaned
            .odd_space
            .filter(|at| parsed.comment.is_none_or(|comment| *at < comment))
        {
            self.forms.note(Form::OddSpace, at, 1);
        }
        let is_long_event = is_long
            && match parsed.comment {
                Some(_) => line.text.contains(is_stray_control),
                None => !line.text.trim_matches([' ', '\t']).is_empty(),
            };
        if let Some(at) = cleaned.control {
            self.error(at, Fault::ControlCharacter);
        } else if is_long_event {
            self.error(line.location(), Fault::LineTooLong);
        } else if let Some(at) = parsed.comment {
            return self.forms.note(Form::Comment, at, 1);
        } else {
            return self.read_cells(&parsed.cells, parsed.spreadsheet_mark);
        }
        self.recover_ids(&parsed.cells);
    }

    fn state(&mut self, at: Location, action: Action) {
        self.statements.push(Statement { at, action });
    }

    fn error(&mut self, at: Location, fault: Fault) {
        self.findings.push(Finding {
            at,
            problem: Problem::Error(fault),
        });
    }

    fn warn(&mut self, at: Location, warning: Warning) {
        self.findings.push(Finding {
            at,
            problem: Problem::Warning(warning),
        });
    }
}

/// What one line is, taken alone.
pub enum Meaning {
    Event(Draft),
    Comment,
    Nothing,
    Faulty,
}

pub fn meaning(line: Line) -> Meaning {
    let mut batch = Batch::default();
    batch.read_line(line);
    if batch.findings.iter().any(Finding::is_error) || batch.html_spaces.is_some() {
        return Meaning::Faulty;
    }
    Meaning::Event(
        match batch.statements.first().map(|statement| statement.action) {
            Some(Action::Introduce(role, id, Some(terms))) => {
                let (budget, profile) = (terms.budget.get(), terms.profile);
                Draft::Introduce(
                    role,
                    id,
                    Details {
                        name: batch.names,
                        budget,
                        profile,
                    },
                )
            }
            Some(Action::Remove(role, id)) => Draft::Remove(role, id),
            Some(Action::Select(id)) => Draft::Select(id),
            Some(Action::Report) => Draft::Report,
            Some(_) => return Meaning::Faulty,
            None if batch.forms.0.iter().any(|noted| noted.0 == Form::Comment) => {
                return Meaning::Comment;
            }
            None => return Meaning::Nothing,
        },
    )
}
