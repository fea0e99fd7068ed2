//! Programs for `stress` and `grade` to run.

use std::sync::OnceLock;
use std::time::Duration;

use rustix::process::{Pid, test_kill_process};

use crate::harness::Desk;

pub const SOLUTION: &str = include_str!("../../fixtures/solution.c");
/// Where the compiled solution has the names of its mistakes.
const ROOM: &str = "no mistake is written here yet";

/// The textbook solution, with this mistake or with none.
pub fn lists(mistake: &str) -> String {
    include_str!("../../fixtures/lists.c").replacen(
        "MISTAKE \"\"",
        &format!("MISTAKE \"{mistake}\""),
        1,
    )
}

/// The mistakes that the solution can be told to make.
pub fn mistakes() -> Vec<&'static str> {
    let mut names: Vec<&str> = SOLUTION
        .split("M(")
        .skip(1)
        .filter_map(|rest| Some(rest.split_once(')')?.0))
        .collect();
    names.retain(|name| !["", "name", "other_ties"].contains(name));
    names.sort_unstable();
    names.dedup();
    names
}

impl Desk {
    /// A desk with the compiled `solution`. Rust links with `cc`, so it is there wherever Rust is.
    pub fn with_solution() -> Self {
        static COMPILED: OnceLock<Vec<u8>> = OnceLock::new();
        let desk = Self::new().with("solution.c", SOLUTION);
        let compiled = COMPILED.get_or_init(|| {
            let room = format!("char chosen[1000] = \"{ROOM}\";\n");
            desk.write(
                "roomy.c",
                room + &SOLUTION.replace(
                    "getenv(\"MISTAKE\")",
                    "getenv(\"MISTAKE\") ? getenv(\"MISTAKE\") : chosen",
                ),
            );
            assert_eq!(
                desk.shell("cc -O1 -o solution roomy.c && rm roomy.c")
                    .out(0),
                ""
            );
            std::fs::read(desk.path("solution")).unwrap()
        });
        desk.executable("solution", compiled);
        desk
    }

    /// A shell script, in which `$SOLUTION` is the solution and `$DESK` this folder. `grade` lets it use them
    /// only with `--unconfined`.
    pub fn script(&self, name: &str, body: &str) {
        let desk = self.path("").display().to_string();
        let text = format!("#!/bin/sh\nDESK='{desk}'; SOLUTION=\"$DESK/solution\"\n{body}\n");
        self.executable(name, text.as_bytes());
    }

    /// Another process makes it: a file that this one had open for writing could be inherited by
    /// another test's child, and would then be too busy to run.
    fn executable(&self, name: &str, contents: &[u8]) {
        self.write("script", contents);
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        let mut install = self.program("install");
        install.args(["script", &format!("./{name}")]);
        assert!(install.status().unwrap().success());
    }

    /// A copy of the solution that makes these mistakes.
    pub fn mistaken(&self, name: &str, mistake: &str) {
        let mut bytes = std::fs::read(self.path("solution")).unwrap();
        let at = memchr::memmem::find(&bytes, ROOM.as_bytes()).unwrap();
        let names = format!("{mistake}\0");
        bytes[at..at + names.len()].copy_from_slice(names.as_bytes());
        self.executable(name, &bytes);
    }

    /// Checks that there are no scratch files, and that the processes listed in `pids` have ended.
    pub fn assert_nothing_is_left(&self) {
        assert_eq!(std::fs::read_dir(self.path("tmp")).unwrap().count(), 0);
        let pids = self.read("pids");
        assert!(!pids.is_empty());
        // A zombie has ended, and only waits for init.
        let is_running = |pid: &str| {
            let exists = test_kill_process(Pid::from_raw(pid.parse().unwrap()).unwrap()).is_ok();
            exists
                && !std::fs::read_to_string(format!("/proc/{pid}/stat"))
                    .is_ok_and(|stat| stat.contains(") Z"))
        };
        assert!(is_running(&std::process::id().to_string()));
        wait_until(|| !pids.lines().any(is_running));
    }
}

#[track_caller]
pub fn wait_until(condition: impl Fn() -> bool) {
    for _ in 0..3000 {
        if condition() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("it never happened");
}
