//! What a path on the command line is called.

use std::path::Path;

use crate::text::visible;

pub fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name(path: &Path) -> String {
    if is_stdin(path) {
        "<stdin>".to_owned()
    } else {
        path.to_string_lossy().into_owned()
    }
}

/// The name is safe to print.
pub fn display_name(path: &Path) -> String {
    visible(&name(path))
}

/// The path as it has to be typed in a command, for this system's shell.
pub fn as_argument(path: &Path) -> String {
    let mut name = visible(&path.to_string_lossy());
    if name.starts_with('-') && !is_stdin(path) {
        name.insert_str(0, "./");
    }
    let is_plain = |character: char| {
        character.is_alphanumeric()
            || "_-./:+".contains(character)
            || character == std::path::MAIN_SEPARATOR
    };
    if name.chars().all(is_plain) {
        name
    } else if cfg!(unix) {
        format!("'{}'", name.replace('\'', r"'\''"))
    } else if name.contains(['$', '`', '%']) {
        // Only PowerShell has quotes that keep these from being expanded.
        format!("'{}'", name.replace('\'', "''"))
    } else {
        format!("\"{name}\"")
    }
}
