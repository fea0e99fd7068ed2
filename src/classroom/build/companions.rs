//! The files that come with a C file that is given alone.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use super::{compiler, symbols};
use crate::classroom::submission::{Handed, mail, paths};
use crate::classroom::system::confinement::{self, Confined};
use crate::classroom::system::scratch;
use crate::support::disk::folder::entries;
use crate::text::Source;

/// The file first. If it includes headers of its own, then also the sources in their folders and in its
/// own, among which the build finds those that it needs.
pub fn of(source: &Path) -> io::Result<Vec<PathBuf>> {
    let source = resolved(&std::path::absolute(source)?);
    let mut files = vec![source.clone()];
    let mut folders_seen = BTreeSet::new();
    let mut all_headers = BTreeSet::new();
    let mut next = 0;
    while let Some(file) = files.get(next).cloned() {
        next += 1;
        // The others in its own folder may be a whole class, so only those further off are asked in turn.
        let is_further_off = file.parent() != source.parent();
        let is_a_far_unit = is_further_off && paths::is_unit(&file.to_string_lossy());
        if file != source && !is_a_far_unit && !all_headers.contains(&file) {
            continue;
        }
        let mut headers = included_by(&file)?;
        headers.retain(|header| may_take(header, &source));
        all_headers.extend(headers.clone());
        for header in &headers {
            for folder in [header.parent(), file.parent()].into_iter().flatten() {
                if folders_seen.insert(folder.to_path_buf()) {
                    let found = sources_in(folder, &headers);
                    files.extend(
                        found
                            .into_iter()
                            .filter(|path| *path != source && may_take(path, &source)),
                    );
                }
            }
        }
    }
    Ok(files)
}

/// An `#include` must not get a student the teacher's files, or another student's program.
fn may_take(file: &Path, source: &Path) -> bool {
    if confinement::confined() != Confined::Everything {
        return true;
    }
    let is_nearby = source
        .parent()
        .is_some_and(|folder| file.starts_with(folder));
    let has_a_main = || {
        let text = fs::File::open(file).and_then(Source::read);
        text.is_ok_and(|text| mail::has_main(text.text()))
    };
    is_nearby && paths::is_source(paths::without_txt(&paths::name_of(file))) && !has_a_main()
}

/// The plain files in the folder that are named as sources, or are among `headers`.
fn sources_in(folder: &Path, headers: &[PathBuf]) -> Vec<PathBuf> {
    let mut sources = Vec::new();
    for path in entries(folder).unwrap_or_default() {
        let is_file = path.is_file() && !path.is_symlink();
        let is_source = paths::is_source(paths::without_txt(&paths::name_of(&path)));
        if is_file && (is_source || headers.contains(&path)) {
            sources.push(path);
        }
    }
    sources
}

/// Each file with its path under the one folder that holds them all.
pub fn as_entries(files: Vec<PathBuf>) -> Vec<Handed<PathBuf>> {
    let holds_all = |folder: &&Path| files.iter().all(|file| file.starts_with(folder));
    let mut folders = files.iter().flat_map(|file| file.ancestors().skip(1));
    let depth = folders.find(holds_all).map_or(0, |top| top.iter().count());
    let mut entries = Vec::new();
    for file in files {
        let mut path = String::new();
        for part in file.iter().skip(depth) {
            path = paths::join(&path, &part.to_string_lossy());
        }
        // The file that was given may be a link, and is then followed.
        let place = fs::canonicalize(&file).unwrap_or(file);
        entries.push(Handed { place, path });
    }
    entries
}

/// The headers that are not the system's, whether they exist or not.
fn included_by(file: &Path) -> io::Result<Vec<PathBuf>> {
    let mut headers = Vec::new();
    let Some(folder) = file.parent() else {
        return Ok(headers);
    };
    let name = format!("./{}", paths::name_of(file));
    let language = if paths::is_cpp(&name) { "c++" } else { "c" };
    // A confined compiler cannot read the file where it lies.
    let scratch = scratch::folder()?;
    if fs::copy(file, scratch.path().join(&name)).is_err() {
        return Ok(headers);
    }
    let rule = compiler::compile(&["-MM", "-MG", "-w", "-x", language, &name], scratch.path())?;
    // The rule names the file itself first.
    for header in symbols::dependencies(&rule.output).into_iter().skip(1) {
        headers.push(resolved(&folder.join(header.replace('\\', "/"))));
    }
    Ok(headers)
}

/// Follows each `..` in the path, as far as that goes.
fn resolved(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        if part != Component::ParentDir || !plain.pop() {
            plain.push(part);
        }
    }
    plain
}
