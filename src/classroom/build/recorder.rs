//! This program under a compiler's name. It compiles nothing, and writes down how `make` called it.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use serde::{Deserialize, Serialize};

use super::compiler::{self, COMPILERS, CPP_COMPILERS};
use crate::classroom::submission::paths;
use crate::classroom::system;
use crate::text::read_bytes;

/// Names the file of the calls, which has a line of JSON for each.
const LOG_VARIABLE: &str = "FINANZIAMENTI_COMPILER_CALLS";

#[derive(Serialize, Deserialize)]
pub struct Call {
    pub compiler: String,
    pub folder: PathBuf,
    pub arguments: Vec<String>,
}

pub fn names() -> impl Iterator<Item = &'static str> {
    COMPILERS
        .into_iter()
        .chain(CPP_COMPILERS)
        .chain(["c89", "c99"])
}

/// A folder of recorders, one for each name that a compiler has.
pub struct Recorders {
    folder: PathBuf,
}

impl Recorders {
    pub fn install(folder: PathBuf) -> io::Result<Self> {
        fs::create_dir(&folder)?;
        let mut program = std::env::current_exe()?;
        for name in names() {
            let link = folder.join(format!("{name}{}", std::env::consts::EXE_SUFFIX));
            system::link_program(&program, &link)?;
            // If that had to be a copy, the others need not.
            program = link;
        }
        Ok(Self { folder })
    }

    fn log(&self) -> PathBuf {
        self.folder.join("calls")
    }

    /// Makes the command find these in place of its compilers.
    pub fn attach_to(&self, command: &mut Command) -> io::Result<()> {
        command.env("PATH", compiler::path_with(&self.folder)?);
        command.env(LOG_VARIABLE, self.log());
        Ok(())
    }

    /// Empty if there was none, or if the log cannot be read.
    pub fn calls(&self) -> Vec<Call> {
        let log = File::open(self.log())
            .and_then(read_bytes)
            .unwrap_or_default();
        let calls = serde_json::Deserializer::from_slice(&log).into_iter();
        calls.collect::<Result<_, _>>().unwrap_or_default()
    }
}

/// `None` unless this process is a recorder. `words` are its name and its arguments.
pub fn record(words: &[OsString]) -> Option<io::Result<()>> {
    let log = std::env::var_os(LOG_VARIABLE)?;
    let (program, arguments) = words.split_first()?;
    let own_name = Path::new(program).file_stem()?;
    let compiler = names().find(|name| own_name.eq_ignore_ascii_case(name))?;
    Some(append_call(Path::new(&log), compiler, arguments))
}

fn append_call(log: &Path, compiler: &str, arguments: &[OsString]) -> io::Result<()> {
    let mut call = Call {
        compiler: compiler.to_owned(),
        folder: std::env::current_dir()?,
        arguments: Vec::new(),
    };
    for argument in arguments {
        call.arguments.push(argument.to_string_lossy().into_owned());
    }
    make_outputs(&call.arguments);
    let mut line = serde_json::to_vec(&call)?;
    line.push(b'\n');
    // One write keeps the line whole, as several calls may run at once.
    let mut file = File::options().create(true).append(true).open(log)?;
    file.write_all(&line)
}

/// An empty file for each that a compiler would make, so that a chain such as `cc -c a.c && ar …` goes on.
fn make_outputs(arguments: &[String]) {
    let mut outputs = Vec::new();
    for (index, word) in arguments.iter().enumerate() {
        match word.strip_prefix("-o") {
            Some("") => outputs.extend(arguments.get(index + 1).cloned()),
            Some(joined) => outputs.push(joined.to_owned()),
            None => {}
        }
    }
    if outputs.is_empty() && arguments.iter().any(|word| word == "-c") {
        for unit in arguments.iter().filter(|word| paths::is_unit(word)) {
            outputs.push(format!("{}.o", paths::stem(unit)));
        }
    }
    for output in outputs {
        // A file that is there stays as it is.
        File::create_new(output).ok();
    }
}
