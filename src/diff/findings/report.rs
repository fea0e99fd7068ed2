//! Reviews a report: pairs the lines that were printed with those that are due.

use foldhash::HashMap;

use super::pairing::{Due, Printed, pair_by_id, pair_by_position, unpaired};
use super::place::{Broken, Presence, cut_short, find_place, prompt, report_broken, take_broken};
use super::replay::Replay;
use super::rows::{report_missing_rows, report_order, report_rows};
use crate::interpreter::Step;
use crate::parser::transcript::{Sort, is_surely_a_row, single_spaced};
use crate::text::{Line, quote};
use crate::year::Section;

/// How many lines beyond twice its right length a report is read for.
const MOST_EXTRA_LINES: usize = 10_000;

pub fn review_report(replay: &mut Replay) {
    if take_right_report(replay) {
        // The program's state is the judge's again.
        replay.findings.doubtful_projects.clear();
        replay.findings.money_errors.clear();
        return;
    }
    let what = if replay.year.at().is_some() {
        "the report"
    } else {
        "the final report"
    };
    if let Presence::Missing = find_place(replay, Step::Report, what) {
        return;
    }
    let due = Due::all(replay.year.report());
    let mut printed = take_report_lines(replay, &due);
    pair_by_id(&due, &mut printed);
    pair_by_position(&due, &mut printed);

    let unpaired = unpaired(&due, &printed);
    let mut due_count = due.len();
    if replay.cursor.peek().is_none() {
        due_count = unpaired
            .iter()
            .rposition(|&is_unpaired| !is_unpaired)
            .map_or(0, |last| last + 1);
        // A last line that stops halfway is the cut itself, and not a second mistake.
        let is_partial = |row: &mut Printed| {
            let whole = due.get(row.meant.unwrap_or(due_count));
            row.line.ending.is_empty()
                && whole.is_some_and(|whole| {
                    whole.text != row.text && whole.text.starts_with(&*row.text)
                })
        };
        due_count = printed
            .pop_if(is_partial)
            .and_then(|row| row.meant)
            .unwrap_or(due_count);
    }
    report_rows(replay, &due, &printed);
    report_missing_rows(replay, &due[..due_count], &printed, &unpaired);
    report_order(replay, &due, &printed);
    if let Some(next) = due.get(due_count) {
        cut_short(replay, &format!("the line {} of {what}", quote(&next.text)));
    }
}

/// The quick way, for a report that has the right words. It takes either all of it or no line.
fn take_right_report(replay: &mut Replay) -> bool {
    let start = replay.cursor.clone();
    let mut broken_lines = Vec::new();
    let is_right = take_right_lines(replay, &mut broken_lines) && !is_at_extra_row(replay);
    if !is_right {
        replay.cursor = start;
        return false;
    }
    for broken in broken_lines {
        report_broken(replay, broken);
    }
    true
}

fn take_right_lines<'a>(replay: &mut Replay<'a>, broken_lines: &mut Vec<Broken<'a>>) -> bool {
    let mut expected = String::new();
    for record in replay.year.report() {
        record.write(&mut expected);
        if replay.cursor.take_if(&expected) {
            continue;
        }
        match take_broken(&mut replay.cursor, &expected) {
            Some(broken) => broken_lines.push(broken),
            None => return false,
        }
    }
    true
}

/// Whether a row comes next, and is not the start of another report that lacks its heading.
fn is_at_extra_row(replay: &Replay) -> bool {
    let is_row = |line: &Line| is_surely_a_row(line.text);
    let starts_next_report = || {
        let after_rows = replay
            .cursor
            .ahead()
            .take(MOST_EXTRA_LINES)
            .find(|line| !is_row(line));
        replay.year.steps_ahead().nth(1) == Some(Step::Report)
            && after_rows.is_some_and(|line| line.text == Section::Funded.heading())
    };
    replay.cursor.peek().is_some_and(|line| is_row(&line)) && !starts_next_report()
}

/// Takes lines up to the next block, and pairs those that are exactly right.
fn take_report_lines<'a>(replay: &mut Replay<'a>, due: &[Due]) -> Vec<Printed<'a>> {
    // A funder's row can read the same as a project's, so a text may be due more than once.
    let mut waiting: HashMap<&str, Vec<usize>> = HashMap::default();
    for (index, row) in due.iter().enumerate().rev() {
        waiting.entry(&row.text).or_default().push(index);
    }
    let mut printed: Vec<Printed> = Vec::new();
    let mut section = Section::Funders;
    while let Some(line) = replay.cursor.peek()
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
        let is_due = waiting
            .get(&*text)
            .is_some_and(|indexes| !indexes.is_empty());
        let mut is_noise = false;
        if !is_due {
            let reading = replay.cursor.read(&text);
            match reading.sort {
                Sort::Choice(_) => break,
                Sort::Heading(Section::Funders) if section != Section::Funders => break,
                Sort::Heading(heading) => section = heading,
                Sort::Noise => is_noise = true,
                Sort::Row => {}
            }
            if reading.prompt > 0 {
                prompt(replay, line, &text[..reading.prompt]);
                text = text[reading.prompt..].to_owned().into();
            }
        } else if text == due[0].text && section == Section::Available {
            // This report lacks its first heading, and here is the next one's.
            break;
        }
        replay.cursor.take();
        let meant = waiting.get_mut(&*text).and_then(Vec::pop);
        section = meant.map_or(section, |index| due[index].section);
        printed.push(Printed {
            line,
            text,
            section,
            is_noise,
            meant,
        });
    }
    printed
}
