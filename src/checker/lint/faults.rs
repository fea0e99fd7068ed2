//! The words for each error. `text` is what the finding points at.

use super::numbers;
use crate::parser::events::{LONGEST_LINE, keywords};
use crate::parser::finding::{Fault, IdFault};
use crate::text::{
    Code, Diagnostic, Foreign, Location, advice, count, finding, quote, visible, without_zero_width,
};
use crate::year::{Field, Keyword, LONGEST_NAME, Role};

const KEYWORDS: &str =
    "An event starts with proposta, ritiro, registrazione, cancellazione, selezione or stampa.";

pub fn describe(fault: Fault, at: Location, text: &str) -> Diagnostic {
    match fault {
        Fault::Foreign(foreign) => not_events(foreign),
        Fault::LineTooLong => {
            let (length, limit) = (count(text.len(), "byte"), LONGEST_LINE);
            finding!(LineTooLong, "this line has {length}, and the limit is {limit}")
                .on_input(at, "not read")
                .help("No event needs so much. Look for lost line ends, and put each event on its own line.")
        }
        Fault::ControlCharacter => {
            let point = text.chars().next().map_or(0, u32::from);
            finding!(ControlCharacter, "the line holds a control character, U+{point:04X}")
            .on_input(at, "most editors do not show this")
            .help("Delete it, or retype the line. It often comes with text copied from a terminal or a PDF.")
        }
        Fault::HtmlSpace(lines) => {
            let others =
                if lines > 1 { format!(" (on {})", count(lines as usize, "line")) } else { String::new() };
            let code = quote(text);
            finding!(HtmlSpace, "{code} is a web page's code for a space, not a space{others}")
                .on_input(at, "write a space")
                .help(format!(
                    "Replace each {code} with a space, or copy the text from the page as a browser shows it."
                ))
        }
        Fault::UnknownKeyword { fields } => unknown_keyword(at, text, fields),
        Fault::Header => {
            finding!(HeaderRow, "{} is not an event: the line looks like a title or header row", quote(text))
                .on_input(at, "not an event")
                .help(format!("Delete the line. {KEYWORDS}"))
        }
        Fault::MissingField { keyword, found, which } => {
            let (takes, noun) = (takes(keyword), which.map(Field::noun));
            let diagnostic = match noun {
                Some(noun) => finding!(MissingField, "the {noun} is missing: {takes}"),
                None => finding!(MissingField, "{takes}, but the line has {found}"),
            };
            let label =
                noun.map_or("the line ends too soon".to_owned(), |noun| format!("expected the {noun}"));
            diagnostic.on_input(at, label).help(example(keyword))
        }
        Fault::ExtraField { keyword, found } => {
            let advice = match keyword {
                _ if text.starts_with('#') || text.starts_with("//") => "A comment cannot follow an event. ",
                Keyword::Proposal | Keyword::Registration => "Names and numbers have no spaces in them. ",
                Keyword::Selection => "A selection names only the funder. ",
                Keyword::Report => "",
                _ => "Write one line for each id. ",
            };
            finding!(ExtraField, "{}, but the line has {found}", takes(keyword))
                .on_input(at, "extra")
                .help(format!("{advice}{}", example(keyword)))
        }
        Fault::TwoEvents => finding!(TwoEvents, "two events are on one line")
            .on_input(at, "the second event")
            .help("Start a new line before its keyword."),
        Fault::NameWithSpace => {
            let joined: String = text.split_whitespace().collect();
            finding!(NameWithSpace, "the name {} is more than one word", quote(text))
                .on_input(at, "a name has no spaces")
                .help(format!("Write {}.", quote(&joined)))
        }
        Fault::NameTooLong => {
            let length = without_zero_width(text).chars().count();
            finding!(NameTooLong, "the name has {length} characters, and the most is {LONGEST_NAME}")
                .on_input(at, format!("{} too many", length.saturating_sub(LONGEST_NAME)))
                .help("Shorten it.")
        }
        Fault::NotANumber(field) => numbers::not_a_number(field, at, text),
        Fault::OutOfRange(field) => numbers::out_of_range(field, at, text),
        Fault::ReservedId => finding!(ReservedId, "funder id -1 belongs to the committee")
            .on_input(at, "reserved")
            .help("The final report shows the committee's projects under `-1 Comitato`. Choose another id."),
        Fault::Id(fault, role) => misused_id(fault, at, role, &visible(&without_zero_width(text))),
    }
}

fn not_events(foreign: Foreign) -> Diagnostic {
    let message = format!(
        "this seems to be {}, not an event file",
        foreign.description()
    );
    Diagnostic::new(Code::NotAnEventFile, message).help(match foreign {
        Foreign::Transcript => {
            "Give the program's input, with lines such as `proposta …` and `selezione …`."
        }
        Foreign::CSource => advice::TEST_A_PROGRAM,
        Foreign::Excel => "Save the sheet as CSV, with one event in each row.",
        Foreign::BrokenUtf16 => {
            "Part of it is lost. Get a fresh copy, or repair it and save it as UTF-8."
        }
        Foreign::Archive => "Unpack it, or save the events as plain text.",
        Foreign::Image | Foreign::Program | Foreign::Binary => {
            "Check the path. An event file is plain text."
        }
        _ => "Save the events as plain text, in UTF-8.",
    })
}

fn unknown_keyword(at: Location, text: &str, fields: u16) -> Diagnostic {
    let stuck = Keyword::ALL.into_iter().find_map(|keyword| {
        let rest = text.strip_prefix(keyword.word())?;
        rest.parse::<i64>()
            .is_ok()
            .then(|| format!("{} {rest}", keyword.word()))
    });
    let guess =
        || keywords::guess(text, Some(fields.into())).or_else(|| keywords::guess(text, None));
    if let Some(meant) = stuck.or_else(|| guess().map(|keyword| keyword.word().to_owned())) {
        return finding!(
            UnknownKeyword,
            "{} is not a keyword; did you mean `{meant}`?",
            quote(text)
        )
        .on_input(at, format!("write `{meant}`"))
        .help(KEYWORDS);
    }
    let has_no_word = text.is_empty() || text.parse::<i64>().is_ok();
    let message = if has_no_word {
        "the line has no keyword"
    } else {
        &format!("{} is not a keyword", quote(text))
    };
    Diagnostic::new(Code::UnknownKeyword, message)
        .on_input(at, "expected a keyword")
        .help(KEYWORDS)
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

fn misused_id(fault: IdFault, at: Location, role: Role, id: &str) -> Diagnostic {
    let (introduced, removed) = match role {
        Role::Project => ("proposed", "withdrawn"),
        Role::Funder => ("registered", "cancelled"),
    };
    let introduction = role.introduction().word();
    match fault {
        IdFault::Duplicate(first) => {
            finding!(DuplicateId, "{role} {id} was already {introduced} on line {}", first.line)
                .on_input(at, format!("{introduced} again"))
                .on_input(first, format!("first {introduced} here"))
                .help(format!("Give this {role} an id of its own. An id is not free again after `{}`.", role.removal().word()))
        }
        IdFault::Unknown => finding!(UnknownId, "{role} {id} is never {introduced}")
            .on_input(at, format!("unknown {role}"))
            .help(format!("Correct the id, or add `{introduction} {id} …` before this line.")),
        IdFault::OfOtherRole(other) => {
            finding!(WrongKindOfId, "there is no {role} {id}, but there is a {} {id}", role.other())
                .on_input(at, format!("a {role}'s id is needed here"))
                .on_input(other, format!("this is a {}", role.other()))
                .help("Projects and funders have separate ids: `ritiro` takes a project's id, `selezione` and `cancellazione` a funder's.")
        }
        IdFault::TooEarly(later) => {
            finding!(UsedTooEarly, "{role} {id} is not {introduced} until line {}", later.line)
                .on_input(at, "used here")
                .on_input(later, format!("{introduced} only here"))
                .help(format!("Events happen in file order. Move this one after line {}.", later.line))
        }
        IdFault::UsedAfterRemoval(gone) => {
            finding!(UsedAfterRemoval, "{role} {id} was {removed} on line {}, and can no longer select", gone.line)
                .on_input(at, "used here")
                .on_input(gone, format!("{removed} here"))
                .help(format!("Move this event before line {}, or delete it.", gone.line))
        }
        IdFault::RemovedTwice(gone) => {
            finding!(RemovedTwice, "{role} {id} was already {removed} on line {}", gone.line)
                .on_input(at, format!("{removed} again"))
                .on_input(gone, format!("first {removed} here"))
                .help("Correct the id, or delete one of the two lines.")
        }
    }
}
