//! What a C file defines, needs and includes, as its object and the compiler's list of dependencies tell.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use object::{Architecture, BinaryFormat, Object, ObjectSymbol};

pub fn defined_and_needed(object: &[u8]) -> (BTreeSet<String>, BTreeSet<String>) {
    let Ok(file) = object::File::parse(object) else {
        return Default::default();
    };
    let names = |is_needed: bool| {
        let symbols = file
            .symbols()
            .filter(|symbol| symbol.is_global() && symbol.is_undefined() == is_needed);
        symbols
            .filter_map(|symbol| Some(c_name(&file, symbol.name().ok()?)))
            .collect()
    };
    (names(false), names(true))
}

/// The functions that an executable takes from libraries.
pub fn imports(executable: &Path) -> Vec<String> {
    let bytes = fs::read(executable).unwrap_or_default();
    let Ok(file) = object::File::parse(&*bytes) else {
        return Vec::new();
    };
    let imports = file.imports().into_iter().flatten().flatten();
    let names = imports.filter_map(|import| str::from_utf8(import.name().into_name()?).ok());
    names.map(|name| c_name(&file, name)).collect()
}

/// macOS, and objects for 32-bit Windows, put an underscore before each name.
fn c_name(file: &object::File, symbol: &str) -> String {
    let is_prefixed = file.format() == BinaryFormat::MachO
        || (file.format(), file.architecture()) == (BinaryFormat::Coff, Architecture::I386);
    symbol
        .strip_prefix('_')
        .filter(|_| is_prefixed)
        .unwrap_or(symbol)
        .to_owned()
}

/// The files in a rule for `make`, as `cc -MM` writes it.
pub fn dependencies(rule: &str) -> Vec<String> {
    let files = rule
        .split_once(": ")
        .map_or("", |(_, files)| files)
        .replace("\\ ", "\0");
    let files = files.split_whitespace().filter(|file| *file != "\\");
    files
        .map(|file| {
            file.replace('\0', " ")
                .replace("\\#", "#")
                .replace("$$", "$")
        })
        .collect()
}
