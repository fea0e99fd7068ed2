//! A class as it was downloaded: which files are whose.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use zip::ZipArchive;

use super::outline::Outline;
use super::paths;

/// Moodle names an entry `Rossi Maria_123456_assignsubmission_file`, then `_` and perhaps a file's name.
const MOODLE_MARK: &str = "_assignsubmission_";
const MOODLE_FILES: &str = "file";

pub struct Submission {
    pub name: String,
    pub origin: Origin,
}

pub enum Origin {
    /// A path that the user gave. It may be a link, and a source may use the files beside it.
    Given(PathBuf),
    /// Entries of a class's folder, each with its path in the submission.
    Entries(Vec<(PathBuf, String)>),
    /// The same for a class's zip, by index. They are unpacked only when their turn comes, so that
    /// one student's damaged or huge file costs the others nothing.
    Zipped(Arc<Mutex<ZipArchive<File>>>, Vec<(usize, String)>),
}

/// A submission for each entry of the folder or zip, in order of name.
pub fn read_class(path: &Path) -> io::Result<Vec<Submission>> {
    if path.is_dir() { read_folder(path) } else { read_zip(path) }
}

/// Whether it has Moodle's names, or several entries that could each be a submission and nothing that
/// only a program's own folder has.
pub fn looks_like_a_class(path: &Path) -> bool {
    let names: Vec<String> = read_class(path).unwrap_or_default().into_iter().map(|it| it.name).collect();
    let has_main = |name: &&String| paths::is_unit(name) && Outline::of_file(&path.join(name)).has_main;
    let is_other_submission =
        |name: &&String| !paths::is_source(name) && !paths::has_extension(name, "pdf txt md doc docx odt");
    let (mains, others) =
        (names.iter().filter(has_main).count(), names.iter().filter(is_other_submission).count());
    let is_a_project =
        names.iter().any(|it| is_students_own(it) || it == "src" || paths::outdatedness(it) > 0);
    names.iter().any(|it| it.contains(MOODLE_MARK))
        || (!is_a_project && (mains > 1 || (mains == 0 && others > 1)))
}

fn is_students_own(name: &str) -> bool {
    let is_telling =
        paths::stem(name) == "main" || paths::has_extension(name, "h") || paths::is_build_file(name);
    is_telling && !name.contains('/') && !name.contains(MOODLE_MARK)
}

/// What a table can call the submission: Moodle's words say nothing.
pub fn short_name(name: &str) -> &str {
    name.split_once(MOODLE_MARK).map_or(name, |(student, _)| student)
}

fn read_folder(folder: &Path) -> io::Result<Vec<Submission>> {
    let mut entries = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let is_folder = entry.file_type().is_ok_and(|it| it.is_dir());
        entries.push((
            entry.path(),
            entry.file_name().to_string_lossy().into_owned() + if is_folder { "/" } else { "" },
        ));
    }
    let origin = |entries: Vec<(PathBuf, String)>| match &entries[..] {
        // A ready program runs where it is.
        [(path, name)]
            if !path.is_symlink() && path.is_file() && path.ends_with(name) && !paths::is_source(name) =>
        {
            Origin::Given(path.clone())
        }
        _ => Origin::Entries(entries),
    };
    Ok(by_student(entries, origin))
}

fn read_zip(path: &Path) -> io::Result<Vec<Submission>> {
    let zip = ZipArchive::new(File::open(path)?)
        .map_err(|error| io::Error::other(format!("it is neither a folder nor a sound zip ({error})")))?;
    let mut entries: Vec<(usize, String)> =
        (0..zip.len()).map(|index| (index, entry_name(&zip, index))).collect();
    entries.retain(|(_, name)| !name.split('/').next().is_some_and(paths::is_clutter));
    if let Some(length) = wrapping_folder(&entries).map(str::len) {
        entries.iter_mut().for_each(|(_, name)| drop(name.drain(..length)));
    }
    let zip = Arc::new(Mutex::new(zip));
    Ok(by_student(entries, |entries| Origin::Zipped(Arc::clone(&zip), entries)))
}

/// A Mac writes UTF-8 without saying so, and Windows may write backslashes.
pub(super) fn entry_name<R: io::Read + io::Seek>(zip: &ZipArchive<R>, index: usize) -> String {
    let entry = zip.by_index_data(index).ok();
    let utf8 = entry.and_then(|entry| String::from_utf8(entry.name_raw().to_vec()).ok());
    let name = utf8.or_else(|| Some(zip.name_for_index(index)?.ok()?.into_owned())).unwrap_or_default();
    name.replace('\\', "/").trim_start_matches("./").to_owned()
}

/// The one folder that holds everything, as when a class's folder is zipped, with its `/`.
fn wrapping_folder(entries: &[(usize, String)]) -> Option<&str> {
    let folder = entries.first()?.1.split_inclusive('/').next()?;
    let holds =
        |(_, name): &(usize, String)| name.strip_prefix(folder).is_some_and(|rest| !is_students_own(rest));
    (folder.ends_with('/') && !folder.contains(MOODLE_MARK) && entries.iter().all(holds)).then_some(folder)
}

/// Each entry comes with its path in the class. That of a folder ends in `/`.
fn by_student<T>(entries: Vec<(T, String)>, origin: impl Fn(Vec<(T, String)>) -> Origin) -> Vec<Submission> {
    let mut students: BTreeMap<String, Vec<(T, String)>> = BTreeMap::new();
    for (entry, path) in entries {
        let (name, inside) = path.split_once('/').unwrap_or_else(|| loose_file(&path));
        if !name.is_empty() && !paths::is_clutter(name) {
            students.entry(name.to_owned()).or_default().push((entry, inside.to_owned()));
        }
    }
    // Moodle gives a student's comment an entry of its own, which is no second submission.
    let is_files =
        |name: &str| name.split_once(MOODLE_MARK).is_none_or(|(_, kind)| kind.starts_with(MOODLE_FILES));
    let with_files: Vec<String> =
        students.keys().filter(|name| is_files(name)).map(|name| short_name(name).to_owned()).collect();
    students.retain(|name, _| is_files(name) || !with_files.iter().any(|it| it == short_name(name)));
    students.into_iter().map(|(name, entries)| Submission { name, origin: origin(entries) }).collect()
}

/// The submission's name, and the file's own.
fn loose_file(name: &str) -> (&str, &str) {
    let kind_starts = name.find(MOODLE_MARK).map(|at| at + MOODLE_MARK.len());
    match kind_starts.and_then(|start| Some(start + name[start..].find('_')?)) {
        Some(end) if end + 1 < name.len() => (&name[..end], &name[end + 1..]),
        _ => (name, name),
    }
}
