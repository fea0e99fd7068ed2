//! The files that come with a C file that is given alone.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::{Component, Path, PathBuf};

use super::{compiler, symbols};
use crate::classroom::submission::paths;

/// The file first. If it includes headers of its own, then also the sources in their folders and in its
/// own, among which the build finds those that it needs.
pub fn of(source: &Path) -> io::Result<Vec<PathBuf>> {
    let source = resolved(&std::path::absolute(source)?);
    let mut files = vec![source.clone()];
    let (mut folders, mut next) = (BTreeSet::new(), 0);
    // The others in its own folder may be a whole class, so only those further off are asked in turn.
    while let Some(file) = files.get(next).cloned() {
        next += 1;
        let is_asked = file == source
            || (file.parent() != source.parent() && paths::is_unit(&file.to_string_lossy()));
        let headers = if is_asked {
            included_by(&file)?
        } else {
            Vec::new()
        };
        let homes = headers
            .iter()
            .flat_map(|header| [header.parent(), file.parent()])
            .flatten();
        for folder in homes.filter(|folder| folders.insert(folder.to_path_buf())) {
            let beside = fs::read_dir(folder).into_iter().flatten().flatten();
            let beside = beside.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_file()));
            let is_wanted = |path: &PathBuf| {
                headers.contains(path)
                    || paths::is_source(paths::without_txt(&paths::name_of(path)))
            };
            files.extend(
                beside
                    .map(|entry| entry.path())
                    .filter(|path| *path != source && is_wanted(path)),
            );
        }
    }
    Ok(files)
}

/// Each file with its path under the one folder that holds them all.
pub fn as_entries(files: Vec<PathBuf>) -> Vec<(PathBuf, String)> {
    let holds_all = |folder: &&Path| files.iter().all(|file| file.starts_with(folder));
    let top = files
        .iter()
        .flat_map(|first| first.ancestors().skip(1))
        .find(holds_all);
    let depth = top.map_or(0, |top| top.iter().count());
    let entry = |file: &PathBuf| {
        let parts: Vec<_> = file
            .iter()
            .skip(depth)
            .map(|part| part.to_string_lossy())
            .collect();
        // The file that was given may be a link, and is then followed.
        (
            fs::canonicalize(file).unwrap_or_else(|_| file.clone()),
            parts.join("/"),
        )
    };
    files.iter().map(entry).collect()
}

/// The headers that are not the system's, whether they exist or not.
fn included_by(file: &Path) -> io::Result<Vec<PathBuf>> {
    let (Some(folder), Some(name)) = (file.parent(), file.file_name()) else {
        return Ok(Vec::new());
    };
    let language = if paths::is_cpp(&name.to_string_lossy()) {
        "c++"
    } else {
        "c"
    };
    let name = Path::new(".").join(name);
    let rule = compiler::compile(
        &["-MM", "-MG", "-w", "-x", language, &name.to_string_lossy()],
        folder,
    )?;
    let named = symbols::dependencies(&rule.output).into_iter().skip(1);
    Ok(named
        .map(|header| resolved(&folder.join(header.replace('\\', "/"))))
        .collect())
}

fn resolved(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        if part != Component::ParentDir || !plain.pop() {
            plain.push(part);
        }
    }
    plain
}
