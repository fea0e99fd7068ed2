//! The words for each error. `text` is what the finding points at.

use super::rules::Code;
use super::{Words, numbers};
use crate::parser::{
    events::{LONGEST_LINE, keywords},
    finding::{Fault, IdFault},
};
use crate::text::{Foreign, Thousands, count, quote, visible, without_zero_width};
use crate::year::{Field, Keyword, LONGEST_NAME, Role};

const KEYWORDS: &str =
    "An event starts with proposta, ritiro, registrazione, cancellazione, selezione or stampa.";

pub fn describe(fault: Fault, text: &str) -> Words {
    match fault {
        Fault::Foreign(foreign) => not_events(foreign),
        Fault::LineTooLong => {
            let (length, limit) = (count(text.len(), "byte"), Thousands(LONGEST_LINE as u64));
            Words::new(Code::LineTooLong, format!("this line has {length}, and the limit is {limit}"))
                .label("not read")
                .help("No event needs so much. Look for lost line ends, and put each event on its own line.")
        }
        Fault::ControlCharacter => {
            let point = text.chars().next().map_or(0, u32::from);
            Words::new(Code::ControlCharacter, format!("the line holds a control character, U+{point:04X}"))
                .label("most editors do not show this")
                .help("Delete it, or retype the line. It often comes with text copied from a terminal or a PDF.")
        }
        Fault::HtmlSpace(lines) => {
            let others =
                if lines > 1 { format!(" (on {})", count(lines as usize, "line")) } else { String::new() };
            Words::new(
                Code::HtmlSpace,
                format!("{} is a web page's code for a space, not a space{others}", quote(text)),
            )
            .label("write a space")
            .help(format!(
                "Replace each {} with a space, or copy the text from the page as a browser shows it.",
                quote(text)
            ))
        }
        Fault::UnknownKeyword { fields } => unknown_keyword(text, fields),
        Fault::Header => Words::new(
            Code::HeaderRow,
            format!("{} is not an event: the line looks like a title or header row", quote(text)),
        )
        .label("not an event")
        .help(format!("Delete the line. {KEYWORDS}")),
        Fault::MissingField { keyword, found, which } => {
            let (message, label) = match which.map(Field::noun) {
                Some(noun) => {
                    (format!("the {noun} is missing: {}", takes(keyword)), format!("expected the {noun}"))
                }
                None => (
                    format!("{}, but the line has {found}", takes(keyword)),
                    "the line ends too soon".to_owned(),
                ),
            };
            Words::new(Code::MissingField, message).label(label).help(example(keyword))
        }
        Fault::ExtraField { keyword, found } => {
            let advice = match keyword {
                _ if text.starts_with('#') || text.starts_with("//") => "A comment cannot follow an event. ",
                Keyword::Proposal | Keyword::Registration => "Names and numbers have no spaces in them. ",
                Keyword::Selection => "A selection names only the funder. ",
                Keyword::Report => "",
                _ => "Write one line for each id. ",
            };
            Words::new(Code::ExtraField, format!("{}, but the line has {found}", takes(keyword)))
                .label("extra")
                .help(format!("{advice}{}", example(keyword)))
        }
        Fault::TwoEvents => Words::new(Code::TwoEvents, "two events are on one line")
            .label("the second event")
            .help("Start a new line before its keyword."),
        Fault::NameWithSpace => {
            let joined: String = text.split_whitespace().collect();
            Words::new(Code::NameWithSpace, format!("the name {} is more than one word", quote(text)))
                .label("a name has no spaces")
                .help(format!("Write {}.", quote(&joined)))
        }
        Fault::NameTooLong => {
            let length = without_zero_width(text).chars().count();
            Words::new(
                Code::NameTooLong,
                format!("the name has {length} characters, and the most is {LONGEST_NAME}"),
            )
            .label(format!("{} too many", length.saturating_sub(LONGEST_NAME)))
            .help("Shorten it.")
        }
        Fault::NotANumber(field) => numbers::not_a_number(field, text),
        Fault::OutOfRange(field) => numbers::out_of_range(field, text),
        Fault::ReservedId => Words::new(Code::ReservedId, "funder id -1 belongs to the committee")
            .label("reserved")
            .help("The final report shows the committee's projects under `-1 Comitato`. Choose another id."),
        Fault::Id(fault, role) => misused_id(fault, role, &visible(&without_zero_width(text))),
    }
}

fn not_events(foreign: Foreign) -> Words {
    let message = format!("this seems to be {}, not an event file", foreign.description());
    Words::new(Code::NotAnEventFile, message).help(match foreign {
        Foreign::Transcript => "Give the program's input, with lines such as `proposta …` and `selezione …`.",
        Foreign::CSource => "To test a program, give this file to `finanziamenti stress`.",
        Foreign::Excel => "Save the sheet as CSV, with one event in each row.",
        Foreign::BrokenUtf16 => "Part of it is lost. Get a fresh copy, or mend it and save it as UTF-8.",
        Foreign::Archive => "Unpack it, or save the events as plain text.",
        Foreign::Image | Foreign::Program | Foreign::Binary => "Check the path. An event file is plain text.",
        _ => "Save the events as plain text, in UTF-8.",
    })
}

fn unknown_keyword(text: &str, fields: u16) -> Words {
    let stuck = Keyword::ALL.into_iter().find_map(|keyword| {
        let rest = text.strip_prefix(keyword.word())?;
        rest.parse::<i64>().is_ok().then(|| format!("{} {rest}", keyword.word()))
    });
    let guess = || keywords::guess(text, Some(fields.into())).or_else(|| keywords::guess(text, None));
    if let Some(meant) = stuck.or_else(|| guess().map(|keyword| keyword.word().to_owned())) {
        return Words::new(
            Code::UnknownKeyword,
            format!("{} is not a keyword; did you mean `{meant}`?", quote(text)),
        )
        .label(format!("write `{meant}`"))
        .help(KEYWORDS);
    }
    let message = if text.is_empty() || text.parse::<i64>().is_ok() {
        "the line has no keyword".to_owned()
    } else {
        format!("{} is not a keyword", quote(text))
    };
    Words::new(Code::UnknownKeyword, message).label("expected a keyword").help(KEYWORDS)
}

fn takes(keyword: Keyword) -> String {
    let fields = match keyword.fields() {
        [] => "no fields",
        [_] => "1 field (id)",
        _ => "7 fields (id, name, budget, category, ISEE, start, end)",
    };
    ["`", keyword.word(), "` takes ", fields].concat()
}

fn example(keyword: Keyword) -> String {
    let fields = match keyword {
        Keyword::Proposal => " 7 Orto 120 3 25 90 300",
        Keyword::Registration => " 2 CassaRurale 800 3 20 60 330",
        Keyword::Withdrawal => " 7",
        Keyword::Cancellation | Keyword::Selection => " 2",
        Keyword::Report => "",
    };
    format!("For example: `{}{fields}`.", keyword.word())
}

fn misused_id(fault: IdFault, role: Role, id: &str) -> Words {
    let (introduced, removed) = participles(role);
    let introduction = role.introduction().word();
    match fault {
        IdFault::Duplicate(first) => {
            Words::new(Code::DuplicateId, format!("{role} {id} was already {introduced} on line {}", first.line))
                .label(format!("{introduced} again"))
                .related(first, format!("first {introduced} here"))
                .help(format!("Give this {role} an id of its own. An id is not free again after `{}`.", role.removal().word()))
        }
        IdFault::Unknown => Words::new(Code::UnknownId, format!("{role} {id} is never {introduced}"))
            .label(format!("unknown {role}"))
            .help(format!("Correct the id, or add `{introduction} {id} …` before this line.")),
        IdFault::OfOtherRole(other) => {
            Words::new(Code::WrongKindOfId, format!("there is no {role} {id}, but there is a {} {id}", role.other()))
                .label(format!("a {role}'s id is needed here"))
                .related(other, format!("this is a {}", role.other()))
                .help("Projects and funders are numbered apart: `ritiro` takes a project's id, `selezione` and `cancellazione` a funder's.")
        }
        IdFault::TooEarly(later) => {
            Words::new(Code::UsedTooEarly, format!("{role} {id} is not {introduced} until line {}", later.line))
                .label("used here")
                .related(later, format!("{introduced} only here"))
                .help(format!("Events happen in file order. Move this one after line {}.", later.line))
        }
        IdFault::UsedAfterRemoval(gone) => {
            Words::new(Code::UsedAfterRemoval, format!("{role} {id} was {removed} on line {}, and can no longer select", gone.line))
                .label("used here")
                .related(gone, format!("{removed} here"))
                .help(format!("Move this event before line {}, or delete it.", gone.line))
        }
        IdFault::RemovedTwice(gone) => {
            Words::new(Code::RemovedTwice, format!("{role} {id} was already {removed} on line {}", gone.line))
                .label(format!("{removed} again"))
                .related(gone, format!("first {removed} here"))
                .help("Correct the id, or delete one of the two lines.")
        }
    }
}

fn participles(role: Role) -> (&'static str, &'static str) {
    match role {
        Role::Project => ("proposed", "withdrawn"),
        Role::Funder => ("registered", "cancelled"),
    }
}
