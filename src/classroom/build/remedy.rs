//! What makes a program build here as it did on its author's machine, which may have had Windows or
//! macOS, and an older or a newer compiler. No remedy changes what the program computes.

use std::collections::BTreeSet;

use super::messages::{self, CompilerMessage, DUPLICATE, Level, RENAMED, UNDEFINED};

/// Entries of `names: C code`. An indented line continues the one before.
const STAND_INS: &str = include_str!("stand_ins.txt");
/// What the headers of MinGW or macOS may bring unasked.
const USUAL_HEADERS: &str =
    "assert ctype errno float limits math stdarg stddef stdint stdio stdlib string time";
/// Functions that wait for a key where they exist. `system` does so for `pause`.
pub const PAUSING: [&str; 7] = [
    "system", "getch", "_getch", "getche", "_getche", "kbhit", "_kbhit",
];
/// glibc's writes in `/tmp`, which a confined program may not.
pub const TMPFILE: &str = "tmpfile";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remedy {
    /// The `#include` on this line of this file finds nothing, and has to be patched.
    Include(String, u32),
    StandIn(String),
    Rename(String),
    UsualHeaders,
    /// Lets pass what a newer compiler has made an error.
    Tolerate(String),
    CommonVariables,
    /// One of those variables has a value in one file only, so the linker has to keep that one.
    InitialisedCommon,
    Dialect(&'static str),
    /// Lets a C++ function end with no `return`.
    NoTrap(&'static str),
}

/// gcc's, and clang's.
pub const AGAINST_TRAPS: [Remedy; 2] = [
    Remedy::NoTrap("-fno-unreachable-traps"),
    Remedy::NoTrap("-fno-strict-return"),
];

const NOT_FOUND: &[&str] = &[
    "No such file or directory",
    "file not found",
    "Invalid argument",
];
const UNDECLARED: &[&str] = &[
    "' undeclared",
    "undeclared identifier",
    "unknown type name",
    "was not declared",
    "does not name a type",
    "has not been declared",
];
const CONFLICTING: &[&str] = &[
    "conflicting types",
    "conflicting declaration",
    "different kind of",
    "follows non-static",
    "ambiguating new declaration",
];
const IMPLICIT: &[&str] = &[
    "-Wimplicit-function-declaration]",
    "implicit declaration of",
];

/// The remedies that a compiler's output calls for.
pub fn remedies_for(output: &str) -> BTreeSet<Remedy> {
    let mut remedies = BTreeSet::new();
    for message in messages::read(output) {
        match message.level {
            Level::Error => remedies.extend(for_an_error(&message)),
            Level::Linker => remedies.extend(for_the_linker(&message)),
            Level::Warning => {}
        }
        if message.says(IMPLICIT) {
            remedies.insert(Remedy::UsualHeaders);
        }
    }
    remedies
}

fn for_an_error(message: &CompilerMessage) -> Vec<Remedy> {
    let mut remedies = Vec::new();
    if message.says(NOT_FOUND)
        && let Some(place) = message.place
    {
        remedies.push(Remedy::Include(place.file.to_owned(), place.line));
    }
    if message.says(UNDECLARED) {
        remedies.push(stand_in_for(message).unwrap_or(Remedy::UsualHeaders));
    }
    if message.says(CONFLICTING)
        && let Some(name) = message.name()
        && name != "main"
        && !name.starts_with(RENAMED)
    {
        remedies.push(Remedy::Rename(name.to_owned()));
    }
    if message.says(&["[-W"])
        && let Some(flag) = message.flag()
        && flag != "pedantic"
    {
        remedies.push(Remedy::Tolerate(format!("-Wno-error={flag}")));
    }
    if message.says(&["[-fpermissive]"]) {
        remedies.push(Remedy::Tolerate("-fpermissive".to_owned()));
    }
    if message.says(&["in C99 mode", "in C99 or C11 mode"]) {
        remedies.push(Remedy::Dialect("-std=gnu11"));
    }
    if message.says(&["in C++98", "-std=gnu++11"]) {
        remedies.push(Remedy::Dialect("-std=gnu++11"));
    }
    remedies
}

fn for_the_linker(message: &CompilerMessage) -> Vec<Remedy> {
    let mut remedies = Vec::new();
    if message.says(UNDEFINED) {
        remedies.extend(stand_in_for(message));
    }
    if message.says(DUPLICATE) && !matches!(message.name(), Some("main" | "_main")) {
        remedies.push(Remedy::CommonVariables);
    }
    if message.says(DUPLICATE) && message.says(&["(.data"]) {
        remedies.push(Remedy::InitialisedCommon);
    }
    remedies
}

/// The dialects to try in turn when no message names a remedy. Those that gcc 4.9 knows come first.
pub fn dialects_for(output: &str, is_cpp: bool) -> &'static [&'static str] {
    match messages::read(output).find(|message| message.level != Level::Warning) {
        Some(message) if message.level == Level::Error && is_cpp => {
            &["-std=gnu++11", "-std=gnu++98", "-std=gnu++2a"]
        }
        // For a compiler newer than the author's, for C89 that has later keywords as names, and for an older one.
        Some(message) if message.level == Level::Error => &[
            "-std=gnu11",
            "-std=gnu89 -fno-asm -Ulinux -Uunix",
            "-std=gnu2x",
        ],
        // An `inline` function exists only in the old dialect, or where the compiler inlines it.
        Some(message) if message.says(UNDEFINED) && !is_cpp => &["-fgnu89-inline", "-O2"],
        _ => &[],
    }
}

fn stand_in_for(message: &CompilerMessage) -> Option<Remedy> {
    let name = message.name()?;
    stand_in(name).map(|_| Remedy::StandIn(name.to_owned()))
}

/// The C code of the entry that lists this name.
fn stand_in(name: &str) -> Option<String> {
    let mut lines = STAND_INS.lines();
    while let Some(line) = lines.next() {
        if !line.starts_with(' ')
            && let Some((names, first)) = line.split_once(": ")
            && names.split(' ').any(|listed| listed == name)
        {
            let mut code = format!("{first}\n");
            for more in lines.take_while(|line| line.starts_with(' ')) {
                code += &format!("{more}\n");
            }
            return Some(code);
        }
    }
    None
}

impl Remedy {
    pub fn flags(&self) -> &str {
        match self {
            // An undeclared function returns an `int`, which holds a pointer only at a low address.
            Self::UsualHeaders if cfg!(target_os = "linux") => "-no-pie",
            Self::Tolerate(flag) => flag,
            Self::CommonVariables => "-fcommon",
            Self::Dialect(flags) | Self::NoTrap(flags) => flags,
            _ => "",
        }
    }

    /// Whether it tolerates a warning that the finished build does not have, as another remedy took that away.
    pub fn is_needless(&self, output: &str) -> bool {
        let Some(warning) = self.flags().strip_prefix("-Wno-error=") else {
            return false;
        };
        messages::read(output).all(|message| message.flag() != Some(warning))
    }

    pub fn note(&self) -> Option<String> {
        let flags = self.flags();
        Some(match self {
            Self::Include(..) | Self::InitialisedCommon => return None,
            Self::StandIn(name) if name == TMPFILE => return None,
            Self::StandIn(name) if name == "system" => {
                "it calls `system`; commands such as `pause` and `cls` were skipped".to_owned()
            }
            Self::StandIn(name) if PAUSING.contains(&&**name) => {
                format!("it calls `{name}` to wait for a key; the wait was skipped")
            }
            Self::StandIn(name) => {
                format!("it uses `{name}`, which this compiler lacks; a substitute was used")
            }
            Self::Rename(name) => {
                format!("it defines its own `{name}`, as the C library does; its own was used")
            }
            Self::UsualHeaders => {
                "it uses a name with no declaration; built with the standard headers included"
                    .to_owned()
            }
            Self::Tolerate(_) => {
                format!("it has what only an older compiler accepts; built with {flags}")
            }
            Self::CommonVariables => {
                format!("it defines a variable in several files; built with {flags}")
            }
            Self::NoTrap(_) => {
                format!("a C++ function of it lacks its `return`; built with {flags}")
            }
            Self::Dialect(_) => {
                format!("it is in another dialect of C; built with {flags}")
            }
        })
    }
}

/// The C to put before each file, if the remedies need any.
pub fn prelude(remedies: &BTreeSet<Remedy>) -> Option<String> {
    let mut stand_ins = BTreeSet::new();
    let mut renamings = String::new();
    for remedy in remedies {
        match remedy {
            Remedy::StandIn(name) => stand_ins.extend(stand_in(name)),
            Remedy::Rename(name) => {
                renamings += &format!("#undef {name}\n#define {name} {RENAMED}{name}\n")
            }
            _ => {}
        }
    }
    if stand_ins.is_empty() && renamings.is_empty() && !remedies.contains(&Remedy::UsualHeaders) {
        return None;
    }
    let mut prelude = "#pragma GCC system_header\n".to_owned();
    // The library's declarations come before a renaming, or they would get the new name too.
    for header in USUAL_HEADERS.split(' ') {
        prelude += &format!("#include <{header}.h>\n");
    }
    if !renamings.is_empty() {
        prelude += "#include <unistd.h>\n";
    }
    prelude += "#ifdef __cplusplus\n#include <cstdio>\n#endif\n";
    prelude.extend(stand_ins);
    Some(prelude + &renamings)
}

#[cfg(test)]
mod tests {
    use super::remedies_for;

    #[test]
    #[cfg(unix)]
    fn every_stand_in_compiles() {
        use super::{Remedy, STAND_INS, prelude};

        let entries = STAND_INS
            .lines()
            .filter(|line| !line.starts_with(' '))
            .filter_map(|line| line.split_once(": "));
        let remedies = entries
            .flat_map(|(names, _)| names.split(' '))
            .map(|name| Remedy::StandIn(name.to_owned()));
        // As a system header, it would get no warnings.
        let text = prelude(&remedies.collect())
            .unwrap()
            .replace("#pragma GCC system_header", "");
        let file = tempfile::Builder::new().suffix(".c").tempfile().unwrap();
        std::fs::write(&file, text).unwrap();
        let flags = ["-fsyntax-only", "-std=c99", "-Wall", "-Werror"];
        let said = std::process::Command::new("cc")
            .args(flags)
            .arg(file.path())
            .output()
            .unwrap();
        assert!(
            said.status.success(),
            "{}",
            String::from_utf8_lossy(&said.stderr)
        );
    }

    /// Each paragraph is a compiler's name, what it printed, and after `=> ` the remedies.
    #[test]
    fn recorded_messages_call_for_their_remedies() {
        let recorded = include_str!("../../../tests/fixtures/compiler_messages.txt");
        assert!(recorded.split("\n\n").count() > 20);
        for paragraph in recorded.split("\n\n") {
            let (output, expected) = paragraph.trim_end().rsplit_once("\n=> ").unwrap();
            assert_eq!(format!("{:?}", remedies_for(output)), expected, "{output}");
        }
    }
}
