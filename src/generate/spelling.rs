//! The ways of writing events down that give no warning. The course's own files have no quirk, so no mark depends on one.

use crate::text::and_list;
use crate::year::Draft;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Spelling {
    pub has_crlf: bool,
    pub quirk: Quirk,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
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

    /// With the same line ends, and otherwise as in the course's files.
    pub fn without_quirk(self) -> Self {
        Self {
            quirk: Quirk::None,
            ..self
        }
    }

    /// The plainest first.
    pub fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for quirk in Quirk::ALL {
            for has_crlf in [false, true] {
                all.push(Self { has_crlf, quirk });
            }
        }
        all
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
        let mut traits = Vec::new();
        if self.has_crlf {
            traits.push("CRLF line ends");
        }
        match self.quirk {
            Quirk::None => {}
            Quirk::NoFinalNewline => traits.push("no line end after the last event"),
            Quirk::BlankLines => traits.push("blank lines"),
            Quirk::Spaces => traits.push("extra spaces"),
            Quirk::Tabs => traits.push("tabs between the words"),
            Quirk::LeadingZeros => traits.push("leading zeros in its numbers"),
            Quirk::PlusSigns => traits.push("`+` before its numbers"),
        }
        and_list(traits)
    }
}

fn before_numbers(prefix: &str, event: &str) -> String {
    let mut words = Vec::new();
    for (position, word) in event.split(' ').enumerate() {
        // A name may be all digits, and is the third word.
        if position != 2 && word.starts_with(char::is_numeric) {
            words.push(format!("{prefix}{word}"));
        } else {
            words.push(word.to_owned());
        }
    }
    words.join(" ")
}
