//! Folders that are removed when they are dropped.

use std::io::{self, Write};
use std::path::Path;

use tempfile::TempDir;

use crate::text::visible;

const ROOM_FOR_A_BUILD: usize = 4 << 20;

pub fn folder() -> io::Result<TempDir> {
    let parent = std::path::absolute(std::env::temp_dir())?;
    let made = tempfile::Builder::new()
        .prefix("finanziamenti-")
        .tempdir_in(&parent);
    made.map_err(|error| {
        if means_full(&error) {
            return full();
        }
        unfit(&format!("cannot be written to ({})", error.kind()))
    })
}

/// Makes a temporary folder that programs can run from. Left unchecked, a `noexec` mount would fail every student.
pub fn folder_for_programs() -> io::Result<TempDir> {
    let scratch = folder()?;
    let probe = scratch.path().join("probe.exe");
    std::fs::write(&probe, "")?;
    super::make_executable(&probe)?;
    if !super::is_executable(&probe) {
        return Err(unfit(
            "does not let programs run, as when it is mounted `noexec`",
        ));
    }
    Ok(scratch)
}

fn unfit(reason: &str) -> io::Error {
    let folder = visible(&std::env::temp_dir().to_string_lossy());
    let variable = if cfg!(windows) { "TMP" } else { "TMPDIR" };
    io::Error::other(format!(
        "the temporary folder {folder} {reason}; set {variable} to another"
    ))
}

/// The folder from `folder()` that this path lies in. It must lie in one.
pub fn holding(path: &Path) -> &Path {
    let parent = std::path::absolute(std::env::temp_dir()).unwrap_or_default();
    let mut folders = path.ancestors();
    folders
        .find(|folder| folder.parent() == Some(&parent))
        .unwrap_or(path)
}

/// A new folder that goes when its parent does.
pub fn subfolder(parent: &Path) -> io::Result<std::path::PathBuf> {
    let folder = tempfile::Builder::new()
        .prefix("build-")
        .tempdir_in(parent)?;
    Ok(folder.keep())
}

pub fn full() -> io::Error {
    io::Error::new(io::ErrorKind::StorageFull, unfit("is full"))
}

pub fn means_full(error: &io::Error) -> bool {
    matches!(
        error.kind(),
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded
    )
}

/// Whether not even a small file fits in the folder.
pub fn is_full(folder: &Path) -> bool {
    let written = tempfile::tempfile_in(folder).and_then(|mut file| file.write_all(&[1; 64 << 10]));
    written.is_err_and(|error| means_full(&error))
}

/// Whether the files in this folder took the room. Another run may have freed a little of it since.
pub fn was_filled_by(folder: &Path) -> bool {
    let mut size = 0;
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        size += entry.metadata().map_or(0, |file| file.len());
    }
    is_full(folder) || (size > ROOM_FOR_A_BUILD as u64 && !has_room_for_a_build())
}

/// Whether an ordinary submission could be built there now.
pub fn has_room_for_a_build() -> bool {
    let written =
        tempfile::tempfile().and_then(|mut file| file.write_all(&vec![1; ROOM_FOR_A_BUILD]));
    written.is_ok()
}
