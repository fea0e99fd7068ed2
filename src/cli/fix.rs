//! `check --fix`: puts the plain form of a file in its place.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::{Console, Failure, files};
use crate::checker::lint::fix::{LEFT_ALONE, REWRITTEN, plain_form};
use crate::text::Source;

/// Returns the text as it is afterwards, or would be.
pub fn fix(path: &Path, dry_run: bool, console: &Console) -> Result<Source, Failure> {
    let bytes = files::bytes(path)?;
    let source = Source::new(bytes.clone())?;
    let plain = plain_form(&source);
    if files::is_stdin(path) && !dry_run {
        // As a filter it must pass on even what it cannot correct.
        let text = plain
            .as_ref()
            .map_or(&*bytes, |plain| plain.text().as_bytes());
        console.stream(|stdout| stdout.write_all(text))?;
    }
    let name = files::display_name(path);
    if plain.is_none() {
        console.tell(&format!("{name}: {LEFT_ALONE}\n"));
    }
    let Some(plain) = plain.filter(|plain| plain.text().as_bytes() != bytes) else {
        return Ok(source);
    };
    if dry_run {
        console.print(&crate::checker::lint::patch::patch(&source, &plain, &name))?;
    } else if !files::is_stdin(path) {
        replace(path, plain.text()).map_err(|error| Failure::on_file("rewrite", path, &error))?;
        console.tell(&format!("{name}: {REWRITTEN}\n"));
    }
    Ok(plain)
}

/// Writes a new file beside the old, then renames it, so that no failure leaves half a file.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    // A symbolic link stays a link: it is its target that changes.
    let target = fs::canonicalize(path)?;
    let metadata = fs::metadata(&target)?;
    let folder = target.parent().filter(|_| metadata.is_file());
    let folder = folder.ok_or_else(|| io::Error::other("it is not a regular file"))?;
    // A rename needs no right to write the file, and root has that right anyway.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    fs::File::options().append(true).open(&target)?;
    let mut new = tempfile::Builder::new()
        .prefix(".finanziamenti-")
        .tempfile_in(folder)?;
    new.write_all(text.as_bytes())?;
    new.as_file().sync_all()?;

    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if metadata.nlink() > 1 {
            // A rename would separate the file from its other names, so it is overwritten. The new
            // file is the safety copy meanwhile.
            let mut old = fs::File::options().write(true).open(&target)?;
            let written = old
                .write_all(text.as_bytes())
                .and_then(|()| old.set_len(text.len() as u64));
            let written = written.and_then(|()| old.sync_all());
            return written.or_else(|error| {
                let copy = new.keep()?.1;
                Err(io::Error::other(format!(
                    "{error}; the whole text is in {}",
                    files::display_name(&copy)
                )))
            });
        }
        // Only root may give a file away, but anyone may keep its group.
        fchown(new.as_file(), Some(metadata.uid()), Some(metadata.gid()))
            .or_else(|_| fchown(new.as_file(), None, Some(metadata.gid())))
            .ok();
    }
    new.as_file().set_permissions(metadata.permissions())?;
    new.persist(&target)?;
    Ok(())
}
