//! What the student's build files say: Makefiles, and the projects of IDEs.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io;

use super::make::{self, Compilation, Options};
use crate::classroom::remarks::{Doubt, Note};
use crate::classroom::submission::paths;
use crate::classroom::submission::unpack::Unpacked;
use crate::classroom::system::with_retries;
use crate::text::{Source, visible};

/// Each takes time to read, and no student's project comes near this.
const MOST_BUILD_FILES: usize = 20;

struct Project {
    folder: String,
    units: BTreeSet<String>,
}

#[derive(Default)]
pub struct Projects {
    all: Vec<Project>,
    /// How a Makefile compiles each C file.
    options: BTreeMap<String, Options>,
    pub notes: Vec<Note>,
    pub doubts: Vec<Doubt>,
}

impl Projects {
    pub fn read(unpacked: &Unpacked) -> io::Result<Self> {
        let mut projects = Self::default();
        for makefile in make::makefiles(&unpacked.files)
            .into_iter()
            .take(MOST_BUILD_FILES)
        {
            projects.ask_make(unpacked, makefile)?;
        }
        let of_ides = unpacked.files.iter().filter(|file| is_of_an_ide(file));
        for file in of_ides.take(MOST_BUILD_FILES) {
            let project = project_of_an_ide(unpacked, file)?;
            if !project.units.is_empty() {
                projects.all.push(project);
            }
        }
        Ok(projects)
    }

    fn ask_make(&mut self, unpacked: &Unpacked, makefile: &str) -> io::Result<()> {
        let folder = paths::folder(makefile);
        // The Makefile of a folder above may have called this one already.
        if self
            .options
            .keys()
            .any(|unit| paths::is_within(unit, folder))
        {
            return Ok(());
        }
        let name = visible(makefile);
        let task = format!("run `make` on {name}");
        let compilations = with_retries(&task, || make::first_target(unpacked, makefile))?;
        if compilations.is_empty() {
            let note = format!("`make` did not show what {name} builds, so it was not used");
            self.notes.push(Note::Other(note));
            return Ok(());
        }
        let mut units = BTreeSet::new();
        for compilation in compilations {
            units.insert(compilation.unit.clone());
            self.keep_options(makefile, compilation);
        }
        self.all.push(Project {
            folder: folder.to_owned(),
            units,
        });
        Ok(())
    }

    fn keep_options(&mut self, makefile: &str, compilation: Compilation) {
        let Compilation { unit, options } = compilation;
        let Some(known) = self.options.get_mut(&unit) else {
            self.options.insert(unit, options);
            return;
        };
        if *known != options {
            known.macros.retain(|flag| options.macros.contains(flag));
            known.headers.retain(|flag| options.headers.contains(flag));
            known.is_cpp &= options.is_cpp;
            let makefile = makefile.to_owned();
            self.doubts
                .push(Doubt::CompiledInTwoWays { makefile, unit });
        }
    }

    pub fn options_of(&self, unit: &str) -> Options {
        self.options.get(unit).cloned().unwrap_or_default()
    }

    /// By its name, or because a Makefile gives it to `g++`.
    pub fn is_cpp(&self, unit: &str) -> bool {
        paths::is_cpp(unit) || self.options_of(unit).is_cpp
    }

    /// Each `-D` and `-U` that a Makefile gives to some of these files.
    pub fn macros_of(&self, units: &[String]) -> Vec<String> {
        let mut flags = Vec::new();
        for options in units.iter().filter_map(|unit| self.options.get(unit)) {
            flags.extend(options.macros.iter().cloned());
        }
        flags
    }

    /// Whether a Makefile has the compiler search this folder for headers.
    pub fn search_in(&self, folder: &str) -> bool {
        let ending = format!("./{folder}");
        let mut flags = self.options.values().flat_map(|options| &options.headers);
        flags.any(|flag| flag.ends_with(&ending))
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// The C files of the program, if all the build files agree on them.
    pub fn agreed_units(&self) -> Option<&BTreeSet<String>> {
        let first = self.all.first()?;
        if self.all.iter().any(|project| project.units != first.units) {
            return None;
        }
        Some(&first.units)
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

    /// The same, for one file that is listed.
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

/// In lower case, with no comments. Dev-C++ keeps a file that is switched off as a section with `Compile=0`.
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
