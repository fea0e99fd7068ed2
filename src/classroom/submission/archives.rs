//! Opens the archives of a submission, each into a folder of its own name.

use std::io::{self, BufReader, Cursor, Read, Seek};
use std::path::{Component, Path};

use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;

use super::unpack::{IS_A_LINK, MOST_BYTES, MOST_ENTRIES, TOO_MANY, Unpacked, ensure};
use super::{NoProgram, paths};
use crate::classroom::remarks::Note;
use crate::text::quote;

const DEEPEST_ARCHIVE: usize = 3;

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

/// The name of a format that cannot be opened, if the first bytes or the extension show one.
fn other_format(path: &str, bytes: &[u8]) -> Option<&'static str> {
    for (start, format) in OTHER_ARCHIVES {
        if bytes.starts_with(start) {
            return Some(format);
        }
    }
    let mut formats = ["rar", "7z"].into_iter();
    formats.find(|format| paths::has_extension(path, format))
}

/// A Mac writes UTF-8 without saying so, and Windows may write backslashes.
pub fn entry_name<R: Read + Seek>(zip: &ZipArchive<R>, index: usize) -> String {
    let mut name = String::new();
    if let Ok(entry) = zip.by_index_data(index)
        && let Ok(utf8) = str::from_utf8(entry.name_raw())
    {
        name = utf8.to_owned();
    } else if let Some(Ok(decoded)) = zip.name_for_index(index) {
        name = decoded.into_owned();
    }
    name.replace('\\', "/").trim_start_matches("./").to_owned()
}

/// In each method, `depth` counts the archives around the entries.
impl Unpacked {
    pub(super) fn open(&mut self, path: &str, bytes: &[u8], depth: usize) -> Result<(), NoProgram> {
        let too_deep = format!("{} is an archive more than three deep", quote(path));
        ensure(depth <= DEEPEST_ARCHIVE, &too_deep)?;
        if depth > 1 {
            self.bytes += bytes.len() as u64;
        }
        let files_before = self.files.len();
        if matches!(bytes, [b'P', b'K', 3 | 5 | 7, ..]) {
            self.unzip_all(bytes, path, depth)?;
        } else if bytes.starts_with(&[0x1f, 0x8b]) {
            self.gunzip(bytes, path, depth)?;
        } else if is_tar(bytes) {
            self.untar(bytes, path, depth)?;
        } else if let Some(format) = other_format(path, bytes) {
            let advice = "ask for a .zip or a .tar.gz";
            let reason = format!("is a .{format} archive, which cannot be opened: {advice}");
            self.lose(path, &reason)?;
        } else {
            self.lose(path, "is a damaged archive: it does not start as one")?;
        }
        if self.files.len() > files_before {
            let archive = path.to_owned();
            self.notes.push(Note::Unpacked { archive });
        }
        Ok(())
    }

    fn unzip_all(&mut self, bytes: &[u8], archive: &str, depth: usize) -> Result<(), NoProgram> {
        let mut zip = match ZipArchive::new(Cursor::new(bytes)) {
            Ok(zip) => zip,
            Err(error) => return self.lose(archive, &format!("is a damaged archive ({error})")),
        };
        ensure(zip.len() <= MOST_ENTRIES, TOO_MANY)?;
        for index in 0..zip.len() {
            let name = entry_name(&zip, index);
            self.unzip(&mut zip, index, archive, &name, depth)?;
        }
        Ok(())
    }

    pub(super) fn unzip<R: Read + Seek>(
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
            Ok(entry) if entry.is_symlink() => self.lose(&path, IS_A_LINK),
            Ok(mut entry) => {
                let size = entry.size();
                self.store(&path, &mut entry, size, depth)
            }
            Err(error) => self.lose(&path, &format!("cannot be unpacked ({error})")),
        }
    }

    /// A `.gz` that holds neither a `.tar` nor a source, as LaTeX leaves one, is of no use to a build.
    fn gunzip(&mut self, bytes: &[u8], path: &str, depth: usize) -> Result<(), NoProgram> {
        let inner = path.rsplit_once('.').map_or(path, |(inner, _)| inner);
        let is_named_tar = paths::has_extension(path, "tgz") || paths::has_extension(inner, "tar");
        if is_named_tar || decompress(bytes, 512).is_ok_and(|start| is_tar(&start)) {
            return self.untar(MultiGzDecoder::new(bytes), path, depth);
        }
        if !paths::is_source(inner) {
            return Ok(());
        }
        match decompress(bytes, MOST_BYTES + 1) {
            Ok(_) if self.files.contains(inner) => Ok(()),
            Ok(source) => self.store(inner, &mut &source[..], source.len() as u64, depth),
            Err(error) => self.unreadable(path, error),
        }
    }

    fn untar(&mut self, stream: impl Read, archive: &str, depth: usize) -> Result<(), NoProgram> {
        // Headers, and entries that are passed over, have to be unpacked too.
        let most = MOST_BYTES + 2048 * MOST_ENTRIES as u64;
        let mut tar = tar::Archive::new(BufReader::new(stream).take(most));
        for entry in tar.entries()? {
            let mut entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    let reason = format!("is a damaged archive, or holds no .tar ({error})");
                    return self.lose(archive, &reason);
                }
            };
            let kind = entry.header().entry_type();
            let size = entry.size();
            let mut path = None;
            if !kind.is_pax_global_extensions() {
                let mut name = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
                if kind.is_dir() {
                    name += "/";
                }
                path = self.place(archive, &name)?;
            }
            let Some(path) = path else {
                self.charge(size)?;
                continue;
            };
            self.charge(0)?;
            if kind.is_file() || kind.is_gnu_sparse() {
                self.store(&path, &mut entry, size, depth)?;
            } else {
                self.lose(&path, "is a link or a device, and is not followed")?;
            }
        }
        Ok(())
    }

    /// Where an archive's entry goes. `None` for a folder, which is noted, for litter, and for a name that leads out.
    fn place(&mut self, archive: &str, name: &str) -> Result<Option<String>, NoProgram> {
        if let Some(inside) = paths::normal(name) {
            if inside.is_empty() || inside.split('/').any(paths::is_of_no_use) {
                return Ok(None);
            }
            if inside.split('/').all(is_plain_name) {
                let path = paths::join(archive, &inside);
                if name.ends_with('/') {
                    self.folders.insert(path);
                    return Ok(None);
                }
                return Ok(Some(path));
            }
        }
        self.lose(&paths::join(archive, name), "leads out of the archive")?;
        Ok(None)
    }
}

/// On Windows a part such as `C:` or `a\..` is not, and would lead out too.
fn is_plain_name(part: &str) -> bool {
    let components: Vec<Component> = Path::new(part).components().collect();
    components == [Component::Normal(part.as_ref())]
}

/// At most so many bytes of what a `.gz` holds.
fn decompress(bytes: &[u8], most: u64) -> io::Result<Vec<u8>> {
    let mut contents = Vec::new();
    MultiGzDecoder::new(bytes)
        .take(most)
        .read_to_end(&mut contents)?;
    Ok(contents)
}
