//! Reports the lines of a report that are wrong, extra, missing or out of order.

use foldhash::HashMap;

use super::fields::{FunderGap, RESIDUAL, first_wrong_field};
use super::pairing::{Due, Listed};
use super::place::stray;
use super::review::Review;
use crate::diff::cursor::differing_words;
use crate::text::{Code, Message, count, message, quote, quote_from_difference};
use crate::year::{COMMITTEE_ID, Section, Subject};

/// A field that is wrong in more rows than this of one report is one slip in printing them.
const MOST_SEPARATE_ROWS: usize = 2;

/// A finding that waits until it is known how many rows have that field wrong.
struct FieldFinding {
    field: &'static str,
    is_of_the_format: bool,
    finding: Message,
}

pub fn report_rows(review: &mut Review, due: &[Due], printed: &[Listed]) {
    let mut wrong_fields = Vec::new();
    // Stray lines in a run are taken together, and every other line alone.
    for run in printed.chunk_by(|a, b| a.is_stray() && b.is_stray()) {
        if review.findings.is_closed() {
            break;
        }
        let row = &run[0];
        match row.meant {
            Some(index) if due[index].text == row.printed.text => {}
            Some(index) => wrong_fields.extend(wrong_row(review, &due[index], row)),
            None if row.is_stray() => stray(review, run.iter().map(|row| row.printed)),
            None => extra_row(review, due, row),
        }
    }
    report_wrong_fields(review, wrong_fields);
}

fn report_wrong_fields(review: &mut Review, wrong_fields: Vec<FieldFinding>) {
    let mut rows_by_field: HashMap<&str, usize> = HashMap::default();
    for wrong in &wrong_fields {
        *rows_by_field.entry(wrong.field).or_default() += 1;
    }
    for FieldFinding {
        field,
        is_of_the_format,
        finding,
    } in wrong_fields
    {
        if is_of_the_format || rows_by_field[field] > MOST_SEPARATE_ROWS {
            review.add_here_once(field.to_owned(), finding);
        } else {
            review.add_here_once(finding.text.clone(), finding);
        }
    }
}

/// Deals with a consequence, a wrong heading and a row under the wrong one. Any other has a wrong field.
fn wrong_row(review: &mut Review, right: &Due, row: &Listed) -> Option<FieldFinding> {
    let mut gap = None;
    if right.section == Section::Funders {
        gap = FunderGap::between(&right.text, &row.printed.text);
    }
    let Some(id) = right.id else {
        wrong_heading(review, right, row);
        return None;
    };
    if let Some(gap) = &gap
        && is_gap_explained(review, id, gap)
    {
        if !gap.disputed.is_empty() {
            review.divergence.surpluses.insert(id, gap.surplus);
        }
        review.findings.count_consequence();
        return None;
    }
    if is_in_doubt(review, right.subject()) {
        review.findings.count_consequence();
        return None;
    }
    if has_moved(right, row) {
        let status = review.year.describe_status(id);
        let heading = right.section.heading();
        let finding = message!(MisplacedRow, "{status}, so it belongs under `{heading}`");
        review.add_here(point_at(finding, right, row));
        review.divergence.projects.insert(id);
        return None;
    }
    if let Some(gap) = gap {
        review.divergence.projects.extend(gap.disputed);
        review.divergence.surpluses.insert(id, gap.surplus);
    }
    Some(wrong_field(right, row))
}

fn wrong_heading(review: &mut Review, right: &Due, row: &Listed) {
    let text = quote(&row.printed.text);
    let finding = message!(
        WrongWording,
        "{text} is printed instead of {}",
        right.name()
    );
    let signature = row.printed.text.to_string();
    review.add_here_once(signature, point_at(finding, right, row));
}

/// Whether the row is in the other list of projects, and has the fields of that list.
fn has_moved(right: &Due, row: &Listed) -> bool {
    let is_elsewhere = row.section != right.section && row.section != Section::Funders;
    let has_other_fields = row.printed.text.split(' ').count() != right.text.split(' ').count();
    is_elsewhere && row.id() == right.id && has_other_fields
}

fn wrong_field(right: &Due, row: &Listed) -> FieldFinding {
    let wrong = first_wrong_field(right.section, &right.text, &row.printed.text);
    let code = if wrong.name == RESIDUAL {
        Code::WrongResidual
    } else {
        Code::WrongField
    };
    let finding = Message::new(code, format!("in {}, {}", right.name(), wrong.complaint));
    FieldFinding {
        field: wrong.name,
        is_of_the_format: wrong.is_of_the_format,
        finding: point_at(finding, right, row),
    }
}

/// Labels the words that differ, and quotes the right line.
fn point_at(finding: Message, right: &Due, row: &Listed) -> Message {
    let line = quote_from_difference(&right.text, &row.printed.text);
    finding
        .on_output(
            differing_words(row.printed.line, &right.text),
            "differs here",
        )
        .about(right.subject())
        .help(format!("The right line is {line}."))
}

fn extra_row(review: &mut Review, due: &[Due], row: &Listed) {
    let subject = row.subject();
    if is_in_doubt(review, subject) {
        review.findings.count_consequence();
        return;
    }
    let is_due = due.iter().any(|right| right.subject() == subject);
    let reason = match subject {
        None => "the report has each heading once".to_owned(),
        Some(_) if is_due => "it is listed already".to_owned(),
        Some(Subject::Funder(id)) => format!("funder {id} is not registered at this point"),
        Some(Subject::Project(id)) => {
            review.divergence.projects.insert(id);
            review.year.describe_status(id)
        }
    };
    let finding = message!(
        ExtraRow,
        "the row {} is extra: {reason}",
        quote(row.printed.line.text)
    )
    .on_output(row.printed.line.location(), "extra row")
    .about(subject);
    review.add_here_once(format!("extra {reason}"), finding);
}

/// One finding for each run of due lines that no printed one stands for.
pub fn report_missing_rows(
    review: &mut Review,
    due: &[Due],
    printed: &[Listed],
    is_paired: &[bool],
) {
    let mut missing = Vec::new();
    for (index, row) in due.iter().enumerate() {
        if is_paired[index] {
            continue;
        }
        if is_in_doubt(review, row.subject()) {
            review.findings.count_consequence();
        } else {
            missing.push(index);
        }
    }
    for run in missing.chunk_by(|a, b| a + 1 == *b) {
        if review.findings.is_closed() {
            break;
        }
        let mut finding = missing_rows(&due[run[0]], run.len());
        let next_row = printed.iter().find(|row| row.meant > Some(run[0]));
        let next_line = next_row.map(|row| row.printed).or(review.next_line());
        if let Some(next) = next_line {
            finding = finding.on_output(next.line.locate(0..0), "it belongs before this line");
        }
        review.add_here_once(finding.text.clone(), finding);
    }
}

fn missing_rows(first: &Due, lines: usize) -> Message {
    let mut text = format!("{} is missing", first.name());
    if first.id.is_some() {
        text += &format!(" under `{}`", first.section.heading());
    }
    if lines > 1 {
        text += &format!(", with {} after it", count(lines - 1, "line"));
    }
    Message::new(Code::MissingRow, text)
        .about(first.subject())
        .help(format!("The line is {}.", quote(&first.text)))
}

/// In each section, the first row that is printed after one that should follow it.
pub fn report_order(review: &mut Review, due: &[Due], printed: &[Listed]) {
    let mut reported = Vec::new();
    let mut previous: Option<usize> = None;
    for row in printed {
        let Some(index) = row.meant else {
            continue;
        };
        let late = &due[index];
        if row.section != late.section {
            // A row under the wrong heading has been dealt with already.
            continue;
        }
        if let Some(previous) = previous
            && previous > index
        {
            let early = &due[previous];
            if !reported.contains(&early.section) && !reported.contains(&late.section) {
                reported.extend([early.section, late.section]);
                let finding = misplaced(late, early)
                    .about(late.subject())
                    .on_output(row.printed.line.location(), "out of order");
                review.add_here_once(format!("order {:?}", late.section), finding);
            }
        }
        previous = Some(index);
    }
}

fn misplaced(late: &Due, early: &Due) -> Message {
    if late.section != early.section {
        let help = "A report has `Enti`, then `Progetti finanziati`, then `Progetti disponibili`, \
            each with its own rows.";
        let section = early.section.heading();
        let late = late.name();
        return message!(
            MisplacedRow,
            "{late} is misplaced: it should come before the section `{section}`"
        )
        .help(help);
    }
    let help = match late.section {
        Section::Funders => "Funders are listed in order of registration.",
        Section::Funded | Section::Available => "Projects are listed in order of proposal.",
    };
    let late = late.name();
    let early = early.name();
    message!(
        MisplacedRow,
        "{late} is misplaced: it should come before {early}"
    )
    .help(help)
}

/// Whether it is a project that the program may have elsewhere.
fn is_in_doubt(review: &Review, subject: Option<Subject>) -> bool {
    match subject {
        Some(Subject::Project(id)) => review.divergence.projects.contains(&id),
        _ => false,
    }
}

/// Whether a funder's row differs only as earlier findings led the judge to expect.
fn is_gap_explained(review: &Review, funder: i64, gap: &FunderGap) -> bool {
    let divergence = &review.divergence;
    if !gap.disputed.is_empty() {
        return gap
            .disputed
            .iter()
            .all(|id| divergence.projects.contains(id));
    }
    let has_this_surplus = |id| divergence.surpluses.get(&id) == Some(&gap.surplus);
    gap.surplus != 0 && (has_this_surplus(funder) || has_this_surplus(COMMITTEE_ID))
}
