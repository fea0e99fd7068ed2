//! What can be wrong with an event file. Findings are small, wordless data, so that a million cost
//! little; `lint::describe` puts into words only those that are shown.

use crate::text::{Foreign, Location, SavedAs};
use crate::year::{Field, Keyword, Role};

#[derive(Clone, Copy, Debug)]
pub struct Finding {
    pub at: Location,
    pub problem: Problem,
}

#[derive(Clone, Copy, Debug)]
pub enum Problem {
    /// The file has no single meaning.
    Error(Fault),
    /// The meaning is clear, but is probably not what was meant, or would trip `fscanf`.
    Warning(Warning),
}

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    Foreign(Foreign),
    LineTooLong,
    ControlCharacter,
    /// Such as `&nbsp;`, on this many lines.
    HtmlSpace(u32),
    /// `fields` counts the words after it.
    UnknownKeyword {
        fields: u16,
    },
    Header,
    /// `which` is the field that is missing, where that can be told.
    MissingField {
        keyword: Keyword,
        found: u16,
        which: Option<Field>,
    },
    ExtraField {
        keyword: Keyword,
        found: u16,
    },
    TwoEvents,
    NameWithSpace,
    NameTooLong,
    NotANumber(Field),
    OutOfRange(Field),
    ReservedId,
    Id(IdFault, Role),
}

/// An id that breaks the order "introduce, use, remove". The location is that of the other line.
#[derive(Clone, Copy, Debug)]
pub enum IdFault {
    Duplicate(Location),
    Unknown,
    OfOtherRole(Location),
    TooEarly(Location),
    UsedAfterRemoval(Location),
    RemovedTwice(Location),
}

#[derive(Clone, Copy, Debug)]
pub enum Warning {
    StartAfterEnd,
    NamePunctuation,
    NegativeId,
    LargeNumber(Field),
    LargePool(u64),
    NoEvents,
    /// Reported once, with the number of lines that have it.
    Form(Form, u32),
}

/// A way of saving a file that leaves its meaning clear.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    SavedAs(SavedAs),
    LoneCr,
    OddSpace,
    KeywordCase,
    Comment,
    SpreadsheetRow,
}

impl Finding {
    /// Whether it is an error in how the line is written, and not in a value.
    pub fn is_error_of_form(&self) -> bool {
        match self.problem {
            Problem::Error(Fault::NameTooLong | Fault::OutOfRange(_) | Fault::ReservedId) => false,
            Problem::Error(_) => true,
            Problem::Warning(_) => false,
        }
    }

    pub fn is_error(&self) -> bool {
        matches!(self.problem, Problem::Error(_))
    }
}

/// Where each form first shows, and on how many lines.
#[derive(Default)]
pub struct Forms(pub Vec<(Form, Location, u32)>);

impl Forms {
    pub fn note(&mut self, form: Form, at: Location, lines: u32) {
        match self.0.iter_mut().find(|(known, ..)| *known == form) {
            Some((_, _, count)) => *count += lines,
            None => self.0.push((form, at, lines)),
        }
    }
}

impl Form {
    /// Its name, if a plain C program cannot read it.
    pub fn obstacle(self) -> Option<&'static str> {
        Some(match self {
            Self::SavedAs(SavedAs::Windows1252) => return None,
            Self::SavedAs(SavedAs::ByteOrderMark) => "a byte-order mark",
            Self::SavedAs(SavedAs::Utf16) => "text in UTF-16",
            Self::SavedAs(SavedAs::CtrlZ) => "a final Ctrl-Z",
            Self::LoneCr => "lines that end in a lone CR",
            Self::OddSpace => "a no-break or zero-width space",
            Self::KeywordCase => "a keyword with capitals",
            Self::Comment => "a comment",
            Self::SpreadsheetRow => "a spreadsheet's rows",
        })
    }
}
