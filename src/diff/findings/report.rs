//! Reviews a report: pairs the lines that were printed with those that are due.

use foldhash::HashMap;

use super::divergence::Divergence;
use super::pairing::{Due, Printed, pair_by_id, pair_by_position, paired};
use super::place::{Broken, Presence, cut_short, find_place, prompt, report_broken, take_broken};
use super::review::Review;
use super::rows::{report_missing_rows, report_order, report_rows};
use crate::interpreter::Step;
use crate::parser::transcript::{Sort, is_surely_a_row, single_spaced};
use crate::text::{Line, quote};
use crate::year::Section;

/// How many lines beyond twice its right length a report is read for.
const MOST_EXTRA_LINES: usize = 10_000;

/// Pairs the printed lines with the due ones, and reports those that are wrong, extra, missing or misplaced.
pub fn review_report(review: &mut Review) {
    if take_right_report(review) {
        // The program's state is the judge's again.
        review.divergence = Divergence::default();
        return;
    }
    let is_final = review.year.at().is_none();
    let what = if is_final {
        "the final report"
    } else {
        "the report"
    };
    if find_place(review, Step::Report, what) == Presence::Missing {
        return;
    }
    let due = Due::all(review.year.report());
    let mut printed = take_report_lines(review, &due);
    pair_by_id(&due, &mut printed);
    pair_by_position(&due, &mut printed);

    let is_paired = paired(&due, &printed);
    let mut lines_reached = due.len();
    if review.cursor.peek().is_none() {
        lines_reached = find_cut(&due, &mut printed);
    }
    report_rows(review, &due, &printed);
    report_missing_rows(review, &due[..lines_reached], &printed, &is_paired);
    report_order(review, &due, &printed);
    if let Some(next) = due.get(lines_reached) {
        cut_short(review, &format!("the line {} of {what}", quote(&next.text)));
    }
}

/// For the output's last report: how many of the due lines come before its end. A last line that
/// stops halfway is the cut itself, so it is taken out of `printed` and gets no finding of its own.
fn find_cut(due: &[Due], printed: &mut Vec<Printed>) -> usize {
    let last_paired = printed.iter().filter_map(|row| row.meant).max();
    let after_last_paired = last_paired.map_or(0, |index| index + 1);
    if let Some(last) = printed.last()
        && last.line.ending.is_empty()
    {
        let index = last.meant.unwrap_or(after_last_paired);
        if let Some(whole) = due.get(index)
            && whole.text != last.text
            && whole.text.starts_with(&*last.text)
        {
            printed.pop();
            return index;
        }
    }
    after_last_paired
}

/// The quick way, for a report that has the right words. It takes either all of it or no line.
fn take_right_report(review: &mut Review) -> bool {
    let start = review.cursor.clone();
    let mut broken_lines = Vec::new();
    let is_right = take_right_lines(review, &mut broken_lines) && !is_at_extra_row(review);
    if !is_right {
        review.cursor = start;
        return false;
    }
    for broken in broken_lines {
        report_broken(review, broken);
    }
    true
}

fn take_right_lines<'a>(review: &mut Review<'a>, broken_lines: &mut Vec<Broken<'a>>) -> bool {
    let mut expected = String::new();
    for record in review.year.report() {
        record.write(&mut expected);
        if review.cursor.take_if(&expected) {
            continue;
        }
        match take_broken(&mut review.cursor, &expected) {
            Some(broken) => broken_lines.push(broken),
            None => return false,
        }
    }
    true
}

/// Whether a row comes next, and is not the start of another report that lacks its heading.
fn is_at_extra_row(review: &Review) -> bool {
    let is_row = |line: Line| is_surely_a_row(line.text);
    if !review.cursor.peek().is_some_and(is_row) {
        return false;
    }
    let is_report_due = review.year.steps_ahead().nth(1) == Some(Step::Report);
    let mut ahead = review.cursor.ahead().take(MOST_EXTRA_LINES);
    let after_rows = ahead.find(|&line| !is_row(line));
    let has_second_heading = after_rows.is_some_and(|line| line.text == Section::Funded.heading());
    !(is_report_due && has_second_heading)
}

/// Takes lines up to the next block, and pairs those that are exactly right.
fn take_report_lines<'a>(review: &mut Review<'a>, due: &[Due]) -> Vec<Printed<'a>> {
    let mut reader = ReportReader::new(due);
    while reader.printed.len() < 2 * due.len() + MOST_EXTRA_LINES
        && let Some(line) = review.cursor.peek()
        && reader.accepts(line, review)
    {
        review.cursor.take();
    }
    reader.printed
}

struct ReportReader<'due, 'text> {
    due: &'due [Due],
    /// The indexes of the due lines that are not yet paired, by text, the first last. A funder's
    /// row can read the same as a project's, so a text may be due more than once.
    waiting: HashMap<&'due str, Vec<usize>>,
    printed: Vec<Printed<'text>>,
    section: Section,
}

impl<'due, 'text> ReportReader<'due, 'text> {
    fn new(due: &'due [Due]) -> Self {
        let mut waiting: HashMap<&str, Vec<usize>> = HashMap::default();
        for (index, row) in due.iter().enumerate().rev() {
            waiting.entry(&row.text).or_default().push(index);
        }
        Self {
            due,
            waiting,
            printed: Vec::new(),
            section: Section::Funders,
        }
    }

    /// Adds the line to this report, unless it opens the next block.
    fn accepts(&mut self, line: Line<'text>, review: &mut Review) -> bool {
        let mut text = single_spaced(line.text);
        let is_first_heading = text == Section::Funders.heading();
        if is_first_heading {
            self.unpair_leftover();
        }
        let is_due = self
            .waiting
            .get(&*text)
            .is_some_and(|indexes| !indexes.is_empty());
        if is_due && is_first_heading && self.section == Section::Available {
            // This report lacks its first heading, and here is the next one's.
            return false;
        }
        let mut is_noise = false;
        if !is_due {
            let reading = review.read(&text);
            match reading.sort {
                Sort::Choice(_) => return false,
                Sort::Heading(Section::Funders) if self.section != Section::Funders => {
                    return false;
                }
                Sort::Heading(heading) => self.section = heading,
                Sort::Noise => is_noise = true,
                Sort::Row => {}
            }
            if reading.prompt > 0 {
                prompt(review, line, &text[..reading.prompt]);
                text = text[reading.prompt..].to_owned().into();
            }
        }
        let meant = self.waiting.get_mut(&*text).and_then(Vec::pop);
        if let Some(index) = meant {
            self.section = self.due[index].section;
        }
        self.printed.push(Printed {
            line,
            text,
            section: self.section,
            is_noise,
            meant,
        });
        true
    }

    /// One line before the first heading is left over from before, and not this report's.
    fn unpair_leftover(&mut self) {
        if let [leftover] = &mut self.printed[..]
            && let Some(index) = leftover.meant
            && index > 0
        {
            leftover.meant = None;
            self.waiting
                .entry(&self.due[index].text)
                .or_default()
                .push(index);
            self.section = Section::Funders;
        }
    }
}
