//! The words for each warning. `text` is what the warning points at, in `line`.

use crate::parser::events::is_punctuation;
use crate::parser::problem::{Form, InputWarning};
use crate::text::{Location, Message, SavedAs, advice, count, message, quote};
use crate::year::Field;

const INT_MAX: &str = "An `int` holds at most 2147483647.";

pub fn describe(warning: InputWarning, at: Location, text: &str, line: &str) -> Message {
    match warning {
        InputWarning::StartAfterEnd => start_after_end(at),
        InputWarning::NamePunctuation => name_punctuation(at, text),
        InputWarning::NegativeId => negative_id(at, text),
        InputWarning::LargeNumber(field) => large_number(field, at, text),
        InputWarning::LargePool(pool) => large_pool(pool, at),
        InputWarning::NoEvents => no_events(),
        InputWarning::Form { form, lines } => {
            let mut message = describe_form(form, at, text, line);
            if lines > 1 {
                let others = count(lines as usize - 1, "more line");
                message.text += &format!(" (and on {others})");
            }
            message.help += &format!(" {}", remedy(form));
            message
        }
    }
}

fn start_after_end(at: Location) -> Message {
    message!(StartAfterEnd, "the start is after the end")
        .on_input(at, "start and end")
        .help("They are used as written. If they are the wrong way round, swap them.")
}

fn name_punctuation(at: Location, text: &str) -> Message {
    let plain = text.replace(is_punctuation, "");
    let example = quote(if plain.is_empty() { "Orto" } else { &plain });
    let help = format!("The assignment promises alphanumeric names, such as {example}.");
    message!(NamePunctuation, "the name {} has punctuation", quote(text))
        .on_input(at, "not only letters and digits")
        .help(help)
}

fn negative_id(at: Location, text: &str) -> Message {
    message!(NegativeId, "the id {} is negative", quote(text))
        .on_input(at, "below 0")
        .help("Many programs use negative ids to mean \"none\". Choose one from 0 up.")
}

fn large_number(field: Field, at: Location, text: &str) -> Message {
    let noun = field.noun();
    let text = quote(text);
    let help = format!("{INT_MAX} Use a smaller number, unless overflow is what you are testing.");
    message!(LargeNumber, "the {noun} {text} does not fit a C `int`")
        .on_input(at, "beyond 2^31 - 1")
        .help(help)
}

fn large_pool(pool: u64, at: Location) -> Message {
    let help = format!("{INT_MAX} Use smaller budgets, unless overflow is what you are testing.");
    message!(
        LargePool,
        "the committee may pool up to {pool}, which does not fit a C `int`"
    )
    .on_input(at, "with this funder the total passes 2^31 - 1")
    .help(help)
}

fn no_events() -> Message {
    message!(NoEvents, "the file has no events")
        .help("It prints only the committee's line and an empty report. Was the file saved?")
}

fn remedy(form: Form) -> String {
    match form {
        Form::Comment => "Delete it before you hand the file out.".to_owned(),
        Form::SavedAs(_) | Form::LoneCr => advice::FIX.to_owned(),
        Form::KeywordCase | Form::OddSpace | Form::SpreadsheetRow => {
            format!("{} A line that has an error is left as it is.", advice::FIX)
        }
    }
}

fn is_one_word(text: &str) -> bool {
    let word = text.trim();
    !word.is_empty() && word.chars().all(char::is_alphabetic)
}

fn describe_form(form: Form, at: Location, text: &str, line: &str) -> Message {
    match form {
        Form::SavedAs(SavedAs::ByteOrderMark) => message!(
            ByteOrderMark,
            "the file starts with a byte-order mark (BOM)"
        )
        .help("A C program reads it as part of the first keyword, and loses that event."),
        Form::SavedAs(SavedAs::Utf16) => message!(Utf16, "the file is saved as UTF-16")
            .help("A C program finds a zero byte after each letter, and reads no event."),
        Form::SavedAs(SavedAs::Windows1252) => message!(
            Windows1252,
            "the file is not UTF-8, and was read as Windows-1252"
        )
        .on_input(at, format!("read as {}", quote(text)))
        .help("A program that copies these bytes prints text that is not UTF-8."),
        Form::LoneCr => message!(LoneCr, "a line ends in a lone CR")
            .on_input(at, "CR with no LF after it")
            .help("`fgets` does not take it for a line end."),
        Form::SavedAs(SavedAs::CtrlZ) => message!(CtrlZ, "the file ends with Ctrl-Z")
            .on_input(at, "Ctrl-Z here")
            .help("Outside Windows, a C program reads it as one more word."),
        Form::OddSpace => message!(OddSpace, "the line has a no-break or zero-width space")
            .on_input(at, "not a plain space")
            .help("`fscanf` takes it for part of a word."),
        Form::KeywordCase => message!(KeywordCase, "the keyword {} has capitals", quote(text))
            .on_input(at, format!("write {}", quote(&text.to_lowercase())))
            .help("A program that compares with `strcmp` skips the line and says nothing."),
        Form::Comment => message!(Comment, "the line is a comment")
            .on_input(at, "skipped")
            .help("The assignment has no comments, so a C program may read this as events."),
        Form::SpreadsheetRow if line.trim_end().strip_suffix(text).is_some_and(is_one_word) => {
            message!(SpreadsheetRow, "{} follows the keyword", quote(text))
                .on_input(at, "delete this")
                .help("`fscanf` takes it for part of the keyword.")
        }
        Form::SpreadsheetRow => message!(SpreadsheetRow, "the line is a spreadsheet's row")
            .on_input(at, "fields are separated by spaces, with no quotes")
            .help("`fscanf` reads the whole row as one word."),
    }
}
