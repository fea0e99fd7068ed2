//! Judges a report: pairs the lines that were printed with those that are due.

use std::borrow::Cow;

use foldhash::HashMap;

use super::Replay;
use super::place::Place;
use super::rows::Due;
use crate::interpreter::Step;
use crate::source::Line;
use crate::text::quote;
use crate::transcript::{Section, Sort, is_surely_a_row, single_spaced};

/// How many lines beyond twice its right length a report is read for.
const MOST_EXTRA_LINES: usize = 10_000;

pub struct Printed<'a> {
    pub line: Line<'a>,
    /// Single-spaced.
    pub text: Cow<'a, str>,
    /// The section that it stands in.
    pub section: Section,
    pub is_noise: bool,
    /// The index of the due line that it was meant to be.
    pub meant: Option<usize>,
}

impl Printed<'_> {
    pub fn id(&self) -> Option<i64> {
        self.text.split(' ').next()?.parse().ok()
    }
}

impl<'a> Replay<'a> {
    pub(super) fn judge_report(&mut self) {
        if self.take_right_report() {
            // The program's state is the judge's again.
            self.remarks.doubtful_projects.clear();
            self.remarks.drifts.clear();
            return;
        }
        self.remarks.condemn();
        let what = if self.year.at().is_some() { "the report" } else { "the final report" };
        if let Place::Missing = self.find_place(Step::Report, what) {
            return;
        }
        let due = Due::all(self.year.report());
        let mut printed = self.take_report_lines(&due);
        pair_by_id(&due, &mut printed);
        pair_by_position(&due, &mut printed);

        let unpaired = unpaired(&due, &printed);
        let mut due_count = due.len();
        if self.cursor.peek().is_none() {
            due_count = unpaired.iter().rposition(|&it| !it).map_or(0, |last| last + 1);
            // A last line that stops halfway is the cut itself, and not a second mistake.
            let is_partial = |it: &mut Printed| {
                let whole = due.get(it.meant.unwrap_or(due_count));
                it.line.ending.is_empty()
                    && whole.is_some_and(|whole| whole.text != it.text && whole.text.starts_with(&*it.text))
            };
            due_count = printed.pop_if(is_partial).and_then(|it| it.meant).unwrap_or(due_count);
        }
        self.remark_on_rows(&due, &printed);
        self.remark_on_missing_rows(&due[..due_count], &printed, &unpaired);
        self.remark_on_order(&due, &printed);
        if let Some(next) = due.get(due_count) {
            self.cut_short(&format!("the line {} of {what}", quote(&next.text)));
        }
    }

    /// The quick way, which stores nothing. It takes either the whole report or no line.
    fn take_right_report(&mut self) -> bool {
        let start = self.cursor.clone();
        let mut expected = String::new();
        let all_match = self.year.report().all(|record| {
            record.write(&mut expected);
            self.cursor.take_if(&expected)
        });
        let is_right = all_match && !self.is_at_extra_row();
        if !is_right {
            self.cursor = start;
        }
        is_right
    }

    /// Whether a row comes next, and is not the start of another report that lacks its heading.
    fn is_at_extra_row(&self) -> bool {
        let is_row = |line: &Line| is_surely_a_row(line.text);
        let starts_next_report = || {
            let after_rows = self.cursor.ahead().take(MOST_EXTRA_LINES).find(|line| !is_row(line));
            self.year.steps_ahead().nth(1) == Some(Step::Report)
                && after_rows.is_some_and(|line| line.text == Section::Funded.heading())
        };
        self.cursor.peek().is_some_and(|line| is_row(&line)) && !starts_next_report()
    }

    /// Takes lines up to the next landmark, and pairs those that are exactly right.
    fn take_report_lines(&mut self, due: &[Due]) -> Vec<Printed<'a>> {
        // A funder's row can read the same as a project's, so a text may be due more than once.
        let mut waiting: HashMap<&str, Vec<usize>> = HashMap::default();
        for (index, row) in due.iter().enumerate().rev() {
            waiting.entry(&row.text).or_default().push(index);
        }
        let mut printed: Vec<Printed> = Vec::new();
        let mut section = Section::Funders;
        while let Some(line) = self.cursor.peek()
            && printed.len() < 2 * due.len() + MOST_EXTRA_LINES
        {
            let mut text = single_spaced(line.text);
            if let [stray] = &printed[..]
                && text == due[0].text
                && let Some(index) = stray.meant.filter(|&index| index > 0)
            {
                // One line before the first heading is left over from before, and not this report's.
                waiting.entry(&due[index].text).or_default().push(index);
                (printed[0].meant, section) = (None, Section::Funders);
            }
            let is_due = waiting.get(&*text).is_some_and(|indexes| !indexes.is_empty());
            let mut is_noise = false;
            if !is_due {
                let reading = self.cursor.read(&text);
                match reading.sort {
                    Sort::Choice(_) => break,
                    Sort::Heading(Section::Funders) if section != Section::Funders => break,
                    Sort::Heading(heading) => section = heading,
                    Sort::Noise => is_noise = true,
                    Sort::Row => {}
                }
                if reading.prompt > 0 {
                    self.prompt(line, &text[..reading.prompt]);
                    text = text[reading.prompt..].to_owned().into();
                }
            } else if text == due[0].text && section == Section::Available {
                // This report lacks its first heading, and here is the next one's.
                break;
            }
            self.cursor.take();
            let meant = waiting.get_mut(&*text).and_then(Vec::pop);
            section = meant.map_or(section, |index| due[index].section);
            printed.push(Printed { line, text, section, is_noise, meant });
        }
        printed
    }
}

/// For each due line, whether no printed one stands for it.
fn unpaired(due: &[Due], printed: &[Printed]) -> Vec<bool> {
    let mut unpaired = vec![true; due.len()];
    printed.iter().flat_map(|it| it.meant).for_each(|index| unpaired[index] = false);
    unpaired
}

/// Pairs a wrong row with the due one for the same funder or project.
fn pair_by_id(due: &[Due], printed: &mut [Printed]) {
    let key = |section: Section, id: i64| (section == Section::Funders, id);
    let waiting =
        due.iter().zip(unpaired(due, printed)).enumerate().filter(|(_, (_, is_unpaired))| *is_unpaired);
    let mut by_id: HashMap<(bool, i64), usize> =
        waiting.filter_map(|(index, (row, _))| Some((key(row.section, row.id?), index))).collect();
    for row in printed.iter_mut().filter(|it| it.meant.is_none()) {
        row.meant = row.id().and_then(|id| by_id.remove(&key(row.section, id)));
    }
}

/// Pairs a line with the due one whose place it has taken, if the two are alike.
fn pair_by_position(due: &[Due], printed: &mut [Printed]) {
    let mut unpaired = unpaired(due, printed);
    let mut next = 0;
    for row in printed {
        if row.meant.is_none() && unpaired.get(next) == Some(&true) {
            let name = |text: &str| text.split(' ').nth(1).map(str::to_owned);
            let is_other_row =
                row.id().and(due[next].id).is_some() && name(&row.text) != name(&due[next].text);
            if !is_other_row {
                (row.meant, unpaired[next]) = (Some(next), false);
            }
        }
        next = row.meant.map_or(next, |index| index + 1);
    }
}
