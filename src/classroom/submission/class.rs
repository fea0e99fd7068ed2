//! A class as it was downloaded: which files are whose.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use zip::ZipArchive;

use super::unpack::entry_name;
use super::{Origin, Submission, paths};

/// Moodle names an entry `Rossi Maria_123456_assignsubmission_file`, then `_` and perhaps a file's name.
const MOODLE_MARK: &str = "_assignsubmission_";
/// What a student sends beside the program.
const ATTACHMENTS: &str =
    "pdf doc docx odt rtf pages txt md tex aux log png jpg jpeg ppt pptx xls xlsx eml exe o";
/// Words in a file's name that do not tell whose it is.
const COMMON_WORDS: &str = "relazione report progetto project finanziamenti codice code main lab laboratorio algoritmi esame finale di del";

/// A submission for each student in the folder or zip, in order of name.
pub fn read_class(path: &Path) -> io::Result<Vec<Submission>> {
    if !path.is_dir() {
        return read_zip(path);
    }
    let paths = fs::read_dir(path)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<_>>>()?;
    Ok(group_paths(paths))
}

/// Whether it has Moodle's names, or several folders and archives and no file that only a project has.
pub fn looks_like_a_class(path: &Path) -> bool {
    let names: Vec<String> = read_class(path)
        .unwrap_or_default()
        .into_iter()
        .map(|student| student.name)
        .collect();
    let is_project = names
        .iter()
        .any(|name| is_project_file(name) || paths::is_among(name, "src old"));
    let has_main = |name: &&String| {
        fs::read(path.join(name)).is_ok_and(|text| memchr::memmem::find(&text, b"main(").is_some())
    };
    let programs = names
        .iter()
        .filter(|name| paths::is_unit(name))
        .filter(has_main)
        .count();
    let others = names
        .iter()
        .filter(|name| !paths::is_source(name) && !is_attachment(name))
        .count();
    names.iter().any(|name| has_moodle_name(name))
        || (!is_project && (programs > 1 || (programs == 0 && others > 1)))
}

pub fn has_moodle_name(name: &str) -> bool {
    name.contains(MOODLE_MARK)
}

/// What a table can call the submission: Moodle's words say nothing.
pub fn short_name(name: &str) -> &str {
    name.split_once(MOODLE_MARK)
        .map_or(name, |(student, _)| student)
}

/// The same as `read_class`, for entries of a class's folder.
pub fn group_paths(paths: Vec<PathBuf>) -> Vec<Submission> {
    let named = paths.into_iter().map(|path| {
        let slash = if path.is_dir() && !path.is_symlink() {
            "/"
        } else {
            ""
        };
        let name = paths::name_of(&path) + slash;
        (path, name)
    });
    by_student(
        named.collect(),
        |entries: Vec<(PathBuf, String)>| match &entries[..] {
            // A ready program runs where it is.
            [(path, name)]
                if !path.is_symlink()
                    && path.is_file()
                    && path.ends_with(name)
                    && !paths::is_source(name) =>
            {
                Origin::Given(path.clone())
            }
            _ => Origin::Entries(entries),
        },
    )
}

fn read_zip(path: &Path) -> io::Result<Vec<Submission>> {
    let zip = ZipArchive::new(File::open(path)?).map_err(|error| {
        io::Error::other(format!("it is neither a folder nor a valid zip ({error})"))
    })?;
    let mut entries: Vec<(usize, String)> = (0..zip.len())
        .map(|index| (index, entry_name(&zip, index)))
        .collect();
    entries.retain(|(_, name)| !name.split('/').next().is_some_and(paths::is_clutter));
    if let Some(length) = wrapping_folder(&entries).map(str::len) {
        entries
            .iter_mut()
            .for_each(|(_, name)| drop(name.drain(..length)));
    }
    let zip = Arc::new(Mutex::new(zip));
    Ok(by_student(entries, |entries| {
        Origin::Zipped(Arc::clone(&zip), entries)
    }))
}

/// The one folder that holds everything, as when a class's folder is zipped, with its `/`.
fn wrapping_folder(entries: &[(usize, String)]) -> Option<&str> {
    let folder = entries.first()?.1.split_inclusive('/').next()?;
    let is_inside = |(_, name): &(usize, String)| {
        name.strip_prefix(folder)
            .is_some_and(|rest| !is_project_file(rest))
    };
    (folder.ends_with('/') && !has_moodle_name(folder) && entries.iter().all(is_inside))
        .then_some(folder)
}

/// Whether it is named as a file of one student's project, and not after a student.
fn is_project_file(name: &str) -> bool {
    let is_header = paths::has_extension(name, "h") && !name.contains('_');
    (paths::stem(name) == "main" || is_header || paths::is_build_file(name)) && !name.contains('/')
}

fn is_attachment(name: &str) -> bool {
    paths::has_extension(paths::without_txt(name), ATTACHMENTS) || name.ends_with(".synctex.gz")
}

/// Each entry comes with its path in the class. That of a folder ends in `/`.
fn by_student<T>(
    entries: Vec<(T, String)>,
    origin: impl Fn(Vec<(T, String)>) -> Origin,
) -> Vec<Submission> {
    let names: Vec<String> = entries.iter().map(|(_, path)| path.clone()).collect();
    let mailed = MailedFiles::new(&names);
    let mut students: BTreeMap<String, Vec<(T, String)>> = BTreeMap::new();
    for (entry, path) in entries {
        let (student, inside) = match path.split_once('/').or_else(|| moodle_file(&path)) {
            Some((student, inside)) => (student.to_owned(), inside.to_owned()),
            None => canvas_file(&path)
                .unwrap_or_else(|| (mailed.sender(&path).to_owned(), path.clone())),
        };
        let is_sent_with_a_program = inside == path && student != path && is_attachment(&path);
        if !student.is_empty() && !paths::is_clutter(&student) && !is_sent_with_a_program {
            students.entry(student).or_default().push((entry, inside));
        }
    }
    // Moodle gives a student's online text an entry of its own, which is no second submission.
    let is_files = |name: &str| {
        name.split_once(MOODLE_MARK)
            .is_none_or(|(_, kind)| kind.starts_with("file"))
    };
    let with_files: Vec<String> = students
        .keys()
        .filter(|name| is_files(name))
        .map(|name| short_name(name).to_owned())
        .collect();
    students.retain(|name, _| {
        is_files(name) || !with_files.iter().any(|student| student == short_name(name))
    });
    students
        .into_iter()
        .map(|(name, entries)| Submission {
            name,
            origin: origin(entries),
        })
        .collect()
}

/// The student's part of the name, and the file's own.
fn moodle_file(name: &str) -> Option<(&str, &str)> {
    let kind_starts = name.find(MOODLE_MARK)? + MOODLE_MARK.len();
    let end = name[kind_starts..]
        .find('_')
        .map(|length| kind_starts + length)
        .filter(|end| end + 1 < name.len());
    Some(end.map_or((name, name), |end| (&name[..end], &name[end + 1..])))
}

/// The same for Canvas's `rossimaria_LATE_101_9001_main-1.c`. The first number is the student's.
fn canvas_file(name: &str) -> Option<(String, String)> {
    let (student, rest) = name.split_once('_')?;
    let rest = ["LATE_", "late_"]
        .iter()
        .find_map(|mark| rest.strip_prefix(mark))
        .unwrap_or(rest);
    let [id, upload, file] = rest.splitn(3, '_').collect::<Vec<_>>()[..] else {
        return None;
    };
    let is_student =
        !student.contains(char::is_uppercase) && !paths::is_among(student, COMMON_WORDS);
    (is_student && id.parse::<u64>().is_ok() && upload.parse::<u64>().is_ok())
        .then(|| (format!("{student}_{id}"), file.to_owned()))
}

/// Files saved from e-mail, which only their names relate to one another.
struct MailedFiles<'a> {
    /// The programs first, then the attachments. Each has the words that may name its sender.
    entries: Vec<(&'a str, Vec<String>)>,
}

impl<'a> MailedFiles<'a> {
    fn new(paths: &'a [String]) -> Self {
        let mut names: Vec<&str> = paths
            .iter()
            .filter_map(|path| path.split('/').next())
            .collect();
        names.retain(|name| !paths::is_clutter(name));
        names.sort_by_key(|&name| {
            (
                is_attachment(name),
                !paths::has_extension(name, "exe"),
                name,
            )
        });
        names.dedup();
        Self {
            entries: names
                .into_iter()
                .map(|name| (name, Self::sender_words(name)))
                .collect(),
        }
    }

    fn sender_words(name: &str) -> Vec<String> {
        let stem = paths::stem(paths::without_txt(name).trim_end_matches(".gz"));
        let mut words = paths::words(stem.trim_end_matches(".synctex").trim_end_matches(".tar"));
        words.retain(|word| !paths::is_among(word, COMMON_WORDS));
        words
    }

    /// The name of the submission that a loose file belongs to.
    fn sender(&self, file: &'a str) -> &'a str {
        if paths::is_source(paths::without_txt(file)) {
            return self.project_prefix(file).unwrap_or(file);
        }
        if !is_attachment(file) {
            return file;
        }
        // `Neri_relazione.pdf` goes with `Neri.c`. A program in `.txt` or `.exe` goes only with its namesake.
        let own = Self::sender_words(file);
        let within = |part: &[String], whole: &[String]| {
            !part.is_empty() && part.iter().all(|word| whole.contains(word))
        };
        let may_be_a_program = paths::has_extension(file, "txt exe");
        let mut owners = self.entries.iter().filter(|(name, words)| {
            match may_be_a_program || is_attachment(name) {
                true => *words == own,
                false => within(words, &own) || within(&own, words),
            }
        });
        let may_own = |name: &str| !is_attachment(name) || paths::has_extension(name, "txt exe");
        let first = owners.clone().next();
        owners
            .find(|(name, _)| may_own(name))
            .or(first)
            .map_or(file, |(name, _)| name)
    }

    /// `Rossi`, if the file is so named and there is a `Rossi_main.c` or a `Rossi_lista.h` too.
    fn project_prefix(&self, file: &str) -> Option<&'a str> {
        const SEPARATORS: [char; 4] = ['_', '-', ' ', '.'];
        let prefixes = self.entries.iter().filter_map(|(name, _)| {
            let name = paths::without_txt(name);
            let (prefix, last) = paths::stem(name)
                .rsplit_once(SEPARATORS)
                .unwrap_or((paths::stem(name), ""));
            let is_part =
                paths::has_extension(name, "h hpp") || (paths::is_unit(name) && last == "main");
            is_part
                .then_some(prefix)
                .filter(|prefix| !Self::sender_words(prefix).is_empty())
        });
        let starts_file = |prefix: &&str| {
            file.strip_prefix(prefix)
                .is_some_and(|rest| rest.starts_with(SEPARATORS))
        };
        let prefix = prefixes
            .filter(starts_file)
            .max_by_key(|prefix| prefix.len())?;
        let is_shared = self.entries.iter().any(|(name, _)| {
            *name != file && name.starts_with(prefix) && paths::is_source(paths::without_txt(name))
        });
        is_shared.then_some(prefix)
    }
}
