//! What can be wrong with an input. A problem is small, wordless data, so that a million cost
//! little. `checker/lint` puts into words only those that are shown.

use crate::text::{Foreign, Location, SavedAs};
use crate::year::{Field, Keyword, Role};

#[derive(Clone, Copy, Debug)]
pub struct Problem {
    pub at: Location,
    pub kind: ProblemKind,
}

#[derive(Clone, Copy, Debug)]
pub enum ProblemKind {
    /// The file has no single meaning.
    Error(InputError),
    /// The meaning is clear, but is probably not what was meant, or would trip `fscanf`.
    Warning(InputWarning),
}

#[derive(Clone, Copy, Debug)]
pub enum InputError {
    Foreign(Foreign),
    LineTooLong,
    ControlCharacter,
    /// A space is written as in HTML, such as `&nbsp;`.
    HtmlSpace {
        lines: u32,
    },
    /// `fields` counts the words after it.
    UnknownKeyword {
        fields: u16,
    },
    Header,
    MissingField {
        keyword: Keyword,
        field: Field,
    },
    /// One of the numbers is left out, and the line has another error too.
    MissingNumber {
        keyword: Keyword,
    },
    /// Which fields are to blame cannot be told.
    FieldCount {
        keyword: Keyword,
        found: u16,
    },
    /// The line is valid without it.
    ExtraField {
        keyword: Keyword,
    },
    /// The line is valid with a space at this offset of the field.
    MissingSpace {
        offset: u16,
    },
    /// Commas or semicolons stand where only spaces belong.
    Commas,
    /// A word such as `progetto` after a keyword that takes a funder, or the reverse.
    OtherRole {
        keyword: Keyword,
    },
    TwoEvents,
    NameWithSpace,
    NameTooLong,
    NotANumber(Field),
    /// Where an event uses an id, it has something else.
    NotAnId(Role),
    /// It has the name of the one with this id.
    NameForId(Role, i64),
    OutOfRange(Field),
    ReservedId,
    Id(IdError, Role),
}

/// An id that breaks the order "introduce, use, remove". The location is that of the other line.
#[derive(Clone, Copy, Debug)]
pub enum IdError {
    Duplicate(Location),
    Unknown,
    OfOtherRole(Location),
    TooEarly(Location),
    UsedAfterRemoval(Location),
    RemovedTwice(Location),
}

#[derive(Clone, Copy, Debug)]
pub enum InputWarning {
    StartAfterEnd,
    NamePunctuation,
    NegativeId,
    LargeNumber(Field),
    LargePool(u64),
    NoEvents,
    /// Reported once, however many lines have it.
    Form {
        form: Form,
        lines: u32,
    },
}

impl Problem {
    pub fn error(at: Location, error: InputError) -> Self {
        let kind = ProblemKind::Error(error);
        Self { at, kind }
    }

    pub fn warning(at: Location, warning: InputWarning) -> Self {
        let kind = ProblemKind::Warning(warning);
        Self { at, kind }
    }

    pub fn is_error(&self) -> bool {
        matches!(self.kind, ProblemKind::Error(_))
    }

    /// Whether it is an error in how the line is written, and not in a value.
    pub fn is_syntax_error(&self) -> bool {
        let ProblemKind::Error(error) = self.kind else {
            return false;
        };
        !matches!(
            error,
            InputError::NameTooLong | InputError::OutOfRange(_) | InputError::ReservedId
        )
    }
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

impl Form {
    /// Its name, if a plain C program cannot read it.
    pub fn obstacle(self) -> Option<&'static str> {
        match self {
            Self::SavedAs(SavedAs::Windows1252) => None,
            Self::SavedAs(SavedAs::ByteOrderMark) => Some("a byte-order mark"),
            Self::SavedAs(SavedAs::Utf16) => Some("text in UTF-16"),
            Self::SavedAs(SavedAs::CtrlZ) => Some("a final Ctrl-Z"),
            Self::LoneCr => Some("lines that end in a lone CR"),
            Self::OddSpace => Some("a no-break or zero-width space"),
            Self::KeywordCase => Some("a keyword with capitals"),
            Self::Comment => Some("a comment"),
            Self::SpreadsheetRow => Some("a spreadsheet's rows"),
        }
    }
}

/// The forms that a file has, in the order in which they first show.
#[derive(Default)]
pub struct Forms {
    pub seen: Vec<SeenForm>,
}

pub struct SeenForm {
    pub form: Form,
    pub first: Location,
    pub lines: u32,
}

impl Forms {
    pub fn note(&mut self, form: Form, first: Location, lines: u32) {
        match self.seen.iter_mut().find(|seen| seen.form == form) {
            Some(seen) => seen.lines += lines,
            None => self.seen.push(SeenForm { form, first, lines }),
        }
    }

    pub fn has(&self, form: Form) -> bool {
        self.seen.iter().any(|seen| seen.form == form)
    }
}
