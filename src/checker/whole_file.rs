//! What can be told only once the whole file is read.

use std::cell::OnceCell;

use foldhash::HashMap;

use super::events::{Events, Party};
use super::lines::Checker;
use crate::parser::events::keywords;
use crate::parser::problem::{Form, IdError, InputError, InputWarning, Problem, ProblemKind};
use crate::text::{Source, Span, without_zero_width};
use crate::year::Role;

/// A title stands no lower than this.
const LAST_TITLE_LINE: u32 = 5;
const LARGEST_INT: u64 = i32::MAX as u64;

pub fn conclude(checker: &mut Checker, source: &Source) {
    let names = OnceCell::new();
    for index in 0..checker.problems.kept.len() {
        if let Some(error) = better_error(checker, checker.problems.kept[index], source, &names) {
            checker.problems.kept[index].kind = ProblemKind::Error(error);
        }
    }
    if let Some(at) = checker.html_spaces.first {
        let lines = checker.html_spaces.lines;
        let problem = Problem::error(at, InputError::HtmlSpace { lines });
        checker.problems.insert(problem);
    }
    warn_of_forms(checker, source);
    if let Some(problem) = large_pool(checker) {
        checker.problems.insert(problem);
    }
    if checker.events.list.is_empty() && checker.problems.errors == 0 {
        let start = source.locate(Span::default());
        let problem = Problem::warning(start, InputWarning::NoEvents);
        checker.problems.insert(problem);
    }
    checker.problems.finish();
}

/// A better name for an error, given the lines that come after it.
fn better_error(
    checker: &Checker,
    problem: Problem,
    source: &Source,
    names: &OnceCell<Names>,
) -> Option<InputError> {
    let text = source.slice(problem.at.span);
    match problem.kind {
        ProblemKind::Error(InputError::Id(IdError::Unknown, role)) => {
            let id = without_zero_width(text).parse().ok()?;
            let error = known_elsewhere(checker, role, id)?;
            Some(InputError::Id(error, role))
        }
        ProblemKind::Error(InputError::NotAnId(role)) if text.starts_with(char::is_alphabetic) => {
            let names = names.get_or_init(|| ids_by_name(&checker.events));
            let id = (*names.get(&(role, text.to_lowercase()))?)?;
            let ids = checker.ids(role);
            let is_there = ids.introduction(id)? < problem.at
                && ids.removal(id).is_none_or(|removal| removal > problem.at);
            if !is_there {
                return None;
            }
            Some(InputError::NameForId(role, id))
        }
        ProblemKind::Error(InputError::UnknownKeyword { fields })
            if is_title(checker, problem.at.line, text, fields) =>
        {
            Some(InputError::Header)
        }
        _ => None,
    }
}

/// The id that goes with each name, in small letters. `None` for a name that several have.
type Names = HashMap<(Role, String), Option<i64>>;

fn ids_by_name(events: &Events) -> Names {
    let mut names = Names::default();
    for (role, parties) in [
        (Role::Project, &events.projects),
        (Role::Funder, &events.funders),
    ] {
        for party in parties {
            let entry = names.entry((role, events.name(party).to_lowercase()));
            entry.and_modify(|id| *id = None).or_insert(Some(party.id));
        }
    }
    names
}

/// An id that was unknown when it was used may come later, or be of the other role.
fn known_elsewhere(checker: &Checker, role: Role, id: i64) -> Option<IdError> {
    let ids = checker.ids(role);
    if let Some(later) = ids.introduction(id).or(ids.broken_introduction(id)) {
        return Some(IdError::TooEarly(later));
    }
    let other = checker.ids(role.other()).introduction(id)?;
    Some(IdError::OfOtherRole(other))
}

/// Whether a line that opens with this unknown word stands above the events, and is not like one.
fn is_title(checker: &Checker, line: u32, word: &str, fields: u16) -> bool {
    let is_above_events = checker.first_event_line.is_none_or(|first| line < first);
    if line > LAST_TITLE_LINE || !is_above_events {
        return false;
    }
    if fields == 0 && keywords::calls_the_committee(word) {
        return false;
    }
    !keywords::is_misspelt(word) && keywords::guess(word, Some(fields.into())).is_none()
}

/// One warning for each form, however many lines have it.
fn warn_of_forms(checker: &mut Checker, source: &Source) {
    for departure in &source.departures {
        let at = source.locate(departure.span);
        checker.forms.note(Form::SavedAs(departure.saved_as), at, 1);
    }
    for seen in &checker.forms.seen {
        let warning = InputWarning::Form {
            form: seen.form,
            lines: seen.lines,
        };
        checker
            .problems
            .insert(Problem::warning(seen.first, warning));
    }
}

/// The checker does not run the year, so it adds up what the funders that stay began with.
fn large_pool(checker: &Checker) -> Option<Problem> {
    let mut pool = 0;
    let mut first_too_many: Option<&Party> = None;
    for funder in &checker.events.funders {
        if checker.ids(Role::Funder).removal(funder.id).is_some() {
            continue;
        }
        if funder.budget.get() > LARGEST_INT {
            // That budget has a warning of its own.
            return None;
        }
        pool += funder.budget.get();
        if pool > LARGEST_INT && first_too_many.is_none() {
            first_too_many = Some(funder);
        }
    }
    let at = first_too_many?.at;
    Some(Problem::warning(at, InputWarning::LargePool(pool)))
}
