//! The one way in which commands write a file: beside the old one first, so that a failure loses nothing.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use same_file::Handle;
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
    let path = &std::path::absolute(path)?;
    if path.symlink_metadata().is_err() {
        let new = whole_file(folder_of(path), fill)?;
        new.persist(path).map_err(io::Error::from)?;
        return Ok(());
    }
    // The shell has opened it, and what it holds already stays.
    if let Some(stream) = own_stream_at(path) {
        return fill_file(stream.as_file(), fill);
    }
    if is_a_stream(path) {
        return fill_file(&File::options().append(true).create(true).open(path)?, fill);
    }
    // A symbolic link stays a link: it is its target that changes.
    let target = fs::canonicalize(path)?;
    let old = fs::metadata(&target)?;
    // A rename needs no right to write the file.
    File::options().append(true).open(&target)?;
    let new = whole_file(folder_of(&target), fill)?;
    keep_owner(new.as_file(), &old);
    new.as_file().set_permissions(old.permissions())?;
    new.persist(&target).map_err(io::Error::from)?;
    Ok(())
}

/// Whether writing adds to what is there, as with a pipe, a device or a file that the shell has opened.
pub fn is_a_stream(path: &Path) -> bool {
    !path.is_file()
        || path.starts_with("/dev/fd")
        || path.starts_with("/proc/self/fd")
        || own_stream_at(path).is_some()
}

/// The file has no name until it is all on the disk, so Ctrl-C leaves nothing behind.
fn whole_file(
    folder: &Path,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<NamedTempFile, Error> {
    let new = tempfile::tempfile_in(folder)?;
    fill_file(&new, fill)?;
    new.sync_all()?;
    Ok(named(new, folder)?)
}

/// Our own standard output or error, if the path is a link to it, as `/dev/stdout` is.
fn own_stream_at(path: &Path) -> Option<Handle> {
    if !path.is_file() || !(path.is_symlink() || path.starts_with("/dev/fd")) {
        return None;
    }
    let named = Handle::from_path(path).ok()?;
    let mut streams = [Handle::stdout(), Handle::stderr()].into_iter().flatten();
    streams.find(|stream| *stream == named)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

fn fill_file(
    file: &File,
    fill: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut buffered = BufWriter::new(file);
    fill(&mut buffered)?;
    Ok(buffered.flush()?)
}

/// Gives a file that has no name a hidden one in `folder`.
fn named(mut file: File, folder: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".finanziamenti-");
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{AtFlags, CWD, linkat};
        use std::os::fd::AsRawFd;
        let descriptor = format!("/proc/self/fd/{}", file.as_raw_fd());
        let linked = builder.make_in(folder, |name| {
            linkat(CWD, &descriptor, CWD, name, AtFlags::SYMLINK_FOLLOW)?;
            file.try_clone()
        });
        if linked.is_ok() {
            return linked;
        }
    }
    // Made as any other file is, it gets the usual permissions and not a temporary file's.
    let mut copy = builder.make_in(folder, |name| File::create_new(name))?;
    file.rewind()?;
    io::copy(&mut file, copy.as_file_mut())?;
    copy.as_file().sync_all()?;
    Ok(copy)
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
