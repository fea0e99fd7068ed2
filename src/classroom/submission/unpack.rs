//! Copies a submission into a scratch folder. It makes only plain files and folders, follows no link,
//! and writes nowhere else. `archives.rs` opens the archives among them.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::{NoProgram, Origin, paths};
use crate::classroom::remarks::Note;
use crate::classroom::system;
use crate::support::lock;
use crate::text::{Source, quote, visible};

pub(super) const MOST_ENTRIES: usize = 10_000;
pub(super) const MOST_BYTES: u64 = 256 << 20;
pub(super) const TOO_MANY: &str = "the submission has more than 10000 files and folders";
const TOO_LARGE: &str = "the submission is larger than 256 MiB once unpacked";
pub(super) const IS_A_LINK: &str = "is a link, and links are not followed";
/// Copies are dated this long after 1970, so that what a command makes can be told from them.
const DATE_OF_COPIES: Duration = Duration::from_secs(1_000_000_000);

#[derive(Default)]
pub struct Unpacked {
    pub root: PathBuf,
    pub files: BTreeSet<String>,
    /// These are copied for `make` too, and nothing else looks at them.
    hidden_files: BTreeSet<String>,
    hidden_bytes: u64,
    pub(super) folders: BTreeSet<String>,
    pub notes: Vec<Note>,
    pub losses: Vec<Loss>,
    entries: usize,
    pub(super) bytes: u64,
}

/// A file that could not be copied.
#[derive(Clone)]
pub struct Loss {
    pub path: String,
    /// The reason is safe to print.
    pub reason: String,
}

impl Loss {
    pub fn may_hold_sources(&self) -> bool {
        paths::is_source(&self.path) || paths::is_archive(&self.path)
    }
}

pub fn unpack(origin: &Origin, root: PathBuf) -> Result<Unpacked, NoProgram> {
    fs::create_dir(&root)?;
    let mut unpacked = Unpacked {
        root,
        ..Unpacked::default()
    };
    match origin {
        Origin::Given(path) if path.is_dir() => unpacked.copy_folder(path, "")?,
        Origin::Given(path) => unpacked.copy_file(path, &paths::name_of(path))?,
        Origin::Entries(entries) => {
            for entry in entries {
                unpacked.copy(&entry.place, &entry.path)?;
            }
        }
        Origin::Zipped(zip, entries) => {
            let mut zip = lock(&**zip);
            for entry in entries {
                unpacked.unzip(&mut zip, entry.place, "", &entry.path, 0)?;
            }
        }
    }
    unpacked.recognise_sources()?;
    unpacked.restore_names_for_make()?;
    Ok(unpacked)
}

/// Whether a file in a copy was made after the copy was.
pub fn is_newer_than_copy(file: &Path) -> bool {
    let modified = fs::metadata(file).and_then(|file| file.modified());
    modified.is_ok_and(|time| time > SystemTime::UNIX_EPOCH + DATE_OF_COPIES)
}

impl Unpacked {
    /// Makes another copy, for a command that may write in it.
    pub fn copy_to(&self, folder: &Path) -> io::Result<()> {
        fs::create_dir(folder)?;
        for path in &self.folders {
            // A file of the same name comes first.
            if !self.root.join(path).is_file() {
                fs::create_dir_all(folder.join(path)).ok();
            }
        }
        for path in self.files.iter().chain(&self.hidden_files) {
            fs::create_dir_all(folder.join(paths::folder(path)))?;
            fs::copy(self.root.join(path), folder.join(path))?;
            // Sources are the newer, or `make` would trust a stale object that came with them.
            let age = Duration::from_secs(if paths::is_source(path) { 0 } else { 60 });
            let file = File::options()
                .write(cfg!(windows))
                .read(true)
                .open(folder.join(path))?;
            file.set_modified(SystemTime::UNIX_EPOCH + DATE_OF_COPIES - age)?;
        }
        Ok(())
    }

    /// Where no file has a C name, one that holds C is taken for it, as `progetto.txt` may.
    fn recognise_sources(&mut self) -> io::Result<()> {
        if self.files.iter().any(|path| paths::is_unit(path)) {
            return Ok(());
        }
        for path in self.files.clone() {
            if !paths::is_source(&path) && holds_c(&self.root.join(&path)) {
                self.rename(&path, format!("{path}.c"))?;
                self.notes
                    .push(Note::Other(format!("took {} for a C file", visible(&path))));
            }
        }
        Ok(())
    }

    /// Canvas calls a second upload `Makefile-1` and `main-1.c`, and that Makefile still says `main.c`.
    fn restore_names_for_make(&mut self) -> io::Result<()> {
        let is_makefile = |path: &str| paths::is_makefile(&paths::without_copy_mark(path));
        let mut files = self.files.clone();
        files.retain(|path| !path.contains('/') && (paths::is_source(path) || is_makefile(path)));
        if !files.iter().any(|path| is_makefile(path)) {
            return Ok(());
        }
        let mut texts = String::new();
        for path in &files {
            texts += Source::new(fs::read(self.root.join(path))?)?.text();
        }
        for path in &files {
            let original = paths::without_copy_mark(path);
            let is_namesake = |other: &&String| paths::without_copy_mark(other) == original;
            let is_alone = files.iter().filter(is_namesake).count() == 1;
            // A name that the student uses, such as `es-1.c`, is their own.
            let is_own = texts.contains(paths::stem(path));
            if original != *path && is_alone && !is_own && !self.root.join(&original).exists() {
                self.notes.push(Note::Other(format!(
                    "took {} for {}",
                    visible(path),
                    visible(&original)
                )));
                self.rename(path, original)?;
            }
        }
        Ok(())
    }

    fn rename(&mut self, path: &str, renamed: String) -> io::Result<()> {
        fs::rename(self.root.join(path), self.root.join(&renamed))?;
        self.files.remove(path);
        self.files.insert(renamed);
        Ok(())
    }

    fn copy(&mut self, from: &Path, path: &str) -> Result<(), NoProgram> {
        self.charge(0)?;
        if path.split('/').any(paths::is_of_no_use) {
            return Ok(());
        }
        match from.symlink_metadata() {
            Ok(found) if found.is_dir() => self.copy_folder(from, path),
            Ok(found) if found.is_file() => self.copy_file(from, path),
            Ok(found) if found.is_symlink() => self.lose(path, IS_A_LINK),
            Ok(_) => self.lose(path, "is not a regular file"),
            Err(error) => self.unreadable(path, error),
        }
    }

    fn copy_folder(&mut self, from: &Path, path: &str) -> Result<(), NoProgram> {
        let entries =
            fs::read_dir(from).and_then(|entries| entries.take(MOST_ENTRIES + 1).collect());
        let mut entries: Vec<fs::DirEntry> = match entries {
            Ok(entries) => entries,
            Err(error) => return self.unreadable(path, error),
        };
        self.folders.insert(path.to_owned());
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            let name = entry.file_name().to_string_lossy().into_owned();
            self.copy(&entry.path(), &paths::join(path, &name))?;
        }
        Ok(())
    }

    fn copy_file(&mut self, from: &Path, path: &str) -> Result<(), NoProgram> {
        let mut file = match File::open(from) {
            Ok(file) => file,
            Err(error) => return self.unreadable(path, error),
        };
        match file.metadata() {
            Ok(metadata) => self.store(path, &mut file, metadata.len(), 0),
            Err(error) => self.unreadable(path, error),
        }
    }

    /// `depth` counts the archives around it. No more than `size` bytes are read.
    pub(super) fn store(
        &mut self,
        path: &str,
        contents: &mut dyn Read,
        size: u64,
        depth: usize,
    ) -> Result<(), NoProgram> {
        if paths::is_hidden(path) {
            self.keep_hidden(path, contents, size);
            return Ok(());
        }
        ensure(self.bytes.saturating_add(size) <= MOST_BYTES, TOO_LARGE)?;
        let mut bytes = Vec::new();
        if let Err(error) = contents.take(size + 1).read_to_end(&mut bytes) {
            return self.unreadable(path, error);
        }
        if bytes.len() as u64 != size {
            return self.lose(path, "is damaged: its size is not the one recorded");
        }
        let restored = paths::without_txt(path);
        if restored != path && !self.files.contains(restored) {
            self.notes.push(Note::Other(format!(
                "took {} for {}",
                visible(path),
                visible(restored)
            )));
            return self.store(restored, &mut &bytes[..], size, depth);
        }
        if paths::is_archive(path) {
            return self.open(path, &bytes, depth + 1);
        }
        self.bytes += size;
        self.write(path, &bytes)
    }

    /// Few builds need such a file, so one that is too large or cannot be copied is just left out.
    fn keep_hidden(&mut self, path: &str, contents: &mut dyn Read, size: u64) {
        if self.hidden_bytes.saturating_add(size) > MOST_BYTES {
            return;
        }
        self.hidden_bytes += size;
        let target = self.root.join(path);
        let copied = fs::create_dir_all(self.root.join(paths::folder(path)))
            .and_then(|()| File::create(&target))
            .and_then(|mut file| io::copy(&mut contents.take(size), &mut file))
            .and_then(|_| system::make_executable(&target));
        if copied.is_ok() {
            self.hidden_files.insert(path.to_owned());
        }
    }

    fn write(&mut self, path: &str, bytes: &[u8]) -> Result<(), NoProgram> {
        let target = self.root.join(path);
        if fs::read(&target).is_ok_and(|earlier| earlier != bytes) {
            let reason = "is there twice with different contents, and the later one was taken";
            self.lose(path, reason)?;
        }
        let written = fs::create_dir_all(self.root.join(paths::folder(path)))
            .and_then(|()| fs::write(&target, bytes));
        if let Err(error) = written {
            return self.unreadable(path, error);
        }
        // Most archives lose the run bit, so it is given by content.
        if bytes.starts_with(b"#!") || system::is_native(bytes) || paths::has_extension(path, "sh")
        {
            system::make_executable(&target)?;
        }
        self.files.insert(path.to_owned());
        Ok(())
    }

    /// Counts one entry.
    pub(super) fn charge(&mut self, bytes: u64) -> Result<(), NoProgram> {
        self.entries += 1;
        self.bytes = self.bytes.saturating_add(bytes);
        if system::interruption().is_some() {
            return Err(io::Error::from(ErrorKind::Interrupted).into());
        }
        ensure(self.entries <= MOST_ENTRIES, TOO_MANY)?;
        ensure(self.bytes <= MOST_BYTES, TOO_LARGE)
    }

    pub(super) fn unreadable(&mut self, path: &str, error: io::Error) -> Result<(), NoProgram> {
        match error.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::OutOfMemory => {
                Err(error.into())
            }
            _ => self.lose(path, &format!("cannot be read ({error})")),
        }
    }

    pub(super) fn lose(&mut self, path: &str, reason: &str) -> Result<(), NoProgram> {
        if paths::is_hidden(path) {
            return Ok(());
        }
        let subject = if path.is_empty() {
            "the submission".to_owned()
        } else {
            quote(path)
        };
        self.losses.push(Loss {
            path: path.to_owned(),
            reason: format!("{subject} {}", visible(reason)),
        });
        Ok(())
    }
}

pub(super) fn ensure(is_within_limit: bool, reason: &str) -> Result<(), NoProgram> {
    if is_within_limit {
        Ok(())
    } else {
        Err(NoProgram::because(reason))
    }
}

pub fn holds_c(path: &Path) -> bool {
    if path.is_file()
        && let Ok(file) = File::open(path)
        && let Ok(start) = Source::read(file.take(1 << 20))
    {
        return start.is_c();
    }
    false
}
