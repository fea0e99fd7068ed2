//! `check --fix`: puts the plain form of a file in its place.

use std::fs;
use std::io;
use std::path::Path;

use super::output::Sink;
use super::{Console, Failure, files, replace};
use crate::checker::lint::fix::{LEFT_ALONE, REWRITTEN, plain_form};
use crate::checker::lint::patch::patch;
use crate::text::Source;

/// Returns the text as it is afterwards, or would be.
pub fn fix(
    path: &Path,
    dry_run: bool,
    console: &Console,
    sink: &mut Sink,
) -> Result<Source, Failure> {
    let bytes = files::bytes(path)?;
    let source = Source::new(bytes.clone())?;
    let plain = plain_form(&source);
    if files::is_stdin(path) && !dry_run {
        // As a filter it must pass on even what it cannot correct.
        let text = match &plain {
            Some(plain) => plain.text().as_bytes(),
            None => &bytes,
        };
        sink.stream(|stdout| stdout.write_all(text))?;
    }
    let name = files::display_name(path);
    let Some(plain) = plain else {
        console.tell(&format!("{name}: {LEFT_ALONE}\n"));
        return Ok(source);
    };
    if plain.text().as_bytes() == bytes {
        return Ok(source);
    }
    if dry_run {
        sink.stream(|stdout| stdout.write_all(patch(&source, &plain, &name).as_bytes()))?;
    } else if !files::is_stdin(path) {
        rewrite(path, plain.text()).map_err(|error| Failure::on_file("rewrite", path, &error))?;
        console.tell(&format!("{name}: {REWRITTEN}\n"));
    }
    Ok(plain)
}

/// Not even root may rewrite what its owner has protected.
fn rewrite(path: &Path, text: &str) -> io::Result<()> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    replace::with_bytes(path, text.as_bytes())
}
