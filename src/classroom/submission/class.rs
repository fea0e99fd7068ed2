//! A class as it was downloaded: which files are whose.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use zip::ZipArchive;

use super::archives::entry_name;
use super::mail::{self, Item};
use super::platforms::{self, Owned, has_moodle_name, is_nobodys, short_name};
use super::student::Student;
use super::{Handed, Origin, Submission, paths};
use crate::support::disk::folder;
use crate::support::disk::litter::is_litter;
use crate::text::Source;

/// How much of a loose file is searched for its `main`.
const MOST_BYTES_SEARCHED: u64 = 4 << 20;

/// A file or a folder of the class. `Address` tells where to get it: by a path, or by an index in a zip.
struct ClassEntry<Address> {
    place: Address,
    /// The path starts at the top of the class. That of a folder ends in `/`.
    path: String,
    is_program: bool,
}

/// A submission for each student in the folder or zip, in order of name.
pub fn read_class(path: &Path) -> io::Result<Vec<Submission>> {
    if path.is_dir() {
        return Ok(group_paths(folder::entries_but(path, is_nobodys)?));
    }
    let mut zip = open_zip(path)?;
    let entries = zip_entries(&mut zip);
    let zip = Arc::new(Mutex::new(zip));
    Ok(by_student(&entries, |files| {
        Origin::Zipped(Arc::clone(&zip), files)
    }))
}

/// Groups the entries of a class's folder by student.
pub fn group_paths(paths: Vec<PathBuf>) -> Vec<Submission> {
    by_student(&disk_entries(paths), |files| match &files[..] {
        [only] if may_run_in_place(&only.place, &only.path) => Origin::Given(only.place.clone()),
        _ => Origin::Entries(files),
    })
}

fn may_run_in_place(path: &Path, name: &str) -> bool {
    let is_source = paths::is_source(paths::without_txt(name));
    !path.is_symlink() && path.is_file() && path.ends_with(name) && !is_source
}

/// Whether it has Moodle's names, or several programs, folders or archives and no file that only a project has.
pub fn looks_like_a_class(path: &Path) -> bool {
    let items = if path.is_dir() {
        folder::entries(path).map(|paths| top_items(&disk_entries(paths)))
    } else {
        open_zip(path).map(|mut zip| top_items(&zip_entries(&mut zip)))
    };
    let items = items.unwrap_or_default();
    if items.iter().any(|item| has_moodle_name(&item.name)) {
        return true;
    }
    let is_of_a_project =
        |item: &Item| is_project_file(&item.name) || paths::is_among(&item.name, "src old");
    let is_a_bundle =
        |item: &&Item| !paths::is_source(&item.name) && !mail::is_attachment(&item.name);
    let programs = items.iter().filter(|item| item.is_program).count();
    let bundles = items.iter().filter(is_a_bundle).count();
    !items.iter().any(is_of_a_project) && (programs > 1 || (programs == 0 && bundles > 1))
}

fn disk_entries(places: Vec<PathBuf>) -> Vec<ClassEntry<PathBuf>> {
    let mut entries = Vec::new();
    for place in places {
        let mut path = paths::name_of(&place);
        if place.is_dir() && !place.is_symlink() {
            path += "/";
        }
        let is_program = place.is_file()
            && may_hold_c(&path)
            && File::open(&place).is_ok_and(|file| is_program(&path, file));
        entries.push(ClassEntry {
            place,
            path,
            is_program,
        });
    }
    entries
}

fn open_zip(path: &Path) -> io::Result<ZipArchive<File>> {
    ZipArchive::new(File::open(path)?).map_err(|error| {
        io::Error::other(format!("it is neither a folder nor a valid zip ({error})"))
    })
}

fn zip_entries(zip: &mut ZipArchive<File>) -> Vec<ClassEntry<usize>> {
    let mut entries = Vec::new();
    for place in 0..zip.len() {
        let path = entry_name(zip, place);
        let top = path.split('/').next().unwrap_or_default();
        if !is_nobodys(top) {
            entries.push(ClassEntry {
                place,
                path,
                is_program: false,
            });
        }
    }
    let wrapping = wrapping_folder(&entries).map_or(0, str::len);
    for entry in &mut entries {
        entry.path.replace_range(..wrapping, "");
        if may_hold_c(&entry.path)
            && let Ok(file) = zip.by_index(entry.place)
        {
            entry.is_program = is_program(&entry.path, file);
        }
    }
    entries
}

fn may_hold_c(path: &str) -> bool {
    !path.contains('/') && (paths::is_unit(path) || paths::has_extension(path, "txt"))
}

fn is_program(name: &str, file: impl Read) -> bool {
    let is_named_so =
        paths::is_unit(paths::without_txt(name)) && paths::words(name).contains(&"main".to_owned());
    let source = Source::read(file.take(MOST_BYTES_SEARCHED));
    is_named_so || source.is_ok_and(|source| mail::has_main(source.text()))
}

/// The one folder that holds everything, as when a class's folder is zipped, with its `/`.
fn wrapping_folder(entries: &[ClassEntry<usize>]) -> Option<&str> {
    let folder = entries.first()?.path.split_inclusive('/').next()?;
    let is_inside = |entry: &ClassEntry<usize>| {
        let rest = entry.path.strip_prefix(folder);
        rest.is_some_and(|rest| !is_project_file(rest))
    };
    if !folder.ends_with('/') || has_moodle_name(folder) || !entries.iter().all(is_inside) {
        return None;
    }
    Some(folder)
}

/// Whether it is named as a file of one student's project, and not after a student.
fn is_project_file(name: &str) -> bool {
    let is_header = paths::has_extension(name, "h") && !name.contains('_');
    (paths::stem(name) == "main" || is_header || paths::is_build_file(name)) && !name.contains('/')
}

/// What lies at the top of the class, each once.
fn top_items<'a, Address: 'a>(
    entries: impl IntoIterator<Item = &'a ClassEntry<Address>>,
) -> Vec<Item> {
    let mut seen = BTreeSet::new();
    let mut items = Vec::new();
    for entry in entries {
        let name = entry.path.split('/').next().unwrap_or_default();
        if !is_litter(name) && seen.insert(name) {
            items.push(Item {
                name: name.to_owned(),
                is_folder: entry.path.contains('/'),
                is_program: entry.is_program,
            });
        }
    }
    items
}

/// Whose an entry is, if its folder or its platform says so.
fn stated_owner(path: &str) -> Option<Owned> {
    if let Some((folder, inside)) = path.split_once('/') {
        return Some(Owned {
            student: folder.to_owned(),
            path: inside.to_owned(),
        });
    }
    platforms::moodle_file(path).or_else(|| platforms::canvas_file(path))
}

fn by_student<Address: Clone>(
    entries: &[ClassEntry<Address>],
    origin: impl Fn(Vec<Handed<Address>>) -> Origin,
) -> Vec<Submission> {
    let may_be_from_mail = |entry: &&ClassEntry<Address>| {
        entry.path.contains('/') || stated_owner(&entry.path).is_none()
    };
    let items = top_items(entries.iter().filter(may_be_from_mail));
    let senders = mail::owners(&items);
    let mut students: BTreeMap<String, Vec<Handed<Address>>> = BTreeMap::new();
    let mut give = |student: &str, entry: &ClassEntry<Address>, path: &str| {
        if !student.is_empty() && !is_nobodys(student) {
            let files = students.entry(student.to_owned()).or_default();
            files.push(Handed {
                place: entry.place.clone(),
                path: path.to_owned(),
            });
        }
    };
    for entry in entries {
        if let Some(owned) = stated_owner(&entry.path) {
            give(&owned.student, entry, &owned.path);
        } else if let Some(senders) = senders.get(entry.path.as_str()) {
            for sender in senders {
                give(sender, entry, &entry.path);
            }
        } else {
            give(&entry.path, entry, &entry.path);
        }
    }

    let loose_files = entries
        .iter()
        .filter(|entry| !entry.path.contains('/') && !has_moodle_name(&entry.path));
    let of_canvas = loose_files.filter_map(|entry| platforms::canvas_file(&entry.path));
    let of_canvas: BTreeSet<String> = of_canvas.map(|owned| owned.student).collect();

    // An online text is no second submission.
    let with_files = students
        .keys()
        .filter(|name| !platforms::is_online_text(name));
    let with_files: BTreeSet<String> = with_files.map(|name| short_name(name).to_owned()).collect();
    let mut submissions = Vec::new();
    for (name, files) in students {
        if !platforms::is_online_text(&name) || !with_files.contains(short_name(&name)) {
            let mut submission = Submission::new(name, origin(files));
            if of_canvas.contains(&submission.name) {
                submission.student = Student::with_id(&submission.name);
            }
            submissions.push(submission);
        }
    }
    submissions
}
