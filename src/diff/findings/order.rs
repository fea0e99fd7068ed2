//! Reports the lines of a report that are out of order.

use super::list::Signature;
use super::review::Review;
use super::rows::{Listed, name_of};
use crate::diff::reading::{Content, Kind};
use crate::text::{Code, Message, message};
use crate::year::Section;

/// In each section, the first row that is printed after one that should follow it.
pub fn report_order(review: &mut Review, due: &[Content], printed: &[Listed]) {
    let mut reported = Vec::new();
    let mut previous: Option<usize> = None;
    for row in printed {
        let Some(index) = row.meant else {
            continue;
        };
        let late = &due[index];
        let content = &row.printed.content;
        if content.row().is_some()
            && content.row() != late.row()
            && content.section() != late.section()
        {
            // A row of the other list has been dealt with already.
            continue;
        }
        if let Some(previous) = previous
            && previous > index
            && let (Some(section), Some(of_early)) = (late.section(), due[previous].section())
            && !reported.contains(&section)
            && !reported.contains(&of_early)
        {
            reported.extend([section, of_early]);
            let finding = misplaced(late, &due[previous])
                .about(late.subject())
                .on_output(row.printed.line.location(), "out of order");
            review.add_here_once(
                Signature::Line(Code::MisplacedRow, Kind::Row(section)),
                finding,
            );
        }
        previous = Some(index);
    }
}

fn misplaced(late: &Content, early: &Content) -> Message {
    let mut next = name_of(early);
    let mut help = "Projects are listed in order of proposal.";
    if late.section() != early.section() || late.row().is_none() {
        help = "A report has `Enti`, then `Progetti finanziati`, then `Progetti disponibili`, \
            each with its own rows.";
    } else if late.section() == Some(Section::Funders) {
        help = "Funders are listed in order of registration.";
    }
    if let Some(section) = early.section()
        && late.section() != Some(section)
    {
        next = format!("the section `{}`", section.heading());
    }
    message!(
        MisplacedRow,
        "{} is misplaced: it should come before {next}",
        name_of(late)
    )
    .help(help)
}
