//! Paths inside a submission. They are text with `/` between the parts, on every system.

use std::path::Path;

use crate::support::disk::litter::is_litter;

pub fn join(folder: &str, name: &str) -> String {
    if folder.is_empty() || name.is_empty() {
        format!("{folder}{name}")
    } else {
        format!("{folder}/{name}")
    }
}

pub fn folder(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

/// A source's folder, or the one above if that only says that it holds the sources.
pub fn project_folder(path: &str) -> &str {
    let own = folder(path);
    if is_among(name(own), "src source sources sorgenti") {
        return folder(own);
    }
    own
}

pub fn name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// The name of a file on disk.
pub fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().into_owned()
}

pub fn stem(path: &str) -> &str {
    name(path)
        .rsplit_once('.')
        .map_or(name(path), |(stem, _)| stem)
}

/// `extensions` have spaces between them.
pub fn has_extension(path: &str, extensions: &str) -> bool {
    name(path)
        .rsplit_once('.')
        .is_some_and(|(_, extension)| is_among(extension, extensions))
}

/// A file that is compiled. Dev-C++ saves C as `.cpp` unless told otherwise.
pub fn is_unit(path: &str) -> bool {
    has_extension(path, "c cpp cc cxx")
}

pub fn is_cpp(path: &str) -> bool {
    is_unit(path) && !has_extension(path, "c")
}

/// By name, since a `.docx` is a zip too. What an archive really is, its first bytes tell.
pub fn is_archive(path: &str) -> bool {
    has_extension(path, "zip tar gz tgz rar 7z xz txz bz2 tbz2 zst")
}

/// `main.c` for `main.c.txt`, as Notepad saves it, or as a student gets it past a mail filter.
pub fn without_txt(path: &str) -> &str {
    if has_extension(path, "txt")
        && let Some((inner, _)) = path.rsplit_once('.')
        && (is_source(inner) || is_archive(inner) || is_build_file(inner))
    {
        return inner;
    }
    path
}

pub fn is_source(path: &str) -> bool {
    is_unit(path) || has_extension(path, "h hpp inc")
}

pub fn is_makefile(path: &str) -> bool {
    is_among(name(path), "Makefile GNUmakefile")
}

pub fn is_build_file(path: &str) -> bool {
    is_makefile(path) || name(path).eq_ignore_ascii_case("CMakeLists.txt")
}

/// What `make` or a shell reads.
pub fn is_script(path: &str) -> bool {
    is_build_file(path) || has_extension(path, "sh mk")
}

/// Whether it is no part of the student's work. VS Code and Eclipse hide the flags of a build.
pub fn is_left_behind(name: &str) -> bool {
    let has_flags = name == ".vscode" || name == ".cproject";
    name == "CMakeFiles" || (is_litter(name) && !has_flags)
}

/// Whether only `make` gets to see it.
pub fn is_hidden(path: &str) -> bool {
    path.split('/')
        .any(|name| name != ".." && is_left_behind(name))
}

/// Whether not even `make` needs it. Some of these folders have thousands of files.
pub fn is_of_no_use(name: &str) -> bool {
    let is_of_a_tool =
        name.starts_with("._") || is_among(name, ".git .svn .vs .idea .cache .venv .DS_Store");
    is_of_a_tool || (is_left_behind(name) && !name.starts_with('.'))
}

pub fn is_within(path: &str, folder: &str) -> bool {
    if folder.is_empty() {
        return !path.is_empty();
    }
    path.starts_with(&format!("{folder}/"))
}

/// Follows `.` and `..`. `None` if that leads out of the submission.
pub fn normal(path: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." => {
                parts.pop()?;
            }
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

/// How many folders lie between two files.
pub fn distance(a: &str, b: &str) -> usize {
    relative(a, folder(b)).matches('/').count()
}

/// The shortest path that leads from a folder to a file.
pub fn relative(file: &str, from: &str) -> String {
    let mut shared = from;
    let mut up = String::new();
    while !shared.is_empty() && !is_within(file, shared) {
        shared = folder(shared);
        up += "../";
    }
    up + file[shared.len()..].trim_start_matches('/')
}

/// How many of their last parts two paths share, whatever their case and their slashes.
pub fn shared_ending(a: &str, b: &str) -> usize {
    let parts = a.rsplit(['/', '\\']).zip(b.rsplit(['/', '\\']));
    parts.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
}

/// The words of the name, in lower case. A word ends at what is no letter or digit, between a letter and a
/// digit, and before the capital in `mainOld`.
pub fn words(name: &str) -> Vec<String> {
    let characters: Vec<char> = name.chars().collect();
    let mut words = Vec::new();
    for run in characters.chunk_by(|&a, &b| are_in_one_word(a, b)) {
        if run[0].is_alphanumeric() {
            words.push(String::from_iter(run).to_lowercase());
        }
    }
    words
}

fn are_in_one_word(character: char, next: char) -> bool {
    if character.is_numeric() && next.is_numeric() {
        return true;
    }
    let opens_a_word = character.is_lowercase() && next.is_uppercase();
    character.is_alphabetic() && next.is_alphabetic() && !opens_a_word
}

/// Whether `word` is in a list that has spaces between its words.
pub fn is_among(word: &str, list: &str) -> bool {
    list.split(' ')
        .any(|listed| listed.eq_ignore_ascii_case(word))
}

/// `main.c` for `main-1.c`, `main (2).c` and `main-UUID.c`, as Canvas and browsers name a file that comes again.
pub fn without_copy_mark(name: &str) -> String {
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    let stem = without_uuid(stem);
    let bare = stem
        .trim_end_matches(')')
        .trim_end_matches(|character: char| character.is_ascii_digit());
    let original = match bare.strip_suffix(['-', '(']) {
        Some(original) if bare != stem && !original.is_empty() => original.trim_end(),
        _ => stem,
    };
    format!("{original}{extension}")
}

fn without_uuid(stem: &str) -> &str {
    let mut rest = stem;
    for length in [12, 4, 4, 4, 8] {
        let Some((before, group)) = rest.rsplit_once('-') else {
            return stem;
        };
        if group.len() != length || !group.bytes().all(|byte| byte.is_ascii_hexdigit()) {
            return stem;
        }
        rest = before;
    }
    rest
}
