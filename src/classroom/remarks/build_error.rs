//! Why a submission gives no program, and so is not graded.

use std::fmt;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::text::and_list;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum BuildError {
    /// The compiler's first error, with the line of source and the caret under it.
    Compiler {
        message: String,
        quotation: Vec<String>,
    },
    Undefined {
        names: Vec<String>,
    },
    /// A build command made none, or several.
    Executables(Vec<PathBuf>),
    /// The line `first` may be why the rest came about.
    After {
        first: String,
        then: Box<BuildError>,
    },
    /// Any other error is one line, which is only ever shown.
    Other(String),
}

impl BuildError {
    pub fn after(self, first: String) -> Self {
        let then = Box::new(self);
        Self::After { first, then }
    }

    /// The error in one line that can stand alone.
    pub fn headline(&self) -> String {
        match self {
            Self::Compiler { message: line, .. }
            | Self::After { first: line, .. }
            | Self::Other(line) => line.clone(),
            Self::Undefined { names } => format!(
                "undefined reference to {}: used, but defined in no file that was built",
                and_list(names.iter().map(|name| format!("`{name}`")))
            ),
            Self::Executables(made) => format!(
                "the build made {} executables; it must make one, or name one `program`",
                made.len()
            ),
        }
    }

    /// The error's lines, without what the compiler quotes of the source.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![self.headline()];
        if let Self::After { then, .. } = self {
            lines.extend(then.lines());
        }
        lines
    }
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.headline())?;
        match self {
            Self::Compiler { quotation, .. } => {
                for line in quotation {
                    write!(f, "\n {line}")?;
                }
                Ok(())
            }
            Self::After { then, .. } => write!(f, "\n{then}"),
            _ => Ok(()),
        }
    }
}
