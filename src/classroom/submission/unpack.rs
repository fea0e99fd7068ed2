//! Copies a submission into a scratch folder, and opens its archives there. It makes only plain
//! files and folders, follows no link, and writes nowhere else.

use crate::support::lock;
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufReader, Cursor, ErrorKind, Read, Seek};
use std::path::{Component, Path, PathBuf};
use std::time::{Duration, SystemTime};

use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;

use super::{NoProgram, Origin, paths};
use crate::classroom::system;
use crate::text::{Source, quote, visible};

const MOST_ENTRIES: usize = 10_000;
const MOST_BYTES: u64 = 256 << 20;
const TOO_MANY: &str = "the submission has more than 10000 files and folders";
const TOO_LARGE: &str = "the submission is larger than 256 MiB once unpacked";
const DEEPEST_ARCHIVE: usize = 3;
/// Copies are dated this long after 1970, so that what a command makes can be told from them.
const DATE_OF_COPIES: Duration = Duration::from_secs(1_000_000_000);

#[derive(Default)]
pub struct Unpacked {
    pub root: PathBuf,
    pub files: BTreeSet<String>,
    pub notes: Vec<String>,
    pub losses: Vec<Loss>,
    entries: usize,
    bytes: u64,
}

/// A file that could not be copied.
#[derive(Clone)]
pub struct Loss {
    pub path: String,
    /// Safe to print.
    pub reason: String,
}

impl Loss {
    pub fn may_hold_sources(&self) -> bool {
        paths::is_source(&self.path) || paths::is_archive(&self.path)
    }
}

/// The formats that cannot be opened, by their first bytes.
const OTHER_ARCHIVES: [(&[u8], &str); 5] = [
    (b"Rar!", "rar"),
    (b"7z\xbc\xaf", "7z"),
    (b"\xfd7zX", "xz"),
    (b"BZh", "bz2"),
    (b"\x28\xb5\x2f\xfd", "zst"),
];

fn is_tar(start: &[u8]) -> bool {
    start.get(257..262) == Some(b"ustar")
}

/// A Mac writes UTF-8 without saying so, and Windows may write backslashes.
pub(super) fn entry_name<R: Read + Seek>(zip: &ZipArchive<R>, index: usize) -> String {
    let entry = zip.by_index_data(index).ok();
    let utf8 = entry.and_then(|entry| String::from_utf8(entry.name_raw().to_vec()).ok());
    let name = utf8
        .or_else(|| Some(zip.name_for_index(index)?.ok()?.into_owned()))
        .unwrap_or_default();
    name.replace('\\', "/").trim_start_matches("./").to_owned()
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
        Origin::Entries(entries) => entries
            .iter()
            .try_for_each(|(from, path)| unpacked.copy(from, path))?,
        Origin::Zipped(zip, entries) => {
            let mut zip = lock(&**zip);
            entries
                .iter()
                .try_for_each(|(index, path)| unpacked.unzip(&mut zip, *index, "", path, 0))?;
        }
    }
    unpacked.recognise_sources()?;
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
        for path in &self.files {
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
                let renamed = format!("{path}.c");
                fs::rename(self.root.join(&path), self.root.join(&renamed))?;
                self.notes
                    .push(format!("took {} for a C file", visible(&path)));
                self.files.remove(&path);
                self.files.insert(renamed);
            }
        }
        Ok(())
    }

    fn copy(&mut self, from: &Path, path: &str) -> Result<(), NoProgram> {
        self.charge(0)?;
        match from.symlink_metadata() {
            Ok(found) if found.is_dir() => self.copy_folder(from, path),
            Ok(found) if found.is_file() => self.copy_file(from, path),
            Ok(found) if found.is_symlink() => {
                self.lose(path, "is a link, and links are not followed")
            }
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
        entries.sort_by_key(fs::DirEntry::file_name);
        for entry in entries {
            let name = entry.file_name().to_string_lossy().into_owned();
            if !paths::is_clutter(&name) {
                self.copy(&entry.path(), &paths::join(path, &name))?;
            }
        }
        Ok(())
    }

    fn copy_file(&mut self, from: &Path, path: &str) -> Result<(), NoProgram> {
        match File::open(from).and_then(|file| Ok((file.metadata()?.len(), file))) {
            Ok((size, mut file)) => self.store(path, &mut file, size, 0),
            Err(error) => self.unreadable(path, error),
        }
    }

    /// `depth` counts the archives around it. No more than `size` bytes are read.
    fn store(
        &mut self,
        path: &str,
        contents: &mut dyn Read,
        size: u64,
        depth: usize,
    ) -> Result<(), NoProgram> {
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
            self.notes
                .push(format!("took {} for {}", visible(path), visible(restored)));
            return self.store(restored, &mut &bytes[..], size, depth);
        }
        if paths::is_archive(path) {
            return self.open(path, &bytes, depth + 1);
        }
        self.bytes += size;
        let target = self.root.join(path);
        if fs::read(&target).is_ok_and(|earlier| earlier != bytes) {
            self.lose(
                path,
                "is there twice with different contents, and the later one was taken",
            )?;
        }
        let written = fs::create_dir_all(self.root.join(paths::folder(path)))
            .and_then(|()| fs::write(&target, &bytes));
        if let Err(error) = written {
            return self.unreadable(path, error);
        }
        // Most archives lose the run bit, so it is given by content.
        if bytes.starts_with(b"#!") || system::is_native(&bytes) || paths::has_extension(path, "sh")
        {
            system::make_executable(&target)?;
        }
        self.files.insert(path.to_owned());
        Ok(())
    }

    /// Unpacks an archive into a folder of its own name, or to the top if it is the whole submission.
    fn open(&mut self, path: &str, bytes: &[u8], depth: usize) -> Result<(), NoProgram> {
        ensure(
            depth <= DEEPEST_ARCHIVE,
            &format!("{} is an archive more than three deep", quote(path)),
        )?;
        if depth > 1 {
            self.bytes += bytes.len() as u64;
        }
        let named = ["rar", "7z"]
            .into_iter()
            .find(|kind| paths::has_extension(path, kind));
        let other = OTHER_ARCHIVES
            .iter()
            .find(|(start, _)| bytes.starts_with(start))
            .map(|&(_, kind)| kind);
        let files_before = self.files.len();
        match (bytes, other.or(named)) {
            ([b'P', b'K', 3 | 5 | 7, ..], _) => match ZipArchive::new(Cursor::new(bytes)) {
                Ok(mut zip) => {
                    ensure(zip.len() <= MOST_ENTRIES, TOO_MANY)?;
                    for index in 0..zip.len() {
                        let name = entry_name(&zip, index);
                        self.unzip(&mut zip, index, path, &name, depth)?;
                    }
                }
                Err(error) => self.lose(path, &format!("is a damaged archive ({error})"))?,
            },
            ([0x1f, 0x8b, ..], _) => self.gunzip(bytes, path, depth)?,
            _ if is_tar(bytes) => self.untar(bytes, path, depth)?,
            (_, Some(kind)) => {
                let advice = "ask for a .zip or a .tar.gz";
                self.lose(
                    path,
                    &format!("is a .{kind} archive, which cannot be opened: {advice}"),
                )?
            }
            (_, None) => self.lose(path, "is a damaged archive: it does not start as one")?,
        }
        if self.files.len() > files_before {
            self.notes.push(format!("unpacked {}", visible(path)));
        }
        Ok(())
    }

    fn unzip<R: Read + Seek>(
        &mut self,
        zip: &mut ZipArchive<R>,
        index: usize,
        archive: &str,
        name: &str,
        depth: usize,
    ) -> Result<(), NoProgram> {
        self.charge(0)?;
        let Some(path) = self.place(archive, name)? else {
            return Ok(());
        };
        match zip.by_index(index) {
            Ok(entry) if entry.is_symlink() => {
                self.lose(&path, "is a link, and links are not followed")
            }
            Ok(mut entry) => {
                let size = entry.size();
                self.store(&path, &mut entry, size, depth)
            }
            Err(error) => self.lose(&path, &format!("cannot be unpacked ({error})")),
        }
    }

    /// A `.gz` that holds neither a `.tar` nor a source, as LaTeX leaves one, is of no use to a build.
    fn gunzip(&mut self, bytes: &[u8], path: &str, depth: usize) -> Result<(), NoProgram> {
        let unzipped = |most: u64| {
            let mut contents = Vec::new();
            MultiGzDecoder::new(bytes)
                .take(most)
                .read_to_end(&mut contents)
                .map(|_| contents)
        };
        let inner = path.rsplit_once('.').map_or(path, |(inner, _)| inner);
        let is_named_tar = paths::has_extension(path, "tgz") || paths::has_extension(inner, "tar");
        if is_named_tar || unzipped(512).is_ok_and(|start| is_tar(&start)) {
            return self.untar(MultiGzDecoder::new(bytes), path, depth);
        }
        match paths::is_source(inner).then(|| unzipped(MOST_BYTES + 1)) {
            Some(Ok(source)) if !self.files.contains(inner) => {
                self.store(inner, &mut &source[..], source.len() as u64, depth)
            }
            Some(Err(error)) => self.unreadable(path, error),
            _ => Ok(()),
        }
    }

    fn untar(&mut self, stream: impl Read, archive: &str, depth: usize) -> Result<(), NoProgram> {
        // Headers, and entries that are passed over, have to be unpacked too.
        let mut tar =
            tar::Archive::new(BufReader::new(stream).take(MOST_BYTES + 2048 * MOST_ENTRIES as u64));
        for entry in tar.entries()? {
            let mut entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    return self.lose(
                        archive,
                        &format!("is a damaged archive, or holds no .tar ({error})"),
                    );
                }
            };
            let (kind, size) = (entry.header().entry_type(), entry.size());
            let name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
            let is_entry = !kind.is_dir() && !kind.is_pax_global_extensions();
            let path = if is_entry {
                self.place(archive, &name)?
            } else {
                None
            };
            self.charge(if path.is_some() { 0 } else { size })?;
            match path {
                Some(path) if kind.is_file() || kind.is_gnu_sparse() => {
                    self.store(&path, &mut entry, size, depth)?
                }
                Some(path) => self.lose(&path, "is a link or a device, and is not followed")?,
                None => {}
            }
        }
        Ok(())
    }

    /// Where an archive's entry goes. `None` for a folder, for clutter, and for a name that leads out.
    fn place(&mut self, archive: &str, name: &str) -> Result<Option<String>, NoProgram> {
        // On Windows a part such as `C:` or `a\..` would lead out too.
        let is_plain = |part: &str| matches!(Path::new(part).components().collect::<Vec<_>>()[..], [Component::Normal(whole)] if whole == part);
        let is_no_file = |inside: &str| {
            inside.is_empty() || name.ends_with('/') || inside.split('/').any(paths::is_clutter)
        };
        match paths::normal(name) {
            Some(inside) if is_no_file(&inside) => Ok(None),
            Some(inside) if inside.split('/').all(is_plain) => {
                Ok(Some(paths::join(archive, &inside)))
            }
            _ => self
                .lose(&paths::join(archive, name), "leads out of the archive")
                .map(|()| None),
        }
    }

    /// Counts one entry.
    fn charge(&mut self, bytes: u64) -> Result<(), NoProgram> {
        self.entries += 1;
        self.bytes = self.bytes.saturating_add(bytes);
        if system::interruption().is_some() {
            return Err(io::Error::from(ErrorKind::Interrupted).into());
        }
        ensure(self.entries <= MOST_ENTRIES, TOO_MANY)?;
        ensure(self.bytes <= MOST_BYTES, TOO_LARGE)
    }

    fn unreadable(&mut self, path: &str, error: io::Error) -> Result<(), NoProgram> {
        match error.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::OutOfMemory => {
                Err(error.into())
            }
            _ => self.lose(path, &format!("cannot be read ({error})")),
        }
    }

    fn lose(&mut self, path: &str, reason: &str) -> Result<(), NoProgram> {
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

fn ensure(is_within_limit: bool, reason: &str) -> Result<(), NoProgram> {
    if is_within_limit {
        Ok(())
    } else {
        Err(NoProgram::BuildFailed(reason.to_owned()))
    }
}

pub fn holds_c(file: &Path) -> bool {
    let source = file
        .is_file()
        .then(|| File::open(file).and_then(|file| Source::read(file.take(1 << 20))));
    matches!(source, Some(Ok(source)) if source.is_c())
}
