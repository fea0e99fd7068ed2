//! Which C files the projects of IDEs list.

use std::collections::BTreeSet;
use std::fs;
use std::io;

use crate::classroom::submission::paths;
use crate::classroom::submission::unpack::Unpacked;
use crate::text::Source;

/// Each takes time to read, and no student's project comes near this.
const MOST_BUILD_FILES: usize = 20;

struct Project {
    folder: String,
    units: BTreeSet<String>,
}

#[derive(Default)]
pub struct Projects {
    all: Vec<Project>,
}

impl Projects {
    pub fn read(unpacked: &Unpacked) -> io::Result<Self> {
        let mut projects = Self::default();
        let of_ides = unpacked.files.iter().filter(|file| is_of_an_ide(file));
        for file in of_ides.take(MOST_BUILD_FILES) {
            let project = project_of_an_ide(unpacked, file)?;
            if !project.units.is_empty() {
                projects.all.push(project);
            }
        }
        Ok(projects)
    }

    pub fn list(&self, unit: &str) -> bool {
        self.all.iter().any(|project| project.units.contains(unit))
    }

    /// Whether a project that has all of `units` could have had `other` too, and no project does.
    pub fn leave_out(&self, units: &[String], other: &str) -> bool {
        let covers_all = |project: &Project| {
            let has_units = units.iter().all(|unit| project.units.contains(unit));
            has_units && paths::is_within(other, &project.folder)
        };
        !self.list(other) && self.all.iter().any(covers_all)
    }

    /// Whether the project prefers this listed file to the other.
    pub fn prefer(&self, listed: &String, other: &str) -> bool {
        self.leave_out(std::slice::from_ref(listed), other)
    }
}

fn is_of_an_ide(path: &str) -> bool {
    paths::name(path).eq_ignore_ascii_case("CMakeLists.txt")
        || paths::has_extension(path, "cbp dev vcxproj project pro pbxproj")
}

/// These files are lists, so the C files that they name are the ones that they build.
fn project_of_an_ide(unpacked: &Unpacked, file: &str) -> io::Result<Project> {
    let mut folder = paths::folder(file);
    if paths::has_extension(folder, "xcodeproj") {
        folder = paths::folder(folder);
    }
    let source = Source::new(fs::read(unpacked.root.join(file))?)?;
    let text = text_in_force(source.text());
    let mut project = Project {
        folder: folder.to_owned(),
        units: BTreeSet::new(),
    };
    // It takes whatever the folder has, so it settles nothing.
    if text.contains("*.c") || text.contains("aux_source_directory") {
        return Ok(project);
    }

    let is_in_folder = |file: &&String| paths::is_unit(file) && paths::is_within(file, folder);
    let units: Vec<&String> = unpacked.files.iter().filter(is_in_folder).collect();
    let mut names_found = BTreeSet::new();
    for unit in &units {
        let inside = unit[folder.len()..].trim_start_matches('/');
        if text_before(&text, inside).any(|before| !before.ends_with('/')) {
            project.units.insert((*unit).clone());
            names_found.insert(paths::name(unit));
        }
    }
    // `${SRC}/lista.c` gives only the name.
    for unit in units {
        let name = paths::name(unit);
        if !names_found.contains(name) && text_before(&text, name).next().is_some() {
            project.units.insert(unit.clone());
        }
    }
    Ok(project)
}

/// The text in lower case, with no comments. Dev-C++ keeps a file that is switched off as a section with `Compile=0`.
fn text_in_force(text: &str) -> String {
    let mut kept = String::new();
    for section in text.split("\n[") {
        if section.lines().any(|line| line.trim() == "Compile=0") {
            continue;
        }
        for line in section.lines() {
            kept += line.split('#').next().unwrap_or_default();
            kept += "\n";
        }
    }
    kept.replace('\\', "/").to_lowercase()
}

/// For each place where `name` stands whole, the text before it.
fn text_before<'a>(text: &'a str, name: &str) -> impl Iterator<Item = &'a str> {
    let is_in_name = |character: char| character.is_alphanumeric() || "_-.".contains(character);
    let name = name.to_lowercase();
    let mut found = Vec::new();
    for (at, _) in text.match_indices(&name) {
        let before = &text[..at];
        let after = &text[at + name.len()..];
        if !before.ends_with(is_in_name) && !after.starts_with(is_in_name) {
            found.push(before);
        }
    }
    found.into_iter()
}
