//! Words for the lines of a report that are wrong, extra, missing or out of order.

use super::choice::disputed;
use super::list;
use super::pairing::{Due, Printed};
use super::place::stray;
use super::replay::Replay;
use crate::diff::cursor::difference;
use crate::text::{
    Code, Diagnostic, contrast, count, finding, printable, quote, quote_from_difference,
};
use crate::year::{COMMITTEE_ID, Section};

/// A field that is wrong in more rows than this of one report is one mistake in printing them.
const MOST_SEPARATE_ROWS: usize = 2;

pub fn report_rows(replay: &mut Replay, due: &[Due], printed: &[Printed]) {
    let mut wrong_fields: Vec<(&'static str, Diagnostic)> = Vec::new();
    for run in printed.chunk_by(|a, b| a.is_noise && b.is_noise && a.meant.or(b.meant).is_none()) {
        let row = &run[0];
        match row.meant.map(|index| &due[index]) {
            _ if replay.findings.is_closed() => break,
            Some(right) if right.text == row.text => {}
            Some(right) => wrong_fields.extend(wrong_row(replay, right, row)),
            None if row.is_noise => stray(replay, row.line, run.len()),
            None => extra_row(replay, due, row),
        }
    }
    let mut rows_by_field = foldhash::HashMap::<&str, usize>::default();
    wrong_fields
        .iter()
        .for_each(|(field, _)| *rows_by_field.entry(field).or_default() += 1);
    for (field, finding) in wrong_fields {
        let signature = if rows_by_field[field] > MOST_SEPARATE_ROWS {
            field
        } else {
            &finding.message
        };
        replay.findings.recurring(signature.to_owned(), finding, 1);
    }
}

/// Returns the field that differs and the finding, unless it has been dealt with here.
fn wrong_row(
    replay: &mut Replay,
    right: &Due,
    row: &Printed,
) -> Option<(&'static str, Diagnostic)> {
    if is_doubtful(replay, right.section, right.id) || funder_row_is_explained(replay, right, row) {
        replay.findings.consequence();
        return None;
    }
    let finding = |code, message: String| {
        let finding = Diagnostic::new(code, message).help(format!(
            "The right line is {}.",
            quote_from_difference(&right.text, &row.text)
        ));
        finding
            .on_output(difference(row.line, &right.text), "differs here")
            .during(replay.year.at())
    };
    let Some(id) = right.id else {
        let message = format!(
            "{} is printed instead of {}",
            quote(&row.text),
            right.name()
        );
        let finding = finding(Code::WrongWording, message);
        replay
            .findings
            .recurring(list::signature(&row.text, &row.text), finding, 1);
        return None;
    };
    let is_moved =
        row.section != right.section && row.section != Section::Funders && row.id() == right.id;
    if is_moved && row.text.split(' ').count() != right.text.split(' ').count() {
        let message = format!(
            "{}, so it belongs under `{}`",
            replay.describe_status(id),
            right.section.heading()
        );
        let finding = finding(Code::MisplacedRow, message);
        replay.findings.doubtful_projects.insert(id);
        replay.findings.mistake(finding);
        return None;
    }
    let (field, complaint) = wrong_field(right, &row.text);
    let code = if field == "residual" {
        Code::WrongResidual
    } else {
        Code::WrongField
    };
    let finding = finding(code, format!("in {}, {complaint}", right.name()));
    if let Some((disputed, money_error)) = funder_row_gap(right, row) {
        replay.findings.doubtful_projects.extend(disputed);
        replay.findings.money_errors.insert(id, money_error);
    }
    Some((field, finding))
}

fn extra_row(replay: &mut Replay, due: &[Due], row: &Printed) {
    if is_doubtful(replay, row.section, row.id()) {
        return replay.findings.consequence();
    }
    let is_funder = row.section == Section::Funders;
    let is_repeat = || {
        due.iter()
            .any(|right| right.id == row.id() && (right.section == Section::Funders) == is_funder)
    };
    let reason = match row.id() {
        None => "the report has each heading once".to_owned(),
        Some(_) if is_repeat() => "it is listed already".to_owned(),
        Some(id) if is_funder => format!("funder {id} is not registered at this point"),
        Some(id) => {
            replay.findings.doubtful_projects.insert(id);
            replay.describe_status(id)
        }
    };
    let finding = finding!(ExtraRow, "the row {} is extra: {reason}", quote(&row.text));
    replay.recurring(
        format!("extra {reason}"),
        finding.on_output(row.line.location(), "extra row"),
    );
}

pub fn report_missing_rows(
    replay: &mut Replay,
    due: &[Due],
    printed: &[Printed],
    unpaired: &[bool],
) {
    let (explained, missing): (Vec<usize>, Vec<usize>) = (0..due.len())
        .filter(|&index| unpaired[index])
        .partition(|&index| is_doubtful(replay, due[index].section, due[index].id));
    explained.iter().for_each(|_| replay.findings.consequence());
    for run in missing.chunk_by(|a, b| a + 1 == *b) {
        if replay.findings.is_closed() {
            break;
        }
        let first = &due[run[0]];
        let mut message = format!("{} is missing", first.name());
        if first.id.is_some() {
            message += &format!(" under `{}`", first.section.heading());
        }
        if run.len() > 1 {
            message += &format!(", with {} after it", count(run.len() - 1, "line"));
        }
        let next = printed
            .iter()
            .find(|row| row.meant > Some(run[0]))
            .map(|row| row.line);
        let mut finding = Diagnostic::new(Code::MissingRow, &message)
            .help(format!("The line is {}.", quote(&first.text)));
        if let Some(line) = next.or(replay.cursor.peek()) {
            finding = finding.on_output(line.locate(0..0), "it belongs before this line");
        }
        replay.recurring(message, finding);
    }
}

pub fn report_order(replay: &mut Replay, due: &[Due], printed: &[Printed]) {
    let placed = printed.iter().filter_map(|row| Some((row, row.meant?)));
    // A row under the wrong heading has been dealt with already.
    let placed: Vec<(&Printed, usize)> = placed
        .filter(|(row, index)| row.section == due[*index].section)
        .collect();
    let mut reported = Vec::new();
    for pair in placed.windows(2).filter(|pair| pair[0].1 > pair[1].1) {
        let (early, late) = (&due[pair[0].1], &due[pair[1].1]);
        if reported.contains(&early.section) || reported.contains(&late.section) {
            continue;
        }
        reported.extend([early.section, late.section]);
        let help = match late.section {
            Section::Funders => "Funders are listed in order of registration.",
            _ => "Projects are listed in order of proposal.",
        };
        let finding = finding!(
            MisplacedRow,
            "{} is misplaced: it should come before {}",
            late.name(),
            early.name()
        );
        let finding = finding
            .on_output(pair[1].0.line.location(), "out of order")
            .help(help);
        replay.recurring(format!("order {:?}", late.section), finding);
    }
}

fn is_doubtful(replay: &Replay, section: Section, id: Option<i64>) -> bool {
    section != Section::Funders
        && id.is_some_and(|id| replay.findings.doubtful_projects.contains(&id))
}

/// Whether a funder's row differs only as earlier mistakes led the judge to expect.
fn funder_row_is_explained(replay: &mut Replay, right: &Due, row: &Printed) -> bool {
    let (Some(id), Some((disputed, money_error))) = (right.id, funder_row_gap(right, row)) else {
        return false;
    };
    if disputed.is_empty() {
        let is_known = |id| replay.findings.money_errors.get(&id) == Some(&money_error);
        return money_error != 0 && (is_known(id) || is_known(COMMITTEE_ID));
    }
    let is_explained = disputed
        .iter()
        .all(|id| replay.findings.doubtful_projects.contains(id));
    if is_explained {
        replay.findings.money_errors.insert(id, money_error);
    }
    is_explained
}

/// The projects that only one of two rows of a funder lists, and the printed residual's excess.
fn funder_row_gap(right: &Due, row: &Printed) -> Option<(Vec<i64>, i128)> {
    if right.section != Section::Funders {
        return None;
    }
    let [ours, theirs] = [&right.text, &*row.text].map(|text| {
        text.split(' ')
            .skip(2)
            .map(|word| word.parse().ok())
            .collect::<Option<Vec<i64>>>()
    });
    let (ours, theirs) = (ours?, theirs?);
    let ((&our_residual, ours), (&their_residual, theirs)) =
        (ours.split_last()?, theirs.split_last()?);
    Some((
        disputed(ours, theirs),
        i128::from(their_residual) - i128::from(our_residual),
    ))
}

/// The first field that differs, and what is wrong with it.
fn wrong_field(right: &Due, text: &str) -> (&'static str, String) {
    const PROJECT: [&str; 9] = [
        "id",
        "name",
        "funder's id",
        "funder's name",
        "budget",
        "category",
        "ISEE",
        "start",
        "end",
    ];
    let ours: Vec<&str> = right.text.split(' ').collect();
    let theirs: Vec<&str> = text.split(' ').take(2 * ours.len() + 100).collect();
    let first = ours.iter().zip(&theirs).take_while(|(a, b)| a == b).count();
    let field = match right.section {
        Section::Funders if first >= 2 && theirs.len() > 2 => {
            let [our_ids, their_ids] = [&ours, &theirs].map(|words| &words[2..words.len() - 1]);
            if our_ids != their_ids {
                let [printed, right] = contrast(their_ids, our_ids).map(|ids| printable(&ids, 200));
                return (
                    "projects",
                    format!("the funded projects are {printed}, but should be {right}"),
                );
            }
            "residual"
        }
        _ if ours.len() != theirs.len() => {
            return (
                "fields",
                format!(
                    "the number of fields is {}, but should be {}",
                    text.split(' ').count(),
                    ours.len()
                ),
            );
        }
        Section::Available if first >= 2 => PROJECT[first + 2],
        _ => PROJECT[first],
    };
    let [printed, right] = [(theirs[first], ours[first]), (ours[first], theirs[first])]
        .map(|(text, other)| quote_from_difference(text, other));
    (
        field,
        format!("the {field} is {printed}, but should be {right}"),
    )
}
