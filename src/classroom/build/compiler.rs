//! Finds the C compiler, and runs it or a build command.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use super::messages;
use crate::classroom::system::{
    Stdout,
    process::{Bounds, Ending, supervise},
    scratch,
};

pub const COMPILERS: [&str; 3] = ["cc", "gcc", "clang"];
const BOUNDS: Bounds =
    Bounds { time: Duration::from_secs(120), memory_bytes: 4 << 30, output_bytes: 16 << 20 };

pub struct Compilation {
    pub ending: Ending,
    /// All that it printed, with paths relative to its folder.
    pub output: String,
}

pub struct Attempt {
    pub compilation: Compilation,
    /// The executable or the object, or why there is none.
    pub made: Result<PathBuf, String>,
}

impl Compilation {
    pub fn has_succeeded(&self) -> bool {
        self.ending == Ending::Exited(0)
    }

    /// Why it failed, safe to print.
    pub fn failure(&self) -> String {
        let error = messages::first_error(&self.output).filter(|_| matches!(self.ending, Ending::Exited(_)));
        error.unwrap_or_else(|| {
            let lines: Vec<&str> = self.output.lines().filter(|line| !line.trim().is_empty()).collect();
            let last = lines[lines.len().saturating_sub(3)..].iter().map(|line| line.replace('\t', " "));
            messages::printable(last.chain([format!("the build {}", self.ending)]))
        })
    }
}

/// Runs the first compiler that is found. Having none is the machine's fault.
pub fn compile(arguments: &[impl AsRef<std::ffi::OsStr>], folder: &Path) -> io::Result<Compilation> {
    // `CC` may be a path with spaces in it, or a command with flags.
    let chosen = std::env::var("CC").unwrap_or_default();
    let candidates = [vec![chosen.trim()], chosen.split_whitespace().collect()];
    for words in candidates.into_iter().chain(COMPILERS.map(|name| vec![name])) {
        let Some((name, flags)) = words.split_first().filter(|(name, _)| !name.is_empty()) else { continue };
        let is_path = name.contains(std::path::is_separator);
        let mut command = Command::new(if is_path { std::path::absolute(name)? } else { name.into() });
        command.args(flags).args(arguments);
        let compilation = run(command, folder)?;
        if !matches!(compilation.ending, Ending::NotStarted(_)) {
            return Ok(compilation);
        }
    }
    let advice = match std::env::consts::OS {
        "windows" => "add the `bin` folder of MinGW, Code::Blocks or Dev-C++ to PATH",
        "macos" => "run `xcode-select --install`",
        _ => "install gcc",
    };
    Err(io::Error::other(format!(
        "no C compiler was found: tried CC, cc, gcc and clang; {advice}, or give a program that is built already"
    )))
}

pub fn run(mut command: Command, folder: &Path) -> io::Result<Compilation> {
    let scratch = scratch::folder()?;
    // Remedies go by the English messages.
    command
        .current_dir(folder)
        .env("LC_ALL", "C")
        .envs(scratch::VARIABLES.map(|name| (name, scratch.path())));
    let finished = supervise(command, Stdio::null(), Stdout::Pipe, BOUNDS)?;
    let output = finished.stderr + &String::from_utf8_lossy(&finished.stdout);
    Ok(Compilation {
        ending: finished.ending,
        output: output.replace(&*folder.join("").to_string_lossy(), ""),
    })
}

/// Before a student is blamed: a compiler with no headers or no C++, or a full disk, fails every program.
pub fn ensure_it_works(with_cpp: bool, linker_flags: &[String]) -> io::Result<()> {
    let scratch = scratch::folder()?;
    let languages = [
        ("probe.c", "-lm", "the C compiler cannot build even an empty program"),
        (
            "probe.cpp",
            "-lstdc++",
            "a submission has a .cpp file, and the compiler cannot build C++; install g++",
        ),
    ];
    for (file, library, complaint) in languages.into_iter().take(1 + usize::from(with_cpp)) {
        std::fs::write(
            scratch.path().join(file),
            "#include <stdio.h>\nint main(void) { return puts(\"\") < 0; }\n",
        )?;
        let probe = compile(&[&[file, library].map(str::to_owned), linker_flags].concat(), scratch.path())?;
        if !probe.has_succeeded() {
            return Err(io::Error::other(format!("{complaint}: {}", probe.failure())));
        }
    }
    Ok(())
}
