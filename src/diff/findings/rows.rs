//! Reports the lines of a report that are wrong or extra.

use foldhash::{HashMap, HashSet};

use super::fields::{FieldName, FunderGap, first_wrong_field};
use super::list::Signature;
use super::review::Review;
use crate::diff::cursor::differing_words;
use crate::diff::reading::{Content, Field, Printed, Row};
use crate::text::{Code, Message, message, quote, quote_from_difference};
use crate::year::{COMMITTEE_ID, Section, Subject};

/// A field that is wrong in more rows than this of one report is one slip in printing them.
const MOST_SEPARATE_ROWS: usize = 2;
/// Of one report. An endless loop prints more.
const MOST_EXTRA_ROWS: usize = 200;

/// A line of the printed report.
pub struct Listed<'a> {
    pub printed: &'a Printed<'a>,
    /// The index of the due line that it was meant to be.
    pub meant: Option<usize>,
}

/// A finding that waits until it is known how many rows have that field wrong.
struct FieldFinding {
    field: FieldName,
    is_of_the_format: bool,
    /// The same for the same wrong row in a later report.
    signature: Signature,
    finding: Message,
}

/// "the row of project 7", "the heading `Enti`".
pub fn name_of(line: &Content) -> String {
    match line.subject() {
        Some(Subject::Funder(id)) => format!("the row of funder {id}"),
        Some(Subject::Project(id)) => format!("the row of project {id}"),
        None => format!("the heading `{}`", line.text()),
    }
}

pub fn report_rows<'a>(review: &mut Review<'a>, due: &[Content], printed: &[Listed<'a>]) {
    let due_subjects: HashSet<Subject> = due.iter().filter_map(Content::subject).collect();
    let mut wrong_fields = Vec::new();
    let mut extra_rows = 0;
    for row in printed {
        if review.findings.is_closed() {
            break;
        }
        let content = &row.printed.content;
        let Some(index) = row.meant else {
            if *content == Content::Stray {
                review.extras.add_stray(row.printed);
            } else if extra_rows < MOST_EXTRA_ROWS {
                extra_row(review, due, &due_subjects, row.printed);
                extra_rows += 1;
            }
            continue;
        };
        let right = &due[index];
        review.note_slips(row.printed, right);
        match (right, content) {
            (Content::Row(_, ours), Content::Row(_, theirs))
                if ours != theirs && !content.lacks_spaces_of(right) =>
            {
                wrong_fields.extend(wrong_row(review, right, row.printed));
            }
            (_, Content::Stray) if !row.printed.lacks_spaces_of(right) => {
                unreadable(review, right, row.printed)
            }
            _ => {}
        }
    }
    report_wrong_fields(review, wrong_fields);
}

fn report_wrong_fields(review: &mut Review, wrong_fields: Vec<FieldFinding>) {
    let mut rows_by_field: HashMap<FieldName, usize> = HashMap::default();
    for wrong in &wrong_fields {
        *rows_by_field.entry(wrong.field).or_default() += 1;
    }
    for wrong in wrong_fields {
        let mut signature = Signature::Field(wrong.field);
        let is_of_all_rows =
            wrong.is_of_the_format || rows_by_field[&wrong.field] > MOST_SEPARATE_ROWS;
        if !is_of_all_rows && !review.findings.has_signature(&signature) {
            signature = wrong.signature;
        }
        review.add_here_once(signature, wrong.finding);
    }
}

/// Deals with a consequence, and a row under the wrong heading. Any other has a wrong field.
fn wrong_row(review: &mut Review, right: &Content, printed: &Printed) -> Option<FieldFinding> {
    let (Content::Row(section, ours), Content::Row(own_section, theirs)) =
        (right, &printed.content)
    else {
        return None;
    };
    let id = ours.id()?;
    let mut subjects = vec![Subject::new(*section, id)];
    if *section == Section::Funders
        && let Some(gap) = FunderGap::between(ours, theirs)
    {
        let is_explained = is_gap_explained(review, id, &gap);
        if !is_explained || !gap.disputed.is_empty() {
            review.divergence.surpluses.insert(id, gap.surplus);
        }
        if is_explained {
            review.findings.count_consequence();
            return None;
        }
        subjects.extend(gap.disputed.iter().map(|&id| Subject::Project(id)));
        review.divergence.projects.extend(gap.disputed);
    }
    let payer = theirs.after_name().first().and_then(Field::number);
    if *own_section == Section::Funded
        && *section == Section::Available
        && payer.is_some_and(|payer| review.divergence.unseen_payers.contains(&payer))
    {
        review.divergence.projects.insert(id);
    }
    if is_in_doubt(review, right.subject()) {
        review.findings.count_consequence();
        return None;
    }
    let silent_events = review.silent_events.behind(&subjects);
    if own_section != section && is_a_row_of_the_other_list(ours, theirs, *own_section) {
        let status = review.year.describe_status(id);
        let heading = section.heading();
        let mut finding = message!(MisplacedRow, "{status}, so it belongs under `{heading}`");
        finding.silent_events = silent_events;
        review.add_here(point_at(finding, right, printed));
        review.divergence.projects.insert(id);
        return None;
    }

    let wrong = first_wrong_field(*section, ours, theirs);
    let mut code = Code::WrongField;
    if wrong.name == FieldName::Residual {
        code = Code::WrongResidual;
    }
    let mut finding = Message::new(code, format!("in {}, {}", name_of(right), wrong.complaint));
    if !wrong.is_of_the_format && wrong.name.depends_on_events() {
        finding.silent_events = silent_events;
    }
    Some(FieldFinding {
        field: wrong.name,
        is_of_the_format: wrong.is_of_the_format,
        signature: Signature::Row(code, right.subject(), wrong.complaint),
        finding: point_at(finding, right, printed),
    })
}

fn is_a_row_of_the_other_list(ours: &Row, theirs: &Row, stands_in: Section) -> bool {
    stands_in != Section::Funders
        && theirs.id() == ours.id()
        && theirs.fields.len() != ours.fields.len()
}

fn unreadable(review: &mut Review, right: &Content, printed: &Printed) {
    let mut code = Code::UnreadableLine;
    if let Content::Heading(_) = right {
        code = Code::WrongWording;
    }
    let text = format!(
        "{} is printed instead of {}",
        quote(printed.line.text),
        name_of(right)
    );
    let finding = point_at(Message::new(code, text), right, printed);
    review.add_here_once(Signature::Line(code, right.kind()), finding);
}

/// Labels the words that differ, and quotes the right line.
fn point_at(finding: Message, right: &Content, printed: &Printed) -> Message {
    let text = right.text();
    let line = quote_from_difference(&text, &printed.content.text());
    finding
        .on_output(differing_words(printed.line, &text), "differs here")
        .about(right.subject())
        .help(format!("The right line is {line}."))
}

fn extra_row<'a>(
    review: &mut Review<'a>,
    due: &[Content],
    due_subjects: &HashSet<Subject>,
    printed: &'a Printed<'a>,
) {
    let subject = printed.content.subject();
    let row = printed.content.row();
    let is_a_repeat = match subject {
        Some(subject) => {
            due_subjects.contains(&subject) || due.iter().any(|line| line.row() == row)
        }
        None => printed.is_a_heading(),
    };
    if !is_a_repeat && is_in_doubt(review, subject) {
        review.findings.count_consequence();
        return;
    }
    let reason = match subject {
        None if is_a_repeat => "the report has each heading once".to_owned(),
        None => return review.extras.add_stray(printed),
        Some(_) if is_a_repeat => "it is listed already".to_owned(),
        Some(Subject::Funder(id)) => format!("funder {id} is not registered at this point"),
        Some(Subject::Project(id)) => {
            review.divergence.projects.insert(id);
            review.year.describe_status(id)
        }
    };
    let text = quote(printed.line.text);
    let noun = if printed.is_a_heading() {
        "heading"
    } else {
        "row"
    };
    let mut finding = message!(ExtraRow, "the {noun} {text} is extra: {reason}")
        .on_output(printed.line.location(), "extra row")
        .about(subject)
        .during(review.year.at());
    let mut signature = Signature::Line(Code::ExtraRow, printed.kind());
    if !is_a_repeat {
        finding.silent_events = review.silent_events.behind(subject.as_slice());
        signature = Signature::Row(Code::ExtraRow, subject, String::new());
    }
    review.extras.add_row(printed, signature, finding);
}

/// Whether it is a project that the program may have elsewhere.
pub fn is_in_doubt(review: &Review, subject: Option<Subject>) -> bool {
    match subject {
        Some(Subject::Project(id)) => review.divergence.projects.contains(&id),
        _ => false,
    }
}

/// Whether a funder's row differs only as earlier findings led the judge to expect.
fn is_gap_explained(review: &Review, funder: i64, gap: &FunderGap) -> bool {
    let divergence = &review.divergence;
    if !gap.disputed.is_empty() {
        let is_in_doubt = |id| divergence.projects.contains(id);
        return divergence.unseen_payers.contains(&funder) || gap.disputed.iter().all(is_in_doubt);
    }
    let has_this_surplus = |id| divergence.surpluses.get(&id) == Some(&gap.surplus);
    gap.surplus != 0 && (has_this_surplus(funder) || has_this_surplus(COMMITTEE_ID))
}
