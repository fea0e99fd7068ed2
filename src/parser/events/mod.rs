//! Lines to statements and problems. Nothing here looks at any other line.

mod cells;
mod fields;
pub mod keywords;
pub mod misspellings;
mod repair;
mod shape;

use crate::parser::problem::{Form, Forms, InputError, InputWarning, Problem};
use crate::text::{BLANKS, Line, Lines, Location, Span, Tally, clip, is_stray_control};
use crate::year::{Budget, Details, Draft, Profile, Role};
use cells::{Cell, Cleaned, Parsed, Sort};

pub use fields::is_punctuation;

/// The length is in bytes. The longest event in plain form has under 300.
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
    pub problems: Vec<Problem>,
    pub forms: Forms,
    /// The lines with `&nbsp;` or its like. They make one problem.
    pub html_spaces: Tally,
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
                batch.forms.note(Form::LoneCr, line.end(), 1);
            }
            if !line.text.is_empty() {
                batch.read_line(line);
            }
        }
        // Freed by the thread that made it: the allocator is slow to take memory back from another.
        batch.guesses = keywords::Guesses::default();
        batch
    }

    /// Reads the line as it is written. If that fails for a web page's spaces, it takes those for spaces.
    fn read_line(&mut self, line: Line) {
        // A valid name may hold `&nbsp;`, so that counts only in a line that does not parse.
        if line.text.len() <= LONGEST_LINE
            && let Some(blanked) = misspellings::without_html_spaces(line.text)
            && has_a_syntax_error(line)
        {
            self.html_spaces.add(line.locate(blanked.first), 1);
            let text = &blanked.text;
            self.read_as_written(Line { text, ..line });
            return;
        }
        self.read_as_written(line);
    }

    fn read_as_written(&mut self, line: Line) {
        let text = clip(line.text, LONGEST_LINE);
        let cleaned = Cleaned::new(Line { text, ..line });
        let parsed = cleaned.parse(self.quickest_rule());
        if let Some(at) = cleaned.odd_space {
            let is_in_comment = parsed.comment.is_some_and(|comment| comment <= at);
            if !is_in_comment {
                self.forms.note(Form::OddSpace, at, 1);
            }
        }
        if let Some(at) = cleaned.control {
            self.error(at, InputError::ControlCharacter);
            self.recover_ids(&parsed.cells);
        } else if is_too_long(line.text, parsed.comment.is_some()) {
            self.error(line.location(), InputError::LineTooLong);
            self.recover_ids(&parsed.cells);
        } else if let Some(at) = parsed.comment {
            self.forms.note(Form::Comment, at, 1);
        } else if !self.read_without_commas(line, &parsed) {
            self.read_cells(&parsed.cells, parsed.spreadsheet_mark);
        }
    }

    /// `proposta 3, Orto, 120…` is one mistake. Returns false, and reads nothing, unless the line
    /// becomes an event with spaces for its commas, or for its semicolons.
    fn read_without_commas(&mut self, line: Line, parsed: &Parsed) -> bool {
        if parsed.spreadsheet_mark.is_some() || is_a_whole_event(&parsed.cells) {
            return false;
        }
        let Some(first) = line.text.find([',', ';']) else {
            return false;
        };
        let text = &line.text.replace(&line.text[first..=first], " ");
        let cleaned = Cleaned::new(Line { text, ..line });
        let cells = cleaned.parse(Rule::any_line).cells;
        if !is_a_whole_event(&cells) {
            return false;
        }
        // One comma alone may be a decimal mark, in a line that lacks a field.
        if line.text.matches([',', ';']).count() == 1 && has_an_error(&cells) {
            return false;
        }
        self.error(line.locate(first..first + 1), InputError::Commas);
        self.read_cells(&cells, None);
        true
    }

    /// Both rules give the same words. `line` tries the strict rule first, which is quicker on a
    /// right line and wasted on a wrong one, and wrong lines come in runs.
    fn quickest_rule(&self) -> Rule {
        if self.problems.is_empty() && self.forms.seen.is_empty() {
            Rule::line
        } else {
            Rule::any_line
        }
    }

    fn state(&mut self, at: Location, action: Action) {
        self.statements.push(Statement { at, action });
    }

    fn error(&mut self, at: Location, error: InputError) {
        self.problems.push(Problem::error(at, error));
    }

    fn warn(&mut self, at: Location, warning: InputWarning) {
        self.problems.push(Problem::warning(at, warning));
    }
}

fn is_a_whole_event(cells: &[Cell]) -> bool {
    let Some((first, fields)) = cells.split_first() else {
        return false;
    };
    matches!(first.sort, Sort::Keyword(keyword) if shape::has_whole_fields(keyword, fields))
}

fn has_an_error(cells: &[Cell]) -> bool {
    let mut batch = Batch::default();
    batch.read_cells(cells, None);
    batch.problems.iter().any(Problem::is_error)
}

fn has_a_syntax_error(line: Line) -> bool {
    let mut batch = Batch::default();
    batch.read_as_written(line);
    batch.problems.iter().any(Problem::is_syntax_error)
}

/// A blank line may have any length, and so may a comment that hides no control character.
fn is_too_long(text: &str, is_comment: bool) -> bool {
    if text.len() <= LONGEST_LINE {
        return false;
    }
    if is_comment {
        return text.contains(is_stray_control);
    }
    !text.trim_matches(BLANKS).is_empty()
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
    if batch.problems.iter().any(Problem::is_error) || batch.html_spaces.lines > 0 {
        return Meaning::Faulty;
    }
    if batch.forms.has(Form::Comment) {
        return Meaning::Comment;
    }
    let Some(statement) = batch.statements.first() else {
        return Meaning::Nothing;
    };
    match statement.action {
        Action::Introduce(role, id, Some(terms)) => {
            let details = Details {
                name: batch.names,
                budget: terms.budget.get(),
                profile: terms.profile,
            };
            Meaning::Event(Draft::Introduce(role, id, details))
        }
        Action::Remove(role, id) => Meaning::Event(Draft::Remove(role, id)),
        Action::Select(id) => Meaning::Event(Draft::Select(id)),
        Action::Report => Meaning::Event(Draft::Report),
        Action::Introduce(_, _, None) | Action::PerhapsIntroduce(..) => Meaning::Faulty,
    }
}
