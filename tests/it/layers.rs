//! Imports only point down, and the core touches nothing outside the program.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use crate::harness::project_path;

/// All the code of a file or a folder, less its tests and `support/disk`, which the browser does not get.
fn code(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(_) if path.ends_with("node_modules") || path.ends_with("disk") => String::new(),
        Ok(entries) => entries.map(|entry| code(&entry.unwrap().path())).collect(),
        Err(_)
            if path.ends_with("tests.rs")
                || path.extension().is_none_or(|extension| extension != "rs") =>
        {
            String::new()
        }
        Err(_) => fs::read_to_string(path)
            .unwrap()
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .to_owned(),
    }
}

/// The `a` of each `prefix::a`, and the `a` and `c` of each `prefix::{a::{b}, c}`.
fn names_after<'a>(prefix: &'a str, code: &'a str) -> impl Iterator<Item = &'a str> {
    let name = |path: &'a str| {
        path.trim_start()
            .split(|character: char| !character.is_alphanumeric() && character != '_')
            .next()
            .unwrap()
    };
    code.split(prefix).skip(1).flat_map(move |rest| {
        let (mut names, mut depth) = (vec![name(rest)], 0);
        for (at, character) in rest.char_indices().take_while(|_| rest.starts_with('{')) {
            depth += i32::from(character == '{') - i32::from(character == '}');
            match character {
                _ if depth == 0 => break,
                '{' | ',' if depth == 1 => names.push(name(&rest[at + 1..])),
                _ => {}
            }
        }
        names
    })
}

fn assert_no_cycle(folder: &Path, prefix: &str) {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let mut modules: BTreeMap<String, _> = paths
        .map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), path))
        .collect();
    let parent = modules
        .remove("mod")
        .or(modules.remove("lib"))
        .map(|path| code(&path))
        .unwrap();
    // A name that the parent takes from a module counts as that module.
    let home = |name: &str| {
        modules.keys().find(|module| {
            *module == name
                || (!name.is_empty()
                    && names_after(&format!("use {module}::"), &parent).any(|named| named == name))
        })
    };
    let imports = |(module, path): (_, &std::path::PathBuf)| {
        let code = code(path);
        // In a subfolder's own files, `super` is that subfolder.
        let relative = names_after("super::", &code).filter(|_| path.is_file());
        let others = names_after(prefix, &code).chain(relative).filter_map(home);
        (
            module,
            others
                .filter(|other| *other != module)
                .collect::<BTreeSet<_>>(),
        )
    };
    let mut graph: BTreeMap<&String, BTreeSet<&String>> = modules.iter().map(imports).collect();
    while let Some(lowest) = graph
        .iter()
        .find(|(_, imports)| imports.iter().all(|imports| !graph.contains_key(imports)))
        .map(|imports| *imports.0)
    {
        graph.remove(lowest);
    }
    assert!(
        graph.is_empty(),
        "a cycle in {}: {graph:?}",
        folder.display()
    );
    for (name, path) in &modules {
        if path.join("mod.rs").exists() {
            assert_no_cycle(path, &format!("{prefix}{name}::"));
        }
    }
}

#[test]
fn no_two_modules_import_each_other() {
    assert_no_cycle(&project_path("src"), "crate::");
}

/// Each may use only those before it. Those before `classroom` run in a browser too.
const FOLDERS: [&str; 13] = [
    "year",
    "text",
    "support",
    "engines",
    "parser",
    "checker",
    "interpreter",
    "diff",
    "diagnosis",
    "generate",
    "web",
    "classroom",
    "cli",
];

#[test]
fn each_folder_uses_only_those_below_it() {
    assert_eq!(
        fs::read_dir(project_path("src")).unwrap().count(),
        FOLDERS.len() + ["lib.rs", "main.rs"].len()
    );
    for (index, folder) in FOLDERS.iter().enumerate() {
        let code = code(&project_path(&format!("src/{folder}")));
        assert!(!code.is_empty(), "{folder}");
        assert_eq!(
            names_after("crate::", &code).find(|name| FOLDERS[index + 1..].contains(name)),
            None,
            "{folder}"
        );
        let outside = [
            "disk::",
            "std::fs",
            "std::path",
            "std::process",
            "std::time",
            "stdin(",
            "stdout(",
            "stderr(",
            "println!",
            "IsTerminal",
        ];
        assert!(
            index >= 11 || outside.iter().all(|name| !code.contains(name)),
            "{folder} is part of the core"
        );
    }
}

#[test]
fn run_check_and_diff_know_nothing_of_the_classroom() {
    for path in ["run.rs", "check.rs", "diff.rs", "common"] {
        let code = code(&project_path(&format!("src/cli/{path}")));
        assert!(!code.is_empty(), "{path}");
        assert!(
            !code.contains("classroom") && !code.contains("grading"),
            "{path}"
        );
    }
}
