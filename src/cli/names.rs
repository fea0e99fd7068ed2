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

/// Safe to print.
pub fn display_name(path: &Path) -> String {
    visible(&name(path))
}
