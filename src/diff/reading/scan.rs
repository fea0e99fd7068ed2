//! Cuts an output into what the program meant as lines.

use super::opening::{Finder, Role};
use super::slip::{Rewriter, line_of};
use super::tokens::{self, Sort, end_of_line, is_line_end};
use super::{Content, LineKind, Printed, choice, row};
use crate::text::{Lines, is_any_space};
use crate::year::Section;

struct Scanner<'f, 'a> {
    finder: &'f Finder<'a>,
    /// Where the next line starts, and the number of the output's line that holds that place.
    start: usize,
    number: u32,
    /// The section of the last line that was no stray.
    section: Option<Section>,
}

/// `lines` are those of the finder's output. It stops after `most` lines.
pub fn scan<'a>(finder: &Finder<'a>, lines: Lines, most: usize) -> Vec<Printed<'a>> {
    let output = finder.output;
    let mut scanner = Scanner {
        finder,
        start: 0,
        number: 0,
        section: None,
    };
    let mut lines = lines.peekable();
    let mut all = Vec::new();
    while all.len() < most {
        let is_white = |next| is_line_end(next) || is_any_space(next);
        scanner.start += tokens::length_while(&output[scanner.start..], is_white);
        if scanner.start == output.len() {
            break;
        }
        while let Some(line) = lines.next_if(|line| line.start <= scanner.start) {
            scanner.number = line.number;
        }
        let (printed, end) = scanner.next_line();
        if printed.kind() != LineKind::Stray {
            scanner.section = printed.kind().section();
        }
        scanner.start = end;
        all.push(printed);
    }
    all
}

impl<'a> Scanner<'_, 'a> {
    /// The line that starts here, and where it ends.
    fn next_line(&self) -> (Printed<'a>, usize) {
        let finder = self.finder;
        let output = finder.output;
        if let Some(first) = tokens::rest_of_line(output, self.start).next()
            && let Some(heading) = self.heading(first.start, true)
        {
            return heading;
        }
        if let Some(row) = self.row() {
            return row;
        }
        // A prompt may come before a choice or a heading.
        let opening = finder.next_opening(self.start, &[]);
        if let Some(choice) = self.choice(self.start, opening) {
            return choice;
        }
        let end = end_of_line(output, opening);
        let as_it_is = self.as_it_is(end);
        if opening == end || as_it_is.kind() != LineKind::Stray {
            return (as_it_is, end);
        }
        let opened = self.heading(opening, false);
        let opened = opened.or_else(|| self.choice(opening, output.len()));
        opened.unwrap_or((as_it_is, end))
    }

    fn rewriter(&self) -> Rewriter<'a> {
        Rewriter::new(self.finder.output, self.start, self.number)
    }

    fn heading(&self, opening: usize, in_any_case: bool) -> Option<(Printed<'a>, usize)> {
        let (section, end) = self.finder.heading(opening, in_any_case)?;
        let mut line = self.rewriter();
        line.words(section.heading());
        Some((line.finish(end, Content::Heading(section)), end))
    }

    /// Its values lie between `opening` and `next`, where another line opens.
    fn choice(&self, opening: usize, next: usize) -> Option<(Printed<'a>, usize)> {
        let output = self.finder.output;
        let Some(values) = choice::find_values(self.finder, opening) else {
            return self.open_choice(opening);
        };
        let end_of_values = values.residual.as_ref()?.end();
        let is_at_the_start = self.finder.opens_a_choice(self.start);
        let may_be_broken = output[next..].starts_with(is_line_end);
        if end_of_values > next && !may_be_broken && !is_at_the_start {
            return None;
        }
        let end = self.finder.next_opening(end_of_values, &[]);
        Some((values.rewrite(self.rewriter(), end), end))
    }

    /// A choice that lacks its closing words.
    fn open_choice(&self, opening: usize) -> Option<(Printed<'a>, usize)> {
        if !self.finder.opens_a_choice(opening) {
            return None;
        }
        let end = self.finder.next_opening(opening + 1, &[]);
        let values = choice::find_values_of_open_line(self.finder, opening..end)?;
        Some((values.rewrite(self.rewriter(), end), end))
    }

    /// A row whose first number is an id, with its name after it.
    fn row(&self) -> Option<(Printed<'a>, usize)> {
        let finder = self.finder;
        let mut tokens = tokens::rest_of_line(finder.output, self.start);
        let id = tokens.find(|token| token.sort == Sort::Number)?;
        if id.start > self.start && finder.next_opening(self.start, &[]) < id.start {
            return None;
        }
        let roles = match self.section {
            None | Some(Section::Funders) => [Role::Funder, Role::Project],
            Some(_) => [Role::Project, Role::Funder],
        };
        let subject = finder.subject(&id, &roles)?;
        if let Some(row) = row::read(finder, &subject, self.rewriter()) {
            return Some(row);
        }
        let end = finder.next_opening(subject.named.name_at.end, &[]);
        Some((self.as_it_is(end), end))
    }

    /// A row with values too many or too few, or with a wrong id or name. Otherwise a stray line.
    fn as_it_is(&self, end: usize) -> Printed<'a> {
        let line = line_of(self.finder.output, self.start..end, self.number);
        let mut content = Content::Stray;
        if let Some(row) = row::as_it_is(self.finder, line.text)
            && row::is_meant_as_one(self.finder, &row, self.section)
        {
            content = Content::Row(self.section.unwrap_or(Section::Funders), row);
        }
        Printed::verbatim(line, content)
    }
}
