//! Paths inside a submission. They are text with `/` between the parts, on every system.

/// Words that mark a file or folder as a version that was set aside.
const OUTDATED: &str = "old older backup bak bkp copy draft previous orig trash unused deprecated \
    vecchio vecchia vecchi vecchie copia bozza precedente cestino";
/// Words that mark one as a side program.
const AUXILIARY: &str = "test tests tester example examples demo gen generate generator tool tools bench tmp temp \
    prova prove esempio esempi genera generatore esercizio esercizi";

pub fn join(folder: &str, name: &str) -> String {
    if folder.is_empty() || name.is_empty() { format!("{folder}{name}") } else { format!("{folder}/{name}") }
}

pub fn folder(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(folder, _)| folder)
}

/// A source's folder, or the one above if that only says that it holds the sources.
pub fn project_folder(path: &str) -> &str {
    let holds_sources =
        ["src", "source", "sources", "sorgenti"].contains(&&*name(folder(path)).to_lowercase());
    if holds_sources { folder(folder(path)) } else { folder(path) }
}

pub fn name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

pub fn stem(path: &str) -> &str {
    name(path).rsplit_once('.').map_or(name(path), |(stem, _)| stem)
}

/// `extensions` are in lower case, with spaces between them.
pub fn has_extension(path: &str, extensions: &str) -> bool {
    let extension = name(path).rsplit_once('.').map(|(_, extension)| extension.to_ascii_lowercase());
    extension.is_some_and(|extension| extensions.split(' ').any(|it| it == extension))
}

/// A file that is compiled. Dev-C++ saves C as `.cpp` unless told otherwise.
pub fn is_unit(path: &str) -> bool {
    has_extension(path, "c cpp cc cxx")
}

pub fn is_source(path: &str) -> bool {
    is_unit(path) || has_extension(path, "h hpp inc")
}

pub fn is_build_file(path: &str) -> bool {
    ["makefile", "gnumakefile", "cmakelists.txt"].contains(&&*name(path).to_ascii_lowercase())
}

/// What no student wrote: hidden files, and what a Mac, Windows or CMake leaves behind.
pub fn is_clutter(name: &str) -> bool {
    name.starts_with('.') || ["__MACOSX", "CMakeFiles", "Thumbs.db", "desktop.ini"].contains(&name)
}

pub fn is_within(path: &str, folder: &str) -> bool {
    (folder.is_empty() && !path.is_empty())
        || path.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'))
}

/// Follows `.` and `..`. `None` if that leads out of the submission.
pub fn normal(path: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}

/// How many folders lie between two files.
pub fn distance(a: &str, b: &str) -> usize {
    let [a, b] = [a, b].map(|path| folder(path).split_terminator('/').collect::<Vec<_>>());
    a.len() + b.len() - 2 * a.iter().zip(&b).take_while(|(a, b)| a == b).count()
}

/// How many of their last parts two paths share, whatever their case and their slashes.
pub fn shared_ending(a: &str, b: &str) -> usize {
    let parts = a.rsplit(['/', '\\']).zip(b.rsplit(['/', '\\']));
    parts.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count()
}

pub fn outdatedness(path: &str) -> usize {
    count_words(path, OUTDATED)
}

pub fn auxiliariness(path: &str) -> usize {
    count_words(path, AUXILIARY)
}

/// Words end at what is no letter, and before a capital in `mainOld`.
fn count_words(path: &str, words: &str) -> usize {
    let characters: Vec<char> = path.chars().collect();
    let runs = characters
        .chunk_by(|a, b| a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase()));
    let found = runs.map(|run| run.iter().collect::<String>().to_lowercase());
    found.filter(|word| words.split(' ').any(|it| it == word)).count()
}
