//! One finding for each slip of a format, however many lines have it.

use super::list::{Findings, Signature};
use crate::diff::reading::{
    Content, LineKind, Printed, Slip, SlipPlace, Value, code_page, has_words,
};
use crate::text::{
    Code, Location, Message, Position, and_list, message, quote, quote_from_difference,
};
use crate::year::Section;

pub const ONLY_THE_TRANSCRIPT: &str =
    "Print only the assignment's lines on stdout. Anything else can go to stderr.";
/// One finding has at most this many clauses. The right line shows the others.
const MOST_CLAUSES: usize = 3;
const MOST_KEPT: usize = 20;

/// The slips so far, by the kind of line.
#[derive(Default)]
pub struct Slips<'a> {
    formats: Vec<Format<'a>>,
}

/// One or more kinds of line, and what is wrong with their format.
struct Format<'a> {
    names: Vec<String>,
    slips: Vec<Slip>,
    first: &'a Printed<'a>,
    /// The printed line, put into the right format.
    mended: String,
    event: Option<Location>,
    position: Position,
    lines: usize,
}

impl<'a> Slips<'a> {
    /// `event` is the one that prints the line. What is no slip of a format goes straight to `findings`.
    pub fn add(
        &mut self,
        printed: &'a Printed<'a>,
        right: &Content,
        event: Option<Location>,
        position: Position,
        findings: &mut Findings,
    ) {
        if printed.has_only_a_prompt() {
            let slip = &printed.slips[0];
            let mut wording = slip.printed.clone();
            wording.retain(char::is_alphabetic);
            findings.add_once(
                Signature::Text(Code::StrayText, wording),
                prompt(slip).at(position),
                1,
            );
            return;
        }
        let mut slips = Vec::new();
        let mut misread_name = None;
        for slip in &printed.slips {
            if code_page::misreadings(&slip.right).contains(&slip.printed) {
                misread_name = Some(slip);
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
        if let Some(slip) = misread_name {
            findings.add_once(
                Signature::Code(Code::MisreadAccents),
                misread(slip).at(position),
                1,
            );
        }
        if slips.is_empty() {
            return;
        }
        let format = Format {
            names: vec![name_of(right.kind())],
            slips,
            first: printed,
            mended: mended.text(),
            event,
            position,
            lines: 1,
        };
        match self
            .formats
            .iter_mut()
            .find(|known| known.names == format.names)
        {
            Some(known) => known.absorb(format),
            None => self.formats.push(format),
        }
    }

    /// Kinds of line with the same slip share a finding, as one `printf` may print a part of each.
    pub fn report(self, findings: &mut Findings) {
        let mut merged: Vec<Format> = Vec::new();
        for format in self.formats {
            let is_alike = |known: &&mut Format| known.covers(&format) || format.covers(known);
            match merged.iter_mut().find(is_alike) {
                Some(known) => known.absorb(format),
                None => merged.push(format),
            }
        }
        for format in merged {
            let signature = Signature::Text(Code::WrongWording, format.names.concat());
            findings.add_once(signature, format.finding(), format.lines);
        }
    }
}

impl Format<'_> {
    fn absorb(&mut self, other: Self) {
        self.lines += other.lines;
        for name in other.names {
            if !self.names.contains(&name) {
                self.names.push(name);
            }
        }
        for slip in other.slips {
            let is_same =
                |known: &Slip| known.place == slip.place && known.change() == slip.change();
            if self.slips.len() < MOST_KEPT && !self.slips.iter().any(is_same) {
                self.slips.push(slip);
            }
        }
    }

    /// Whether it has every change that the other has.
    fn covers(&self, other: &Self) -> bool {
        let has = |slip: &Slip| self.slips.iter().any(|own| own.change() == slip.change());
        other.slips.iter().all(has)
    }

    fn finding(&self) -> Message {
        let mut clauses = Vec::new();
        let mut said = Vec::new();
        for slip in &self.slips {
            let change = slip.change();
            if said.contains(&change) || clauses.len() == MOST_CLAUSES {
                continue;
            }
            let alike = self.slips.iter().filter(|other| other.change() == change);
            let places = and_list(
                alike
                    .map(|other| other.place.to_string())
                    .take(MOST_CLAUSES),
            );
            clauses.push(clause(slip, &places));
            said.push(change);
        }
        let lines = and_list(&self.names);
        let mended = quote_from_difference(&self.mended, self.first.line.text);
        message!(WrongWording, "in {lines}, {}", clauses.join("; "))
            .on_output(self.slips[0].at, "here")
            .help(format!("In the right format, the line is {mended}."))
            .during(self.event)
            .at(self.position)
    }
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

/// What to change. `place` is such as "before the residual".
fn clause(slip: &Slip, place: &str) -> String {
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
