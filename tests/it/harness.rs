//! Runs the binary in a scratch folder.

use std::fs;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const BINARY: &str = env!("CARGO_BIN_EXE_finanziamenti");
pub const ASSIGNMENT: &str = include_str!("../../examples/assignment.txt");
pub const ASSIGNMENT_OUTPUT: &str = include_str!("../../examples/assignment.expected");
pub const TIE: &str = include_str!("../../examples/tie.txt");
pub const TIE_OUTPUT: &str = include_str!("../../examples/tie.expected");

pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub struct Desk(tempfile::TempDir);

#[derive(Debug)]
#[must_use]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Desk {
    pub fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::create_dir(desk.path("tmp")).unwrap();
        desk
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        self.write(name, contents);
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn program(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env("TMPDIR", self.path("tmp"));
        for variable in ["NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE", "MISTAKE"] {
            command.env_remove(variable);
        }
        // CI names other compilers by these, as `CC` itself would make cargo build again.
        for variable in ["CC", "CXX"] {
            if let Some(compiler) = std::env::var_os(format!("STUDENTS_{variable}")) {
                command.env(variable, compiler);
            }
        }
        command
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(BINARY);
        command.args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    pub fn pipe(&self, stdin: impl AsRef<[u8]>, arguments: &str) -> Ran {
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(stdin.as_ref()).unwrap();
        file.rewind().unwrap();
        Ran::of(self.command(arguments).stdin(file))
    }

    /// Runs a shell script in which `finanziamenti` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Ran {
        let path = format!(
            "{}:{}",
            Path::new(BINARY).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        Ran::of(self.program("sh").args(["-c", script]).env("PATH", path))
    }
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!stderr.contains("panicked"), "{stderr}");
        Self {
            code: output.status.code().expect("an exit, not a signal"),
            stdout,
            stderr,
        }
    }

    /// Expects this exit code and nothing on stderr. Returns stdout.
    #[track_caller]
    pub fn out(self, code: i32) -> String {
        assert_eq!(
            (self.code, self.stderr.as_str()),
            (code, ""),
            "{}",
            self.stdout
        );
        self.stdout
    }

    /// Expects this exit code and nothing on stdout. Returns stderr.
    #[track_caller]
    pub fn err(self, code: i32) -> String {
        assert_eq!(
            (self.code, self.stdout.as_str()),
            (code, ""),
            "{}",
            self.stderr
        );
        self.stderr
    }

    #[track_caller]
    pub fn json(self, code: i32) -> serde_json::Value {
        serde_json::from_str(&self.out(code)).unwrap()
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no `{part}` in:\n{text}");
}

#[track_caller]
pub fn assert_printable(text: &str) {
    assert!(
        !text.contains(
            |character: char| (character.is_control() && character != '\n')
                || character == '\u{202e}'
        ),
        "{text:?}"
    );
}

pub fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// For text whose characters are all in Latin-1.
pub fn windows_1252(text: &str) -> Vec<u8> {
    text.chars()
        .map(|character| u8::try_from(character).unwrap())
        .collect()
}

/// The library's transcript of a valid file.
pub fn transcript(file: &[u8]) -> Option<String> {
    let mut transcript = Vec::new();
    finanziamenti::run(
        finanziamenti::check(file).unwrap().events()?,
        &mut transcript,
    )
    .unwrap();
    Some(String::from_utf8(transcript).unwrap())
}
