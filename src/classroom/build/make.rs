//! Finds `make` and a submission's Makefiles, and fits those to this machine.

use std::collections::BTreeSet;
use std::fs;
use std::io;

use super::compiler::{COMPILERS, CPP_COMPILERS};
use super::workspace::Workspace;
use crate::classroom::submission::paths;
use crate::classroom::system::{self, scratch};

pub const NAMES_OF_MAKE: [&str; 2] = ["make", "mingw32-make"];

/// The one that `make` takes in each folder, the highest folders first.
pub fn makefiles(files: &BTreeSet<String>) -> Vec<&String> {
    let mut makefiles: Vec<&String> = files
        .iter()
        .filter(|file| paths::is_makefile(file))
        .collect();
    makefiles.sort_by_key(|&file| {
        let name = paths::name(file);
        let rank = (
            name != "GNUmakefile",
            name != "makefile",
            name != "Makefile",
        );
        (file.matches('/').count(), paths::folder(file), rank)
    });
    makefiles.dedup_by_key(|file| paths::folder(file).to_owned());
    makefiles
}

/// What this machine calls `make`. `None` if it has none.
pub fn installed() -> io::Result<Option<&'static str>> {
    let folder = scratch::folder()?;
    for name in NAMES_OF_MAKE {
        if system::has_command(name, folder.path())? {
            return Ok(Some(name));
        }
    }
    Ok(None)
}

/// Rewrites the copy's Makefiles, scripts and sources.
pub fn fit_to_this_machine(workspace: &Workspace) -> io::Result<()> {
    for script in workspace
        .files()
        .iter()
        .filter(|file| paths::is_script(file))
    {
        let path = workspace.root().join(script);
        fs::write(&path, for_this_machine(&fs::read(&path)?))?;
    }
    workspace.recode()
}

/// With no CR, and with `gcc` for `gcc-13` or `/usr/bin/gcc`, which only its author's machine may have.
fn for_this_machine(script: &[u8]) -> Vec<u8> {
    let is_gap = |byte: &u8| byte.is_ascii_whitespace() || b"=@;&()\"'".contains(byte);
    let mut text = Vec::new();
    for word in script.chunk_by(|a, b| is_gap(a) == is_gap(b)) {
        match str::from_utf8(word).ok().and_then(compiler_named) {
            Some(name) => text.extend(name.bytes()),
            None => text.extend(word.iter().filter(|&&byte| byte != b'\r')),
        }
    }
    text
}

fn compiler_named(word: &str) -> Option<&'static str> {
    let mut name = word.trim_end_matches(".exe");
    if paths::name(paths::folder(name)) == "bin" {
        name = paths::name(name);
    }
    if let Some((_system, plain)) = name.split_once("-mingw32-") {
        name = plain;
    }
    if let Some((plain, version)) = name.rsplit_once('-')
        && version.parse::<f32>().is_ok()
    {
        name = plain;
    }
    let mut known = COMPILERS.into_iter().chain(CPP_COMPILERS);
    known.find(|&known| known == name)
}
