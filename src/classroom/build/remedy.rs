//! What makes a program build here as it did on its author's machine, which may have had Windows or
//! macOS, and an older or a newer compiler. Each remedy answers something in the sources or in the
//! compiler's messages, and none changes what the program computes.

use std::collections::BTreeSet;
use std::io;
use std::path::Path;

use super::outline::is_standard_header;
use super::paths;
use super::sources::{Selection, SourceFile, Sources};
use crate::text::{quote, visible};

/// Put before a name of the student's that the C library has too.
pub const RENAMED: &str = "students_own_";

/// Tried in turn if nothing else helps: for a compiler newer than the author's, for one that is
/// older, and for C89 that uses later keywords as names.
pub const DIALECTS: [&str; 3] = ["-std=gnu17", "-std=gnu2x", "-std=gnu89 -fno-asm -Ulinux -Uunix"];

const FOREIGN_HEADERS: &str = "conio.h windows.h io.h process.h direct.h dos.h tchar.h crtdbg.h malloc.h mem.h malloc/malloc.h sys/malloc.h";
/// Lines of `name: definition`.
const STAND_INS: &str = include_str!("stand_ins.txt");

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remedy {
    /// One of another system, or a standard one in the wrong case.
    Header(String),
    StandIn(String),
    Rename(String),
    /// For a function that is called with no declaration.
    Declare,
    /// A warning that newer compilers have made an error.
    Tolerate(String),
    CommonVariables,
    OldInline,
    Dialect(&'static str),
    /// A file that the outlines did not show to be needed.
    Link(usize),
}

impl Remedy {
    /// The remedies that the compiler's messages call for.
    pub fn called_for(said: &str, sources: &Sources, program: &Selection) -> BTreeSet<Self> {
        let mut remedies = BTreeSet::new();
        // A build command that makes warnings errors is strict on purpose.
        if said.contains("[-Werror") {
            return remedies;
        }
        let missing = sources.missing(program);
        for line in said.lines() {
            let name = quoted_name(line).unwrap_or_default();
            let says = |phrases: &[&str]| phrases.iter().any(|phrase| line.contains(phrase));
            let (is_error, is_undefined) = (line.contains("error: "), undefined_symbol(line).is_some());
            if let Some(header) = absent_header(line) {
                remedies.insert(Self::Header(header.to_owned()));
            } else if (is_undefined || (is_error && says(&["undeclared", "unknown type"])))
                && stand_in(name).is_some()
            {
                remedies.insert(Self::StandIn(name.to_owned()));
            } else if is_undefined && missing.contains(name) {
                let has_it =
                    |it: &usize| !sources.files[*it].outline.has_main && mentions(&sources.files[*it], name);
                let others = sources.units().filter(|it| {
                    !program.involved.contains(it) && paths::outdatedness(sources.path(*it)) == 0
                });
                remedies.extend(others.filter(has_it).map(Self::Link));
            } else if is_undefined
                && program.involved.iter().any(|&it| mentions(&sources.files[it], "inline"))
            {
                remedies.insert(Self::OldInline);
            } else if says(&["multiple definition of", "duplicate symbol"]) {
                remedies.insert(Self::CommonVariables);
            } else if says(&["-Wimplicit-function-declaration]"]) && stand_in(name).is_none() {
                remedies.insert(Self::Declare);
            } else if is_error
                && says(&["conflicting types", "different kind of symbol", "follows non-static"])
                && !name.is_empty()
                && !name.starts_with(RENAMED)
                && !missing.contains(name)
            {
                remedies.insert(Self::Rename(name.to_owned()));
            }
            let warning = line.rsplit_once("[-W").and_then(|(_, rest)| rest.strip_suffix(']'));
            let warning = warning.filter(|it| {
                is_error
                    && *it != "pedantic"
                    && it.bytes().all(|byte| byte == b'-' || byte.is_ascii_lowercase())
            });
            remedies.extend(warning.map(|it| Self::Tolerate(it.to_owned())));
        }
        remedies
    }

    pub fn flags(&self) -> Vec<String> {
        let flags = match self {
            // An undeclared function returns an `int`, which holds a pointer only at a low address.
            Self::Declare if cfg!(target_os = "linux") => "-no-pie".to_owned(),
            Self::Tolerate(warning) => format!("-Wno-error={warning}"),
            Self::CommonVariables => "-fcommon".to_owned(),
            Self::OldInline => "-fgnu89-inline".to_owned(),
            Self::Dialect(flags) => (*flags).to_owned(),
            _ => String::new(),
        };
        flags.split_whitespace().map(str::to_owned).collect()
    }

    pub fn note(&self, sources: &Sources) -> String {
        let flags = self.flags().join(" ");
        match self {
            Self::Header(name) => {
                format!("it includes {}, which this system lacks; a stand-in was used", quote(name))
            }
            Self::StandIn(name) => {
                format!("it uses `{name}`, which this compiler lacks; a stand-in was used")
            }
            Self::Rename(name) => {
                format!("it defines its own `{name}`, as the C library does; its own was used")
            }
            Self::Declare => {
                "it calls a function with no declaration; built with the standard headers included".to_owned()
            }
            Self::Tolerate(_) => format!("it needs an older compiler's leniency; built with {flags}"),
            Self::CommonVariables => format!("it defines a variable in several files; built with {flags}"),
            Self::OldInline | Self::Dialect(_) => {
                format!("it is in another dialect of C; built with {flags}")
            }
            Self::Link(file) => format!("built with {} too", visible(sources.path(*file))),
        }
    }
}

/// Writes the headers that the remedies need into `folder`. Returns the flags for all the remedies.
pub fn provide(
    remedies: &BTreeSet<Remedy>,
    sources: &Sources,
    program: &Selection,
    folder: &Path,
) -> io::Result<Vec<String>> {
    let mut flags: Vec<String> = remedies.iter().flat_map(Remedy::flags).collect();
    let mut headers: BTreeSet<String> =
        ["ctype.h", "math.h", "stdio.h", "stdlib.h", "string.h"].map(str::to_owned).into();
    let (mut definitions, mut needs_prelude) = (String::new(), false);
    for remedy in remedies {
        match remedy {
            Remedy::Header(name) => {
                let lower = name.to_ascii_lowercase();
                let real = if is_standard_header(name) && lower != *name { &lower } else { "stdlib.h" };
                std::fs::create_dir_all(folder.join(paths::folder(name)))?;
                std::fs::write(folder.join(name), format!("#include <{real}>\n"))?;
                flags.extend(["-idirafter".to_owned(), folder.to_string_lossy().into_owned()]);
            }
            Remedy::StandIn(name) => definitions += &format!("{}\n", stand_in(name).unwrap_or_default()),
            Remedy::Rename(name) => {
                // The library's declaration has to come before the new name, or it would get it too.
                let includes = program.involved.iter().flat_map(|&it| &sources.files[it].outline.includes);
                headers.extend(includes.filter(|it| it.is_standard()).map(|it| it.path.to_ascii_lowercase()));
                definitions += &format!("#undef {name}\n#define {name} {RENAMED}{name}\n");
            }
            Remedy::Declare => needs_prelude = true,
            _ => {}
        }
    }
    if needs_prelude || !definitions.is_empty() {
        let includes =
            headers.iter().flat_map(|it| ["#if __has_include(<", it, ">)\n#include <", it, ">\n#endif\n"]);
        let prelude = folder.join("prelude.h");
        std::fs::create_dir_all(folder)?;
        std::fs::write(&prelude, includes.collect::<String>() + &definitions)?;
        flags.extend(["-include".to_owned(), prelude.to_string_lossy().into_owned()]);
    }
    Ok(flags)
}

/// The file as this system needs it, with a note for each change. Lines keep their numbers.
pub fn mended(sources: &Sources, file: &SourceFile, notes: &mut Vec<String>) -> Vec<u8> {
    let (mut text, shown) = (file.text.clone(), visible(&file.path));
    if file.is_recoded {
        notes.push(format!("{shown} was saved as UTF-16 or ends in Ctrl-Z; built from plain text"));
    }
    for (include, meant) in file.outline.includes.iter().zip(&file.included).rev() {
        let Some(meant) = meant.map(|it| sources.path(it)) else { continue };
        let literal = paths::normal(&paths::join(paths::folder(&file.path), &include.path));
        if !include.is_quoted || include.path.starts_with('/') || literal.as_deref() != Some(meant) {
            let up = "../".repeat(file.path.matches('/').count());
            text.splice(include.span.clone(), format!("\"{up}{meant}\"").into_bytes());
            notes.push(format!("took {} for the included {}", visible(meant), quote(&include.path)));
        }
    }
    // glibc takes Microsoft's `%I64d` for a field 64 wide.
    while let Some(at) = memchr::memmem::find(&text, b"%I64").filter(|_| cfg!(unix)) {
        text.splice(at..at + 4, *b"%ll");
        notes.push(format!("{shown} has Windows's `%I64`; built with `%ll`"));
    }
    text
}

/// For a linker's message that a symbol is undefined: GNU's, or a line of Apple's.
pub fn undefined_symbol(line: &str) -> Option<&str> {
    let is_undefined = line.contains("undefined reference to") || line.ends_with("referenced from:");
    quoted_name(line).filter(|_| is_undefined)
}

/// The first identifier in quotes after the message's place, which may hold quotes of its own.
fn quoted_name(line: &str) -> Option<&str> {
    let starts = ["error: ", "warning: ", "undefined reference to"].iter().filter_map(|it| line.find(it));
    let message = &line[starts.min().unwrap_or(0)..];
    let (before, rest) = message.split_at(message.find(['\'', '`', '"'])? + 1);
    // Apple's linker shows the underscore that its symbols start with.
    let rest = rest.strip_prefix('_').filter(|_| before.ends_with('"')).unwrap_or(rest);
    rest.split(|it: char| !it.is_ascii_alphanumeric() && it != '_').next()
}

fn absent_header(line: &str) -> Option<&str> {
    let message = line.split_once("fatal error: ")?.1;
    let name = message
        .strip_suffix(": No such file or directory")
        .or_else(|| message.strip_suffix(" file not found"))?;
    let name = name.trim_matches('\'');
    (is_standard_header(name) || FOREIGN_HEADERS.split(' ').any(|it| it.eq_ignore_ascii_case(name)))
        .then_some(name)
}

fn stand_in(name: &str) -> Option<&'static str> {
    STAND_INS.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
}

fn mentions(file: &SourceFile, word: &str) -> bool {
    file.text.split(|byte| !byte.is_ascii_alphanumeric() && *byte != b'_').any(|it| it == word.as_bytes())
}
