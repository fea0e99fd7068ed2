//! The words for each warning. `text` is what the finding points at.

use crate::parser::events::is_punctuation;
use crate::parser::finding::{Form, Warning};
use crate::text::{Diagnostic, Location, SavedAs, advice, count, finding, quote};

const INT_MAX: &str = "An `int` holds at most 2147483647.";

pub fn describe(warning: Warning, at: Location, text: &str) -> Diagnostic {
    match warning {
        Warning::StartAfterEnd => finding!(StartAfterEnd, "the start is after the end")
            .on_input(at, "start and end")
            .help("They are used as written. If they are the wrong way round, swap them."),
        Warning::NamePunctuation => {
            let plain = text.replace(is_punctuation, "");
            let example = if plain.is_empty() { "Orto" } else { &plain };
            finding!(NamePunctuation, "the name {} has punctuation", quote(text))
                .on_input(at, "not only letters and digits")
                .help(format!(
                    "The assignment promises alphanumeric names, such as {}.",
                    quote(example)
                ))
        }
        Warning::NegativeId => finding!(NegativeId, "the id {} is negative", quote(text))
            .on_input(at, "below 0")
            .help("Many programs use negative ids to mean \"none\". Choose one from 0 up."),
        Warning::LargeNumber(field) => finding!(
            LargeNumber,
            "the {} {} does not fit a C `int`",
            field.noun(),
            quote(text)
        )
        .on_input(at, "beyond 2^31 - 1")
        .help(format!(
            "{INT_MAX} Use a smaller number, unless overflow is what you are testing."
        )),
        Warning::LargePool(pool) => finding!(
            LargePool,
            "the committee may pool up to {pool}, which does not fit a C `int`"
        )
        .on_input(at, "with this funder the total passes 2^31 - 1")
        .help(format!(
            "{INT_MAX} Use smaller budgets, unless overflow is what you are testing."
        )),
        Warning::NoEvents => finding!(NoEvents, "the file has no events")
            .help("It prints only the committee's line and an empty report. Was the file saved?"),
        Warning::Form(form, lines) => {
            let mut diagnostic = describe_form(form, at, text);
            if lines > 1 {
                diagnostic.message +=
                    &format!(" (and on {})", count(lines as usize - 1, "more line"));
            }
            diagnostic.help.push(' ');
            diagnostic.help += match form {
                Form::Comment => "Delete it before you hand the file out.",
                _ => advice::FIX,
            };
            if matches!(
                form,
                Form::KeywordCase | Form::OddSpace | Form::SpreadsheetRow
            ) {
                diagnostic.help += " A line that has an error is left as it is.";
            }
            diagnostic
        }
    }
}

fn describe_form(form: Form, at: Location, text: &str) -> Diagnostic {
    match form {
        Form::SavedAs(SavedAs::ByteOrderMark) => finding!(
            ByteOrderMark,
            "the file starts with a byte-order mark (BOM)"
        )
        .help("A C program reads it as part of the first keyword, and loses that event."),
        Form::SavedAs(SavedAs::Utf16) => finding!(Utf16, "the file is saved as UTF-16")
            .help("A C program finds a zero byte after each letter, and reads no event."),
        Form::SavedAs(SavedAs::Windows1252) => finding!(
            Windows1252,
            "the file is not UTF-8, and was read as Windows-1252"
        )
        .on_input(at, format!("read as {}", quote(text)))
        .help("A program that copies these bytes prints text that is not UTF-8."),
        Form::LoneCr => finding!(LoneCr, "a line ends in a lone CR")
            .on_input(at, "CR with no LF after it")
            .help("`fgets` does not take it for a line end."),
        Form::SavedAs(SavedAs::CtrlZ) => finding!(CtrlZ, "the file ends with Ctrl-Z")
            .on_input(at, "Ctrl-Z here")
            .help("Outside Windows, a C program reads it as one more word."),
        Form::OddSpace => finding!(OddSpace, "the line has a no-break or zero-width space")
            .on_input(at, "not a plain space")
            .help("`fscanf` takes it for part of a word."),
        Form::KeywordCase => finding!(KeywordCase, "the keyword {} has capitals", quote(text))
            .on_input(at, format!("write {}", quote(&text.to_lowercase())))
            .help("A program that compares with `strcmp` skips the line and says nothing."),
        Form::Comment => finding!(Comment, "the line is a comment")
            .on_input(at, "skipped")
            .help("The assignment has no comments, so a C program may read this as events."),
        Form::SpreadsheetRow => finding!(SpreadsheetRow, "the line is a spreadsheet's row")
            .on_input(at, "fields are separated by spaces, with no quotes")
            .help("`fscanf` reads the whole row as one word."),
    }
}
