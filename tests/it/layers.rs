//! Imports only point down: no two modules of one folder import each other, even by way of a third.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::harness::project_path;

/// All the code of a file or a folder, less its tests.
fn code(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| code(&entry.unwrap().path())).collect(),
        Err(_) if path.ends_with("tests.rs") || path.extension().is_none_or(|it| it != "rs") => String::new(),
        Err(_) => {
            fs::read_to_string(path).unwrap().split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned()
        }
    }
}

/// The `a` of each `prefix::a`, and the `a` and `b` of each `prefix::{a, b}`.
fn names_after<'a>(prefix: &'a str, code: &'a str) -> impl Iterator<Item = &'a str> {
    let is_in_name = |it: char| it.is_alphanumeric() || it == '_';
    code.split(prefix).skip(1).flat_map(move |rest| {
        let end = if rest.starts_with('{') { rest.find('}') } else { rest.find(|it| !is_in_name(it)) };
        rest[..end.unwrap_or(0)].split(move |it| !is_in_name(it))
    })
}

/// Returns how many imports it followed.
fn assert_no_cycle(folder: &Path, prefix: &str) -> usize {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut modules: BTreeMap<String, _> =
        paths.map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), path)).collect();
    let parent = modules.remove("mod").or(modules.remove("lib")).map(|path| code(&path)).unwrap();
    // A name that the parent takes from a module counts as that module.
    let home = |name: &str| {
        modules.keys().find(|module| {
            *module == name
                || (!name.is_empty() && names_after(&format!("use {module}::"), &parent).any(|it| it == name))
        })
    };
    let imports = |(module, path): (_, &std::path::PathBuf)| {
        let code = code(path);
        let others =
            names_after(prefix, &code).filter(|_| prefix == "crate::" || path.is_file()).filter_map(home);
        (module, others.filter(|other| *other != module).collect::<BTreeSet<_>>())
    };
    let mut graph: BTreeMap<&String, BTreeSet<&String>> = modules.iter().map(imports).collect();
    let followed: usize = graph.values().map(BTreeSet::len).sum();
    while let Some(lowest) =
        graph.iter().find(|(_, imports)| imports.iter().all(|it| !graph.contains_key(it))).map(|it| *it.0)
    {
        graph.remove(lowest);
    }
    assert!(graph.is_empty(), "a cycle in {}: {graph:?}", folder.display());
    followed
        + modules
            .values()
            .filter(|path| path.is_dir())
            .map(|path| assert_no_cycle(path, "super::"))
            .sum::<usize>()
}

#[test]
fn no_two_modules_import_each_other() {
    assert!(assert_no_cycle(&project_path("src"), "crate::") > 200);
}
