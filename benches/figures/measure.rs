//! Times whole commands, and takes their peak memory.

use std::cell::Cell;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

pub const BINARY: &str = env!("CARGO_BIN_EXE_finanziamenti");
const SERVE: &str = "--time-this";

pub struct Bench {
    folder: tempfile::TempDir,
    files: Cell<usize>,
}

#[derive(Clone, Copy)]
pub struct Measure {
    pub seconds: f64,
    pub bytes: f64,
}

#[derive(Clone, Copy)]
pub enum Goal {
    AtLeast(f64),
    AtMost(f64),
    None,
}

impl Bench {
    pub fn new() -> Self {
        Self {
            folder: tempfile::tempdir().expect("a scratch folder"),
            files: Cell::new(0),
        }
    }

    pub fn path(&self, name: &str) -> String {
        self.folder.path().join(name).display().to_string()
    }

    pub fn file(&self, text: &str) -> String {
        let path = self.path(&self.files.replace(self.files.get() + 1).to_string());
        std::fs::write(&path, text).expect("a writable folder");
        path
    }

    pub fn output(&self, arguments: &[&str]) -> String {
        let output = Command::new(BINARY)
            .args(arguments)
            .output()
            .expect("the binary");
        assert!(output.status.success(), "{arguments:?} failed");
        String::from_utf8(output.stdout).expect("UTF-8")
    }

    pub fn command(&self, arguments: &[&str]) -> Measure {
        self.commands([arguments])[0]
    }

    pub fn commands<const N: usize>(&self, arguments: [&[&str]; N]) -> [Measure; N] {
        self.programs(arguments.map(|arguments| [&[BINARY], arguments].concat()))
    }

    /// The best time of each, from rounds in which they take turns: at least 5, for at least 2 s.
    pub fn programs<const N: usize>(&self, commands: [Vec<&str>; N]) -> [Measure; N] {
        let mut best = [Measure {
            seconds: f64::MAX,
            bytes: 0.0,
        }; N];
        let started = Instant::now();
        for _ in (0..).take_while(|&round| round < 5 || started.elapsed().as_secs() < 2) {
            for (command, best) in commands.iter().zip(&mut best) {
                let this = std::env::current_exe().expect("this program's path");
                let output = Command::new(this)
                    .arg(SERVE)
                    .args(command)
                    .output()
                    .expect("this program");
                let text = String::from_utf8_lossy(&output.stdout);
                let (seconds, bytes) = text
                    .trim()
                    .split_once(' ')
                    .unwrap_or_else(|| panic!("{command:?} failed"));
                best.seconds = best.seconds.min(seconds.parse().expect("seconds"));
                best.bytes = best.bytes.max(bytes.parse().expect("bytes"));
            }
        }
        best
    }
}

/// A child's peak memory starts from its parent's, so a fresh copy of this program is the parent.
pub fn serve_if_asked() {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, flag, program, rest @ ..] = &arguments[..] else {
        return;
    };
    if flag == SERVE {
        let started = Instant::now();
        let mut command = Command::new(program);
        let usage = command
            .args(rest)
            .stdout(Stdio::null())
            .spawn()
            .and_then(|child| child.wait4());
        let usage = usage.expect("the command");
        // A refusal or a crash would be quick, and must not pass for a figure.
        assert!(matches!(usage.status.code(), Some(0 | 1)));
        println!(
            "{} {}",
            started.elapsed().as_secs_f64(),
            usage.rusage.maxrss
        );
        std::process::exit(0);
    }
}

pub fn row(name: &str, ratio: f64, goal: Goal, measure: &Measure) {
    let goal = match goal {
        Goal::AtLeast(least) => format!(
            ">= {least} {}",
            if ratio >= least { "met" } else { "MISSED" }
        ),
        Goal::AtMost(most) => format!("<= {most} {}", if ratio <= most { "met" } else { "MISSED" }),
        Goal::None => String::new(),
    };
    let (milliseconds, mebibytes) = (measure.seconds * 1e3, measure.bytes / f64::from(1 << 20));
    println!("{name:<62} {ratio:>8.2}  {goal:<14} {milliseconds:>9.1} ms {mebibytes:>5.0} MiB");
}
