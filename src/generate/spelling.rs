//! The ways of writing events down that give no warning, and that any solution has to read.

use crate::year::Draft;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Spelling {
    pub has_crlf: bool,
    pub quirk: Quirk,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quirk {
    None,
    NoFinalNewline,
    BlankLines,
    Spaces,
    Tabs,
    LeadingZeros,
    PlusSigns,
}

impl Quirk {
    pub const ALL: [Self; 7] = [
        Self::None,
        Self::NoFinalNewline,
        Self::BlankLines,
        Self::Spaces,
        Self::Tabs,
        Self::LeadingZeros,
        Self::PlusSigns,
    ];
}

impl Spelling {
    pub const PLAIN: Self = Self {
        has_crlf: false,
        quirk: Quirk::None,
    };

    /// The plainest first.
    pub fn all() -> impl Iterator<Item = Self> {
        Quirk::ALL
            .into_iter()
            .flat_map(|quirk| [false, true].map(|has_crlf| Self { has_crlf, quirk }))
    }

    pub fn write(self, drafts: &[Draft]) -> String {
        let line_end = if self.has_crlf { "\r\n" } else { "\n" };
        let mut text = String::new();
        for plain in drafts.iter().map(Draft::to_string) {
            text += &match self.quirk {
                Quirk::None | Quirk::NoFinalNewline => plain,
                Quirk::BlankLines => plain + line_end,
                Quirk::Spaces => format!(" {} ", plain.replace(' ', "  ")),
                Quirk::Tabs => plain.replace(' ', "\t"),
                Quirk::LeadingZeros => before_numbers("0", &plain),
                Quirk::PlusSigns => before_numbers("+", &plain),
            };
            text += line_end;
        }
        if self.quirk == Quirk::NoFinalNewline {
            text.truncate(text.len().saturating_sub(line_end.len()));
        }
        text
    }

    /// "CRLF line ends and blank lines"; empty if it is plain.
    pub fn description(self) -> String {
        let quirk = match self.quirk {
            Quirk::None => None,
            Quirk::NoFinalNewline => Some("no line end after the last event"),
            Quirk::BlankLines => Some("blank lines"),
            Quirk::Spaces => Some("extra spaces"),
            Quirk::Tabs => Some("tabs between the words"),
            Quirk::LeadingZeros => Some("leading zeros in its numbers"),
            Quirk::PlusSigns => Some("`+` before its numbers"),
        };
        crate::text::and_list(
            self.has_crlf
                .then_some("CRLF line ends")
                .into_iter()
                .chain(quirk),
        )
    }
}

fn before_numbers(prefix: &str, event: &str) -> String {
    // A name may be all digits, and is the third word.
    let is_number = |position, word: &str| position != 2 && word.starts_with(char::is_numeric);
    let words = event
        .split(' ')
        .enumerate()
        .map(|(at, word)| [if is_number(at, word) { prefix } else { "" }, word].concat());
    words.collect::<Vec<_>>().join(" ")
}
