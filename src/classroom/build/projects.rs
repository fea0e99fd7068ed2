//! The lists of files in Makefiles and in the projects of IDEs.

use super::workspace::Workspace;
use crate::classroom::submission::paths;

/// Each project's folder, and the C files that it names.
pub struct Projects(Vec<(String, Vec<String>)>);

impl Projects {
    pub fn read(workspace: &Workspace) -> Self {
        let is_project = |path: &&String| {
            paths::is_build_file(path)
                || paths::has_extension(path, "cbp dev vcxproj project pro pbxproj")
        };
        let lists = workspace
            .files
            .iter()
            .filter(is_project)
            .filter_map(|path| {
                let text = workspace.read(path)?;
                let mut folder = paths::folder(path);
                if paths::has_extension(folder, "xcodeproj") {
                    folder = paths::folder(folder);
                }
                Some((folder.to_owned(), listed(text.text(), folder, workspace)))
            });
        Self(lists.filter(|(_, units)| !units.is_empty()).collect())
    }

    pub fn list(&self, unit: &str) -> bool {
        self.0
            .iter()
            .any(|(_, units)| units.iter().any(|listed| listed == unit))
    }

    /// Whether a project that has `listed` could have had `other` too, and does not.
    pub fn prefer(&self, listed: &str, other: &str) -> bool {
        let covers_both = |(folder, units): &(String, Vec<String>)| {
            units.iter().any(|unit| unit == listed) && paths::is_within(other, folder)
        };
        !self.list(other) && self.0.iter().any(covers_both)
    }
}

/// None if it takes whatever a folder has, by a pattern.
fn listed(text: &str, folder: &str, workspace: &Workspace) -> Vec<String> {
    // Dev-C++ keeps a file that is switched off in the list, as a section with `Compile=0`.
    let sections = text
        .split("\n[")
        .filter(|section| !section.lines().any(|line| line.trim() == "Compile=0"));
    let lines = sections
        .flat_map(str::lines)
        .filter_map(|line| line.split('#').next());
    let text = lines
        .collect::<Vec<_>>()
        .join("\n")
        .replace('\\', "/")
        .to_lowercase();
    if ["*.c", "aux_source_directory"]
        .iter()
        .any(|pattern| text.contains(pattern))
    {
        return Vec::new();
    }
    let is_in_name = |character: char| character.is_alphanumeric() || "_-.".contains(character);
    let has = |path: &str, may_follow_slash: bool| {
        let object = format!("{}.o", path.rsplit_once('.').map_or(path, |(stem, _)| stem));
        let has_name = |name: &str| {
            text.match_indices(name).any(|(at, _)| {
                let (before, after) = (&text[..at], &text[at + name.len()..]);
                !before.ends_with(is_in_name)
                    && !after.starts_with(is_in_name)
                    && (may_follow_slash || !before.ends_with('/'))
            })
        };
        has_name(&path.to_lowercase()) || has_name(&object.to_lowercase())
    };
    let units = workspace
        .units()
        .filter(|unit| paths::is_within(unit, folder));
    let by_path: Vec<&String> = units
        .clone()
        .filter(|unit| has(unit[folder.len()..].trim_start_matches('/'), false))
        .collect();
    // `$(SRC)/lista.c` gives only the name.
    let by_name = |unit: &&String| {
        by_path
            .iter()
            .all(|other| paths::name(other) != paths::name(unit))
            && has(paths::name(unit), true)
    };
    units
        .filter(|unit| by_path.contains(unit) || by_name(unit))
        .cloned()
        .collect()
}
