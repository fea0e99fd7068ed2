//! Finds the C compiler, and runs it or a build command.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use super::messages::{self, LONGEST_LINE};
use crate::classroom::remarks::BuildError;
use crate::classroom::system::{
    Access, Bounds, Ending, Start, Stdin, Stdout, scratch, with_retries,
};
use crate::text::printable;

pub const COMPILERS: [&str; 3] = ["cc", "gcc", "clang"];
pub const CPP_COMPILERS: [&str; 3] = ["c++", "g++", "clang++"];
const PROBE: &str = "#include <stdlib.h>\nint main(void) { free(malloc(1)); return 0; }\n";
const BOUNDS: Bounds = Bounds {
    time: Duration::from_secs(120),
    memory_bytes: 4 << 30,
    output_bytes: 16 << 20,
};

pub struct Attempt {
    pub ending: Ending,
    /// All that it printed, with paths relative to its folder.
    pub output: String,
    /// The executable or the object, or why there is none.
    pub made: Result<PathBuf, BuildError>,
}

fn why_it_failed(ending: Ending, output: &str) -> BuildError {
    if matches!(ending, Ending::Exited(_))
        && let Some(error) = messages::first_error(output)
    {
        return error;
    }
    let lines: Vec<&str> = output
        .lines()
        .filter(|line| !line.trim().is_empty())
        .collect();
    let mut error = BuildError::Other(format!("the build {ending}"));
    for line in lines.iter().rev().take(3) {
        error = error.after(printable(line, LONGEST_LINE));
    }
    error
}

/// The compiler's name and version. Empty if there is none.
pub fn identity() -> String {
    let version = scratch::folder().and_then(|folder| compile(&["--version"], folder.path()));
    let Ok(version) = version else {
        return String::new();
    };
    printable(
        version.output.lines().next().unwrap_or_default(),
        LONGEST_LINE,
    )
}

/// The compilers to try, each as the words of a command. `CC` may be a path with spaces in it, or a command with flags.
pub fn candidates() -> Vec<Vec<String>> {
    let chosen = std::env::var("CC").unwrap_or_default();
    let mut candidates = Vec::new();
    if !chosen.trim().is_empty() {
        candidates.push(vec![chosen.trim().to_owned()]);
        candidates.push(chosen.split_whitespace().map(str::to_owned).collect());
    }
    candidates.extend(COMPILERS.map(|name| vec![name.to_owned()]));
    for words in &mut candidates {
        if words[0].contains(std::path::is_separator)
            && let Ok(whole) = std::path::absolute(&words[0])
        {
            words[0] = whole.to_string_lossy().into_owned();
        }
    }
    candidates
}

/// Runs the first compiler that is found. Having none is the machine's fault. `folder` lies in a scratch folder.
pub fn compile(arguments: &[impl AsRef<std::ffi::OsStr>], folder: &Path) -> io::Result<Attempt> {
    for words in candidates() {
        let attempt = with_retries("run the compiler", || {
            let mut command = Command::new(&words[0]);
            command.args(&words[1..]).args(arguments);
            run(command, folder, scratch::holding(folder))
        })?;
        if !matches!(attempt.ending, Ending::NotStarted(_)) {
            return Ok(attempt);
        }
    }
    let advice = match std::env::consts::OS {
        "windows" => "add the `bin` folder of MinGW, Code::Blocks or Dev-C++ to PATH",
        "macos" => "run `xcode-select --install`",
        _ => "install gcc",
    };
    Err(io::Error::other(format!(
        "no C compiler was found: tried CC, cc, gcc and clang; {advice}, or give a program that \
         is built already"
    )))
}

/// It may write only in `writable`. If it succeeds, `made` is the folder.
pub fn run(mut command: Command, folder: &Path, writable: &Path) -> io::Result<Attempt> {
    // Remedies go by the English messages.
    command.env("LC_ALL", "C");
    let start = Start {
        access: Access::Confined,
        folder,
        scratch: writable,
        readable: &[scratch::holding(folder).to_owned()],
        stdin: Stdin::Empty,
        stdout: Stdout::Pipe,
        bounds: BOUNDS,
    };
    let finished = start.run(command)?;
    let ending = finished.ending;
    let output = finished.stderr + &String::from_utf8_lossy(&finished.stdout);
    let output = output.replace(&*folder.join("").to_string_lossy(), "");
    if ending != Ending::Exited(0) && output.contains("No space left on device") {
        return Err(scratch::full());
    }
    let made = if ending == Ending::Exited(0) {
        Ok(folder.into())
    } else {
        Err(why_it_failed(ending, &output))
    };
    Ok(Attempt {
        ending,
        output,
        made,
    })
}

/// Builds a program that does next to nothing, as `probe.exe` in `folder`. `name` is that of its source.
pub fn probe(name: &str, flags: &str, folder: &Path) -> io::Result<Attempt> {
    std::fs::write(folder.join(name), PROBE)?;
    let mut arguments = vec![name, "-o", "probe.exe"];
    arguments.extend(flags.split_whitespace());
    compile(&arguments, folder)
}

/// Before a student is blamed: a compiler with no headers or no C++, or a full disk, fails every program.
pub fn ensure_it_works(with_cpp: bool, linker_flags: &[String]) -> io::Result<()> {
    let flags = linker_flags.join(" ");
    let scratch = scratch::folder()?;
    if let Err(reason) = probe("probe.c", &format!("-lm {flags}"), scratch.path())?.made {
        let complaint = "the C compiler cannot build even an empty program";
        return Err(io::Error::other(format!("{complaint}: {reason}")));
    }
    if with_cpp
        && let Err(reason) = probe("probe.cpp", &format!("-lstdc++ {flags}"), scratch.path())?.made
    {
        let complaint = "a submission is in C++, and the compiler cannot build C++; install g++";
        return Err(io::Error::other(format!("{complaint}: {reason}")));
    }
    Ok(())
}
