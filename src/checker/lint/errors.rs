//! The words for each error. `text` is what the error points at.

use std::borrow::Cow;

use super::{ids, numbers};
use crate::parser::events::{LONGEST_LINE, is_punctuation, keywords, misspellings};
use crate::parser::problem::InputError;
use crate::parser::transcript::single_spaced;
use crate::text::{
    Code, Foreign, Location, Message, advice, count, message, quote, without_zero_width,
};
use crate::year::{Field, Keyword, LONGEST_NAME, Role};

const KEYWORDS: &str =
    "An event starts with proposta, ritiro, registrazione, cancellazione, selezione or stampa.";

pub fn describe(error: InputError, at: Location, text: &str) -> Message {
    match error {
        InputError::Foreign(foreign) => not_events(foreign),
        InputError::LineTooLong => line_too_long(at, text),
        InputError::ControlCharacter => control_character(at, text),
        InputError::HtmlSpace { lines } => html_space(at, text, lines),
        InputError::UnknownKeyword { fields } => unknown_keyword(at, text, fields),
        InputError::Header => header(at, text),
        InputError::MissingField { keyword, field } => missing_field(at, keyword, field),
        InputError::MissingNumber { keyword } => missing_number(at, keyword),
        InputError::FieldCount { keyword, found } => field_count(at, text, keyword, found),
        InputError::ExtraField { keyword } => extra_field(at, text, keyword),
        InputError::MissingSpace { offset } => missing_space(at, text, offset),
        InputError::Commas => commas(at, text),
        InputError::OtherRole { keyword } => other_role(at, text, keyword),
        InputError::TwoEvents => two_events(at),
        InputError::NameWithSpace => name_with_space(at, &spaced(text)),
        InputError::NameTooLong => name_too_long(at, text),
        InputError::NotANumber(field) => numbers::not_a_number(field, at, &spaced(text)),
        InputError::NotAnId(role) => ids::not_an_id(role, None, at, text),
        InputError::NameForId(role, id) => ids::not_an_id(role, Some(id), at, text),
        InputError::OutOfRange(field) => numbers::out_of_range(field, at, text),
        InputError::ReservedId => ids::reserved(at),
        InputError::Id(error, role) => ids::misused(error, role, at, text),
    }
}

/// The text as it was read, with a space for each `&nbsp;`.
fn spaced(text: &str) -> Cow<'_, str> {
    match misspellings::without_html_spaces(text) {
        Some(blanked) => single_spaced(&blanked.text).into_owned().into(),
        None => text.into(),
    }
}

fn not_events(foreign: Foreign) -> Message {
    let help = match foreign {
        Foreign::Transcript => {
            "Give the program's input, with lines such as `proposta …` and `selezione …`."
        }
        Foreign::CSource => advice::TEST_A_PROGRAM,
        Foreign::Excel => advice::SAVE_AS_CSV,
        Foreign::BrokenUtf16 => {
            "Part of it is lost. Get a fresh copy, or repair it and save it as UTF-8."
        }
        Foreign::Archive => "Unpack it, or save the events as plain text.",
        Foreign::Image | Foreign::Program | Foreign::Binary => {
            "Check the path. An input is plain text."
        }
        _ => "Save the events as plain text, in UTF-8.",
    };
    let what = foreign.description();
    message!(NotAnEventFile, "this seems to be {what}, not an input").help(help)
}

fn line_too_long(at: Location, text: &str) -> Message {
    let length = count(text.len(), "byte");
    let help =
        "No event needs so much. Look for lost line ends, and put each event on its own line.";
    message!(
        LineTooLong,
        "this line has {length}, and the limit is {LONGEST_LINE}"
    )
    .on_input(at, "not read")
    .help(help)
}

fn control_character(at: Location, text: &str) -> Message {
    let point = text.chars().next().map_or(0, u32::from);
    let help = "Delete it, or retype the line. \
        It often comes with text copied from a terminal or a PDF.";
    message!(
        ControlCharacter,
        "the line holds a control character, U+{point:04X}"
    )
    .on_input(at, "most editors do not show this")
    .help(help)
}

fn html_space(at: Location, text: &str, lines: u32) -> Message {
    let code = quote(text);
    let help = format!(
        "Replace each {code} with a space, or copy the text from the page as a browser shows it."
    );
    let mut message = message!(
        HtmlSpace,
        "{code} is a web page's code for a space, not a space"
    );
    if lines > 1 {
        message.text += &format!(" (on {lines} lines)");
    }
    message.on_input(at, "write a space").help(help)
}

fn unknown_keyword(at: Location, text: &str, fields: u16) -> Message {
    let word = quote(text);
    if keywords::calls_the_committee(text) {
        let help = "The committee meets by itself, after the last event. Delete the line.";
        return message!(
            UnknownKeyword,
            "{word} is not a keyword: no event calls the committee"
        )
        .on_input(at, "not an event")
        .help(help);
    }
    if let Some(meant) = meant_by(text, fields) {
        return message!(
            UnknownKeyword,
            "{word} is not a keyword; did you mean `{meant}`?"
        )
        .on_input(at, format!("write `{meant}`"))
        .help(KEYWORDS);
    }
    let message = if text.is_empty() || text.parse::<i64>().is_ok() {
        message!(UnknownKeyword, "the line has no keyword")
    } else {
        message!(UnknownKeyword, "{word} is not a keyword")
    };
    message.on_input(at, "expected a keyword").help(KEYWORDS)
}

/// What to write for `ritiro7`, for a misspelling or for a synonym.
fn meant_by(word: &str, fields: u16) -> Option<String> {
    for keyword in Keyword::ALL {
        if let Some(id) = word.strip_prefix(keyword.word())
            && id.parse::<i64>().is_ok()
            && keyword.fields().len() == usize::from(fields) + 1
        {
            return Some(format!("{} {id}", keyword.word()));
        }
    }
    let with_these_fields = keywords::guess(word, Some(fields.into()));
    let keyword = with_these_fields.or_else(|| keywords::guess(word, None))?;
    Some(keyword.word().to_owned())
}

fn header(at: Location, text: &str) -> Message {
    let text = quote(text);
    message!(
        HeaderRow,
        "{text} is not an event: the line looks like a title or header row"
    )
    .on_input(at, "not an event")
    .help(format!("Delete the line. {KEYWORDS}"))
}

fn missing_field(at: Location, keyword: Keyword, field: Field) -> Message {
    let noun = field.noun();
    message!(MissingField, "the {noun} is missing: {}", takes(keyword))
        .on_input(at, format!("expected the {noun}"))
        .help(example(keyword))
}

fn missing_number(at: Location, keyword: Keyword) -> Message {
    message!(MissingField, "a number is missing: {}", takes(keyword))
        .on_input(at, "too few numbers")
        .help(example(keyword))
}

/// `line` is the keyword with all its fields.
fn field_count(at: Location, line: &str, keyword: Keyword, found: u16) -> Message {
    if usize::from(found) == keyword.fields().len() {
        return message!(
            NotANumber,
            "the line has more than one mistake: {}",
            takes(keyword)
        )
        .on_input(at, "a field is wrong, or out of its place")
        .help(example(keyword));
    }
    let text = format!("{}, but the line has {found}", takes(keyword));
    if usize::from(found) < keyword.fields().len() {
        return Message::new(Code::MissingField, text)
            .on_input(at, "too few fields")
            .help(example(keyword));
    }
    let line = spaced(line);
    let words = line.split(is_punctuation).filter(|word| !word.is_empty());
    let has_only_numbers = words.skip(1).all(|word| word.parse::<u64>().is_ok());
    let advice = match keyword {
        _ if line.contains(" #") || line.contains(" //") => "A comment cannot follow an event. ",
        Keyword::Proposal | Keyword::Registration => "Names and numbers have no spaces in them. ",
        Keyword::Report => "",
        _ if !has_only_numbers => "Only the id follows the keyword. ",
        Keyword::Withdrawal | Keyword::Cancellation => "Write one line for each id. ",
        Keyword::Selection => "A selection names only the funder. ",
    };
    Message::new(Code::ExtraField, text)
        .on_input(at, "too many fields")
        .help(format!("{advice}{}", example(keyword)))
}

fn extra_field(at: Location, text: &str, keyword: Keyword) -> Message {
    let mut field = quote(text);
    if text.is_empty() {
        field = "the empty cell".to_owned();
    }
    message!(ExtraField, "{field} is extra: {}", takes(keyword))
        .on_input(at, "extra")
        .help(format!("Delete {field}. {}", example(keyword)))
}

fn missing_space(at: Location, text: &str, offset: u16) -> Message {
    let mut mended = without_zero_width(text);
    mended.insert(mended.floor_char_boundary(offset.into()), ' ');
    message!(MissingField, "a space is missing in {}", quote(text))
        .on_input(at, "two fields in one")
        .help(format!("Write {}.", quote(&mended)))
}

fn commas(at: Location, mark: &str) -> Message {
    let marks = if mark == "," { "commas" } else { "semicolons" };
    message!(
        NotANumber,
        "the line has `{mark}`, but only spaces separate its fields"
    )
    .on_input(at, "not part of an event")
    .help(format!(
        "Remove the {marks}, and keep a space between two fields."
    ))
}

fn other_role(at: Location, line: &str, keyword: Keyword) -> Message {
    let mut words = line.split([' ', '\t', ';', ',']);
    let id = words
        .find(|word| word.parse::<i64>().is_ok())
        .unwrap_or("ID");
    let (taken, help) = match keyword {
        Keyword::Withdrawal => (
            Role::Project,
            format!("To remove a funder, write `cancellazione {id}`."),
        ),
        Keyword::Cancellation => (
            Role::Funder,
            format!("To remove a project, write `ritiro {id}`."),
        ),
        _ => (
            Role::Funder,
            format!("The funder chooses its own projects. {}", example(keyword)),
        ),
    };
    let keyword = keyword.word();
    let named = taken.other();
    message!(
        ExtraField,
        "`{keyword}` takes a {taken}, but the line names a {named}"
    )
    .on_input(at, "the keyword does not fit")
    .help(help)
}

fn two_events(at: Location) -> Message {
    message!(TwoEvents, "two events are on one line")
        .on_input(at, "the second event")
        .help("Start a new line before its keyword.")
}

fn name_with_space(at: Location, text: &str) -> Message {
    let name = quote(text);
    let joined = without_zero_width(text).replace(is_punctuation, "");
    let mut help = format!("Write it as one word, of at most {LONGEST_NAME} letters and digits.");
    if (1..=LONGEST_NAME).contains(&joined.chars().count()) {
        help = format!("Write {}.", quote(&joined));
    }
    message!(NameWithSpace, "the name {name} is more than one word")
        .on_input(at, "a name has no spaces")
        .help(help)
}

fn name_too_long(at: Location, text: &str) -> Message {
    let length = without_zero_width(text).chars().count();
    let excess = length.saturating_sub(LONGEST_NAME);
    message!(
        NameTooLong,
        "the name has {length} characters, and the most is {LONGEST_NAME}"
    )
    .on_input(at, format!("{excess} too many"))
    .help("Shorten it.")
}

fn takes(keyword: Keyword) -> String {
    let fields = match keyword.fields() {
        [] => "no fields",
        [_] => "1 field (id)",
        _ => "7 fields (id, name, budget, category, ISEE, start, end)",
    };
    format!("`{}` takes {fields}", keyword.word())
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
