//! Which of the student's sources had no part in the program, where that puts the mark in doubt.

use std::collections::BTreeSet;

use super::job::Built;
use super::macros;
use super::patch::Patch;
use super::workspace::Workspace;
use crate::classroom::remarks::Doubt;
use crate::classroom::submission::paths;

/// Visual Studio, CMake and VS Code write files of these names.
const GENERATED_NAMES: &str = "stdafx.h stdafx.c stdafx.cpp pch.h pch.c pch.cpp targetver.h \
    framework.h resource.h \
    CMakeCCompilerId.c CMakeCXXCompilerId.cpp tempCodeRunnerFile.c tempCodeRunnerFile.cpp";
/// The `main.c` of a new project has one of these.
const TEMPLATE_MARKS: [&str; 3] = ["hello, world!", "hello world!", "console pauser"];
/// Each of its other lines starts with one of these.
const TEMPLATE_LINES: [&str; 9] = [
    "#include <",
    "using ",
    "int main",
    "return 0;",
    "return exit_",
    "{",
    "}",
    "//",
    "/*",
];

/// The sources that we left out, though they differ from what was built, are no unit test, and no build file
/// told us to.
pub fn in_doubt(built: &Built) -> Vec<String> {
    let workspace = &built.job.workspace;
    let patches = workspace.patches_of(&built.sources);
    let chose_a_header = patches
        .iter()
        .any(|patch| matches!(patch, Patch::Redirected { .. }));
    let is_settled = |file: &str| {
        let was_our_choice = chose_a_header && !paths::is_unit(file);
        built.unit_tests.contains(file)
            || (!was_our_choice && workspace.projects.leave_out(built.job.units(), file))
    };
    let mut files = differing(workspace, &built.sources);
    files.retain(|file| !is_settled(file));
    files
}

/// The other sources that differ and were left out. Only a full mark shows that none of them was needed.
pub fn in_doubt_if_low(built: &Built) -> Vec<String> {
    let always = in_doubt(built);
    let mut files = differing(&built.job.workspace, &built.sources);
    files.retain(|file| !always.contains(file));
    files
}

/// Whether the text has a word that a solution prints, or reads events. One that only writes events makes inputs.
pub fn may_be_of_a_solution(text: &str) -> bool {
    // `stampa` is also any function that prints.
    const EVENTS: &str = "proposta ritiro registrazione cancellazione selezione";
    const READING: &str =
        "fscanf fscanf_s sscanf fgets fgetc getc getline fread ifstream strcmp strncmp";
    let has_one_of = |words| macros::identifiers(text).any(|word| paths::is_among(word, words));
    has_one_of("finanzia residuo comitato") || (has_one_of(EVENTS) && has_one_of(READING))
}

/// The student's sources whose text none of `used` has.
fn differing(workspace: &Workspace, used: &BTreeSet<String>) -> Vec<String> {
    let used_texts: BTreeSet<&str> = used.iter().map(|file| workspace.original(file)).collect();
    let mut files = Vec::new();
    for (file, text) in &workspace.originals {
        let is_an_empty_header = text.is_empty() && !paths::is_unit(file);
        if !used_texts.contains(text.as_str()) && !is_an_empty_header && !is_generated(file, text) {
            files.push(file.clone());
        }
    }
    files
}

/// `None` if nothing was left out.
pub fn doubt(built: &[String], left_out: Vec<String>) -> Option<Doubt> {
    if left_out.is_empty() {
        return None;
    }
    let built = built.to_vec();
    Some(Doubt::LeftOut { built, left_out })
}

fn is_generated(file: &str, text: &str) -> bool {
    let is_of_dev_cpp = text.starts_with("/* THIS FILE WILL BE OVERWRITTEN BY DEV-C++");
    paths::is_among(paths::name(file), GENERATED_NAMES) || is_of_dev_cpp || is_a_template(text)
}

fn is_a_template(text: &str) -> bool {
    let text = text.to_lowercase();
    let has_mark = |line: &str| TEMPLATE_MARKS.iter().any(|mark| line.contains(mark));
    let is_of_template = |line: &str| {
        let line = line.trim();
        let is_usual = TEMPLATE_LINES.iter().any(|start| line.starts_with(start));
        line.is_empty() || is_usual || has_mark(line)
    };
    has_mark(&text) && text.lines().all(is_of_template)
}
