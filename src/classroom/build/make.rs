//! Asks `make` what it would compile, by a dry run on a copy of the submission.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::classroom::submission::paths;
use crate::classroom::system::{Bounds, Ending, Stdout, supervise};

const BOUNDS: Bounds = Bounds {
    time: Duration::from_secs(10),
    memory_bytes: 1 << 30,
    output_bytes: 4 << 20,
};
const NAMES_OF_MAKE: [&str; 2] = ["make", "mingw32-make"];
/// The teacher's own settings must not pass for the student's.
const VARIABLES_OF_MAKE: &str =
    "CC CXX CFLAGS CXXFLAGS CPPFLAGS LDFLAGS MAKEFLAGS GNUMAKEFLAGS MAKEFILES";
const NAMES_OF_COMPILERS: &str = "cc gcc clang c++ g++ clang++ c89 c99";
/// With one of these, a compiler makes no code.
const ONLY_LOOKS: [&str; 4] = ["-E", "-M", "-MM", "-fsyntax-only"];
const TAKES_A_MACRO: [&str; 2] = ["-D", "-U"];
const TAKES_A_PATH: [&str; 5] = ["-I", "-iquote", "-isystem", "-idirafter", "-include"];

/// One C file that `make` would compile.
pub struct Compilation {
    pub unit: String,
    /// Its macros and its folders of headers, with paths from the top of the submission.
    pub options: Vec<String>,
}

/// What the Makefile's first target compiles. `None` if that cannot be told.
pub fn dry_run(
    copy: &Path,
    files: &BTreeSet<String>,
    makefile: &str,
) -> io::Result<Option<Vec<Compilation>>> {
    let mut text = fs::read(copy.join(makefile))?;
    text.retain(|&byte| byte != b'\r');
    fs::write(copy.join(makefile), text)?;

    let Some(printed) = commands_of(copy, makefile)? else {
        return Ok(None);
    };
    let reader = Reader {
        top: fs::canonicalize(copy)?,
        files,
    };
    Ok(reader.compilations(&printed, paths::folder(makefile)))
}

fn commands_of(copy: &Path, makefile: &str) -> io::Result<Option<String>> {
    for name in NAMES_OF_MAKE {
        let mut command = Command::new(name);
        // Print each command and each change of folder, as if nothing had been built yet.
        command.args(["-n", "-B", "-w", "-f", paths::name(makefile)]);
        command.current_dir(copy.join(paths::folder(makefile)));
        command.env("LC_ALL", "C");
        for variable in VARIABLES_OF_MAKE.split(' ') {
            command.env_remove(variable);
        }
        let finished = supervise(command, Stdio::null(), Stdout::Pipe, BOUNDS)?;
        match finished.ending {
            Ending::NotStarted(_) => {}
            Ending::Exited(0) => return Ok(String::from_utf8(finished.stdout).ok()),
            _ => break,
        }
    }
    Ok(None)
}

/// Reads the shell commands that a dry run prints.
struct Reader<'a> {
    top: PathBuf,
    files: &'a BTreeSet<String>,
}

impl Reader<'_> {
    fn compilations(&self, printed: &str, home: &str) -> Option<Vec<Compilation>> {
        let mut compilations = Vec::new();
        let mut entered = vec![home.to_owned()];
        for line in printed.replace("\\\n", " ").lines() {
            if let Some((_, quoted)) = line.split_once(": Entering directory ") {
                entered.push(self.resolve("", quoted.trim_matches(['`', '\'']))?);
            } else if line.contains(": Leaving directory ") {
                entered.pop();
            } else {
                compilations.extend(self.read_line(line, entered.last()?)?);
            }
        }
        if compilations.is_empty() {
            return None;
        }
        Some(compilations)
    }

    /// Each line has a shell of its own, so a `cd` lasts to its end.
    fn read_line(&self, line: &str, folder: &str) -> Option<Vec<Compilation>> {
        let mut folder = folder.to_owned();
        let mut compilations = Vec::new();
        for command in line.split([';', '&', '|']) {
            let Some(first) = command.split_whitespace().next() else {
                continue;
            };
            if first == "cd" {
                folder = self.resolve(&folder, shlex::split(command)?.get(1)?)?;
            } else if is_compiler(first) {
                compilations.extend(self.read_compiler_call(command, &folder)?);
            } else if first != "echo" && command.split_whitespace().any(is_compiler) {
                // A loop or a wrapper hides what is compiled.
                return None;
            }
        }
        Some(compilations)
    }

    fn read_compiler_call(&self, command: &str, folder: &str) -> Option<Vec<Compilation>> {
        // Only a shell could tell what these stand for.
        if command.contains(['$', '`']) {
            return None;
        }
        let mut units = Vec::new();
        let mut options = Vec::new();
        let mut words = shlex::split(command)?.into_iter().skip(1);
        while let Some(word) = words.next() {
            let mut flags = TAKES_A_MACRO.into_iter().chain(TAKES_A_PATH);
            if let Some(flag) = flags.find(|flag| word.starts_with(flag)) {
                let value = if word == flag {
                    words.next()?
                } else {
                    word[flag.len()..].to_owned()
                };
                options.extend(self.option(flag, &value, folder));
            } else if ONLY_LOOKS.contains(&word.as_str()) {
                return Some(Vec::new());
            } else if word == "-o" {
                words.next();
            } else if paths::is_unit(&word) {
                units.extend(self.units_named(&word, folder)?);
            }
        }
        let compilation = |unit| Compilation {
            unit,
            options: options.clone(),
        };
        Some(units.into_iter().map(compilation).collect())
    }

    /// `None` for a path outside the submission, which only its author's machine has.
    fn option(&self, flag: &str, value: &str, folder: &str) -> Option<String> {
        if TAKES_A_MACRO.contains(&flag) {
            return Some(format!("{flag}{value}"));
        }
        let path = self.resolve(folder, value)?;
        Some(format!("{flag}./{path}"))
    }

    /// A name may have one `*`. `None` if it names no file.
    fn units_named(&self, word: &str, folder: &str) -> Option<Vec<String>> {
        let path = self.resolve(folder, word)?;
        let Some((start, end)) = path.split_once('*') else {
            return Some(vec![self.files.get(&path)?.clone()]);
        };
        let matches = |file: &&String| {
            let middle = file
                .strip_prefix(start)
                .and_then(|rest| rest.strip_suffix(end));
            middle.is_some_and(|middle| !middle.contains('/'))
        };
        let units: Vec<String> = self.files.iter().filter(matches).cloned().collect();
        if units.is_empty() {
            return None;
        }
        Some(units)
    }

    /// The path from the top of the submission.
    fn resolve(&self, folder: &str, path: &str) -> Option<String> {
        if !Path::new(path).has_root() {
            return paths::normal(&paths::join(folder, path));
        }
        let real = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let inside = real.strip_prefix(&self.top).ok()?;
        paths::normal(&inside.to_string_lossy().replace('\\', "/"))
    }
}

/// Also `gcc-13`, `x86_64-w64-mingw32-gcc` and `/usr/bin/cc`.
fn is_compiler(word: &str) -> bool {
    let name = paths::name(word).trim_end_matches(".exe");
    let mut parts = name.split('-');
    !word.starts_with('-') && parts.any(|part| paths::is_among(part, NAMES_OF_COMPILERS))
}
