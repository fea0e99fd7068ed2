//! One finding for each slip of a format, however many lines have it.

use super::list::Signature;
use super::review::{Review, ToldSlip};
use crate::diff::reading::{
    Change, Content, LineKind, Printed, Slip, SlipPlace, Value, code_page, has_words,
};
use crate::text::{Code, Message, Spot, message, quote, quote_from_difference};
use crate::year::Section;

pub const ONLY_THE_TRANSCRIPT: &str =
    "Print only the assignment's lines on stdout. Anything else can go to stderr.";
/// One finding has at most this many clauses. The right line shows the others.
const MOST_CLAUSES: usize = 3;

impl Review<'_> {
    /// Tells the slips of a line that stands for `right`, which has the index `due`.
    pub fn note_slips(&mut self, printed: &Printed, right: &Content, due: usize) {
        let position = self.position(Spot::on(printed.line.number), due);
        if printed.has_only_a_prompt() {
            let slip = &printed.slips[0];
            let mut wording = slip.printed.clone();
            wording.retain(char::is_alphabetic);
            let signature = Signature::Text(Code::StrayText, wording);
            return self.findings.add_once(signature, prompt(slip).at(position));
        }
        let mut slips = Vec::new();
        for slip in &printed.slips {
            if code_page::misreadings(&slip.right).contains(&slip.printed) {
                let signature = Signature::Code(Code::MisreadAccents);
                self.findings
                    .add_once(signature, misread(slip).at(position));
            } else {
                slips.push(slip.clone());
            }
        }
        let mut mended = &printed.content;
        if printed.lacks_spaces_of(right) {
            // The space that seemed to be missing before the first of the values is one of these.
            slips.retain(|slip| !slip.is_a_missing_space());
            slips.push(missing_spaces(printed, right));
            mended = right;
        }
        if slips.is_empty() {
            return;
        }

        let kind = match right.kind() {
            LineKind::Row(Section::Funded) => LineKind::Row(Section::Available),
            kind => kind,
        };
        let changes: Vec<Change> = slips.iter().map(Slip::change).collect();
        // One `printf` may print a part of several kinds of line.
        let is_alike = |told: &&ToldSlip| changes.iter().any(|one| told.changes.contains(one));
        if let Some(told) = self.told_slips.iter().find(is_alike) {
            self.findings.count_again(&Signature::Format(told.kind));
        } else if self.told_slips.iter().any(|told| told.kind == kind) {
            self.findings.unlisted_lines += 1;
        } else {
            let mended = quote_from_difference(&mended.text(), printed.line.text);
            let finding = message!(WrongWording, "in {}, {}", name_of(kind), clauses(&slips))
                .on_output(slips[0].at, "here")
                .help(format!("In the right format, the line is {mended}."));
            let finding = self.place_at(finding, position);
            self.findings.add_once(Signature::Format(kind), finding);
            self.told_slips.push(ToldSlip { kind, changes });
        }
    }
}

/// A change that a line has in several places is told at the first.
fn clauses(slips: &[Slip]) -> String {
    let mut clauses = Vec::new();
    let mut said = Vec::new();
    for slip in slips {
        if !said.contains(&slip.change()) && clauses.len() < MOST_CLAUSES {
            clauses.push(clause(slip));
            said.push(slip.change());
        }
    }
    clauses.join("; ")
}

fn name_of(kind: LineKind) -> String {
    match kind {
        LineKind::Selection => "a selection's line".to_owned(),
        LineKind::Committee => "the committee's line".to_owned(),
        LineKind::Heading(section) => format!("the heading `{}`", section.heading()),
        LineKind::Row(Section::Funders) => "a funder's row".to_owned(),
        LineKind::Row(_) | LineKind::Stray => "a project's row".to_owned(),
    }
}

/// What to change.
fn clause(slip: &Slip) -> String {
    let place = &slip.place;
    let printed = slip.printed.trim_matches(' ');
    let right = slip.right.trim_matches(' ');
    let of_right = describe(&slip.right);
    let of_printed = describe(&slip.printed);
    if printed.is_empty() && !slip.right.is_empty() {
        return format!("{of_right} is missing {place}");
    }
    if slip.right.is_empty() {
        let words = printed.split(' ').filter(|word| has_words(word));
        return match words.count() {
            0 if printed.trim().is_empty() => format!("there is {of_printed} too many {place}"),
            0 => format!("there is an extra {of_printed} {place}"),
            1 => format!("there is the extra word {of_printed} {place}"),
            _ => format!("there are the extra words {of_printed} {place}"),
        };
    }
    if right.trim().is_empty() {
        return format!("there is {of_printed} in place of {of_right} {place}");
    }
    format!("{of_printed} should be {of_right}")
}

fn describe(piece: &str) -> String {
    match piece.trim_matches(' ') {
        "" => "a space".to_owned(),
        "\n" => "a line end (`\\n`)".to_owned(),
        text => quote(&text.replace('\n', "\\n")),
    }
}

/// For a line that has the values of `right`, with some of them run together.
fn missing_spaces(printed: &Printed, right: &Content) -> Slip {
    let mut place = SlipPlace::BeforeValue(Value::ProjectId);
    if let (Content::Row(section, own), Some(right)) = (&printed.content, right.row()) {
        if *section != Section::Funders {
            place = SlipPlace::BetweenValues;
        } else if own.fields.last() != right.fields.last() {
            place = SlipPlace::BeforeValue(Value::Residual);
        }
    }
    Slip {
        at: printed.line.location(),
        printed: String::new(),
        right: " ".to_owned(),
        place,
        is_lead: false,
    }
}

fn prompt(slip: &Slip) -> Message {
    let text = quote(slip.printed.trim_end());
    message!(
        StrayText,
        "{text} comes before the line, and is not part of it"
    )
    .on_output(slip.at, "extra text")
    .help(ONLY_THE_TRANSCRIPT)
}

fn misread(slip: &Slip) -> Message {
    let printed = quote(&slip.printed);
    let right = quote(&slip.right);
    let help = "Your program may be right. In PowerShell, let `cmd` save the output: \
        cmd /c \".\\program.exe input.txt > mine.txt\"";
    message!(
        MisreadAccents,
        "{printed} should be {right}: Windows PowerShell changes accents in this way when it saves an output"
    )
    .on_output(slip.at, "here")
    .help(help)
}
