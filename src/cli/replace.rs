//! The one way in which commands write a file: beside the old one first, so that a failure loses nothing.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::support::Error;

pub fn with_bytes(path: &Path, bytes: &[u8]) -> io::Result<()> {
    with(path, |file| Ok(file.write_all(bytes)?)).map_err(Error::into_io)
}

/// If `fill` fails, the file stays as it was.
pub fn with(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    if path.symlink_metadata().is_err() {
        let new = new_file_beside(path)?;
        fill_file(new.as_file(), fill)?;
        new.persist(path).map_err(io::Error::from)?;
        return Ok(());
    }
    // A pipe, a device or a link to nothing has no contents to lose.
    if !path.is_file() || path.starts_with("/dev/stdout") || path.starts_with("/dev/fd") {
        return fill_file(&File::create(path)?, fill);
    }
    // A symbolic link stays a link: it is its target that changes.
    let target = fs::canonicalize(path)?;
    let old = fs::metadata(&target)?;
    // A rename needs no right to write the file.
    File::options().append(true).open(&target)?;
    let beside = new_file_beside(&target);
    let may_rename = beside.is_ok() && !has_other_names(&old);
    let new = match beside {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => NamedTempFile::new()?,
        beside => beside?,
    };
    fill_file(new.as_file(), fill)?;
    new.as_file().sync_all()?;
    if !may_rename {
        return Ok(copy_over(new, &target)?);
    }
    keep_owner(new.as_file(), &old);
    new.as_file().set_permissions(old.permissions())?;
    new.persist(&target).map_err(io::Error::from)?;
    Ok(())
}

fn fill_file(
    file: &File,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut buffered = BufWriter::new(file);
    fill(&mut buffered)?;
    Ok(buffered.flush()?)
}

fn new_file_beside(path: &Path) -> io::Result<NamedTempFile> {
    let path = std::path::absolute(path)?;
    let folder = path.parent().unwrap_or(&path);
    // Made as any other file is, it gets the usual permissions and not a temporary file's.
    tempfile::Builder::new()
        .prefix(".finanziamenti-")
        .make_in(folder, |name| File::create_new(name))
}

/// The new file is the safety copy meanwhile.
fn copy_over(new: NamedTempFile, target: &Path) -> io::Result<()> {
    let copy = || {
        let mut old = File::options().write(true).open(target)?;
        let length = io::copy(&mut new.reopen()?, &mut old)?;
        old.set_len(length)?;
        old.sync_all()
    };
    let Err(error) = copy() else {
        return Ok(());
    };
    let (_, kept) = new.keep()?;
    let kept = super::files::display_name(&kept);
    Err(io::Error::other(format!(
        "{error}; the whole text is in {kept}"
    )))
}

/// A rename would part the file from its hard links.
#[cfg(unix)]
fn has_other_names(file: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(file) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}

/// Only root may give a file away, but anyone may keep its group.
#[cfg(unix)]
fn keep_owner(new: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    if fchown(new, Some(old.uid()), Some(old.gid())).is_err() {
        fchown(new, None, Some(old.gid())).ok();
    }
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) {}
