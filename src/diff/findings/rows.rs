//! Puts the differences between two reports into words.

use foldhash::HashSet;

use super::fields::{FieldName, first_wrong_field};
use super::list::Signature;
use super::review::Review;
use super::silent::disputed;
use crate::diff::aspect::Aspect;
use crate::diff::compare::{Lines, RowDifference};
use crate::diff::pairing::Pairing;
use crate::diff::reading::{Content, Printed, Row};
use crate::text::{Code, Message, Spot, count, message, quote};
use crate::year::{Section, Subject};

/// A right report, and the printed one that stands for it.
pub struct Reports<'r> {
    pub due: &'r [Content<'r>],
    pub printed: &'r [Printed<'r>],
    pub pairing: &'r Pairing,
}

impl Reports<'_> {
    pub fn report(&self, review: &mut Review, differences: &[RowDifference]) {
        if differences.is_empty() {
            return;
        }
        // A line with several wrong fields is one finding, and so is a run of missing lines.
        let are_one =
            |first: &RowDifference, second: &RowDifference| match (first.lines, second.lines) {
                (Lines::Missing { due: first }, Lines::Missing { due: second }) => {
                    first + 1 == second
                }
                (first, second) => first == second,
            };
        let listed: HashSet<Subject> = self.due.iter().filter_map(Content::subject).collect();
        for group in differences.chunk_by(are_one) {
            if review.findings.is_closed() {
                return;
            }
            match group[0].lines {
                Lines::Unlike { .. } if group[0].aspect == Aspect::Spaces => {}
                Lines::Unlike { printed, due } => self.unlike(review, &self.printed[printed], due),
                Lines::Extra { printed } => self.extra(review, printed, &listed),
                Lines::Missing { due } => self.missing(review, due, group.len()),
                Lines::Late {
                    printed,
                    due,
                    overtaken,
                } => {
                    let finding = misplaced(&self.due[due], &self.due[overtaken]);
                    self.add_misplaced(review, finding, &self.printed[printed], due);
                }
            }
        }
    }

    /// The funders and projects that a difference is about.
    pub fn subjects_in(&self, lines: Lines) -> Vec<Subject> {
        let mut subjects = Vec::new();
        if let Lines::Missing { due } | Lines::Unlike { due, .. } = lines {
            subjects.extend(self.due[due].subject());
        }
        if let Lines::Extra { printed } | Lines::Unlike { printed, .. } = lines {
            subjects.extend(self.printed[printed].content.subject());
        }
        subjects
    }

    /// One line that has moved puts others out of order, so this is said once.
    fn add_misplaced(&self, review: &mut Review, finding: Message, printed: &Printed, due: usize) {
        let finding = finding
            .about(self.due[due].subject())
            .on_output(printed.line.location(), "out of order");
        let finding = review.place(finding, printed, due);
        review
            .findings
            .add_once(Signature::Code(Code::MisplacedRow), finding);
    }

    fn unlike(&self, review: &mut Review, printed: &Printed, due: usize) {
        let right = &self.due[due];
        let (Content::Row(section, ours), Content::Row(own_section, theirs)) =
            (right, &printed.content)
        else {
            let text = quote(printed.line.text);
            let finding = message!(
                UnreadableLine,
                "{text} is printed instead of {}",
                name_of(right)
            );
            let finding = review.place_beside(finding, printed, right, due);
            return review
                .findings
                .add_once(Signature::Code(Code::UnreadableLine), finding);
        };
        let heading = section.heading();
        if ours == theirs {
            let finding = message!(
                MisplacedRow,
                "{} is misplaced: it belongs under `{heading}`",
                name_of(right)
            );
            return self.add_misplaced(review, finding, printed, due);
        }
        let mut subjects = Vec::from_iter(right.subject());
        if *section == Section::Funders {
            let ids = |row: &Row| Vec::from_iter(row.funded_ids().into_iter().flatten());
            subjects.extend(disputed(&ids(ours), &ids(theirs)));
        }
        let silent_events = review.silent_events.behind(&subjects);
        if let Some(Subject::Project(id)) = right.subject()
            && printed.content.subject() == right.subject()
            && own_section != section
            && theirs.fields.len() != ours.fields.len()
        {
            let status = review.year.describe_status(id);
            let mut finding = message!(MisplacedRow, "{status}, so it belongs under `{heading}`");
            finding.silent_events = silent_events;
            let finding = review.place_beside(finding, printed, right, due);
            return review
                .findings
                .add_once(Signature::Row(Code::MisplacedRow, right.subject()), finding);
        }

        let wrong = first_wrong_field(*section, ours, theirs);
        let code = if wrong.name == FieldName::Residual {
            Code::WrongResidual
        } else {
            Code::WrongField
        };
        let mut finding = Message::new(code, format!("in {}, {}", name_of(right), wrong.complaint));
        if !wrong.is_of_the_format && wrong.name.depends_on_events() {
            finding.silent_events = silent_events;
        }
        let signature = Signature::Field(wrong.name);
        let first = review.findings.with_signature(&signature);
        if !wrong.is_of_the_format && first.is_some_and(|first| first.text != finding.text) {
            review.findings.unlisted_lines += 1;
            return;
        }
        let finding = review.place_beside(finding, printed, right, due);
        review.findings.add_once(signature, finding);
    }

    /// The index of the due line that follows the printed ones before `index`.
    fn next_due(&self, index: usize) -> usize {
        let mut before = self.pairing.meant[..index].iter().flatten();
        before.next_back().map_or(0, |due| due + 1)
    }

    /// `listed` are the funders and projects that a right report has.
    fn extra(&self, review: &mut Review, index: usize, listed: &HashSet<Subject>) {
        let printed = &self.printed[index];
        let subject = printed.content.subject();
        let is_repeated = subject.is_some_and(|one| listed.contains(&one));
        let mut signature = Signature::Row(Code::ExtraRow, subject);
        if is_repeated {
            signature = Signature::Code(Code::ExtraRow);
        }
        if review.findings.count_again(&signature) {
            return;
        }
        let mut silent_events = Vec::new();
        let reason = if is_repeated {
            "the report has it already".to_owned()
        } else {
            silent_events = review.silent_events.behind(subject.as_slice());
            match subject {
                Some(Subject::Funder(id)) => format!("funder {id} is not registered at this point"),
                Some(Subject::Project(id)) => review.year.describe_status(id),
                None => "it starts with no id".to_owned(),
            }
        };
        let mut finding = message!(
            ExtraRow,
            "the row {} is extra: {reason}",
            quote(printed.line.text)
        )
        .on_output(printed.line.location(), "extra row")
        .about(subject);
        finding.silent_events = silent_events;
        let position = review.position_of_extra(printed, self.next_due(index));
        review
            .findings
            .add_once(signature, review.place_at(finding, position));
    }

    /// `length` lines are missing, from the due one with this index on.
    fn missing(&self, review: &mut Review, due: usize, length: usize) {
        let first = &self.due[due];
        let mut text = format!("the report lacks {}", name_of(first));
        if let Content::Row(section, _) = first {
            text += &format!(" under `{}`", section.heading());
        }
        if length > 1 {
            text += &format!(", with {} after it", count(length - 1, "line"));
        }
        let mut finding = Message::new(Code::MissingRow, text)
            .about(first.subject())
            .help(format!("The line is {}.", quote(&first.text())));
        let subjects: Vec<Subject> = self.due[due..due + length]
            .iter()
            .filter_map(Content::subject)
            .collect();
        finding.silent_events = review.silent_events.behind(&subjects);

        let next = self
            .pairing
            .meant
            .iter()
            .position(|&meant| meant > Some(due));
        let mut spot = Spot::before(1);
        if let Some(next) = next {
            let line = self.printed[next].line;
            finding = finding.on_output(line.locate(0..0), "it belongs before this line");
            spot = Spot::before(line.number);
        } else if let Some(last) = self.printed.last() {
            finding = finding.on_output(last.line.end(), "it belongs after this line");
            spot = Spot::before(last.line.number + 1);
        }
        let finding = review.place_at(finding, review.position(spot, due));
        let signature = Signature::Row(Code::MissingRow, first.subject());
        review.findings.add_once(signature, finding);
    }
}

/// "the row of project 7", "the heading `Enti`".
fn name_of(line: &Content) -> String {
    match line.subject() {
        Some(Subject::Funder(id)) => format!("the row of funder {id}"),
        Some(Subject::Project(id)) => format!("the row of project {id}"),
        None => format!("the heading `{}`", line.text()),
    }
}

fn misplaced(late: &Content, early: &Content) -> Message {
    let mut help = "Projects are listed in order of proposal.";
    if late.section() == Some(Section::Funders) {
        help = "Funders are listed in order of registration.";
    }
    message!(
        MisplacedRow,
        "{} is misplaced: it should come before {}",
        name_of(late),
        name_of(early)
    )
    .help(help)
}
