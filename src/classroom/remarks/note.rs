//! What a submission needed beyond the plain build. A note changes no mark.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::text::{and_list, visible};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Note {
    Unpacked {
        archive: String,
    },
    /// Some C files were not compiled.
    BuiltFrom {
        compiled: Vec<String>,
        unused: Vec<String>,
        included: Vec<String>,
    },
    BuiltByMake,
    BuiltWithoutMake,
    Amended,
    /// Any other note is a text that is only ever shown. Nothing may be decided from these words.
    Other(String),
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unpacked { archive } => write!(f, "unpacked {}", visible(archive)),
            Self::BuiltFrom {
                compiled,
                unused,
                included,
            } => {
                write!(f, "built from {}", and_list(compiled))?;
                if !unused.is_empty() {
                    write!(f, ", without {}", and_list(unused))?;
                }
                if !included.is_empty() {
                    write!(f, "; taken through #include: {}", and_list(included))?;
                }
                Ok(())
            }
            Self::BuiltByMake => f.write_str("built by its own `make`"),
            Self::BuiltWithoutMake => {
                f.write_str("built without its Makefile, which gives no program here")
            }
            Self::Amended => f.write_str(
                "amended: the score is for files that the teacher put in after the download",
            ),
            Self::Other(words) => f.write_str(words),
        }
    }
}
