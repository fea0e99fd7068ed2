//! Calls the C compiler, or the user's build command, and finds the cause in what it says.

use std::collections::BTreeSet;
use std::io;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use super::process::{Bounds, Ending, Finished, supervise};
use super::remedy::{RENAMED, undefined_symbol};
use super::{platform, scratch};
use crate::text::{and_list, visible};

const BOUNDS: Bounds =
    Bounds { time: Duration::from_secs(120), memory_bytes: 4 << 30, output_bytes: 16 << 20 };
const COMPILERS: [&str; 3] = ["cc", "gcc", "clang"];
/// An error, the source line that it quotes and the caret under that.
const LINES_OF_AN_ERROR: usize = 3;
/// What a shell exits with if it cannot find a command.
const NOT_FOUND: Ending = Ending::Exited(127);

/// Runs the first compiler that is found. Having none is the machine's fault.
pub fn compile(arguments: &[String], folder: &Path) -> io::Result<Finished> {
    // `CC` may be a path with spaces in it, or a command with flags.
    let chosen = std::env::var("CC").unwrap_or_default();
    let candidates = [vec![chosen.trim()], chosen.split_whitespace().collect()]
        .into_iter()
        .chain(COMPILERS.map(|it| vec![it]));
    for words in candidates {
        let Some((name, flags)) = words.split_first().filter(|(name, _)| !name.is_empty()) else { continue };
        let is_path = name.contains(std::path::is_separator);
        let mut command = Command::new(if is_path { std::path::absolute(name)? } else { name.into() });
        command.args(flags).args(arguments);
        let finished = run(command, folder)?;
        if !matches!(finished.ending, Ending::NotStarted(_)) {
            return Ok(finished);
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

/// Runs a build command. `flags` reach its compilers through scripts of the same names in `tools`.
pub fn follow_recipe(recipe: &str, flags: &[String], folder: &Path, tools: &Path) -> io::Result<Finished> {
    let mut command = platform::shell(recipe);
    let path = std::env::var_os("PATH").unwrap_or_default();
    if !flags.is_empty() && cfg!(unix) {
        std::fs::create_dir_all(tools)?;
        let flags: Vec<String> =
            flags.iter().map(|flag| format!("'{}'", flag.replace('\'', r"'\''"))).collect();
        for name in COMPILERS {
            let script =
                format!("#!/bin/sh\nPATH=$FINANZIAMENTI_PATH\nexec {name} \"$@\" {}\n", flags.join(" "));
            std::fs::write(tools.join(name), script)?;
            platform::make_executable(&tools.join(name))?;
        }
        let folders = std::iter::once(tools.to_owned()).chain(std::env::split_paths(&path));
        command
            .env("PATH", std::env::join_paths(folders).map_err(io::Error::other)?)
            .env("FINANZIAMENTI_PATH", &path);
    }
    let finished = run(command, folder)?;
    let first = recipe.split_whitespace().next().filter(|it| it.chars().all(char::is_alphanumeric));
    if let Some(tool) = first.filter(|_| finished.ending == NOT_FOUND)
        && run(platform::shell(&format!("command -v {tool}")), folder)?.ending != Ending::Exited(0)
    {
        return Err(io::Error::other(format!("the build command needs `{tool}`, which is not installed")));
    }
    Ok(finished)
}

fn run(mut command: Command, folder: &Path) -> io::Result<Finished> {
    let scratch = scratch::folder()?;
    // Remedies go by the English messages.
    command
        .current_dir(folder)
        .env("LC_ALL", "C")
        .envs(scratch::VARIABLES.map(|name| (name, scratch.path())));
    supervise(command, Stdio::null(), BOUNDS)
}

/// Before a student is blamed: a compiler with no headers, or a full disk, fails every program.
pub fn ensure_it_works(linker_flags: &[String]) -> io::Result<()> {
    let scratch = scratch::folder()?;
    std::fs::write(
        scratch.path().join("probe.c"),
        "#include <stdio.h>\nint main(void) { return puts(\"\") < 0; }\n",
    )?;
    let finished = compile(&[&["probe.c".to_owned()], linker_flags].concat(), scratch.path())?;
    match finished.ending {
        Ending::Exited(0) => Ok(()),
        _ => Err(io::Error::other(format!(
            "the C compiler cannot build even an empty program: {}",
            cause(&finished, scratch.path())
        ))),
    }
}

pub fn said(finished: &Finished) -> String {
    format!("{}{}", finished.stderr, String::from_utf8_lossy(&finished.stdout))
}

/// Why a build in `folder` failed, safe to print.
pub fn cause(finished: &Finished, folder: &Path) -> String {
    let said = said(finished)
        .replace(RENAMED, "")
        .replace(&*folder.join("").to_string_lossy(), "")
        .replace('\t', " ");
    let lines: Vec<&str> = said.lines().filter(|line| !line.trim().is_empty()).collect();
    let undefined: BTreeSet<&str> = lines.iter().filter_map(|line| undefined_symbol(line)).collect();
    let is_error = |line: &&str| {
        !line.starts_with(' ')
            && line.contains("error: ")
            && !["ld returned", "linker command failed"].iter().any(|it| line.contains(it))
    };
    let repeated = lines
        .iter()
        .find_map(|line| line.split_once("multiple definition of "))
        .and_then(|it| it.1.split(';').next());
    let shown: Vec<String> = if !matches!(finished.ending, Ending::Exited(_)) {
        vec![format!("the build {}", finished.ending)]
    } else if let Some(first) = lines.iter().position(is_error) {
        let quoted = lines[first + 1..].iter().take_while(|line| line.starts_with(' '));
        std::iter::once(&lines[first])
            .chain(quoted)
            .take(LINES_OF_AN_ERROR)
            .map(|it| it.trim_start_matches("./").to_owned())
            .collect()
    } else if !undefined.is_empty() {
        vec![format!(
            "undefined reference to {}: used, but defined in no file that was built",
            and_list(undefined.iter().map(|it| format!("`{it}`")))
        )]
    } else if let Some(symbol) = repeated {
        vec![format!(
            "multiple definition of {}: more than one file has it, or includes it",
            symbol.replace('\'', "`")
        )]
    } else {
        let last = &lines[lines.len().saturating_sub(LINES_OF_AN_ERROR)..];
        last.iter().map(|it| (*it).to_owned()).chain([format!("the build {}", finished.ending)]).collect()
    };
    shown.iter().map(|line| visible(&line[..line.floor_char_boundary(400)])).collect::<Vec<_>>().join("\n")
}
