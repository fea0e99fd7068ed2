//! A beginner's habits with input and output, which are no fault of the algorithm.

use crate::text::quote;

const OPEN_THE_ARGUMENT: &str =
    "The file's name is the program's argument: `fopen(argv[1], \"r\")`.";
const WAITS: &str = "It waits for a key at the end. A teacher's script presses no key: \
    take out the last `getchar`, `scanf` or `system(\"pause\")`.";

pub enum Habit {
    WaitsForAKey,
    AsksForTheName,
    ReadsStandardInput,
    /// A path inside its working folder, so the input can be put there.
    OpensFixedName(String),
    /// Any other path.
    HasFixedName(String),
}

impl Habit {
    pub fn description(&self) -> String {
        let habit = match self {
            Self::WaitsForAKey => return WAITS.to_owned(),
            Self::AsksForTheName => {
                "It asks for the file's name: it reads the events only when the name is typed."
                    .to_owned()
            }
            Self::ReadsStandardInput => {
                "It reads standard input, and not the file: it reads the events only when they are typed."
                    .to_owned()
            }
            Self::OpensFixedName(name) => format!(
                "It opens the fixed name {}: it reads the events only when the input has that name.",
                quote(name)
            ),
            Self::HasFixedName(name) => format!(
                "It has the fixed name {} in it, and does the same when its argument's file is not there.",
                quote(name)
            ),
        };
        format!("{habit} {OPEN_THE_ARGUMENT}")
    }

    /// How the parts were judged in spite of it, if they could be.
    pub fn allowance(&self) -> Option<&'static str> {
        match self {
            Self::WaitsForAKey => Some("For the parts, it was given that key."),
            Self::AsksForTheName => Some("For the parts, the name was typed."),
            Self::ReadsStandardInput => Some("For the parts, the events were typed."),
            Self::OpensFixedName(_) => Some("For the parts, the input was given that name."),
            Self::HasFixedName(_) => None,
        }
    }
}
