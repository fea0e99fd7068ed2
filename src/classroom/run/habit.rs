//! A beginner's habits with input and output, which are no fault of the algorithm.

use crate::text::quote;

const OPEN_THE_ARGUMENT: &str =
    "The file's name is the program's argument: `fopen(argv[1], \"r\")`.";
const WAITS: &str = "It waits for a key at the end. A teacher's script presses no key: \
    take out the last `getchar`, `scanf` or `system(\"pause\")`.";

#[derive(Clone)]
pub enum Habit {
    WaitsForAKey,
    AsksForTheName,
    ReadsStandardInput,
    /// A path inside its working folder, so the input can be put there.
    OpensFixedName(String),
    /// The program opens some other path.
    HasFixedName(String),
    PrintsToAFile(String),
}

impl Habit {
    /// The habit, and what was done about it.
    pub fn note(&self) -> String {
        match self.allowance() {
            Some(allowance) => format!("{} {allowance}", self.description()),
            None => self.description(),
        }
    }

    pub fn description(&self) -> String {
        let habit = match self {
            Self::WaitsForAKey => return WAITS.to_owned(),
            Self::PrintsToAFile(name) => {
                return format!(
                    "It prints into the file {}. The output belongs on the screen: use `printf`, and no `freopen`.",
                    quote(name)
                );
            }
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

    /// The habit in a few words, which follow "the program".
    pub fn words(&self) -> String {
        match self {
            Self::WaitsForAKey => "waits for a key at the end".to_owned(),
            Self::AsksForTheName => "asks for the name of its input".to_owned(),
            Self::ReadsStandardInput => "reads standard input, and not its argument".to_owned(),
            Self::OpensFixedName(name) | Self::HasFixedName(name) => {
                format!("has the fixed name {} for its input", quote(name))
            }
            Self::PrintsToAFile(name) => {
                format!(
                    "prints into the file {}, and not on the screen",
                    quote(name)
                )
            }
        }
    }

    /// How the parts were judged in spite of it, if they could be.
    pub fn allowance(&self) -> Option<&'static str> {
        match self {
            Self::WaitsForAKey => Some("For the parts, it was given that key."),
            Self::AsksForTheName => Some("For the parts, the name was typed."),
            Self::ReadsStandardInput => Some("For the parts, the events were typed."),
            Self::OpensFixedName(_) => Some("For the parts, the input was given that name."),
            Self::PrintsToAFile(_) => Some("For the parts, that file was read."),
            Self::HasFixedName(_) => None,
        }
    }
}
