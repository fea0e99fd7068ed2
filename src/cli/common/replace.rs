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
        let new = tempfile::tempfile_in(folder_of(path))?;
        fill_file(&new, fill)?;
        named(new, folder_of(path))?
            .persist(path)
            .map_err(io::Error::from)?;
        return Ok(());
    }
    // The shell has opened it, and what it holds already stays.
    if let Some(stream) = own_stream_at(path) {
        return fill_file(stream.as_file(), fill);
    }
    // So it is with a pipe, a device, another of the shell's files, and a link to nothing.
    if !path.is_file() || path.starts_with("/dev/fd") || path.starts_with("/proc/self/fd") {
        return fill_file(&File::options().append(true).create(true).open(path)?, fill);
    }
    // A symbolic link stays a link: it is its target that changes.
    let target = fs::canonicalize(path)?;
    let old = fs::metadata(&target)?;
    // A rename needs no right to write the file.
    File::options().append(true).open(&target)?;
    let mut folder = folder_of(&target).to_owned();
    let mut may_rename = !has_other_names(&old);
    // It has no name until it is whole, so Ctrl-C leaves nothing behind.
    let new = match tempfile::tempfile_in(&folder) {
        Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
            folder = std::env::temp_dir();
            may_rename = false;
            tempfile::tempfile_in(&folder)?
        }
        beside => beside?,
    };
    fill_file(&new, fill)?;
    new.sync_all()?;
    let new = named(new, &folder)?;
    if !may_rename {
        return Ok(copy_over(new, &target)?);
    }
    keep_owner(new.as_file(), &old);
    new.as_file().set_permissions(old.permissions())?;
    new.persist(&target).map_err(io::Error::from)?;
    Ok(())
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
