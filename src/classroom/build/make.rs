//! Asks `make` what it compiles. It runs on a copy of the submission, with a `recorder` for each compiler.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use super::compiler::CPP_COMPILERS;
use super::recorder::{self, Call, Recorders};
use crate::classroom::submission::paths;
use crate::classroom::submission::unpack::Unpacked;
use crate::classroom::system::{self, Access, Bounds, Ending, Start, Stdout, scratch};

const BOUNDS: Bounds = Bounds {
    time: Duration::from_secs(10),
    memory_bytes: 1 << 30,
    output_bytes: 4 << 20,
};
const NAMES_OF_MAKE: [&str; 2] = ["make", "mingw32-make"];
/// With one of these, a compiler makes no code.
const ONLY_LOOKS: [&str; 4] = ["-E", "-M", "-MM", "-fsyntax-only"];
const TAKES_A_MACRO: [&str; 2] = ["-D", "-U"];
const TAKES_A_PATH: [&str; 5] = ["-I", "-iquote", "-isystem", "-idirafter", "-include"];

/// How a Makefile compiles a file.
#[derive(Clone, Default, PartialEq)]
pub struct Options {
    /// Each starts with `-D` or `-U`.
    pub macros: Vec<String>,
    /// `-I` and its like, with paths from the top of the submission.
    pub headers: Vec<String>,
    pub is_cpp: bool,
}

pub struct Compilation {
    pub unit: String,
    pub options: Options,
}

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

/// What the Makefile's first target compiles. Empty if that cannot be told.
pub fn first_target(unpacked: &Unpacked, makefile: &str) -> io::Result<Vec<Compilation>> {
    let scratch = scratch::folder_for_programs()?;
    // The copy is nested, so that `..` is no folder of anybody else's.
    let copy = scratch.path().join("home").join("copy");
    fs::create_dir(scratch.path().join("home"))?;
    unpacked.copy_to(&copy)?;
    for script in unpacked.files.iter().filter(|file| paths::is_script(file)) {
        let text = fs::read(copy.join(script))?;
        fs::write(copy.join(script), for_this_machine(&text))?;
    }
    let reader = Reader {
        top: fs::canonicalize(&copy)?,
        files: &unpacked.files,
    };
    let recorders = Recorders::install(scratch.path().join("compilers"))?;
    if !run_make(
        &copy.join(makefile),
        &scratch.path().join("home"),
        &recorders,
    )? {
        return Ok(Vec::new());
    }
    Ok(reader.compilations(&recorders.calls()).unwrap_or_default())
}

/// With no CR, and with `gcc` for `gcc-13` or `/usr/bin/gcc`, which no recorder would answer to.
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
    recorder::names().find(|&known| known == name)
}

/// Returns whether it ran to its end.
fn run_make(makefile: &Path, home: &Path, recorders: &Recorders) -> io::Result<bool> {
    for name in NAMES_OF_MAKE {
        let mut command = Command::new(name);
        // As if nothing had been built yet. Recorders make only empty files, so a step that needs more may fail.
        command.args(["-B", "-i", "-f", &paths::name_of(makefile)]);
        recorders.attach_to(&mut command)?;
        let start = Start {
            access: Access::Confined,
            folder: makefile.parent().unwrap_or(home),
            scratch: home,
            stdin: Stdio::null(),
            stdout: Stdout::Pipe,
            bounds: BOUNDS,
        };
        let ending = start.run(command)?.ending;
        if !matches!(ending, Ending::NotStarted(_)) {
            return Ok(ending == Ending::Exited(0));
        }
    }
    Ok(false)
}

/// Reads the arguments that the compilers were given.
struct Reader<'a> {
    top: PathBuf,
    files: &'a BTreeSet<String>,
}

impl Reader<'_> {
    /// `None` if one of the C files is not the submission's.
    fn compilations(&self, calls: &[Call]) -> Option<Vec<Compilation>> {
        let mut compilations = Vec::new();
        for call in calls {
            let only_looks = |word: &String| ONLY_LOOKS.contains(&word.as_str());
            if !call.arguments.iter().any(only_looks) {
                compilations.extend(self.read_call(call)?);
            }
        }
        Some(compilations)
    }

    fn read_call(&self, call: &Call) -> Option<Vec<Compilation>> {
        let folder = self.resolve("", call.folder.to_str()?)?;
        let mut units = Vec::new();
        let mut options = Options {
            is_cpp: CPP_COMPILERS.contains(&call.compiler.as_str()),
            ..Options::default()
        };
        let mut words = call.arguments.iter();
        while let Some(word) = words.next() {
            let mut flags = TAKES_A_MACRO
                .into_iter()
                .chain(TAKES_A_PATH)
                .chain(["-x", "-o"]);
            let Some(flag) = flags.find(|flag| word.starts_with(flag)) else {
                if paths::is_unit(word) {
                    units.push(self.files.get(&self.resolve(&folder, word)?)?);
                }
                continue;
            };
            let mut value = &word[flag.len()..];
            if value.is_empty() {
                value = words.next()?;
            }
            if flag == "-x" {
                options.is_cpp = value == "c++";
            } else if TAKES_A_MACRO.contains(&flag) {
                options.macros.push(format!("{flag}{value}"));
            } else if TAKES_A_PATH.contains(&flag)
                // A path outside the submission is one that only its author's machine has.
                && let Some(path) = self.resolve(&folder, value)
            {
                options.headers.push(format!("{flag}./{path}"));
            }
        }
        let mut compilations = Vec::new();
        for unit in units {
            compilations.push(Compilation {
                unit: unit.clone(),
                options: options.clone(),
            });
        }
        Some(compilations)
    }

    /// The path from the top of the submission.
    fn resolve(&self, folder: &str, path: &str) -> Option<String> {
        if !Path::new(path).has_root() {
            return paths::normal(&paths::join(folder, &path.replace('\\', "/")));
        }
        let real = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let inside = real.strip_prefix(&self.top).ok()?;
        paths::normal(&inside.to_string_lossy().replace('\\', "/"))
    }
}
