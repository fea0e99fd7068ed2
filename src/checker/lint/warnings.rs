//! The words for each warning. `text` is what the finding points at.

use super::Words;
use super::rules::Code;
use crate::parser::{
    events::is_punctuation,
    finding::{Form, Warning},
};
use crate::text::{SavedAs, Thousands, count, quote};

const INT_MAX: &str = "An `int` holds at most 2,147,483,647.";

pub fn describe(warning: Warning, text: &str) -> Words {
    match warning {
        Warning::StartAfterEnd => Words::new(Code::StartAfterEnd, "the start is after the end")
            .label("start and end")
            .help("They are used as written. If they are the wrong way round, swap them."),
        Warning::NamePunctuation => {
            let plain = text.replace(is_punctuation, "");
            let example = if plain.is_empty() { "Orto" } else { &plain };
            Words::new(Code::NamePunctuation, format!("the name {} has punctuation", quote(text)))
                .label("not only letters and digits")
                .help(format!("The assignment promises alphanumeric names, such as {}.", quote(example)))
        }
        Warning::NegativeId => Words::new(Code::NegativeId, format!("the id {} is negative", quote(text)))
            .label("below 0")
            .help("Many programs use negative ids to mean \"none\". Choose one from 0 up."),
        Warning::LargeNumber(field) => Words::new(
            Code::LargeNumber,
            format!("the {} {} does not fit a C `int`", field.noun(), quote(text)),
        )
        .label("beyond 2^31 - 1")
        .help(format!("{INT_MAX} Use a smaller number, unless overflow is what you are testing.")),
        Warning::LargePool(pool) => Words::new(
            Code::LargePool,
            format!("the committee may pool up to {}, which does not fit a C `int`", Thousands(pool)),
        )
        .label("with this funder the total passes 2^31 - 1")
        .help(format!("{INT_MAX} Use smaller budgets, unless overflow is what you are testing.")),
        Warning::NoEvents => Words::new(Code::NoEvents, "the file has no events")
            .help("It prints only the committee's line and an empty report. Was the file saved?"),
        Warning::Form(form, lines) => {
            let mut words = describe_form(form, text);
            if lines > 1 {
                words.message += &format!(" (and on {})", count(lines as usize - 1, "more line"));
            }
            words.help += match form {
                Form::Comment => " Delete it before you hand the file out.",
                _ => " `finanziamenti check --fix` mends this.",
            };
            words
        }
    }
}

fn describe_form(form: Form, text: &str) -> Words {
    match form {
        Form::SavedAs(SavedAs::ByteOrderMark) => {
            Words::new(Code::ByteOrderMark, "the file starts with a byte-order mark (BOM)")
                .help("A C program reads it as part of the first keyword, and loses that event.")
        }
        Form::SavedAs(SavedAs::Utf16) => Words::new(Code::Utf16, "the file is saved as UTF-16")
            .help("A C program finds a zero byte after each letter, and reads no event."),
        Form::SavedAs(SavedAs::Windows1252) => {
            Words::new(Code::Windows1252, "the file is not UTF-8, and was read as Windows-1252")
                .label(format!("read as {}", quote(text)))
                .help("A program that copies these bytes prints text that is not UTF-8.")
        }
        Form::LoneCr => Words::new(Code::LoneCr, "a line ends in a lone CR")
            .label("CR with no LF after it")
            .help("`fgets` does not take it for a line end."),
        Form::SavedAs(SavedAs::CtrlZ) => Words::new(Code::CtrlZ, "the file ends with Ctrl-Z")
            .label("Ctrl-Z here")
            .help("Outside Windows, a C program reads it as one more word."),
        Form::OddSpace => Words::new(Code::OddSpace, "the line has a no-break or zero-width space")
            .label("not a plain space")
            .help("`fscanf` takes it for part of a word."),
        Form::KeywordCase => {
            Words::new(Code::KeywordCase, format!("the keyword {} has capitals", quote(text)))
                .label(format!("write {}", quote(&text.to_lowercase())))
                .help("A program that compares with `strcmp` skips the line in silence.")
        }
        Form::Comment => Words::new(Code::Comment, "the line is a comment")
            .label("skipped")
            .help("The assignment has no comments, so a C program may read this as events."),
        Form::SpreadsheetRow => Words::new(Code::SpreadsheetRow, "the line is a spreadsheet's row")
            .label("fields are separated by spaces, with no quotes")
            .help("`fscanf` reads the whole row as one word."),
    }
}
