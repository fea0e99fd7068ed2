//! What a C file defines, needs and includes, as its object and the compiler's list of dependencies tell.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use object::{Architecture, BinaryFormat, Object, ObjectSymbol};

#[derive(Default)]
pub struct Symbols {
    pub defined: BTreeSet<String>,
    pub needed: BTreeSet<String>,
}

pub fn of_object(object: &[u8]) -> Symbols {
    let mut symbols = Symbols::default();
    let Ok(file) = object::File::parse(object) else {
        return symbols;
    };
    for symbol in file.symbols().filter(ObjectSymbol::is_global) {
        let Ok(name) = symbol.name() else { continue };
        if symbol.is_undefined() {
            symbols.needed.insert(c_name(&file, name));
        } else {
            symbols.defined.insert(c_name(&file, name));
        }
    }
    symbols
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
    let is_32_bit_windows =
        file.format() == BinaryFormat::Coff && file.architecture() == Architecture::I386;
    if file.format() == BinaryFormat::MachO || is_32_bit_windows {
        return symbol.strip_prefix('_').unwrap_or(symbol).to_owned();
    }
    symbol.to_owned()
}

/// The files in a rule for `make`, as `cc -MM` writes it.
pub fn dependencies(rule: &str) -> Vec<String> {
    let Some((_target, list)) = rule.split_once(": ") else {
        return Vec::new();
    };
    // An escaped space is part of a name, so a byte that no name has stands in for it.
    let list = list.replace("\\ ", "\0");
    let mut files = Vec::new();
    for word in list.split_whitespace().filter(|&word| word != "\\") {
        let file = word.replace('\0', " ");
        files.push(file.replace("\\#", "#").replace("$$", "$"));
    }
    files
}
